"""Telling an edge list's header from its title and from its first edge."""

import itertools
from collections.abc import Sequence

from ..._graph.headings import has_index, named_pairs
from ..common import Options
from ..text.lines import MARKS, MISSING, NUMBER, VALUE, Dialect, Place, Row, lines

ASK_HEADER = "say header=True or header=False (--header, --no-header)"
TITLE_ROWS = 20  # the most that may stand above a header


def find_header(sample: list[Row], options: Options) -> tuple[Row | None, bool]:
    """Return the header, if there is one, and whether that answer is still in doubt."""
    table = [row for row in sample if len(row.fields) > 1]  # the others are titles, or faults
    if not table or (options.header is not None and not options.header):
        return None, False
    wanted = {c.lower() for c in options.columns or () if isinstance(c, str)}
    names_weights = isinstance(options.weight, str) and options.weight in table[0].fields
    sure = bool(options.header or wanted or names_weights)
    for i, row in enumerate(table[:TITLE_ROWS]):
        if wanted <= {f.lower() for f in row.fields} if wanted else named_pairs(row.fields):
            return row, not sure and not _tops_numbers(row, table[i + 1 :], range(len(row.fields)))
        if _is_edge(row, table[i + 1 :]):
            break
    ends = [c for c in options.columns or (0, 1) if not isinstance(c, str)]
    # Above rows of numbers, the last row of words is the header.
    for i, row in enumerate(table[:TITLE_ROWS]):
        if ends and all(_tops_numbers(row, table[i + 1 :], [column]) for column in ends):
            return row, not sure
        if any(NUMBER.fullmatch(field) for field in row.fields[:2]):
            break
    row, *below = table
    if sure or (below and below[0].fields[0] and _is_pandas_header(row.fields)):
        return row, False
    if _tops_numbers(row, below, [c for c in range(len(row.fields)) if c not in ends]):
        return row, True
    # A number where the next row has one too marks an edge.
    pairs = zip(row.fields, below[0].fields, strict=False) if below else ()
    return None, bool(below) and not any(all(map(VALUE.fullmatch, pair)) for pair in pairs)


def commented_header(text: str, first: Row, dialect: Dialect) -> Row | None:
    """Return the column names if the last comment above the first row gives them."""
    above = list(itertools.takewhile(lambda line: line[0] < first.start, lines(text, Place())))
    if above:
        names = above[-1][1].lstrip(MARKS).strip()
        separator = None if dialect.separator == " " else dialect.separator
        fields = [name.strip() for name in names.split(separator)]
        if len(fields) == len(first.fields) and named_pairs(fields):
            return Row(above[-1][0], names, fields, len(fields))
    return None


def is_title(row: Row) -> bool:
    """Tell a title from a row with one id, where no header follows to show which it is."""
    return len(row.fields) == 1 and len(row.text.split()) > 2


def _is_pandas_header(fields: list[str]) -> bool:
    """Tell whether an index comes before columns that have names or count from 0."""
    return has_index(fields) and (
        fields[1:3] == ["0", "1"] or not any(map(NUMBER.fullmatch, fields))
    )


def _tops_numbers(row: Row, below: list[Row], columns: Sequence[int]) -> bool:
    """Tell whether one of the columns has a word in this row, and numbers in all those below."""
    below = [other for other in below if other.fields != row.fields]
    return bool(below) and any(
        column < len(row.fields)
        and not NUMBER.fullmatch(row.fields[column])
        and not MISSING.fullmatch(row.fields[column])
        and all(VALUE.fullmatch("".join(other.fields[column : column + 1])) for other in below)
        for column in columns
    )


def _is_edge(row: Row, below: list[Row]) -> bool:
    """Tell whether a row is no title: it has two numbers, or a name that comes again."""
    words = [end for end in row.fields[:2] if not NUMBER.fullmatch(end)]
    return not words or any(word in other.fields[:2] for other in below for word in words if word)
