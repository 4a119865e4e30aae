"""Defaults that had to decide when a graph was built, and that some questions are harmed by."""

import enum
import sys
import warnings

_PACKAGE = __name__.partition(".")[0]


class Doubt(enum.IntFlag):
    """What became of the values. Pickles hold these numbers."""

    NONE = 0
    ADDED = 1  # repeats were added up
    INFINITIES = 2  # a dense matrix lost its infinite cells
    ZEROS = 4  # it lost zeros that are too few to be its background


_MESSAGES = {
    Doubt.ADDED: (
        "the weights of repeated edges were added up, which is wrong for times and distances: "
        "give repeats='min', 'max' or 'sum' (--repeats) to as_graph, read_graph or Graph.from_*"
    ),
    Doubt.INFINITIES: (
        "the matrix's infinite cells were taken for no edge: if they are edges that cannot be cut, "
        "give no_edge=0 (--no-edge 0) to as_graph or read_graph, and else make them zero"
    ),
    Doubt.ZEROS: (
        "the matrix's zeros were taken for no edge: if they are distances, give no_edge=math.inf "
        "(--no-edge inf) to as_graph or read_graph, and else no_edge=0"
    ),
}


def warn_of(doubts: Doubt) -> None:
    """Give a warning for each doubt, at the line that called into the package."""
    for doubt in doubts:
        frame, level = sys._getframe(), 1
        while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == _PACKAGE:
            frame, level = frame.f_back, level + 1
        warnings.warn(_MESSAGES[doubt], stacklevel=level)
