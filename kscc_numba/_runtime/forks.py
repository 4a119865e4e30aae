"""A fork copies only its own thread, so it waits until no other holds a lock that a child needs.

Freeing the locks in the child would not do: what they guard, such as LLVM, would be half changed.
Searches hold no shared lock, so a fork never waits for one.
"""

import importlib
import os
import sys
import threading
from types import ModuleType
from typing import Any

from .._compiler.internals import COMPILER_LOCK, LLVM_LOCK

NO_FORK = threading.RLock()  # held around short work under a lock of Python's or of a library's

_LOCKS: list[Any] = [NO_FORK, COMPILER_LOCK, LLVM_LOCK]  # in the order in which threads take them
_imported: dict[tuple[str, str | None], str] = {}  # full names; for these no call waits for another


def import_late(name: str, package: str | None = None) -> ModuleType:
    """Import a module during a call. A child would wait for ever for one that is half imported."""
    if module := sys.modules.get(_imported.get((name, package), "")):
        return module
    with NO_FORK:
        module = importlib.import_module(name, package)
    _imported[name, package] = module.__name__
    return module


def _acquire() -> None:
    """Take every lock. Python forks even if this raises, so Ctrl-C must not end the wait."""
    interrupt = None
    for lock in _LOCKS:
        while True:
            try:
                lock.acquire()
                break
            except BaseException as error:
                interrupt = error
                if lock._is_owned():  # the handler ran just after the wait
                    break
    if interrupt:
        raise interrupt


def _release() -> None:
    for lock in reversed(_LOCKS):
        lock.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_acquire, after_in_parent=_release, after_in_child=_release)
