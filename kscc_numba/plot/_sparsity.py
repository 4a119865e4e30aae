"""The adjacency matrix, ordered by component."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.csr import Csr
from .._results.components import Components
from .._runtime.checks import whole_number
from ._canvas import COLOURS, DARK, GREY, axes, colour_numbers, graph_of, matplotlib

_CHUNK = 1 << 22  # edges that are binned at once
_BAND = 0.2  # the most room for the vertices on their own, as a share of that for the others


def sparsity(graph: Any, components: Components, *, ax: Any = None, resolution: int = 300) -> Any:
    """Draw the adjacency matrix with its vertices ordered by component, the largest first.

    The edges inside a component have its colour, and a square outlines each component that is
    large enough to see. A vertex in several stands with the first. Vertices on their own come last,
    by degree, in a shaded band; in a large graph it is narrowed to leave room for the components.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, another package's graph or Graph
    components : Components
    ax : matplotlib.axes.Axes, optional
    resolution : int
        The most cells a side. A cell is shaded by its number of edges.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    network : The same components as vertices and edges.
    """
    checked, resolution = graph_of(graph, components), whole_number(resolution, "resolution", 1)
    ax, colors = axes(ax, (6.4, 6)), matplotlib("colors")
    n, labels = checked.n_vertices, components.to_labels()
    sizes = np.bincount(labels[labels >= 0])
    held = int(sizes.sum())
    band = min(n - held, _BAND * held) if held and n > resolution else n - held
    extent = max(held + band, 1)
    side = min(resolution, math.ceil(extent))

    by_degree = np.where(labels < 0, -np.diff(checked.rows.indptr).astype(np.int64), 0)
    places = np.append(np.arange(held), np.linspace(held, held + band, n - held, endpoint=False))
    cells = np.empty(n, np.int64)
    cells[np.lexsort((by_degree, labels.view(np.uint32)))] = np.floor_divide(places * side, extent)
    counts, owners = _bin_edges(checked.rows, cells, labels, side)

    norm = colors.LogNorm(1, counts.max()) if counts.max() > 1 else colors.Normalize(0, 1)
    frame = {"extent": (0, extent, extent, 0), "interpolation": "nearest"}
    ax.imshow(
        np.ma.masked_equal(counts, 0),
        cmap=colors.LinearSegmentedColormap.from_list("edges", ["#B4B4B4", DARK]),
        norm=norm,
        **frame,
    )
    tints = colors.to_rgba_array([*COLOURS, "none"])[colour_numbers(owners)]
    tints[..., :3] += (1 - tints[..., :3]) * 0.5 * (1 - norm(np.maximum(counts, 1))[..., None])
    ax.imshow(tints, **frame)
    starts = np.cumsum(sizes) - sizes
    for i in np.flatnonzero(sizes * side >= 2 * extent):
        style = {"fill": False, "color": COLOURS[colour_numbers(i)], "clip_on": False, "zorder": 3}
        square = (starts[i], starts[i]), sizes[i], sizes[i]
        ax.add_patch(matplotlib("patches").Rectangle(*square, lw=1.5, **style))
    if held < n:
        _mark_band(ax, held, extent, n - held)
    ax.set(xlabel="target, by component", ylabel="source, by component")
    ax.set(title=components._titled(f"{components._term}s"), xlim=(0, extent), ylim=(extent, 0))
    return ax


def _bin_edges(
    rows: Csr, cells: NDArray[np.int64], labels: NDArray[np.int32], side: int
) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """Return each cell's number of edges, and a component that has one of them inside, or -1."""
    counts, owners = np.zeros(side * side, np.int64), np.full(side * side, -1, np.int32)
    all_tails = np.repeat(np.arange(len(cells), dtype=np.uint32), np.diff(rows.indptr))
    for start in range(0, len(all_tails), _CHUNK):
        tails, heads = all_tails[start : start + _CHUNK], rows.indices[start : start + _CHUNK]
        places = cells[tails] * side + cells[heads]
        counts += np.bincount(places, minlength=side * side)
        own = labels[tails]
        inside = (own >= 0) & (own == labels[heads])
        owners[places[inside]] = own[inside]
    return counts.reshape(side, side), owners.reshape(side, side)


def _mark_band(ax: Any, held: int, extent: float, alone: int) -> None:
    """Shade and name the rows and columns from `held` on, where the axes count no longer."""
    xs, ys = [held, extent, extent, 0, 0, held], [0, 0, extent, extent, held, held]
    band = matplotlib("collections").PolyCollection(
        [np.column_stack([xs, ys])], facecolors=(0.93, 0.91, 0.86, 0.6), edgecolors=GREY, lw=0.6
    )
    ax.add_collection(band)
    middle = (held + extent) / 2
    ticks = matplotlib("ticker").MaxNLocator(5, integer=True).tick_values(0, max(held, 1))
    ticks = [int(tick) for tick in ticks if tick <= held and tick < middle - 0.13 * extent]
    words = [*(f"{tick:,}" for tick in ticks), f"{alone:,}\nalone"]
    ax.set_xticks([*ticks, middle], words)
    ax.set_yticks([*ticks, middle], words)
