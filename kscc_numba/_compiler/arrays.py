"""From a NumPy array to the address and the length of a span, in Python and in compiled code.

Both read the array's fields where NumPy's C interface has them, which it keeps from release to
release. Asking `array.ctypes` takes ten times as long, and a call passes a hundred arrays.
"""

import ctypes
import functools
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numpy.typing import NDArray

from .internals import cgutils, name_object

WORD = ir.IntType(64)
_BYTE, _INT = ir.IntType(8), ir.IntType(32)
_OBJECT = _BYTE.as_pointer()

_HEADER = object.__basicsize__  # the bytes that every object starts with; the last 8 are its type
_DATA, _NDIM, _SHAPE, _DTYPE, _FLAGS = 0, 8, 16, 40, 48  # the bytes from there to an array's fields
_KIND, _BYTE_ORDER, _ITEM_SIZE = 8, 10, 24  # and to a dtype's
_CONTIGUOUS = 1  # a flag
_SWAPPED = ">" if sys.byteorder == "little" else "<"

_NDARRAY = "kscc_ndarray_type"  # by name, as cached code cannot hold an address
name_object(_NDARRAY, np.ndarray)
_addresses = ctypes.cast(_HEADER + _DATA, ctypes.POINTER(ctypes.c_int64))  # by `id`, in words


def _refusal(dtype: np.dtype[Any]) -> str:
    return f"expected a flat, contiguous array of {dtype}"


def address_reader(dtype: np.dtype[Any]) -> Callable[[NDArray[Any]], int]:
    """Return a function that checks an array against a span's type, and gives its address."""
    strides = (dtype.itemsize,)

    def address_of(array: NDArray[Any]) -> Any:
        is_usual = array.strides == strides and array.dtype is dtype
        if is_usual or (array.dtype == dtype and array.ndim == 1 and array.flags.c_contiguous):
            return _addresses[id(array) >> 3]
        raise TypeError(_refusal(dtype))

    return address_of


def span_reader(context: Any, module: Any, dtype: np.dtype[Any], span: Any) -> Any:
    """Return the module's function from an object to a span. A length of -1 is a TypeError."""
    name = f"span_of_{dtype}"
    if name in module.globals:
        return module.globals[name]
    function = ir.Function(module, ir.FunctionType(span, [_OBJECT]), name)
    function.linkage = "internal"
    function.attributes.add("noinline")
    builder, (array,) = ir.IRBuilder(function.append_basic_block()), function.args
    python = context.get_python_api(builder)
    with (
        builder.if_then(cgutils.is_not_null(builder, array)),  # a tuple may have been too short
        builder.if_then(_is_array(builder, python, array)),
        builder.if_then(_fits(builder, array, dtype)),
    ):
        address = _field(builder, array, _DATA, span.elements[0])
        length = builder.load(_field(builder, array, _SHAPE, WORD.as_pointer()))
        builder.ret(cgutils.make_anonymous_struct(builder, [address, length], span))
    python.err_set_string("PyExc_TypeError", _refusal(dtype))
    builder.ret(span([None, -1]))
    return function


def _field(builder: Any, base: Any, offset: int, kind: Any) -> Any:
    place = builder.gep(base, [WORD(_HEADER + offset)])
    return builder.load(builder.bitcast(place, kind.as_pointer()))


def _is_array(builder: Any, python: Any, value: Any) -> Any:
    signature = ir.FunctionType(_INT, [_OBJECT, _OBJECT])
    is_subtype = cgutils.get_or_insert_function(builder.module, signature, "PyType_IsSubtype")
    types = _field(builder, value, -8, _OBJECT), python.get_c_object(_NDARRAY)
    return cgutils.is_not_null(builder, builder.call(is_subtype, types))


def _fits(builder: Any, array: Any, dtype: np.dtype[Any]) -> Any:
    own, flags = _field(builder, array, _DTYPE, _OBJECT), _field(builder, array, _FLAGS, _INT)
    tests = [
        ("==", _field(builder, array, _NDIM, _INT), _INT(1)),
        ("!=", builder.and_(flags, _INT(_CONTIGUOUS)), _INT(0)),
        ("==", _field(builder, own, _KIND, _BYTE), _BYTE(ord(dtype.kind))),
        ("==", _field(builder, own, _ITEM_SIZE, WORD), WORD(dtype.itemsize)),
        ("!=", _field(builder, own, _BYTE_ORDER, _BYTE), _BYTE(ord(_SWAPPED))),
    ]
    return functools.reduce(builder.and_, (builder.icmp_signed(*test) for test in tests))
