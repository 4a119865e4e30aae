"""`Graph`: the public face of a checked graph."""

import warnings
from typing import Any, Self

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .data import GraphData
from .doubts import Doubt
from .edge_arrays import number_edges
from .export import as_matrix, as_networkx, edge_positions
from .frames import as_table
from .matrices import check_compressed
from .names import Names, frozen
from .pairs import from_pairs
from .parts import induced, mark_vertices, without_edges
from .repeats import check_repeats
from .rows import Dropped, find_entries, from_compressed
from .tables import on_vertices, table_edges
from .weights import value_array, weight_choice


class Graph:
    """A checked, immutable directed graph, which every function takes without converting again.

    Get one from `as_graph`, `Graph.from_edges`, `Graph.from_table` or `read_graph`.
    """

    _data: GraphData

    def __init__(self, *arguments: object) -> None:
        raise TypeError(
            "get a Graph from as_graph, Graph.from_edges, Graph.from_table or read_graph"
        )

    @classmethod
    def from_edges(
        cls,
        sources: Any,
        targets: Any,
        *,
        n_vertices: int | None = None,
        directed: bool = True,
        parallel_edges: bool = False,
        weights: Any = None,
        repeats: str | None = None,
    ) -> Self:
        """Build a graph with an edge from `sources[i]` to `targets[i]` for each i.

        Parameters
        ----------
        sources, targets : array-like
            Integers from 0, or names such as strings or tuples. For integers that are names, such
            as account numbers, use `from_table`.
        n_vertices : int, optional
            For integers: the number of vertices. By default the largest integer plus one.
        directed : bool
            If False, each edge goes both ways.
        parallel_edges : bool
            If True, an edge counts as often as it is listed.
        weights : array-like, optional
            A real number for each edge, infinite if it cannot be cut; for thresholds also a date
            or a duration.
        repeats : {"sum", "min", "max"}, optional
            The weight of an edge that is listed several times, in either order if not `directed`.
            By default the weights add up, but an undirected pair that is listed both ways is one
            edge, whose two weights must be equal.

        Returns
        -------
        Graph

        See Also
        --------
        as_graph : The same from a matrix or another package's graph.
        read_graph : The same from a file.

        Examples
        --------
        >>> kscc.Graph.from_edges(["a", "b"], ["b", "c"], directed=False)
        <Graph: 3 vertices, 4 edges>
        >>> kscc.Graph.from_edges([0, 1, 0], [1, 0, 1], weights=[2, 5, 0.5]).weights.tolist()
        [2.5, 5.0]
        """
        directed, parallel = bool(directed), bool(parallel_edges)
        check_repeats(repeats, weights is not None, parallel)
        tails, heads, names = number_edges(sources, targets, n_vertices)
        if weights is not None and len(weights := value_array(weights)) != len(tails):
            raise ValueError(f"there are {len(tails)} edges but {len(weights)} weights")
        graph = cls.__new__(cls)
        graph._data = from_pairs(
            tails,
            heads,
            names,
            directed=directed,
            parallel=parallel,
            weights=weights,
            repeats=repeats,
        )
        return graph

    @classmethod
    def from_table(
        cls,
        table: Any,
        source: Any = None,
        target: Any = None,
        *,
        weight: Any = None,
        directed: bool = True,
        parallel_edges: bool = False,
        repeats: str | None = None,
        vertices: Any = None,
    ) -> Self:
        """Build a graph with an edge for each row. Ids, integers too, are names of their own type.

        Parameters
        ----------
        table : DataFrame of pandas or polars, Arrow table, or dict of columns
        source, target : label or number from 0, optional
            The columns of the two ends. By default they are found as in a file's header: those
            named source and target, from and to or the like, else the first two. Named levels of
            pandas' index count as further columns.
        weight : bool, label or number from 0, optional
            The column of weights. True takes the one named weight, else the only one of numbers.
        directed : bool
            If False, each edge goes both ways. A row whose `type` is "undirected" always does.
        parallel_edges : bool
            If True, an edge counts as often as it is listed.
        repeats : {"sum", "min", "max"}, optional
            The weight of an edge that has several rows, as in `from_edges`.
        vertices : array-like, optional
            All names in their order, also those without an edge.

        Returns
        -------
        Graph
            By default its vertices are the ids that occur, sorted if they have an order.

        See Also
        --------
        Graph.from_edges : The same from two arrays, in which integers are positions.
        read_graph : The same from a file.

        Examples
        --------
        >>> payments = {"amount": [9.5, 20], "to": [70000001, 5], "from": [5, 90000002]}
        >>> graph = kscc.Graph.from_table(payments, weight="amount")
        >>> graph.to_edges().tolist(), graph.weights.tolist()
        ([[5, 70000001], [90000002, 5]], [9.5, 20.0])
        """
        if (source is None) != (target is None):
            raise ValueError("source and target go together: give both, or neither")
        wanted, weight = None if source is None else (source, target), weight_choice(weight)
        weight = None if weight is False else weight
        check_repeats(repeats, weight is not None, bool(parallel_edges))
        ask = "name the two ends with source= and target="
        edges = table_edges(as_table(table), wanted, weight, ask)
        if vertices is not None:
            edges = on_vertices(edges, vertices)
        for message in edges.warnings:
            warnings.warn(message, stacklevel=2)
        graph = cls.__new__(cls)
        graph._data = from_pairs(
            edges.tails,
            edges.heads,
            edges.names,
            directed=bool(directed),
            parallel=bool(parallel_edges),
            weights=edges.weights,
            repeats=repeats,
            mutual=edges.mutual,
        )
        return graph

    @property
    def n_vertices(self) -> int:
        """The number of vertices."""
        return self._data.names.n

    @property
    def n_edges(self) -> int:
        """The number of directed edges, without loops and without the repeats that do not count."""
        return self._data.n_edges

    @property
    def names(self) -> NDArray[Any]:
        """The vertex at each position, as the user wrote it."""
        return self._data.names.array

    @property
    def weights(self) -> NDArray[Any] | None:
        """None, or a weight for each row of `to_edges()`: int64, float64, dates or durations."""
        weights = self._data.weights
        return None if weights is None else frozen(weights.view())

    def to_scipy(self) -> sp.csr_array:
        """Return a sparse matrix whose entry [i, j] counts the edges from position i to j.

        If they have weights, it is their total weight. An edge of weight 0 is a stored zero.

        Examples
        --------
        >>> kscc.Graph.from_edges([0, 0], [1, 1], parallel_edges=True).to_scipy().toarray().tolist()
        [[0, 2], [0, 0]]
        """
        return as_matrix(self._data)

    def to_networkx(self) -> Any:
        """Return a NetworkX graph, undirected or a multigraph if this one was built as such.

        Weights become the attribute "weight".
        """
        return as_networkx(self._data)

    def to_edges(self) -> NDArray[Any]:
        """Return an array of vertices with a row (source, target) for each of the `n_edges`.

        Examples
        --------
        >>> kscc.Graph.from_edges(["a"], ["b"], directed=False).to_edges().tolist()
        [['a', 'b'], ['b', 'a']]
        """
        return self._data.names.of(edge_positions(self._data))

    def edge_index(self, sources: Any, targets: Any) -> NDArray[np.int64]:
        """Return for each pair its first row in `to_edges()` and `weights`, or -1 for no edge.

        Examples
        --------
        >>> graph = kscc.Graph.from_edges(["a", "b"], ["b", "c"])
        >>> graph.edge_index(["b", "c"], ["c", "a"]).tolist()
        [1, -1]
        """
        tails, heads = map(self._data.names.positions, (sources, targets))
        if len(tails) != len(heads):
            raise ValueError(f"there are {len(tails)} sources but {len(heads)} targets")
        return find_entries(self._data.rows, tails, heads)

    def subgraph(self, vertices: Any) -> "Graph":
        """Return the graph of these vertices and the edges among them. Names and order are kept.

        Examples
        --------
        >>> graph = kscc.Graph.from_edges([0, 1, 2], [1, 2, 1])
        >>> graph.subgraph(kscc.strong_components(graph)[0]).to_edges().tolist()
        [[1, 2], [2, 1]]
        """
        return wrap(induced(self._data, mark_vertices(self._data, vertices)))

    def without(self, *, vertices: Any = (), edges: Any = ()) -> "Graph":
        """Return the graph that is left when these vertices and edges go. Names are kept.

        Parameters
        ----------
        vertices : collection of vertices
        edges : collection of pairs (source, target)
            Every copy of each goes, and in an undirected graph both directions. Rows of `Failures`
            stand for their edges, as they do for their vertices.

        Examples
        --------
        >>> graph = kscc.Graph.from_edges([0, 1, 2], [1, 2, 0])
        >>> graph.without(edges=[(2, 0)]), graph.without(vertices=[0]).names.tolist()
        (<Graph: 3 vertices, 2 edges>, [1, 2])
        """
        keep = ~mark_vertices(self._data, vertices)
        return wrap(induced(without_edges(self._data, edges), keep))

    def __repr__(self) -> str:
        edges = "edges" if self._data.weights is None else "weighted edges"
        return f"<Graph: {self.n_vertices:,} vertices, {self.n_edges:,} {edges}>"

    def __getstate__(self) -> tuple[Any, ...]:
        data = self._data
        state = (*data.rows, tuple(data.dropped), data.names.plain, data.directed, data.parallel)
        return state if data.values is None else (*state, data.values, int(data.doubts))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # The arrays may come back read-only or misaligned, so they cross the border again.
        indptr, indices, dropped, names, directed, parallel, *later = state
        names = names if isinstance(names, Names) else Names(*names)  # 0.1 stored the object
        checked = check_compressed(indptr, indices, names.n, names.n)
        rows, _ = from_compressed(*checked, parallel=parallel, borrow=True)
        doubts = Doubt(later[1] if len(later) > 1 else 0)
        self._data = GraphData(rows, Dropped(*dropped), names, directed, parallel, doubts=doubts)
        if later:
            if later[0].shape != rows.indices.shape:
                raise ValueError("the pickle is damaged: its edges and weights differ in number")
            self._data = self._data.with_weights(later[0])


def wrap(data: GraphData) -> Graph:
    """Return the public face of data that owns its arrays."""
    graph = Graph.__new__(Graph)
    graph._data = data
    return graph
