"""The on-disk cache of a routine. Whatever goes wrong with it, the routine is compiled instead.

It takes the place of Numba's, whose faults end the call, which cannot read a folder that it cannot
write, and which numbers its files without a lock. That needs a few of Numba's internals. Where they
are missing, Numba's own cache serves.
"""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import internals, notice, store
from .digest import SourceFiles, settings_digest, short_hash

used_folders: set[Path] = set()  # where this process has found or left code
failures: list[Exception] = []  # why it could not leave some

_SOURCES = SourceFiles()  # as they were imported
_NO_SOURCE = "the package has no source files here, by which stale code could be told"


def source_digest(function: Callable[..., Any]) -> str | None:
    """Digest the source that a function's code depends on; None if there are no source files."""
    return _SOURCES.digest(_module_file(function))


def _module_file(function: Callable[..., Any]) -> Path:
    """Return what was imported. Bytecode by itself may name a source that has changed since."""
    return Path(function.__globals__.get("__file__", ""))


def attach_cache(dispatcher: Any, source: str | None) -> None:
    """Give a dispatcher its cache, if there is a digest of its source to tell stale code by."""
    function = dispatcher.py_func
    module = _module_file(function)
    if source is None:
        failures.append(FileNotFoundError(_NO_SOURCE))
    elif not (
        module.is_relative_to(store.PACKAGE)
        and internals.replace_cache(dispatcher, RoutineCache(module, function.__name__, source))
    ):
        _attach_numbas_cache(dispatcher, source)


def _attach_numbas_cache(dispatcher: Any, source: str) -> None:
    function = dispatcher.py_func  # Numba names its files after the qualified name
    function.__qualname__ = f"{function.__name__}__{source}{settings_digest()}"
    try:
        dispatcher.enable_caching()
        used_folders.add(Path(dispatcher.stats.cache_path))
    except (AttributeError, RuntimeError, ValueError) as error:  # mostly: no folder can be written
        failures.append(error.with_traceback(None))


class RoutineCache:
    """The files of one routine, behind the methods that Numba's dispatcher calls."""

    cache_path: str | None = None  # the folder that last served, for `dispatcher.stats`

    def __init__(self, module: Path, function: str, source: str) -> None:
        self._identity = module, function, source

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled routine, or None if it has to be compiled."""
        name = self._file_name(signature, context)
        for folder in store.folders():
            if content := store.read(folder / name):
                with contextlib.suppress(Exception):
                    result = internals.from_bytes(context, content)
                    self._note(folder)
                    return result
        notice.announce(is_kept=any(map(store.is_writable, store.folders())))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        """Keep the compiled routine for later processes, if that can be done."""
        try:
            name = self._file_name(signature, result.target_context)
            self._note(store.write(name, internals.to_bytes(result)))
        except Exception as error:
            failures.append(error.with_traceback(None))

    def flush(self) -> None:
        """Keep the files: no change to the code leaves their names the same."""

    def _file_name(self, signature: Any, context: Any) -> str:
        arguments = getattr(signature, "args", signature)
        variant = short_hash(internals.target(context), settings_digest(), *arguments)
        return store.file_name(*self._identity, variant)

    def _note(self, folder: Path) -> None:
        self.cache_path = str(folder)
        used_folders.add(folder)
