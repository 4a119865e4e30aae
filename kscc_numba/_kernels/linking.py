"""A compiler pipeline for kernels that only other kernels call.

Numba optimises each function and generates its machine code, then does both again in every caller,
up the whole chain. This pipeline leaves both to the outermost caller. It relies on Numba's
internals and only saves compile time, so it is used only with releases that it was tested on.
"""

from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

IS_TESTED = (numba.version_info.major, numba.version_info.minor) <= (0, 68)


class _LinkOnlyLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        self._shared_module = self._final_module.clone()  # what callers link in
        for module, linkage in (
            (self._shared_module, "linkonce_odr"),
            (self._final_module, "available_externally"),  # which generates no code
        ):
            for function in module.functions:
                if not function.is_declaration:
                    function.linkage = linkage


class LinkOnlyCompiler(Compiler):
    """Compiles a function as far as LLVM code."""

    def compile_extra(self, func: Any) -> Any:
        """Compile into a library that generates no machine code."""
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), func.__qualname__)
        return super().compile_extra(func)
