"""Time kscc_numba beside NetworkX, its own basic method and one SciPy SCC pass.

Each contender runs in a process of its own, after a warm-up on a small graph, so compilation and
the building of a NetworkX graph are not timed. The answers must agree.
"""

import argparse
import functools
import hashlib
import importlib.util
import math
import multiprocessing
import sys
import tempfile
import time
from pathlib import Path

import scipy.sparse as sp
from measure import KINDS, best_times, components, memory_bound, table, with_peak_memory
from scipy.sparse.csgraph import connected_components

import kscc_numba as kscc
from kscc_numba import generators as g

GRAPHS = {  # each takes the size, which is 1 for one to four million edges
    "small onion": lambda size: g.onion(math.ceil(20 * min(size, 1)), 2, 60, 4),
    "R-MAT": lambda size: g.rmat(round(math.log2(2**18 * size)), 16),
    "uniform": lambda size: g.uniform(round(200_000 * size), 8),
    "mesh": lambda size: g.mesh(round(200_000 * size)),
    "streets": lambda size: g.streets(round(600 * math.sqrt(size))),
    "cycle": lambda size: g.ring(round(500_000 * size), directed=False),
    "windmill": lambda size: g.windmill(round(100_000 * size)),
    "onion": lambda size: g.onion(round(40_000 * size), 2, round(120_000 * size), 4),
}
OURS, THREADS, SCIPY, BASIC, NETWORKX = CONTENDERS = (
    "one thread",
    "all threads",
    "SciPy SCC",
    "basic",
    "NetworkX",
)


def prepare(contender, matrix, kind, k):
    """Return the call to time."""
    if contender == SCIPY:
        return functools.partial(connected_components, matrix.astype(float), connection="strong")
    if contender == NETWORKX:
        import networkx as nx

        graph = nx.from_scipy_sparse_array(matrix, create_using=nx.DiGraph)
        return lambda: list(nx.k_edge_subgraphs(graph, k, backend="networkx"))
    options = {OURS: {"workers": 1}, THREADS: {}, BASIC: {"method": "basic", "workers": 1}}
    return functools.partial(components, matrix, kind, k, **options[contender])


def contend(contender, path, kind, k, pipe):
    """Send a word when the timed part starts, then the answer's digest, the memory and the time."""
    kscc.precompile()  # a large graph reaches kernels that a small one does not
    prepare(contender, g.onion(8, 2, 20, 4), kind, k)()
    call = prepare(contender, sp.load_npz(path), kind, k)
    pipe.send("ready")
    start = time.perf_counter()
    answer, memory = with_peak_memory(call)
    first = time.perf_counter() - start
    pipe.send("done")
    sets = [] if contender == SCIPY else sorted(sorted(map(int, part)) for part in answer)
    digest = hashlib.sha256(repr(sets).encode()).hexdigest()
    pipe.send((digest, memory, first if first > 1 else best_times(call)[0]))


def run(contender, path, kind, k, timeout):
    """Return what `contend` measured, or None if its first run passed the time-out."""
    ours, theirs = multiprocessing.Pipe()
    arguments = contender, path, kind, k, theirs
    child = multiprocessing.get_context("spawn").Process(target=contend, args=arguments)
    child.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() and ours.recv() if ours.poll(timeout) else None
    finally:
        child.kill()
        child.join()


def file_matrix(path):
    """Read a graph file into a matrix, for the contenders that need one."""
    return kscc.read_graph(path).to_scipy().astype(bool)


def plot(cases, timeout, path):
    """Draw a row of times for each case. An open triangle is a time-out."""
    from matplotlib.figure import Figure

    ax = Figure(figsize=(8, 1.5 + 0.28 * len(cases)), layout="constrained").subplots()
    colours = "#0072B2", "#56B4E9", "#8C8C8C", "#E69F00", "#D55E00"
    for i, (contender, colour) in enumerate(zip(CONTENDERS, colours, strict=True)):
        ax.plot([], [], "o", color=colour, label=contender)
        for row, times in enumerate(cases.values()):
            if contender in times:
                style = {"marker": "o"} if times[contender] else {"marker": ">", "mfc": "none"}
                ax.plot(times[contender] or timeout, row + 0.1 * (i - 2), color=colour, **style)
    ax.set(xscale="log", xlabel="seconds (open triangle: stopped at the time-out)")
    ax.set_yticks(range(len(cases)), list(cases), parse_math=False)
    ax.invert_yaxis()
    ax.grid(alpha=0.3)
    ax.figure.legend(loc="outside upper center", ncols=len(CONTENDERS), frameon=False)
    ax.figure.savefig(path, dpi=110)


def main():
    """Run every case, write the table and the plot, and fail if two answers differ."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="graph files to add")
    parser.add_argument("-k", type=int, default=2)
    parser.add_argument("--size", type=float, default=1, help="scales the generated graphs")
    parser.add_argument("--only", nargs="*", choices=GRAPHS, default=GRAPHS, help="generate these")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for one call")
    parser.add_argument("--out", type=Path, default=Path(__file__).parent / "results")
    options = parser.parse_args()
    if not all(map(importlib.util.find_spec, ("networkx", "matplotlib"))):
        sys.exit('this needs NetworkX and matplotlib: run pip install ".[networkx,plot]"')
    builders = {name: functools.partial(GRAPHS[name], options.size) for name in options.only}
    builders |= {path.name: functools.partial(file_matrix, path) for path in options.files}
    rows, cases, agree = [], {}, True
    with tempfile.TemporaryDirectory() as folder:
        for name, build in builders.items():
            matrix, path = build(), Path(folder) / "graph.npz"
            sp.save_npz(path, matrix, compressed=False)
            for kind in KINDS:
                rivals = CONTENDERS if kind == "edge" else CONTENDERS[:-1]
                results = {c: run(c, path, kind, options.k, options.timeout) for c in rivals}
                times = cases[f"{name}, {kind}"] = {c: r and r[2] for c, r in results.items()}
                same = len({r[0] for c, r in results.items() if r and c != SCIPY}) == 1
                agree &= same
                memory = max(
                    (r[1] for r in map(results.get, (OURS, THREADS)) if r), default=math.nan
                )
                cells = [
                    milliseconds(times, contender, options.timeout) for contender in CONTENDERS
                ]
                share = f"{memory / 2**20:.1f} ({memory / max(memory_bound(matrix), 1):.0%})"
                size = f"{matrix.shape[0]:,}", f"{matrix.nnz:,}"
                rows.append([name, *size, kind, *cells, share, "yes" if same else "NO"])
                print(*rows[-1], sep="\t", flush=True)
    header = ["graph", "vertices", "edges", "kind", *(f"{c}, ms" for c in CONTENDERS)]
    options.out.mkdir(parents=True, exist_ok=True)
    (options.out / "compare.md").write_text(table([*header, "MiB (of bound)", "agree"], rows))
    plot(cases, options.timeout, options.out / "compare.png")
    print(f"wrote compare.md and compare.png to {options.out}")
    sys.exit(0 if agree else "the answers differ")


def milliseconds(times, contender, timeout):
    """Return one cell of the table."""
    if contender not in times:
        return ""
    return f"{1000 * times[contender]:,.2f}" if times[contender] else f"> {1000 * timeout:,.0f}"


if __name__ == "__main__":
    main()
