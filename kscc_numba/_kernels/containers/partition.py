"""Disjoint classes of vertices, which a set divides in time proportional to its size."""

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._runtime.arena import roomy
from ..csr import Csr


class Partition(Struct):
    """Class c is `members[begin[c] : end[c]]`."""

    members: IndexArray
    place: IndexArray  # by vertex: its place in `members`
    label: IndexArray  # by vertex: its class, or NONE
    begin: IndexArray
    end: IndexArray
    moved: IndexArray  # by class: zero, except while a set divides it
    count: int  # classes
    settled: int = 0  # members that divisions have left alone, or that the caller has taken out


def new_partition(classes: Csr, n: int) -> Partition:
    """Start from disjoint sets of the vertices below n."""
    members, count = classes.indices.copy(), len(classes.indptr) - 1
    place, label = np.empty(n, np.uint32), np.full(n, NONE, np.uint32)
    place[members] = np.arange(len(members), dtype=np.uint32)
    label[members] = np.repeat(np.arange(count, dtype=np.uint32), np.diff(classes.indptr))
    begin, end, moved = np.zeros((3, len(members)), np.uint32)
    begin[:count], end[:count] = classes.indptr[:-1], classes.indptr[1:]
    return Partition(members, place, label, begin, end, moved, count)


def empty_partition(n: int) -> Partition:
    """Reserve for up to n members, which `start_with` brings."""
    members, place, begin, end, moved = (roomy(n) for _ in range(5))
    return Partition(members, place, np.full(n, NONE, np.uint32), begin, end, moved, 0)


@kernel
def start_with(partition: Partition, members: IndexArray) -> None:
    """Give an empty partition one class."""
    for place in range(len(members)):
        partition.members[place] = members[place]
        partition.place[members[place]], partition.label[members[place]] = place, 0
    partition.begin[0], partition.end[0], partition.count = 0, len(members), 1


@kernel
def clear(partition: Partition, members: IndexArray) -> None:
    """Empty a partition that has started with these members."""
    for vertex in members:
        partition.label[vertex] = NONE
    partition.count = partition.settled = 0


@kernel
def class_size(partition: Partition, label: int) -> int:
    """Return the number of members of a class."""
    return partition.end[label] - partition.begin[label]


@kernel
def move_to(partition: Partition, vertex: int, place: int) -> None:
    """Let a vertex change places with another member of its class."""
    other, old = partition.members[place], partition.place[vertex]
    partition.members[old], partition.place[other] = other, old
    partition.members[place], partition.place[vertex] = vertex, place


@exported
def divide(partition: Partition, vertices: IndexArray) -> None:
    """Give the listed members of each class a new class, unless they are all of it.

    They go to the back of the old range. So members in front of all listed ones keep their places.
    """
    label, end, moved = partition.label, partition.end, partition.moved
    for vertex in vertices:
        if label[vertex] != NONE:
            moved[label[vertex]] += 1
            move_to(partition, vertex, end[label[vertex]] - moved[label[vertex]])
    for vertex in vertices:
        old = label[vertex]
        if old == NONE or not moved[old]:
            continue
        if moved[old] < class_size(partition, old):
            new = partition.count
            partition.begin[new], end[new] = end[old] - moved[old], end[old]
            end[old] -= moved[old]
            for member in partition.members[end[old] : end[new]]:
                label[member] = new
            partition.count += 1
            partition.settled += (moved[old] == 1) + (class_size(partition, old) == 1)
        moved[old] = 0


@exported
def refine(partition: Partition, other: Partition) -> None:
    """Divide the classes by each class of another partition."""
    for label in range(other.count):
        divide(partition, other.members[other.begin[label] : other.end[label]])
