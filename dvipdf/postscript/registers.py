"""Registers, in which calculations take their operands and leave their results."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.objects import MAX_INTEGER, MIN_INTEGER, single

if TYPE_CHECKING:
    from mypy_extensions import i64


@final
class Register:
    """A holder for one PostScript object.

    Making a Python object for a number takes longer than calculating it. So a register keeps a number as a
    machine float, which holds every integer exactly, and makes the object only when `value` is asked for.
    """

    __slots__ = ("_has_object", "_object", "is_constant", "is_integer", "is_number", "number")

    def __init__(self, is_constant: bool = False) -> None:
        self.is_constant: Final = is_constant
        self.is_number = False
        self.is_integer = False
        self.number = 0.0
        self._has_object = True
        self._object: object = None

    def value(self) -> object:
        if not self._has_object:
            if self.is_integer:
                self._object = int(self.number)
            else:
                self._object = self.number
            self._has_object = True
        return self._object

    def real(self) -> float:
        """The value of an integer or a real."""
        if not self.is_number:
            raise PostScriptError("typecheck")
        return self.number

    def integer(self) -> i64:
        if not self.is_integer:
            raise PostScriptError("typecheck")
        return int(self.number)

    def set(self, value: object) -> None:
        self._object = value
        self._has_object = True
        if type(value) is float:
            self.number = value
            self.is_number, self.is_integer = True, False
        elif type(value) is int:
            self.number = float(value)
            self.is_number, self.is_integer = True, True
        else:
            self.is_number, self.is_integer = False, False

    def set_real(self, real: float) -> None:
        self.number = real
        self.is_number, self.is_integer, self._has_object = True, False, False

    def set_number(self, number: float, is_integer: bool) -> None:
        """Hold an integer, or else a real of single precision. An integer past 32 bits becomes a real."""
        if is_integer and float(MIN_INTEGER) <= number <= float(MAX_INTEGER):
            self.number = number + 0.0  # no integer is a negative zero
            self.is_number, self.is_integer, self._has_object = True, True, False
        else:
            self.set_real(single(number))

    def set_integer(self, integer: i64) -> None:
        self.set_number(float(integer), True)


def constant(value: object) -> Register:
    register = Register(is_constant=True)
    register.set(value)
    return register
