"""How a graph falls apart under an attack."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._results.attack import Attack
from ._canvas import COLOURS, axes, matplotlib
from ._overlay import Quantity, overlay_on

_MOST_POINTS = 20_000  # beyond these, a step that changes nothing is left out
_QUANTITIES = (
    Quantity("largest", COLOURS[0], 2, "-"),
    Quantity("second largest", COLOURS[1], 1.3, (0, (3, 1)), is_right=True),
)


def attack(attack: Attack, *, ax: Any = None, label: str | None = None) -> Any:
    """Draw the sizes of the two largest components against the share that has been removed.

    The second largest has its own scale, on the right. It tends to peak where the graph falls
    apart. Several attacks can be drawn on the same axes.

    Parameters
    ----------
    attack : Attack
    ax : matplotlib.axes.Axes, optional
    label : str, optional
        Its name in the legend. Attacks with the same label share a colour and an entry.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    kscc_numba.vertex_attack, kscc_numba.edge_attack : The attacks.
    """
    if not isinstance(attack, Attack):
        raise TypeError(f"expected an Attack, not {type(attack).__name__}")
    ax = axes(ax, (7.5, 4.5))
    overlay = overlay_on(ax, _QUANTITIES)
    shares = np.arange(len(attack.largest)) / max(attack._total, 1)
    overlay.add(
        attack, label, [_corners(shares, y) for y in (attack.largest, attack.second_largest)]
    )
    attacks = [series.result for series in overlay.series]
    reach = max(series.lines[0].get_xdata()[-1] for series in overlay.series) or 1
    kinds = dict.fromkeys("edges" if drawn.kind == "edge" else "vertices" for drawn in attacks)
    k = attack.k if all(drawn.k == attack.k for drawn in attacks) else "k"
    ax.set_title(f"{'strong' if k == 1 else f'{k}-edge'} components under attack")
    ax.set(xlim=(-0.01 * reach, 1.01 * reach), xlabel=f"{' or '.join(kinds)} removed")
    ax.xaxis.set_major_formatter(matplotlib("ticker").PercentFormatter(1))
    ax.set_ylabel("vertices in the largest")
    overlay.right.set_ylabel("vertices in the second largest")
    return ax


def _corners(x: NDArray[Any], y: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    if len(x) <= _MOST_POINTS:
        return x, y
    is_kept = np.concatenate([[True], y[1:-1] != y[:-2], [True]])
    return x[is_kept], y[is_kept]
