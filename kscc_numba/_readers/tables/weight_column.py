"""Where the rows of an edge list have their weights: in a column, or in NetworkX's edge data."""

import itertools
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..._graph.headings import ASK_WEIGHT, choose_weights
from ..common import FileError, quoted
from ..text.lines import MARKS, Row
from ..text.weights import is_weight

_DATA = re.compile(r"\{(\s*(?:['\"].*)?)\}$")
_INNER = re.compile(r"\{[^{}]*\}|\[[^\[\]]*\]")
_ITEM = re.compile(r"""['"]([^'"]*)['"]:\s*(?:np\.\w+\()?([^,)]*)""")


class WeightPlace(NamedTuple):
    """The weights' place in each row."""

    words: str  # for the summary
    column: int = 0
    widest: int = 0  # the most fields that a row may have, or 0
    key: str | None = None  # in the edge data, and then in no column

    def field(self, row: Row) -> str:
        """Return the row's weight as it is written."""
        if self.key is not None:
            return _edge_data(row).get(self.key, "")
        if 0 < self.widest < len(row.fields) and self.widest < len(_before_remark(row)):
            raise FileError(
                row.start.line,
                f"{quoted(row.text)} has more than {self.widest} fields, so its weight may be cut "
                f"apart: quote it, or {ASK_WEIGHT} by number",
            )
        return row.fields[self.column] if self.column < len(row.fields) else ""


def find_weights(
    headings: list[str], body: Sequence[Row], ends: Sequence[int], wanted: Any
) -> WeightPlace:
    """Return the place of the `wanted` weights, by the header and the first rows."""
    is_number = not isinstance(wanted, bool | str)
    if not is_number and len(headings) < 3 and any(_DATA.search(row.text) for row in body):
        records = list(map(_edge_data, body))
        keys = list(dict.fromkeys(itertools.chain(*records)))
        at = choose_weights(
            keys, (), wanted, lambda i: any(is_weight(data.get(keys[i], "")) for data in records)
        )
        return WeightPlace(f"the attribute {quoted(keys[at])}", key=keys[at])
    table = list(map(_before_remark, body))
    padded = headings + [""] * (max(map(len, table), default=0) - len(headings))
    at = choose_weights(
        padded, ends, wanted, lambda i: any(is_weight("".join(row[i : i + 1])) for row in table)
    )
    heading = "".join(headings[at : at + 1])
    widest = 0 if is_number else len(headings if heading else padded)
    return WeightPlace(f"the column {quoted(heading) if heading else at}", at, widest)


def _before_remark(row: Row) -> list[str]:
    """Return the fields up to a comment at the end of the row."""
    marked = (i for i, field in enumerate(row.fields) if i > 2 and field.startswith(tuple(MARKS)))
    return row.fields[: next(marked, None)]


def _edge_data(row: Row) -> dict[str, str]:
    data = _DATA.search(row.text)
    return {
        key: value.strip() for key, value in _ITEM.findall(_INNER.sub("", data[1]) if data else "")
    }
