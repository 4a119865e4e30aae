"""Arrays and counters that travel together, and the Numba type of every annotation.

A NamedTuple is copied field by field at every call, so the large bundles are structs: a kernel
gets one address, and can also assign to the fields.
"""

import functools
import typing
from typing import Any, ClassVar, dataclass_transform

from numba import types
from numba.extending import (
    NativeValue,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)

from .arrays import WORD
from .internals import cgutils, imputils, templates
from .lazy import lazy
from .packing import address_name, count_words, write_methods
from .spans import apart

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
            cls._fields[name] = _Field(annotation, offset)
            offset += count_words(annotation)
            assert annotation is not float, "a real number is held as its bits"
            assert not vars(cls).get(name), "a default can only be zero"

    def __init__(self, *values: Any, **named: Any) -> None:
        """Give the class its own constructor and properties, on the first use."""
        write_methods(type(self))
        type(self).__init__(self, *values, **named)


class _Field:
    """One field of a struct."""

    def __init__(self, annotation: Any, offset: int) -> None:
        self.annotation, self.offset = annotation, offset

    @lazy
    def type(self) -> Any:
        return numba_type(self.annotation)


class _Pointer(types.Type):
    """The Numba type of a struct."""

    def __init__(self, cls: type[Struct]) -> None:
        self.cls = cls
        super().__init__(cls.__name__)

    @property
    def key(self) -> Any:
        return self.cls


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


@register_model(_Pointer)
class _PointerModel(models.PrimitiveModel):
    def __init__(self, manager: Any, pointer: _Pointer) -> None:
        super().__init__(manager, pointer, WORD.as_pointer())


@unbox(_Pointer)
def _unbox_struct(pointer: _Pointer, struct: Any, boxing: Any) -> Any:
    python, builder = boxing.pyapi, boxing.builder
    word = cgutils.alloca_once_value(builder, WORD(0))
    address = python.object_getattr_string(struct, address_name(pointer.cls))
    with cgutils.if_likely(builder, cgutils.is_not_null(builder, address)):
        builder.store(python.long_as_longlong(address), word)
        python.decref(address)
    value = builder.inttoptr(builder.load(word), WORD.as_pointer())
    return NativeValue(value, cgutils.is_null(builder, value))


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
