"""The worst single failures, as bars."""

from typing import Any

from .._results.failures import Failures
from .._runtime.checks import whole_number
from ._canvas import WEAK, axes, matplotlib


def failures(table: Failures, *, ax: Any = None, top: int = 15) -> Any:
    """Draw a bar for each of the `top` worst failures, as long as the pairs that it parts.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    kscc_numba.edge_failures, kscc_numba.vertex_failures : The tables.
    """
    if not isinstance(table, Failures):
        raise TypeError(f"expected Failures, not {type(table).__name__}")
    rows = range(min(len(table), whole_number(top, "top", 1)))
    ax, ticker = axes(ax, (7, 1.4 + 0.28 * min(len(rows), 100))), matplotlib("ticker")
    lost = table.pairs_lost[: len(rows)].tolist()
    bars = ax.barh(rows, lost, color=WEAK)
    ax.bar_label(bars, [f"{pairs:,}" for pairs in lost], padding=3, size=8)
    ax.set_yticks(rows, [table._label(row) for row in rows], parse_math=False)
    ax.set(xlim=(0, 1.2 * max(lost, default=1)), ylim=(max(len(rows), 1) - 0.4, -0.6))
    ax.xaxis.set_major_locator(ticker.MaxNLocator(5, integer=True))
    ax.xaxis.set_major_formatter(ticker.EngFormatter(sep=""))
    ax.set_xlabel("pairs of vertices that are no longer strongly connected")
    ax.set_title(
        f"the worst {len(rows):,} of {table._title}" if len(rows) < len(table) else table._title
    )
    ax.spines[["top", "right"]].set_visible(False)
    return ax
