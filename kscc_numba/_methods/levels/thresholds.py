"""Thresholds as the recursion takes them: integers that are largest for the strictest."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._compiler.spans import LongArray


def as_keys(weights: NDArray[Any], ascending: bool) -> LongArray:
    """Return a key for each weight."""
    keys = weights.view(np.int64)
    if weights.dtype.kind == "f" and keys.min(initial=0) < 0:  # a sign bit and a magnitude
        keys = np.where(keys < 0, np.iinfo(np.int64).min - keys, keys)
    return -keys if ascending else keys


def from_keys(keys: LongArray, dtype: np.dtype[Any], ascending: bool) -> NDArray[Any]:
    """Return the weight of each key."""
    keys = -keys if ascending else keys
    return np.copysign(np.abs(keys).view(np.float64), keys) if dtype.kind == "f" else keys
