"""METIS: a line `n m [fmt [ncon]]`, then a line of neighbours for each vertex, perhaps blank.

The digits of `fmt` say whether a line starts with a size, whether `ncon` weights follow, and
whether each neighbour has a weight after it. Every edge is listed at both of its ends.
"""

import array
import contextlib
import itertools
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._graph.headings import NO_WEIGHTS
from ..._graph.weights import Values
from ..common import IF_EDGES, Edges, FileError, Options, numbered_from_one, quoted
from ..tables.dialect import SAMPLE
from ..text.counted import index_of, unanswered, unequal
from ..text.lines import MARKS, Place, after, lines
from ..text.weights import WeightFields

_HEADER = re.compile(
    r"([0-9]{1,18})\s+([0-9]{1,18})(?:\s+0*([01]{1,3})(?:\s+([0-9]{1,4}))?)?\s*(?:%.*)?"
)
_FEW = 10  # lines, of which none can be spared to tell the format


class _Header(NamedTuple):
    """The first line."""

    place: Place
    n: int
    n_edges: int
    lead: int  # the fields before a vertex's first neighbour
    step: int  # the fields for each neighbour


def fits_metis(text: str, options: Options) -> bool:
    """Tell whether the first row counts what follows as METIS does, and no edge list would."""
    if (header := _read_header(text)) is None:
        return False
    sample = [fields for _, fields in itertools.islice(_vertex_lines(text, header), SAMPLE)]
    filled = [fields for fields in sample if fields]
    del filled[max(len(filled) - 1, _FEW) :]  # the last line may be cut short
    first_width = len(text[header.place.offset : after(text, header.place).offset].split())
    is_ragged = any(len(fields) != first_width for fields in filled)
    if options.suffix == ".graph":  # a name that edge lists have too
        return is_ragged or _may_start(header, filled)
    if len(filled) < 2 or not _may_start(header, filled):
        return False
    if header.step == 2 and all(fields[::2] == [str(v)] for v, fields in enumerate(sample, 1)):
        return False  # only loops, or rather edges that are sorted by their sources
    # An edge list of this many rows would be longer than the header allows.
    if text.count("\n") - sum(map(text.count, MARKS)) > header.n + SAMPLE:
        return False
    return is_ragged or _is_whole(text, options)


def read_metis(text: str, options: Options) -> Edges:
    """Read an undirected graph on the vertices 1 to n."""
    if (header := _read_header(text)) is None:
        line = next((place.line for place, row in lines(text, Place()) if row[0] not in MARKS), 1)
        raise FileError(line, "expected a METIS header: VERTICES EDGES [FORMAT [WEIGHTS]]")
    names = numbered_from_one(header.n, header.n_edges, header.place.line)
    degrees, neighbours, last = array.array("q"), array.array("q"), header.place.line
    for line, fields in _vertex_lines(text, header):
        if len(degrees) < header.n:
            degrees.append(len(found := _neighbours(fields, header, line)))
            neighbours.extend(found)
            last = line
        elif fields:
            raise _fault(line, f"the header promises {header.n:,} vertices, but here is one more")
    tails, heads = np.repeat(np.arange(len(degrees)), degrees), np.array(neighbours) - 1
    is_forward = tails <= heads
    # Some writers count a loop as half an edge, and some count both directions.
    has_count = header.n_edges in (is_forward.sum(), len(heads) / 2, len(heads))
    lonely = unanswered(tails, heads)
    if len(degrees) < header.n and (lonely or not has_count or header.lead):
        message = f"it ends after {len(degrees):,} of the header's {header.n:,} vertices"
        raise _fault(last, f"the file is truncated: {message}")
    if lonely:
        line = next(itertools.islice(_vertex_lines(text, header), lonely[0], None))[0]
        raise _fault(line, f"vertex {lonely[0] + 1} lists {lonely[1] + 1}, but not the reverse")
    if not has_count:
        message = (
            f"the header promises {header.n_edges:,} edges, but there are {is_forward.sum():,}"
        )
        raise _fault(header.place.line, message)
    weights = None if options.weight is None else _read_weights(text, header, tails, heads)
    edges = Edges("METIS", tails, heads, names, directed=False, weights=weights)
    return edges._replace(weighed_by="the edges' weights").take(is_forward)


def _read_weights(text: str, header: _Header, tails: NDArray[Any], heads: NDArray[Any]) -> Values:
    """Return the weight after each neighbour. Both ends of an edge must give the same."""
    if header.step == 1:
        raise FileError(header.place.line, NO_WEIGHTS)
    found = WeightFields()
    for line, fields in _vertex_lines(text, header):
        for field in fields[header.lead + 1 :: 2]:
            found.add(field, line)
    if (at := unequal(tails, heads, weights := found.parse())) is not None:
        message = f"vertex {tails[at] + 1} lists {heads[at] + 1} with the weight {weights[at]}"
        raise FileError(found.lines[at], f"{message}, but the reverse has another")
    return weights


def _read_header(text: str) -> _Header | None:
    rows = (line for line in lines(text, Place()) if line[1][0] not in MARKS)
    place, content = next(rows, (Place(), ""))
    if not (found := _HEADER.fullmatch(content)):
        return None
    has_size, has_weights, has_edge_weights = map(int, (found[3] or "").zfill(3))
    lead = has_size + has_weights * max(int(found[4] or 1), 1)
    return _Header(place, int(found[1]), int(found[2]), lead, 1 + has_edge_weights)


def _vertex_lines(text: str, header: _Header) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the fields of each line below the header, unless it is a comment."""
    offset, line = after(text, header.place)
    while offset < len(text):
        end = text.index("\n", offset)
        fields = text[offset:end].split()
        if not fields or fields[0][0] not in MARKS:
            yield line, fields
        offset, line = end + 1, line + 1


def _neighbours(fields: list[str], header: _Header, line: int) -> list[int]:
    if len(fields) < header.lead or (len(fields) - header.lead) % header.step:
        raise _fault(line, f"a weight or a neighbour is missing in {quoted(' '.join(fields))}")
    listed = fields[header.lead :: header.step]
    with contextlib.suppress(ValueError):  # the quick way, which names no fault
        found = list(map(int, listed))
        if not found or 1 <= min(found) <= max(found) <= header.n:
            return found
    return [index_of(field, header.n, line) for field in listed]


def _may_start(header: _Header, filled: list[list[str]]) -> bool:
    """Tell whether a file with this header can have these lines."""
    try:
        count = sum(len(_neighbours(fields, header, 0)) for fields in filled)
    except FileError:
        return False
    return len(filled) <= header.n and count <= 2 * header.n_edges


def _is_whole(text: str, options: Options) -> bool:
    try:
        read_metis(text, options._replace(weight=None))
    except FileError:
        return False
    return True


def _fault(line: int, message: str) -> FileError:
    return FileError(line, f"{message} (this looks like METIS; {IF_EDGES})")
