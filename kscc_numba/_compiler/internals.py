"""Every private name of Numba's that the package uses. No other module imports `numba.core`.

The three modules that are imported outright go with Numba's interface for extensions, and nothing
compiles without them. All else is looked up, and Numba's plain way serves where it is missing.
"""

import functools
import importlib
import pickle
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext, suppress
from typing import Any, ClassVar

import llvmlite.binding as llvm
import numba
from numba.core import cgutils as cgutils
from numba.core import imputils as imputils
from numba.core.typing import templates as templates


def _find(module: str, path: str) -> Any:
    """Return a module's attribute, or an attribute of that; None if it is no longer there."""
    try:
        return functools.reduce(getattr, path.split("."), importlib.import_module(module))
    except (ImportError, AttributeError):
        return None


_CodeLibrary = _find("numba.core.codegen", "JITCodeLibrary")
_Compiler = _find("numba.core.compiler", "Compiler")
_PassBuilder = _find("numba.core.compiler", "DefaultPassBuilder")
_Options = _find("numba.core.cpu", "CPUTargetOptions")
_start_runtime = _find("numba.core.runtime.nrt", "rtsys.initialize")
_describe_target = _find("numba.core.codegen", "CPUCodegen.magic_tuple")
_reduce = _find("numba.core.compiler", "CompileResult._reduce")
_rebuild = _find("numba.core.compiler", "CompileResult._rebuild")
_dumps = _find("numba.core.serialize", "dumps")
_Listener = _find("numba.core.event", "Listener")
_listen = _find("numba.core.event", "install_listener")

# Numba compiles and loads code under the first, and every call of LLVM holds the second.
COMPILER_LOCK = _find("numba.core.compiler_lock", "global_compiler_lock._lock") or threading.RLock()
LLVM_LOCK = _find("llvmlite.binding.ffi", "lib._lock._lock") or threading.RLock()

# What depends on how Numba works inside, and not only on its names, is kept to this release.
_IS_TESTED = (numba.version_info.major, numba.version_info.minor) == (0, 68)


def compile_options(*, for_python: bool) -> dict[str, Any]:
    """Return the options of `numba.njit` that save time, as far as this Numba has them."""
    wanted = {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": not for_python}
    options = {name: value for name, value in wanted.items() if hasattr(_Options, name)}
    if _IS_TESTED and options == wanted and _CodeLibrary and _Compiler and _PassBuilder:
        return options | {"pipeline_class": _Pipeline}
    return options


def call_kernel(context: Any, builder: Any, compiled: Any, signature: Any, arguments: Any) -> Any:
    """Generate a call of a compiled function that is linked into its caller."""
    context.add_linking_libs([compiled.library])
    return context.call_internal(builder, compiled.fndesc, signature, arguments)


def call_address(context: Any, builder: Any, address: Any, signature: Any, arguments: Any) -> Any:
    """Generate a call of the compiled function at an address, which passes its exceptions on."""
    convention, shape = context.call_conv, (signature.return_type, signature.args)
    callee = builder.bitcast(address, convention.get_function_type(*shape).as_pointer())
    status, result = convention.call_function(builder, callee, *shape, arguments)
    with cgutils.if_unlikely(builder, status.is_error):
        convention.return_status_propagate(builder, status)
    return result


def name_object(name: str, value: object) -> None:
    """Let compiled code find an object by a name. It must live as long as the process."""
    llvm.add_symbol(name, id(value))


def find_address(compiled: Any) -> int:
    """Return the address of a compiled function's machine code."""
    if address := compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name):
        return int(address)
    raise RuntimeError(f"Numba has no machine code for {compiled.fndesc.qualname}")


def before_each_pass(action: Callable[[], None]) -> AbstractContextManager[Any]:
    """Within this context, act whenever the compiler starts a pass, in whichever thread."""
    if not (_Listener and _listen):
        return nullcontext()

    class Listener(_Listener or object):
        def on_start(self, event: Any) -> None:
            action()

        def on_end(self, event: Any) -> None:
            pass

    stack = ExitStack()
    with suppress(ValueError):  # another Numba may not know the event
        stack.enter_context(_listen("numba:run_pass", Listener()))
    return stack


