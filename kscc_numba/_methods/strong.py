"""The case k = 1, which is the same for every method: one pass of Tarjan's algorithm."""

import numpy as np

from .._compiler.spans import IndexArray
from .._kernels.containers.sets import add_groups, as_rows, new_sets
from .._kernels.csr import Csr, all_alive
from .._kernels.trees import tarjan
from .._runtime.meter import Meter


def strong_labels(graph: Csr, meter: Meter) -> tuple[IndexArray, int]:
    """Return the strong component of each vertex, and the number of components."""
    n = len(graph.indptr) - 1
    strong = tarjan.new_strong(n)
    count = tarjan.label_strong(graph, all_alive(n), strong, meter)
    return strong.label, count


def group(labels: IndexArray, count: int, smallest: int) -> Csr:
    """Return the vertices of each of the `count` labels that occurs at least `smallest` times."""
    n = len(labels)
    sets = new_sets(n // smallest, n)
    add_groups(sets, labels, np.arange(n, dtype=np.uint32), smallest, np.empty(count, np.uint32))
    return as_rows(sets)
