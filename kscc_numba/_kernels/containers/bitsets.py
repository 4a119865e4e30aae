"""Sets of small numbers, as the rows of a matrix of bits."""

from ..._compiler.bits import count_ones, lowest_one
from ..._compiler.jit import NONE, kernel
from ..._compiler.spans import LongArray
from ..._compiler.structs import Struct

WORD_BITS = 64


class Bitsets(Struct):
    """Row r is `words[r * width : (r + 1) * width]`."""

    words: LongArray
    width: int = 0


@kernel
def reshape(bits: Bitsets, rows: int, columns: int) -> None:
    """Make this many empty rows."""
    bits.width = columns // WORD_BITS + 1
    for i in range(rows * bits.width):
        bits.words[i] = 0


@kernel
def flip(bits: Bitsets, row: int, column: int) -> None:
    """Add a column to a row that lacks it, or take it from one that has it."""
    bits.words[row * bits.width + (column >> 6)] ^= 1 << (column & 63)


@kernel
def has_bit(bits: Bitsets, row: int, column: int) -> bool:
    """Tell whether a row has a column."""
    return bool(bits.words[row * bits.width + (column >> 6)] >> (column & 63) & 1)


@kernel
def intersect(bits: Bitsets, first: int, second: int, result: int) -> None:
    """Write what two rows share into a third."""
    words, width = bits.words, bits.width
    for i in range(width):
        words[result * width + i] = words[first * width + i] & words[second * width + i]


@kernel
def count_shared(bits: Bitsets, first: int, second: int) -> int:
    """Return the number of columns that two rows share."""
    words, width = bits.words, bits.width
    count = 0
    for i in range(width):
        count += count_ones(words[first * width + i] & words[second * width + i])
    return count


@kernel
def first_outside(bits: Bitsets, row: int, other: int) -> int:
    """Return the first column of a row that the other lacks, or NONE."""
    for i in range(bits.width):
        word = bits.words[row * bits.width + i] & ~bits.words[other * bits.width + i]
        if word:
            place: int = lowest_one(word)
            return WORD_BITS * i + place
    return NONE
