"""The tables of pandas, polars, Arrow and NumPy behind one interface."""

import functools
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .columns import Column, as_column
from .foreign import is_instance


class Table(NamedTuple):
    """Columns that are fetched only when they are needed."""

    labels: Sequence[Any]
    column: Callable[[int], Column]
    holds_numbers: Callable[[int], bool]
    row_labels: Callable[[], Sequence[Any]] = list  # those that a matrix would have
    n_index: int = 0  # this many of the last columns are levels of pandas' index

    @property
    def headings(self) -> list[str]:
        """The labels as text, without padding."""
        return [str(label).strip() for label in self.labels]


def as_table(table: Any) -> Table:
    """Wrap any package's table, or a mapping from labels to columns."""
    if is_instance(table, "pandas", "DataFrame"):
        return _of_pandas(table)
    if is_instance(table, "polars", "DataFrame"):
        return _of_columns(table.columns, table.to_series)
    if is_instance(table, "pyarrow", "Table") or is_instance(table, "pyarrow", "RecordBatch"):
        return of_arrow(table.schema, table.column)
    if isinstance(table, np.ndarray) and table.dtype.names:
        table = {name: table[name] for name in table.dtype.names}
    if isinstance(table, Mapping):
        return _of_columns(list(table), list(table.values()).__getitem__)
    advice = "for two arrays use Graph.from_edges, and for a file read_graph"
    if hasattr(table, "collect"):
        advice = "call .collect()"
    elif hasattr(table, "compute"):
        advice = "call .compute()"
    elif is_instance(table, "pandas", "Series"):
        advice = "if the two ends are its index, call .reset_index()"
    raise TypeError(
        "expected a table of pandas, polars or Arrow, or a dict of columns, not "
        f"{type(table).__name__}: {advice}"
    )


def of_arrow(schema: Any, fetch: Callable[[int], Any], n_keys: int = 0) -> Table:
    """Wrap Arrow's columns, with the index that pandas noted. The last `n_keys` act as one too."""
    stored, (levels, ranges) = len(schema.names), _noted_index(schema)
    is_index = not any(name.startswith("__index_level_") for name in levels)
    is_index = is_index and schema.names[stored - len(levels) :] == levels

    @functools.cache
    def column(i: int) -> Column:
        if i < stored:
            return as_column(fetch(i), "")
        name, numbers = list(ranges.items())[i - stored]
        if len(numbers) != len(column(0)):
            raise ValueError(f"the index {name!r} was stored as a range that does not fit the rows")
        return Column(np.arange(numbers.start, numbers.stop, numbers.step))

    def holds_numbers(i: int) -> bool:
        types, kind = sys.modules["pyarrow"].types, schema.types[i]
        kind = kind.value_type if types.is_dictionary(kind) else kind
        return bool(types.is_integer(kind) or types.is_floating(kind) or types.is_decimal(kind))

    n_index = len(levels) * is_index + n_keys + len(ranges)
    return Table([*schema.names, *ranges], column, holds_numbers, n_index=n_index)


def _noted_index(schema: Any) -> tuple[list[str], dict[Any, range]]:
    """Return the levels of pandas' index that are columns, and a named one that is only a range."""
    try:
        noted = schema.pandas_metadata["index_columns"]
        ranges = {
            level["name"]: range(level["start"], level["stop"], level["step"])
            for level in noted
            if isinstance(level, dict) and level["name"] not in (None, *schema.names)
        }
        return [level for level in noted if level in schema.names], ranges
    except (TypeError, LookupError, ValueError):  # the note is absent or damaged
        return [], {}


def _of_columns(labels: Sequence[Any], fetch: Callable[[int], Any]) -> Table:
    def column(i: int) -> Column:
        return as_column(fetch(i), f"the column {labels[i]!r}")

    return Table(labels, column, lambda i: column(i).holds_numbers())


def _of_pandas(frame: Any) -> Table:
    """Wrap a DataFrame. Named levels of its index follow the columns, as they do in Parquet."""
    labels, index = frame.columns.tolist(), frame.index
    is_count = is_instance(index, "pandas", "RangeIndex") and index.name is None
    levels = [i for i, name in enumerate(index.names) if name is not None and name not in labels]

    def fetch(i: int) -> Any:
        if i < len(labels):
            return frame.iloc[:, i]
        return index.get_level_values(levels[i - len(labels)]).to_series(index=index)

    table = _of_columns(labels + [index.names[level] for level in levels], fetch)
    row_labels = list if is_count and len(frame) <= 3 else index.tolist
    return table._replace(row_labels=row_labels, n_index=len(levels))
