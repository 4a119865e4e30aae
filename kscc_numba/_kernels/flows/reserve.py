"""Pseudoflow's memory, which is allocated only when a flow first outgrows the router's budget."""

from ..._compiler.jit import kernel
from ..._compiler.structs import Struct
from ..._compiler.upcalls import call_back
from ..._runtime import needs
from .pseudoflow import Pseudoflow, new_pseudoflow

HEAD_START = 1 << 12  # edges that the router may scan in any network, however small
_NOT_YET = new_pseudoflow(0, 0)


class Slot(Struct):
    """Where Python leaves the memory."""

    pseudoflow: Pseudoflow


class Reserve(Struct):
    """What takes over from the router."""

    slot: Slot
    allocate: int  # the `id` of a function that fills the slot
    head_start: int


def new_reserve(n: int, m: int) -> Reserve:
    """Prepare for networks of up to n vertices and m edges."""
    slot = Slot(_NOT_YET)

    def allocate(_: int) -> None:
        needs.PSEUDOFLOW.check(n, m)
        slot.pseudoflow = new_pseudoflow(n, m)

    reserve = Reserve(slot, id(allocate), HEAD_START)
    vars(reserve)["function"] = allocate  # keeps it alive
    return reserve


@kernel
def pseudoflow_in(reserve: Reserve) -> Pseudoflow:
    """Return the memory."""
    if not len(reserve.slot.pseudoflow.label):
        call_back(reserve.allocate, 0)
    return reserve.slot.pseudoflow
