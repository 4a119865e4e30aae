"""Parquet and Feather: tables of edges, of which pyarrow reads only the columns that are needed."""

import contextlib
import errno
import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..._graph.frames import Table, of_arrow
from ..._graph.tables import table_edges
from ..._runtime.checks import check_size, import_extra
from ..._runtime.forks import import_late
from ..common import Edges, Options, quoted
from ..storage.source import first_bytes, parts_of
from ..tables.columns import ASK_COLUMNS


def is_parquet(data: bytes) -> bool:
    """Tell whether the bytes start as Parquet does: a mark, then a page or else the footer."""
    return data.startswith((b"PAR1\x15", b"PAR1\x26"))


def is_feather(data: bytes) -> bool:
    """Tell whether the bytes start as Arrow's file format does, which is Feather 2."""
    return data.startswith(b"ARROW1\0")


def read_parquet(content: bytes | Path, options: Options) -> Edges:
    """Read an edge for each row of a file, or of all files below a folder."""
    if isinstance(content, Path) and content.is_dir():
        return _read_folder(content, options)
    with _opened(content, "Parquet") as source:
        file = import_late("pyarrow.parquet").ParquetFile(source)
        check_size(0, file.metadata.num_rows)
        schema = file.schema_arrow

        def column(i: int) -> Any:
            name = schema.names[i]
            # pyarrow 18 cannot read a file without row groups, which polars writes for no rows.
            table = file.read([name]) if file.num_row_groups else schema.empty_table()
            return table.column(name)

        return read_table("Parquet", of_arrow(schema, column), options)


def _read_folder(folder: Path, options: Options) -> Edges:
    """Read a data set in parts. A folder such as `year=2025` adds a column, as in Hive."""
    paths = []
    for path in parts_of(folder):
        if not is_parquet(first_bytes(path)):
            message = f"Is a directory, with files other than Parquet, such as {quoted(path.name)}"
            raise IsADirectoryError(errno.EISDIR, message, str(folder))
        paths.append(str(path))
    if not paths:
        raise IsADirectoryError(errno.EISDIR, "Is a directory, without Parquet files", str(folder))
    if (folder / "_delta_log").exists():
        raise ValueError("a Delta table keeps deleted rows: load it, and call Graph.from_table")
    arrow = import_extra("pyarrow", "parquet")
    with _errors("Parquet"):
        dataset = functools.partial(
            import_late("pyarrow.dataset").dataset,
            paths,
            format="parquet",
            filesystem=import_late("pyarrow.fs").LocalFileSystem(),
            partitioning="hive",
            partition_base_dir=str(folder),
        )
        first = dataset()
        schemas = [part.physical_schema for part in first.get_fragments()]
        if len({frozenset(schema.names) for schema in schemas}) > 1:
            raise ValueError("the files in the folder differ in their columns: read only one table")
        schema = arrow.unify_schemas([first.schema, *schemas], promote_options="permissive")
        parts, n_keys = dataset(schema=schema), len(schema) - len(schemas[0])
        check_size(0, parts.count_rows())
        table = of_arrow(schema, lambda i: parts.to_table([schema.names[i]]).column(0), n_keys)
        return read_table("Parquet folder", table, options)


def read_feather(content: bytes | Path, options: Options) -> Edges:
    """Read an edge for each row."""
    with _opened(content, "Feather") as source:
        ipc = import_late("pyarrow.ipc")

        def column(i: int) -> Any:
            file = ipc.open_file(source, options=ipc.IpcReadOptions(included_fields=[i]))
            items = file.read_all().column(0)
            items.validate(full=True)  # Arrow trusts the file's offsets otherwise
            return items

        return read_table("Feather", of_arrow(ipc.open_file(source).schema, column), options)


def read_table(format: str, table: Table, options: Options) -> Edges:
    """Read a table by the rules of `Graph.from_table`."""
    edges = table_edges(table, options.columns, options.weight, ASK_COLUMNS)
    words = f"the column {edges.weight_label!r}"
    notes = tuple((None, message) for message in edges.warnings)
    return Edges(
        format,
        edges.tails,
        edges.heads,
        edges.names,
        True,
        notes,
        edges.mutual,
        edges.weights,
        words,
    )


@contextlib.contextmanager
def _opened(content: bytes | Path, format: str) -> Iterator[Any]:
    """Open the content for pyarrow, which would take some paths for addresses on a network."""
    arrow = import_extra("pyarrow", "parquet")
    source = (
        arrow.OSFile(str(content)) if isinstance(content, Path) else arrow.BufferReader(content)
    )
    with _errors(format), source:
        yield source


@contextlib.contextmanager
def _errors(format: str) -> Iterator[None]:
    arrow = import_late("pyarrow")
    try:
        yield
    except (arrow.ArrowException, OSError, KeyError, OverflowError, UnicodeError) as error:
        cause = str(error).strip().partition("\n")[0]
        raise ValueError(f"the {format} file is damaged, or cannot be read ({cause})") from None
    except TypeError as error:  # lists as ids
        raise ValueError(str(error)) from None
