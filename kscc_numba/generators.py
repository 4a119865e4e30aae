"""Families of graphs for performance studies, each hard for something else.

Each is a boolean SciPy CSR array without loops or repeats. `seed` is anything that
`numpy.random.default_rng` takes, and the same seed gives the same graph.
"""

import numbers
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from ._runtime.checks import check_size, whole_number
from ._runtime.forks import import_late

__all__ = [
    "clusters",
    "correlations",
    "mesh",
    "onion",
    "ring",
    "rmat",
    "streets",
    "uniform",
    "windmill",
]

_BLOCK = 1 << 18  # edges of R-MAT that are drawn at once


def uniform(n: int, degree: int, *, seed: Any = 0) -> sp.csr_array:
    """Draw `n * degree` edges between n vertices. Hard on the cache: no edge is local.

    Returns
    -------
    csr_array of shape (n, n)

    See Also
    --------
    rmat : Skewed degrees.
    """
    n, degree = whole_number(n, "n", 1), whole_number(degree, "degree", 0)
    check_size(n, n * degree)
    tails, heads = np.random.default_rng(seed).integers(n, size=(2, n * degree))
    return _matrix(tails, heads, n)


def rmat(scale: int, degree: int, *, seed: Any = 0) -> sp.csr_array:
    """Draw `degree` edges a vertex by R-MAT, with Graph500's quadrants, like a social network's.

    Hard for hierarchies: hubs make hundreds of levels.

    Returns
    -------
    csr_array of shape (2**scale, 2**scale)

    See Also
    --------
    uniform : Even degrees.
    """
    scale, degree = whole_number(scale, "scale", 0), whole_number(degree, "degree", 0)
    if scale > 30:
        raise ValueError(f"scale must be at most 30, not {scale}: there are 2**scale vertices")
    rng, n = np.random.default_rng(seed), 1 << scale
    check_size(n, n * degree)
    quadrants = np.repeat(np.arange(4, dtype=np.int32), [57, 19, 19, 5])
    relabel, ends = rng.permutation(n).astype(np.int32), np.zeros((2, degree * n), np.int32)
    for start in range(0, degree * n, _BLOCK):
        block = ends[:, start : start + _BLOCK]
        for bit in range(scale):
            quadrant = quadrants[rng.integers(100, size=block.shape[1], dtype=np.uint8)]
            block[0] |= (quadrant >> 1) << bit
            block[1] |= (quadrant & 1) << bit
        block[:] = relabel[block]
    return _matrix(ends[0], ends[1], n)


def mesh(n: int, *, seed: Any = 0) -> sp.csr_array:
    """Triangulate n random points, by Delaunay. Hard for flows: paths are long, and few.

    Returns
    -------
    csr_array of shape (n, n)
        Symmetric. The points are numbered strip by strip.

    See Also
    --------
    streets : A directed planar graph with many small cuts.
    """
    spatial = import_late("scipy.spatial")  # slow to import, and needed only here

    n = whole_number(n, "n", 3)
    check_size(n, 6 * n)
    points = np.random.default_rng(seed).random((n, 2))
    strips = np.floor(points[:, 0] * np.sqrt(n) / 4)
    corners = spatial.Delaunay(points[np.lexsort((points[:, 1], strips))]).simplices
    return _matrix(corners, np.roll(corners, 1, axis=1), n, directed=False)


def streets(side: int, *, seed: Any = 0) -> sp.csr_array:
    """Lay a square grid in which a fifth of the streets are missing and one in ten is one-way.

    Hard for repeated searches: small cuts are everywhere, and each exposes others.

    Returns
    -------
    csr_array of shape (side**2, side**2)
        Vertex v stands at `divmod(v, side)`.

    See Also
    --------
    mesh : A planar graph with few small cuts.
    """
    side = whole_number(side, "side", 1)
    check_size(side * side, 4 * side * side)
    rng, corner = np.random.default_rng(seed), np.arange(side * side).reshape(side, side)
    ends = np.hstack([np.stack([c[:-1].ravel(), c[1:].ravel()]) for c in (corner, corner.T)])
    ends = ends[:, rng.random(ends.shape[1]) < 0.8]
    lanes = np.hstack([ends, ends[::-1]])
    tails, heads = lanes[:, rng.random(lanes.shape[1]) < 0.95]
    return _matrix(tails, heads, side * side)


def ring(n: int, reach: int = 1, *, directed: bool = True) -> sp.csr_array:
    """Give each vertex of a ring edges to the next `reach`; if not `directed`, both ways.

    Hard for local searches: it is as long and thin as its connectivity allows.

    Returns
    -------
    csr_array of shape (n, n)

    See Also
    --------
    onion : Rings that come loose one after the other.
    """
    n, reach = whole_number(n, "n", 1), whole_number(reach, "reach", 0)
    reach = min(reach, n - 1)
    check_size(n, n * reach * (1 if directed else 2))
    heads = (np.arange(n)[:, None] + np.arange(1, reach + 1)) % n
    return _matrix(np.arange(n).repeat(reach), heads, n, directed=directed)


