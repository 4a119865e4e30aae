"""The starts and the sinks of pseudoflow, which sees sinks only as deficits next to them."""

from ..._compiler.jit import routine
from ..._compiler.spans import IndexArray
from ..._runtime.meter import Meter, spend
from ..constants import GONE
from ..csr import row_length
from .amounts import MOST_WHOLE
from .arcs import push
from .pseudoflow import LIFTED, SINK, Pseudoflow


@routine
def prepare(state: Pseudoflow, starts: IndexArray) -> None:
    """Begin with no sinks. The caller then calls `add_sinks`, or writes the deficits itself."""
    for vertex in range(state.arcs.n):
        state.excess[vertex] = state.deficit[vertex] = state.absorbed[vertex] = 0
        state.label[vertex] = 0 if row_length(state.arcs.rows, vertex) else LIFTED
    for start in starts:
        state.label[start] = LIFTED


@routine
def add_sinks(state: Pseudoflow, sinks: IndexArray, rank: IndexArray, meter: Meter) -> None:
    """Turn the room into the sinks into deficits."""
    arcs = state.arcs
    for sink in sinks:
        if rank[sink] != GONE:  # a repair's sinks may have been barred since
            state.label[sink] = SINK
    for sink in sinks:
        for entry in range(arcs.rows.indptr[sink], arcs.rows.indptr[sink + 1]):
            tail = arcs.rows.indices[entry]
            if not state.label[tail]:
                room = arcs.room[arcs.arc[entry] ^ 1]
                state.deficit[tail] += min(room, MOST_WHOLE - state.deficit[tail])
        spend(meter, row_length(arcs.rows, sink))


@routine
def book_all(state: Pseudoflow, sinks: IndexArray, meter: Meter) -> None:
    """Put on the arcs the flow that has filled deficits."""
    arcs = state.arcs
    for sink in sinks:
        for entry in range(arcs.rows.indptr[sink], arcs.rows.indptr[sink + 1]):
            tail, way_in = arcs.rows.indices[entry], arcs.arc[entry] ^ 1
            if state.absorbed[tail]:
                part = min(state.absorbed[tail], arcs.room[way_in])
                state.absorbed[tail] -= part
                push(arcs, way_in, part)
        spend(meter, row_length(arcs.rows, sink))
