"""The result classes and their views."""

from .components import Components, Stats
from .failures import EdgeFailure, VertexFailure

__all__ = ["Components", "Stats"]  # pickles of 0.1 name them here

for _class in (Stats, EdgeFailure, VertexFailure):  # so do later ones, of one of these by itself
    _class.__module__ = __name__
