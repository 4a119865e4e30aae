"""What each single failure leaves of its strong component, all in O(m log n)."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._compiler.jit import exported, kernel
from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.csr import Csr
from ..._runtime.meter import Meter, spend
from ..._runtime.team import Team
from .exact import Integers, Units, by_limbs
from .sides import Side, Sides, find_sides
from .sums import Summer


class Costs(NamedTuple):
    """The failures that part some pair, the worst first, and the whole graph without each."""

    tails: IndexArray  # a vertex is both tail and head
    heads: IndexArray
    n_components: NDArray[np.int64]
    largest: NDArray[Any]
    pairs_lost: NDArray[Any]
    sides: Sides


class Sizes:
    """The sizes of the loops, and of what each failure leaves, as exact numbers of `units`."""

    def __init__(
        self, sides: Sides, weights: NDArray[Any] | None, summer: Summer, meter: Meter
    ) -> None:
        forward, backward, by_vertex = sides
        n = len(forward.vertex) - 1
        self.units = Units(np.broadcast_to(np.int64(1), n) if weights is None else weights)

        def of_loops(side: Side) -> Integers:
            def add_up(sizes: LongArray) -> LongArray:
                _add_up_loops(side.header, sizes, meter)
                return sizes

            return by_limbs(add_up, np.concatenate([[0], self.units.counts[side.vertex[1:]]]))

        self.forward = of_loops(forward)
        self.backward = self.forward if backward.header is forward.header else of_loops(backward)
        self.cut = summer.total(self.forward, self.backward)
        self.failed = self.units.counts[forward.vertex[forward.top]] if by_vertex else 0


def failure_costs(
    graph: Csr, symmetric: bool, by_vertex: bool, weights: NDArray[Any] | None, team: Team
) -> Costs:
    """Return the cost of each strong articulation point, or of each strong bridge."""
    tails, heads, own, sides = find_sides(graph, symmetric, by_vertex, team)
    meter = team.new_meter()
    roots, summer = root_places(sides), Summer(sides, meter)
    parts = summer.counts + (sides.forward.top != roots[own] if by_vertex else 1)
    largest, pairs_lost = _weigh(sides, weights, roots, own, summer, meter)
    del summer
    rows = np.flatnonzero(parts > 1)  # a root may dominate others without parting them
    rows = rows[np.argsort(-pairs_lost[rows], kind="stable")]
    counts = len(roots) - 1 + parts[rows], largest[rows], pairs_lost[rows]
    return Costs(tails[rows], heads[rows], *counts, sides.choose(rows))


def root_places(sides: Sides) -> NDArray[np.intp]:
    """Return the first place of each strong component."""
    return np.flatnonzero(sides.forward.header == 0)[1:]


def _weigh(
    sides: Sides,
    weights: NDArray[Any] | None,
    roots: NDArray[np.intp],
    own: IndexArray,
    summer: Summer,
    meter: Meter,
) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return for each failure the largest strong component that is left, and the pairs lost."""
    sizes = Sizes(sides, weights, summer, meter)
    as_weights, wholes = sizes.units.as_weights, sizes.forward[roots]
    left = wholes[own] - sizes.failed
    rest = left - sizes.cut  # what stays with the root
    pairs_lost = left * left - rest * rest
    del left
    pairs_lost -= summer.total(sizes.forward**2, sizes.backward**2)
    largest = np.maximum(as_weights(rest), _largest_other(as_weights(wholes), own))
    for side, exact in ((sides.forward, sizes.forward), (sides.backward, sizes.backward)):
        if side.top.any():
            of_loop = as_weights(exact)
            loops = largest_loops(side, sides.by_vertex, of_loop, side.vertex, meter)
            np.maximum(largest, of_loop[loops], out=largest)
    return largest, as_weights(pairs_lost >> 1, 2)


def _largest_other(sizes: NDArray[Any], own: IndexArray) -> NDArray[Any]:
    """Return the size of the largest strong component beside each of the given ones."""
    if len(sizes) < 2:
        return np.zeros(len(own), sizes.dtype)
    first = sizes.argmax()
    return np.where(own == first, np.delete(sizes, first).max(), sizes[first])


@exported
def _add_up_loops(header: IndexArray, sizes: LongArray, meter: Meter) -> None:
    """Turn the size of the vertex at each place into that of its loop."""
    for place in range(len(sizes) - 1, 0, -1):
        sizes[header[place]] += sizes[place]
    sizes[0] = 0
    spend(meter, len(sizes))


def largest_loops(
    side: Side, by_vertex: int, sizes: NDArray[Any], lowest: IndexArray, meter: Meter
) -> IndexArray:
    """Return the place of the largest loop that each failure cuts off on one side, or 0.

    Among equals it has the least entry in `lowest`, where that of place 0 must be NONE.
    """
    below, found = np.empty(len(sizes), np.uint32), np.empty(len(side.top), np.uint32)
    _find_largest(side, by_vertex, sizes.view(np.int64), lowest, below, found, meter)
    return found


@exported
def _find_largest(
    side: Side,
    by_vertex: int,
    sizes: LongArray,
    lowest: IndexArray,
    below: IndexArray,
    found: IndexArray,
    meter: Meter,
) -> None:
    """Fill `below` with the largest loop under each place, and `found` from that."""
    for place in range(len(sizes) - 1, -1, -1):
        best, child = 0, place + 1
        while child < side.end[place]:
            best = _larger(sizes, lowest, best, _larger(sizes, lowest, child, below[child]))
            child = side.end[child]
        below[place] = best
        spend(meter, 1)
    for row in range(len(found)):
        top = side.top[row]
        found[row] = below[top] if by_vertex else _larger(sizes, lowest, top, below[top])


@kernel
def _larger(sizes: LongArray, lowest: IndexArray, one: int, other: int) -> int:
    if sizes[one] == sizes[other]:
        return one if lowest[one] <= lowest[other] else other
    return one if sizes[one] > sizes[other] else other
