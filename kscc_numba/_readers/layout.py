"""Working out an edge list's separator, header and columns from its first rows.

The rules are those of "Edge lists" in docs/input.md. Where the first rows leave a doubt, `Layout`
carries it to the reader, who settles it from the whole file or refuses.
"""

import contextlib
import itertools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from .common import FileError, Options, quoted
from .text import MISSING, NUMBER, Place, Row, after, lines, rows

MARKS = "#%"  # these start a comment, or a name
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
ASK_HEADER = "say header=True or header=False (--header, --no-header)"
ASK_COLUMNS = "name the source and the target with columns= (--columns)"
_SAMPLE = 300  # rows
_TITLE_ROWS = 20
_SOURCES = {"source", "from", "src", "origin", "start", "1"}
_TARGETS = {"target", "to", "dst", "dest", "destination", "tgt", "end", "2"}
_NOT_ENDS = {
    "id",
    "index",
    "edge",
    "edgeid",
    "weight",
    "time",
    "timestamp",
    "date",
    "type",
    "label",
}


class Layout(NamedTuple):
    """How to read the rows."""

    separator: str
    comment: re.Pattern[str]  # matches the lines that are surely comments
    start: Place  # of the first row that may be an edge
    columns: tuple[int, int] = (0, 1)
    header: Row | None = None
    kind_column: int | None = None  # Gephi's column "type"
    doubt: Row | None = None  # a header whose names must not, or an edge whose ids must, recur


def find_layout(text: str, options: Options) -> Layout:
    """Decide what the options leave open."""
    if options.comments is None:
        comment = re.compile(f"[{MARKS}]([\\s{MARKS}]|$)")
    else:
        comment = re.compile(f"[{re.escape(options.comments)}]" if options.comments else "(?!)")
    start, separator = Place(), options.separator
    if hint := re.match(r'"?sep=([^\n"])"?\n', text):  # Excel's
        start, separator = after(text, start), separator or hint[1]
    separator = separator or _find_separator(text, start, comment)
    sample, layout = _sample(text, start, separator, comment), Layout(separator, comment, start)
    if not sample:
        return layout
    header, doubtful = _find_header(sample, options)
    if header is None:
        first = next(
            i for i, row in enumerate(sample) if i == len(sample) - 1 or not _is_title(row)
        )
        names = (
            _commented_header(text, sample[first], separator) if options.header is None else None
        )
        start = sample[first].start if first else start
        doubt = sample[first] if doubtful and not names else None
        return layout._replace(start=start, columns=_columns(names, options), doubt=doubt)
    following = itertools.islice(rows(text, header.start, separator, comment), 1, None)
    kinds = [i for i, name in enumerate(header.fields) if name.lower() == "type"]
    return layout._replace(
        start=next((row.start for row in following), Place(len(text))),
        columns=_columns(header, options),
        header=header,
        kind_column=kinds[0] if kinds else None,
        doubt=header if doubtful else None,
    )


def _sample(text: str, start: Place, separator: str, comment: re.Pattern[str]) -> list[Row]:
    """Return the first rows, if possible only those that cannot be comments."""
    first: list[Row] = []
    with contextlib.suppress(FileError):  # the reader meets it again, unless the separator is wrong
        for row in itertools.islice(rows(text, start, separator, comment), _SAMPLE):
            first.append(row)
    if comment.match("#x") or comment.match("%x") or comment.pattern == "(?!)":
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
            any(named_columns(fields) for fields in table[:_TITLE_ROWS]),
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


def named_columns(fields: Sequence[str]) -> tuple[int, int] | None:
    """Return the columns whose names say source and target, preferring the plainest names."""
    exact = [field.lower() for field in fields]
    for pair in (("source", "target"), ("from", "to")):
        if pair[0] in exact and pair[1] in exact:
            return exact.index(pair[0]), exact.index(pair[1])
    # Names such as source_id and FromNodeId, or node1 and node2.
    plain = re.compile(r"node|vertex|name|id\b|[\W_]")
    names = [plain.sub("", name) if name[:1].isalpha() else "" for name in exact]
    source, target = (
        [i for i, n in enumerate(names) if n in known] for known in (_SOURCES, _TARGETS)
    )
    return (source[0], target[0]) if source and target else None


