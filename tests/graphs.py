"""Seeded test graphs, each as n and a list of (tail, head)."""

from itertools import pairwise, permutations

import numpy as np

import kscc_numba as kscc

KINDS = ("edge", "vertex")


def build(n, edges, **options):
    tails, heads = np.array(edges, int).reshape(-1, 2).T
    return kscc.Graph.from_edges(tails, heads, n_vertices=n, **options)


def solve(graph, kind, k, **options):
    return getattr(kscc, f"{kind}_components")(graph, k, **options)


def as_lists(components):
    return [members.tolist() for members in components]


def edges_of(obj):
    """The edges that the package holds for `obj`, by name."""
    graph = kscc.as_graph(obj)
    names, (bounds, heads) = graph.names.tolist(), graph._data.rows
    return [(v, names[w]) for i, v in enumerate(names) for w in heads[bounds[i] : bounds[i + 1]]]


def triples_of(graph):
    """The edges of a weighted `Graph`, by name, each with its weight."""
    pairs = zip(graph.to_edges().tolist(), graph.weights.tolist(), strict=True)
    return [(*edge, weight) for edge, weight in pairs]


def clique(vertices):
    return list(permutations(vertices, 2))


def ring(vertices, reach=1):
    """Each vertex has edges to the next `reach`, which makes the ring `reach`-connected."""
    vertices = list(vertices)
    size = len(vertices)
    return [
        (v, vertices[(i + j) % size]) for i, v in enumerate(vertices) for j in range(1, reach + 1)
    ]


def flipped(edges):
    return [(b, a) for a, b in edges]


def two_way(edges):
    return [*edges, *flipped(edges)]


def patchwork(rng, n, k):
    """Overlapping near-cliques and rings plus stray edges, with some loops and repeats."""
    if n == 0:
        return []
    edges = [tuple(edge) for edge in rng.integers(0, n, (rng.integers(k * n + 1), 2)).tolist()]
    for _ in range(rng.integers(1, n // (k + 1) + 3)):
        if rng.random() < 0.7:
            group = rng.permutation(n)[: rng.integers(k, k + 4)].tolist()
            keep = rng.choice([0.85, 1, 1])
            edges += [edge for edge in clique(group) if rng.random() < keep]
        else:
            edges += ring(rng.permutation(n)[: rng.integers(1, 3 * k + 4)].tolist(), k)
    return edges


def glued(rng, n_blocks, k, largest=12):
    """k-connected blocks, each tied to earlier ones by about k edges or shared vertices."""
    n, edges = 0, []
    for _ in range(n_blocks):
        shared = rng.permutation(n)[: rng.integers(k + 1) * (rng.random() < 0.3)].tolist()
        own = list(range(n, n + rng.integers(k + 1, k + largest)))
        block = rng.permutation(shared + own).tolist()
        edges += ring(block, rng.integers(k, len(block)) if rng.random() < 0.3 else k)
        for step in (1, -1) if n else ():
            earliest = max(0, n - 20) * (rng.random() < 0.5)
            for _ in range(rng.integers(max(0, k - 2), k + 2)):
                edges.append((int(rng.choice(own)), int(rng.integers(earliest, n)))[::step])
        n += len(own)
    shuffled = rng.permutation(n).tolist()
    return n, [(shuffled[a], shuffled[b]) for a, b in edges]


def simple(edges):
    return sorted({(a, b) for a, b in edges if a != b})


def small_graphs(seed, count, k, sizes=range(9)):
    rng = np.random.default_rng([seed, k])
    for _ in range(count):
        n = int(rng.choice(sizes))
        yield n, patchwork(rng, n, k)


def weighted_graphs(seed, count):
    """Each n and a list of (tail, head, weight). Sums are exact, and may be zero or negative."""
    rng = np.random.default_rng(seed)
    for i, (n, edges) in enumerate(small_graphs(seed, count, 2)):
        weights = rng.integers(-2, 9, len(edges)) * (1 if i % 2 else 0.25)
        yield n, [(*edge, weight) for edge, weight in zip(edges, weights.tolist(), strict=True)]


def onion(layers, k=2, core=40, reach=None):
    """A ring-shaped core and layers of k + 2 vertices, each loose only once the one before is."""
    edges, size = ring(range(core), reach or k), k + 2
    for layer in range(layers):
        first = core + layer * size
        edges += ring(range(first, first + size), k)
        edges += [((k * layer + j) % core, first + 1 + j) for j in range(k - 1)]
        edges += [(first + j, (k * layer + j) % core) for j in range(k)]
        edges += [(first - 1, first)] if layer else []
    return core + layers * size, edges


def wide_onion(layers, size):
    """An onion of rings, whose every vertex has an edge into the core."""
    core = layers * size
    anchors = np.random.default_rng(0).integers(core, size=core + layers).tolist()
    edges = ring(range(core), 3) + [(core + v, anchors[v]) for v in range(core)]
    for layer, first in enumerate(range(core, 2 * core, size)):
        edges += [*ring(range(first, first + size), 2), (anchors[core + layer], first + 1)]
        edges += [(first - 1, first)] if layer else []
    return 2 * core, edges


def nested(rng, n_blocks, k):
    """Blocks that hold on by about k paths, most of them through other blocks and lone vertices."""
    n = int(rng.integers(2 * k + 2, 200))
    edges = ring(range(n), k + 1)
    for _ in range(n_blocks):
        size = int(rng.integers(k + 1, rng.choice([k + 4, 40])))
        edges += ring(range(n, n + size), k) * int(rng.choice([1, 1, 2]))
        for step in (1, -1):
            for own in rng.permutation(size)[: k + rng.choice([-2, -1, -1, 0, 0, 0, 1])].tolist():
                other = int(rng.integers(max(0, n - 60) * (rng.random() < 0.4), n))
                edges.append((n + own, other)[::step])
        n += size
    edges += map(tuple, rng.integers(n, size=(n_blocks // 4, 2)).tolist())
    shuffled = rng.permutation(n).tolist()
    return n, [(shuffled[a], shuffled[b]) for a, b in edges]


def ears(rng, n):
    """Paths hung on what is there: strongly connected, with many failures that nest."""
    edges, size = [], 1
    while size < n:
        inner = list(range(size, min(n, size + rng.integers(4))))
        ends = rng.integers(max(0, size - rng.choice([3, n])), size, 2).tolist()
        edges += pairwise([ends[0], *inner, ends[1]])
        size += len(inner)
    shuffled = rng.permutation(n).tolist()
    return [(shuffled[a], shuffled[b]) for a, b in edges]


def variants(seed, count, k, sizes):
    """Each a `Graph`, its n and the edges that count: plain, parallel, undirected or both."""
    rng = np.random.default_rng([seed, k])
    for i in range(count):
        n, parallel, directed = int(rng.choice(sizes)), i % 3 == 0, i % 5 > 0
        edges = patchwork(rng, n, k) if i % 4 == 0 else []
        for _ in range(rng.integers(1, k + 1) if i % 4 else 0):
            edges += ears(rng, n)
        edges = [edge for edge in edges if i % 7 > 1 or rng.random() < 0.85]
        graph = build(n, edges, parallel_edges=parallel, directed=directed)
        edges = [(a, b) for a, b in (edges if directed else two_way(edges)) if a != b]
        yield graph, n, edges if parallel else simple(edges)
