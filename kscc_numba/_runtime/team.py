"""The threads of one call. They end with the call, so nothing is left over for a fork to break."""

import collections
import queue
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from typing import Self, TypeVar

from .._compiler.signals import PATIENCE
from .meter import Meter

THREAD_EDGES = 100_000  # a smaller share of work costs more to hand over than it saves
_MOST_THREADS = 16  # each needs four bytes for every vertex of the input
_VERTEX_EDGES = 8  # a vertex costs as much as this many edges
_START_EDGES = 1_200_000  # about 5 ms of work; starting and ending a thread take a tenth of that

Item = TypeVar("Item")
Result = TypeVar("Result")
Job = tuple[Callable[[], None], Future[None]]


class Team:
    """The calling thread and up to `size` - 1 helpers, which start when first needed."""

    def __init__(self, size: int) -> None:
        self.size = min(size, _MOST_THREADS)
        self._meters: list[Meter] = []
        self._started = self._stopped = False
        # No ThreadPoolExecutor: it takes no work once the main thread has ended.
        self._helpers: list[threading.Thread] = []
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()  # None ends a helper

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        """Stop the helpers that an error or Ctrl-C has left running, and wait for them."""
        self._stopped = True
        if not self._helpers:
            return
        for meter in self._meters:
            meter.stop = 1
        for _ in self._helpers:
            self._jobs.put(None)
        for helper in self._helpers:
            while helper.is_alive():
                helper.join(PATIENCE)

    def new_meter(self) -> Meter:
        """Return a meter that counts towards `work` and stops with the team."""
        meter = Meter()
        self._meters.append(meter)
        if self._stopped:
            meter.stop = 1
        return meter

    @property
    def work(self) -> int:
        """The edges that all threads have scanned so far."""
        return sum([meter.work for meter in self._meters])

    def threads_for(self, n: int, m: int) -> int:
        """Return how many threads gain on n vertices and m edges."""
        edges = m + _VERTEX_EDGES * n
        self._started = self._started or edges >= _START_EDGES
        return max(1, min(self.size, edges // THREAD_EDGES)) if self._started else 1

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """Apply `function` to the items, each thread taking the next one when it is free."""
        if len(items) == 1:
            return [function(items[0])]
        todo = collections.deque(enumerate(items))
        results: dict[int, Result] = {}

        def drain() -> None:
            while not self._stopped:
                try:
                    i, item = todo.popleft()
                except IndexError:
                    return
                results[i] = function(item)

        count = self._start_helpers(min(self.size, len(items)) - 1)
        outcomes: list[Future[None]] = [Future() for _ in range(count)]
        for outcome in outcomes:
            self._jobs.put((drain, outcome))
        drain()
        for outcome in outcomes:
            if not outcome.cancel():  # a helper that has not woken yet has nothing left to do
                while not outcome.done():
                    wait([outcome], PATIENCE)
                outcome.result()
        return [results[i] for i in range(len(items))]

    def _start_helpers(self, wanted: int) -> int:
        """Have this many helpers running, as far as the system allows, and return how many are."""
        while len(self._helpers) < wanted:
            name = f"kscc_{len(self._helpers)}"
            self._helpers.append(threading.Thread(target=self._serve, name=name, daemon=True))
            try:
                self._helpers[-1].start()
            except RuntimeError:  # a limit on threads or memory, or Python is shutting down
                self._helpers.pop()
                return len(self._helpers)
        return wanted

    def _serve(self) -> None:
        while job := self._jobs.get():
            _carry_out(*job)
            del job  # it holds a workspace


def _carry_out(work: Callable[[], None], outcome: Future[None]) -> None:
    if outcome.set_running_or_notify_cancel():
        try:
            work()
        except BaseException as error:
            outcome.set_exception(error)
        else:
            outcome.set_result(None)


ALONE = Team(1)  # for code that only maps
