"""The digests that name an entry's cache files.

Numba's own key covers one source file, so it misses a change to a callee, to an imported constant
or to the bounds flag. Ours covers every module of the package that the entry's module imports.
"""

import functools
import hashlib
import re
import sys
from collections.abc import Callable
from pathlib import Path

import llvmlite
import numba
import numpy as np

Source = tuple[bytes, frozenset[Path]]  # a module's text, and the files of its relative imports

_IMPORT = re.compile(rb"^from (\.+)([\w.]*) import (\([^)]*|.*)", re.MULTILINE)
_SETTINGS = ("BOUNDSCHECK", "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT")  # of numba.config


def short_hash(*parts: object) -> str:
    """Return 16 hexadecimal digits that depend on the text of the parts."""
    return hashlib.sha256(ascii([str(part) for part in parts]).encode()).hexdigest()[:16]


class Sources:
    """The package's source files, each as it was when first asked for."""

    def __init__(self) -> None:
        self._read: Callable[[Path], Source] = functools.cache(_read)

    def digest(self, path: Path) -> str | None:
        """Digest a module with all that it imports; None if it has no source file."""
        if not path.is_file():
            return None
        sources, unread = {path}, [path]
        while unread:
            new = self._read(unread.pop())[1] - sources
            sources |= new
            unread += new
        text = b"\0".join(self._read(source)[0] for source in sorted(sources))
        return hashlib.sha256(text).hexdigest()[:16]


def _read(path: Path) -> Source:
    source, candidates = path.read_bytes(), []
    for dots, module, names in _IMPORT.findall(source):
        base = path.parents[len(dots) - 1].joinpath(*module.decode().split("."))
        if base.is_dir():
            candidates += [base / f"{name}.py" for name in re.findall(r"\w+", names.decode())]
        else:
            candidates.append(base.with_suffix(".py"))
    return source, frozenset(filter(Path.is_file, candidates))


@functools.cache
def checks_bounds() -> bool:
    """Tell whether spans check their subscripts.

    The first answer stands for the process, because a kernel is compiled once for all its entries.
    """
    return bool(numba.config.BOUNDSCHECK)  # type: ignore[attr-defined]


def settings_digest() -> str:
    """Digest what shapes the code beside its source and the processor: versions and settings."""
    python = sys.implementation.cache_tag, getattr(sys, "abiflags", "")
    versions = numba.__version__, llvmlite.__version__, np.__version__
    return short_hash(checks_bounds(), getattr(numba.config, "OPT", None), python, versions)