def windmill(blades: int) -> sp.csr_array:
    """Join cliques of four at vertex 0. Hard for the vertex kind: every component has the hub.

    Returns
    -------
    csr_array of shape (3 * blades + 1, 3 * blades + 1)
        Symmetric.

    See Also
    --------
    clusters : Many components that share no vertex.
    """
    blades = whole_number(blades, "blades", 0)
    check_size(3 * blades + 1, 12 * blades)
    cliques = np.insert(np.arange(1, 3 * blades + 1).reshape(blades, 3), 0, 0, axis=1)
    first, second = np.triu_indices(4, 1)
    return _matrix(cliques[:, first], cliques[:, second], 3 * blades + 1, directed=False)


def onion(layers: int, k: int, core: int, degree: int, *, seed: Any = 0) -> sp.csr_array:
    """Put layers of k + 2 vertices around a ring of `core` vertices with a reach of `degree`.

    Hard for the basic method: a layer has k - 1 edges from the core and one from the layer before,
    so a search of the whole graph exposes only one layer. The seed shuffles the vertices.

    Returns
    -------
    csr_array of shape (n, n), where n is `core + layers * (k + 2)`
        If `core` > `degree` >= k, its k-edge components are the core and the layers.

    See Also
    --------
    ring : The core, and each layer.
    """
    layers, k = whole_number(layers, "layers", 0), whole_number(k, "k", 1)
    core, degree = whole_number(core, "core", 1), whole_number(degree, "degree", 0)
    size, n = k + 2, core + layers * (k + 2)
    check_size(n, core * degree + layers * k * (size + 2))

    def rings(members: NDArray[Any], reach: int) -> list[tuple[NDArray[Any], NDArray[Any]]]:
        return [(members, np.roll(members, -step, axis=-1)) for step in range(1, reach + 1)]

    layer = np.arange(core, n).reshape(layers, size)
    anchors = np.arange(layers * k).reshape(layers, k) % core
    edges = [
        *rings(np.arange(core), degree),
        *rings(layer, k),
        (anchors[:, 1:], layer[:, 1:k]),
        (layer[:, :k], anchors),
        (layer[:-1, -1], layer[1:, 0]),
    ]
    relabel = np.random.default_rng(seed).permutation(n)
    tails, heads = (np.concatenate(ends, axis=None) for ends in zip(*edges, strict=True))
    return _matrix(relabel[tails], relabel[heads], n)


def clusters(count: int, size: int, ties: int, *, seed: Any = 0) -> sp.csr_array:
    """Draw `count` clusters of density about 0.4, and for each `ties` edges between any vertices.

    Hard for peeling: no degree shows the cuts between the clusters.

    Returns
    -------
    csr_array of shape (count * size, count * size)
        Vertex v is in cluster `v // size`.

    See Also
    --------
    correlations : Dense groups that overlap.
    """
    count, size = whole_number(count, "count", 1), whole_number(size, "size", 1)
    rng = np.random.default_rng(seed)
    n = count * size
    ties = whole_number(ties, "ties", 0)
    check_size(n, n * size // 2 + count * ties)
    tails = rng.integers(n, size=n * size // 2)
    heads = tails // size * size + rng.integers(size, size=len(tails))
    tails, heads = np.hstack([[tails, heads], rng.integers(n, size=(2, count * ties))])
    return _matrix(tails, heads, n)


def correlations(n: int, density: float, *, seed: Any = 0) -> sp.csr_array:
    """Join the share `density` of all pairs of n random series that are most strongly correlated.

    Hard for large k: it is dense, and highly connected in places. It takes O(n²) memory to make.

    Returns
    -------
    csr_array of shape (n, n)
        Symmetric.

    See Also
    --------
    clusters : Dense groups that are well apart.
    """
    n = whole_number(n, "n", 2)
    if not isinstance(density, numbers.Real) or not 0 <= float(density) <= 1:
        raise ValueError(f"density must be a number from 0 to 1, not {density!r}")
    check_size(n, n * n)
    strength = np.triu(np.corrcoef(np.random.default_rng(seed).normal(size=(n, 6))) + 1, 1)
    tails, heads = np.nonzero(strength > np.quantile(strength, 1 - density / 2))
    return _matrix(tails, heads, n, directed=False)


def _matrix(tails: Any, heads: Any, n: int, *, directed: bool = True) -> sp.csr_array:
    """Return the graph with these edges, but for loops and repeats."""
    tails, heads = (np.ravel(ends).astype(np.int32, copy=False) for ends in (tails, heads))
    if not directed:
        tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
    proper = tails != heads
    entries = np.ones(np.count_nonzero(proper), bool), (tails[proper], heads[proper])
    return sp.coo_array(entries, shape=(n, n)).tocsr()
