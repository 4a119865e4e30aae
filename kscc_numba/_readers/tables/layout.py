"""Working out an edge list's header and columns from its first rows.

The rules are those of "Edge lists" in docs/input.md. Where the first rows leave a doubt, `Layout`
carries it to the reader, who settles it from the whole file or refuses.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from ..._graph.headings import direction_column, named_pairs
from ..common import Options
from ..text.lines import Dialect, Place, Row, rows
from .columns import choose_columns, headings_of
from .dialect import find_dialect, first_rows
from .header import commented_header, find_header, is_title


class Layout(NamedTuple):
    """How to read the rows."""

    dialect: Dialect
    start: Place  # of the first row that may be an edge
    sample: Sequence[Row] = ()  # the first rows from there
    columns: tuple[int, int] = (0, 1)
    has_named_columns: bool = False  # by the header or the user
    header: Row | None = None
    kind_column: int | None = None  # Gephi's column "type"
    doubt: Row | None = None  # a header whose names must not, or an edge whose ids must, recur
    headings: Sequence[str] = ()  # of the header, or of a comment that stands for one


def find_layout(text: str, options: Options) -> Layout:
    """Decide what the options leave open."""
    dialect, start = find_dialect(text, options)
    sample, layout = first_rows(text, start, dialect), Layout(dialect, start)
    if not sample:
        return layout
    header, doubtful = find_header(sample, options)
    if header:
        following = itertools.islice(rows(text, header.start, dialect), 1, None)
        start = next((row.start for row in following), Place(len(text)))
        body = [row for row in sample if row.start >= start]
        names: Row | None = header
    else:
        body = list(itertools.dropwhile(is_title, sample)) or sample
        names = commented_header(text, body[0], dialect) if options.header is None else None
        start = body[0].start if names or body[0] is not sample[0] else start
    columns = choose_columns(names, body, options)
    return layout._replace(
        start=start,
        sample=body,
        columns=columns or (0, 1),
        has_named_columns=bool(options.columns or (names and named_pairs(names.fields))),
        header=header,
        headings=headings_of(names, body, options),
        kind_column=direction_column(header.fields) if header else None,
        doubt=(header or body[0]) if doubtful and names is header else None,
    )
