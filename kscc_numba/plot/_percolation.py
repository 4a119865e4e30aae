"""How a graph falls apart as the level gets stricter."""

from typing import Any

import numpy as np

from .._results.dendrogram import Dendrogram
from ._canvas import COLOURS, GREY, axes, matplotlib
from ._levels import level_axis, title_of


def percolation(dendrogram: Dendrogram, *, ax: Any = None) -> Any:
    """Draw the size of the largest component and the number of components against the level.

    A third curve, with its own scale on the right, counts the components of two or more vertices.
    Where it peaks, the graph has fallen into groups and not yet into single vertices. The axis of
    the levels is logarithmic if the merges would crowd the low end of a linear one.

    Parameters
    ----------
    dendrogram : Dendrogram
    ax : matplotlib.axes.Axes, optional

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    icicle : Which component falls into which.
    kscc_numba.Dendrogram.to_frame : The curves as a table.
    """
    if not isinstance(dendrogram, Dendrogram):
        raise TypeError(f"expected a Dendrogram, not {type(dendrogram).__name__}")
    ax, axis, ticker = axes(ax, (7.5, 4.5)), level_axis(dendrogram), matplotlib("ticker")
    n, columns, right = dendrogram._names.n, dendrogram._columns(), ax.twinx()
    levels = np.concatenate([[axis.strict], dendrogram.levels, [axis.lax]])

    def curve(on: Any, first: int, values: Any, **style: Any) -> Any:
        values = np.append(first, values)
        return on.plot(levels, np.append(values, values[-1]), drawstyle="steps-post", **style)[0]

    groups = dendrogram._groups()[0]
    curves = [
        curve(
            ax,
            min(n, 1),
            columns["largest"],
            color=COLOURS[0],
            lw=2,
            label="vertices in the largest",
        ),
        curve(ax, n, columns["n_components"], color=GREY, lw=1.5, label="components"),
        curve(right, 0, groups, color=COLOURS[1], lw=1, label="those of 2 or more"),
    ]
    ax.set(xscale=axis.scale, xlim=sorted(levels[[0, -1]]), ylim=(0, 1.04 * max(n, 1)))
    ax.set(
        title=title_of(dendrogram), xlabel=dendrogram._level_name, ylabel="vertices, or components"
    )
    axis.set_ticks(ax.xaxis)
    right.set_ylim(0, 1.04 * max(groups.max(initial=0), 4))
    right.set_ylabel("components of 2 or more", color=COLOURS[1])
    right.tick_params(axis="y", colors=COLOURS[1])
    for side in (ax, right):
        side.yaxis.set_major_locator(ticker.MaxNLocator(6, integer=True))
        side.yaxis.set_major_formatter("{x:,.0f}")
        side.spines["top"].set_visible(False)
    ax.legend(
        handles=curves, loc="upper center", bbox_to_anchor=(0.5, -0.14), ncols=3, frameon=False
    )
    return ax
