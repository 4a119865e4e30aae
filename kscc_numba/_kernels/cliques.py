"""The maximal cliques that lie in no component, by Bron and Kerbosch's search with Tomita's pivot.

A clique is found from its *first* vertex, that of least degree. The *candidates* to join it are the
neighbours that come later in that order. A *cover* of a clique is a vertex next to all of it, or a
component that holds it, and a clique is listed if it has none. So it must gain a candidate outside
each cover, and the search tries only those outside one, the *pivot*.

A component is always preferred as the pivot, so the inside of one is never enumerated.
"""

from .._compiler.jit import NONE, exported, kernel
from .._compiler.spans import IndexArray
from .._compiler.structs import Struct
from .._runtime.meter import Meter, spend
from .containers.bitsets import (
    Bitsets,
    count_shared,
    first_outside,
    flip,
    has_bit,
    intersect,
    reshape,
)
from .containers.sets import Sets, add, finish
from .containers.sorting import sort
from .csr import Csr, has_entry, row_length

_LOOKUP = 8  # entries of a row that are scanned in the time of one binary search
_WORDS_PER_EDGE = 8  # words of bits that are compared in the time of one edge


class CoverLists(Struct):
    """One kind of cover, listed for each vertex: its neighbours, or its components."""

    lists: Csr
    row: IndexArray  # by entry of the first vertex's list: its row of bits; NONE for all others


class CliqueSearch(Struct):
    """The state of `add_cliques`. An array has room for the covers of a vertex, and one more."""

    neighbours: CoverLists
    homes: CoverLists
    # A column for each candidate. A row for each neighbour of the first vertex, then for each of
    # its components, then for the candidates that are left at each depth.
    bits: Bitsets
    meter: Meter
    candidates: IndexArray  # by column
    own_row: IndexArray  # by column
    clique: IndexArray  # by depth
    covers: IndexArray  # rows; those before count[d] are the covers of clique[: d + 1]
    count: IndexArray
    pivot: IndexArray  # by depth
    spare: IndexArray  # for `sort`
    first: int = 0
    n_settled: int = 0  # the cliques of the vertices before it


@exported
def keep_mutual(graph: Csr, mutual: Csr, meter: Meter) -> None:
    """Copy the edges whose reverse is an edge too."""
    size = mutual.indptr[0] = 0
    for vertex in range(len(graph.indptr) - 1):
        for edge in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
            mutual.indices[size] = graph.indices[edge]
            size += has_entry(graph, graph.indices[edge], vertex)
        mutual.indptr[vertex + 1] = size
        spend(meter, row_length(graph, vertex))


@exported
def add_cliques(search: CliqueSearch, cliques: Sets) -> None:
    """Add each maximal clique of a symmetric graph, sorted, unless a component holds it.

    After a BufferFullError, another call goes on from the same first vertex.
    """
    while search.first < len(search.neighbours.row):
        search.n_settled = cliques.fill.count
        _load_covers(search)
        _search_from_first(search, cliques)
        search.first += 1


@kernel
def _load_covers(search: CliqueSearch) -> None:
    """Fill the bits for the first vertex, and choose its pivot.

    Each candidate has at least its degree, so the neighbours' rows have at most m bits in use.
    """
    graph = search.neighbours.lists
    bits = search.bits
    first = search.first
    size = 0
    degree = row_length(graph, first)
    for other in _list_of(search.neighbours, first):
        if (row_length(graph, other), other) > (degree, first):
            search.candidates[size] = other
            size += 1
    n_covers = search.count[0] = degree + row_length(search.homes.lists, first)
    left = n_covers  # the row of the candidates
    reshape(bits, n_covers + 1, size)
    for row in range(n_covers):
        search.covers[row] = row
    _assign_rows(search.neighbours, first, 0)
    _assign_rows(search.homes, first, degree)
    for column in range(size):
        flip(bits, left, column)
        _fill_column(search, search.homes, column)
    home = _best_cover(search, search.covers[degree:n_covers], left)
    for column in range(size):
        if home == NONE or not has_bit(bits, home, column):
            _fill_column(search, search.neighbours, column)
    for column in range(size):  # one inside the component matters only next to one outside it
        row = search.own_row[column] = search.neighbours.row[search.candidates[column]]
        if home != NONE and has_bit(bits, home, column) and first_outside(bits, row, home) != NONE:
            _fill_column(search, search.neighbours, column)
    _release_rows(search.neighbours, first)
    _release_rows(search.homes, first)
    search.pivot[0] = _best_cover(search, search.covers[:degree], left) if home == NONE else home


