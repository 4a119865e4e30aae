"""The kinds of compiled function: kernels, entries and steps. All are `numba.njit` functions.

The annotations are the signature, so each function is compiled once. A kernel becomes part of each
entry that uses it. An entry is compiled, or read from the cache, when it is first called, be it
from Python or from compiled code. So a call compiles only the entries that it reaches. A step
is an entry that Python never calls.
"""

import contextlib
import functools
import gc
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils
from numba.core.cpu import CPUTargetOptions
from numba.core.typing import templates
from numba.extending import lower_builtin

from . import linking
from .cache import attach_cache, source_digest
from .lazy import lazy
from .signals import signals_between_passes
from .structs import encode, numba_type
from .upcalls import ask_python

Function = TypeVar("Function", bound=Callable[..., Any])

NONE = 2**32 - 1  # no vertex, no edge, no label
LIMIT = 2**31 - 1  # the most vertices, and the most edges, in a graph

ENTRIES: dict[str, "Entry"] = {}  # those of the modules that have been imported, by full name


def kernel(function: Function) -> Function:
    """Mark a function that only compiled code calls."""
    return cast("Function", Kernel(function))


def entry(function: Function) -> Function:
    """Mark a function that is compiled and cached by itself, and that Python may call too.

    It releases the GIL. A call from compiled code is never inlined.
    """
    return cast("Function", Entry(function))


def step(function: Function) -> Function:
    """Mark an entry that only compiled code calls. It is spared the wrapper for Python."""
    return cast("Function", Entry(function, for_python=False))


def _if_supported(**options: bool) -> dict[str, bool]:
    """Keep those of Numba's private options that it still has. They only save time."""
    return {name: value for name, value in options.items() if hasattr(CPUTargetOptions, name)}


def _njit(function: Callable[..., Any], **options: Any) -> Any:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        # NumPy's scalars wrap at 32 bits where ours widen, so the answers could be wrong.
        raise RuntimeError("kscc_numba's kernels run only compiled: unset NUMBA_DISABLE_JIT")
    options |= _if_supported(_nrt=False, no_cfunc_wrapper=True)
    return numba.njit(error_model="numpy", pipeline_class=linking.PIPELINE, **options)(function)


@contextlib.contextmanager
def _without_collection() -> Iterator[None]:
    """Pause the garbage collector, which would look through the compiler's objects many times."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Kernel:
    """A function, and how Numba types and generates a call of it."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function = function
        functools.update_wrapper(self, function)

    @lazy
    def signature(self) -> Any:
        """The Numba types of the result and the arguments."""
        *arguments, result = map(numba_type, self.function.__annotations__.values())
        return result(*arguments)

    @lazy
    def dispatcher(self) -> Any:
        """The `numba.njit` function."""
        return _njit(self.function, **_if_supported(no_cpython_wrapper=True))

    @lazy
    def compiled(self) -> Any:
        """Numba's result of compiling the function."""
        with signals_between_passes(), _without_collection():
            self.dispatcher.compile(self.signature)
        return self.dispatcher.overloads[self.signature.args]

    @lazy
    def _numba_type_(self) -> Any:
        lower_builtin(self, *self.signature.args)(self._generate_call)
        template = templates.make_concrete_template(self.function.__name__, self, [self.signature])
        return numba.types.Function(template)

    def _generate_call(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        context.add_linking_libs([self.compiled.library])
        return context.call_internal(builder, self.compiled.fndesc, signature, arguments)

    def __call__(self, *arguments: Any) -> Any:
        """Refuse a call from Python."""
        raise TypeError(f"only compiled code can call {self.function.__name__}")


class Entry(Kernel):
    """A function that is called through its address, which is looked up at the first call."""

    def __init__(self, function: Callable[..., Any], for_python: bool = True) -> None:
        super().__init__(function)
        self._for_python = for_python
        self.name = f"{function.__module__}.{function.__name__}"
        self._source = source_digest(function)  # now: the files may change before the first call
        ENTRIES[self.name] = self

    @lazy
    def dispatcher(self) -> Any:
        """The `numba.njit` function, with a cache on disk if there is a place for one."""
        wrapper = _if_supported(no_cpython_wrapper=not self._for_python)
        dispatcher = _njit(self.function, nogil=True, **wrapper)
        attach_cache(dispatcher, self._source)
        return dispatcher

    def _generate_call(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        slot = builder.module.globals.get(self.name)
        if slot is None:
            slot = cgutils.add_global_variable(builder.module, cgutils.voidptr_t, self.name)
            slot.initializer, slot.linkage = cgutils.voidptr_t(None), "internal"
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, builder.load(slot))):
            builder.store(ask_python(context, builder, __name__, "address_of", self.name), slot)
        convention, shape = context.call_conv, (signature.return_type, signature.args)
        callee = builder.bitcast(
            builder.load(slot), convention.get_function_type(*shape).as_pointer()
        )
        status, result = convention.call_function(builder, callee, *shape, arguments)
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return result

    def __call__(self, *arguments: Any) -> Any:
        """Check the arguments against the signature, and run the compiled function."""
        if not self._for_python:
            return super().__call__()
        pairs = zip(self.signature.args, arguments, strict=True)
        return self.compiled.entry_point(*(encode(kind, value) for kind, value in pairs))


def address_of(name: str) -> int:
    """Return the address of an entry's machine code. Compiled callers ask this once."""
    compiled = ENTRIES[name].compiled
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))
