"""What all readers take, return and raise."""

import codecs
import numbers
import os
from collections.abc import Iterable, Sequence
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._graph.dense import dense_rows
from .._graph.doubts import Doubt
from .._graph.names import Names
from .._graph.repeats import check_repeats
from .._results.display import printable
from .._runtime.checks import check_size

IF_EDGES = "if it is an edge list, choose the format 'edges'"
TAKE_VALUES = "say weight=True (--weight)"
Source = str | os.PathLike[str] | IO[bytes]
Note = tuple[int | None, str]  # a warning, after its line if the file has lines
_USES = {  # of the options that fit only some formats
    **dict.fromkeys(("columns", "header", "separator", "comments"), "edge lists"),
    "member": "files that hold several graphs",
}
_MOST_LISTED = 20


class FileError(ValueError):
    """A fault at a line. `read` adds the file's name, to this and to any other ValueError."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


class Edges(NamedTuple):
    """The content of a file, by position."""

    format: str  # in words, for the summary
    tails: NDArray[Any]
    heads: NDArray[Any]
    names: Names
    directed: bool = True
    warnings: tuple[Note, ...] = ()
    mutual: NDArray[np.bool_] | None = None  # marks the edges that go both ways in any case
    weights: NDArray[Any] | None = None  # if they were asked for
    weighed_by: str = "the values"  # words for the summary
    dense: Doubt | None = None  # the doubts about a dense matrix, if the file holds one

    def listed_once(self) -> "Edges":
        """Make a-b and b-a two undirected edges, for a format that never lists one both ways."""
        is_mutual = self.mutual if self.directed else True
        if self.weights is None or is_mutual is None:
            return self
        turns = is_mutual & (self.tails > self.heads)
        tails, heads = (
            np.where(turns, self.heads, self.tails),
            np.where(turns, self.tails, self.heads),
        )
        return self._replace(tails=tails, heads=heads)

    def take(self, rows: NDArray[Any]) -> "Edges":
        """Return these edges only."""
        arrays = {name: getattr(self, name) for name in ("tails", "heads", "mutual", "weights")}
        return self._replace(**{name: a[rows] for name, a in arrays.items() if a is not None})


class Options(NamedTuple):
    """The user's word on a file, as `read_graph` describes it, and what the file's name adds."""

    columns: Sequence[Any] | None = None
    header: bool | None = None
    separator: str | None = None
    comments: str | None = None
    encoding: str | None = None
    format: str | None = None
    member: str | None = None
    parallel_edges: bool = False
    weight: Any = None  # None for no weights, True, or a name or a column's number
    repeats: str | None = None
    no_edge: float | None = None
    suffix: str = ""  # of the file's name, in lower case and without that of a compression

    def check(self) -> None:
        """Refuse options that no file could satisfy."""
        if (pair := self.columns) is not None and not (
            not isinstance(pair, str)
            and len(pair) == 2
            and pair[0] != pair[1]
            and all(
                isinstance(c, str) or (isinstance(c, numbers.Integral) and int(c) >= 0)
                for c in pair
            )
        ):
            raise ValueError(f"columns must be two different names or numbers from 0, not {pair!r}")
        if self.header is not None and not isinstance(self.header, bool | np.bool_):
            raise TypeError(f"header must be True, False or None, not {self.header!r}")
        if (mark := self.separator) is not None and (len(mark) != 1 or mark in '"\r\n'):
            raise ValueError(f"separator must be one character, such as ',', not {mark!r}")
        if self.comments is not None and not isinstance(self.comments, str):
            raise TypeError(f"comments must be a string of characters, not {self.comments!r}")
        if self.member is not None and not isinstance(self.member, str):
            raise TypeError(f"member must be a name, not {self.member!r}")
        is_column = isinstance(self.weight, numbers.Integral) and int(self.weight) >= 0
        if not (self.weight is None or is_column or isinstance(self.weight, str)):
            raise ValueError(f"weight must be True, a name or a number from 0, not {self.weight!r}")
        check_repeats(self.repeats, self.weight is not None, self.parallel_edges)
        try:
            "a".encode(codecs.lookup(self.encoding or "utf-8").name)
        except LookupError:
            raise ValueError(f"unknown encoding {self.encoding!r}") from None

    def refuse_for(self, format: str, taken: Sequence[str] = ()) -> None:
        """Refuse the options that a format does not take, rather than ignore them."""
        for option in self.besides(taken):
            raise ValueError(f"{option} is an option for {_USES[option]}, not for {format!r} files")

    def weight_column(self, usual: int) -> int:
        """Return the column of the weights, in a format whose columns have no names."""
        if isinstance(self.weight, str):
            raise ValueError(f"the columns have no names such as {self.weight!r}: {TAKE_VALUES}")
        return usual if self.weight is True else int(self.weight)

    def besides(self, taken: Sequence[str]) -> list[str]:
        """Return the options that are given, fit only some formats, and are not among these."""
        return [name for name in _USES if name not in taken and getattr(self, name) is not None]


def dense_edges(format: str, matrix: NDArray[Any], names: Names, options: Options) -> Edges:
    """Return the edges of an array."""
    rows = dense_rows(matrix, options.no_edge, options.weight is not None)
    ends = rows.ends
    weights = None if options.weight is None else matrix[ends]
    return Edges(format, *ends, names, weights=weights, dense=rows.doubts)


def numbered_from_one(n: int, n_edges: int, line: int | None = None) -> Names:
    """Return the names 1 to n, if a graph of this size can be held."""
    try:
        check_size(n, n_edges)
    except ValueError as error:
        raise (error if line is None else FileError(line, str(error))) from None
    return Names(n, np.arange(1, n + 1))


def quoted(text: str) -> str:
    """Return file content, shortened, for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(names: Iterable[str]) -> str:
    """Return the names of a file's parts, for a message."""
    names = list(names)
    more = [f"and {len(names) - _MOST_LISTED:,} more"] if len(names) > _MOST_LISTED else []
    return printable(", ".join(names[:_MOST_LISTED] + more)) or "none"
