"""`DominatorTree`: immediate dominators, and a constant-time test of dominance."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._graph.names import Names, frozen
from . import display
from .result import Result


class DominatorTree(Result):
    """The dominators from a root: u dominates v if every path from the root to v passes u."""

    def __init__(
        self, parent: NDArray[np.int32], spans: NDArray[np.int32], root: int, names: Names
    ) -> None:
        self._parent, self._root, self._names = frozen(parent), root, names
        self._spans = spans  # each vertex's subtree is the range spans[v] of a preorder

    def __getstate__(self) -> tuple[Any, ...]:
        return self._parent, self._spans, self._root, self._names.plain

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        parent, spans, root, names = state
        DominatorTree.__init__(self, parent, spans, root, Names(*names))

    @property
    def root(self) -> Any:
        """The vertex at which all paths start."""
        return self._names.of(np.array([self._root])).tolist()[0]

    @property
    def parent(self) -> NDArray[np.int32]:
        """The immediate dominators, by position: -1 for the root and for what it cannot reach."""
        return self._parent

    @property
    def names(self) -> NDArray[Any]:
        """The vertex at each position."""
        return self._names.array

    def dominates(self, u: Any, v: Any) -> bool:
        """Tell whether the root reaches v, and only through u. So v dominates itself."""
        outer, inner = (self._spans[self._names.position(vertex)] for vertex in (u, v))
        return bool(outer[0] <= inner[0] < inner[1] <= outer[1])

    def to_dict(self) -> dict[Any, Any]:
        """Map each vertex that the root reaches, but the root, to its immediate dominator."""
        reached = np.flatnonzero(self._parent >= 0)
        children, parents = self._names.of(reached), self._names.of(self._parent[reached])
        return dict(zip(children.tolist(), parents.tolist(), strict=True))

    def _key(self) -> tuple[Any, ...]:
        return self._root, self._names, self._parent

    def _view(self) -> display.View:
        reached = np.flatnonzero(self._parent >= 0)
        root = display.name(self.root)
        shown = reached[: display.ROWS]
        pairs = self._names.of(np.column_stack([shown, self._parent[shown]])).tolist()
        return display.View(
            f"Dominator tree of the {display.count(len(reached) + 1, 'vertex')} from {root}",
            ("vertex", "immediate dominator"),
            [list(map(display.name, pair)) for pair in pairs],
            len(reached),
        )
