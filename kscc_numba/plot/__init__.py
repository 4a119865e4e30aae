"""Pictures of results. They need matplotlib, draw on `ax` or a new figure, and return the axes."""

from ._attack import attack
from ._failures import failures
from ._icicle import icicle
from ._network import network
from ._percolation import percolation
from ._sparsity import sparsity

__all__ = ["attack", "failures", "icicle", "network", "percolation", "sparsity"]
