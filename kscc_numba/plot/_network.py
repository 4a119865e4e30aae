"""The graph as vertices and edges, in the colours of their components."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.conversion import convert
from .._graph.data import GraphData
from .._graph.graph import wrap
from .._graph.rows import edge_keys, tails_of
from .._questions.arguments import has_weights
from .._questions.structure import strong_articulation_points, strong_bridges
from .._results import display
from .._results.components import Components
from .._results.cut import Cut
from .._results.flow import Flow
from ._canvas import (
    COLOURS,
    DARK,
    GREY,
    LITERAL,
    PALE,
    WEAK,
    axes,
    colour_numbers,
    graph_of,
    halo,
    lines,
    matplotlib,
    vertex_key,
)
from ._highlight import highlight_of, mark_edges, mark_vertices
from ._placement import place_vertices

Points = NDArray[np.float64]

_SMALL = 500  # vertices; layout and areas take quadratic memory, and weak spots must be few
_MOST_LABELS, _MOST_ARROWS = 60, 400  # the vertices, and the edges, among which they can be read
_VISIBLE = 1.1  # points; the radius of a dot whose colour can still be told
_OUTSIDE, _BRIDGE = -1, -2  # an edge's class, beside the colours of components


def network(
    graph: Any,
    components: Components | Cut | Flow | None = None,
    *,
    highlight: Any = None,
    ax: Any = None,
    pos: Mapping[Any, Any] | NDArray[Any] | None = None,
    weak_spots: bool | None = None,
) -> Any:
    """Draw a graph with each component's vertices and edges in one colour, and the rest in grey.

    A vertex in several components is white. Up to 500 vertices, a component is also a tinted area.
    Up to 400 edges, an edge without an arrow goes both ways.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, another package's graph or Graph
    components : Components, optional
        A `Cut` or a `Flow` in this place is the `highlight`.
    highlight : Cut, Flow, or collection, optional
        What to mark in red: a cut's elements, a flow's edges with widths by amount, or any
        vertices, edges (source, target), paths and rows of `Failures`. Without components, a cut's
        sides or a flow's ends have the colours.
    ax : matplotlib.axes.Axes, optional
    pos : mapping, or array of shape (n, 2), optional
        The point (x, y) of each vertex, as from NetworkX's layouts, or at each position. More than
        500 vertices need it.
    weak_spots : bool, optional
        Mark the strong bridges and articulation points. By default only for k = 2 without weights
        or a highlight, where they are what parts the components, and up to 500 vertices. Beside
        them a highlight is black.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    sparsity : A picture of any size that needs no points.
    """
    if isinstance(components, Cut | Flow):
        if highlight is not None:
            raise ValueError(f"the {type(components).__name__} is a highlight: give only one")
        components, highlight = None, components
    checked = convert(graph, weight=False) if components is None else graph_of(graph, components)
    checked, n = checked.simple, checked.n_vertices
    marked = highlight_of(checked, [] if highlight is None else highlight)
    labels = marked.labels(n) if components is None else components.to_labels()
    points = _points(checked, labels, pos)
    if weak_spots is None and components is not None and highlight is None:
        weak_spots = components.k == 2 and n <= _SMALL and not has_weights(graph, None)
    ax = axes(ax, (8, 5.5 if n <= _SMALL else 7))
    radius = min(60 / np.sqrt(n + 1), 10) if n <= _SMALL else min(120 / np.sqrt(n), 2.7)
    bridges, is_weak = np.zeros((0, 2), np.int64), np.zeros(n, bool)
    if weak_spots:
        ends = strong_bridges(wrap(checked)).ravel()
        bridges = checked.names.positions(ends).reshape(-1, 2)
        is_weak[checked.names.positions(strong_articulation_points(wrap(checked)))] = True
    if components is not None and n <= _SMALL:
        from ._areas import draw_areas

        draw_areas(ax, components, checked.rows, points, 1.9 * radius)
    _draw_edges(ax, checked, _edge_classes(checked, components, bridges), points, radius)
    keys = _draw_vertices(ax, components, labels, is_weak, points, radius)
    if len(bridges):
        keys.append(matplotlib("lines").Line2D([], [], color=WEAK, lw=2, label="strong bridge"))
    colour = "black" if weak_spots else WEAK
    keys += mark_vertices(ax, marked, points, radius, colour, components is None)
    as_arrows = n <= _SMALL and len(marked.edges) <= _MOST_ARROWS
    keys += mark_edges(ax, marked, points, radius, colour, as_arrows)
    if n <= _MOST_LABELS:
        _write_names(ax, checked.names.array.tolist(), points, radius)
    _finish(ax, components, marked.title, keys, n)
    return ax


def _finish(ax: Any, components: Components | None, remark: str, keys: list[Any], n: int) -> None:
    """Add the legend and the title, and hide the axes."""
    if keys:
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "columnspacing": 1}
        ax.legend(handles=keys, ncols=4, frameon=False, handletextpad=0.4, **place)
    subject = "" if components is None else components._titled(f"{components._term}s")
    ax.set_title("\n".join(filter(None, [subject, remark])), **(LITERAL if remark else {}))
    ax.set(aspect="equal", adjustable="datalim")
    ax.margins(0.1 if n <= _MOST_LABELS else 0.03)
    ax.set_axis_off()


def _points(graph: GraphData, labels: NDArray[np.int32], pos: Any) -> Points:
    n = graph.n_vertices
    if pos is None:
        if n > _SMALL:
            raise ValueError(
                f"{n:,} vertices are too many to lay out: give their points as pos, "
                "use plot.sparsity, or draw a subgraph"
            )
        return place_vertices(graph.rows, labels)
    if isinstance(pos, Mapping) or (hasattr(pos, "keys") and np.ndim(pos) == 1):  # or a Series
        vertices = graph.names.array.tolist()
        if missing := [vertex for vertex in vertices if vertex not in pos]:
            raise ValueError(f"pos has no point for the vertex {missing[0]!r}")
        pos = [pos[vertex] for vertex in vertices]
    elif hasattr(pos, "loc"):  # a DataFrame, whose rows need not be in our order
        return _points(graph, labels, dict(zip(pos.index, pos.to_numpy(), strict=True)))
    points = np.array(pos, float) if n else np.zeros((0, 2))
    if points.shape != (n, 2):
        raise ValueError(f"pos must give {n:,} points (x, y), but has the shape {points.shape}")
    return points


def _edge_classes(
    graph: GraphData, components: Components | None, bridges: NDArray[Any]
) -> NDArray[Any]:
    """Give each edge the colour of a component around it, or else _BRIDGE or _OUTSIDE."""
    tails, heads = tails_of(graph.rows), graph.rows.indices
    owners = np.full(len(tails), _OUTSIDE)
    if components is not None:
        numbers = np.repeat(np.arange(len(components)), components.sizes)
        members, labels = edge_keys(numbers, components.indices), components.to_labels()
        for end, other in ((tails, heads), (heads, tails)):  # an end's first one may hold both
            inside = _are_among(edge_keys(labels[end], other), members)
            owners[inside] = labels[end[inside]]
    is_bridge = np.isin(edge_keys(tails, heads), edge_keys(bridges[:, 0], bridges[:, 1]))
    return np.where(is_bridge, _BRIDGE, colour_numbers(owners))


def _are_among(keys: NDArray[np.int64], known: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Look the keys up among sorted ones."""
    return np.asarray(np.append(known, -1)[known.searchsorted(keys)] == keys)


