"""Ctrl-C while Numba compiles or loads code.

Python raises KeyboardInterrupt wherever it happens to be. In a callback from LLVM or in a finaliser
the exception is dropped, together with the work that it cut short. So signals wait for the start
of the compiler's next pass, or for its end.
"""

import contextlib
import ctypes
import signal
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, TypeVar

from .internals import before_each_pass

Result = TypeVar("Result")

PATIENCE = 0.1  # seconds of one wait; on Windows, a wait without a timeout ignores Ctrl-C

# Those whose handlers commonly raise: Ctrl-C, a scheduler's notice and a time limit.
_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if name in dir(signal)
]
_ACTION_WORDS = 64  # more than any system's `struct sigaction`


def with_signals_held(work: Callable[[], Result]) -> Result:
    """Do the work, and run signal handlers only where the compiler can be left safely."""
    if not _is_main_thread():  # no other runs handlers
        return work()
    held = _HeldSignals()
    try:
        with contextlib.suppress(ValueError):  # a subinterpreter sets no handlers
            held.install()
        with before_each_pass(held.deliver):
            return work()
    finally:
        held.is_holding = False
        held.put_back()


class _HeldSignals:
    """Stands in for the Python handlers, and hands the signals on when it is told to."""

    def __init__(self) -> None:
        self.is_holding = True
        self._handlers = {n: h for n in _SIGNALS if callable(h := signal.getsignal(n))}
        self._held: dict[int, FrameType | None] = {}

    def __call__(self, number: int, frame: FrameType | None) -> None:
        self._held[number] = frame
        if not self.is_holding:
            self.put_back()

    def install(self) -> None:
        for number in self._handlers:
            _set_python_handler(number, self)

    def put_back(self) -> None:
        """Restore the handlers and deliver, although each that is back may raise at any moment."""
        try:
            for number, handler in self._handlers.items():
                if signal.getsignal(number) is self:  # or a handler has chosen its successor
                    _set_python_handler(number, handler)
            self.deliver()
        except BaseException:
            self.put_back()
            raise

    def deliver(self) -> None:
        while self._held and _is_main_thread():
            number, frame = self._held.popitem()
            self._handlers[number](number, frame)


def _set_python_handler(number: int, handler: Any) -> None:
    """Change the handler that Python runs, and keep what the system does with the signal.

    `signal.signal` alone would drop a handler that was set from C, and the action's flags.
    """
    if sys.platform == "win32":
        read = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
        restore, saved = ctypes.pythonapi["PyOS_setsig"], (number, ctypes.c_void_p(read(number)))
    else:
        restore, action = ctypes.pythonapi["sigaction"], (ctypes.c_uint64 * _ACTION_WORDS)()
        restore(number, None, action)
        saved = (number, action, None)
    try:
        signal.signal(number, handler)
    finally:
        restore(*saved)  # straight into C, so that no handler can run before it


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
