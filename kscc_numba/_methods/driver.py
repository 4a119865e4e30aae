"""The driver: it allocates, hands pieces to threads, and lets a method empty their stacks."""

import importlib
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .._kernels.csr import Csr, select_rows
from .._kernels.sets import BufferFullError, as_rows, more_room
from .piece import Piece, Problem, new_piece
from .strong import group, strong_labels
from .team import Team

METHODS = ("auto", "basic", "hierarchical", "local")
THREAD_EDGES = 100_000  # with less work than this for each, threads cost more than they save


class Driver:
    """Solves problems with one method and one team, and keeps count."""

    def __init__(self, method: str, team: Team) -> None:
        self.team = team
        self._method = importlib.import_module(f".{method}", __package__)
        self._pairs = method == "auto"
        self._active: dict[int, Piece] = {}
        self._counts: list[tuple[int, int]] = []

    def solve(self, problem: Problem, pending: Csr) -> Csr:
        """Return the components within the `pending` vertex sets, each sorted, in any order."""
        if problem.rule.k == 1:
            labels, count = strong_labels(problem.graph, self.team.new_meter())
            self._counts.append((1, max(count - 1, 0)))
            return group(labels, count, 2)
        found = []
        pending = select_rows(pending, np.flatnonzero(np.diff(pending.indptr) >= problem.smallest))
        while len(pending.indptr) > 1:
            volumes = _volumes(problem, pending)
            order = np.argsort(-volumes)
            total, largest = int(volumes.sum()), int(volumes[order[0]])
            threads = max(1, min(self.team.size, total // THREAD_EDGES))
            if threads > 1 and self._pairs and 3 * largest >= 2 * total:
                components, left = self._run(problem, select_rows(pending, order[:1]), largest, 2)
                found.append(components)
                pending = stack_rows([left, select_rows(pending, order[1:])])
                continue
            shares = [
                (select_rows(pending, s), int(volumes[s[0]]))
                for s in _deal(order, volumes, threads)
            ]
            results = self.team.map(lambda share: self._run(problem, *share, 1), shares)
            found += [components for components, _ in results]
            break
        return stack_rows(found)

    @property
    def rounds(self) -> int:
        """The searches of a whole piece so far."""
        return sum(rounds for rounds, _ in self._counts)

    @property
    def splits(self) -> int:
        """The sets that were split off so far."""
        return sum(splits for _, splits in self._counts)

    def unsettled(self) -> int:
        """Estimate the vertices that are still being worked on. Any thread may ask."""
        pieces = list(self._active.values())
        return sum(int(p.stack.fill.size + p.state.n - p.life.deaths.count) for p in pieces)

    def _run(self, problem: Problem, pending: Csr, m: int, threads: int) -> tuple[Csr, Csr]:
        """Run the method in one workspace, and return the components and what is left to do."""
        n, room = int(np.diff(pending.indptr).max()), 1
        while True:
            meters = [self.team.new_meter() for _ in range(threads)]
            piece = self._active[id(pending)] = new_piece(problem, pending, n, m, room, meters)
            try:
                self._method.solve(piece, *[self.team] * (threads - 1))
            except BufferFullError:
                meters[-1].stop, room = 1, more_room(room, piece.stack, piece.components)
                continue
            finally:
                del self._active[id(pending)]
            self._counts.append((int(piece.state.rounds), int(piece.state.splits)))
            return as_rows(piece.components), as_rows(piece.stack)


def _volumes(problem: Problem, sets: Csr) -> NDArray[np.int64]:
    """Bound the number of edges within each vertex set."""
    indptr, sizes = problem.graph.indptr, np.diff(sets.indptr).astype(np.int64)
    if len(sizes) == 1 and sizes[0] == len(indptr) - 1:
        return indptr[-1:].astype(np.int64)
    degrees = np.diff(indptr)[sets.indices]
    volumes = np.add.reduceat(degrees, sets.indptr[:-1], dtype=np.int64)
    return np.minimum(volumes, sizes * sizes) if problem.simple else volumes


def _deal(
    order: NDArray[np.intp], volumes: NDArray[np.int64], threads: int
) -> list[NDArray[np.intp]]:
    """Divide the sets, which come largest first, into shares of about equal volume."""
    middles = np.cumsum(volumes[order]) - volumes[order] // 2
    bounds = np.searchsorted(middles, np.arange(1, threads) * volumes.sum() // threads)
    return [share for share in np.split(order, bounds) if len(share)]


def stack_rows(parts: Sequence[Csr]) -> Csr:
    """Put lists of vertex sets one after the other."""
    if len(parts) == 1:
        return parts[0]
    sizes = np.concatenate([np.zeros(1, np.uint32), *(np.diff(part.indptr) for part in parts)])
    members = np.concatenate([np.zeros(0, np.uint32), *(part.indices for part in parts)])
    return Csr(np.cumsum(sizes, dtype=np.uint32), members)
