"""Balls: the vertices within some number of edges of a centre, as a small graph of their own."""

import numpy as np

from .._compiler.jit import kernel
from .._compiler.spans import IndexArray
from .._compiler.structs import Struct
from .._runtime.meter import Meter, spend
from .csr import Csr, new_csr


class Ball(Struct):
    """Reused, so that a ball costs only what it holds. Its vertices are numbered by `members`."""

    members: IndexArray  # the graph's vertices, nearest first
    place: IndexArray  # scratch by the graph's vertex: 1 + its place in `members`, else 0
    rows: Csr  # the edges among the members
    blue: IndexArray  # the members with an edge that leaves the ball


def new_ball(n: int, m: int) -> Ball:
    """Allocate for a graph of n vertices and m edges."""
    members, blue = np.empty(n, np.uint32), np.empty(n, np.uint32)
    return Ball(members, np.zeros(n, np.uint32), new_csr(n, m), blue)


@kernel
def grow_ball(graph: Csr, centre: int, radius: int, ball: Ball, meter: Meter) -> tuple[int, int]:
    """Fill the ball by breadth-first search; return the numbers of members and of blue members."""
    ball.members[0], ball.place[centre] = centre, 1
    size, rim = 1, 1  # members[:rim] are at most `distance` edges away
    i = distance = n_edges = n_blue = 0
    while i < size:
        if i == rim:
            distance, rim = distance + 1, size
        ball.rows.indptr[i], blue = n_edges, False
        row = graph.indices[graph.indptr[ball.members[i]] : graph.indptr[ball.members[i] + 1]]
        for neighbour in row:
            if not ball.place[neighbour] and distance < radius:
                ball.members[size], ball.place[neighbour] = neighbour, size + 1
                size += 1
            if ball.place[neighbour]:
                ball.rows.indices[n_edges] = ball.place[neighbour] - 1
                n_edges += 1
            else:
                blue = True
        ball.blue[n_blue] = i
        n_blue += blue
        i += 1
        spend(meter, len(row))
    ball.rows.indptr[size] = n_edges
    for member in ball.members[:size]:
        ball.place[member] = 0
    return size, n_blue
