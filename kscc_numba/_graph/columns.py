"""Columns of pandas, polars, Arrow and NumPy behind one interface, without importing them."""

import decimal
import numbers
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._runtime.forks import import_late
from .foreign import is_instance
from .names import flat_array, is_missing, object_array

Coded = tuple[NDArray[Any], list[str]]  # the position of each row, and the distinct texts, sorted
_SAMPLE = 300  # rows


class Column:
    """A flat NumPy array. The subclasses hold another package's column."""

    def __init__(self, items: Any) -> None:
        self.items = items

    def __len__(self) -> int:
        return len(self.items)

    def values(self) -> NDArray[Any]:
        """Return the items, none of them rounded unless some are missing."""
        return np.asarray(self.items)

    def missing(self) -> NDArray[np.bool_]:
        """Mark the nulls, NaN and NaT."""
        values = self.values()
        if values.dtype == object:
            return np.fromiter(map(is_missing, values), bool, len(values))
        return np.asarray(values != values)

    def row(self, i: int) -> str:
        """Return words for a row."""
        return f"row {i}"

    def holds_numbers(self) -> bool:
        """Tell whether one of the first items is a number."""
        return any(
            isinstance(item, numbers.Real | decimal.Decimal)
            and not isinstance(item, bool | np.timedelta64)
            and not is_missing(item)
            for item in self.top().values()
        )

    def top(self) -> "Column":
        """Return the first rows."""
        return type(self)(self.items[:_SAMPLE])

    def is_text(self) -> bool:
        """Tell whether `code` can take this column."""
        return False

    def code(self, *others: "Column") -> Coded | None:
        """Give positions to the texts of this column and others like it, if their package can."""
        raise NotImplementedError


class _Pandas(Column):
    def values(self) -> NDArray[Any]:
        return np.asarray(self.items.to_numpy())

    def missing(self) -> NDArray[np.bool_]:
        nulls = np.asarray(self.items.isna())  # which leaves out NaN in nullable floats
        return super().missing() if self.items.dtype.kind == "f" and not nulls.any() else nulls

    def row(self, i: int) -> str:
        label = self.items.index[i : i + 1].tolist()[0]
        return f"row {i}" if str(label) == str(i) else f"row {i} (index {label!r})"

    def top(self) -> Column:
        return _Pandas(self.items.head(_SAMPLE))

    def is_text(self) -> bool:
        kinds = getattr(self.items.dtype, "categories", self.items)
        return bool(sys.modules["pandas"].api.types.infer_dtype(kinds) == "string")

    def code(self, *others: Column) -> Coded | None:
        both = sys.modules["pandas"].concat([c.items for c in (self, *others)], ignore_index=True)
        codes, distinct = both.factorize()
        is_python = both.dtype == object or getattr(both.dtype, "storage", "") == "python"
        if is_python and (np.asarray(distinct, object)[codes] != np.asarray(both, object)).any():
            return None  # some versions cut texts off at a NUL, and merge lone surrogates
        if hasattr(distinct, "categories"):  # which would sort in their own order
            distinct = distinct.categories[distinct.codes]
        order = distinct.argsort()
        return _ranks(order)[codes], distinct[order].to_numpy().tolist()


class _Polars(Column):
    def values(self) -> NDArray[Any]:
        dtype = self.items.dtype
        is_plain = dtype.is_float() or (dtype.is_integer() and "128" not in str(dtype))
        is_time = str(dtype).startswith(("Date", "Duration")) and not getattr(dtype, "time_zone", 0)
        if is_plain or is_time:
            return np.asarray(self.items.to_numpy())
        objects = object_array(self.items.to_list())
        if str(dtype) == "Time" or getattr(dtype, "time_unit", "") == "ns":
            counts = self.items.to_physical().fill_null(0).to_numpy()
            return _with_nanoseconds(objects, counts, is_date=str(dtype) != "Time")
        return objects

    def missing(self) -> NDArray[np.bool_]:
        return super().missing() if not self.is_text() else self.items.is_null().to_numpy()

    def is_text(self) -> bool:
        return str(self.items.dtype).startswith(("String", "Categorical", "Enum"))

    def code(self, *others: Column) -> Coded:
        polars = sys.modules["polars"]
        both = polars.concat([column.items.cast(polars.String) for column in (self, *others)])
        distinct = both.unique().sort()
        return both.cast(polars.Enum(distinct)).to_physical().to_numpy(), distinct.to_list()