def _draw_edges(
    ax: Any, graph: GraphData, classes: NDArray[Any], points: Points, radius: float
) -> None:
    """Draw a line for each pair of opposite edges. Others are arrows, if there are few."""
    tails, heads, m = tails_of(graph.rows), graph.rows.indices, graph.n_edges
    keys, opposite = edge_keys(tails, heads), edge_keys(heads, tails)
    has_reverse = _are_among(opposite, keys)
    is_paired = has_reverse & (np.append(classes, 0)[keys.searchsorted(opposite)] == classes)
    is_arrow = ~is_paired & (m <= _MOST_ARROWS)
    is_line = ~is_arrow & ~(is_paired & (tails > heads))
    # The more ink, the fainter, so that the vertices stand out. Short edges take little.
    lengths = np.linalg.norm(points[tails[is_line]] - points[heads[is_line]], axis=1)
    shown = points[np.isfinite(points).all(axis=1)]
    ink = np.nansum(lengths) / (np.ptp(shown, axis=0).max() or 1) if len(shown) else 0
    width = float(np.clip(6 / np.sqrt(ink + 1), 0.25, 1.2))
    alpha = float(np.clip(100 / (ink + 1), 0.3, 1)) if graph.n_vertices <= _SMALL else 1
    for kind in np.unique(classes).tolist():
        style = {"color": COLOURS[kind], "linewidth": width, "alpha": alpha, "zorder": 1.5}
        if kind == _OUTSIDE:
            style |= {"color": GREY, "alpha": max(alpha, 0.5), "zorder": 1}
        elif kind == _BRIDGE:
            style |= {"color": WEAK, "linewidth": 1.5 * width, "alpha": 1, "zorder": 2}
        chosen = is_line & (classes == kind)
        ax.add_collection(lines(points[tails[chosen]], points[heads[chosen]], style), autolim=False)
        for edge in np.flatnonzero(is_arrow & (classes == kind)):
            shape = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={0.15 * has_reverse[edge]}"}
            gaps = {"shrinkA": radius, "shrinkB": radius + 1, "mutation_scale": 1.2 * radius}
            ends = points[tails[edge]], points[heads[edge]]
            ax.add_artist(matplotlib("patches").FancyArrowPatch(*ends, **style, **shape, **gaps))


