"""The worst single failures, as bars."""

from typing import Any

import numpy as np

from .._results.failures import Failures
from .._runtime.checks import whole_number
from ._canvas import LITERAL, WEAK, axes, matplotlib


def failures(table: Failures, *, ax: Any = None, top: int = 15) -> Any:
    """Draw a bar for each of the `top` worst failures, as long as the pairs that it parts.

    Failures that leave the same strong components, as links in series do, share one bar. It is
    that of the first, and counts the others.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    kscc_numba.edge_failures, kscc_numba.vertex_failures : The tables.
    kscc_numba.Failures.groups : Which rows share a bar.
    """
    if not isinstance(table, Failures):
        raise TypeError(f"expected Failures, not {type(table).__name__}")
    sizes = np.bincount(getattr(table, "groups", np.arange(len(table))))  # old pickles have none
    rows = np.flatnonzero(sizes)[: whole_number(top, "top", 1)]
    ax, ticker = axes(ax, (7, 1.4 + 0.28 * min(len(rows), 100))), matplotlib("ticker")
    lost, places = table.pairs_lost[rows].tolist(), range(len(rows))
    bars = ax.barh(places, np.array(lost, float), color=WEAK)
    ax.bar_label(bars, list(map(_amount, lost)), padding=3, size=8)
    names = [
        table._label(row) + f" and {sizes[row] - 1:,} more" * int(sizes[row] > 1) for row in rows
    ]
    ax.set_yticks(places, names, **LITERAL)
    ax.set(xlim=(0, 1.2 * max(lost, default=0) or 1), ylim=(max(len(rows), 1) - 0.4, -0.6))
    is_whole = table.pairs_lost.dtype.kind == "i"
    ax.xaxis.set_major_locator(ticker.MaxNLocator(5, integer=is_whole))
    if is_whole:
        ax.xaxis.set_major_formatter(ticker.EngFormatter(sep=""))
    pairs = "pairs of vertices" if table._weights is None else "weighted pairs"
    ax.set_xlabel(f"{pairs} that are no longer strongly connected")
    shown = int(sizes[rows].sum())
    ax.set_title(f"the worst {shown:,} of {table._title}" if shown < len(table) else table._title)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def _amount(pairs: float) -> str:
    return f"{pairs:,.0f}" if 1000 <= pairs < 1e13 else f"{pairs:.4g}"
