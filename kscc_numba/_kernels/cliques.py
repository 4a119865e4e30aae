"""The maximal cliques that lie in no component, by Bron-Kerbosch search with an explicit stack.

A component that holds the clique so far serves as the pivot: only vertices outside it can lead
anywhere. So the inside of a component is never enumerated, and the search is at most k deep.
"""

from .._compiler.jit import NONE, entry, kernel
from .._compiler.spans import IndexArray
from .._compiler.structs import Struct
from .._runtime.meter import Meter, spend
from .containers.sets import Sets, add, finish
from .containers.sorting import sort
from .csr import Csr, has_entry, row_length


class CliqueSearch(Struct):
    """The stack of `add_cliques`. Each array has room for the longest row and one more."""

    clique: IndexArray
    candidates: IndexArray  # at depth d, those before count[d] are adjacent to clique[: d + 1]
    count: IndexArray
    pivot: IndexArray  # at depth d, a component while one holds the clique, else a candidate
    spare: IndexArray  # for `sort`


@entry
def keep_mutual(graph: Csr, mutual: Csr, meter: Meter) -> None:
    """Copy the edges whose reverse is an edge too."""
    size = mutual.indptr[0] = 0
    for vertex in range(len(graph.indptr) - 1):
        for edge in range(graph.indptr[vertex], graph.indptr[vertex + 1]):
            mutual.indices[size] = graph.indices[edge]
            size += has_entry(graph, graph.indices[edge], vertex)
        mutual.indptr[vertex + 1] = size
        spend(meter, row_length(graph, vertex))


@entry
def add_cliques(graph: Csr, homes: Csr, cliques: Sets, search: CliqueSearch, meter: Meter) -> None:
    """Add each maximal clique of a symmetric graph, sorted, unless a component holds it.

    Row v of `homes` lists the components of v. A clique is found from its vertex of least degree.
    """
    clique, candidates, count, pivot = search.clique, search.candidates, search.count, search.pivot
    for first in range(len(graph.indptr) - 1):
        clique[0], size, degree = first, 0, row_length(graph, first)
        for other in graph.indices[graph.indptr[first] : graph.indptr[first + 1]]:
            candidates[size] = other
            size += (row_length(graph, other), other) > (degree, first)
        depth, inside, fresh, count[0] = 0, 0, True, size
        while depth >= 0:
            size = count[depth]
            spend(meter, size + 1)
            if fresh:
                pivot[depth] = _common_entry(homes, clique[: depth + 1])
                inside = min(inside, depth) + (pivot[depth] != NONE)
                if depth >= inside and size:
                    pivot[depth] = candidates[0]
                elif depth >= inside and _common_entry(graph, clique[: depth + 1]) == NONE:
                    _add_sorted(cliques, clique[: depth + 1], search.spare)
            at, covers = 0, homes if depth < inside else graph
            while at < size and has_entry(covers, candidates[at], pivot[depth]):
                at += 1
            fresh = at < size
            if not fresh:
                depth -= 1
                continue
            chosen = candidates[at]
            candidates[at], candidates[size - 1] = candidates[size - 1], chosen
            count[depth], clique[depth + 1], kept = size - 1, chosen, 0
            for i in range(size - 1):
                if has_entry(graph, chosen, candidates[i]):
                    candidates[i], candidates[kept] = candidates[kept], candidates[i]
                    kept += 1
            depth += 1
            count[depth] = kept


@entry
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


@kernel
def _add_sorted(sets: Sets, members: IndexArray, spare: IndexArray) -> None:
    for vertex in members:
        add(sets, vertex)
    sort(sets.members[sets.fill.end - len(members) : sets.fill.end], spare)
    finish(sets, 1)
