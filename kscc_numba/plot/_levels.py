"""The axis of a dendrogram's levels: its scale, and how far it reaches."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._results.dendrogram import Dendrogram
from ._canvas import matplotlib

_WIDE = 20  # a smaller ratio of the levels is easier to read on a linear axis
_CROWD = 0.2  # of the merges, by their sizes, in a tenth of a linear axis
_MARGIN = 0.06  # of the levels' range, at each end
_DURATIONS = {"days": "D", "hours": "h", "minutes": "m", "seconds": "s", "milliseconds": "ms"}
_DATES = "dates"


class LevelAxis(NamedTuple):
    """An axis that reaches a little beyond the first and the last merge."""

    scale: str  # "linear" or "log"
    low: float
    high: float
    counts: str  # what its numbers count: one of _DURATIONS, _DATES, or "" for plain numbers

    @property
    def unit(self) -> str:
        """Words for the end of the axis' label."""
        return f" ({self.counts})" if self.counts in _DURATIONS else ""

    def ends(self, dendrogram: Dendrogram) -> tuple[float, float]:
        """Return the strict end, at which all vertices are alone, and the lax one."""
        return (self.low, self.high) if dendrogram.ascending else (self.high, self.low)

    def places(self, levels: NDArray[Any]) -> NDArray[np.float64]:
        """Return the levels as coordinates. An infinite one is at the end."""
        return _as_numbers(levels, self.counts).clip(self.low, self.high)

    def steps(self, dendrogram: Dendrogram) -> NDArray[np.float64]:
        """Return the places of all levels, between the two ends."""
        strict, lax = self.ends(dendrogram)
        return np.concatenate([[strict], self.places(dendrogram.levels), [lax]])

    def depths(self, places: NDArray[Any], dendrogram: Dendrogram) -> NDArray[np.float64]:
        """Return shares of the axis, from 0 at the lax end to 1 at the strict one."""
        values = np.append(places, self.ends(dendrogram))
        values = np.log(values) if self.scale == "log" else values
        return np.asarray((values[:-2] - values[-1]) / (values[-2] - values[-1]), np.float64)

    def set_ticks(self, axis: Any) -> None:
        """Mark dates as such, and a few powers of ten by 1, 2, 5, so that a level can be read."""
        if self.counts == _DATES:
            dates = matplotlib("dates")
            axis.set_major_locator(dates.AutoDateLocator())
            axis.set_major_formatter(dates.ConciseDateFormatter(axis.get_major_locator()))
        elif self.scale == "log" and self.high < 1e4 * self.low:
            ticker, marks = (
                matplotlib("ticker"),
                (1, 2, 5) if self.high < 500 * self.low else (1, 3),
            )
            axis.set_major_locator(ticker.LogLocator(subs=marks))
            axis.set_major_formatter("{x:,g}")
            axis.set_minor_formatter(ticker.NullFormatter())


def level_axis(*dendrograms: Dendrogram) -> LevelAxis:
    """Choose a logarithmic scale if the levels allow it, and crowd the low end of a linear one."""
    counts = _what_is_counted([tree.levels for tree in dendrograms])
    levels = np.concatenate([_as_numbers(tree.levels, counts) for tree in dendrograms])
    finite = levels[np.isfinite(levels)] if np.isfinite(levels).any() else np.ones(1)
    low, high = float(finite.min()), float(finite.max())
    if low > 0 and high >= _WIDE * low and counts != _DATES:
        moved = np.concatenate([tree._moved() for tree in dendrograms])
        if moved[levels < low + (high - low) / 10].sum() > _CROWD * moved.sum():
            factor = high**_MARGIN / low**_MARGIN
            return LevelAxis("log", low / factor, high * factor, counts)
    margin = _MARGIN * (high - low) or (counts != _DATES) * abs(high) / 2 or 1
    are_ks = all(tree.k is None for tree in dendrograms)
    return LevelAxis("linear", 0 if are_ks else low - margin, high + margin, counts)


def _what_is_counted(levels: list[NDArray[Any]]) -> str:
    kinds = {array.dtype.kind if array.dtype.kind in "mM" else "" for array in levels}
    if len(kinds) > 1:
        raise ValueError("dates, durations and numbers cannot share an axis: pass another ax")
    if kinds != {"m"}:
        return _DATES if kinds == {"M"} else ""
    for name in _DURATIONS:
        if any((np.abs(_as_numbers(array, name)) >= 3).any() for array in levels):
            break
    return name


def _as_numbers(levels: NDArray[Any], counts: str) -> NDArray[np.float64]:
    if counts == _DATES:
        levels = matplotlib("dates").date2num(levels)
    elif counts:
        is_calendar = np.datetime_data(levels.dtype)[0] in ("Y", "M")  # of an average length
        levels = levels.astype("m8[s]") if is_calendar else levels
        levels = levels / np.timedelta64(1, _DURATIONS[counts])  # type: ignore[call-overload]
    return np.asarray(levels, np.float64)


def title_of(dendrogram: Dendrogram) -> str:
    """Return words for what the dendrogram holds."""
    if dendrogram.k is None:
        return f"k-edge {dendrogram._noun}s"
    return f"{dendrogram.k}-edge components by threshold"
