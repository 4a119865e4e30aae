"""Checks on arguments and sizes that the whole border shares."""

import contextvars
import operator
import sys
from types import ModuleType
from typing import Any

from .._compiler.jit import LIMIT
from .forks import import_late
from .memory import address_limits, is_granted, machine_memory

# What the cheaper searches need, so that only hopeless sizes are refused.
_BYTES_PER_VERTEX, _BYTES_PER_EDGE = 48, 8
_RESERVED_PER_VERTEX = 24  # what any search allocates, on top of the graph
_TRIFLE = 16 << 20  # bytes; asking the system would be a noticeable part of a call this small

_block_per_vertex = contextvars.ContextVar("block_per_vertex", default=0)


class TooLargeError(ValueError, MemoryError):
    """Input that cannot fit. It is bad input, and also what the allocation would have raised."""


def whole_number(value: Any, name: str, least: int) -> int:
    """Return `value` as an int, which must be an integer of any type and at least `least`."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    return number


def check_size(n_vertices: int, n_edges: int) -> None:
    """Refuse a graph that is past the index type or this machine, before it is allocated."""
    needed = _BYTES_PER_VERTEX * n_vertices + _BYTES_PER_EDGE * n_edges
    block = _block_per_vertex.get() * n_vertices
    if max(needed, block) < _TRIFLE and needed <= machine_memory():
        return
    for count, what in ((n_vertices, "vertices"), (n_edges, "edges")):
        if count > LIMIT:
            raise ValueError(f"{count:,} {what} are too many: the limit is 2**31 - 1 = {LIMIT:,}")
    what = f"{n_vertices:,} vertices and {n_edges:,} edges"
    _check_machine(needed, what)
    _check_address_space(0, _RESERVED_PER_VERTEX * n_vertices, what)
    _check_block(block, what)


class ExpectedBlock:
    """A context in which `check_size` also refuses a graph whose block could not be had later.

    A few bytes of input can declare more vertices than can be numbered in ten seconds.
    """

    def __init__(self, bytes_per_vertex: int) -> None:
        self._size = bytes_per_vertex

    def __enter__(self) -> None:
        self._token = _block_per_vertex.set(self._size)

    def __exit__(self, *error: object) -> None:
        _block_per_vertex.reset(self._token)


def check_memory(resident: int, what: str, reserved: int = 0) -> None:
    """Refuse `what`, a plural, if it cannot fit.

    `resident` is the bytes that it must have in memory at once, allocated already or not.
    `reserved` is the bytes that it is about to allocate, whether it will touch them or not.
    """
    _check_machine(resident, what)
    _check_address_space(resident, reserved, what)


def _check_machine(resident: int, what: str) -> None:
    if resident > machine_memory():
        raise TooLargeError(
            f"{what} need at least {_amount(resident)} of memory, "
            f"but this machine has {_amount(machine_memory())} for the process"
        )


def _check_address_space(resident: int, reserved: int, what: str) -> None:
    if max(resident, reserved) < _TRIFLE:
        return
    for name, size, used in address_limits():
        if (needed := max(resident, used + reserved)) > size:
            raise TooLargeError(
                f"{what} need at least {_amount(needed)} of memory in the address space, "
                f"but the process is limited to {_amount(size)} ({name})"
            )
    if sys.platform == "win32":  # which sets memory aside for all that is reserved
        _check_block(reserved, what)


def _check_block(size: int, what: str) -> None:
    if size >= _TRIFLE and not is_granted(size):
        raise TooLargeError(
            f"{what} need at least {_amount(size)} of memory, which the system does not grant"
        )


def _amount(size: int) -> str:
    return f"{size / 2**30:,.1f} GiB" if size >= 2**30 else f"{size / 2**20:,.0f} MiB"


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    package = module.partition(".")[0]
    try:
        return import_late(module)
    except ImportError as error:
        raise ImportError(
            f"this needs {package}: run `pip install {package}`, "
            f'or `pip install ".[{extra}]"` in a clone of kscc_numba'
        ) from error
