"""How a graph falls apart as one vertex or edge after another is removed."""

from collections.abc import Callable, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._compiler.jit import LIMIT
from .._compiler.spans import IndexArray, LongArray
from .._graph.data import GraphData
from .._graph.parts import find_edges, find_vertices, first_copies
from .._graph.rows import tails_of
from .._methods.failures.attacks import vertex_lifetimes
from .._methods.failures.by_degree import degree_order
from .._methods.levels.dendrogram.recursion import Recursion
from .._results.attack import Attack
from .._runtime.checks import whole_number
from .call import Call


def vertex_attack(
    graph: Any,
    order: Any = "degree",
    k: int = 1,
    *,
    seed: Any = 0,
    workers: int | None = None,
    progress: bool = False,
) -> Attack:
    """Remove one vertex after another, and find the k-edge components after each removal.

    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    order : "degree", "random", or a sequence of some or all vertices
        "degree" always takes the largest product of in-degree and out-degree in what is left, and
        the first position among equals.
    k : int
        At least 1, which gives strong components.
    seed : optional
        For "random": anything that `numpy.random.default_rng` takes.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Attack
        Entry i of its arrays describes the graph after i removals.

    See Also
    --------
    edge_attack, vertex_failures, kscc_numba.plot.attack

    Examples
    --------
    >>> path = kscc.Graph.from_edges(list("abcd"), list("bcde"), directed=False)
    >>> attack = kscc.vertex_attack(path)
    >>> attack.elements.tolist(), attack.largest.tolist()
    (['b', 'd', 'a', 'c', 'e'], [5, 3, 1, 1, 1, 0])
    """
    k, rule = whole_number(k, "k", 1), _rule(order, "vertices", ("degree", "random"))
    with Call(workers, progress) as call:
        data = call.convert(graph, False)
        if rule == "degree":
            vertices = degree_order(data.rows, data.reverse, call.meter())
        elif rule == "random":
            vertices = np.random.default_rng(seed).permutation(data.n_vertices).astype(np.uint32)
        else:
            vertices = find_vertices(data, order).astype(np.uint32)
            _refuse_repeats(vertices, lambda i: repr(data.names.of(vertices[[i]]).tolist()[0]))
        lifetimes = vertex_lifetimes(data.rows, vertices, call.meter())
        links = _find_links(call, data, lifetimes, k, k > 1 and data.symmetric)
    return Attack(vertices, *links, data.names, data.n_vertices, k, call.stats())


def edge_attack(
    graph: Any,
    order: Any = "random",
    k: int = 1,
    *,
    seed: Any = 0,
    workers: int | None = None,
    progress: bool = False,
) -> Attack:
    """Remove one edge after another, and find the k-edge components after each removal.

    An edge goes with its copies, and both ways if the graph is undirected, as in `Graph.without`.
    Weights are ignored: it asks only which edges exist.

    Parameters
    ----------
    graph : sparse array or matrix, dense array, NetworkX graph or Graph
        `graph[i, j]` is an edge from i to j.
    order : "random", or a sequence of some or all edges as pairs (source, target)
    k : int
        At least 1, which gives strong components.
    seed : optional
        For "random": anything that `numpy.random.default_rng` takes.
    workers : int, optional
        The most threads to use. By default Numba's thread count.
    progress : bool
        Show a progress bar. This needs tqdm.

    Returns
    -------
    Attack
        Entry i of its arrays describes the graph after i removals.

    See Also
    --------
    vertex_attack, edge_failures, kscc_numba.plot.attack

    Examples
    --------
    >>> ring = kscc.Graph.from_edges(list("abcd"), list("bcda"), directed=False)
    >>> kscc.edge_attack(ring, [("a", "b"), ("c", "d")]).largest.tolist()
    [4, 4, 2]
    """
    k, rule = whole_number(k, "k", 1), _rule(order, "edges", ("random",))
    with Call(workers, progress) as call:
        data = call.convert(graph, False)
        first = first_copies(data)
        distinct = np.flatnonzero(first == np.arange(len(first)))
        if rule == "random":
            entries = np.random.default_rng(seed).permutation(distinct)
        else:
            entries = find_edges(data, order)
            _refuse_repeats(first[entries], lambda i: data.edge_at(int(entries[i])))
        lifetimes = np.full(data.n_edges, len(entries), np.int64)
        lifetimes[first[entries]] = np.arange(len(entries))
        links = _find_links(call, data, lifetimes[first], k, k > 1 and not data.directed)
        edges = np.column_stack([tails_of(data.rows)[entries], data.rows.indices[entries]])
    return Attack(edges, *links, data.names, len(distinct), k, call.stats())


def _rule(order: Any, plural: str, rules: tuple[str, ...]) -> str | None:
    """Return the rule that `order` names, or None if it lists the elements."""
    choices = f"order must be {', '.join(map(repr, rules))} or a sequence of {plural}"
    if isinstance(order, str):
        if order not in rules:
            raise ValueError(f"{choices}, not {order!r}")
        return order
    # The views of a dict or of a NetworkX graph are sets too, but they have an order.
    is_scores = isinstance(order, Mapping) and not isinstance(order, Set)
    if is_scores or isinstance(order, set | frozenset):
        advice = "sorted(order, key=order.get, reverse=True)" if is_scores else "sorted(order)"
        raise TypeError(f"{choices}, not a {type(order).__name__}: pass {advice} or the like")
    if not hasattr(order, "__iter__"):
        raise TypeError(f"{choices}, not {order!r}")
    return None


def _refuse_repeats(numbers: NDArray[Any], words_for: Callable[[int], str]) -> None:
    """Name the first element of an order whose number has come before."""
    if np.bincount(numbers).max(initial=0) > 1:
        is_repeat = np.ones(len(numbers), bool)
        is_repeat[np.unique(numbers, return_index=True)[1]] = False
        i = int(is_repeat.argmax())
        earlier = int((numbers == numbers[i]).argmax())
        raise ValueError(
            f"the order removes {words_for(i)} twice, at the places {earlier:,} and {i:,}"
        )


def _find_links(
    call: Call, graph: GraphData, lifetimes: LongArray, k: int, symmetric: bool
) -> tuple[IndexArray, LongArray]:
    recursion = Recursion(graph.rows, lifetimes, False, symmetric, min(k, LIMIT + 1), call.meter())
    call.show("attack", graph.n_vertices, lambda: recursion.n_links)
    return recursion.find_links(call.driver())
