"""A hint to the processor, which Numba does not offer itself."""

from typing import Any

from llvmlite import ir
from numba import types

from .internals import cgutils
from .spans import element_address
from .upcalls import primitive


@primitive
def prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Start loading `array[index]` into the cache. An index out of range does no harm."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        place = element_address(builder, *arguments)
        word = ir.IntType(32)
        prototype = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], prototype)
        builder.call(hint, [builder.bitcast(place, cgutils.voidptr_t), word(0), word(3), word(1)])
        return context.get_dummy_value()

    return types.none(array, types.int64), generate
