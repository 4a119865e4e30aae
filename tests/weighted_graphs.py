"""Seeded graphs with weights: lists of (tail, head, weight), and SciPy matrices."""

import numpy as np
import scipy.sparse as sp
from graphs import glued, nested, patchwork, simple

import kscc_numba as kscc

LAWS = {
    "small": lambda rng, m: rng.integers(0, 5, m),
    "huge": lambda rng, m: 2**54 + rng.integers(0, 4, m),
    "tenths": lambda rng, m: rng.integers(1, 9, m) / 10,
    "wide": lambda rng, m: 10 ** rng.uniform(-30, 30, m),
    "two scales": lambda rng, m: rng.random(m) * rng.choice([1e-30, 1e30], m),
}


def build(n, edges, **options):
    tails, heads, weights = (
        (list(column) for column in zip(*edges, strict=True)) if edges else [[]] * 3
    )
    ends = np.array(tails, int), np.array(heads, int)
    return kscc.Graph.from_edges(*ends, weights=weights, n_vertices=n, **options)


def small(law, count, sizes=range(1, 9)):
    """Each a `Graph`, its n and its edges. Some have parallel edges, and some are symmetric."""
    rng = np.random.default_rng(len(law))
    for i in range(count):
        n, parallel = int(rng.choice(sizes)), i % 4 == 0
        pairs = [(a, b) for a, b in patchwork(rng, n, int(rng.integers(1, 3))) if a != b]
        pairs = pairs if parallel else simple(pairs)
        edges = [(*e, w) for e, w in zip(pairs, LAWS[law](rng, len(pairs)).tolist(), strict=True)]
        if i % 5 == 0:
            edges = [edge for a, b, w in edges if a < b for edge in ((a, b, w), (b, a, w))]
        yield build(n, edges, parallel_edges=parallel), n, edges


def matrix(n, pairs, weights):
    return sp.csr_array((weights, np.array(pairs).T), shape=(n, n))


def grid(rng, side, most=9):
    index = np.arange(side * side).reshape(side, side)
    ends = [np.column_stack([g[:-1].ravel(), g[1:].ravel()]) for g in (index, index.T)]
    pairs = np.vstack([*ends, *(pair[:, ::-1] for pair in ends)])
    return matrix(side * side, pairs, rng.integers(1, most + 1, len(pairs)))


def medium(seed, count):
    """Matrices of small whole weights, with many cuts that nest and cascade."""
    rng = np.random.default_rng(seed)
    for i in range(count):
        if i % 3 == 0:
            found = grid(rng, int(rng.integers(3, 25)), 4)
        else:
            n, pairs = (glued, nested)[i % 3 - 1](rng, int(rng.integers(2, 30)), 3)
            pairs = simple(pairs)
            found = matrix(n, pairs, rng.integers(1, 4, len(pairs)))
        yield found + found.T if i % 4 == 0 else found


def repeated(weighted):
    """The same graph with parallel edges in place of whole weights."""
    entries = weighted.tocoo()
    ends = (np.repeat(end, entries.data) for end in entries.coords)
    return kscc.Graph.from_edges(*ends, n_vertices=weighted.shape[0], parallel_edges=True)
