"""Attributes that are computed on first use, which several threads may reach at once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

Value = TypeVar("Value")


class lazy(Generic[Value]):
    """Like `functools.cached_property`, but every thread gets the value that was stored first.

    Two threads may both compute it, so that must be harmless. In return there is no lock, for
    which other objects would wait or which a fork could leave held.
    """

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: Any = None) -> Value:
        if instance is None:
            return cast("Value", self)
        value = self._compute(instance)
        return cast("Value", vars(instance).setdefault(self._compute.__name__, value))
