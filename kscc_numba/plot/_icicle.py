"""Components at many levels, each as a bar that hangs below the one around it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.names import as_objects
from .._results import display
from .._results.dendrogram import Dendrogram
from .._results.hierarchy import Hierarchy
from .._results.nested import Family
from ._canvas import axes, matplotlib
from ._levels import level_axis, title_of

_NARROW = 1 / 200  # of the picture's width; such a bar is drawn as a line
_MOST_BARS = 20_000  # beyond these, bars that would fall on the same pixels are left out
_PIXELS = 2000  # each way


def icicle(hierarchy: Hierarchy | Dendrogram, *, ax: Any = None) -> Any:
    """Draw each component of two or more vertices as a bar that hangs below its parent.

    A bar is as wide as its component is large, but no thinner than a line, and the deeper the
    darker. The deepest is named. Overlapping vertex components are narrowed to fit their parent.

    Parameters
    ----------
    hierarchy : Hierarchy or Dendrogram
        A dendrogram's bars reach over the levels at which they are components. The axis is
        logarithmic if the merges would crowd the low end of a linear one.
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    percolation : A dendrogram as curves.
    """
    if not isinstance(hierarchy, Hierarchy | Dendrogram):
        raise TypeError(f"expected a Hierarchy or a Dendrogram, not {type(hierarchy).__name__}")
    ax, family = axes(ax, (8, 4.5)), hierarchy._family()
    if isinstance(hierarchy, Hierarchy):
        deepest, level_name = max(hierarchy.max_k, 1), "k"
        total = int((hierarchy.cohesion > 0).sum())
        ends = family.levels + np.array([[-0.5], [0.5]])
        depths = (ends - 0.5) / deepest
        ax.set(title=f"k-{hierarchy.kind} components", ylim=(1.06 * deepest + 0.5, 0.5))
        ax.yaxis.set_major_locator(matplotlib("ticker").MaxNLocator(integer=True, min_n_ticks=1))
    else:
        axis = level_axis(hierarchy)
        level_name = hierarchy._level_name + axis.unit
        total = int(family.sizes[family.parents < 0].sum())
        places, (strict, lax) = axis.places(family.levels), axis.ends(hierarchy)
        ends = np.stack([np.append(places, lax)[family.parents], places])
        depths = np.stack([axis.depths(end, hierarchy) for end in ends])
        ax.set(title=title_of(hierarchy), yscale=axis.scale, ylim=(strict, lax))
        axis.set_ticks(ax.yaxis)
    total = max(total, 1)
    if len(family.sizes):
        sides = _place(family, total)
        _draw_bars(ax, sides, ends, np.vstack([sides / total, depths]))
        last = np.lexsort((family.sizes, depths[1]))[-1]
        size, level = int(family.sizes[last]), display.number(as_objects(family.levels[[last]])[0])
        words = f"{display.count(size, 'vertex')} at {'k = ' * (level_name == 'k')}{level}"
        end = int(sides[0, last] > total / 2)  # the text runs towards the middle
        place = {"xytext": (0, -2), "textcoords": "offset points", "ha": ("left", "right")[end]}
        if isinstance(hierarchy, Dendrogram) and ends[1, last] == strict:  # an infinite level
            below = (ax.transAxes + ax.transData.inverted()).transform((0, -0.06))
            ax.set_ylim(bottom=below[1])  # makes room for the text
        ax.annotate(words, (sides[end, last], ends[1, last]), va="top", size=9, **place)
    ax.set(xlim=(-0.01 * total, 1.01 * total), xlabel="vertices", ylabel=level_name)
    ax.xaxis.set_major_locator(matplotlib("ticker").MaxNLocator(6, integer=True))
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _place(family: Family, total: int) -> NDArray[np.float64]:
    """Return the left and right ends of the bars. Siblings go by size, the largest first."""
    top = len(family.sizes)  # one more bar, of the width `total`, is above those without a parent
    parents, sizes = np.where(family.parents < 0, top, family.parents), family.sizes
    wanted = np.bincount(parents, sizes, top + 1)
    order, before = np.lexsort((-sizes, parents)), np.empty(top)
    before[order] = np.cumsum(sizes[order]) - sizes[order]
    before -= (np.cumsum(wanted) - wanted)[parents]
    narrowing = np.minimum(1, np.append(sizes, total)[parents] / wanted[parents])
    # Each bar's left end and scale are relative to `above`, which climbs twice as far each turn.
    lefts, scales = np.append(before * narrowing, 0), np.append(narrowing, 1)
    above = np.append(parents, top)
    while (above < top).any():
        lefts, scales = lefts[above] + scales[above] * lefts, scales[above] * scales
        above = above[above]
    return np.stack([lefts[:top], lefts[:top] + scales[:top] * sizes])


def _draw_bars(ax: Any, sides: NDArray[Any], ends: NDArray[Any], shares: NDArray[Any]) -> None:
    """Draw the bars. `shares` has the same four rows as the first two, as parts of the picture."""
    shown = np.argsort(shares[3], kind="stable")  # the deep ones on top
    if len(shown) > _MOST_BARS:
        pixels = (shares[:, shown] * _PIXELS).astype(np.int64)
        keys = np.ravel_multi_index(tuple(pixels), (_PIXELS + 1,) * 4, mode="clip")
        firsts = np.sort(np.unique(keys, return_index=True)[1])
        shown = shown[np.union1d(firsts[(pixels[2] < pixels[3])[firsts]], [len(shown) - 1])]
    sides, ends, (left, right, top, bottom) = sides[:, shown], ends[:, shown], shares[:, shown]
    shades = matplotlib("pyplot").get_cmap("viridis")(0.85 * (1 - (top + bottom) / 2) ** 1.5)
    corners = np.dstack([sides.T[:, [0, 1, 1, 0]], ends.T[:, [0, 0, 1, 1]]])
    is_wide, collections = right - left > _NARROW, matplotlib("collections")
    outline = np.where(is_wide, 0.3, 0.6 + 1.2 * bottom)
    ax.add_collection(collections.PolyCollection(corners, color=shades, linewidths=outline))
    partings = corners[is_wide & (left > 0)][:, [0, 3]]
    ax.add_collection(collections.LineCollection(partings, color="white", linewidth=0.8))
