"""Calls from a kernel into Python. They take the GIL, and an exception unwinds the kernel."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, cast

import numba.extending
from llvmlite import ir
from numba import types

from .internals import cgutils

_OBJECT = _TEXT = cgutils.voidptr_t
_INT = ir.IntType(32)


def primitive(typer: Callable[..., Any]) -> Callable[..., Any]:
    """Define an operation for kernels by its LLVM code; see `numba.extending.intrinsic`."""
    return cast("Callable[..., Any]", numba.extending.intrinsic(typer))


@primitive
def handle_signals(typing_context: Any) -> Any:
    """Run Python's pending signal handlers."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with _in_python(context, builder):
            _call(builder, _INT, "PyErr_CheckSignals")
        return context.get_dummy_value()

    return types.none(), generate


def ask_python(context: Any, builder: Any, module: str, function: str, argument: str) -> Any:
    """Generate a call of a module's function from a string to an address."""
    texts = [context.insert_const_string(builder.module, t) for t in (module, function, argument)]
    answer = cgutils.alloca_once(builder, _OBJECT)
    with _in_python(context, builder):
        found = _call(builder, _OBJECT, "PyImport_ImportModule", texts[0])
        with builder.if_then(cgutils.is_not_null(builder, found)):
            form = context.insert_const_string(builder.module, "s")
            number = _call(
                builder, _OBJECT, "PyObject_CallMethod", found, texts[1], form, rest=texts[2]
            )
            with builder.if_then(cgutils.is_not_null(builder, number)):
                builder.store(_call(builder, _OBJECT, "PyLong_AsVoidPtr", number), answer)
            _release(builder, number, found)
    return builder.load(answer)


@primitive
def call_back(typing_context: Any, identity: Any, argument: Any) -> Any:
    """Call the Python function whose `id` is given, with an integer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = builder.inttoptr(arguments[0], _OBJECT)
        form = context.insert_const_string(builder.module, "L")
        with _in_python(context, builder):
            call = "PyObject_CallFunction"
            _release(builder, _call(builder, _OBJECT, call, function, form, rest=arguments[1]))
        return context.get_dummy_value()

    return types.none(types.int64, types.int64), generate


@contextlib.contextmanager
def _in_python(context: Any, builder: Any) -> Iterator[None]:
    """Hold the GIL, and afterwards leave the kernel if an exception is set."""
    python = context.get_python_api(builder)
    gil = python.gil_ensure()
    yield
    failed = python.c_api_error()
    python.gil_release(gil)
    with builder.if_then(failed, likely=False):
        context.call_conv.return_exc(builder)


def _call(builder: Any, result: Any, name: str, *arguments: Any, rest: Any = None) -> Any:
    """Call a function of Python's C API; `rest` is the variable argument of one that takes any."""
    prototype = ir.FunctionType(result, [a.type for a in arguments], var_arg=rest is not None)
    function = cgutils.get_or_insert_function(builder.module, prototype, name)
    return builder.call(function, arguments if rest is None else [*arguments, rest])


def _release(builder: Any, *objects: Any) -> None:
    for value in objects:
        _call(builder, ir.VoidType(), "Py_DecRef", value)
