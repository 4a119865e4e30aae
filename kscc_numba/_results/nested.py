"""What `Hierarchy` and `Dendrogram` share: components at many levels, each inside a laxer one."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._graph.names import Names
from . import display
from .components import Stats
from .result import Result
from .table import Tabular


class Family(NamedTuple):
    """The components of two or more vertices at all levels, as a forest."""

    parents: NDArray[np.int64]  # the next component around each, or -1
    sizes: NDArray[np.int64]
    levels: NDArray[Any]  # the strictest at which each is a component


class Nested(Result, Tabular):
    """Gives components at many levels their names, their cost and their table."""

    _names: Names
    _stats: Stats
    _noun = "component"  # or "block"

    @property
    def stats(self) -> Stats:
        """The `work`, `rounds`, `splits` and `seconds` of the search for all levels."""
        return self._stats

    @property
    def names(self) -> NDArray[Any]:
        """The vertex at each position."""
        return self._names.array

    def _family(self) -> Family:
        raise NotImplementedError

    def _level_view(
        self, noun: str, extent: str, level: str, rows: list[Any], total: int
    ) -> display.View:
        title = f"{noun} of a graph with {display.count(self._names.n, 'vertex')}, {extent}"
        header = level, f"{self._noun}s of 2 or more", "largest", "vertices in them"
        return display.View(title, header, rows, total)
