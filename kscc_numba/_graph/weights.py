"""Weights at the border: any numbers to the two array types that kernels take."""

import decimal
import math
import numbers
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .names import object_array

Weights = NDArray[Any]  # finite: int64 if all are whole and their sum is exact, else float64
EdgeName = Callable[[int], str]  # words for the edge that has the i-th value

EXACT_SUM = 2**62  # whole weights are integers while their magnitudes add up to less
EXACT_FLOAT = 2**53  # floats hold every integer up to this
_BLOCK = 1 << 15  # values that stay in the cache from one operation to the next


def weight_choice(weight: Any) -> Any:
    """Check the argument `weight`. Return None, True, False, or a name or number."""
    if isinstance(weight, np.bool_):
        return bool(weight)
    if not isinstance(weight, Hashable) or callable(weight):
        raise TypeError(
            f"weight must be True, False, None or a name, not {type(weight).__name__}; "
            "give the values themselves to Graph.from_edges(sources, targets, weights=...)"
        )
    return weight


def value_array(values: Any) -> NDArray[Any]:
    """Return a sequence as an array, without rounding its items or making text of them."""
    if np.ma.is_masked(values):
        values = np.where(values.mask, np.array(None), values.data.astype(object))
    if isinstance(values, str | bytes | set | dict) or not hasattr(values, "__iter__"):
        raise TypeError(f"weights must be a sequence of numbers, not {type(values).__name__}")
    array = np.asarray(values) if hasattr(values, "__array__") else object_array(list(values))
    if isinstance(values, np.matrix) and 1 in array.shape:
        array = array.ravel()
    if array.ndim != 1:
        raise ValueError(f"weights must be one-dimensional, but has shape {array.shape}")
    return array


def as_weights(values: NDArray[Any], edge_name: EdgeName) -> Weights:
    """Check and convert a flat array of any type. One that is right already is not copied."""
    if not len(values):
        return np.zeros(0, np.int64)
    if values.dtype.kind in "biu":
        exact = _has_exact_sum(values)
        return np.require(values, np.int64 if exact else np.float64, ["C", "A", "E"])
    reals = _as_reals(values)
    with np.errstate(all="ignore"):
        whole = _as_whole(reals)
        is_finite = whole is not None or np.isfinite(reals.sum()) or np.isfinite(reals).all()
    if not is_finite:
        at = int(np.isfinite(reals).argmin())
        raise ValueError(f"the weight of {edge_name(at)} {_fault(values[at])}")
    if whole is None:
        return reals
    is_wider = values.dtype == object or values.dtype == np.longdouble
    if is_wider and _largest_magnitude(whole) >= EXACT_FLOAT:  # the floats were rounded
        whole = np.fromiter((int(value.real) for value in values), np.int64, len(values))
    return whole if _has_exact_sum(whole) else reals


def _as_reals(values: NDArray[Any]) -> NDArray[np.float64]:
    """Return floats, with NaN for whatever is no real number."""
    if values.dtype.kind == "c":
        values = np.where(values.imag == 0, values.real, np.nan)
    if values.dtype.kind == "f" or (values.dtype == object and _are_plain(values)):
        try:
            with np.errstate(over="ignore"):
                return np.require(values, np.float64, ["C", "A", "E"])
        except OverflowError:
            pass
    return np.fromiter(map(_as_real, values), np.float64, len(values))


def _are_plain(objects: NDArray[Any]) -> bool:
    return set(map(type, objects)) <= {int, float, np.int64, np.float64}


def _as_real(value: Any) -> float:
    if not isinstance(value, numbers.Complex | decimal.Decimal | np.bool_):
        return math.nan
    if isinstance(value, np.timedelta64) or value.imag != 0:  # NumPy calls the first an integer
        return math.nan
    try:
        return float(value.real)
    except OverflowError:
        return math.inf
    except ValueError:  # Decimal's signalling NaN
        return math.nan


def _as_whole(reals: NDArray[np.float64]) -> NDArray[np.int64] | None:
    """Return the same numbers as integers, or None at the first block that has another."""
    whole = np.empty(len(reals), np.int64)
    for first in range(0, len(reals), _BLOCK):
        given, cast = reals[first : first + _BLOCK], whole[first : first + _BLOCK]
        cast[:] = given
        if (cast != given).any() or given.max() > EXACT_SUM:  # a cast may stop at 2**63 - 1
            return None
    return whole


def _largest_magnitude(integers: NDArray[Any]) -> int:
    return max(int(integers.max()), -int(integers.min()))


def _has_exact_sum(integers: NDArray[Any]) -> bool:
    """Tell whether the magnitudes add up to less than EXACT_SUM. Most take one pass, or none."""
    if len(integers) << 8 * integers.itemsize <= EXACT_SUM:
        return True
    if 0 <= int(np.bitwise_or.reduce(integers)) * len(integers) < EXACT_SUM:
        return True
    if _largest_magnitude(integers) >= EXACT_SUM:
        return False
    high, low = np.divmod(np.abs(integers.astype(np.int64)), 2**31)  # neither sum can wrap
    return (int(high.sum()) << 31) + int(low.sum()) < EXACT_SUM


def _fault(value: Any) -> str:
    """Say what is wrong with a value that gave no finite float."""
    if value is None or type(value).__name__ in ("NAType", "MaskedConstant"):
        return "is missing"
    real = _as_real(value)
    if math.isinf(real):
        return "is infinite" if value in (math.inf, -math.inf) else "is too large for a float"
    if isinstance(value, float | np.floating):
        return "is missing (NaN)"
    shown = repr(value.item() if isinstance(value, np.str_ | np.complexfloating) else value)
    return f"is not a real number: {shown[:60]}"
