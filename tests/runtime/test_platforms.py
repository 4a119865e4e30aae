"""What other systems do differently, with their behaviour stood in."""

import os
import threading
import tomllib
import types
from pathlib import Path

import pytest
from conftest import ROOT
from packaging.requirements import Requirement

from kscc_numba._compiler import internals, jit, store
from kscc_numba._runtime import arena
from kscc_numba._runtime.team import Team

WINDOWS = types.SimpleNamespace(platform="win32")


def test_the_caller_never_waits_for_a_helper_without_a_timeout(monkeypatch):
    """On Windows, Ctrl-C does not end such a wait."""
    timeouts, at_work, awaited = [], threading.Event(), threading.Event()
    wait, join = threading.Condition.wait, threading.Thread.join

    def noting(wait):
        def noted(self, timeout=None):
            if is_watched and threading.current_thread() is threading.main_thread():
                timeouts.append(timeout)
                awaited.set()
            return wait(self, timeout)

        return noted

    def work(item):
        nonlocal is_watched
        if threading.current_thread() is threading.main_thread():
            is_watched = at_work.wait(60)
        else:
            at_work.set()
            awaited.wait(60)

    is_watched = False
    monkeypatch.setattr(threading.Condition, "wait", noting(wait))
    monkeypatch.setattr(threading.Thread, "join", noting(join))
    with Team(2) as pair:
        pair.map(work, [0, 1])
    assert timeouts
    assert None not in timeouts


def test_ctrl_c_ends_the_wait_for_another_threads_compilation(monkeypatch):
    class Taken:
        """A lock of Windows that another thread holds, while the user presses Ctrl-C."""

        def acquire(self, timeout=None):
            assert timeout, "this wait would never end"
            raise KeyboardInterrupt

        release = threading.RLock().release

    monkeypatch.setattr(internals, "COMPILER_LOCK", Taken())
    with pytest.raises(KeyboardInterrupt):
        jit._in_compiler(pytest.fail)


def test_windows_gets_no_copy_on_write_mapping(monkeypatch):
    monkeypatch.setattr(arena, "sys", WINDOWS)
    monkeypatch.setattr(arena, "mmap", None)
    assert arena.roomy(1 << 20).tobytes() == bytes(4 << 20)


def test_on_windows_a_folder_is_tried_because_access_calls_all_writable(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr(store, "sys", WINDOWS)
    monkeypatch.setattr(os, "access", lambda *_: True)
    folders = tmp_path, tmp_path / "new" / "cache"
    assert all(map(store.is_writable, folders))
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(Path, "touch", refuse)
    monkeypatch.setattr(Path, "mkdir", refuse)
    assert not any(map(store.is_writable, folders))


@pytest.mark.parametrize(
    ("system", "machine", "has_newer"),
    [("darwin", "x86_64", False), ("darwin", "arm64", True), ("linux", "x86_64", True)],
)
def test_intel_macs_get_the_last_numba_that_has_wheels_for_them(system, machine, has_newer):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    place = {"sys_platform": system, "platform_machine": machine}
    asked = [need for need in map(Requirement, listed) if need.name == "numba"]
    bounds = [need.specifier for need in asked if not need.marker or need.marker.evaluate(place)]
    assert all("0.62.1" in bound for bound in bounds)
    assert all("0.63.0" in bound for bound in bounds) == has_newer
