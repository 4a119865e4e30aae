"""Signals while the compiler runs, and the user's handlers afterwards."""

import faulthandler
import gc
import itertools
import signal
import sys

import pytest
from numba.core import event
from processes import STRONG, run

from kscc_numba._compiler import jit, signals

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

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
NUMBERS = [getattr(signal, name, None) for name in ("SIGINT", "SIGTERM", "SIGALRM")]


@pytest.fixture
def heard():
    """The signals that have reached their Python handlers."""
    heard = []
    before = {n: signal.signal(n, lambda number, frame: heard.append(number)) for n in NUMBERS}
    yield heard
    for number, handler in before.items():
        signal.signal(number, handler)


def handlers():
    return [signal.getsignal(number) for number in NUMBERS]


def first_call(monkeypatch, meanwhile=lambda: None):
    """Compile a new routine, and do something once it is under way."""

    def double(number: int) -> int:
        return 2 * number

    monkeypatch.setattr(jit, "ROUTINES", {})
    monkeypatch.setattr(jit, "attach_cache", lambda dispatcher, source: None)
    listener = event.RecordingListener()
    listener.on_start = lambda event: meanwhile()
    with event.install_listener("numba:compile", listener):
        assert jit.exported(double)(4) == 8


def test_ctrl_c_during_code_generation_is_a_keyboard_interrupt(copy):
    while_compiling, while_loading = (run(copy, INTERRUPT + STRONG).split() for _ in range(2))
    assert while_compiling == ["interrupted", "0", "2"]
    assert while_loading == ["interrupted", "1", "2"]


def test_a_handler_that_was_set_from_c_serves_during_a_first_call_and_after(
    heard, monkeypatch, tmp_path
):
    with open(tmp_path / "stacks", "w") as stacks:
        faulthandler.register(signal.SIGTERM, stacks, all_threads=False, chain=True)
        try:
            first_call(monkeypatch, lambda: signal.raise_signal(signal.SIGTERM))
            signal.raise_signal(signal.SIGTERM)
        finally:
            faulthandler.unregister(signal.SIGTERM)
    assert (tmp_path / "stacks").read_text().count("most recent call first") == 2
    assert heard == [signal.SIGTERM] * 2


def test_a_handler_may_choose_its_successor(heard, monkeypatch):
    signal.signal(signal.SIGINT, lambda number, frame: signal.signal(number, signal.SIG_IGN))
    first_call(monkeypatch, lambda: signal.raise_signal(signal.SIGINT))
    assert signal.getsignal(signal.SIGINT) is signal.SIG_IGN


@pytest.mark.parametrize("place", range(6))
def test_the_handlers_are_back_after_ctrl_c_as_they_are_exchanged(heard, monkeypatch, place):
    before, calls, exchange = handlers(), itertools.count(), signal.signal

    def interrupted_twice(number, handler):
        if next(calls) in (place, place + 1):
            raise KeyboardInterrupt
        return exchange(number, handler)

    with monkeypatch.context() as patch:
        patch.setattr(signal, "signal", interrupted_twice)
        with pytest.raises(KeyboardInterrupt):
            first_call(patch)
    assert handlers() == before
    assert gc.isenabled()


def test_no_signal_is_lost_when_the_handler_of_another_raises(heard):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        signals.with_signals_held(lambda: [signal.raise_signal(n) for n in reversed(NUMBERS)])
    assert sorted(heard) == sorted(NUMBERS[1:])


def test_a_stand_in_that_is_installed_again_later_gives_way(heard):
    before = handlers()
    signal.signal(signal.SIGINT, signals.with_signals_held(handlers)[0])
    signal.raise_signal(signal.SIGINT)
    assert (heard, handlers()) == ([signal.SIGINT], before)
