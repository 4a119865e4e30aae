"""The fast way through large text files: rows of plain integers, and a column of weights.

The scanner declines whatever is unusual. The Python readers define the formats and name the faults.
"""

from typing import NamedTuple

from ..._compiler.jit import exported
from ..._compiler.spans import ByteArray, LongArray

_TAB, _NEWLINE, _SPACE, _MINUS, _ZERO = b"\t\n -0"
_MOST_DIGITS = 18  # always fit an int64


class RowShape(NamedTuple):
    """What a row looks like. Characters are given by their codes."""

    separator: int  # a space stands for any run of spaces and tabs
    source: int  # the two columns to read
    target: int
    width: int  # the fewest fields in a row
    tag: int  # the character that starts every row, or 0


@exported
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


@exported
def copy_column(
    text: ByteArray, separator: int, column: int, widest: int, skips: ByteArray, copy: ByteArray
) -> int:
    """Write each row's field into `copy`, with a newline; return their size, or -1 to decline.

    The rows are those of `scan_rows`. None may have more than `widest` fields, unless that is 0.
    """
    at = size = 0
    tab = _SPACE if separator == _TAB else _TAB
    while at < len(text):
        while text[at] == _SPACE or text[at] == tab:
            at += 1
        is_row, field, follows_blank = not skips[text[at]], 0, False
        while text[at] != _NEWLINE:
            char = text[at]
            if separator == _SPACE and char in (_SPACE, _TAB):
                follows_blank = True
            elif char == separator:
                field += 1
            elif is_row and separator == _SPACE and field <= column and not _SPACE < char < 128:
                return -1  # Python takes some of these for spaces
            else:
                field += follows_blank
                follows_blank = False
                if is_row and field == column:
                    copy[size] = char
                    size += 1
            at += 1
        at += 1
        if is_row:
            if 0 < widest <= field:
                return -1
            copy[size] = _NEWLINE
            size += 1
    return size
