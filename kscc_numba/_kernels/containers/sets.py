"""A stack of vertex sets in two flat arrays: the work stack, the results, the cuts of a search."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import ByteArray, IndexArray
from ..._compiler.structs import Struct
from ..._runtime.arena import roomy
from ..csr import Csr


class BufferFullError(Exception):
    """A buffer of no useful fixed bound ran out. Python starts again with a larger one."""


class Fill(Struct):
    """How much of a `Sets` is in use."""

    count: int = 0  # finished sets
    end: int = 0  # members, those of the unfinished set included


class Sets(Struct):
    """Set i is `members[indptr[i] : indptr[i + 1]]`."""

    indptr: IndexArray
    members: IndexArray
    fill: Fill


def new_sets(n_sets: int, n_members: int, *, mostly_empty: bool = False) -> Sets:
    """Allocate an empty stack with the given room."""
    allocate: Callable[[int, Any], IndexArray] = roomy if mostly_empty else np.empty
    indptr = allocate(min(n_sets, NONE) + 1, np.uint32)
    members = allocate(min(n_members, NONE), np.uint32)
    indptr[0] = 0
    return Sets(indptr, members, Fill())


def more_room(room: int, *buffers: Sets) -> int:
    """Return the factor for all buffer sizes after a BufferFullError at the factor `room`."""
    if any(len(sets.members) == NONE for sets in buffers):
        raise MemoryError("the components and their candidates have over 2**32 - 1 members in all")
    return 4 * room


def as_rows(sets: Sets) -> Csr:
    """Copy the finished sets out of their buffers."""
    indptr = sets.indptr[: sets.fill.count + 1].copy()
    return Csr(indptr, sets.members[: indptr.item(-1)].copy())


@kernel
def add(sets: Sets, vertex: int) -> None:
    """Add a vertex to the unfinished set."""
    if sets.fill.end == len(sets.members):
        raise BufferFullError
    sets.members[sets.fill.end] = vertex
    sets.fill.end += 1


@kernel
def finish(sets: Sets, smallest: int) -> None:
    """Keep the unfinished set if it has at least `smallest` members, else forget it."""
    begin = sets.indptr[sets.fill.count]
    if sets.fill.end - begin < smallest:
        sets.fill.end = begin
        return
    if sets.fill.count + 1 == len(sets.indptr):
        raise BufferFullError
    sets.fill.count += 1
    sets.indptr[sets.fill.count] = sets.fill.end


@exported
def add_groups(
    sets: Sets, labels: IndexArray, names: IndexArray, smallest: int, place: IndexArray
) -> None:
    """Add `names` grouped by label, in their order, for each label that occurs `smallest` times.

    `place` is scratch with one entry for each label. The label NONE marks a name to leave out.
    """
    for label in range(len(place)):
        place[label] = 0
    for i in range(len(labels)):
        if labels[i] != NONE:
            place[labels[i]] += 1
    for label in range(len(place)):
        size = place[label]
        place[label] = sets.fill.end if size >= smallest else NONE
        sets.fill.end += size
        finish(sets, smallest)
    if sets.fill.end > len(sets.members):
        raise BufferFullError
    for i in range(len(labels)):
        if labels[i] != NONE and place[labels[i]] != NONE:
            sets.members[place[labels[i]]] = names[i]
            place[labels[i]] += 1


@exported
def append_singletons(partition: Csr, count: int, taken: ByteArray) -> None:
    """Follow the first `count` rows with one for each vertex that they leave out.

    `taken` is a zero for each vertex.
    """
    size = partition.indptr[count]
    for i in range(size):
        taken[partition.indices[i]] = 1
    for row in range(count + 1, len(partition.indptr)):
        partition.indptr[row] = size + row - count
    vertex = 0
    while size < len(taken):
        partition.indices[size] = vertex
        size += not taken[vertex]
        vertex += 1
