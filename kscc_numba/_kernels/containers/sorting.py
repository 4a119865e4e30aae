"""Sorting and searching index arrays. NumPy's own sort takes Numba seconds to compile."""

from ..._compiler.jit import kernel, routine
from ..._compiler.spans import IndexArray

RADIX = 256
_SHORT = 48  # up to this length insertion beats four counting passes


@routine
def sort(values: IndexArray, spare: IndexArray) -> None:
    """Sort in place, in linear time. `spare` has room for `len(values) + RADIX` entries."""
    size = len(values)
    if size <= _SHORT:
        for i in range(1, size):
            value, place = values[i], i
            while place > 0 and values[place - 1] > value:
                values[place] = values[place - 1]
                place -= 1
            values[place] = value
        return
    _sort_by_digits(values, spare)


@routine
def _sort_by_digits(values: IndexArray, spare: IndexArray) -> None:
    size = len(values)
    descents = 0
    for i in range(1, size):
        descents += values[i - 1] > values[i]
    if not descents:
        return
    source, target, start = values, spare[:size], spare[size:]
    for shift in range(0, 32, 8):
        for digit in range(RADIX):
            start[digit] = 0
        for i in range(size):
            start[source[i] >> shift & RADIX - 1] += 1
        total = 0
        for digit in range(RADIX):
            start[digit], total = total, total + start[digit]
        for i in range(size):
            digit = source[i] >> shift & RADIX - 1
            target[start[digit]] = source[i]
            start[digit] += 1
        source, target = target, source


@kernel
def lower_bound(values: IndexArray, begin: int, end: int, value: int) -> int:
    """Return the first place in the sorted `values[begin:end]` that holds `value` or more."""
    while begin < end:
        middle = (begin + end) >> 1
        if values[middle] < value:
            begin = middle + 1
        else:
            end = middle
    return begin
