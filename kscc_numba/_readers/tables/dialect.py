"""Working out a table's separator, comments and width from its first rows."""

import collections
import contextlib
import itertools
import re
from typing import Any

from ..._graph.headings import named_pairs
from ..common import FileError, Options
from ..text.lines import BRACKETS, MARKS, NUMBER, Dialect, Place, Row, after, rows
from .header import TITLE_ROWS

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
SAMPLE = 300  # rows
_SAMPLE_LENGTH = 1 << 18  # characters, which only the rows of a matrix reach
_PLAIN_COMMENT = re.compile(f"[{MARKS}]([\\s{MARKS}]|$)")  # unless the user names the marks
_EDGE_DATA = re.compile(r"[^{]*[^,;]([\t;,| ])\{.*\}")  # as NetworkX ends a row
_TUPLE = rf"\w*(?=[(\[][^\n)\]]*[, ]){BRACKETS}"
_TUPLE_AS_ID = re.compile(  # the first or the second of two fields
    rf"(?m)^[ \t]*+(?![{MARKS}])(?:{_TUPLE}[ \t,;|]+[^\s,;|]|[^\s,;|]++[ \t,;|]++{_TUPLE})"
)


def find_dialect(text: str, options: Options) -> tuple[Dialect, Place]:
    """Decide what the options leave open. Also return where the table starts."""
    comment, start, separator = comment_pattern(options), Place(), options.separator
    if hint := re.match(r'"?sep=([^\n"])"?\n', text):  # Excel's
        start, separator = after(text, start), separator or hint[1]
    dialect = Dialect(" ", comment, has_tuples=_has_tuples(text))
    dialect = dialect._replace(separator=separator or _find_separator(text, start, dialect))
    if "'" not in text:
        return dialect, start
    # Only rows with fewer than two apostrophes are sure to have the width that they seem to.
    plain = (row for row in first_rows(text, start, dialect) if row.text.count("'") < 2)
    widths = collections.Counter(row.width for row in plain if row.width > 1)
    return dialect._replace(width=max(widths, key=widths.__getitem__, default=0)), start


def _has_tuples(text: str) -> bool:
    """Tell whether an id is written as NetworkX writes a vertex of a grid."""
    last = max(text.rfind("("), text.rfind("["))  # often in a comment at the top
    return last >= 0 and _TUPLE_AS_ID.search(text, 0, text.index("\n", last)) is not None


def comment_pattern(options: Options) -> re.Pattern[str]:
    """Return a pattern for the lines that are surely comments."""
    if options.comments is None:
        return _PLAIN_COMMENT
    return re.compile(f"[{re.escape(options.comments)}]" if options.comments else "(?!)")


def first_rows(text: str, start: Place, dialect: Dialect) -> list[Row]:
    """Return a sample from the top, if possible only of rows that cannot be comments."""
    first: list[Row] = []
    with contextlib.suppress(FileError):  # the reader meets it again, unless the separator is wrong
        for row in itertools.islice(rows(text, start, dialect), SAMPLE):
            if (
                len(first) > TITLE_ROWS
                and row.start.offset - first[0].start.offset > _SAMPLE_LENGTH
            ):
                break
            first.append(row)
    if dialect.comment is not _PLAIN_COMMENT:
        return first
    return [row for row in first if row.text[0] not in MARKS] or first


def _find_separator(text: str, start: Place, dialect: Dialect) -> str:
    """Choose the character that best splits the rows below any title."""
    scores: dict[str, tuple[Any, ...]] = {}
    for separator in SEPARATORS:
        sample = first_rows(text, start, dialect._replace(separator=separator))
        table = [row.fields for row in sample if len(row.fields) > 1]
        body = table[len(table) // 2 :]
        if not body or all(fields[0].endswith((",", ";")) for fields in body):
            continue
        scores[separator] = (
            all((m := _EDGE_DATA.fullmatch(row.text)) and m[1] == separator for row in sample),
            any(named_pairs(fields) for fields in table[:TITLE_ROWS]),
            any(fields[0] for fields in table),  # or else the rows are indented
            all(NUMBER.fullmatch(field or "0") for fields in body for field in fields[:2]),
            2 * len(table) > len(sample) or len(sample[-1].fields) > 1,
            separator != " ",
            separator == "\t",
            len({len(fields) for fields in body}) == 1 or len({r.width for r in sample}) == 1,
            len(table),
            min(map(len, body)),
        )
    best = [separator for separator, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        line = first_rows(text, start, dialect._replace(separator=best[0]))[-1].start.line
        choice = " or ".join(SEPARATORS[separator] for separator in best)
        raise FileError(line, f"{choice} may separate the fields: give separator= (--separator)")
    return best[0] if best else " "
