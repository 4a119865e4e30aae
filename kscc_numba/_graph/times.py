"""Dates and durations as weights. They can be compared, which is all that thresholds need."""

import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .names import is_missing

ONLY_THRESHOLDS = "the weights are dates or durations, which serve only threshold_dendrogram"
_ATTOSECONDS: dict[str, int] = {
    **{unit: 1000**power for power, unit in enumerate(("as", "fs", "ps", "ns", "us", "ms", "s"))},
    **{unit: size * 10**18 for unit, size in (("m", 60), ("h", 3600), ("D", 86400), ("W", 604800))},
}


def are_times(values: NDArray[Any] | None) -> bool:
    """Tell whether this is an array of NumPy's dates or durations."""
    return values is not None and values.dtype.kind in "mM"


def as_time(value: Any) -> Any:
    """Return any package's date or duration as NumPy's, in UTC if it has a zone; else None."""
    if isinstance(value, np.datetime64 | np.timedelta64):
        return value
    if not isinstance(value, datetime.date | datetime.timedelta):
        return None
    if hasattr(value, "to_numpy"):  # pandas, which counts nanoseconds
        return value.to_numpy()
    if isinstance(value, datetime.timedelta):
        return np.timedelta64(value)
    if isinstance(value, datetime.datetime) and value.tzinfo is not None:
        value = value.astimezone(datetime.UTC).replace(tzinfo=None)
    return np.datetime64(value)


def attoseconds(time: Any) -> int:
    """Return one of NumPy's times as an integer. Its own comparisons may wrap between units."""
    if np.datetime_data(time.dtype)[0] in ("Y", "M"):
        time = time.astype(f"{time.dtype.kind}8[s]")
    unit, count = np.datetime_data(time.dtype)
    return int(time.astype(np.int64)) * count * _ATTOSECONDS.get(unit, 1)


def as_times(given: NDArray[Any]) -> NDArray[Any] | None:
    """Return an array of dates, or of durations, with NaT for gaps; None if it holds others."""
    if are_times(given):
        return np.require(given, given.dtype.newbyteorder("="), ["C", "A", "E"])
    if given.dtype != object or not len(given) or (first := as_time(given[0])) is None:
        return None
    kind = type(first)
    times = [kind("NaT", "D") if is_missing(value) else as_time(value) for value in given]
    return np.array(times) if set(map(type, times)) == {kind} else None
