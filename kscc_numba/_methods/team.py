"""The threads of one call. They end with the call, so nothing is left over for a fork to break."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Self, TypeVar

from .._kernels.meter import Meter

Item = TypeVar("Item")
Result = TypeVar("Result")


class Team:
    """The calling thread and up to `size` - 1 helpers, which start when first needed."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._meters: list[Meter] = []
        self._stopped = False
        self._pool = ThreadPoolExecutor(size - 1, "kscc") if size > 1 else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        """Stop the helpers that an error or Ctrl-C has left running, and wait for them."""
        self._stopped = True
        for meter in self._meters:
            meter.stop = 1
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def new_meter(self) -> Meter:
        """Return a meter that counts towards `work` and stops with the team."""
        meter = Meter.new()
        self._meters.append(meter)
        meter.stop = self._stopped
        return meter

    @property
    def work(self) -> int:
        """The edges that all threads have scanned so far."""
        return sum(int(meter.work) for meter in self._meters)

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """Apply `function` to all items at once; the calling thread takes the first."""
        if self._pool is None:
            return [function(item) for item in items]
        others = [self._pool.submit(function, item) for item in items[1:]]
        return [function(items[0]), *(future.result() for future in others)]