@kernel
def _search_from_first(search: CliqueSearch, cliques: Sets) -> None:
    """Add the cliques of the first vertex, depth first."""
    bits, clique, count, pivot = search.bits, search.clique, search.count, search.pivot
    clique[0], depth = search.first, 0
    while depth >= 0:
        left, column = count[0] + depth, NONE
        if count[depth]:
            column = first_outside(bits, left, pivot[depth])
        else:
            _add_sorted(cliques, clique[: depth + 1], search.spare)
        spend(search.meter, count[depth] + 1)
        if column == NONE:
            depth -= 1
            continue
        flip(bits, left, column)  # it stays a cover, so no clique with it is listed again
        intersect(bits, left, search.own_row[column], left + 1)
        count[depth + 1] = _move_to_front(bits, search.covers[: count[depth]], column)
        depth += 1
        clique[depth] = search.candidates[column]
        pivot[depth] = _best_cover(search, search.covers[: count[depth]], left + 1)


@kernel
def _best_cover(search: CliqueSearch, covers: IndexArray, left: int) -> int:
    """Return the cover with most of the candidates in row `left`, a component if any; or NONE."""
    degree = row_length(search.neighbours.lists, search.first)
    best = NONE
    most = -1
    for row in covers:
        score = count_shared(search.bits, row, left) + (degree + 1 if row >= degree else 0)
        if score > most:
            best, most = row, score
    spend(search.meter, len(covers) * search.bits.width // _WORDS_PER_EDGE)
    return best


@kernel
def _move_to_front(bits: Bitsets, rows: IndexArray, column: int) -> int:
    """Put the rows that have a column before the others, and return their number."""
    size = 0
    for i in range(len(rows)):
        row = rows[i]
        if has_bit(bits, row, column):
            rows[i], rows[size] = rows[size], row
            size += 1
    return size


@kernel
def _fill_column(search: CliqueSearch, kind: CoverLists, column: int) -> None:
    """Set a candidate's bit in the covers that it shares with the first vertex.

    The list of a hub is searched for them rather than scanned.
    """
    candidate = search.candidates[column]
    wanted, own = _list_of(kind, search.first), _list_of(kind, candidate)
    if len(own) <= _LOOKUP * len(wanted):
        for cover in own:
            if kind.row[cover] != NONE:
                flip(search.bits, kind.row[cover], column)
    else:
        for cover in wanted:
            if has_entry(kind.lists, candidate, cover):
                flip(search.bits, kind.row[cover], column)
    spend(search.meter, min(len(own), _LOOKUP * len(wanted)))


@kernel
def _list_of(kind: CoverLists, vertex: int) -> IndexArray:
    return kind.lists.indices[kind.lists.indptr[vertex] : kind.lists.indptr[vertex + 1]]


@kernel
def _assign_rows(kind: CoverLists, vertex: int, row: int) -> None:
    for cover in _list_of(kind, vertex):
        kind.row[cover] = row
        row += 1


@kernel
def _release_rows(kind: CoverLists, vertex: int) -> None:
    for cover in _list_of(kind, vertex):
        kind.row[cover] = NONE


@kernel
def _add_sorted(sets: Sets, members: IndexArray, spare: IndexArray) -> None:
    for vertex in members:
        add(sets, vertex)
    sort(sets.members[sets.fill.end - len(members) : sets.fill.end], spare)
    finish(sets, 1)


@exported
def find_homes(homes: Csr, sets: Csr, found: IndexArray) -> None:
    """Find for each vertex set a component that holds it. Row v of `homes` lists those of v."""
    for i in range(len(found)):
        found[i] = _common_entry(homes, sets.indices[sets.indptr[i] : sets.indptr[i + 1]])


@kernel
def _common_entry(table: Csr, rows: IndexArray) -> int:
    """Return an entry that all these rows hold, or NONE."""
    shortest = rows[0]
    for row in rows:
        if row_length(table, row) < row_length(table, shortest):
            shortest = row
    for value in table.indices[table.indptr[shortest] : table.indptr[shortest + 1]]:
        i = 0
        while i < len(rows) and has_entry(table, rows[i], value):
            i += 1
        if i == len(rows):
            return value
    return NONE