class _Arrow(Column):
    """A chunked array. Its own `to_numpy` would import pandas."""

    def values(self) -> NDArray[Any]:
        arrow, kind = sys.modules["pyarrow"], self.items.type
        if self.is_text():
            return object_array(self._as_text().to_pylist())
        if arrow.types.is_dictionary(kind):
            return _Arrow(self.items.cast(kind.value_type)).values()
        if str(kind) == "time64[ns]":
            objects = object_array(self.items.cast(arrow.time64("us"), safe=False).to_pylist())
            counts = _Arrow(self.items.cast(arrow.int64()).fill_null(0)).values()
            return _with_nanoseconds(objects, counts, is_date=False)
        dtype = _numpy_type(kind)
        if dtype is None or self.items.null_count:
            return object_array(self.items.to_pylist())
        stored = np.dtype(np.int32) if arrow.types.is_date32(kind) else dtype
        parts = [
            np.frombuffer(part.buffers()[1], stored, len(part), part.offset * stored.itemsize)
            for part in self.items.chunks
            if len(part)
        ]
        return np.concatenate([np.empty(0, stored), *parts]).astype(dtype, copy=False)

    def missing(self) -> NDArray[np.bool_]:
        is_whole = self.is_text() and not self._as_text().null_count
        return np.zeros(len(self), bool) if is_whole else super().missing()

    def is_text(self) -> bool:
        is_coded = sys.modules["pyarrow"].types.is_dictionary(kind := self.items.type)
        return str(kind.value_type if is_coded else kind) in (
            "string",
            "large_string",
            "string_view",
        )

    def code(self, *others: Column) -> Coded:
        arrow = sys.modules["pyarrow"]
        texts = (_Arrow(column.items)._as_text() for column in (self, *others))
        parts = [part for text in texts for part in text.chunks]
        coded = (
            arrow.chunked_array(parts, arrow.large_string()).combine_chunks().dictionary_encode()
        )
        order = import_late("pyarrow.compute").sort_indices(coded.dictionary)
        codes, places = (as_column(array, "").values() for array in (coded.indices, order))
        return _ranks(places)[codes], coded.dictionary.take(order).to_pylist()

    def _as_text(self) -> Any:
        arrow, items = sys.modules["pyarrow"], self.items
        if arrow.types.is_dictionary(items.type):  # Arrow cannot look up views
            items = items.cast(arrow.dictionary(items.type.index_type, arrow.large_string()))
        return items.cast(arrow.large_string())


def as_column(items: Any, what: str) -> Column:
    """Wrap any package's column, or a sequence."""
    if is_instance(items, "pandas", "Series"):
        is_arrow = hasattr(items.dtype, "pyarrow_dtype")  # not all of which pandas can handle
        return _Arrow(items.array.__arrow_array__()) if is_arrow else _Pandas(items)
    if is_instance(items, "polars", "Series"):
        return _Polars(items)
    if is_instance(items, "pyarrow", "ChunkedArray"):
        return _Arrow(items)
    if is_instance(items, "pyarrow", "Array"):
        return _Arrow(sys.modules["pyarrow"].chunked_array([items]))
    return Column(flat_array(items, what, "values"))


def _with_nanoseconds(objects: NDArray[Any], counts: NDArray[Any], is_date: bool) -> NDArray[Any]:
    """Replace the times that Python's have rounded by NumPy's: in UTC, or since midnight."""
    exact = counts.astype("M8[ns]" if is_date else "m8[ns]")
    for i in np.flatnonzero(counts % 1000):
        objects[i] = exact[i]
    return objects


def _numpy_type(kind: Any) -> np.dtype[Any] | None:
    """Return the type in which NumPy can hold the items of an Arrow type, if there is one."""
    types = sys.modules["pyarrow"].types
    if types.is_integer(kind):
        return np.dtype(str(kind))
    if types.is_floating(kind):
        return np.dtype(f"f{kind.bit_width // 8}")
    if types.is_timestamp(kind) and kind.tz is None:
        return np.dtype(f"M8[{kind.unit}]")
    if types.is_duration(kind):
        return np.dtype(f"m8[{kind.unit}]")
    return np.dtype("M8[D]") if types.is_date32(kind) else None


def _ranks(order: NDArray[Any]) -> NDArray[np.int32]:
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order))
    return ranks
