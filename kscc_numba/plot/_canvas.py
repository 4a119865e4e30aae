"""What all pictures share: matplotlib, new axes, colours, and the check of their arguments."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.conversion import convert
from .._graph.data import GraphData
from .._results.components import Components
from .._runtime.checks import import_extra

# Okabe and Ito's colours, which stay apart for the colour-blind.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#C9B800")
WEAK = "#D55E00"  # their red, for weak spots
GREY, PALE, DARK = "#8C8C8C", "#D0D0D0", "#404040"
LITERAL = {"parse_math": False, "usetex": False}  # for text from outside, which is no formula
_STROKE = 2000  # edges that are drawn as one path, which is many times faster than a path for each


def matplotlib(module: str) -> Any:
    """Import one of matplotlib's modules, or say how to install it."""
    return import_extra(f"matplotlib.{module}", "plot")


def axes(ax: Any, size: tuple[float, float]) -> Any:
    """Return the given axes, or those of a new figure of this size."""
    if ax is None:
        _, ax = matplotlib("pyplot").subplots(figsize=size, layout="constrained")
    return ax


def colour_numbers(numbers: Any) -> NDArray[np.int64]:
    """Return a place in COLOURS for each component's number, or -1 for -1.

    The largest component has its colour to itself, or small ones beside it would vanish.
    """
    return np.asarray(np.where(numbers > 0, 1 + (numbers - 1) % (len(COLOURS) - 1), numbers))


def graph_of(graph: Any, components: Components) -> GraphData:
    """Check that the components are of this graph, and return it without weights."""
    if not isinstance(components, Components):
        raise TypeError(f"expected Components, not {type(components).__name__}")
    checked = convert(graph, weight=False)
    if checked.names != components._names:
        raise ValueError("the components belong to a graph with other vertices")
    return checked


def lines(starts: NDArray[Any], ends: NDArray[Any], style: dict[str, Any]) -> Any:
    """Return straight lines, as a few paths in which NaN lifts the pen."""
    stops = np.stack([starts, ends, np.full_like(ends, np.nan)], axis=1).reshape(-1, 2)
    paths = [stops[first : first + 3 * _STROKE] for first in range(0, len(stops), 3 * _STROKE)]
    strokes = matplotlib("collections").LineCollection(paths, **style)
    strokes.set(
        rasterized=len(paths) > 10, snap=False
    )  # a PDF of each line would take long to open
    return strokes


def halo(width: float, alpha: float) -> list[Any]:
    """Return the effect that keeps text legible on lines."""
    return [matplotlib("patheffects").withStroke(linewidth=width, foreground="white", alpha=alpha)]


def vertex_key(words: str, look: dict[str, Any]) -> Any:
    """Return the entry of a legend for a sort of vertex."""
    return matplotlib("lines").Line2D([], [], lw=0, ms=9, label=words, **({"marker": "o"} | look))
