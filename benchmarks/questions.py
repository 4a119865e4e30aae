"""Measure blocks and pairs of vertices, each beside SciPy on the same graph."""

import argparse
import functools
import tracemalloc
from pathlib import Path

import numpy as np
from compare import file_matrix
from costs import delay_of_ctrl_c
from measure import KINDS, best_times, table
from scipy.sparse.csgraph import connected_components, maximum_flow

import kscc_numba as kscc
from kscc_numba.generators import ring, rmat, streets

QUESTIONS = {
    "`vertex_blocks`": kscc.vertex_blocks,
    "`edge_blocks`": functools.partial(kscc.edge_blocks, workers=1),
    "k = 3": functools.partial(kscc.edge_blocks, k=3, workers=1),
    "k = 3, all threads": functools.partial(kscc.edge_blocks, k=3),
}


def graphs(options):
    """Yield the files and the generated graphs, by name."""
    yield from ((path.stem, file_matrix(path)) for path in options.files)
    n = int(10**6 * options.size)
    yield "R-MAT", rmat(n.bit_length() - 3, 10)
    yield "streets", streets(int((n / 10) ** 0.5))
    yield "one-way ring", ring(n)


def allocated(call):
    """Return the most bytes that the call holds at once, whether it touches them or not."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def whole(options):
    """Time each question in SciPy passes, and hold the first two against their memory bound."""
    rows = []
    for name, matrix in graphs(options):
        calls = [functools.partial(question, matrix) for question in QUESTIONS.values()]
        scipy = functools.partial(connected_components, matrix.astype(float), connection="strong")
        floor, *times = best_times(scipy, *calls, repeats=3, patience=60)
        share = max(map(allocated, calls[:2])) / (20 * matrix.nnz + 200 * matrix.shape[0])
        passes = [f"{seconds / floor:.1f}" for seconds in times]
        rows.append([name, f"{matrix.nnz:,}", f"{floor * 1e3:.0f}", *passes, f"{share:.0%}"])
    print(table(["graph", "edges", "pass, ms", *QUESTIONS, "memory"], rows))


def pairs(options):
    """Time random pairs on a `Graph` beside `maximum_flow`, which must count as many paths."""
    rows = []
    for name, matrix in graphs(options):
        graph, capacities = kscc.as_graph(matrix), matrix.astype(np.int32)
        rng = np.random.default_rng(0)
        drawn = rng.choice(graph.n_vertices, (10, 2), replace=False).tolist()

        def ours(kind, graph=graph, drawn=drawn):
            ask = getattr(kscc, f"{kind}_connectivity")
            return [ask(graph, source=source, target=target) for source, target in drawn]

        def theirs(capacities=capacities, drawn=drawn):
            return [maximum_flow(capacities, *pair).flow_value for pair in drawn]

        assert ours("edge") == theirs()
        *times, scipy = best_times(*(functools.partial(ours, k) for k in KINDS), theirs, repeats=2)
        each = [f"{seconds / len(drawn) * 1e3:.2f}" for seconds in (*times, scipy)]
        rows.append([name, *each, f"{scipy / times[0]:.0f}"])
    print(table(["graph", "edge, ms", "vertex, ms", "SciPy, ms", "SciPy over edge"], rows))


def interrupt(options):
    """Time how long each question takes to stop."""

    def across(matrix):
        return kscc.vertex_disjoint_paths(matrix, matrix.shape[0] // 7, matrix.shape[0] * 6 // 7)

    matrix = streets(int(1500 * options.size**0.5))
    for name, question in {**QUESTIONS, "`vertex_disjoint_paths`": across}.items():
        question(streets(30))  # compiles
        call = functools.partial(question, matrix)
        delays = [delay_of_ctrl_c(call, after) for after in (0.05, 0.2, 0.8)]
        print(f"{name}: stops within {np.nanmax(delays):.2f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (whole, pairs, interrupt)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("files", nargs="*", type=Path, help="more graphs for 'whole' and 'pairs'")
    parser.add_argument("--size", type=float, default=1, help="a factor on the generated graphs")
    arguments = parser.parse_args()
    parts[arguments.part](arguments)
