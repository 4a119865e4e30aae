"""The fast way through large text files: rows of plain integers, and their numbering.

The scanner declines whatever is unusual. The Python readers define the formats and name the faults.
"""

from typing import NamedTuple

import numpy as np

from ..._compiler.jit import entry, kernel
from ..._compiler.prefetch import prefetch
from ..._compiler.spans import ByteArray, IndexArray, LongArray

_TAB, _NEWLINE, _SPACE, _MINUS, _ZERO = b"\t\n -0"
_MOST_DIGITS = 18  # always fit an int64
_LEAD = 24  # ids whose rows of the hash table are being fetched
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio


class RowShape(NamedTuple):
    """What a row looks like. Characters are given by their codes."""

    separator: int  # a space stands for any run of spaces and tabs
    source: int  # the two columns to read
    target: int
    width: int  # the fewest fields in a row
    tag: int  # the character that starts every row, or 0


@entry
def scan_rows(text: ByteArray, shape: RowShape, skips: ByteArray, ends: LongArray) -> int:
    """Write the two integers of each row into `ends`; return the number of rows, or -1 to decline.

    The text ends with a newline. A line is passed over if `skips` marks its first character.
    """
    at = count = 0
    tab = _SPACE if shape.separator == _TAB else _TAB  # so that a tab pads unless it separates
    while at < len(text):
        while text[at] == _SPACE or text[at] == tab:
            at += 1
        char = text[at]
        if not skips[char]:
            if shape.tag and (char != shape.tag or text[at + 1] > _SPACE):
                return -1
            for field in range(shape.width):
                wanted, begin = field == shape.source or field == shape.target, at
                if wanted:
                    sign = -1 if text[at] == _MINUS else 1
                    first = at = at + (sign < 0)
                    value = 0
                    while 0 <= text[at] - _ZERO <= 9:
                        value = 10 * value + text[at] - _ZERO
                        at += 1
                    padded = text[first] == _ZERO and at - begin > 1  # as in 007 and -0
                    if padded or not 0 < at - first <= _MOST_DIGITS:
                        return -1
                    ends[2 * count + (field == shape.target)] = sign * value
                elif shape.separator == _SPACE:
                    while text[at] > _SPACE:
                        at += 1
                else:
                    while text[at] != shape.separator and text[at] != _NEWLINE:
                        at += 1
                end = at
                while text[at] == _SPACE or text[at] == tab:
                    at += 1
                if text[at] == _NEWLINE:
                    if field + 1 < shape.width or end == begin:
                        return -1
                elif shape.separator != _SPACE and text[at] == shape.separator:
                    at += 1
                    while text[at] == _SPACE or text[at] == tab:
                        at += 1
                elif shape.separator != _SPACE or at == end:
                    return -1
            count += 1
        while text[at] != _NEWLINE:
            at += 1
        at += 1
    return count


@entry
def number_ids(ids: LongArray, table: LongArray, count: int, numbers: IndexArray) -> int:
    """Look the ids up in an open hash table, numbering new ones from `count`; return the new count.

    The table holds pairs (id, number), or (anything, -1) if free. One must stay free.
    """
    n_rows = len(table) // 2
    for i in range(len(ids)):
        if i + _LEAD < len(ids):
            prefetch(table, 2 * _home(ids[i + _LEAD], n_rows))
        row = _home(ids[i], n_rows)
        while table[2 * row + 1] >= 0 and table[2 * row] != ids[i]:
            row = row + 1 if row + 1 < n_rows else 0
        if table[2 * row + 1] < 0:
            table[2 * row], table[2 * row + 1] = ids[i], count
            count += 1
        numbers[i] = table[2 * row + 1]
    return count


@kernel
def _home(key: int, n_rows: int) -> int:
    scrambled = np.uint64(key) * _SCRAMBLE >> np.uint64(32)
    return int(scrambled * np.uint64(n_rows) >> np.uint64(32))
