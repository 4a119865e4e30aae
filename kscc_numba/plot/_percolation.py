"""How a graph falls apart as the level gets stricter."""

from typing import Any

import numpy as np

from .._results.dendrogram import Dendrogram
from ._canvas import COLOURS, GREY, axes
from ._levels import level_axis, title_of
from ._overlay import Quantity, overlay_on

_QUANTITIES = (
    Quantity("vertices in the largest", COLOURS[0], 2, "-"),
    Quantity("components", GREY, 1.5, (0, (4, 2))),
    Quantity("those of 2 or more", COLOURS[1], 1.3, (0, (1, 1)), is_right=True),
)


def percolation(dendrogram: Dendrogram, *, ax: Any = None, label: str | None = None) -> Any:
    """Draw the size of the largest component and the number of components against the level.

    A third curve, with its own scale on the right, counts the components of two or more vertices.
    Where it peaks, the graph has fallen into groups and not yet into single vertices. The axis of
    the levels is logarithmic if the merges would crowd the low end of a linear one. Several
    dendrograms can be drawn on the same axes.

    Parameters
    ----------
    dendrogram : Dendrogram
        Of components or of blocks, which the title and the legend then name.
    ax : matplotlib.axes.Axes, optional
    label : str, optional
        Its name in the legend. Dendrograms with the same label share a colour and an entry.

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
    ax = axes(ax, (7.5, 4.5))
    overlay = overlay_on(ax, _QUANTITIES)
    trees = [*(series.result for series in overlay.series), dendrogram]
    axis, n, columns = level_axis(*trees), dendrogram._names.n, dendrogram._columns()
    heights = (
        np.append(min(n, 1), columns["largest"]),
        np.append(n, columns["n_components"]),
        np.append(0, dendrogram._groups()[0]),
    )
    steps = axis.steps(dendrogram)
    nouns = {tree._noun for tree in trees}
    sets = f"{nouns.pop()}s" if len(nouns) == 1 else "sets"
    overlay.names[1] = sets
    overlay.add(dendrogram, label, [(steps, np.append(y, y[-1])) for y in heights])
    for tree, _, lines in overlay.series[:-1]:  # the axis may have grown
        for line in lines:
            line.set_xdata(axis.steps(tree))
    titles, names = set(map(title_of, trees)), dict.fromkeys(tree._level_name for tree in trees)
    ax.set_title(titles.pop() if len(titles) == 1 else "percolation")
    ax.set(xscale=axis.scale, xlim=(axis.low, axis.high), xlabel=", or ".join(names) + axis.unit)
    axis.set_ticks(ax.xaxis)
    ax.set_ylabel(f"vertices, or {sets}")
    overlay.right.set_ylabel(f"{sets} of 2 or more")
    return ax
