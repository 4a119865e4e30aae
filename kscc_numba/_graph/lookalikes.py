"""Signs that a table's first two columns are not its edges, be it in a file or in memory."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .dense import are_edges
from .names import Names

_FEW = 4  # rows, which may count by chance


def doubts_about_ends(
    tails: NDArray[Any],
    heads: NDArray[Any],
    names: Names,
    third: Callable[[], Sequence[str]],
    ask: str,
) -> Iterator[str]:
    """Warn of ends that were guessed among several columns. `ask` says how to choose them.

    `third` gives the first rows of the next column, or none if it has a use.
    """
    if len(tails) > 1 and not has_a_path_of_two(tails, heads, names.n):
        yield f"no id is both a source and a target; if the columns are others, {ask}"
    elif _counts_rows(tails, heads, names) and _are_like_ids(third(), heads, names):
        yield f"the first column counts the rows; if it is no source, {ask}"


def has_a_path_of_two(tails: NDArray[Any], heads: NDArray[Any], n: int) -> bool:
    """Tell whether some vertex is both a source and a target."""
    is_source = np.zeros(n, bool)
    is_source[tails] = True
    return bool(is_source[heads].any())


def _counts_rows(tails: NDArray[Any], heads: NDArray[Any], names: Names) -> bool:
    """Tell whether the sources rise from row to row, and are unlike those of a ring from 1."""
    if not _FEW < len(tails) <= names.n or names.array.dtype.kind not in "iu":
        return False
    rises = bool((tails[1:] > tails[:-1]).all())
    return rises and (names.array[tails[0]] == 0 or len(np.unique(heads)) < len(heads))


def _are_like_ids(third: Sequence[str], heads: NDArray[Any], names: Names) -> bool:
    """Tell whether the next column has mostly ids of the second, and about as many."""
    ids, top = set(map(str, names.of(np.unique(heads)).tolist())), heads[: len(third)]
    return 2 * len(ids.intersection(third)) > max(len(set(third)), len(np.unique(top)))


def has_values_of_matrix(cells: NDArray[Any], targets: NDArray[Any]) -> bool:
    """Look for what is usual in the rows of a square, and unusual in edges with their data.

    `cells` has NaN for gaps, and `targets` is what the second ends would be.
    """
    is_symmetric = len(cells) > 3 and np.array_equal(cells, cells.T, equal_nan=True)
    return bool(
        is_symmetric
        or np.isin(cells[~np.isnan(cells)], (0, 1)).all()
        or not are_edges(cells.diagonal(), None).any()
        or (np.abs(np.modf(targets.real)[0]) > 0).any()
    )


def doubts_about_padding(names: Names) -> Iterator[str]:
    """Warn of two names that differ only in the spaces around them, which files drop."""
    texts = (
        [name for name in names.array if isinstance(name, str)]
        if names.array.dtype == object
        else []
    )
    if any(name != name.strip() for name in texts):
        first: dict[str, str] = {}
        for name in texts:
            if (other := first.setdefault(name.strip(), name)) != name:
                yield f"{other!r} and {name!r} are two vertices: strip the spaces around the names"
                return
