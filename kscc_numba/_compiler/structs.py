"""Arrays and counters that travel together, and the Numba type of every annotation.

A NamedTuple is copied field by field at every call, so the large bundles are structs: a kernel
gets one address, and can also assign to the fields.
"""

import array
import functools
import operator
import typing
from collections.abc import Callable
from typing import Any, ClassVar, cast, dataclass_transform

from numba import types
from numba.extending import (
    NativeValue,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)

from .internals import imputils, templates
from .lazy import lazy
from .spans import WORD, Span, apart

_PADDING = [0] * 16  # words, so that the structs of two threads never share a cache line
_NUMBERS = {int: types.int64, float: types.float64, bool: types.boolean}


@dataclass_transform()
class Struct:
    """Subclasses annotate their fields. An int or bool starts as zero unless it is given.

    Python sees what a kernel has written to an int or bool, but not that it assigned an array.
    """

    _fields: ClassVar[dict[str, "_Field"]]

    def __init_subclass__(cls) -> None:
        cls._fields, offset = {}, 0
        for name, annotation in cls.__annotations__.items():
            field = cls._fields[name] = _Field(annotation, offset)
            offset += _count_words(annotation)
            assert annotation is not float, "a real number is held as its bits"
            assert not vars(cls).get(name), "a default can only be zero"
            if annotation in _NUMBERS:
                setattr(cls, name, property(field.read))

    def __init__(self, *values: Any, **named: Any) -> None:
        held = vars(self)  # keeps the arrays alive
        held.update(zip(self._fields, values, strict=False), **named)
        words: list[int] = []
        for name, field in self._fields.items():
            words += field.to_words(held.get(name, 0))
        held["_words"] = memory = array.array("q", words + _PADDING)
        held["_address"] = memory.buffer_info()[0]

    def _assign(self, name: str, value: Any) -> None:
        held, field = vars(self), self._fields[name]
        for offset, word in enumerate(field.to_words(value), field.offset):
            held["_words"][offset] = word
        held[name] = value

    if not typing.TYPE_CHECKING:  # or mypy would let any name be assigned
        __setattr__ = _assign


class _Field:
    """One field of a struct."""

    def __init__(self, annotation: Any, offset: int) -> None:
        self.annotation, self.offset = annotation, offset

    @lazy
    def type(self) -> Any:
        return numba_type(self.annotation)

    @lazy
    def to_words(self) -> Callable[[Any], tuple[int, ...]]:
        return _word_maker(self.type)

    def read(self, struct: Any) -> Any:
        return self.annotation(struct._words[self.offset])


class _Pointer(types.Type):
    """The Numba type of a struct."""

    def __init__(self, cls: type[Struct]) -> None:
        self.cls = cls
        super().__init__(cls.__name__)

    @property
    def key(self) -> Any:
        return self.cls

    def encode(self, struct: Any) -> tuple[int]:
        if type(struct) is not self.cls:
            raise TypeError(f"expected {self.name}, not {type(struct).__name__}")
        return (vars(struct)["_address"],)


@functools.cache
def numba_type(annotation: Any) -> Any:
    """Return the type of a kernel's argument or result, or of a field."""
    if annotation is None:
        return types.none
    if annotation in _NUMBERS:
        return _NUMBERS[annotation]
    if hasattr(annotation, "__metadata__"):
        return annotation.__metadata__[0]
    if typing.get_origin(annotation) is tuple:
        return types.Tuple(tuple(map(numba_type, typing.get_args(annotation))))
    if issubclass(annotation, Struct):
        return _Pointer(annotation)
    members = tuple(map(numba_type, annotation.__annotations__.values()))
    return types.BaseTuple.from_types(members, annotation)


def encode(kind: Any, value: Any) -> Any:
    """Return an argument of a Numba type as plain integers, in tuples where the type has parts."""
    if type(kind) is Span or type(kind) is _Pointer:
        return kind.encode(value)
    if isinstance(value, tuple):
        return tuple(encode(*part) for part in zip(kind, value, strict=True))
    return int(value)


def _word_maker(kind: Any) -> Callable[[Any], tuple[int, ...]]:
    """Return the function that turns a field's value into words of memory."""
    if isinstance(kind, Span | _Pointer):
        return kind.encode
    if isinstance(kind, types.BaseTuple):
        makers = list(map(_word_maker, cast("Any", kind)))
        return lambda parts: sum(map(operator.call, makers, parts), ())
    return lambda number: (int(number),)


def _count_words(annotation: Any) -> int:
    if hasattr(annotation, "__metadata__"):
        return 2
    if issubclass(annotation, tuple):
        assert bool not in annotation.__annotations__.values(), "LLVM would pack it into a byte"
        return sum(map(_count_words, annotation.__annotations__.values()))
    return 1


@register_model(_Pointer)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, pointer: _Pointer) -> None:
        super().__init__(manager, pointer, WORD.as_pointer())


@unbox(_Pointer)
def _unbox_struct(pointer: _Pointer, words: Any, boxing: Any) -> Any:
    word = boxing.pyapi.long_as_longlong(boxing.pyapi.tuple_getitem(words, 0))
    return NativeValue(boxing.builder.inttoptr(word, WORD.as_pointer()))


@unbox(Span)
def _unbox_span(span: Span, pair: Any, boxing: Any) -> Any:
    python, builder, layout = boxing.pyapi, boxing.builder, boxing.context.get_value_type(span)
    address, length = (python.long_as_longlong(python.tuple_getitem(pair, i)) for i in range(2))
    value = builder.insert_value(layout(None), builder.inttoptr(address, layout.elements[0]), 0)
    return NativeValue(builder.insert_value(value, length, 1))


@templates.infer_getattr
class _FieldTyping(templates.AttributeTemplate):
    key = _Pointer

    def generic_resolve(self, pointer: _Pointer, name: str) -> Any:
        return pointer.cls._fields[name].type if name in pointer.cls._fields else None


def _field_address(context: Any, builder: Any, struct: Any, field: _Field) -> Any:
    layout = WORD if field.annotation is bool else context.get_value_type(field.type)
    return builder.bitcast(builder.gep(struct, [WORD(field.offset)]), layout.as_pointer())


@lower_getattr_generic(_Pointer)
def _get(context: Any, builder: Any, pointer: _Pointer, struct: Any, name: str) -> Any:
    field = pointer.cls._fields[name]
    value = builder.load(_field_address(context, builder, struct, field))
    apart(builder, value, f"{pointer.name}.{name}")
    value = builder.icmp_signed("!=", value, WORD(0)) if field.annotation is bool else value
    return imputils.impl_ret_untracked(context, builder, field.type, value)


@lower_setattr_generic(_Pointer)
def _set(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    (pointer, given), (struct, value) = signature.args, arguments
    field = pointer.cls._fields[name]
    value = context.cast(builder, value, given, field.type)
    value = builder.zext(value, WORD) if field.annotation is bool else value
    store = builder.store(value, _field_address(context, builder, struct, field))
    apart(builder, store, f"{pointer.name}.{name}")
