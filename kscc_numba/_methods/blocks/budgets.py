"""What a sweep for blocks decides by cost. None of it changes an answer."""

from ..._compiler.jit import kernel
from ..._compiler.structs import Struct
from ..._kernels.constants import UNLIMITED

_KEPT_SPAN = 3  # flow is kept until the starts have cost this many times the dearest of them
_SHORT = 256  # edges; a search that costs less needs no other start
_DRAWN_SHARE = 2  # long searches next to the sinks may cost this many times the drawn ones
_HEAD_START, _MOST = 1.5, 8  # scans of each edge; the trees cost about as much as 5
_PACE = 4  # scans of each edge that one direction may take


class KeptFlow(Struct):
    """What the starts have cost since the flow was last forgotten.

    Kept flow spares them a long way round, but it also widens each search. So it goes when finding
    the dearest way again would add little to their cost.
    """

    total: int = 0
    dearest: int = 0


@kernel
def is_worth_keeping(kept: KeptFlow, cost: int, is_first: bool) -> bool:
    """Note what a start has cost, and tell whether the flow should stay for the next."""
    if is_first:
        kept.total = kept.dearest = 0
    kept.total, kept.dearest = kept.total + cost, max(kept.dearest, cost)
    return kept.total <= _KEPT_SPAN * kept.dearest


class Turns(Struct):
    """Which start is next: the best supported one, or a drawn one.

    The first has the shortest way in most graphs. But where edges mostly run one way, each may
    have to go far upstream, while one drawn sink downstream would end that for all. So once those
    searches are long, the two take turns.
    """

    excess: int = 0  # what they have cost beyond their share


@kernel
def begin_turns(turns: Turns, n_edges: int) -> None:
    """Begin a sweep. Its first drawn start may scan the whole graph, and so waits for as long."""
    turns.excess = -n_edges


@kernel
def is_time_to_draw(turns: Turns) -> bool:
    """Tell whether the next start should be a drawn one."""
    return turns.excess > 0


@kernel
def note_turn(turns: Turns, was_drawn: bool, cost: int) -> None:
    """Note what a start has cost."""
    if was_drawn:
        turns.excess -= _DRAWN_SHARE * cost
    else:
        turns.excess += max(cost - _SHORT, 0)


class Deadline(Struct):
    """The work at which a sweep gives way to the trees. Progress puts it off."""

    work: int
    latest: int
    per_sink: int


def no_deadline() -> Deadline:
    """Return a deadline that never comes."""
    return Deadline(UNLIMITED, UNLIMITED, 0)


def deadline_for(n_edges: int, n_members: int) -> Deadline:
    """Return a deadline that a slow sweep meets early, when little is lost."""
    return Deadline(int(_HEAD_START * n_edges), _MOST * n_edges, _PACE * n_edges // n_members)


@kernel
def put_off(deadline: Deadline, n_sinks: int) -> None:
    """Reward new sinks."""
    deadline.work = min(deadline.work + n_sinks * deadline.per_sink, deadline.latest)
