"""Lines, fields and integers in a text whose lines all end in a newline."""

import contextlib
import functools
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common import FileError
from .scan import RowShape, scan_rows

SCAN_FROM = 1 << 19  # characters; Python reads less than this sooner than the scanner loads
_CHUNK = 1 << 22
MARKS = "#%"  # these start a comment, or a name
NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
INFINITE = re.compile(r"(?i:[-+]?inf(inity)?)")
VALUE = re.compile(f"{NUMBER.pattern}|{INFINITE.pattern}")  # as a weight may be, but no id
SHEET_ERROR = re.compile(r"#(N/A|REF!|DIV/0!|VALUE!|NAME\?|NUM!|NULL!)")
MISSING = re.compile(rf"(?i)na|nan|n/a|<na>|null|none|-?inf(inity)?|[-?.]|{SHEET_ERROR.pattern}")
# Text in brackets, up to three deep, as Python writes tuples and lists.
BRACKETS = r"[(\[](?:[^()\[\]\n]|" * 2 + r"[(\[][^()\[\]\n]*[)\]]" + r")*+[)\]]" * 2
_BLANKS = re.compile("[ \t]+")


class Place(NamedTuple):
    """The start of a line."""

    offset: int = 0
    line: int = 1


class Row(NamedTuple):
    """A line that is not blank, or several lines that quotes hold together."""

    start: Place
    text: str  # the first line, without padding
    fields: list[str]  # without the empty ones at the end
    width: int  # with them


class Dialect(NamedTuple):
    """How lines fall into fields."""

    separator: str
    comment: re.Pattern[str]  # matches the lines that are surely comments
    width: int = 0  # the usual number of fields, if apostrophes make it matter
    has_tuples: bool = False  # then no separator counts within brackets


def lines(text: str, start: Place) -> Iterator[tuple[Place, str]]:
    """Yield the lines that are not blank, without padding."""
    offset, line = start
    while offset < len(text):
        end = text.index("\n", offset)
        if content := text[offset:end].strip():
            yield Place(offset, line), content
        offset, line = end + 1, line + 1


def top_comments(text: str, mark: str) -> list[tuple[Place, str]]:
    """Return the comment lines above the first row."""
    return list(itertools.takewhile(lambda line: line[1][0] == mark, lines(text, Place())))


def after(text: str, place: Place) -> Place:
    """Return the start of the next line."""
    return Place(text.index("\n", place.offset) + 1, place.line + 1)


def line_of(text: str, name: str) -> int:
    """Return the number of the first line that spells out this name, or else 1."""
    found = re.search(rf"{re.escape(name)}(?<![\w.].{{{len(name)}}})(?![\w.])", text)
    return text.count("\n", 0, found.start()) + 1 if found else 1


def rows(text: str, start: Place, dialect: Dialect) -> Iterator[Row]:
    """Yield the rows that are neither comments nor empty."""
    (offset, line), (separator, comment, _, has_tuples) = start, dialect
    while offset < len(text):
        end, place = text.index("\n", offset), Place(offset, line)
        content = text[offset:end]
        stripped = content.strip()
        if stripped and not comment.match(stripped):
            if '"' in content or "'" in content or has_tuples:
                fields, end = _split_by_width(text, place, dialect)
                line += text.count("\n", offset, end)
            elif separator == " ":
                fields = stripped.split() if stripped.isprintable() else _BLANKS.split(stripped)
            else:
                fields = [field.strip() for field in content.split(separator)]
            width = len(fields)
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                yield Row(place, stripped, fields, width)
        offset, line = end + 1, line + 1


def _split_by_width(text: str, place: Place, dialect: Dialect) -> tuple[list[str], int]:
    """Split a row with quotes. Apostrophes are none if only so the row has the usual width."""
    fields, end = _split_quoted(text, place, _field(dialect, apostrophes_quote=True))
    if len(fields) < dialect.width:
        with contextlib.suppress(FileError):
            other = _split_quoted(text, place, _field(dialect, apostrophes_quote=False))
            if len(other[0]) == dialect.width:
                return other
    return fields, end


