"""Weights at the border: *values* as the user gave them, and the *weights* that can be added up."""

import contextlib
import decimal
import math
import numbers
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .names import as_objects, flat_array, object_array
from .times import as_times

# int64 if all are whole, else float64 without NaN. Beside an infinity, integers that floats would
# round stay Python objects. Dates and durations have NumPy's types, without NaT.
Values = NDArray[Any]
Weights = NDArray[Any]  # the same, but float64 unless all are whole and their sum is exact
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
    return flat_array(values, "weights", "numbers")


def as_values(given: NDArray[Any], edge_name: EdgeName) -> Values:
    """Check and convert a flat array of any type. One that is right already is not copied."""
    if (times := as_times(given)) is not None:
        if (wrong := np.isnat(times)).any():
            raise ValueError(f"the weight of {edge_name(int(wrong.argmax()))} is missing")
        return times
    if not len(given):
        return np.zeros(0, np.int64)
    if given.dtype.kind in "biu":
        fits = given.dtype.kind != "u" or int(given.max()) < 2**63
        return np.require(given, np.int64 if fits else np.float64, ["C", "A", "E"])
    reals = _as_reals(given)
    with np.errstate(all="ignore"):
        whole = _as_whole(reals)
        if whole is None and not np.isfinite(reals.sum()) and (wrong := np.isnan(reals)).any():
            at = int(wrong.argmax())
            raise ValueError(f"the weight of {edge_name(at)} {_fault(given[at])}")
    if given.dtype in (object, np.longdouble) and may_be_rounded(reals):
        pairs = zip(given, reals.tolist(), strict=True)
        exact = [real if math.isinf(real) else int(value.real) for value, real in pairs]
        return np.array(exact, np.int64) if np.isfinite(reals).all() else object_array(exact)
    return reals if whole is None else whole


def as_weights(values: Values) -> Weights:
    """Return the values in a type in which no sum of them wraps."""
    if values.dtype == object or (values.dtype.kind == "i" and not has_exact_sum(values)):
        return values.astype(np.float64)
    return values


def join_values(parts: list[Values]) -> Values:
    """Return the parts in one array, without rounding the integers of one to another's floats."""
    parts = [part for part in parts if len(part)] or [np.zeros(0, np.int64)]
    if len({part.dtype.kind for part in parts}) == 1:
        return np.concatenate(parts)
    return np.concatenate([as_objects(part) for part in parts])


def may_be_rounded(reals: NDArray[np.float64]) -> bool:
    """Tell whether the finite floats are all whole, and stand for longer integers of 64 bits."""
    sizes = np.abs(reals[np.isfinite(reals)])
    return bool(EXACT_FLOAT <= sizes.max(initial=0) < 2**63 and not (sizes % 1).any())


def _as_reals(values: NDArray[Any]) -> NDArray[np.float64]:
    """Return floats, with NaN for whatever is no real number, or is finite and too large."""
    if values.dtype.kind == "c":
        values = np.where(values.imag == 0, values.real, np.nan)
    if values.dtype.kind == "f" or (values.dtype == object and _are_plain(values)):
        with contextlib.suppress(OverflowError, FloatingPointError), np.errstate(over="raise"):
            return np.require(values, np.float64, ["C", "A", "E"])
    return np.fromiter(map(_as_real, values), np.float64, len(values))


def _are_plain(objects: NDArray[Any]) -> bool:
    return set(map(type, objects)) <= {int, float, np.int64, np.float64}


def _as_real(value: Any) -> float:
    if not isinstance(value, numbers.Complex | decimal.Decimal | np.bool_):
        return math.nan
    if isinstance(value, np.timedelta64) or value.imag != 0:  # NumPy calls the first an integer
        return math.nan
    try:
        real = float(value.real)
    except (OverflowError, ValueError):  # the latter for Decimal's signalling NaN
        return math.nan
    return math.nan if math.isinf(real) and real != value else real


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


def has_exact_sum(integers: NDArray[Any]) -> bool:
    """Tell whether the magnitudes add up to less than EXACT_SUM. Most take one pass."""
    if 0 <= int(np.bitwise_or.reduce(integers)) * len(integers) < EXACT_SUM:
        return True
    if _largest_magnitude(integers) >= EXACT_SUM:
        return False
    high, low = np.divmod(np.abs(integers), 2**31)  # neither sum can wrap
    return (int(high.sum()) << 31) + int(low.sum()) < EXACT_SUM


def _fault(value: Any) -> str:
    """Say what is wrong with a value that gave no float."""
    if value is None or type(value).__name__ in ("NAType", "MaskedConstant"):
        return "is missing"
    if isinstance(value, numbers.Real | decimal.Decimal) and not isinstance(value, np.timedelta64):
        is_nan = value.is_nan() if isinstance(value, decimal.Decimal) else value != value
        return "is missing (NaN)" if is_nan else "is too large for a float"
    shown = repr(value.item() if isinstance(value, np.str_ | np.complexfloating) else value)
    return f"is not a real number: {shown[:60]}"
