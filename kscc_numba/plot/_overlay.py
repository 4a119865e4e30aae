"""Curves of several results on the same axes, with one second scale and one legend.

A result that is alone has a colour for each quantity. With a label or in company, colours tell the
results apart, and line styles the quantities.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ._canvas import COLOURS, DARK, GREY, LITERAL, matplotlib


class Quantity(NamedTuple):
    """One curve of each result."""

    name: str
    colour: str  # if the result is alone
    width: float
    style: Any  # if it is not
    is_right: bool = False  # it has the scale on the right


class Series(NamedTuple):
    """A result, and its line for each quantity."""

    result: Any
    label: str | None
    lines: list[Any]


class Overlay:
    """What one function has drawn on some axes."""

    def __init__(self, ax: Any, quantities: Sequence[Quantity]) -> None:
        self.ax, self.right, self.quantities = ax, ax.twinx(), quantities
        self.names = [quantity.name for quantity in quantities]  # in the legend
        self.series: list[Series] = []

    def add(self, result: Any, label: Any, curves: Sequence[tuple[Any, Any]]) -> None:
        """Draw a pair (x, y) for each quantity, and fit the scales and the legend to all."""
        lines = []
        for quantity, name, curve in zip(self.quantities, self.names, curves, strict=True):
            side = self.right if quantity.is_right else self.ax
            style = {"drawstyle": "steps-post", "lw": quantity.width, "label": name}
            lines += side.plot(*curve, color=quantity.colour, **style)
        self.series.append(Series(result, None if label is None else str(label), lines))
        is_alone = len(self.series) == 1 and label is None
        self._fit_scales(self.quantities[-1].colour if is_alone else "black")
        handles = lines if is_alone else self._tell_apart()
        legend = self.ax.legend(
            handles,
            [handle.get_label() for handle in handles],
            loc="upper center",
            bbox_to_anchor=(0.5, -0.14),
            ncols=min(len(handles), 3),
            frameon=False,
        )
        for text in legend.get_texts():
            text.set(**LITERAL)

    def _fit_scales(self, right_colour: str) -> None:
        for side, least in ((self.ax, 1), (self.right, 4)):
            ours = (line for series in self.series for line in series.lines if line.axes is side)
            side.set_ylim(0, 1.04 * max(least, *(line.get_ydata().max() for line in ours)))
            marks = matplotlib("ticker").MaxNLocator(7, integer=True, steps=[1, 2, 5, 10])
            side.yaxis.set_major_locator(marks)
            side.yaxis.set_major_formatter("{x:,.0f}")
            side.spines["top"].set_visible(False)
        self.right.yaxis.label.set_color(right_colour)
        self.right.tick_params(axis="y", colors=right_colour)

    def _tell_apart(self) -> list[Any]:
        """Restyle all lines, and return the legend's handles. Equal labels share a colour."""
        sample, colours = matplotlib("lines").Line2D, dict[Any, Any]()
        for number, (_, label, lines) in enumerate(self.series):
            colour = colours.setdefault(number if label is None else label, _colour(len(colours)))
            for line, quantity in zip(lines, self.quantities, strict=True):
                line.set(color=colour, linestyle=quantity.style)
        named = [(label, colour) for label, colour in colours.items() if isinstance(label, str)]
        return [sample([], [], color=colour, lw=4, label=label) for label, colour in named] + [
            sample([], [], color=DARK, lw=width, ls=style, label=name + " (right)" * is_right)
            for name, (*_, width, style, is_right) in zip(self.names, self.quantities, strict=True)
        ]


def _colour(number: int) -> Any:
    palette = (*COLOURS, GREY, *matplotlib("cm").tab20b.colors[::2])
    return palette[number % len(palette)]


def overlay_on(ax: Any, quantities: Sequence[Quantity]) -> Overlay:
    """Return the curves that the axes show, or start anew if they show none."""
    overlay: Overlay | None = getattr(ax, "_kscc_overlay", None)
    if overlay and overlay.series[0].lines[0] in ax.lines:
        if overlay.quantities != quantities:
            raise ValueError("attacks and percolation curves cannot share axes: pass another ax")
        return overlay
    if overlay and overlay.right in ax.figure.axes:  # the axes have been cleared
        overlay.right.remove()
    overlay = ax._kscc_overlay = Overlay(ax, quantities)
    return overlay
