"""Working out an edge list's separator, header and columns from its first rows.

The rules are those of "Edge lists" in docs/input.md. Where the first rows leave a doubt, `Layout`
carries it to the reader, who settles it from the whole file or refuses.
"""

import contextlib
import itertools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from .columns import choose_columns, named_pairs
from .common import FileError, Options
from .header import TITLE_ROWS, commented_header, find_header, is_title
from .text import MARKS, NUMBER, Place, Row, after, rows

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_SAMPLE = 300  # rows
_PLAIN_COMMENT = re.compile(f"[{MARKS}]([\\s{MARKS}]|$)")  # unless the user names the marks
_EDGE_DATA = re.compile(r"[^{]*[^,;]([\t;,| ])\{.*\}")  # as NetworkX ends a row


class Layout(NamedTuple):
    """How to read the rows."""

    separator: str
    comment: re.Pattern[str]  # matches the lines that are surely comments
    start: Place  # of the first row that may be an edge
    sample: Sequence[Row] = ()  # the first rows from there
    columns: tuple[int, int] = (0, 1)
    has_named_columns: bool = False  # by the header or the user
    header: Row | None = None
    kind_column: int | None = None  # Gephi's column "type"
    doubt: Row | None = None  # a header whose names must not, or an edge whose ids must, recur


def find_layout(text: str, options: Options) -> Layout:
    """Decide what the options leave open."""
    if options.comments is None:
        comment = _PLAIN_COMMENT
    else:
        comment = re.compile(f"[{re.escape(options.comments)}]" if options.comments else "(?!)")
    start, separator = Place(), options.separator
    if hint := re.match(r'"?sep=([^\n"])"?\n', text):  # Excel's
        start, separator = after(text, start), separator or hint[1]
    separator = separator or _find_separator(text, start, comment)
    sample, layout = _sample(text, start, separator, comment), Layout(separator, comment, start)
    if not sample:
        return layout
    header, doubtful = find_header(sample, options)
    if header:
        following = itertools.islice(rows(text, header.start, separator, comment), 1, None)
        start = next((row.start for row in following), Place(len(text)))
        body = [row for row in sample if row.start >= start]
        names: Row | None = header
    else:
        body = list(itertools.dropwhile(is_title, sample)) or sample
        names = commented_header(text, body[0], separator) if options.header is None else None
        start = body[0].start if names or body[0] is not sample[0] else start
    columns = choose_columns(names, body, options)
    kinds = [i for i, name in enumerate(header.fields if header else ()) if name.lower() == "type"]
    return layout._replace(
        start=start,
        sample=body,
        columns=columns or (0, 1),
        has_named_columns=bool(options.columns or (names and named_pairs(names.fields))),
        header=header,
        kind_column=kinds[0] if kinds else None,
        doubt=(header or body[0]) if doubtful and names is header else None,
    )


def _sample(text: str, start: Place, separator: str, comment: re.Pattern[str]) -> list[Row]:
    """Return the first rows, if possible only those that cannot be comments."""
    first: list[Row] = []
    with contextlib.suppress(FileError):  # the reader meets it again, unless the separator is wrong
        for row in itertools.islice(rows(text, start, separator, comment), _SAMPLE):
            first.append(row)
    if comment is not _PLAIN_COMMENT:
        return first
    return [row for row in first if row.text[0] not in MARKS] or first


def _find_separator(text: str, start: Place, comment: re.Pattern[str]) -> str:
    """Choose the character that best splits the rows below any title."""
    scores: dict[str, tuple[Any, ...]] = {}
    for separator in SEPARATORS:
        sample = _sample(text, start, separator, comment)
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
            len({len(fields) for fields in body}) == 1,
            len(table),
            min(map(len, body)),
        )
    best = [separator for separator, score in scores.items() if score == max(scores.values())]
    if len(best) > 1:
        line = _sample(text, start, best[0], comment)[-1].start.line
        choice = " or ".join(SEPARATORS[separator] for separator in best)
        raise FileError(line, f"{choice} may separate the fields: give separator= (--separator)")
    return best[0] if best else " "
