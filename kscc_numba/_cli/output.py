"""Writing a result: in full or not at all, and with names that stay text."""

import contextlib
import io
import itertools
import json
import os
import re
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, TextIO

import numpy as np
from numpy.typing import NDArray

from .._graph.names import as_objects
from .._graph.times import are_times
from .._results import display
from .._runtime.checks import import_extra

Columns = dict[str, NDArray[Any]]
FORMATS = ("summary", "json", "csv", "tsv", "parquet")
_SUFFIXES = {f".{format}": format for format in FORMATS[1:]} | {".tab": "tsv", ".pq": "parquet"}
# Names under which nobody expects prose.
_UNWRITTEN = (".xlsx", ".xls", ".ods", ".feather", ".arrow", ".npy", ".npz", ".graphml", ".gml")
_SEPARATORS = {"csv": ",", "tsv": "\t"}
# Where a spreadsheet would run what follows, or it would look the same once it has been guarded.
# One that expects semicolons sees no quotes inside a row, and starts a cell or a row within them.
_FORMULA = re.compile(
    r"""(?:\A|(?<=[;\r\n]))(?=["' ]*(?![-+][0-9]+(?:\.[0-9]+)?\Z)[=+\-@\uff1d\uff0b\uff0d\uff20])"""
    r"|\A(?='*[\t\r\n])"
)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')  # `csv` leaves out some, by Python's version
_EMPTY = '""'  # a row of one empty cell, which would be a blank line
_TEXT_OR_INFINITY = re.compile(r'("(?:[^"\\]|\\.)*+")|Infinity')


class Report(NamedTuple):
    """A result in all formats. The large ones are built only when they are written."""

    summary: str
    document: Callable[[], dict[str, Any]]
    columns: Callable[[], Columns]


def complain(message: str) -> None:
    """Write one line to standard error."""
    print(f"kscc: {display.printable(message)}", file=sys.stderr)


def choose_format(format: str | None, path: str | None) -> str:
    """Return the format that is asked for, or else the one that the path's suffix stands for."""
    suffix = os.path.splitext(path or "")[1].lower()
    if suffix in (".gz", ".bz2", ".xz", ".zip"):
        raise ValueError(f"-o does not compress: drop {suffix}, or pipe the output instead")
    if format is None and suffix in _UNWRITTEN:
        raise ValueError(f"-o writes no {suffix} files: take .csv, .tsv, .json or .parquet")
    format = format or _SUFFIXES.get(suffix, "summary")
    if format == "parquet":
        import_extra("pyarrow.parquet", "parquet")
        if path in (None, "-") and sys.stdout.isatty():
            raise ValueError("Parquet is not for a terminal: give -o PATH")
    return format


def write_report(stream: TextIO, format: str, what_was_read: str, report: Report) -> None:
    """Write the report in one of the `FORMATS`."""
    if isinstance(stream, io.TextIOWrapper):
        is_data = format in _SEPARATORS and not stream.isatty()
        stream.reconfigure(encoding="utf-8" if is_data else None, errors="backslashreplace")
    if format == "summary":
        stream.write(f"{what_was_read}{report.summary}\n")
    elif format == "json":
        stream.write(_as_json(report.document()) + "\n")
    elif format == "parquet":
        stream.buffer.write(_as_parquet(report.columns()))
    else:
        columns, on_terminal = report.columns(), stream.isatty()
        for row in itertools.chain([tuple(columns)], _rows_of(columns)):
            line = _SEPARATORS[format].join(_cell(value, on_terminal) for value in row)
            stream.write(f"{line or _EMPTY}\n")
    stream.flush()


def records_of(columns: Columns) -> list[dict[str, Any]]:
    """Return a table as a JSON document holds it."""
    return [dict(zip(columns, row, strict=True)) for row in _rows_of(columns)]


def _rows_of(columns: Columns) -> Iterator[tuple[Any, ...]]:
    return zip(*(as_objects(column).tolist() for column in columns.values()), strict=True)


def _as_json(document: dict[str, Any]) -> str:
    """JSON has no word for infinity, so write a number that parsers round to it."""
    text = json.dumps(document, default=str)
    if "Infinity" not in text:
        return text
    return _TEXT_OR_INFINITY.sub(lambda found: found[1] or "1e999", text)


def _as_parquet(columns: Columns) -> Any:
    arrow, parquet = (import_extra(name, "parquet") for name in ("pyarrow", "pyarrow.parquet"))

    def as_array(column: NDArray[Any]) -> Any:
        if are_times(column) and column.dtype != "M8[D]":  # Arrow counts seconds or less
            return arrow.array(column + np.timedelta64(0, "s"))
        if column.dtype != object:
            return arrow.array(column)
        with contextlib.suppress(arrow.ArrowException, OverflowError):  # names of several types
            return arrow.array(column.tolist(), None if len(column) else arrow.string())
        return arrow.array(list(map(str, column)))

    content = arrow.BufferOutputStream()
    parquet.write_table(arrow.table({name: as_array(c) for name, c in columns.items()}), content)
    return content.getvalue()


def _cell(value: Any, on_terminal: bool) -> str:
    if isinstance(value, int | float):
        return str(value)
    text = "" if value is None else _FORMULA.sub("'", str(value))
    text = display.printable(text) if on_terminal else text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


@contextlib.contextmanager
def open_output(path: str | None, source: str) -> Iterator[TextIO]:
    """Open standard output, or a draft that replaces the file at `path` if all goes well."""
    if path is None or path == "-":
        yield sys.stdout
        return
    if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe; a folder raises
        with open(path, "w", encoding="utf-8") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    if target.exists() and _is_source(target, source):
        raise ValueError(f"{path} is the input, which is never overwritten")
    draft = target.with_name(f".kscc-{secrets.token_hex(6)}.part")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    try:
        if target.exists():
            shutil.copymode(target, draft)
        with draft.open("w", encoding="utf-8") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _is_source(target: Path, source: str) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source)
    except (OSError, ValueError):  # the reader will say what is wrong
        return False
    return os.path.samestat(status, target.stat())
