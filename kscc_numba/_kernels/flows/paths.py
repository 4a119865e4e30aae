"""Taking a flow apart into paths. Each one empties an edge, so there are at most m."""

import numpy as np

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._compiler.structs import Struct
from ..._runtime.meter import Meter, spend
from ..containers.sets import Sets, add, as_rows, finish, new_sets
from ..csr import Csr, stack_rows
from .residual import Uses


class Remains(Struct):
    """What is left of a flow. It is used up, and so are the lists."""

    leaving: Uses
    left: LongArray  # by slot: the flow on its edge
    place: IndexArray  # by vertex: 1 + its place among the paths' members, while on the last one
    starts: IndexArray
    turn: int = 0  # the starts before this one have no flow left


def take_apart(remains: Remains, meter: Meter) -> tuple[Csr, LongArray]:
    """Return paths without repeated vertices, and their amounts. Cycles are left out.

    A path ends where no flow goes on. `place` must be all zeros, and is left so.
    """
    longest = min(len(remains.left), len(remains.place)) + 1
    parts: list[tuple[Csr, LongArray]] = []
    while not parts or remains.turn < len(remains.starts):
        room = longest + len(remains.left)
        paths, amounts = new_sets(room // 2, room), np.empty(room // 2, np.int64)
        _fill(remains, longest, paths, amounts, meter)
        parts.append((as_rows(paths), amounts[: paths.fill.count].copy()))
    return stack_rows([part[0] for part in parts]), np.concatenate([part[1] for part in parts])


@exported
def _fill(remains: Remains, longest: int, paths: Sets, amounts: LongArray, meter: Meter) -> None:
    """Add paths while the `longest` would fit."""
    while remains.turn < len(remains.starts) and paths.fill.end + longest <= len(paths.members):
        begin = paths.fill.end
        _walk(remains, remains.starts[remains.turn], paths, meter)
        path = paths.members[begin : paths.fill.end]
        for vertex in path:
            remains.place[vertex] = 0
        if len(path) == 1:
            remains.turn += 1
        else:
            amounts[paths.fill.count] = _take_off(remains, path[: len(path) - 1], meter)
        finish(paths, 2)


@kernel
def _walk(remains: Remains, vertex: int, paths: Sets, meter: Meter) -> None:
    """Follow the flow as far as it goes. Each vertex's edge is then the first in its list."""
    leaving, place = remains.leaving, remains.place
    while True:
        if place[vertex]:  # a cycle has closed
            _take_off(remains, paths.members[place[vertex] - 1 : paths.fill.end], meter)
            for dropped in paths.members[place[vertex] : paths.fill.end]:
                place[dropped] = 0
            paths.fill.end = place[vertex]
        else:
            add(paths, vertex)
            place[vertex] = paths.fill.end
        slot = leaving.newest[vertex]
        while slot and not remains.left[slot]:
            slot = leaving.older[slot]
            spend(meter, 1)
        leaving.newest[vertex] = slot
        if not slot:
            return
        vertex = leaving.other_end[slot]


@kernel
def _take_off(remains: Remains, tails: IndexArray, meter: Meter) -> int:
    """Take as much as they all have off the first edges of some vertices, and return it."""
    slots, left = remains.leaving.newest, remains.left
    amount = left[slots[tails[0]]]
    for tail in tails:
        amount = min(amount, left[slots[tail]])
    for tail in tails:
        left[slots[tail]] -= amount
    spend(meter, len(tails))
    return amount


def remains_of(rows: Csr, amounts: LongArray, starts: IndexArray) -> Remains:
    """Return a flow that is given by edge. Edge e has the slot e + 1."""
    begins, ends = rows.indptr[:-1], rows.indptr[1:]
    older = np.arange(1, len(amounts) + 2, dtype=np.uint32)
    older[ends] = 0
    leaving = Uses(np.where(begins < ends, begins + 1, 0), older, np.insert(rows.indices, 0, 0))
    return Remains(leaving, np.insert(amounts, 0, 0), np.zeros(len(begins), np.uint32), starts)
