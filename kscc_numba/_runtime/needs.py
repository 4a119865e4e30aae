"""What each method takes of memory, so that a graph too large for it is refused before it starts.

`tests/runtime/test_needs.py` compares each estimate with what is allocated.
"""

from typing import NamedTuple

from .checks import check_memory


class Bytes(NamedTuple):
    """An amount that grows with the graph."""

    per_vertex: int
    per_edge: int

    def of(self, n: int, m: int) -> int:
        """Return the bytes for n vertices and m edges."""
        return self.per_vertex * n + self.per_edge * m


class Need(NamedTuple):
    """The memory of one step of a method."""

    what: str  # a plural, for the message
    resident: Bytes  # the least that it has in memory at once, with its graph
    reserved: Bytes  # the most that it allocates, whether it touches that or not

    def check(self, n: int, m: int, threads: int = 1) -> None:
        """Refuse a graph for which there is no room. Each of the threads reserves its own."""
        what = f"{self.what} in {n:,} vertices and {m:,} edges"
        check_memory(self.resident.of(n, m), what, threads * self.reserved.of(n, m))


WEIGHTED_SEARCH = Need("the flows", Bytes(0, 0), Bytes(220, 70))  # beside the workspace
RECURSION = Need("the levels", Bytes(0, 24), Bytes(252, 28))  # beside the workspace
BLOCK_CANDIDATES = Need("the candidates for blocks", Bytes(0, 12), Bytes(40, 24))
BLOCK_SWEEP = Need("the searches for blocks", Bytes(0, 12), Bytes(167, 37))
PAIR_FLOW = Need("the flows between two sets", Bytes(0, 12), Bytes(68, 37))
PSEUDOFLOW = Need("the long flows", Bytes(76, 24), Bytes(76, 32))  # beside the router
ROOTED_SWEEP = Need("the flows to a root", Bytes(0, 12), Bytes(134, 29))  # beside the network
BLOCK_TREE = Need("the blocks for every k", Bytes(0, 12), Bytes(296, 37))
LOWEST_CUT = Need("the searches for a cut", Bytes(0, 20), Bytes(116, 37))
TREES_ONE_WAY = Need("the dominator trees", Bytes(50, 4), Bytes(50, 8))
TREES_BOTH_WAYS = Need("the dominator trees", Bytes(100, 4), Bytes(104, 16))
CONDENSATION = Need("the edges between components", Bytes(4, 12), Bytes(24, 36))
