"""What each single failure leaves of its strong component, all in O(m log n)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.csr import Csr
from ..._runtime.meter import Meter, spend
from ..._runtime.team import Team
from .exact import Units, by_limbs
from .sides import Side, Sides, Stored, find_sides
from .sums import Summer


class Costs(NamedTuple):
    """The failures that part some pair, the worst first, and the whole graph without each."""

    stored: Stored
    n_components: NDArray[np.int64]
    largest: NDArray[Any]
    pairs_lost: NDArray[Any]


class Sizes:
    """The sizes of the loops, and of what each failure leaves, as exact numbers of `units`."""

    def __init__(
        self, sides: Sides, weights: NDArray[Any] | None, summer: Summer, meter: Meter
    ) -> None:
        forward = sides.forward
        self.units = Units(weights, len(forward.vertex) - 1)

        def of_loops(counts: LongArray) -> LongArray:
            sizes = np.zeros((2, len(forward.vertex)), np.int64)
            _add_up_loops(sides, counts, sizes[0], sizes[1], meter)
            return sizes

        both = by_limbs(of_loops, self.units.counts)
        self.forward, self.backward = both[0], both[1]
        self.left = self.forward.take(sides.root)  # of the strong component
        if sides.by_vertex:
            self.left -= self.units.counts.take(forward.vertex.take(forward.top))
        self.rest = self.left - summer.total(self.forward, self.backward)  # stays with the root


def failure_costs(
    graph: Csr, symmetric: bool, by_vertex: bool, weights: NDArray[Any] | None, team: Team
) -> Costs:
    """Return the cost of each strong articulation point, or of each strong bridge."""
    meter = team.new_meter()
    stored, n_components = find_sides(graph, symmetric, by_vertex, team, meter)
    parts, largest, pairs_lost = _measure(stored.as_sides(by_vertex), weights, meter)
    rows = (-pairs_lost).argsort(kind="stable")
    if by_vertex:  # a root may dominate others without parting them
        rows = rows[parts[rows] > 1]
    stored = Stored(stored.forward, stored.backward, stored.table.take(rows, axis=1))
    return Costs(stored, parts[rows] + (n_components - 1), largest[rows], pairs_lost[rows])


def _measure(
    sides: Sides, weights: NDArray[Any] | None, meter: Meter
) -> tuple[NDArray[np.int64], NDArray[Any], NDArray[Any]]:
    """Return for each failure its number of parts, the largest component, and the pairs lost."""
    summer = Summer(sides, meter)
    sizes = Sizes(sides, weights, summer, meter)
    pairs_lost = sizes.left * sizes.left - sizes.rest * sizes.rest  # each counts twice so far
    pairs_lost -= summer.total(sizes.forward * sizes.forward, sizes.backward * sizes.backward)
    parts, as_weights = summer.counts, sizes.units.as_weights
    largest, below = as_weights(sizes.rest), np.empty(len(sizes.forward), np.uint32)
    # The bits of floats sort as the floats do.
    forward, backward = (
        as_weights(side).view(np.int64) for side in (sizes.forward, sizes.backward)
    )
    _add_other_parts(sides, forward, backward, largest.view(np.int64), parts, below, meter)
    return parts, largest, as_weights(pairs_lost >> 1, 2)


@exported
def _add_up_loops(
    sides: Sides, counts: LongArray, forward: LongArray, backward: LongArray, meter: Meter
) -> None:
    """Add the size of each vertex, by position, to all loops around it."""
    for side, sizes in ((sides.forward, forward), (sides.backward, backward)):
        for place in range(len(sizes) - 1, 0, -1):
            sizes[place] += counts[side.vertex[place]]
            sizes[side.header[place]] += sizes[place]
        sizes[0] = 0
        spend(meter, len(sizes))


@exported
def _add_other_parts(
    sides: Sides,
    forward: LongArray,
    backward: LongArray,
    largest: LongArray,
    parts: LongArray,
    below: IndexArray,
    meter: Meter,
) -> None:
    """Raise `largest` from what stays with the root to all components, and count that rest."""
    first = second = 0  # the two largest strong components
    root = 1
    while root < len(forward):
        if forward[root] > forward[first]:
            first, second = root, first
        elif forward[root] > forward[second]:
            second = root
        root = sides.forward.end[root]
    for row in range(len(largest)):
        largest[row] = max(largest[row], forward[second if sides.root[row] == first else first])
        parts[row] += sides.forward.top[row] != sides.root[row]
    for side, sizes in ((sides.forward, forward), (sides.backward, backward)):
        find_largest_below(side, sizes, side.vertex, below, meter)
        for row in range(len(largest)):
            top = side.top[row]
            own = 0 if sides.by_vertex else sizes[top]
            largest[row] = max(largest[row], own, sizes[below[top]])


@kernel
def find_largest_below(
    side: Side, sizes: LongArray, lowest: IndexArray, below: IndexArray, meter: Meter
) -> None:
    """Fill `below` with the place of the largest loop under each place, or 0."""
    for place in range(len(sizes) - 1, -1, -1):
        best, child = 0, place + 1
        while child < side.end[place]:
            best = larger(sizes, lowest, best, larger(sizes, lowest, child, below[child]))
            child = side.end[child]
        below[place] = best
    spend(meter, len(sizes))


@kernel
def larger(sizes: LongArray, lowest: IndexArray, one: int, other: int) -> int:
    """Choose between two loops. Among equals `lowest` decides, which is NONE for place 0."""
    if sizes[one] == sizes[other]:
        return one if lowest[one] <= lowest[other] else other
    return one if sizes[one] > sizes[other] else other
