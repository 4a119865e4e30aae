"""Two instructions on 64-bit words, which Numba does not offer itself."""

from typing import Any

from numba import types

from .internals import cgutils
from .upcalls import primitive


@primitive
def count_ones(typing_context: Any, word: Any) -> Any:
    """Return the number of bits that are set."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.int64), generate


@primitive
def lowest_one(typing_context: Any, word: Any) -> Any:
    """Return the place of the lowest bit that is set, or 64."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.false_bit)

    return types.int64(types.int64), generate
