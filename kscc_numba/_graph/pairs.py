"""From the ends of edges and their values to `GraphData`: the rules for repeats and directions."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._kernels.csr import Csr
from .._runtime.checks import check_size
from .._runtime.team import Team
from .data import GraphData
from .doubts import Doubt
from .names import Names
from .repeats import adds_up_plainly, merge_repeats
from .rows import Dropped, are_canonical, as_rows, edge_keys, rows_of_pairs, tails_of
from .times import are_times
from .weights import Values, as_values, join_values

# Two weights that are this close, relatively, are one number that was rounded in two ways, as the
# two halves of `np.corrcoef` are.
_ROUNDING = 1e-13


def from_pairs(
    tails: NDArray[Any],
    heads: NDArray[Any],
    names: Names,
    *,
    directed: bool,
    parallel: bool = False,
    weights: NDArray[Any] | None = None,
    repeats: str | None = None,
    mutual: NDArray[np.bool_] | None = None,
    doubts: Doubt = Doubt.NONE,
) -> GraphData:
    """Build a graph from the positions of the edges' ends, which must be below `names.n`.

    `weights` is a flat array of any type with a value for each pair. It is checked here, but for
    the values of loops, which are no edges. The result shares no memory with the arguments.
    `mutual` marks the pairs that go both ways even if the graph is `directed`.
    """
    if directed and mutual is not None and mutual.any():
        build = functools.partial(from_pairs, names=names, parallel=parallel, repeats=repeats)
        return _mixed(tails, heads, weights, mutual, functools.partial(build, doubts=doubts))
    if weights is None:
        bare = rows_of_pairs(tails, heads, names.n, directed=directed, parallel=parallel)
        return GraphData(*bare, names, directed, parallel)
    listed, ways = len(tails), 1 if directed else 2
    check_size(names.n, listed * ways)
    tails, heads = tails.astype(np.int32, copy=False), heads.astype(np.int32, copy=False)
    if not (is_edge := tails != heads).all():
        tails, heads, weights = tails[is_edge], heads[is_edge], weights[is_edge]
    values = as_values(weights, lambda i: names.edge(tails[i], heads[i]))
    if parallel:
        graph = _keep_repeats(tails, heads, values, names, directed)
    else:
        if repeats is not None and not directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        rows, values = _merged(tails, heads, values, names, repeats)
        if repeats is None and len(values) < len(tails):
            doubts |= Doubt.ADDED
        graph = _weighted(rows, values, names)
        graph = graph if directed else _both_ways(graph, values)
    dropped = Dropped(listed - len(tails), len(tails) * ways - graph.n_edges)
    return GraphData(graph.rows, dropped, names, directed, parallel, graph.values, doubts)


def from_weighted_rows(
    rows: Csr, values: NDArray[Any], names: Names, repeats: str | None, borrow: bool, team: Team
) -> GraphData:
    """Build a directed graph from checked rows in any order, with a value for each entry."""
    if are_canonical(rows, team):
        if not borrow:
            rows, values = Csr(*map(np.copy, rows)), values.copy()
        return _weighted(rows, values, names)
    tails = tails_of(rows)
    loops = np.flatnonzero(tails == rows.indices)
    if len(loops):  # often all that is wrong, and then nothing needs sorting
        indptr = rows.indptr - loops.searchsorted(rows.indptr).astype(np.uint32)
        rest = Csr(indptr, np.delete(rows.indices, loops))
        if are_canonical(rest, team):
            graph = _weighted(rest, np.delete(values, loops), names)
            return dataclasses.replace(graph, dropped=Dropped(len(loops)))
    return from_pairs(tails, rows.indices, names, directed=True, weights=values, repeats=repeats)


def _mixed(
    tails: NDArray[Any],
    heads: NDArray[Any],
    weights: NDArray[Any] | None,
    mutual: NDArray[np.bool_],
    build: Callable[..., GraphData],
) -> GraphData:
    """Build the directed and the undirected edges, each by their own rules, and join them."""
    parts: list[Any] = []
    for directed, chosen in ((True, ~mutual), (False, mutual)):
        values = None if weights is None else weights[chosen]
        parts.append(build(tails[chosen], heads[chosen], directed=directed, weights=values))
    graph = build(
        np.concatenate([tails_of(part.rows) for part in parts]),
        np.concatenate([part.rows.indices for part in parts]),
        directed=True,
        weights=None if weights is None else join_values([p.values for p in parts]),
        doubts=parts[0].doubts | parts[1].doubts,
    )
    dropped = map(sum, zip(*(part.dropped for part in (*parts, graph)), strict=True))
    return dataclasses.replace(graph, dropped=Dropped(*dropped))


def _weighted(rows: Csr, values: NDArray[Any], names: Names) -> GraphData:
    return GraphData(rows, Dropped(), names).with_weights(values)


def _keep_repeats(
    tails: NDArray[Any], heads: NDArray[Any], weights: Values, names: Names, directed: bool
) -> GraphData:
    """Sort the edges. Copies stay in the order of the list, the same in both directions."""
    if not directed:
        ends = np.column_stack([tails, heads])
        tails, heads, weights = ends.ravel(), ends[:, ::-1].ravel(), weights.repeat(2)
    return _weighted(*_sorted(tails, heads, weights, names.n), names)


def _merged(
    tails: NDArray[Any], heads: NDArray[Any], values: Values, names: Names, repeats: str | None
) -> tuple[Csr, Values]:
    """Sort the edges, and make one of the copies of each."""
    if repeats in (None, "sum") and adds_up_plainly(values):  # SciPy is several times as fast
        matrix = sp.coo_array((values, (tails, heads)), shape=(names.n, names.n)).tocsr()
        return as_rows(matrix.indptr, matrix.indices), matrix.data
    rows, values = _sorted(tails, heads, values, names.n)
    if repeats is None and are_times(values):
        merged, counts = merge_repeats(rows, None)
        if len(counts) < len(values):
            edge = GraphData(merged, Dropped(), names).edge_at(int(counts.argmax()))
            raise ValueError(
                f"{edge} has {counts.max()} dates or durations: choose with repeats='min' or "
                "'max' (--repeats), or keep all with parallel_edges=True"
            )
    return merge_repeats(rows, values, repeats or "sum")


def _sorted(tails: NDArray[Any], heads: NDArray[Any], values: Values, n: int) -> tuple[Csr, Values]:
    order = np.argsort(edge_keys(tails, heads), kind="stable")
    indptr = np.concatenate([[0], np.bincount(tails, minlength=n).cumsum()])
    return as_rows(indptr, heads[order]), values[order]


def _both_ways(graph: GraphData, weights: Values) -> GraphData:
    """Give each edge a reverse of the same weight. One that is there must have that weight."""
    n, (indptr, indices) = graph.n_vertices, (array.view(np.int32) for array in graph.rows)
    numbers = sp.csr_array((np.arange(1, graph.n_edges + 1), indices, indptr), shape=(n, n))
    union = numbers + numbers.T.tocsr() * 2**31
    own, back = union.data % 2**31, union.data // 2**31  # the numbers of the two listings, or 0
    own, back = np.where(own > 0, own, back) - 1, np.where(back > 0, back, own) - 1
    there, again = weights[own], weights[back]
    differs = there != again
    if weights.dtype.kind == "f":
        with np.errstate(over="ignore", invalid="ignore"):
            differs &= np.abs(there - again) >= _ROUNDING * np.abs(there)
    if differs.any():
        at = int(differs.argmax())
        raise ValueError(
            f"the graph is to be undirected, but {graph.edge_at(own[at])} has the weight "
            f"{there[at]} and {graph.edge_at(back[at])} has {again[at]}. List each pair one way "
            "only, or make one weight of the two with repeats='sum', 'min' or 'max' (--repeats)"
        )
    rows = as_rows(union.indptr, union.indices)
    return _weighted(rows, np.maximum(there, again), graph.names)
