"""One thread's memory for pieces. Setting it up costs more than a small graph, so it is reused."""

import collections
import contextlib
import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, Self, TypeVar, cast

import numpy as np

from ..._kernels.containers.sets import new_sets
from ..._kernels.csr import Csr
from ..._kernels.peel import Life
from ..._kernels.scratch import new_scratch
from ..._kernels.side import new_side
from ..._runtime.arena import Arena, roomy
from ..._runtime.checks import check_memory
from ..._runtime.meter import Meter
from ..._runtime.needs import Need
from .piece import Piece
from .problem import Problem

Extra = TypeVar("Extra")

_PADDING = 1 << 15  # bytes of an arena that go to alignment and to the spare ends of scratch
_KEEP = 128 << 20  # bytes of arenas that are kept for the next call
_NOTHING = Problem.of_edges(Csr(*np.zeros((2, 1), np.uint32)), 1, simple=True, symmetric=False)
_kept: collections.deque["Workspace"] = collections.deque()


class Size(NamedTuple):
    """What a workspace has room for."""

    n: int  # vertices of a piece
    m: int  # edges of a piece
    n_input: int  # vertices of the whole graph
    members: int  # of all sets in the stack, in the components, or in a side's cuts
    arcs: int  # steps of the paths of a fan
    threads: int  # 2 if two threads can search the two sides at once
    fills: int  # 1 if the arena gets filled; 0 with weights, whose search leaves much of it alone

    @property
    def arena_bytes(self) -> int:
        """The arrays that the default method fills, if the piece does not shrink."""
        per_vertex, per_edge = bytes_per_vertex(self.threads), 8 + self.threads
        return per_vertex * self.n + per_edge * self.m + _PADDING

    @property
    def reserved_bytes(self) -> int:
        """Those, and the buffers that mostly stay empty."""
        trails = 6 * self.m + 52 * self.n
        apart = 4 * self.n_input + 28 * self.members + 12 * self.arcs * self.threads + trails
        return self.arena_bytes + apart


def bytes_per_vertex(threads: int) -> int:
    """Return what each vertex takes of a workspace's one large block."""
    return 35 + 33 * threads


def size_for(problem: Problem, pending: Csr, m: int, room: int, threads: int) -> Size:
    """Fit sets of up to m edges; `room` scales what has no useful bound."""
    n, n_input = _largest_set(pending), len(problem.graph.indptr) - 1
    members = room * (len(pending.indices) + len(pending.indptr) + m // 8 + 16)
    arcs = room * problem.rule.k * n
    arcs = n if problem.rule.by_vertex else max(n, min(m, arcs))
    return Size(n, m, n_input, members, arcs, threads, 0 if len(problem.weights.values) else 1)


def _largest_set(sets: Csr) -> int:
    return len(sets.indices) if len(sets.indptr) == 2 else int(np.diff(sets.indptr).max())


class Workspace:
    """A `Piece`, and whatever else a method has asked for."""

    def __init__(self, size: Size) -> None:
        n, m = size.n, size.m
        check_memory(0, f"the searches in {n:,} vertices and {m:,} edges", size.reserved_bytes)
        self.size, self.arena = size, Arena(size.arena_bytes, gets_filled=size.fills > 0)
        self._extras: dict[Any, Any] = {}
        self.n_bytes = size.arena_bytes  # and those of the large extras
        self._local, seeds = np.zeros(size.n_input, np.uint32), roomy(n)
        arena, flags = self.arena, self.arena.bytes(n)
        self._scratches = [new_scratch(n, m, size.arcs, arena) for _ in range(size.threads)]
        reverse_copy, copy = (Csr(arena.indices(n + 1), arena.indices(m + 1)) for _ in range(2))
        self.piece = Piece(
            problem=_NOTHING,
            stack=new_sets(size.members // 2, size.members, mostly_empty=True),
            components=new_sets(size.members // 2, size.members, mostly_empty=True),
            names=arena.indices(n),
            local=self._local,
            flags=flags,
            copy=copy,
            reverse_copy=reverse_copy,
            life=Life(flags, roomy(n)),
            seed_room=seeds,
            seeds=seeds,
            out=new_side(copy, reverse_copy, size.members, self._scratches[0], arena),
            into=new_side(reverse_copy, copy, size.members, self._scratches[-1], arena),
        )
        self._in_degree = self.piece.into.degree

    def pose(self, problem: Problem, pending: Csr, meters: Sequence[Meter]) -> Piece:
        """Put `pending` on the stack. With two meters, each side gets its own scratch."""
        piece, stack, rule = self.piece, self.piece.stack, problem.rule
        piece.problem, piece.local = problem, self._local[: len(problem.graph.indptr) - 1]
        piece.n = piece.life.n_dead = piece.rounds = piece.splits = 0
        piece.out.meter, piece.into.meter = meters[0], meters[-1]
        piece.into.scratch = self._scratches[len(meters) - 1]
        piece.into.degree = piece.out.degree if problem.symmetric else self._in_degree
        for scratch in self._scratches:
            scratch.flow.by_vertex = rule.by_vertex
        for sets in (piece.components, piece.out.cuts, piece.into.cuts):
            sets.fill.count = sets.fill.end = 0
        stack.fill.count, stack.fill.end = len(pending.indptr) - 1, len(pending.indices)
        stack.indptr[: len(pending.indptr)], stack.members[: len(pending.indices)] = pending
        return piece

    def extra(self, allocate: Callable[[Self], Extra], need: Need | None = None) -> Extra:
        """Return what a method needs beyond the piece, allocating it the first time."""
        if allocate not in self._extras:
            if need:
                need.check(self.size.n, self.size.m)
                self.n_bytes += need.reserved.of(self.size.n, self.size.m)
            self._extras[allocate] = allocate(self)
        return cast("Extra", self._extras[allocate])


def obtain(size: Size, last: Workspace | None = None) -> Workspace:
    """Return `last` or a kept workspace if it fits. The caller should hold no other reference."""
    with contextlib.suppress(IndexError):
        last = last or _kept.pop()
    if last and all(map(operator.ge, last.size, size)):
        return last
    if last:  # grow generously, or the next level or kind of call would not fit either
        pairs = zip(last.size, size, strict=True)
        grown = Size(*(has if has >= needs else max(needs, 3 * has // 2) for has, needs in pairs))
        size = grown if grown.arena_bytes <= _KEEP else size
    del last
    return Workspace(size)


def keep(workspaces: Iterable[Workspace]) -> None:
    """Leave workspaces that have done their work to later calls, as far as they are small."""
    for workspace in workspaces:
        workspace.piece.problem = _NOTHING
        if workspace.n_bytes + sum([other.n_bytes for other in _kept.copy()]) <= _KEEP:
            _kept.append(workspace)
