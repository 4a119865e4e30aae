"""Edge lists: a row for each edge, with ids that are integers or text."""

import array
import itertools
import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..._graph.headings import MUTUAL, named_pairs
from ..._graph.ids import number_integers
from ..._graph.weights import Values
from ..common import Edges, FileError, Note, Options, quoted
from ..tables.columns import ASK_COLUMNS, names_columns
from ..tables.dialect import SEPARATORS
from ..tables.header import ASK_HEADER
from ..tables.layout import Layout, find_layout
from ..tables.lookalikes import check_labels_and_marks, check_shape
from ..tables.weight_column import WeightPlace, find_weights
from ..text.ids import number_texts
from ..text.lines import MARKS, MISSING, NUMBER, SHEET_ERROR, VALUE, Row, rows, scan
from ..text.scan import RowShape
from ..text.spelling import check_spellings
from ..text.weights import WeightFields, scan_weights

_GAPS = ("NA", "<NA>", "N/A", "NaN", "NULL", "\\N")  # as R, pandas and databases write them
_FEW = 5  # names, which show whether the writer quotes all


def read_edge_list(text: str, options: Options) -> Edges:
    """Read the rows as edges. The vertices are the ids that occur."""
    layout = find_layout(text, options)
    separator = layout.dialect.separator
    words = f"edge list ({SEPARATORS.get(separator, repr(separator))}"
    words += ", header)" if layout.header else ", no header)"
    is_guess = bool(layout.sample) and not layout.has_named_columns
    if is_guess and options.format is None:
        check_labels_and_marks(layout)
    notes: list[Note] = []
    place, table, weights = _place_of_weights(layout, options), None, None
    if scanned := _scan(text, layout, options, place):
        (ends, names), weights = number_integers(scanned[0]), scanned[1]
        notes += check_spellings(text, (), names)
    else:
        table = _EdgeList(layout, options, place)
        table.read(text)
        positions, names = number_texts(list(table.ids))
        notes += [*table.warnings, *check_spellings(text, table.ids, names)]
        ends = positions[np.array(table.ends, np.intp)].reshape(-1, 2)
    if not len(ends) and not layout.header and not text.strip():
        raise FileError(1, "the file is empty")
    mutual = np.frombuffer(table.mutual, bool) if table and table.mutual else None
    edges = Edges(words, ends[:, 0], ends[:, 1], names, mutual=mutual)
    if is_guess and len(ends):
        notes += check_shape(text, layout, options, edges, place.column if place else None)
    if table and layout.doubt:  # last, as a table of another kind often causes this doubt
        table.check_first_row(layout.doubt)
    if table and options.weight is not None:
        weights = table.weights.parse()
        notes += table.weights.warnings()
    edges = edges._replace(weights=weights, weighed_by=place.words if place else edges.weighed_by)
    return edges._replace(warnings=tuple(notes))


def _place_of_weights(layout: Layout, options: Options) -> WeightPlace | None:
    if options.weight is None or not layout.sample:
        return None
    try:
        return find_weights(list(layout.headings), layout.sample, layout.columns, options.weight)
    except ValueError as error:
        raise FileError((layout.header or layout.sample[0]).start.line, str(error)) from None


def _scan(
    text: str, layout: Layout, options: Options, place: WeightPlace | None
) -> tuple[NDArray[np.int64], Values | None] | None:
    """Return the ids and any weights if the compiled scanner can read them."""
    separator, start = layout.dialect.separator, layout.start
    shape = RowShape(ord(separator), *layout.columns, max(layout.columns) + 1, 0)
    marks = MARKS if options.comments is None else options.comments
    if layout.kind_column is not None or (place and place.key is not None):
        return None
    if (ids := scan(text, start, shape, marks)) is None or place is None:
        return None if ids is None else (ids, None)
    weights = scan_weights(text, start, separator, marks, place.column, place.widest)
    return None if weights is None else (ids, weights)


def read_commented_list(text: str, options: Options, mark: str) -> Edges:
    """Read an edge list whose comments, which start with `mark`, have shown it to be one."""
    comments = mark if options.comments is None else options.comments
    return read_edge_list(text, options._replace(comments=comments, format="edges"))


