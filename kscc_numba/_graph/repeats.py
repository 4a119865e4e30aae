"""The one weight of an edge that is listed several times."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.csr import Csr
from .weights import EXACT_SUM, Values, has_exact_sum

RULES = ("sum", "min", "max")


def check_repeats(repeats: Any, has_weights: bool, parallel_edges: bool = False) -> None:
    """Check the argument `repeats`, and refuse it where it would have no effect."""
    if repeats is None:
        return
    if not isinstance(repeats, str) or repeats not in RULES:
        raise ValueError(f"repeats must be 'sum', 'min', 'max' or None, not {repeats!r}")
    if not has_weights:
        raise ValueError(
            "repeats chooses among the weights of an edge: ask for weights (--weight) too"
        )
    if parallel_edges:
        raise ValueError("repeats merges the edges that parallel_edges keeps apart: give only one")


def merge_repeats(rows: Csr, values: Values | None, rule: str = "sum") -> tuple[Csr, Values]:
    """Make one entry of the copies of an edge in sorted rows. Without values, count them."""
    m = len(rows.indices)
    is_first = np.ones(m + 1, bool)
    np.not_equal(rows.indices[1:], rows.indices[:-1], out=is_first[1:m])
    is_first[rows.indptr] = True
    bounds = np.flatnonzero(is_first)
    merged = Csr(bounds.searchsorted(rows.indptr).astype(np.uint32), rows.indices[bounds[:-1]])
    if values is None:
        return merged, np.diff(bounds).astype(np.int64, copy=False)
    if len(merged.indices) == m:
        return rows, values
    if rule == "sum":
        return merged, _add_up(values, bounds[:-1])
    return merged, (np.minimum if rule == "min" else np.maximum).reduceat(values, bounds[:-1])


def adds_up_plainly(values: Values) -> bool:
    """Tell whether no sum of these values can wrap or overflow."""
    if values.dtype.kind == "i":
        return has_exact_sum(values)
    with np.errstate(over="ignore"):
        return values.dtype.kind == "f" and bool(np.isfinite(np.abs(values).sum()))


def _add_up(values: Values, starts: NDArray[Any]) -> Values:
    """Add up each run. Integers that might wrap become floats, and finite ones stay finite."""
    if values.dtype.kind == "M":
        raise ValueError("dates cannot be added up: give repeats='min' or 'max' (--repeats)")
    if values.dtype.kind in "mO" or adds_up_plainly(values):
        return np.add.reduceat(values, starts)
    if values.dtype.kind == "i":
        reals = values.astype(np.float64)
        fits = np.add.reduceat(np.abs(reals), starts).max() < EXACT_SUM
        return np.add.reduceat(values if fits else reals, starts)
    is_infinite, largest = np.isinf(values), sys.float_info.max
    with np.errstate(over="ignore", invalid="ignore"):
        finite = np.add.reduceat(np.where(is_infinite, 0, values), starts).clip(-largest, largest)
        return np.asarray(finite + np.add.reduceat(np.where(is_infinite, values, 0), starts))
