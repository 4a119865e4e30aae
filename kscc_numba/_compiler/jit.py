"""The kinds of compiled function: kernels and routines. All are `numba.njit` functions.

The annotations are the signature, so each function is compiled once. A kernel becomes part of each
routine that uses it. A routine is compiled, or read from the cache, when it is first called, so a
call compiles only the routines that it reaches. Python can call those that are exported.
"""

import contextlib
import functools
import gc
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import lower_builtin, typeof_impl

from . import internals
from .cache import attach_cache, source_digest
from .internals import cgutils, templates
from .lazy import lazy
from .signals import PATIENCE, with_signals_held
from .structs import numba_type
from .upcalls import ask_python

Function = TypeVar("Function", bound=Callable[..., Any])
Result = TypeVar("Result")

NONE = 2**32 - 1  # no vertex, no edge, no label
LIMIT = 2**31 - 1  # the most vertices, and the most edges, in a graph

ROUTINES: dict[str, "Routine"] = {}  # those of the modules that have been imported, by full name


def kernel(function: Function) -> Function:
    """Mark a function that only compiled code calls."""
    return cast("Function", Kernel(function))


def routine(function: Function) -> Function:
    """Mark a function that is compiled and cached by itself, and is never inlined."""
    return cast("Function", Routine(function, for_python=False))


def exported(function: Function) -> Function:
    """Mark a routine that Python may call too. It releases the GIL."""
    return cast("Function", Routine(function))


def _njit(function: Callable[..., Any], *, nogil: bool, for_python: bool) -> Any:
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        # NumPy's scalars wrap at 32 bits where ours widen, so the answers could be wrong.
        raise RuntimeError("kscc_numba's kernels run only compiled: unset NUMBA_DISABLE_JIT")
    options = internals.compile_options(for_python=for_python)
    return numba.njit(error_model="numpy", nogil=nogil, **options)(function)


def _in_compiler(work: Callable[[], Result]) -> Result:
    """Do work with Numba's compiler: one thread at a time, and undisturbed.

    What this changes in the process is undone before the lock is released, for which a fork waits.
    """
    try:
        while not internals.COMPILER_LOCK.acquire(timeout=PATIENCE):
            pass
        return with_signals_held(lambda: _without_collection(work))
    finally:
        with contextlib.suppress(RuntimeError):  # Ctrl-C has ended the wait
            internals.COMPILER_LOCK.release()


def _without_collection(work: Callable[[], Result]) -> Result:
    """Pause the garbage collector, which would look through the compiler's objects many times."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        return work()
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
        return _njit(self.function, nogil=False, for_python=False)

    @lazy
    def compiled(self) -> Any:
        """Numba's result of compiling the function. That happens while a caller is compiled."""
        return self._compile()

    def _compile(self) -> Any:
        self.dispatcher.compile(self.signature)
        return self.dispatcher.overloads[self.signature.args]

    @lazy
    def type(self) -> Any:
        """The Numba type of the function, where compiled code names it."""
        lower_builtin(self, *self.signature.args)(self._generate_call)
        template = templates.make_concrete_template(self.function.__name__, self, [self.signature])
        return numba.types.Function(template)

    def _generate_call(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return internals.call_kernel(context, builder, self.compiled, signature, arguments)

    def __call__(self, *arguments: Any) -> Any:
        """Refuse a call from Python."""
        raise TypeError(f"only compiled code can call {self.function.__name__}")


@typeof_impl.register(Kernel)
def _type_of_kernel(function: Kernel, context: Any) -> Any:
    return function.type


class Routine(Kernel):
    """A function that is called through its address, which is looked up at the first call."""

    def __init__(self, function: Callable[..., Any], for_python: bool = True) -> None:
        super().__init__(function)
        self._for_python = for_python
        self.name = f"{function.__module__}.{function.__name__}"
        self._source = source_digest(function)  # now: the files may change before the first call
        ROUTINES[self.name] = self

    @lazy
    def dispatcher(self) -> Any:
        """The `numba.njit` function, with a cache on disk if there is a place for one."""
        dispatcher = _njit(self.function, nogil=True, for_python=self._for_python)
        attach_cache(dispatcher, self._source)
        return dispatcher

    @lazy
    def compiled(self) -> Any:
        """Numba's result of compiling the function, or of loading it."""
        return _in_compiler(self._compile)

    def _generate_call(self, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        slot = builder.module.globals.get(self.name)
        if slot is None:
            slot = cgutils.add_global_variable(builder.module, cgutils.voidptr_t, self.name)
            slot.initializer, slot.linkage = cgutils.voidptr_t(None), "internal"
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, builder.load(slot))):
            builder.store(ask_python(context, builder, __name__, "address_of", self.name), slot)
        return internals.call_address(context, builder, builder.load(slot), signature, arguments)

    def __call__(self, *arguments: Any) -> Any:
        """Run the compiled function, which checks the arguments against its signature."""
        if not self._for_python:
            return super().__call__()
        return self.compiled.entry_point(*arguments)


def address_of(name: str) -> int:
    """Return the address of a routine's machine code. Compiled callers ask this once."""
    compiled = ROUTINES[name].compiled
    return _in_compiler(lambda: internals.find_address(compiled))