@functools.lru_cache
def _field(dialect: Dialect, *, apostrophes_quote: bool) -> re.Pattern[str]:
    """Return a pattern whose groups are a field in double quotes, in single quotes, and bare."""
    separator = dialect.separator
    stops = " \t" if separator == " " else re.escape(separator)
    pad = "[ ]*" if separator == "\t" else "[ \t]*"
    single = r"'([^'\n]*)'" if apostrophes_quote else "(?!)()"
    # Between tabs, a name may start with a quoted word.
    is_open = r'"[^"\t\n]*(?:"[^"\t\n]*"[^"\t\n]*)*[\t\n]' if separator == "\t" else '"'
    in_quotes = rf"""(?:"((?:[^"]|"")*+)"|{single}){pad}(?=[{stops}\n])"""
    bare = rf"(?:{BRACKETS}|[^{stops}\n])*+" if dialect.has_tuples else rf"[^{stops}\n]*"
    return re.compile(rf"{pad}+(?:{in_quotes}|(?!{is_open})({bare}))")


def _split_quoted(text: str, place: Place, field: re.Pattern[str]) -> tuple[list[str], int]:
    """Return the fields of a row, and the offset of the newline that ends it."""
    fields, offset = [], place.offset
    while True:
        if not (match := field.match(text, offset)):
            line = place.line + text.count("\n", place.offset, offset)
            raise FileError(line, "a quote opens a field here, but none closes it")
        double, single, bare = match.groups()
        fields.append((double.replace('""', '"') if double else single or bare or "").strip())
        if text[match.end()] == "\n":
            return fields, match.end()
        offset = match.end() + 1


def scan(text: str, start: Place, shape: RowShape, comments: str) -> NDArray[np.int64] | None:
    """Read a large text of plain integer rows with the compiled scanner, or return None."""
    if not is_plain(text, start, shape.separator, comments):
        return None
    skips, ends, count = skip_table(comments), np.empty((0, 2), np.int64), 0
    for chunk, end in chunks(text, start):
        if (most := count + np.count_nonzero(chunk == ord("\n"))) > len(ends):
            # Room for the rest at this rate. To count all lines first would take a tenth longer.
            expected = most * (len(text) - start.offset) // (end - start.offset)
            known, ends = ends[:count], np.empty((expected + expected // 8, 2), np.int64)
            ends[:count] = known
        found = scan_rows(chunk, shape, skips, ends[count:].ravel())
        if found < 0:
            return None
        count += found
    return ends[:count] if count else None  # the lines passed over may be edges after all


def is_plain(text: str, start: Place, separator: int, comments: str) -> bool:
    """Tell whether the text is large enough for the scanner, and has no quotes or sheet errors."""
    if len(text) - start.offset < SCAN_FROM or separator > 127 or not comments.isascii():
        return False
    if text.find('"', start.offset) >= 0 or text.find("'", start.offset) >= 0:
        return False
    return text.find("#", start.offset) < 0 or not SHEET_ERROR.search(text, start.offset)


def skip_table(comments: str) -> NDArray[np.uint8]:
    """Mark the characters that start a line which the scanner passes over."""
    skips = np.zeros(256, np.uint8)
    skips[list(b"\n" + comments.encode())] = 1
    return skips


def chunks(text: str, start: Place) -> Iterator[tuple[NDArray[np.uint8], int]]:
    """Yield the bytes of some whole lines at a time, and the offset at which they end."""
    offset = start.offset
    while offset < len(text):
        end = text.index("\n", min(offset + _CHUNK, len(text) - 1)) + 1
        yield np.frombuffer(bytearray(text[offset:end], "utf-8", "replace"), np.uint8), end
        offset = end
