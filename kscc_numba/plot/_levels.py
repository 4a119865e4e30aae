"""The axis of a dendrogram's levels: its scale, and how far it reaches."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._results.dendrogram import Dendrogram
from ._canvas import matplotlib

_WIDE = 20  # a smaller ratio of the levels is easier to read on a linear axis
_CROWD = 0.2  # of the merges, by their sizes, in a tenth of a linear axis
_MARGIN = 0.06  # of the levels' range, at each end


class LevelAxis(NamedTuple):
    """An axis that reaches a little beyond the first and the last merge."""

    scale: str  # "linear" or "log"
    strict: float  # here all vertices are alone
    lax: float  # here all merges have happened

    def depths(self, levels: NDArray[Any]) -> NDArray[np.float64]:
        """Return where on the axis the levels are, from 0 at the lax end to 1 at the strict one."""
        values = np.append(levels, [self.lax, self.strict])
        values = np.log(values) if self.scale == "log" else values
        return np.asarray((values[:-2] - values[-2]) / (values[-1] - values[-2]), np.float64)

    def set_ticks(self, axis: Any) -> None:
        """Over a few powers of ten, mark 1, 2, 5 and so on, so that a level can be read off."""
        low, high = sorted([self.strict, self.lax])
        if self.scale == "log" and high < 1e4 * low:
            ticker = matplotlib("ticker")
            axis.set_major_locator(
                ticker.LogLocator(subs=(1, 2, 5) if high < 500 * low else (1, 3))
            )
            axis.set_major_formatter("{x:,g}")
            axis.set_minor_formatter(ticker.NullFormatter())


def level_axis(dendrogram: Dendrogram) -> LevelAxis:
    """Choose a logarithmic scale if the levels allow it, and crowd the low end of a linear one."""
    levels = dendrogram.levels.astype(float) if len(dendrogram.levels) else np.ones(1)
    low, high = float(levels.min()), float(levels.max())
    is_log = False
    if low > 0 and high >= _WIDE * low:
        moved = dendrogram._moved()
        is_log = moved[levels < low + (high - low) / 10].sum() > _CROWD * moved.sum()
    if is_log:
        factor = high**_MARGIN / low**_MARGIN
        low, high = low / factor, high * factor
    else:
        margin = _MARGIN * (high - low) or abs(high) / 2 or 1
        low, high = 0 if dendrogram.k is None else low - margin, high + margin
    strict, lax = (low, high) if dendrogram._ascending else (high, low)
    return LevelAxis("log" if is_log else "linear", strict, lax)


def title_of(dendrogram: Dendrogram) -> str:
    """Return words for what the dendrogram holds."""
    if dendrogram.k is None:
        return "k-edge components"
    return f"{dendrogram.k}-edge components by threshold"