def _draw_vertices(
    ax: Any,
    components: Components | None,
    labels: NDArray[np.int32],
    is_weak: NDArray[np.bool_],
    points: Points,
    radius: float,
) -> list[Any]:
    """Draw the vertices, and return a key for each sort of marker that needs one."""
    n, to_rgba = len(points), matplotlib("colors").to_rgba_array
    if components is None:
        is_shared, sizes = np.zeros(n, bool), np.bincount(labels[labels >= 0])
    else:
        is_shared, sizes = np.bincount(components.indices, minlength=n) > 1, components.sizes
    faces = to_rgba([*COLOURS, "white", PALE])[np.where(is_shared, -2, colour_numbers(labels))]
    rims = to_rgba([DARK, WEAK])[is_weak.astype(int)]
    widths = np.where(is_weak, 0.22 * radius + 0.3, 0.08 * radius)
    radii = np.where((labels < 0) & (components is not None), 0.75 * radius, radius)
    if radius < _VISIBLE:  # or a small component would be lost beside a large one
        radii[(labels >= 0) & (np.append(sizes, 0)[labels] < n / 100)] = _VISIBLE
    style = {"edgecolors": rims, "linewidths": widths, "zorder": 3, "rasterized": n > 10_000}
    ax.scatter(*points.T, s=(2 * radii) ** 2, c=faces, **style)
    sorts: dict[str, tuple[Any, dict[str, Any]]] = {
        "on its own": ((labels < 0) & (components is not None), {"mfc": PALE, "mec": DARK}),
        "in several": (is_shared & (radius > _VISIBLE), {"mfc": "white", "mec": DARK}),
        "articulation point": (is_weak, {"mfc": "none", "mec": WEAK, "mew": 2}),
    }
    return [vertex_key(words, look) for words, (chosen, look) in sorts.items() if chosen.any()]


def _write_names(ax: Any, names: list[Any], points: Points, radius: float) -> None:
    style = {"ha": "center", "va": "center_baseline", "size": 8, "zorder": 4}
    for vertex, point in zip(names, points, strict=True):
        text = display.name(vertex)
        place = {"xytext": (0, 0 if len(text) <= 2 else -radius - 6), "textcoords": "offset points"}
        ax.annotate(text, point, path_effects=halo(2, 0.8), **LITERAL, **style, **place)
