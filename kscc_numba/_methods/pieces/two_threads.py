"""Two threads on one piece. Each costly job comes in two halves that write to different memory."""

import functools
from collections.abc import Callable

from ..._compiler.jit import kernel
from ..._kernels.containers.sets import BufferFullError
from ..._runtime.team import THREAD_EDGES, Team
from .piece import Piece

DoHalf = Callable[[int, int], None]  # takes a job, and 0 or 1


def empty_stack(
    piece: Piece, work_off: Callable[[], None], do_half: DoHalf, pair: Team | None
) -> None:
    """Work off the piece's stack; with a `pair` of threads, only until it is worth sharing."""
    if pair:
        hand_over = functools.partial(run_together, do_half, pair)
        piece.hand_over = id(hand_over)
        work_off()
        piece.hand_over = 0
    edges_per_vertex = len(piece.problem.graph.indices) / len(piece.local)
    if not pair or piece.stack.fill.end * edges_per_vertex < THREAD_EDGES:
        work_off()


@kernel
def has_work(piece: Piece) -> bool:
    """Tell whether to pop another piece. A pair stops at several, which are better shared out."""
    count = piece.stack.fill.count
    return count == 1 or (count > 1 and not piece.hand_over)


def run_together(do_half: DoHalf, pair: Team, job: int) -> None:
    """Give the halves of a job to two threads. Both have ended before a full buffer is reported."""

    def has_room(half: int) -> bool:
        try:
            do_half(job, half)
        except BufferFullError:
            return False
        return True

    if not all(pair.map(has_room, (0, 1))):
        raise BufferFullError
