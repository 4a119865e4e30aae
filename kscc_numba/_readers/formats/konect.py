"""KONECT: `% sym|asym WEIGHTS`, perhaps `% edges vertices vertices`, then `u v [weight [time]]`."""

import array
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._graph.headings import NO_WEIGHTS
from ..._runtime.checks import check_size
from ..common import Edges, FileError, Options, numbered_from_one, quoted
from ..text.counted import read_counted, read_weights
from ..text.lines import Place, lines, top_comments
from ..text.scan import RowShape
from .edge_list import read_commented_list

_KINDS = re.compile(r"\s*%[ \t]*(sym|asym|bip)((?:[ \t]+[-\w]+)*)[ \t]*\n")
_SIZES = re.compile(r"%\s*([0-9]{1,99})\s+([0-9]{1,99})(?:\s+([0-9]{1,99}))?")
_TOP = 1 << 14  # characters, which show the separator


def is_konect(text: str) -> bool:
    """Tell whether the first line names one of KONECT's three kinds of network."""
    return _KINDS.match(text) is not None


def read_konect(text: str, options: Options) -> Edges:
    """Read the network; if it is dynamic, as it is after the last event."""
    top = top_comments(text, "%")
    if not (kinds := _KINDS.match(text)):
        raise FileError(1, "expected KONECT's first line, such as '% asym unweighted'")
    if kinds[1] == "bip":
        message = "this KONECT network is bipartite: its two columns number different vertices"
        raise FileError(top[0][0].line, message)
    if sizes := _SIZES.fullmatch(top[1][1]) if len(top) > 1 else None:
        options.refuse_for("konect")
        count, n = int(sizes[1]), max(int(sizes[2]), int(sizes[3] or 0))
        names = numbered_from_one(n, count, top[1][0].line)
        ends = read_counted(text, Place(), RowShape(ord(" "), 0, 1, 2, 0), "%", n, count)
        edges = Edges("KONECT", ends[:, 0], ends[:, 1], names)
    else:
        edges = read_commented_list(text, options._replace(weight=None), "%")
    edges = edges._replace(format="KONECT", directed=kinds[1] != "sym")
    if options.weight is not None:
        return _with_weights(text, edges, kinds[2].split(), options)
    if "dynamic" in kinds[2].split():
        rows = _surviving_rows(edges, *_weights_and_times(text, edges))
    elif "positive" in kinds[2].split() and options.parallel_edges:  # its name for a multigraph
        rows = _repeated_rows(edges, _weights_and_times(text, edges)[0])
    else:
        return edges
    return edges.take(rows)


def _with_weights(text: str, edges: Edges, kinds: list[str], options: Options) -> Edges:
    """Add the third column, or the one asked for. A multiplicity that is left out is 1."""
    column = options.weight_column(2)
    if "dynamic" in kinds or (options.weight is True and "unweighted" in kinds):
        raise FileError(1, f"{NO_WEIGHTS}: the network is {' '.join(kinds)}")
    if column < 2:
        raise ValueError(f"the column {column} holds an end of the edges, not their weights")
    separator = "," if re.search(r"(?m)^[^\s%,]+[ \t]*,", text[:_TOP]) else " "
    default = "1" if "positive" in kinds and column == 2 else ""
    weights = read_weights(text, Place(), "%", column, separator, default)
    if len(weights) != len(edges.tails):
        raise FileError(1, "weights were asked for, but not every row is an edge")
    return edges._replace(weights=weights, weighed_by=f"the column {column}")


def _weights_and_times(text: str, edges: Edges) -> tuple[NDArray[Any], NDArray[Any]]:
    """Return the third and the fourth column, which are 1 and 0 where they are left out."""
    weights, times = array.array("d"), array.array("d")
    for place, content in lines(text, Place()):
        if content[0] != "%":
            fields = content.replace(",", " ").split()
            try:
                weights.append(float(fields[2]) if len(fields) > 2 else 1)
                times.append(float(fields[3]) if len(fields) > 3 else 0)
            except ValueError:
                raise FileError(place.line, f"expected numbers: {quoted(content)}") from None
    if len(weights) != len(edges.tails):
        raise FileError(1, "the third column counts here, but not every row is an edge")
    return np.array(weights), np.array(times)


def _surviving_rows(edges: Edges, signs: NDArray[Any], times: NDArray[Any]) -> NDArray[np.intp]:
    """Return the rows that add an edge and are its last event. Ties go by the file's order."""
    if not np.isin(signs, (-1, 1)).all():
        raise FileError(1, "the third column of a dynamic network must be +1 or -1")
    ends = np.column_stack([edges.tails, edges.heads]).astype(np.int64)
    if not edges.directed:
        ends.sort(axis=1)
    newest_first = np.argsort(times, kind="stable")[::-1]
    _, first = np.unique((ends[:, 0] << 32 | ends[:, 1])[newest_first], return_index=True)
    last_events = newest_first[first]
    return last_events[signs[last_events] > 0]


def _repeated_rows(edges: Edges, counts: NDArray[Any]) -> NDArray[np.intp]:
    """Return each row as often as its multiplicity says."""
    if not (np.isfinite(counts) & (counts >= 1) & (counts == counts.round())).all():
        return np.arange(len(counts))  # they are weights after all
    check_size(edges.names.n, int(counts.clip(max=2**40).sum()))
    return np.repeat(np.arange(len(counts)), counts.astype(np.intp))
