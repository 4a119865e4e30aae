"""The on-disk cache of an entry. Whatever goes wrong with it, the entry is compiled instead.

It takes the place of Numba's, whose faults end the call, which cannot read a folder that it cannot
write, and which numbers its files without a lock. That needs a few of Numba's internals. Where they
are missing, Numba's own cache serves.
"""

import contextlib
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core import compiler, serialize
from numba.core.runtime.nrt import rtsys

from . import linking, notice, store
from .digest import Sources, machine_digest, short_hash

used_folders: set[Path] = set()  # where this process has found or left code
failures: list[Exception] = []  # why it could not leave some

_SOURCES = Sources()  # as they were imported


def source_digest(function: Callable[..., Any]) -> str | None:
    """Digest the source that a function's code depends on; None if there are no source files."""
    return _SOURCES.digest(Path(function.__code__.co_filename))


def attach_cache(dispatcher: Any, source: str | None) -> None:
    """Give a dispatcher its cache, if there is a digest of its source to tell stale code by."""
    if source is None:
        return
    function = dispatcher.py_func
    module = Path(function.__code__.co_filename)
    if module.is_relative_to(store.PACKAGE) and _has_internals(dispatcher):
        dispatcher._cache = EntryCache(module, function.__name__, source)
        return
    function.__qualname__ += f"__{source}{machine_digest()}"  # Numba names its files after this
    with contextlib.suppress(AttributeError, RuntimeError):  # the second: no folder can be written
        dispatcher.enable_caching()


def _has_internals(dispatcher: Any) -> bool:
    """Tell whether Numba asks no more of a cache than ours offers, and offers what ours needs."""
    asked = {name for name in dir(getattr(dispatcher, "_cache", None)) if not name.startswith("_")}
    result = getattr(compiler, "CompileResult", None)
    return (
        {"load_overload", "save_overload"} <= asked <= {*dir(EntryCache), "enable", "disable"}
        and hasattr(result, "_reduce")
        and hasattr(result, "_rebuild")
        and hasattr(serialize, "dumps")
    )


def _prepare(context: Any) -> None:
    """Make Numba ready to load code, if possible without all that it imports to compile some."""
    if linking.IS_TESTED:
        rtsys.initialize(context)
    else:
        context.refresh()


class EntryCache:
    """The files of one entry, behind the methods that Numba's dispatcher calls."""

    cache_path: str | None = None  # the folder that last served, for `dispatcher.stats`

    def __init__(self, module: Path, function: str, source: str) -> None:
        self._identity = module, function, source

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled entry, or None if it has to be compiled."""
        name = self._file_name(signature)
        for folder in store.folders():
            if content := store.read(folder / name):
                with contextlib.suppress(Exception):
                    _prepare(context)
                    result = compiler.CompileResult._rebuild(context, *pickle.loads(content))
                    self._note(folder)
                    return result
        notice.announce(is_kept=any(map(store.is_writable, store.folders())))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep the compiled entry for later processes, if that can be done."""
        try:
            if result.library.has_dynamic_globals:
                raise ValueError(f"{self._identity[1]} holds addresses of this process")
            self._note(store.write(self._file_name(signature), serialize.dumps(result._reduce())))
        except Exception as error:
            failures.append(error.with_traceback(None))

    def flush(self) -> None:
        """Keep the files: no change to the code leaves their names the same."""

    def _file_name(self, signature: Any) -> str:
        arguments = getattr(signature, "args", signature)
        return store.file_name(*self._identity, short_hash(machine_digest(), *arguments))

    def _note(self, folder: Path) -> None:
        self.cache_path = str(folder)
        used_folders.add(folder)
