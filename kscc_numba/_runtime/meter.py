"""What each thread carries through the kernels: a work count, a stop flag and random numbers.

Kernels report the edges they scan to `spend`, which now and then lets Python handle signals. So
Ctrl-C unwinds a kernel like any exception, with no watchdog thread and no state to resume.
"""

from .._compiler.jit import kernel
from .._compiler.structs import Struct
from .._compiler.upcalls import handle_signals

POLL_INTERVAL = 1 << 21  # edges; a fifth of a second even if every one misses the cache
_STEP = 4  # edges that take as long as a step to a new vertex
_MODULUS, _MULTIPLIER = 2**31 - 1, 48271  # the Park-Miller generator


class StoppedError(Exception):
    """Ends a helper thread's kernel after the calling thread has failed."""


class Meter(Struct):
    """One thread's counters."""

    work: int = 0  # edges scanned
    polled: int = 0  # the value of `work` at the last poll, less the steps since
    stop: int = 0  # set by another thread to end this one's kernel
    random: int = 0  # the generator's state, less one; the fixed start makes `work` repeatable


@kernel
def spend(meter: Meter, edges: int) -> None:
    """Count scanned edges, and raise if the user or another thread wants this one to end."""
    meter.work += edges
    if meter.work - meter.polled > POLL_INTERVAL:
        meter.polled = meter.work
        if meter.stop:
            raise StoppedError
        handle_signals()


@kernel
def take_step(meter: Meter) -> None:
    """Bring the next poll nearer, for a step whose edges are counted at another time."""
    meter.polled -= _STEP
    spend(meter, 0)


@kernel
def draw(meter: Meter, bound: int) -> int:
    """Return a random integer from 0 to `bound` - 1, for a `bound` below 2**31."""
    state = (meter.random + 1) * _MULTIPLIER % _MODULUS
    meter.random = state - 1
    return state * bound >> 31
