"""A `NamedTuple` whose classes are quick to define. To a type checker it is the one from `typing`.

That one compiles each annotation and a constructor for every class, which took a tenth of a short job.
"""

from __future__ import annotations

from collections import _tuplegetter  # type: ignore[attr-defined]
from collections.abc import Callable, Iterable
from types import FunctionType

from dvipdf.hints import TYPE_CHECKING, Any

__all__ = ["NamedTuple"]

_new = tuple.__new__
# A constructor for each small number of fields. A class gets a copy, with the parameters renamed.
_CONSTRUCTORS: dict[int, Callable[..., object]] = {
    1: lambda cls, a: _new(cls, (a,)),
    2: lambda cls, a, b: _new(cls, (a, b)),
    3: lambda cls, a, b, c: _new(cls, (a, b, c)),
    4: lambda cls, a, b, c, d: _new(cls, (a, b, c, d)),
    5: lambda cls, a, b, c, d, e: _new(cls, (a, b, c, d, e)),
    6: lambda cls, a, b, c, d, e, f: _new(cls, (a, b, c, d, e, f)),
    7: lambda cls, a, b, c, d, e, f, g: _new(cls, (a, b, c, d, e, f, g)),
    8: lambda cls, a, b, c, d, e, f, g, h: _new(cls, (a, b, c, d, e, f, g, h)),
}


def _wide_constructor(cls: type[tuple[object, ...]]) -> object:
    """The model for any larger number of fields. Its copies have the fields as further parameters."""
    return _new(cls, list(locals().values())[1:])


class _Record(tuple[Any, ...]):
    """The methods that `collections.namedtuple` gives to each of its classes."""

    __slots__ = ()
    _fields: tuple[str, ...]

    @classmethod
    def _make(cls, values: Iterable[object]) -> _Record:
        return cls(*values)  # type: ignore[arg-type]

    def _replace(self, /, **changes: object) -> _Record:
        changed = _new(type(self), map(changes.pop, self._fields, self))
        if changes:
            raise ValueError(f"{type(self).__name__} has no field {next(iter(changes))!r}")
        return changed

    __replace__ = _replace

    def _asdict(self) -> dict[str, object]:
        return dict(zip(self._fields, self, strict=True))

    def __repr__(self) -> str:
        fields = ", ".join([f"{name}={value!r}" for name, value in self._asdict().items()])
        return f"{type(self).__name__}({fields})"

    def __getnewargs__(self) -> tuple[object, ...]:
        return tuple(self)


def _constructor(name: str, fields: tuple[str, ...], defaults: tuple[object, ...]) -> FunctionType:
    model, count = _CONSTRUCTORS.get(len(fields), _wide_constructor), len(fields) + 1
    code = model.__code__.replace(co_varnames=("_cls", *fields), co_argcount=count, co_nlocals=count)
    constructor = FunctionType(code, globals(), "__new__", defaults or None)
    constructor.__qualname__ = f"{name}.__new__"
    return constructor


class _RecordMaker(type):
    """The metaclass that turns a class's annotated names into the fields of a tuple."""

    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> Any:
        # The result is a plain class, because `isinstance` is slower for one that has a metaclass.
        record: Any = type(name, (_Record,), {**body, "__slots__": ()})
        fields = record._fields = tuple(record.__annotations__)
        record.__match_args__ = fields  # type: ignore[misc]
        defaults = record._field_defaults = {field: body[field] for field in fields if field in body}
        if tuple(defaults) != fields[len(fields) - len(defaults) :]:
            raise TypeError(f"in {name}, a field without a default follows one with a default")
        record.__new__ = staticmethod(_constructor(name, fields, tuple(defaults.values())))
        for index, field in enumerate(fields):
            setattr(record, field, _tuplegetter(index, None))
        return record


if TYPE_CHECKING:
    from typing import NamedTuple
else:
    NamedTuple = type.__new__(_RecordMaker, "NamedTuple", (), {})