def _find_header(sample: list[Row], options: Options) -> tuple[Row | None, bool]:
    """Return the header, if there is one, and whether that is still in doubt."""
    table = [row for row in sample if len(row.fields) > 1]  # the others are titles, or faults
    if not table or (options.header is not None and not options.header):
        return None, False
    wanted = {c.lower() for c in options.columns or () if isinstance(c, str)}
    sure = bool(options.header or wanted)
    for i, row in enumerate(table[:_TITLE_ROWS]):
        if wanted <= {f.lower() for f in row.fields} if wanted else named_columns(row.fields):
            return row, not sure and not _tops_numbers(row, table[i + 1 :], range(len(row.fields)))
        if _is_edge(row, table[i + 1 :]):
            break
    ends = [c for c in options.columns or (0, 1) if not isinstance(c, str)]
    # Above rows of numbers, the last row of words is the header.
    for i, row in enumerate(table[:_TITLE_ROWS]):
        if ends and all(_tops_numbers(row, table[i + 1 :], [column]) for column in ends):
            return row, not sure
        if any(NUMBER.fullmatch(field) for field in row.fields[:2]):
            break
    row, *below = table
    others = [column for column in range(len(row.fields)) if column not in ends]
    has_index = bool(below and below[0].fields[0]) and _is_pandas_header(row.fields)
    if sure or has_index or _tops_numbers(row, below, others):
        return row, not sure and not has_index
    return None, bool(below) and not any(map(NUMBER.fullmatch, row.fields))


def _is_pandas_header(fields: list[str]) -> bool:
    """Tell whether an unnamed index comes before columns that have names or count from 0."""
    named = fields[1:3] == ["0", "1"] or not any(map(NUMBER.fullmatch, fields))
    return len(fields) > 2 and not fields[0] and named


def _tops_numbers(row: Row, below: list[Row], columns: Sequence[int]) -> bool:
    """Tell whether one of the columns has a word in this row, and numbers in all those below."""
    below = [other for other in below if other.fields != row.fields]
    return bool(below) and any(
        column < len(row.fields)
        and not NUMBER.fullmatch(row.fields[column])
        and not MISSING.fullmatch(row.fields[column])
        and all(NUMBER.fullmatch("".join(other.fields[column : column + 1])) for other in below)
        for column in columns
    )


def _is_edge(row: Row, below: list[Row]) -> bool:
    """Tell whether a row is no title: it has two numbers, or an id that comes again."""
    ends = row.fields[:2]
    again = any(end in other.fields[:2] for other in below for end in ends if end)
    return len(ends) == 2 and (again or all(map(NUMBER.fullmatch, ends)))


def _is_title(row: Row) -> bool:
    """Tell a title from a row with one id, where no header follows to show which it is."""
    return len(row.fields) == 1 and len(row.text.split()) > 2


def _commented_header(text: str, first: Row, separator: str) -> Row | None:
    """Return the column names if the last comment above the first row gives them."""
    above = list(itertools.takewhile(lambda line: line[0] < first.start, lines(text, Place())))
    if above:
        names = above[-1][1].lstrip(MARKS).strip()
        fields = [name.strip() for name in names.split(None if separator == " " else separator)]
        if len(fields) == len(first.fields) and named_columns(fields):
            return Row(above[-1][0], names, fields)
    return None


def _columns(header: Row | None, options: Options) -> tuple[int, int]:
    names = [name.lower() for name in header.fields] if header else []
    line, shown = (header.start.line, quoted(header.text)) if header else (1, "")
    if options.columns is not None:
        for column in options.columns:
            if isinstance(column, str) and names.count(column.lower()) != 1:
                raise FileError(line, f"no single column is named {column!r} in the header {shown}")
        source, target = (
            names.index(c.lower()) if isinstance(c, str) else c for c in options.columns
        )
        if source == target:
            raise FileError(line, "the source and the target are the same column")
        return int(source), int(target)
    if named := named_columns(names):
        if any(names.count(names[column]) > 1 for column in named):
            raise FileError(line, f"the header {shown} repeats a name: {ASK_COLUMNS}")
        return named
    first = int(names[:1] == [""] and len(names) > 2)  # pandas' index has no name
    if len(names) > 2 + first and _NOT_ENDS & {
        name.replace("_", "") for name in names[: 2 + first]
    }:
        raise FileError(line, f"the header {shown} does not start with two ends: {ASK_COLUMNS}")
    return first, first + 1
