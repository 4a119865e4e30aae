"""Thresholds as the recursion takes them: integers that are largest for the strictest."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._compiler.spans import LongArray

_WIDEST = 2**63 - 2**21  # the recursion needs a level beyond the keys at each end


def as_keys(values: NDArray[Any], ascending: bool) -> LongArray:
    """Return a key for each integer, float, date or duration of 64 bits."""
    keys = values.view(np.int64)
    if _needs_ranks(values):
        keys = np.unique(keys, return_inverse=True)[1].astype(np.int64)
    elif values.dtype.kind == "f" and keys.min(initial=0) < 0:  # a sign bit and a magnitude
        keys = np.where(keys < 0, np.iinfo(np.int64).min - keys, keys)
    return -keys if ascending else keys


def from_keys(keys: LongArray, values: NDArray[Any], ascending: bool) -> NDArray[Any]:
    """Return for each key that of the `values` which it stands for."""
    keys = -keys if ascending else keys
    if _needs_ranks(values):
        return np.unique(values)[keys]
    if values.dtype.kind == "f":
        return np.copysign(np.abs(keys).view(np.float64), keys)
    return keys.view(values.dtype)


def _needs_ranks(values: NDArray[Any]) -> bool:
    if values.dtype.kind == "f" or not len(values):
        return False
    keys = values.view(np.int64)
    return not -_WIDEST < keys.min() <= keys.max() < _WIDEST