def replace_cache(dispatcher: Any, cache: Any) -> bool:
    """Give a dispatcher our cache, if Numba asks no more of one and offers what it needs."""
    asked = {name for name in dir(getattr(dispatcher, "_cache", None)) if not name.startswith("_")}
    fits = {"load_overload", "save_overload"} <= asked <= {*dir(cache), "enable", "disable"}
    if not (fits and _describe_target and _reduce and _rebuild and _dumps):
        return False
    dispatcher._cache = cache
    return True


def target(context: Any) -> Any:
    """Return the system, the processor and the features for which Numba generates code."""
    return _first_description(context.codegen())


@functools.cache  # Numba fixes its target once, whatever its settings say later
def _first_description(generator: Any) -> Any:
    return _describe_target(generator)


def to_bytes(compiled: Any) -> bytes:
    """Serialise a compiled function for another process."""
    if compiled.library.has_dynamic_globals:
        raise ValueError(f"{compiled.fndesc.qualname} holds addresses of this process")
    return bytes(_dumps(_reduce(compiled)))


def from_bytes(context: Any, content: bytes) -> Any:
    """Load a compiled function, if possible without all that Numba imports to compile one."""
    if _IS_TESTED and _start_runtime:
        _start_runtime(context)
    else:
        context.refresh()
    return _rebuild(context, *pickle.loads(content))


_NEEDLESS_PASSES = {
    "DeadBranchPrune",
    "IRLegalization",  # it adds the ends of reference counts, and kernels have none
    "InlineClosureLikes",
    "InlineOverloads",
    "LiteralPropagationSubPipelinePass",
    "NopythonRewrites",
}


def _set_linkage(module: Any, old: str, new: str) -> None:
    for function in module.functions:
        ours = "kscc_numba" in function.name and not function.is_declaration
        if ours and function.linkage.name == old:
            function.linkage = new


class _Library(_CodeLibrary or object):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class _KernelLibrary(_Library):
    """Code that waits to be linked into routines, and never runs by itself."""

    def finalize(self) -> None:
        """Leave the code as it is."""
        _set_linkage(self._final_module, "external", "linkonce_odr")
        self._shared_module, self._finalized = self._final_module, True


class _RoutineLibrary(_Library):
    def add_linking_library(self, library: Any) -> None:
        """Link a kernel in, and all that it calls."""
        if library not in self._linking_libraries:
            super().add_linking_library(library)
            for callee in library._linking_libraries if isinstance(library, _Library) else ():
                self.add_linking_library(callee)

    def _optimize_final_module(self) -> None:
        _set_linkage(self._final_module, "linkonce_odr", "internal")
        options = llvm.create_pipeline_tuning_options(speed_level=2)
        options.loop_vectorization = True
        options.loop_unrolling = options.loop_interleaving = options.slp_vectorization = False
        builder = llvm.create_pass_builder(self._codegen._tm, options)
        builder.getModulePassManager().run(self._final_module, builder)


class _Typing:
    """Numba's typing context, but with a memory: it tries dozens of rules for each `a + b`."""

    _calls: ClassVar[dict[Any, Any]] = {}

    def __init__(self, context: Any) -> None:
        self._context = context

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        """Return the signature of a call."""
        key = function, tuple(arguments), tuple(dict(keywords).items())
        if key not in self._calls:
            self._calls[key] = self._context.resolve_function_type(function, arguments, keywords)
        return self._calls[key]


class _Pipeline(_Compiler or object):
    """Treats a routine and all its kernels as one program.

    Numba optimises each function three times and generates its machine code, then does it all
    again in every caller, up the whole chain. Here only routines are optimised, once, and not for
    more speed than these short loops show. The passes for what kernels never use are left out.
    """

    def define_pipelines(self) -> list[Any]:
        pipeline = _PassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [p for p in pipeline.passes if p[0].__name__ not in _NEEDLESS_PASSES]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, func: Any) -> Any:
        is_kernel = not self.state.flags.release_gil
        kind = _KernelLibrary if is_kernel else _RoutineLibrary
        self.state.library = kind(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        self.state.typingctx = _Typing(self.state.typingctx)
        self.state.flags.no_compile = is_kernel
        result = super().compile_extra(func)
        # The dispatcher insists on a built-in function for Python to call, which it never will.
        return result._replace(entry_point=id) if is_kernel else result
