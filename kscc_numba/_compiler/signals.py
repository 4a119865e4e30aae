"""Ctrl-C while Numba compiles or loads code.

Python raises KeyboardInterrupt wherever it happens to be. In a callback from LLVM or in a finaliser
the exception is dropped, together with the work that it cut short. So signals wait for the start
of the compiler's next pass, or for its end.
"""

import contextlib
import signal
import threading
from collections.abc import Iterator
from types import FrameType

from .internals import before_each_pass

# Those whose handlers commonly raise: Ctrl-C, a scheduler's notice and a time limit.
_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGALRM") if name in dir(signal)
]


class _HeldSignals:
    """Takes signals in place of their Python handlers, and hands them on before each pass."""

    def __init__(self) -> None:
        self.handlers = {n: handler for n in _SIGNALS if callable(handler := signal.getsignal(n))}
        self._held: dict[int, FrameType | None] = {}

    def hold(self, number: int, frame: FrameType | None) -> None:
        self._held[number] = frame

    def deliver(self) -> None:
        while self._held and _is_main_thread():
            number, frame = self._held.popitem()
            self.handlers[number](number, frame)


@contextlib.contextmanager
def signals_between_passes() -> Iterator[None]:
    """Run signal handlers only where the compiler can be left safely."""
    with contextlib.ExitStack() as stack:
        if _is_main_thread():  # no other runs handlers
            held = _HeldSignals()
            stack.callback(held.deliver)
            # Either may be refused: signals in a subinterpreter, the event by another Numba.
            with contextlib.suppress(ValueError):
                for number, handler in held.handlers.items():
                    signal.signal(number, held.hold)
                    stack.callback(signal.signal, number, handler)
                stack.enter_context(before_each_pass(held.deliver))
        yield


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
