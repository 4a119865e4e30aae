"""The cells of a dense matrix as text, be it a table, Matrix Market's array or Pajek's."""

import contextlib
import functools
import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.dense import are_edges, doubts_about
from ..._graph.doubts import Doubt
from ..._graph.names import Names
from ..common import Edges, FileError, Options, quoted
from .lines import MISSING
from .weights import WeightFields, likely_number

Ends = tuple[NDArray[Any], NDArray[Any]]
_OTHER, _EDGE, _ZERO, _INFINITE = range(4)
_TRUTHS = {"true": "1", "false": "0"}
_BLOCK = 1 << 20  # cells


class Cells:
    """Collects a byte for each cell, and the spelling of those that are to be weights."""

    def __init__(self, options: Options, separator: str = " ") -> None:
        self.no_edge, self.kinds = options.no_edge, bytearray()
        self.found = None if options.weight is None else WeightFields(separator)
        self._kind = functools.lru_cache(1024)(functools.partial(_kind, no_edge=self.no_edge))

    def add(self, fields: Sequence[str], line: int) -> None:
        """Add the next cells. A word is an error."""
        try:
            kinds = bytes(map(self._kind, fields))
        except ValueError as error:
            raise FileError(line, str(error)) from None
        self.kinds += kinds
        if self.found:
            for field in itertools.compress(fields, map(_EDGE.__eq__, kinds)):
                self.found.add(_TRUTHS.get(field.lower(), field), line)

    def edges(self, format: str, names: Names, ends_of: Callable[[NDArray[Any]], Ends]) -> Edges:
        """Return the edges. `ends_of` gives the rows and the columns of cells by their numbers."""
        kinds = np.frombuffer(self.kinds, np.uint8)
        edges = Edges(format, *ends_of(np.flatnonzero(kinds == _EDGE)), names)
        if not self.found:
            return edges._replace(dense=Doubt.NONE)
        counts = np.zeros(4, np.int64)  # off the diagonal
        for first in range(0, len(kinds), _BLOCK):
            block = kinds[first : first + _BLOCK]
            rows, columns = ends_of(np.arange(first, first + len(block)))
            counts += np.bincount(block[rows != columns], minlength=4)
        doubts = doubts_about(counts.sum(), counts[_ZERO], counts[_INFINITE])
        weights = self.found.parse()
        edges = edges._replace(weights=weights, warnings=(*self.found.warnings(),), dense=doubts)
        # Only all cells together show whether 9,999 is the mark for no edge.
        return edges if self.no_edge is None else edges.take(are_edges(weights, self.no_edge))


def cell_value(field: str) -> complex:
    """Return the number in a cell, or NaN for a gap. Raise for a word."""
    word = field.lower()
    if word and "_" not in word:
        try:
            return float(_TRUTHS.get(word, word))
        except ValueError:  # `suppress` would take as long as all the rest
            pass
    if not word or (MISSING.fullmatch(word) and word[0] != "#"):
        return math.nan
    if any(map(str.isdigit, word)) and "_" not in word:
        with contextlib.suppress(ValueError):
            return complex(word.replace(",", ".").replace("i", "j").replace("+-", "-"))
    if (number := likely_number(field)) is None:
        raise ValueError(f"expected a number, not {quoted(field)}")
    return number


def _kind(field: str, no_edge: float | None) -> int:
    if are_edges(value := cell_value(field), no_edge):
        return _EDGE
    if no_edge is None and value in (0, math.inf):
        return _INFINITE if value else _ZERO
    return _OTHER
