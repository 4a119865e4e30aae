"""A child works, whatever another thread of its parent was doing at the fork."""

import os

import pytest
from conftest import ROOT
from processes import run

from kscc_numba._runtime import forks

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="no fork here")

# `pause` holds the other thread in one place until the fork begins, or with `forked` until it ends.
SCENE = """
import gc, io, os, signal, sys, threading, warnings
import kscc_numba as k
warnings.filterwarnings("ignore", ".*fork", DeprecationWarning)
paused, forking, forked = (threading.Event() for _ in range(3))
os.register_at_fork(before=forking.set, after_in_parent=forked.set)

def pause(until=forking):
    if not paused.is_set():
        paused.set()
        assert until.wait(60)

def call():
    return k.strong_components([[0, 1], [1, 0]]).sizes[0]

def state():
    return gc.isenabled(), signal.getsignal(signal.SIGINT)

{setup}

before, other = state(), threading.Thread(target=call)
other.start()
assert paused.wait(60)
if not os.fork():
    signal.alarm(60)
    answers = [call()]
    thread = threading.Thread(target=lambda: answers.append(call()))
    thread.start(), thread.join()
    os._exit(answers != [2, 2] or state() != before)
other.join()
print(os.wait()[1], state() == before)
"""
IN_A_PASS = """
from numba.core import event
listener = event.RecordingListener()
listener.on_start = lambda event: pause()
event.register("numba:run_pass", listener)
"""
# As when the collector frees what an earlier compilation has left.
IN_LLVM = """
import llvmlite.binding
call()
def call(call=call):
    with llvmlite.binding.ffi.lib._lock:
        pause()
        for _ in range(1000):
            llvmlite.binding.get_host_cpu_name()
    return call()
"""
IN_A_SEARCH = """
from kscc_numba._graph import data
data.is_symmetric = lambda *arguments: pause(forked) or True
def call():
    return len(k.edge_components([[0, 1], [1, 0]]))
"""
IN_AN_IMPORT = """
def on_import(event, arguments):
    if event == "exec" and getattr(arguments[0], "co_filename", "").endswith({file!r}):
        pause()
sys.addaudithook(on_import)
def call():
    return k.edge_components([[0, 1], [1, 0]], 1, method="basic", progress=True).sizes[0]
sys.stderr = io.StringIO()
"""


def fork_during(setup, package=ROOT / "kscc_numba"):
    assert run(package, SCENE.format(setup=setup)) == "0 True"


@pytest.mark.parametrize("collector", ["gc.enable()", "gc.disable()"])
def test_a_fork_while_another_thread_compiles(copy, collector):
    fork_during(IN_A_PASS + collector, copy)


def test_a_fork_while_another_thread_is_in_llvm():
    fork_during(IN_LLVM)


def test_a_fork_while_another_thread_searches_does_not_wait_for_it():
    fork_during(IN_A_SEARCH)


@pytest.mark.parametrize("file", ["tqdm/std.py", "paper/basic.py"])
def test_a_fork_while_another_thread_imports_for_its_first_call(file):
    fork_during(IN_AN_IMPORT.format(file=file))


def test_ctrl_c_does_not_end_the_wait_of_a_fork(monkeypatch):
    class Interrupted:
        attempts = 0

        def acquire(self):
            self.attempts += 1
            if self.attempts == 1:
                raise KeyboardInterrupt

        def _is_owned(self):
            return self.attempts > 1

    locks = [Interrupted(), Interrupted()]
    monkeypatch.setattr(forks, "_LOCKS", locks)
    with pytest.raises(KeyboardInterrupt):
        forks._acquire()
    assert all(lock._is_owned() for lock in locks)
