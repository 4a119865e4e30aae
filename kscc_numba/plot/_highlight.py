"""What stands out in a network: a cut, a flow, or any few vertices and edges."""

import itertools
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._graph.data import GraphData
from .._graph.names import as_sequence
from .._graph.parts import find_edges
from .._graph.rows import tails_of
from .._results import display
from .._results.cut import Cut
from .._results.flow import Flow
from ._canvas import COLOURS, DARK, LITERAL, PALE, halo, lines, matplotlib, vertex_key

Positions = NDArray[np.int64]

_SKY, _GREEN = 4, 2  # the places in COLOURS beside which red stands out best
_FEW = 20  # edges whose amounts can be read, or ends whose frames need not fit
_WIDTHS = 24  # steps between the thinnest and the thickest of many lines


class Side(NamedTuple):
    """A side of a cut, or the sources or the targets of a flow."""

    name: str
    members: Positions
    colour: int  # where there are no components: a place in COLOURS, or -1 for pale
    frame: str = ""  # the marker around each member


class Highlight(NamedTuple):
    """The things to mark, by position."""

    title: str
    vertices: Positions
    edges: Positions  # rows (source, target)
    sides: tuple[Side, ...] = ()
    amounts: NDArray[Any] | None = None  # by edge, of a flow

    def labels(self, n: int) -> NDArray[np.int32]:
        """Return the colour of each vertex's side, or -1."""
        labels = np.full(n, -1, np.int32)
        for side in self.sides:
            labels[side.members] = side.colour
        return labels


def highlight_of(graph: GraphData, given: Any) -> Highlight:
    """Look up what the user has given. It goes by names, so it may come from a subgraph."""
    positions = graph.names.positions
    if isinstance(given, Cut):
        found = _find(
            graph, *(([], given.elements) if given.kind == "edge" else (given.elements, []))
        )
        near = Side("source side", positions(given.source_side), _SKY)
        far = Side("sink side", positions(given.sink_side), -1)
        return Highlight(_title(given), *found, (near, far))
    if isinstance(given, Flow):
        used, named = given.to_scipy().tocoo(), given._data.names.of
        found = _find(graph, [], named(np.column_stack(used.coords)))
        near = Side("source", positions(named(given._sources)), _SKY, "s")
        far = Side("target", positions(named(given._targets)), _GREEN, "D")
        return Highlight(_title(given), *found, (near, far), used.data)
    return Highlight("", *_find(graph, *_sorted_out(graph, given)))


def _title(result: Cut | Flow) -> str:
    title = result._view().title
    return title[0].lower() + title[1:]


def _find(graph: GraphData, vertices: Any, edges: Any) -> tuple[Positions, Positions]:
    entries = find_edges(graph, edges)
    ends = np.column_stack([tails_of(graph.rows)[entries], graph.rows.indices[entries]])
    return graph.names.positions(vertices), ends.astype(np.int64)


def _sorted_out(graph: GraphData, given: Any) -> tuple[Any, Any]:
    """Tell vertices from edges. A tuple that is a vertex counts as one, and a path as its edges."""
    items = as_sequence(given, "highlight")
    if isinstance(items, np.ndarray) and items.ndim == 1 and items.dtype != object:
        return items, []
    vertices, edges = [], list[Any]()
    for item in items:
        item = item.element if hasattr(item, "pairs_lost") else item  # a row of `Failures`
        try:
            graph.names.position(item)
            vertices.append(item)
        except ValueError:
            if not isinstance(item, tuple | list | np.ndarray) or len(item) < 2:
                raise
            edges += itertools.pairwise(item.tolist() if isinstance(item, np.ndarray) else item)
    return vertices, edges


def mark_edges(
    ax: Any, marked: Highlight, points: NDArray[Any], radius: float, colour: str, as_arrows: bool
) -> list[Any]:
    """Draw the edges over all others, and return a key if their widths need one."""
    starts, ends = points[marked.edges.T]
    amounts, keys = marked.amounts, []
    if not len(starts):
        return []
    if amounts is None:
        widths = np.full(len(starts), max(0.25 * radius, 2.2))
    else:
        thickest, most = max(0.6 * radius, min(1.5 * radius, 4), 2), amounts.max().item()
        widths = np.maximum(thickest * (amounts / most), 0.4)
        words = f"flow of {display.number(most)}"
        keys.append(
            matplotlib("lines").Line2D(
                [], [], color=colour, lw=thickest, label=words, solid_capstyle="butt"
            )
        )
    if as_arrows:
        for start, end, width in zip(starts, ends, widths.tolist(), strict=True):
            ax.add_artist(_arrow(start, end, width, radius, colour))
    else:
        step = widths.max() / _WIDTHS
        widths = np.ceil(widths / step) * step
        for width in np.unique(widths).tolist():
            style = {"color": colour, "linewidth": width, "zorder": 3.2, "capstyle": "round"}
            chosen = widths == width
            ax.add_collection(lines(starts[chosen], ends[chosen], style), autolim=False)
    if amounts is not None and as_arrows and len(amounts) <= _FEW:
        place = {"ha": "center", "va": "center", "size": 8, "path_effects": halo(3, 1), "zorder": 4}
        for amount, middle in zip(amounts.tolist(), (starts + ends) / 2, strict=True):
            words = f"{amount:,.0f}" if 1000 <= amount < 1e9 else f"{amount:.3g}"
            ax.annotate(words, middle, **LITERAL, **place)
    return keys


def _arrow(start: Any, end: Any, width: float, radius: float, colour: str) -> Any:
    """Return an arrow whose shaft is `width` points wide, and whose head grows with it."""
    head = 1.4 * width + 0.45 * radius
    shape = f"simple,tail_width={width},head_width={head},head_length={head}"
    style = {"color": colour, "linewidth": 0, "zorder": 2.5, "shrinkA": 0, "shrinkB": radius}
    return matplotlib("patches").FancyArrowPatch(start, end, arrowstyle=shape, **style)


def mark_vertices(
    ax: Any, marked: Highlight, points: NDArray[Any], radius: float, colour: str, is_filled: bool
) -> list[Any]:
    """Draw rings and frames. Return keys for these frames and, if it `is_filled`, each side."""
    if len(marked.vertices):
        ring = {"facecolors": "none", "edgecolors": colour, "linewidths": max(0.3 * radius, 1.5)}
        ax.scatter(*points[marked.vertices].T, s=max(2.5 * radius, 8) ** 2, zorder=3.5, **ring)
    keys = []
    for name, members, number, marker in marked.sides:
        if marker:
            size = max(2.1 * radius, 8 if len(members) <= _FEW else 0)
            frame = {"facecolors": "none", "edgecolors": DARK, "linewidths": min(size / 8, 1.2)}
            ax.scatter(*points[members].T, s=size**2, marker=marker, zorder=3.5, **frame)
        if marker or is_filled:
            face = (*COLOURS, PALE)[number] if is_filled else "none"
            keys.append(vertex_key(name, {"marker": marker or "o", "mfc": face, "mec": DARK}))
    return keys
