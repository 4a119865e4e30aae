"""Graph files. The formats are imported by the first call, which spares all other starts."""

from collections.abc import Sequence

from .._graph.dense import checked_no_edge
from .._graph.graph import Graph, wrap
from .._graph.weights import weight_choice
from .._runtime.forks import import_late
from .common import Options, Source


def read_graph(
    path: Source,
    *,
    format: str | None = None,
    member: str | None = None,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    separator: str | None = None,
    comments: str | None = None,
    encoding: str | None = None,
    directed: bool = True,
    parallel_edges: bool = False,
    weight: bool | str | int | None = None,
    repeats: str | None = None,
    no_edge: float | None = None,
) -> Graph:
    r"""Read a graph file, plain, compressed or in an archive. Vertices keep the file's own ids.

    What an option leaves open is taken from the file. If the file is ambiguous, a ValueError names
    the line and the option that settles it. docs/input.md has the details.

    Parameters
    ----------
    path : path, binary file object, or "-" for standard input
        The path may be that of a folder of Parquet files.
    format : str, optional
        A name from the table in docs/input.md, such as "edges" or "mtx".
    member : str, optional
        Which file of an archive, MATLAB variable or network of a Pajek project is the graph.
    columns : pair of str or int, optional
        An edge list's source and target columns, by name or by number from 0.
    header : bool, optional
        Whether an edge list has a row of column names.
    separator : str, optional
        The character between an edge list's fields. " " is any run of spaces and tabs.
    comments : str, optional
        The characters that start a comment line in an edge list, or "" for none.
    encoding : str, optional
    directed : bool
        If False, each edge goes both ways. Edges that the file calls undirected always do.
    parallel_edges : bool
        If True, an edge counts as often as it is listed.
    weight : bool, str or int, optional
        True takes a matrix's values as weights, or the column or attribute named weight, or else
        the only one of numbers. A name, or a column's number from 0, takes that one.
    repeats : {"sum", "min", "max"}, optional
        The weight of an edge that is listed several times, as in `Graph.from_edges`.
    no_edge : number, optional
        The one value that is no edge in a dense matrix, as in `as_graph`.

    Returns
    -------
    Graph

    See Also
    --------
    as_graph, Graph.from_edges, Graph.from_table : The same from what is in memory.

    Examples
    --------
    >>> import io
    >>> kscc.read_graph(io.BytesIO(b"to,from\nRome,Oslo\nOslo,Rome\n")).names.tolist()
    ['Oslo', 'Rome']
    >>> kscc.read_graph(io.BytesIO(b"from;to;km\nRome;Oslo;2006,5\n"), weight=True).weights.tolist()
    [2006.5]
    """
    parallel, weight = bool(parallel_edges), weight_choice(weight)
    options = Options(columns, header, separator, comments, encoding, format, member, parallel)
    weight = None if weight is False else weight
    options = options._replace(weight=weight, repeats=repeats, no_edge=checked_no_edge(no_edge))
    read = import_late(".reading", __package__).read
    return wrap(read(path, options, directed)[0])
