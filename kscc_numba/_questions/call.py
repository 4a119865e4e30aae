"""What every question does around its method: the clock, threads, conversion, bar and costs."""

import contextlib
import contextvars
import time
from collections.abc import Callable, Iterator
from typing import Any, Self

import numba

from .._graph.conversion import convert
from .._graph.data import GraphData
from .._methods.pieces.driver import Driver
from .._results.components import Stats
from .._runtime.checks import TooLargeError, whole_number
from .._runtime.meter import Meter
from .._runtime.progress import progress_bar
from .._runtime.team import Team

_bar_delay: contextvars.ContextVar[float | None] = contextvars.ContextVar("delay", default=None)


class Call:
    """One call of a public function, as a context. Its threads, bar and meters end with it."""

    def __init__(self, workers: Any = 1, progress: bool = False) -> None:
        self._started = time.perf_counter()
        self.team = Team(thread_count(workers))
        self._bar_delay = 0 if progress else _bar_delay.get()
        self._drivers: list[Driver] = []
        self._bar: contextlib.ExitStack | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> None:
        with self.team:
            for driver in self._drivers:
                driver.__exit__(kind)
            if self._bar:
                self._bar.__exit__(kind, error, traceback)
        # Estimates refuse a large need beforehand, but any small array may be one too many.
        if isinstance(error, MemoryError) and not isinstance(error, TooLargeError):
            cause = f" ({error})" if str(error) else ""
            raise TooLargeError(
                f"the graph needs more memory than the process can get{cause}: "
                "allow it more, or ask about a part of the graph"
            ) from error

    def convert(self, graph: Any, weight: Any = None, *, borrow: bool = True) -> GraphData:
        """Return the data of the user's graph. No result may keep arrays that were borrowed."""
        return convert(graph, weight=weight, borrow=borrow, team=self.team)

    def meter(self) -> Meter:
        """Return a meter for one thread, whose work counts towards the bar and `stats`."""
        return self.team.new_meter()

    def driver(self, method: str = "auto") -> Driver:
        """Return a driver on this call's threads, whose rounds and splits count in `stats`."""
        self._drivers.append(Driver(method, self.team))
        return self._drivers[-1]

    def show(self, title: str, total: int, done: Callable[[], int], unit: str = "vertices") -> None:
        """Show a bar for the rest of the call, if one is wanted. Another thread polls `done`."""
        if self._bar_delay is not None:
            bar = progress_bar(
                title, total, unit, lambda: (done(), self.team.work), self._bar_delay
            )
            self._bar = self._bar or contextlib.ExitStack()
            self._bar.enter_context(bar)

    def stats(self, rounds: int = 0, splits: int = 0) -> Stats:
        """Return the costs so far. A method without a driver gives its own rounds and splits."""
        for driver in self._drivers:
            rounds += driver.rounds
            splits += driver.splits
        return Stats(self.team.work, rounds, splits, time.perf_counter() - self._started)


@contextlib.contextmanager
def bars_after(seconds: float | None) -> Iterator[None]:
    """Give a bar to each call in this context that lasts so long. None gives none."""
    token = _bar_delay.set(seconds)
    try:
        yield
    finally:
        _bar_delay.reset(token)


def thread_count(workers: Any) -> int:
    """Check the `workers` argument and fill in its default."""
    if workers is not None:
        return whole_number(workers, "workers", 1)
    try:
        numba.threading_layer()  # type: ignore[attr-defined]
    except ValueError:  # asking for the count would start Numba's threads, which break on fork
        return int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    return int(numba.get_num_threads())
