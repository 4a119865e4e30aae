"""The digests that name a routine's cache files.

Numba's own key covers one source file, so it misses a change to a callee, to an imported constant
or to the bounds flag. Ours covers every module of the package that the routine's module imports.
"""

import functools
import hashlib
import re
import sys
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np

_IMPORT = re.compile(rb"^from (\.+)([\w.]*) import (\([^)]*|.*)", re.MULTILINE)
_LOADER: Any = __spec__.loader  # it reads the package's files, be they in a folder or in a zip


def short_hash(*parts: object) -> str:
    """Return 16 hexadecimal digits that depend on the text of the parts."""
    return hashlib.sha256(ascii([str(part) for part in parts]).encode()).hexdigest()[:16]


class SourceFiles:
    """The package's source files, each as it was when first asked for."""

    def __init__(self) -> None:
        self._text, self._imports = functools.cache(_read), functools.cache(self._find_imports)
        self.digest = functools.cache(self._digest)  # each routine of a module asks, at its import

    def _digest(self, path: Path) -> str | None:
        """Digest a module with all that it imports; None if it has no source file."""
        if self._text(path) is None:
            return None
        sources, unread = {path}, [path]
        while unread:
            new = self._imports(unread.pop()) - sources
            sources |= new
            unread += new
        text = b"\0".join(self._text(source) or b"" for source in sorted(sources, key=str))
        return hashlib.sha256(text).hexdigest()[:16]

    def _find_imports(self, path: Path) -> set[Path]:
        """Return the files of a module's relative imports."""
        candidates = []
        for dots, module, names in _IMPORT.findall(self._text(path) or b""):
            folder, base = path.parents[len(dots) - 1], module.decode().replace(".", "/")
            if module and self._text(file := folder / f"{base}.py") is not None:
                candidates.append(file)
            else:
                words = re.findall(r"\w+", names.decode())
                candidates += [folder / base / f"{name}.py" for name in words]
        return {candidate for candidate in candidates if self._text(candidate) is not None}


def _read(path: Path) -> bytes | None:
    try:
        return _LOADER.get_data(str(path)) if path.suffix == ".py" else None
    except (AttributeError, OSError):  # the first: a frozen program's loader that reads no files
        return None


@functools.cache
def checks_bounds() -> bool:
    """Tell whether spans check their subscripts.

    The first answer stands for the process, because a kernel is compiled once for all its routines.
    """
    return bool(numba.config.BOUNDSCHECK)  # type: ignore[attr-defined]


def settings_digest() -> str:
    """Digest what shapes the code beside its source and the processor: versions and settings."""
    python = sys.implementation.cache_tag, getattr(sys, "abiflags", "")
    versions = numba.__version__, llvmlite.__version__, np.__version__
    return short_hash(checks_bounds(), getattr(numba.config, "OPT", None), python, versions)
