"""Which two columns of an edge list hold the source and the target."""

import re
from collections.abc import Sequence
from typing import Any

from ..._graph.headings import choose_ends, find_ends, named_pairs
from ..common import FileError, Options
from ..text.lines import Row

ASK_COLUMNS = "name the source and the target with columns= (--columns)"
_VERTEX_ID = re.compile(r"(?i)(node|vertex)([ _]?(id|name))?|id|name")


def names_columns(fields: Sequence[str]) -> bool:
    """Tell whether a row is like the header of a table of edges or of vertices."""
    return bool(_VERTEX_ID.fullmatch(fields[0]) or named_pairs(fields))


def choose_columns(header: Row | None, body: list[Row], options: Options) -> tuple[int, int] | None:
    """Return the source's and the target's column, or None if nothing says which they are."""
    if options.columns and _are_numbers(options.columns):
        return int(options.columns[0]), int(options.columns[1])
    fields = headings_of(header, body, options)
    line = header.start.line if header else 1
    try:
        return find_ends(fields, options.columns) if options.columns else choose_ends(fields)
    except ValueError as error:
        raise FileError(line, f"{error}: {ASK_COLUMNS}") from None


def headings_of(header: Row | None, body: list[Row], options: Options) -> list[str]:
    """Return the heading of each column, as far as there are any."""
    if header is None:
        return []
    is_numbered = options.columns is not None and _are_numbers(options.columns)
    return [""] * (not is_numbered and _has_row_names(header, body)) + header.fields


def _are_numbers(columns: Sequence[Any]) -> bool:
    return not any(isinstance(column, str) for column in columns)


def _has_row_names(header: Row, body: list[Row]) -> bool:
    """Tell whether each row starts with a name that has no heading, as R writes a table."""
    if all(map(str.isdigit, header.fields)):  # counts
        return False
    if not body or any(len(row.fields) != len(header.fields) + 1 for row in body):
        return False
    if len({row.fields[0] for row in body}) < len(body):
        return False
    if all(re.match(r'"[0-9]+"', row.text) for row in body) and header.text[0] == '"':
        return True
    if any(re.fullmatch(r"\{.*|[#%].*|-?[0-9]*[.,][0-9]+", row.fields[-1]) for row in body):
        return False  # the field without a heading is a weight or a remark
    raise FileError(
        body[0].start.line,
        f"the rows have one field more than the header: quote any name that holds the separator, "
        f"or {ASK_COLUMNS}, by number",
    )