class _EdgeList:
    """Collects the edges row by row, and then settles the doubts that only the whole file can."""

    def __init__(self, layout: Layout, options: Options, place: WeightPlace | None) -> None:
        self.layout, self.options, self.place = layout, options, place
        self.weights = WeightFields(layout.dialect.separator)
        self.ids: dict[str, int] = {}  # in order of first appearance
        self.ends = array.array("q")
        self.mutual = bytearray()  # for each edge, if a column tells: whether it goes both ways
        self.widths: dict[int, Row] = {}  # the first row for each number of fields that are words
        self.warnings: list[Note] = []

    def read(self, text: str) -> None:
        layout, marked = self.layout, []
        marks = MARKS if self.options.comments is None else ""
        line = layout.start.line
        for row in rows(text, layout.start, layout.dialect):
            follows_break, line = row.start.line > line + 1, row.start.line
            if row.text[0] in marks and not SHEET_ERROR.match(row.text):
                marked.append(row)
            elif not layout.header or row.fields != layout.header.fields:  # joined files repeat it
                if follows_break and self.options.columns is None:
                    self._check_heading(row)
                self._add(row)
        are_numbers = bool(self.ids) and all(map(NUMBER.fullmatch, self.ids))
        for mark in "" if are_numbers else marks:
            for row in self._rows_of_names(text, mark, [r for r in marked if r.text[0] == mark]):
                self._add(row)
        if not are_numbers and self.options.columns is None:
            self._check_widths()
        self._check_words(text)
        self._check_bare_gaps(text)

    def _add(self, row: Row) -> None:
        fields, ids, kind = row.fields, self.ids, self.layout.kind_column
        source, target = self.layout.columns
        if len(fields) <= max(source, target) or not fields[source] or not fields[target]:
            hint = ", which may be a count: drop it" if not ids and row.text.isdigit() else ""
            raise FileError(row.start.line, f"expected two ids in {quoted(row.text)}{hint}")
        tail = ids.setdefault(fields[source], len(ids))
        head = ids.setdefault(fields[target], len(ids))
        self.ends.extend((tail, head))
        if self.place:
            self.weights.add(self.place.field(row), row.start.line)
        if kind is not None:
            self.mutual.append("".join(fields[kind : kind + 1]).lower() in MUTUAL)
        self.widths.setdefault(2 if len(fields) == 2 else _width(fields), row)

    def _check_heading(self, row: Row) -> None:
        """Refuse the header of another table, such as one of vertices."""
        if self.ids and self.ids.keys().isdisjoint(row.fields) and names_columns(row.fields):
            message = f"{quoted(row.text)} seems to head another table: keep only the edges, or "
            raise FileError(row.start.line, message + ASK_COLUMNS)

    def _rows_of_names(self, text: str, mark: str, marked: list[Row]) -> Iterable[Row]:
        """Decide whether the lines that start with `mark` and no space are edges or comments."""
        target = self.layout.columns[1]
        widths = self.widths or {_width(row.fields) for row in marked}
        fitting = [
            row
            for row in marked
            if len(row.fields) > max(self.layout.columns) and not named_pairs(row.fields)
            if _width(row.fields) in widths or self.layout.dialect.separator != " "
        ]
        if not fitting:
            return []
        targets = itertools.chain(self.ids, (row.fields[target] for row in fitting))
        is_escape = all(re.match("%[0-9A-F]{2}", row.text) for row in fitting)
        if is_escape or any(name.startswith(mark) for name in targets):
            return fitting
        has_comments = {m: re.search(rf"(?m)^{m}(\s|{m})", text) is not None for m in MARKS}
        if (
            mark == "%"
            and not has_comments["%"]
            and (has_comments["#"] or self.layout.dialect.separator != " ")
        ):
            return fitting
        raise FileError(
            fitting[0].start.line,
            f"{quoted(fitting[0].text)} may be a comment or an edge: give comments={mark!r} or "
            "comments='' (--comments)",
        )

    def _check_widths(self) -> None:
        """Refuse a row with more words than the others: one of its names holds the separator."""
        header, is_spaced = self.layout.header, self.layout.dialect.separator == " "
        usual = len(header.fields) if header else min(self.widths, default=0)
        wider = [row for width, row in self.widths.items() if width > usual]
        has_row_names = header and max(self.layout.columns) >= len(header.fields)
        if wider and (header or is_spaced) and not has_row_names:
            raise FileError(
                wider[0].start.line,
                f"{quoted(wider[0].text)} has more fields than other rows: quote the names that "
                f"hold the separator, or {ASK_COLUMNS}",
            )

    def _check_words(self, text: str) -> None:
        """Refuse a gap that is spelled out, and warn of a few words among numbers."""
        words = [name for name in self.ids if not NUMBER.fullmatch(name)]
        are_few = 2 * len(words) < len(self.ids)
        is_gap = (MISSING if are_few else SHEET_ERROR).fullmatch
        word = next(filter(is_gap, words), words[0] if words and are_few else None)
        if word is None:
            return
        layout = self.layout
        table = rows(text, layout.start, layout.dialect)
        line = next(row.start.line for row in table if word in row.fields)
        if is_gap(word):
            raise FileError(line, f"expected two ids, but {quoted(word)} marks a missing value")
        message = f"{quoted(word)} is no number, unlike most ids, so all are read as text"
        self.warnings.append((line, message))

    def _check_bare_gaps(self, text: str) -> None:
        """Refuse a word such as NA that lacks the quotes of the names. Among bare names, warn."""
        gaps = [word for word in _GAPS if word in self.ids]
        names = [name for name in self.ids if not MISSING.fullmatch(name)] if gaps else []
        for row in rows(text, self.layout.start, self.layout.dialect) if names else ():
            ends = ["".join(row.fields[i : i + 1]) for i in self.layout.columns]
            for gap in (end for end in ends if end in gaps and f'"{end}"' not in row.text):
                if all(f'"{name}"' in text for name in names[:_FEW]):
                    message = f"expected two ids, but a bare {gap} marks a missing value"
                    raise FileError(row.start.line, message)
                if gap != "NA" or not all(re.fullmatch("[A-Z]{2}", n) for n in names):  # Namibia
                    message = f"{gap!r} was read as a vertex, but may mark a missing value"
                    self.warnings.append(
                        (row.start.line, f"{message}: drop such rows, or quote it")
                    )
                return

    def check_first_row(self, row: Row) -> None:
        """Refuse a header whose names come again, and a first edge whose ids do not."""
        names = [row.fields[column] for column in self.layout.columns if column < len(row.fields)]
        if self.layout.header:
            recur = [name in self.ids for name in names]
            clear = not (all(recur) if named_pairs(row.fields) else any(recur))
        else:
            clear = sum(self.ends.count(self.ids.get(name, -1)) for name in set(names)) > 2
        if not clear:
            message = f"{quoted(row.text)} may be a header or an edge: {ASK_HEADER}"
            raise FileError(row.start.line, message)


def _width(fields: list[str]) -> int:
    """Count the fields up to the last word, leaving out a comment or NetworkX's edge data."""
    words = 2
    for i in range(2, len(fields)):
        if fields[i].startswith(("#", "%", "{")):
            break
        if fields[i] and not VALUE.fullmatch(fields[i]):
            words = i + 1
    return words
