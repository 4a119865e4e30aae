"""Short views of results as text and HTML. Names come from outside, so they are always escaped."""

import html
import numbers
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

ROWS = 8  # of a table
_ITEMS = 8  # of a list of vertices
_NAME_LENGTH = 24


class View(NamedTuple):
    """A title and the first rows of a table. Numbers align right and everything else left."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[float | str]]
    total: int  # the rows of the whole table

    def text(self) -> str:
        """Return the view for a terminal."""
        if not self.rows:
            return self.title
        table = [self.header, *(map(_cell, row) for row in self.rows)]
        columns = [list(column) for column in zip(*table, strict=True)]
        for column, sample in zip(columns, self.rows[0], strict=True):
            pad = str.ljust if isinstance(sample, str) else str.rjust
            width = max(map(len, column))
            column[:] = [pad(cell, width) for cell in column]
        lines = [("  " + "  ".join(row)).rstrip() for row in zip(*columns, strict=True)]
        return "\n".join([self.title, *lines, *(f"  {note}" for note in self._notes())])

    def html(self) -> str:
        """Return the view for a notebook."""
        parts = [f"<p><strong>{html.escape(self.title)}</strong></p>"]
        if self.rows:
            sides = ["left" if isinstance(cell, str) else "right" for cell in self.rows[0]]
            parts.append("<table>")
            for tag, row in [("th", self.header), *(("td", row) for row in self.rows)]:
                cells = (
                    f'<{tag} style="text-align: {side}">{html.escape(_cell(cell))}</{tag}>'
                    for cell, side in zip(row, sides, strict=True)
                )
                parts.append(f"<tr>{''.join(cells)}</tr>")
            parts.append("</table>")
        parts += [f"<p>{note}</p>" for note in self._notes()]
        # The classes keep MathJax from reading dollar signs in names as formulas.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

    def _notes(self) -> list[str]:
        hidden = self.total - len(self.rows)
        return [f"... and {hidden:,} more"] if hidden > 0 else []


def _cell(value: float | str) -> str:
    return value if isinstance(value, str) else number(value)


class Exact(float):
    """A number that is shown with all its digits."""


def number(value: float) -> str:
    """Return an integer in full, and any other number to ten digits, which hides its rounding."""
    if isinstance(value, Exact):
        return f"{value:,}".removesuffix(".0")
    if isinstance(value, np.timedelta64) or not isinstance(value, numbers.Number):  # a time
        return str(value)
    return f"{value:,.10g}" if isinstance(value, float) else f"{value:,}"


def count(amount: int, noun: str) -> str:
    """Return the number with the noun in the singular or the plural."""
    plural = noun.removesuffix("ex") + "ices" if noun.endswith("vertex") else noun + "s"
    return f"{amount:,} {noun if amount == 1 else plural}"


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey instead of showing."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def name(vertex: Any) -> str:
    """Return a vertex as short, printable text."""
    text = str(vertex)
    return printable(text if len(text) <= _NAME_LENGTH else text[: _NAME_LENGTH - 3] + "...")


def listing(items: NDArray[Any]) -> str:
    """Return the first few vertices of a flat array, or edges of a two-column one."""
    shown = [
        " -> ".join(map(name, item)) if np.ndim(items) == 2 else name(item)
        for item in items[:_ITEMS].tolist()
    ]
    if len(items) > _ITEMS:
        shown.append("...")
    return ", ".join(shown)
