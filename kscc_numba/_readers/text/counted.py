"""The body of a file whose header gives the number of vertices and of rows."""

import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.weights import Values
from ..common import FileError, quoted
from .lines import Place, lines, scan
from .scan import RowShape
from .weights import WeightFields, scan_weights


def natural(field: str) -> int | None:
    """Return the value of a field of digits. One that is absurdly long counts as none."""
    return int(field) if field.isascii() and field.isdigit() and len(field) < 100 else None


def index_of(field: str, n: int, line: int) -> int:
    """Return the value of a field that must be from 1 to n."""
    if not 1 <= (index := natural(field.removeprefix("+")) or 0) <= n:
        raise FileError(
            line, f"{quoted(field)} is no index from 1 to {n:,}, as the header promises"
        )
    return index


def read_counted(
    text: str, start: Place, shape: RowShape, comments: str, n: int, count: int | None
) -> NDArray[np.int64]:
    """Return `count` rows, or any number, of two indices from 1 to n, as positions."""
    ends = scan(text, start, shape, comments)
    if ends is None or count not in (None, len(ends)) or not 1 <= ends.min() <= ends.max() <= n:
        ends = _read_slowly(text, start, shape, comments, n, count)
    ends -= 1
    return ends


def _read_slowly(
    text: str, start: Place, shape: RowShape, comments: str, n: int, count: int | None
) -> NDArray[np.int64]:
    ends, last = array.array("q"), start.line - 1
    for (_, line), content in lines(text, start):
        if content[0] in comments:
            continue
        fields, last = content.split(), line
        if shape.tag and fields[0] != chr(shape.tag):
            raise FileError(line, f"expected a line of type {chr(shape.tag)!r}: {quoted(content)}")
        if len(fields) < shape.width:
            raise FileError(line, f"expected {shape.width} fields in {quoted(content)}")
        if len(ends) // 2 == count:
            raise FileError(line, f"the header promises {count:,} entries, but here is one more")
        ends.append(index_of(fields[shape.source], n, line))
        ends.append(index_of(fields[shape.target], n, line))
    if count is not None and len(ends) < 2 * count:
        raise too_few(last, len(ends) // 2, count)
    return np.array(ends, np.int64).reshape(-1, 2)


def read_weights(
    text: str, start: Place, comments: str, column: int, separator: str = " ", default: str = ""
) -> Values:
    """Return a column of the rows that `read_counted` has read. `default` fills its gaps."""
    if (weights := scan_weights(text, start, separator, comments, column)) is not None:
        return weights
    found = WeightFields()
    for (_, line), content in lines(text, start):
        if content[0] not in comments:
            fields = content.split(separator.strip() or None)
            found.add(fields[column].strip() if column < len(fields) else default, line)
    return found.parse()


def too_few(line: int, found: int, count: int) -> FileError:
    """Return the error for a file that ends early."""
    message = f"the file is truncated: it ends after {found:,} of the header's {count:,} entries"
    return FileError(line, message)


def unanswered(tails: NDArray[Any], heads: NDArray[Any]) -> tuple[int, int] | None:
    """Return an edge that is listed more often than its reverse, if there is one."""
    tails, heads = tails.astype(np.int64, copy=False), heads.astype(np.int64, copy=False)
    forward, backward = np.sort(tails << 32 | heads), np.sort(heads << 32 | tails)
    differ = np.flatnonzero(forward != backward)
    if not len(differ):
        return None
    ahead, back = int(forward[differ[0]]), int(backward[differ[0]])
    return divmod(ahead, 2**32) if ahead < back else divmod(back, 2**32)[::-1]


def unequal(tails: NDArray[Any], heads: NDArray[Any], weights: Values) -> int | None:
    """Return an edge whose reverse has another weight, in a list that has each edge both ways."""
    forward, backward = np.lexsort((weights, heads, tails)), np.lexsort((weights, tails, heads))
    differ = forward[weights[forward] != weights[backward]]
    return int(differ[0]) if len(differ) else None


def pairs_listed_both_ways(tails: NDArray[Any], heads: NDArray[Any]) -> int | None:
    """Count an undirected graph's edges if the file lists each in both directions."""
    return None if unanswered(tails, heads) else int((tails <= heads).sum())
