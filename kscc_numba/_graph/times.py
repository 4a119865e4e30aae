"""Dates and durations as weights. They can be compared, which is all that thresholds need."""

import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .names import is_missing

ONLY_THRESHOLDS = "the weights are dates or durations, which serve only threshold_dendrogram"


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


def as_times(given: NDArray[Any]) -> NDArray[Any] | None:
    """Return an array of dates, or of durations, with NaT for gaps; None if it holds others."""
    if are_times(given):
        return np.require(given, given.dtype.newbyteorder("="), ["C", "A", "E"])
    if given.dtype != object or not len(given) or (first := as_time(given[0])) is None:
        return None
    kind = type(first)
    times = [kind("NaT", "D") if is_missing(value) else as_time(value) for value in given]
    return np.array(times) if set(map(type, times)) == {kind} else None
