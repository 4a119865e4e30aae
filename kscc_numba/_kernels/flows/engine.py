"""Every flow: the router goes first with a budget, and pseudoflow goes on from where it stops.

The router carries each path to its end, so it is the faster one where paths are short or few, and
it costs only what it visits. Pseudoflow moves flow in bulk, but first copies the whole network.
"""

from ..._compiler.jit import exported, kernel, routine
from ..._runtime.meter import Meter
from ..constants import UNLIMITED
from .arcs import copy_flow, list_arcs, to_inflows
from .ends import Router, intake
from .network import size_of
from .preflow import settle_preflow
from .pseudoflow import Pseudoflow, push_all
from .reserve import pseudoflow_in
from .router import route
from .terminals import add_sinks, book_all, prepare

SCANS = 8  # of the network. Handing a flow over and taking it back costs about as much


@exported
def send(router: Router, amount: int, meter: Meter) -> int:
    """Add up to `amount` to the flow from the starts to the sinks, and return what has arrived.

    If that is less, `dry_set` is one side of a minimum cut, as after `route`.
    """
    router.missing = amount
    if not route(router, budget_of(router), meter):
        _finish_in_bulk(router, meter)
    return amount - router.missing


@kernel
def budget_of(router: Router) -> int:
    """Return the edges that the router may scan for one flow of a sweep."""
    return router.reserve.head_start + SCANS * size_of(router.residual.network)


@routine
def _finish_in_bulk(router: Router, meter: Meter) -> None:
    hand_over(router, router.missing, meter)
    take_back(router, meter)
    route(router, UNLIMITED, meter)  # one search, which finds the smaller side of the cut


@routine
def hand_over(router: Router, most: int, meter: Meter) -> None:
    """Send up to `most` by pseudoflow. The result is in the reserve, not in the residual."""
    state = copy_network(router, meter)
    prepare(state, router.near.roots)
    if len(router.support):
        for root in router.far.roots:
            state.deficit[root] = 0 if state.label[root] else intake(router, root)
    else:
        add_sinks(state, router.far.roots, router.rank, meter)
    arrived = push_all(state, router.near.roots, most, meter)
    router.missing = max(router.missing - arrived, 0)


@kernel
def copy_network(router: Router, meter: Meter) -> Pseudoflow:
    """Return the reserve's memory, with the arcs of the router's flow."""
    state, near = pseudoflow_in(router.reserve), router.near
    list_arcs(state.arcs, router.residual, near.ahead, near.behind, router.rank, meter)
    return state


@exported
def take_back(router: Router, meter: Meter) -> None:
    """Make a true flow of what `hand_over` has left, and give it to the residual."""
    state, near = pseudoflow_in(router.reserve), router.near
    if len(router.support):
        for root in router.far.roots:
            router.absorbed[root] += state.absorbed[root]
    else:
        book_all(state, router.far.roots, meter)
    to_inflows(state.arcs, router.residual, near.ahead, meter)
    settle_preflow(state, near.roots, False, meter)
    copy_flow(state.arcs, router.residual, near.ahead, near.is_forward, meter)
