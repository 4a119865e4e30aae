"""How a kernel sees a flat integer array: as a span, which is an address and a length.

A span can be subscripted, sliced and iterated, and its elements are read as int64. Numba's own
arrays also have strides, owners and negative subscripts, and the code for those was most of our
compile time. `NUMBA_BOUNDSCHECK=1` checks every subscript and every slice.
"""

import operator
from typing import Annotated, Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import NativeValue, lower_builtin, models, register_model, unbox
from numpy.typing import NDArray

from .arrays import WORD, span_reader
from .digest import checks_bounds
from .internals import cgutils, imputils, templates

_NO_END = WORD(2**63 - 1)  # the stop of a slice that has none


class Span(types.IterableType):
    """The Numba type of a span."""

    def __init__(self, dtype: type[np.integer]) -> None:
        self.numpy_dtype = np.dtype(dtype)
        self.bits = 8 * self.numpy_dtype.itemsize
        super().__init__(f"span{self.bits}")

    @property
    def iterator_type(self) -> Any:
        """The type of what a `for` loop holds."""
        return _Iterator(self)


class _Iterator(types.SimpleIteratorType):
    def __init__(self, span: Span) -> None:
        self.span = span
        super().__init__(f"iter({span.name})", types.int64)


IndexArray = Annotated[NDArray[np.uint32], Span(np.uint32)]
ByteArray = Annotated[NDArray[np.uint8], Span(np.uint8)]
LongArray = Annotated[NDArray[np.int64], Span(np.int64)]


@register_model(Span)
class _SpanModel(models.PrimitiveModel):
    def __init__(self, manager: Any, span: Span) -> None:
        element = ir.IntType(span.bits)
        super().__init__(manager, span, ir.LiteralStructType([element.as_pointer(), WORD]))


@unbox(Span)
def _unbox_span(span: Span, array: Any, boxing: Any) -> Any:
    builder, layout = boxing.builder, boxing.context.get_value_type(span)
    read = span_reader(boxing.context, builder.module, span.numpy_dtype, layout)
    value = builder.call(read, [array])
    return NativeValue(value, builder.icmp_signed("<", builder.extract_value(value, 1), WORD(0)))


@register_model(_Iterator)
class _IteratorModel(models.PrimitiveModel):
    """The span, and the address of the next subscript."""

    def __init__(self, manager: Any, iterator: _Iterator) -> None:
        span = manager.lookup(iterator.span).get_value_type()
        super().__init__(manager, iterator, ir.LiteralStructType([span, WORD.as_pointer()]))


def _is_subscript(value: Any) -> bool:
    return isinstance(value, types.Integer | types.Boolean)


class _Typing(templates.AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        span, *rest = arguments
        if not isinstance(span, Span):
            return None
        if rest == [types.slice2_type]:
            return span(*arguments)
        if all(map(_is_subscript, rest)):
            result = types.none if len(rest) == 2 else types.int64
            return result(span, *[types.int64] * len(rest))
        return None


for _function in (len, operator.getitem, operator.setitem):
    templates.infer_global(_function)(_Typing)


def apart(builder: Any, access: Any, kind: str) -> Any:
    """Tell LLVM that a load or store never touches the memory of another kind; return it."""
    node = builder.module.add_metadata
    own = node([kind, node(["kscc_numba"]), WORD(0)])
    access.set_metadata("tbaa", node([own, own, WORD(0)]))
    return access


def _check(context: Any, builder: Any, comparison: str, left: Any, right: Any) -> None:
    if checks_bounds():
        with cgutils.if_unlikely(builder, builder.icmp_unsigned(comparison, left, right)):
            context.call_conv.return_user_exc(builder, IndexError, ("index is out of bounds",))


def element_address(builder: Any, span: Any, index: Any) -> Any:
    """Return the address of an element, unchecked."""
    return builder.gep(builder.extract_value(span, 0), [index])


def _load(builder: Any, span: Any, index: Any) -> Any:
    value = builder.load(element_address(builder, span, index))
    return builder.zext(apart(builder, value, str(value.type)), WORD)


@lower_builtin(len, Span)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, Span, types.int64)
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, index = arguments
    _check(context, builder, ">=", index, builder.extract_value(span, 1))
    return _load(builder, span, index)


@lower_builtin(operator.setitem, Span, types.int64, types.int64)
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, index, value = arguments
    _check(context, builder, ">=", index, builder.extract_value(span, 1))
    element = ir.IntType(signature.args[0].bits)
    store = builder.store(builder.trunc(value, element), element_address(builder, span, index))
    apart(builder, store, str(element))
    return context.get_dummy_value()


@lower_builtin(operator.getitem, Span, types.slice2_type)
def _slice(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    span, bounds = arguments
    start, stop = (builder.extract_value(bounds, i) for i in range(2))
    length = builder.extract_value(span, 1)
    stop = builder.select(builder.icmp_signed("==", stop, _NO_END), length, stop)
    _check(context, builder, ">", stop, length)
    _check(context, builder, ">", start, stop)
    span = builder.insert_value(span, element_address(builder, span, start), 0)
    return builder.insert_value(span, builder.sub(stop, start), 1)


@lower_builtin("getiter", Span)
def _start_loop(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    counter = cgutils.alloca_once_value(builder, WORD(0))
    return cgutils.make_anonymous_struct(builder, [arguments[0], counter])


@lower_builtin("iternext", _Iterator)
@imputils.iternext_impl(imputils.RefType.UNTRACKED)
def _advance_loop(context: Any, builder: Any, signature: Any, arguments: Any, result: Any) -> None:
    span, counter = (builder.extract_value(arguments[0], i) for i in range(2))
    index = builder.load(counter)
    goes_on = builder.icmp_signed("<", index, builder.extract_value(span, 1))
    result.set_valid(goes_on)
    with builder.if_then(goes_on):
        result.yield_(_load(builder, span, index))
        builder.store(builder.add(index, WORD(1), flags=["nsw"]), counter)
