"""Measure failure tables, attacks and repairs, in passes of SciPy's strong components."""

import argparse
import functools
import time
from pathlib import Path

import numpy as np
from measure import best_times, table
from questions import graphs
from scipy.sparse.csgraph import connected_components

import kscc_numba as kscc


def in_passes(matrix, *calls):
    """Return the seconds of one pass, and each call's best time in passes, on one thread."""
    scipy = functools.partial(connected_components, matrix.astype(float), connection="strong")
    floor, *times = best_times(scipy, *calls, repeats=3, patience=2)
    return floor, [f"{seconds / floor:.1f}" for seconds in times]


def rankings(options):
    """Time `edge_failures` with and without weights on the vertices, and what a table adds."""
    rows = []
    for name, matrix in graphs(options):
        rank = functools.partial(kscc.edge_failures, matrix, workers=1)
        rng, n = np.random.default_rng(0), matrix.shape[0]
        weights = None, rng.integers(100, size=n), rng.random(n)
        calls = [functools.partial(rank, vertex_weight=given) for given in weights]
        floor, passes = in_passes(matrix, *calls)
        found = rank()
        asked = range(0, len(found), len(found) // 100 + 1)
        steps = lambda: found.groups, lambda: found.cut_off(0), lambda: [*map(found.cut_off, asked)]  # noqa: B023
        groups, first, others = map(seconds_of, steps)
        lazy = f"{groups / floor:.1f}", f"{first / floor:.1f}", f"{others / len(asked) * 1e3:.2f}"
        rows.append([name, f"{len(found):,}", *passes, *lazy])
    header = ["graph", "rows", "ranking", "whole weights", "real weights", "`groups`"]
    print(table([*header, "first `cut_off`", "later ones, ms"], rows))


def seconds_of(call):
    """Time one call, for those whose second is free."""
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def attacks(options):
    """Time the attacks on all vertices or edges, and the two questions that take linear time."""
    questions = {
        "by degree": functools.partial(kscc.vertex_attack, workers=1),
        "k = 2": functools.partial(kscc.vertex_attack, k=2, workers=1),
        "random vertices": functools.partial(kscc.vertex_attack, order="random", workers=1),
        "random edges": functools.partial(kscc.edge_attack, workers=1),
        "`edges_to_add`": kscc.edges_to_add,
        "`topological_order`": kscc.topological_order,
    }
    rows = []
    for name, matrix in graphs(options):
        calls = [functools.partial(question, matrix) for question in questions.values()]
        floor, passes = in_passes(matrix, *calls)
        rows.append([name, f"{matrix.nnz:,}", f"{floor * 1e3:.0f}", *passes])
    print(table(["graph", "edges", "pass, ms", *questions], rows))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (rankings, attacks)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("files", nargs="*", type=Path, help="more graphs")
    parser.add_argument("--size", type=float, default=1, help="a factor on the generated graphs")
    arguments = parser.parse_args()
    kscc.edge_failures([[0, 1], [1, 0]]).cut_off(0)  # compiles what is timed only once
    parts[arguments.part](arguments)
