"""What someone sees of a call that has to compile, and what Ctrl-C does to it."""

import io
import os
import sys

import pytest
from processes import STRONG, run, start

from kscc_numba._compiler import notice

# The signal comes where Python drops exceptions: in a callback from LLVM.
INTERRUPT = """
import signal
from llvmlite.binding import ExecutionEngine
find = ExecutionEngine._find_module_ptr
def interrupt(engine, pointer):
    module = find(engine, pointer)
    if "label_strong" in module.name:
        ExecutionEngine._find_module_ptr = find
        signal.raise_signal(signal.SIGINT)
    return module
ExecutionEngine._find_module_ptr = interrupt
signal.signal(signal.SIGINT, signal.default_int_handler)
import kscc_numba as k
try:
    k.strong_components([[0, 1], [1, 0]])
except KeyboardInterrupt:
    print("interrupted", len(k._kernels.trees.tarjan.label_strong.dispatcher.signatures))
assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
"""


def on_a_terminal(copy, code):
    screen, terminal = os.openpty()
    try:
        assert start(copy, code, {}, stderr=terminal).returncode == 0
        os.write(terminal, b"end")
        shown = b""
        while not shown.endswith(b"end"):
            shown += os.read(screen, 4096)
        return shown.decode().splitlines()[:-1]
    finally:
        os.close(screen)
        os.close(terminal)


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="no terminals here")
def test_a_terminal_is_told_once_and_only_of_real_compilation(copy):
    (line,) = on_a_terminal(copy, STRONG)
    assert "compiling kernels. This happens once" in line
    assert on_a_terminal(copy, STRONG) == []


def test_a_notebook_is_told_and_a_log_is_not(monkeypatch):
    cell, log = type("Cell", (io.StringIO,), {"__module__": "ipykernel.iostream"})(), io.StringIO()
    for stream in (cell, log, None):
        monkeypatch.setattr(sys, "stderr", stream)
        notice.announce.__wrapped__(is_kept=False)
    assert "set NUMBA_CACHE_DIR" in cell.getvalue()
    assert log.getvalue() == ""


def test_ctrl_c_during_code_generation_is_a_keyboard_interrupt(copy):
    while_compiling, while_loading = (run(copy, INTERRUPT + STRONG).split() for _ in range(2))
    assert while_compiling == ["interrupted", "0", "2"]
    assert while_loading == ["interrupted", "1", "2"]
