"""A compiler pipeline that treats an entry and all its kernels as one program.

Numba optimises each function three times and generates its machine code, then does it all again in
every caller, up the whole chain. Here only entries are optimised, once, and not for more
speed than these short loops show. The passes for what
kernels never use are left out. This relies on Numba's internals and only saves time, so it is used
only with the releases that it was tested on.
"""

from typing import Any, ClassVar

import llvmlite.binding as llvm
import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, DefaultPassBuilder

IS_TESTED = (numba.version_info.major, numba.version_info.minor) == (0, 68)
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


class _Library(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class _KernelLibrary(_Library):
    """Code that waits to be linked into entries, and never runs by itself."""

    def finalize(self) -> None:
        """Leave the code as it is."""
        _set_linkage(self._final_module, "external", "linkonce_odr")
        self._shared_module, self._finalized = self._final_module, True


class _EntryLibrary(_Library):
    def add_linking_library(self, library: Any) -> None:
        """Link a kernel in, and all that it calls."""
        if library not in self._linking_libraries:
            super().add_linking_library(library)  # type: ignore[no-untyped-call]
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


class _Compiler(Compiler):
    def define_pipelines(self) -> list[Any]:
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [p for p in pipeline.passes if p[0].__name__ not in _NEEDLESS_PASSES]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, func: Any) -> Any:
        is_kernel = not self.state.flags.release_gil
        kind = _KernelLibrary if is_kernel else _EntryLibrary
        self.state.library = kind(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        self.state.typingctx = _Typing(self.state.typingctx)
        self.state.flags.no_compile = is_kernel
        result = super().compile_extra(func)  # type: ignore[no-untyped-call]
        # The dispatcher insists on a built-in function for Python to call, which it never will.
        return result._replace(entry_point=id) if is_kernel else result


PIPELINE = _Compiler if IS_TESTED else Compiler
