"""The driver: it allocates, hands pieces to threads, and lets a method empty their stacks."""

import functools
import threading
from collections.abc import Callable
from typing import Self

import numpy as np

from ..._compiler.spans import IndexArray
from ..._kernels.containers.sets import BufferFullError, as_rows, more_room
from ..._kernels.csr import Csr, select_rows, stack_rows
from ..._kernels.subgraph import bound_edges
from ..._runtime.forks import import_late
from ..._runtime.meter import Meter
from ..._runtime.team import THREAD_EDGES, Team
from ..strong import group, strong_labels
from ..undirected import two_components
from .piece import Piece
from .problem import Problem
from .workspace import Workspace, keep, obtain, size_for

Method = Callable[[Workspace], None]

METHODS = ("auto", "basic", "hierarchical", "local")  # those that a user can choose
_PAIRED = {"auto": "default.auto", "weighted": "weighted.components"}  # the others are in `paper`
_SHARES = 2  # for each thread, so that one which finishes early can take more


class Driver:
    """Solves problems with one method and one team, and keeps count."""

    def __init__(self, method: str, team: Team) -> None:
        self._team = team
        module = _PAIRED.get(method, f"paper.{method}")  # it has a function `solve`
        self._method = import_late(f"..components.{module}", __package__)
        self._takes_pairs = method in _PAIRED
        self._workspaces: dict[int, Workspace] = {}  # by thread
        self._meters: dict[int, list[Meter]] = {}  # likewise
        self._unassigned = 0  # the members of the sets that wait for a workspace
        self._lock = threading.Lock()
        self.rounds = self.splits = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *details: object) -> None:
        """Free the workspaces. After an error a helper thread may still be using them."""
        if error is None:
            keep(self._workspaces.values())
        self._workspaces.clear()

    def solve(self, problem: Problem, pending: Csr) -> Csr:
        """Return the components within the `pending` vertex sets, each sorted, in any order.

        Where one pass over the whole graph is enough, the sets must hold all its components.
        """
        is_plain = not len(problem.weights.values)
        if is_plain and (problem.rule.k == 1 or (problem.rule.k == 2 and problem.symmetric)):
            return self.solve_in_one_pass(problem)
        found = []
        while len(pending.indices) >= problem.smallest:
            self._unassigned = len(pending.indices)
            volumes = _volumes(problem, pending)
            largest = int(volumes.argmax())
            total = int(volumes.sum() if len(volumes) > 1 else volumes[0])
            threads = self._team.threads_for(len(pending.indices), total)
            if threads == 1:
                found.append(self._components(problem, pending, int(volumes[largest])))
                break
            if not self._takes_pairs or 3 * int(volumes[largest]) < 2 * total:
                shares = _deal(pending, volumes, min(_SHARES * threads, total // THREAD_EDGES + 1))
                found += self._team.map(lambda share: self._components(problem, *share), shares)
                break
            # One set is most of the work, so two threads take it together.
            giant = select_rows(pending, np.array([largest]))
            together = functools.partial(self._method.solve, pair=self._team)
            piece = self.run(together, problem, giant, int(volumes[largest]), 2)
            found.append(as_rows(piece.components))
            left, piece.stack.fill.end = as_rows(piece.stack), 0
            others = select_rows(pending, np.delete(np.arange(len(volumes)), largest))
            pending = stack_rows([left, others])
        self._unassigned = 0
        return stack_rows(found)

    def solve_in_one_pass(self, problem: Problem) -> Csr:
        """Return all components for k = 1, or for k = 2 in a symmetric graph."""
        meter = self._team.new_meter()
        if problem.rule.k == 1:
            labels, count = strong_labels(problem.graph, meter)
            sets = group(labels, count, 2)
        else:
            sets, count = two_components(problem.graph, problem.rule.by_vertex, meter)
        self.rounds, self.splits = self.rounds + 1, self.splits + max(count - 1, 0)
        return sets

    def unsettled(self) -> int:
        """Estimate the vertices that are still being worked on. Any thread may ask."""
        pieces = [workspace.piece for workspace in self._workspaces.copy().values()]
        held = (p.stack.fill.end + p.n - p.life.n_dead for p in pieces)
        return self._unassigned + int(sum(held))

    def run(
        self, method: Method, problem: Problem, pending: Csr, m: int, threads: int = 1
    ) -> Piece:
        """Run a method on sets of up to m edges. The piece lasts until this thread's next run."""
        room, thread = 1, threading.get_ident()
        while True:
            size = size_for(problem, pending, m, room, threads)
            workspace = self._workspaces[thread] = obtain(size, self._workspaces.pop(thread, None))
            meters = self._meters.setdefault(thread, [])
            while len(meters) < threads:
                meters.append(self._team.new_meter())
            piece = workspace.pose(problem, pending, meters[:threads])
            if room == 1:  # the first try
                with self._lock:
                    self._unassigned -= len(pending.indices)
            try:
                method(workspace)
                break
            except BufferFullError:
                room = more_room(room, piece.stack, piece.components)
                del self._workspaces[thread]
        piece.n = piece.life.n_dead = 0
        with self._lock:
            self.rounds += piece.rounds
            self.splits += piece.splits
        return piece

    def _components(self, problem: Problem, pending: Csr, m: int) -> Csr:
        return as_rows(self.run(self._method.solve, problem, pending, m).components)


def _volumes(problem: Problem, sets: Csr) -> IndexArray:
    """Bound the number of edges within each vertex set."""
    if len(sets.indptr) == 2 and len(sets.indices) == len(problem.graph.indptr) - 1:
        return problem.graph.indptr[-1:]
    volumes = np.empty(len(sets.indptr) - 1, np.uint32)
    bound_edges(problem.graph, sets, problem.simple, volumes)
    return volumes


def _deal(sets: Csr, volumes: IndexArray, count: int) -> list[tuple[Csr, int]]:
    """Cut the sets, largest first, into shares of like volume; give each its largest volume."""
    order = np.argsort(volumes)[::-1]
    middles = np.cumsum(volumes[order], dtype=np.int64) - volumes[order] // 2
    bounds = np.searchsorted(middles, np.arange(1, count) * int(volumes.sum()) // count)
    shares = (share for share in np.split(order, bounds) if len(share))
    return [(select_rows(sets, share), int(volumes[share[0]])) for share in shares]
