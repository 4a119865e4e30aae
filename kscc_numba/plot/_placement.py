"""Points for a small graph's vertices, by stress majorisation from a classical scaling."""

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._graph.rows import tails_of
from .._kernels.csr import Csr

_STEPS = 200
_ACROSS = 1.3  # the length of an edge that leaves a component, which sets the components apart


def place_vertices(rows: Csr, labels: NDArray[np.int32]) -> NDArray[np.float64]:
    """Return a point for each vertex, so that distances are near the lengths of paths."""
    from scipy.sparse.csgraph import shortest_path  # slow to import, and needed only here

    n = len(rows.indptr) - 1
    if n < 2:
        return np.zeros((n, 2))
    lengths = np.where(labels[tails_of(rows)] == labels[rows.indices], 1, _ACROSS)
    arrays = lengths, rows.indices.view(np.int32), rows.indptr.view(np.int32)
    wanted = shortest_path(sp.csr_array(arrays, shape=(n, n)), directed=False)
    wanted[np.isinf(wanted)] = wanted[np.isfinite(wanted)].max() + 1
    centre = np.eye(n) - 1 / n
    values, vectors = np.linalg.eigh(-centre @ wanted**2 @ centre / 2)
    points = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))
    points += np.random.default_rng(0).normal(0, 0.05, points.shape)  # parts twins
    weights = np.divide(1, wanted**2, out=np.zeros((n, n)), where=wanted > 0)
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(_STEPS):
        actual = np.hypot(*(np.subtract.outer(axis, axis) for axis in points.T))
        pull = weights * wanted / np.maximum(actual, 1e-9)
        points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    return np.asarray(points, np.float64)
