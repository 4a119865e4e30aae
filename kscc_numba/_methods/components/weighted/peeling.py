"""Deleting vertices of a weighted piece. What falls below the bar follows; flows are doubted."""

from ...._compiler.jit import kernel, routine
from ...._kernels.constants import GONE
from ...._kernels.containers.buckets import LEVELS, put
from ...._kernels.csr import look_ahead, row_length
from ...._kernels.flows.amounts import INFINITY, grain
from ...._kernels.flows.network import capacity, demand, edge_at, list_by_heads, rough
from ...._kernels.peel import delete
from ...._runtime.meter import spend
from ...cuts.by_flows import find_lowest_cut
from ...pieces.piece import edge_count, emit, pop, split_strong
from ...pieces.problem import JUST_ABOVE_LOWEST, NOT_FOUND, bar_of
from .state import Direction, State, load


@routine
def load_core(state: State) -> bool:
    """Pop and peel a piece, and tell whether it is still to be searched."""
    piece, network = state.piece, state.network
    pop(piece)
    load(state)
    bar = bar_of(piece.problem.weights, piece.names[0])
    network.bar = min(_above_lowest_cut(state) if bar == JUST_ABOVE_LOWEST else bar, INFINITY)
    _trim(state)
    _withdraw(state, state.into)  # this needs only the out-edges, so only the core is reversed
    # As without weights, Tarjan's search pays in the small parts of the input that fray.
    frays = piece.life.n_dead > 0 and 2 * piece.n < len(piece.local)
    if is_thinned_out(state) or (frays and split_strong(piece)):
        return False
    list_by_heads(network, piece.life.alive, piece.out.meter)
    peel(state)
    return True


@kernel
def is_thinned_out(state: State) -> bool:
    """Push the piece back if half its edges are in dead rows, and tell whether they are."""
    if 2 * state.dead_edges < edge_count(state.piece):
        return False
    emit(state.piece, state.piece.stack)
    return True


@routine
def peel(state: State) -> None:
    """Delete vertices until every one that remains reaches the bar, in and out."""
    _withdraw(state, state.into)
    while not state.piece.problem.symmetric and state.out.withdrawn < state.piece.life.n_dead:
        _withdraw(state, state.out)
        _withdraw(state, state.into)


@routine
def _above_lowest_cut(state: State) -> int:
    """Return the bar of a piece that lies in a set `JUST_ABOVE_LOWEST`, or is that set."""
    piece, cuts = state.piece, state.piece.problem.weights.lowest_cuts
    if cuts[piece.names[0]] == NOT_FOUND:
        list_by_heads(state.network, piece.life.alive, piece.out.meter)
        weight = find_lowest_cut(state.lowest, piece.n, piece.problem.symmetric)
        for name in piece.names[: piece.n]:
            cuts[name] = weight
    return cuts[piece.names[0]] + grain(cuts[piece.names[0]], state.network.is_real)


@kernel
def _trim(state: State) -> None:
    """Add up the degrees, and delete the vertices that fall short."""
    piece, network, rows = state.piece, state.network, state.network.out.rows
    out, into, least = state.out.degree, state.into.degree, rough(network, demand(network))
    for vertex in range(piece.n):
        into[vertex] = 0
    for vertex in range(piece.n):
        total = 0
        for edge in range(rows.indptr[vertex], rows.indptr[vertex + 1]):
            amount = rough(network, capacity(network, edge))
            into[rows.indices[edge]] += amount
            total += amount
        out[vertex] = total
        spend(piece.out.meter, row_length(rows, vertex))
    for vertex in range(piece.n):
        if min(out[vertex], into[vertex]) < least:
            delete(piece.life, vertex)


@routine
def _withdraw(state: State, direction: Direction) -> None:
    """Take the edges to the newly dead off the degrees, and bar those vertices."""
    life, network, router = state.piece.life, state.network, direction.sinks.router
    behind, degree, least = router.near.behind, direction.degree, rough(network, demand(network))
    rows, before = behind.rows, direction.withdrawn
    while direction.withdrawn < life.n_dead:
        look_ahead(rows, life.dead, direction.withdrawn, life.n_dead)
        dead = life.dead[direction.withdrawn]
        direction.withdrawn += 1
        for entry in range(rows.indptr[dead], rows.indptr[dead + 1]):
            tail = rows.indices[entry]
            if life.alive[tail]:
                degree[tail] -= rough(network, capacity(network, edge_at(behind, entry)))
                if degree[tail] < least:
                    delete(life, tail)
                elif direction.holds:
                    _doubt(direction, tail, dead)
        router.rank[dead] = GONE
        spend(direction.sinks.meter, row_length(rows, dead))
    if not len(behind.edge):  # these were out-edges
        for dead in life.dead[before : life.n_dead]:
            state.dead_edges += row_length(rows, dead)


@kernel
def _doubt(direction: Direction, tail: int, dead: int) -> None:
    """Queue a vertex for repair, if a flow may have taken its edge to a dead one."""
    since, queue = direction.since, direction.sinks.frontier
    limit = max(since[tail], since[dead])
    if limit > direction.sinks.router.rank[tail]:
        return
    if queue.level[tail]:
        direction.doubt[tail] = min(direction.doubt[tail], limit)
    else:  # a high limit leaves many sinks, so those flows are short and go first
        direction.doubt[tail] = limit
        put(queue, tail, (LEVELS - 1) * (direction.sinks.count - limit) // direction.sinks.count)
