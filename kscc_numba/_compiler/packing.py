"""Python's side of a struct: the methods that put its fields into words of memory.

They are written out as source, as `dataclasses` does it. A loop over the fields takes three times
as long, and was a quarter of a call on a small graph.
"""

import array
import operator
from collections.abc import Iterator
from typing import Any

import numpy as np

from .arrays import address_reader

_PADDING = 16  # words, so that the structs of two threads never share a cache line
_READERS = {
    f"_address_of_{dtype}": address_reader(dtype)
    for dtype in map(np.dtype, (np.uint8, np.uint32, np.int64))
}


def address_name(cls: type) -> str:
    """Name the attribute with a struct's address. To ask for it is also to check the class."""
    return f"_address_of_{cls.__name__}"


def count_words(annotation: Any) -> int:
    """Return the length of a field."""
    return len(list(_words_of("value", annotation)))


def _words_of(value: str, annotation: Any) -> Iterator[str]:
    """Yield an expression for each word of a value."""
    if hasattr(annotation, "__metadata__"):
        yield f"_address_of_{annotation.__metadata__[0].numpy_dtype}({value})"
        yield f"_len({value})"
    elif issubclass(annotation, tuple):
        for i, member in enumerate(annotation.__annotations__.values()):
            assert member is not bool, "LLVM would pack it into a byte"
            yield from _words_of(f"{value}[{i}]", member)
    elif annotation in (int, bool):
        yield f"_int({value})"
    else:
        yield f"{value}.{address_name(annotation)}"


def write_methods(cls: Any) -> None:
    """Give a struct's class a property for each field, and then its constructor."""
    size = sum(count_words(field.annotation) for field in cls._fields.values())
    scope: dict[str, Any] = {"_int": int, "_len": len, **_READERS}
    scope["_blank"] = array.array("q", bytes(8 * (size + _PADDING)))
    body = ["_words = self._words = _blank[:]"]
    body.append(f"self.{address_name(cls)} = _words.buffer_info()[0]")
    parameters: list[str] = []
    for name, field in cls._fields.items():
        words = enumerate(_words_of(name, field.annotation), field.offset)
        stores = [f"_words[{offset}] = {word}" for offset, word in words]
        if field.annotation in (int, bool):
            parameters.append(f"{name}=0")
            body.append(f"if {name}: {stores[0]}")
            getter = _number_reader(field.annotation, field.offset)
        else:
            parameters = [*(parameter.removesuffix("=0") for parameter in parameters), name]
            stores.append(f"self._held_{name} = {name}")  # keeps the arrays alive
            body += stores
            getter = operator.attrgetter(f"_held_{name}")
        setter = _define("assign", [name], ["_words = self._words", *stores], scope)
        setattr(cls, name, property(getter, setter))
    cls.__init__ = _define("__init__", parameters, body, scope)


def _number_reader(kind: type, offset: int) -> Any:
    if kind is bool:
        return lambda struct: struct._words[offset] != 0
    return lambda struct: struct._words[offset]


def _define(name: str, parameters: list[str], body: list[str], scope: dict[str, Any]) -> Any:
    defined: dict[str, Any] = {}
    exec("\n    ".join([f"def {name}(self, {', '.join(parameters)}):", *body]), scope, defined)
    return defined[name]
