"""Dendrograms that are grown from links, without a search."""

import numpy as np

import kscc_numba as kscc
from kscc_numba._graph.names import Names
from kscc_numba._results.components import Stats


def grown(n, links, names=None, **options):
    ends = np.array([link[:2] for link in links], np.uint32).reshape(-1, 2)
    levels = np.array([link[2] for link in links])
    return kscc.Dendrogram(ends, levels, Names(n, names), Stats(1, 2, 3, 4.0), **options)


def forests():
    """Each n, links (a, b, level) in no order and with many ties, and whether levels ascend."""
    rng = np.random.default_rng(0)
    for i in range(80):
        n, scale = i % 20, 1 if i % 3 else 0.1
        name = rng.permutation(n).tolist()
        pairs = [(name[v], name[rng.integers(v)]) for v in range(1, n) if rng.random() < 0.85]
        links = [(*pairs[j], scale * int(rng.integers(-3, 5))) for j in rng.permutation(len(pairs))]
        yield n, links, i % 7 < 3
