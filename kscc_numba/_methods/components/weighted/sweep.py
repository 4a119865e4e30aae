"""The sweep of one direction: each vertex gets a flow to the sinks so far, or lies in a dry set.

It changes only its own direction, so a dry set is cut off later. Until then it serves as sinks,
because flow is kept, and flow that ended in other vertices would show false cuts.
"""

from ...._compiler.jit import NONE, exported, kernel
from ...._compiler.spans import IndexArray
from ...._kernels.containers.buckets import empty
from ...._kernels.flows.ends import dry_set
from ...._kernels.flows.network import demand
from ...._kernels.flows.residual import forget_flow
from ...._kernels.flows.sinks import (
    add_sink,
    best_supported,
    in_two_steps,
    is_unranked,
    send_to_first,
    spread,
)
from ...pieces.piece import live_count
from .state import Direction, State


@exported
def sweep(state: State, direction: Direction, most: int) -> None:
    """Rank vertices until there are about `most` sinks, or they are a set to cut off."""
    sinks, k, before = direction.sinks, demand(state.network), direction.sinks.meter.work
    if not sinks.count:
        add_sink(sinks, state.root)
        for vertex in range(state.piece.n):
            direction.since[vertex] = NONE
        direction.allowance = state.network.out.rows.indptr[state.piece.n]
    while not direction.is_closed:
        spread(sinks, k, state.piece.n, most)
        if sinks.count >= most:
            break
        _try_next(state, direction, k)
    direction.allowance += sinks.meter.work - before
    if sinks.count == live_count(state.piece):
        _conclude(direction)


@kernel
def _try_next(state: State, direction: Direction, k: int) -> None:
    sinks, router, first = direction.sinks, direction.sinks.router, direction.sinks.count
    start, residual = best_supported(sinks, k), router.residual
    if start == NONE:
        _close(state, direction, sinks.order[:0])
        return
    if in_two_steps(sinks, start, k) >= k:
        _note_short_ways(direction, start)
        add_sink(sinks, start)
        return
    n_busy = residual.n_busy
    has_arrived = send_to_first(sinks, first, start, k) == k
    for vertex in residual.busy[n_busy : residual.n_busy]:
        direction.since[vertex] = min(direction.since[vertex], first)
    if has_arrived:
        add_sink(sinks, start)
    elif router.far_is_dry:
        _close(state, direction, dry_set(router))
    else:
        for vertex in dry_set(router):
            add_sink(sinks, vertex)
        _list_as_dry(direction, first)


@kernel
def _note_short_ways(direction: Direction, start: int) -> None:
    sinks, rows = direction.sinks, direction.sinks.router.near.ahead.rows
    for head in rows.indices[rows.indptr[start] : rows.indptr[start + 1]]:
        if sinks.support[head]:
            direction.since[head] = min(direction.since[head], sinks.count)


@kernel
def _close(state: State, direction: Direction, others: IndexArray) -> None:
    """Use a cut around the sinks and some `others`, of which the smaller side is to go."""
    sinks, first = direction.sinks, direction.sinks.count
    if 2 * (first + len(others)) <= live_count(state.piece):
        for vertex in others:
            add_sink(sinks, vertex)
        direction.is_closed = True
        return
    for vertex in others:
        sinks.router.rank[vertex] = 0
    for vertex in range(state.piece.n):
        if is_unranked(sinks, vertex):
            add_sink(sinks, vertex)
    for vertex in others:
        sinks.router.rank[vertex] = NONE
    _list_as_dry(direction, first)


@kernel
def _list_as_dry(direction: Direction, first: int) -> None:
    """List the sinks from the `first` on as one set."""
    direction.dry[2 * direction.n_dry] = first
    direction.dry[2 * direction.n_dry + 1] = direction.sinks.count
    direction.n_dry += 1


@kernel
def _conclude(direction: Direction) -> None:
    sinks, residual = direction.sinks, direction.sinks.router.residual
    for rank in range(sinks.count):
        direction.since[sinks.order[rank]] = min(direction.since[sinks.order[rank]], rank)
    forget_flow(residual)
    empty(sinks.frontier)
    direction.holds = True
