"""Components of a larger k, which are k-connected without any search."""

import numpy as np

from ..._compiler.jit import NONE, exported, kernel
from ..._compiler.spans import IndexArray
from ..._compiler.structs import Struct
from ..._kernels.csr import Csr


class Known(Struct):
    """The components of a higher level of a hierarchy."""

    sets: Csr  # largest first
    home: IndexArray  # by vertex: the first of them that holds it, or NONE
    reverse: Csr  # the in-edges of the whole graph


_NO_ROWS = Csr(np.zeros(1, np.uint32), np.zeros(0, np.uint32))
NOTHING_KNOWN = Known(_NO_ROWS, _NO_ROWS.indices, _NO_ROWS)


@exported
def mark_homes(sets: Csr, home: IndexArray, is_set: bool) -> None:
    """Enter the sets in `home`, or take them out again."""
    for index in range(len(sets.indptr) - 2, -1, -1):
        for vertex in sets.indices[sets.indptr[index] : sets.indptr[index + 1]]:
            home[vertex] = index if is_set else NONE


@kernel
def members_of(known: Known, index: int) -> IndexArray:
    """Return the vertices of a known component."""
    return known.sets.indices[known.sets.indptr[index] : known.sets.indptr[index + 1]]


@kernel
def usual_home(home: IndexArray, members: IndexArray) -> int:
    """Return a home of the members, or NONE: that of the majority of those with one, if any is.

    This is Boyer and Moore's vote.
    """
    leader, lead = NONE, 0
    for vertex in members:
        if home[vertex] != NONE:
            leader = leader if lead else home[vertex]
            lead += 1 if home[vertex] == leader else -1
    return leader
