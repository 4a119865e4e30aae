"""Many nested cuts of different weights at once, as along a weighted chain or round a ring.

Lay the vertices out in a line. The cuts between its beginnings and the rest are all weighed in one
pass, and each below the bar divides the classes. The line runs through one known cut, and from
there breadth first into both of its sides. On a ring it so starts and ends at the bottleneck.
"""

from ..._compiler.jit import NONE, kernel, routine
from ..._compiler.spans import IndexArray, LongArray
from ..._kernels.containers.partition import Partition, divide
from ..._kernels.csr import row_length
from ..._kernels.flows.ends import Router
from ..._kernels.flows.network import capacity, demand, rough
from ..._runtime.meter import Meter, spend

_OUTSIDE, _INSIDE, _TAKEN = range(3)  # as the router's marks, for the sides of the known cut


@routine
def divide_along_line(
    classes: Partition,
    router: Router,
    inside: IndexArray,
    start: int,
    change: LongArray,
    meter: Meter,
) -> None:
    """Divide by a line through the cut around `inside`, where that is nearest to `start`."""
    n, line, side = router.residual.network.n, router.near.vertex, router.mark
    _mark(side, inside)
    own, other = side[start], 1 - side[start]
    last, first = _grow(router, start, 0, True, meter)
    _mark(side, inside)
    if first != NONE:
        middle, _ = _grow(router, line[last], 0, False, meter)
        middle = _append_rest(side, own, line, middle)
        for place in range(middle // 2):
            line[place], line[middle - 1 - place] = line[middle - 1 - place], line[place]
        _append_rest(side, other, line, _grow(router, first, middle, False, meter)[0])
        for is_forward in (True, False):
            _weigh_cuts(router, line[:n], is_forward, change, meter)
            _divide_at_light_cuts(classes, router, line[:n], change)
    _mark(side, inside[:0])


@kernel
def _mark(side: IndexArray, inside: IndexArray) -> None:
    for vertex in range(len(side)):
        side[vertex] = _OUTSIDE
    for vertex in inside:
        side[vertex] = _INSIDE


@routine
def _grow(router: Router, first: int, size: int, stops: bool, meter: Meter) -> tuple[int, int]:
    """Append what `first` reaches on its side, by edges either way. Return the size, and NONE.

    If it `stops`, return the first place with a neighbour on the other side, and that neighbour.
    """
    network, line, side = router.residual.network, router.near.vertex, router.mark
    own, place = side[first], size
    line[size], side[first] = first, _TAKEN
    size += 1
    while place < size:
        for rows in (network.out.rows, network.into.rows):
            for other in rows.indices[rows.indptr[line[place]] : rows.indptr[line[place] + 1]]:
                if side[other] == own:
                    line[size], side[other] = other, _TAKEN
                    size += 1
                elif stops and side[other] != _TAKEN:
                    return place, other
            spend(meter, row_length(rows, line[place]))
        place += 1
    return size, NONE


@kernel
def _append_rest(side: IndexArray, own: int, line: IndexArray, size: int) -> int:
    for vertex in range(len(side)):
        if side[vertex] == own:
            line[size], side[vertex] = vertex, _TAKEN
            size += 1
    return size


@kernel
def _weigh_cuts(
    router: Router, line: IndexArray, is_forward: bool, change: LongArray, meter: Meter
) -> None:
    """Write by how much each place changes the capacity that leaves the beginning, or enters it."""
    network, place_of, rows = router.residual.network, router.mark, router.residual.network.out.rows
    for place in range(len(line)):
        place_of[line[place]], change[place] = place, 0
    for tail in range(len(line)):
        for edge in range(rows.indptr[tail], rows.indptr[tail + 1]):
            here, there = place_of[tail], place_of[rows.indices[edge]]
            if (here < there) == is_forward:
                amount = rough(network, capacity(network, edge))
                change[min(here, there)] += amount
                change[max(here, there)] -= amount
        spend(meter, row_length(rows, tail))


@kernel
def _divide_at_light_cuts(
    classes: Partition, router: Router, line: IndexArray, change: LongArray
) -> None:
    network, begin, weight = router.residual.network, 0, 0
    for place in range(len(line) - 1):
        weight += change[place]
        if weight < rough(network, demand(network)):
            divide(classes, line[begin : place + 1])
            begin = place + 1
