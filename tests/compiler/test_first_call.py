"""What someone sees of a call that has to compile."""

import io
import os
import sys

import pytest
from processes import STRONG, start

from kscc_numba._compiler import notice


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
