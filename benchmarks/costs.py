"""Measure what surrounds the main job: starting, reading, Ctrl-C, memory, and a huge graph."""

import argparse
import functools
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from measure import KINDS, best_times, components, memory_bound, with_peak_memory

import kscc_numba as kscc
from kscc_numba.generators import onion, rmat, streets

FERRIES = Path(__file__).parents[1] / "docs" / "examples" / "ferries.csv"
SMALL_JOB = f"import kscc_numba as k; k.vertex_components(k.read_graph({str(FERRIES)!r}))"


def start():
    """Time a new process with an empty cache, and then with a full one."""
    with tempfile.TemporaryDirectory() as cache:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache}
        job, floor = (
            functools.partial(
                subprocess.run, [sys.executable, "-c", code], env=environment, check=True
            )
            for code in (SMALL_JOB, "import numba, scipy.sparse")
        )
        print(f"first call: {best_times(job, repeats=1)[0]:.1f} s")
        later, imports = best_times(job, floor, patience=10)
        print(f"new process: {later:.2f} s, {later / imports:.2f} times importing numba and SciPy")


def read():
    """Time `read_graph` beside `numpy.loadtxt` on ten million lines."""
    rng = np.random.default_rng(0)
    for name, ids in (("dense", np.arange(10**6)), ("sparse", rng.integers(10**15, size=10**6))):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "edges.txt"
            np.savetxt(path, rng.choice(ids, (10**7, 2)), "%d")
            calls = (
                functools.partial(kscc.read_graph, path),
                functools.partial(np.loadtxt, path, int),
            )
            ours, theirs = best_times(*calls, repeats=3, patience=60)
        print(f"{name} ids: {ours:.2f} s, {ours / theirs:.2f} times numpy.loadtxt")


def table():
    """Time `from_table` on three million rows beside `pandas.factorize` and `from_edges`."""
    import pandas as pd

    def by_hand(frame):
        codes, _ = pd.factorize(pd.concat([frame["from"], frame["to"]], ignore_index=True))
        return kscc.Graph.from_edges(codes[: len(frame)], codes[len(frame) :])

    rng = np.random.default_rng(0)
    ids = rng.integers(10**11, 10**12, 10**6)
    numbers = pd.DataFrame({end: rng.choice(ids, 3 * 10**6) for end in ("from", "to")})
    for name, frame in (("integers", numbers), ("text", numbers.astype(str))):
        calls = (functools.partial(call, frame) for call in (kscc.Graph.from_table, by_hand))
        ours, theirs = best_times(*calls, repeats=3, patience=60)
        print(f"12-digit ids as {name}: {ours:.2f} s, {ours / theirs:.2f} times by hand")


def graphml():
    """Time `read_graph` on GraphML of a million edges, and find its peak memory."""
    n, edge = 10**5, '<edge source="n{}" target="n{}"><data key="w">1.5</data></edge>\n'
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.graphml"
        with path.open("w") as file:
            file.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
            file.write('<key id="w" for="edge" attr.name="weight" attr.type="double"/>\n')
            file.write('<graph edgedefault="directed">\n')
            file.writelines(f'<node id="n{v}"/>\n' for v in range(n))
            file.writelines(
                map(edge.format, *np.random.default_rng(0).integers(n, size=(2, 10**6)))
            )
            file.write("</graph></graphml>\n")
        kscc.read_graph(FERRIES)
        start = time.perf_counter()
        _, memory = with_peak_memory(lambda: kscc.read_graph(path))
        print(f"GraphML: {time.perf_counter() - start:.1f} s, {memory / 2**20:.0f} MiB")


def delay_of_ctrl_c(call, after):
    """Return the seconds from a signal to the end of the call, or NaN if the call ends first."""
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    due = time.perf_counter() + after
    signal.setitimer(signal.ITIMER_REAL, after)
    try:
        call()
        signal.setitimer(signal.ITIMER_REAL, 0)
    except KeyboardInterrupt:
        return time.perf_counter() - due
    return np.nan


def interrupt():
    """Time how long the slow methods take to stop."""
    kscc.precompile()
    matrix = onion(300_000, 2, 900_000, 4)
    for method in ("auto", "basic", "hierarchical", "local"):
        call = functools.partial(components, matrix, "edge", 2, method=method)
        delays = [delay_of_ctrl_c(call, after) for after in (0.1, 0.3, 0.7, 1.5, 3)]
        print(f"{method}: stops within {np.nanmax(delays):.2f} s")


def flows():
    """Measure the memory of a flow, a sweep to a root and a tree, each in a new process."""
    for name, matrix in (("streets", streets(200)), ("R-MAT", rmat(15, 16))):
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            shares = pool.starmap(flow_memory, [(matrix, number) for number in range(3)], 1)
        print(name, *(f"{title}: {share:.0%} of the bound" for title, share in shares), sep="; ")


def flow_memory(pattern, number):
    """Return the name of one of those calls, and its peak memory over its bound."""
    kscc.precompile()
    matrix, n = pattern.astype(np.int64), pattern.shape[0]
    matrix.data = np.random.default_rng(0).integers(1, 100, matrix.nnz)
    find, options, per_edge = [
        (kscc.maximum_flow, {"sources": range(n // 20), "targets": range(n - n // 20, n)}, 64),
        (kscc.edge_connectivities, {"target": int(matrix.sum(0).argmax())}, 80),
        (kscc.block_dendrogram, {"workers": 1}, 80),
    ][number]
    memory = with_peak_memory(lambda: find(matrix, weight=True, **options))[1]
    return find.__name__, memory / (per_edge * matrix.nnz + 200 * n)


def huge():
    """Solve an R-MAT graph of over 200 million edges. Making it takes about 8 GiB."""
    kscc.precompile()
    matrix = rmat(24, 13)
    print(f"{matrix.shape[0]:,} vertices, {matrix.nnz:,} edges")
    for kind in KINDS:
        for workers in (1, None):
            call = functools.partial(components, matrix, kind, 2, workers=workers)
            found, memory = with_peak_memory(call)
            seconds = found.stats.seconds
            delay = np.nanmax([delay_of_ctrl_c(call, seconds * i / 8) for i in range(1, 8)])
            print(
                f"{kind}, workers={workers}: {seconds:.1f} s, largest {found.sizes[0]:,}, "
                f"{memory / 2**30:.2f} GiB ({memory / memory_bound(matrix):.0%} of the bound), "
                f"stops within {delay:.2f} s"
            )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (start, read, table, graphml, interrupt, flows, huge)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()
