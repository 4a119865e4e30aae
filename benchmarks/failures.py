"""Measure failure tables, attacks and repairs, in passes of SciPy's strong components."""

import argparse
import functools
import time
from pathlib import Path

import numpy as np
from costs import delay_of_ctrl_c
from measure import best_times, table
from questions import allocated, graphs
from scipy.sparse.csgraph import connected_components

import kscc_numba as kscc
from kscc_numba.generators import streets


def in_passes(matrix, *calls):
    """Return the seconds of one pass, and each call's best time in passes, on one thread."""
    scipy = functools.partial(connected_components, matrix.astype(float), connection="strong")
    floor, *times = best_times(scipy, *calls, repeats=3, patience=2)
    return floor, [f"{seconds / floor:.1f}" for seconds in times]


def rankings(options):
    """Time both tables, that of edges with weights on the vertices too, and what a table adds."""
    rows = []
    for name, matrix in graphs(options):
        rng, n = np.random.default_rng(0), matrix.shape[0]
        ranks = kscc.vertex_failures, kscc.edge_failures
        calls = [functools.partial(rank, matrix, workers=1) for rank in ranks]
        share = max(map(allocated, calls)) / (20 * matrix.nnz + 200 * n)
        for weights in (rng.integers(100, size=n), rng.random(n)):
            calls.append(functools.partial(calls[1], vertex_weight=weights))
        floor, passes = in_passes(matrix, *calls)
        rows.append([name, f"{share:.0%}", *passes, *members(calls[1](), floor)])
    header = ["graph", "memory", "`vertex_failures`", "`edge_failures`", "whole weights"]
    print(table([*header, "real weights", "`groups`", "first `cut_off`", "later ones, ms"], rows))


def members(found, floor):
    """Time a new table's `groups` and first `cut_off` in passes, and a later one in ms."""
    asked = range(0, len(found), len(found) // 30 + 1)
    steps = lambda: found.groups, lambda: found.cut_off(0), lambda: [*map(found.cut_off, asked)]
    groups, first, others = map(seconds_of, steps)
    return f"{groups / floor:.1f}", f"{first / floor:.1f}", f"{others / len(asked) * 1e3:.2f}"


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


def interrupt(options):
    """Time how long each question takes to stop."""
    matrix = streets(int(1500 * options.size**0.5))
    for ask in (kscc.edge_failures, kscc.vertex_failures, kscc.edge_attack, kscc.vertex_attack):
        ask(streets(30))  # compiles
        call = functools.partial(ask, matrix)
        delays = [delay_of_ctrl_c(call, after) for after in (0.05, 0.2, 0.8)]
        print(f"`{ask.__name__}`: stops within {np.nanmax(delays):.2f} s")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (rankings, attacks, interrupt)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    parser.add_argument("files", nargs="*", type=Path, help="more graphs")
    parser.add_argument("--size", type=float, default=1, help="a factor on the generated graphs")
    arguments = parser.parse_args()
    kscc.edge_failures([[0, 1], [1, 0]]).cut_off(0)  # compiles what is timed only once
    parts[arguments.part](arguments)
