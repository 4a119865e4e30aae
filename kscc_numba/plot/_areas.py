"""The shaded area of a component: it holds the members, and has holes only around other vertices.

This module imports matplotlib, so it is imported only when an area is drawn.
"""

from typing import Any

import numpy as np
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from numpy.typing import NDArray
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial import Delaunay

from .._graph.rows import tails_of
from .._kernels.csr import Csr
from .._results.components import Components
from ._canvas import COLOURS, colour_numbers

Points = NDArray[np.float64]

_FAR = 100 * np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])  # in widths of the picture
_HALF_TURN = np.linspace(-np.pi / 2, np.pi / 2, 17)  # the angles along a link's round end


def draw_areas(ax: Any, components: Components, rows: Csr, points: Points, reach: float) -> None:
    """Tint each component of two or more vertices, to `reach` points around them."""
    shown = np.flatnonzero(np.isfinite(points).all(axis=1))  # matplotlib skips the others
    if len(shown) < 2:
        return
    is_edge = np.zeros((len(points), len(points)), bool)
    is_edge[tails_of(rows), rows.indices] = True
    points, is_edge = points[shown], is_edge[np.ix_(shown, shown)]
    mesh = _triangulate(points)
    for i, vertices in enumerate(np.split(components.indices, components.indptr[1:-1])):
        members = np.flatnonzero(np.isin(shown, vertices))
        if len(members) > 1:
            triangles, links = _cover(members, points, mesh, is_edge)
            ax.add_artist(Area(triangles, links, reach, COLOURS[colour_numbers(i)]))


class Area(Patch):
    """Triangles and thick links, filled as one path so that they have one even tint."""

    def __init__(self, triangles: Points, links: Points, reach: float, colour: str) -> None:
        """Take the corners and ends in data units, and half a link's width in points."""
        super().__init__(
            facecolor=colour, alpha=0.25, linewidth=0, zorder=0, transform=IdentityTransform()
        )
        self._triangles, self._links, self._reach = triangles, links, reach

    def get_path(self) -> Path:
        """Return the shapes in pixels. All run anticlockwise, or overlaps would cancel out."""
        assert self.axes is not None
        triangles, links = (
            self.axes.transData.transform(part.reshape(-1, 2)).reshape(part.shape)
            for part in (self._triangles, self._links)
        )
        is_clockwise = np.linalg.det(triangles[:, 1:] - triangles[:, :1]) < 0
        triangles[is_clockwise] = triangles[is_clockwise, ::-1]
        dx, dy = (links[:, 1] - links[:, 0]).T
        angles = np.arctan2(dy, dx)[:, None] + _HALF_TURN
        rim = self._reach * self.axes.figure.dpi / 72 * np.dstack([np.cos(angles), np.sin(angles)])
        capsules = np.hstack([links[:, 1:] + rim, links[:, :1] - rim])
        return Path.make_compound_path(
            *map(Path.make_compound_path_from_polys, (triangles, capsules))
        )


def _triangulate(points: Points) -> NDArray[Any]:
    """Return the corners of Delaunay triangles, none of which has a vertex inside."""
    unit = (points - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1)
    # With a frame around them, points on one line have a triangulation too.
    return np.asarray(Delaunay(np.vstack([unit, _FAR])).simplices)


def _cover(
    members: NDArray[Any], points: Points, mesh: NDArray[Any], is_edge: NDArray[np.bool_]
) -> tuple[Points, Points]:
    """Return the triangles of the mesh that lie among the members, and links that join them all."""
    ends, others = points[members], np.delete(points, members, axis=0)
    place = np.full(len(points) + len(_FAR), -1)  # of each vertex among the members
    place[members] = range(len(members))
    corners = place[mesh]
    sides = np.dstack([corners, np.roll(corners, 1, axis=1)])
    is_clear = sides.min(axis=2) >= 0
    is_clear[is_clear] = ~_passes_near(ends[sides[is_clear]], others)

    # What that leaves apart is joined by the shortest edges, or else across the shortest gaps.
    lengths = np.linalg.norm(ends[:, None] - ends, axis=2)
    costs = 2 + lengths / (lengths.max() or 1) + ~is_edge[np.ix_(members, members)]
    costs[tuple(sides[is_clear].T)] = 1
    joints = np.column_stack(minimum_spanning_tree(costs).nonzero())
    links = np.unique(np.sort(np.vstack([sides[is_clear], joints])), axis=0)
    return ends[corners[is_clear.all(axis=1)]], ends[links]


def _passes_near(links: Points, others: Points) -> NDArray[np.bool_]:
    """Tell for each link whether one of the other points lies in the circle that it spans."""
    radii = np.linalg.norm(links[:, 1] - links[:, 0], axis=1) / 2
    distances = np.linalg.norm(links.mean(axis=1)[:, None] - others, axis=2)
    return np.asarray((distances < radii[:, None]).any(axis=1))
