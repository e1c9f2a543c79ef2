"""Checked access to the dictionaries that describe images, colour spaces, patterns and shadings."""

from __future__ import annotations

from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.hints import final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict, is_procedure, to_number


@final
class Entries:
    """A dictionary with type-checked access.

    A missing entry is an error unless it has a default; null is missing.
    """

    def __init__(self, dictionary: object) -> None:
        if type(dictionary) is not Dict:
            raise PostScriptError("typecheck", "expected a dictionary")
        self.dictionary = dictionary

    def has(self, key: str) -> bool:
        return self.dictionary.entries.get(key) is not None

    def get(self, key: str, default: object = None) -> object:
        value = self.dictionary.entries.get(key)
        if value is None and default is None:
            raise PostScriptError("undefined", f"the dictionary has no {key}")
        return default if value is None else value

    def integer(self, key: str, default: int | None = None) -> int:
        value = self.get(key, default)
        if type(value) is float and value.is_integer():
            return int(value)
        if type(value) is not int:
            raise PostScriptError("typecheck", f"{key} must be an integer")
        return value

    def choice(self, key: str, allowed: tuple[int, ...], default: int | None = None) -> int:
        value = self.integer(key, default)
        if value not in allowed:
            raise PostScriptError("rangecheck", f"{key} cannot be {value}")
        return value

    def number(self, key: str) -> float:
        return to_number(self.get(key))

    def flag(self, key: str) -> bool:
        return self.get(key, False) is True

    def array(self, key: str) -> list[object]:
        value = self.get(key)
        if type(value) is not Array:
            raise PostScriptError("typecheck", f"{key} must be an array")
        return value.values()

    def numbers(self, key: str, count: int = -1, default: list[float] | None = None) -> list[float]:
        if default is not None and not self.has(key):
            return default
        numbers = [to_number(item) for item in self.array(key)]
        if count >= 0 and len(numbers) != count:
            raise PostScriptError("rangecheck", f"{key} must have {count} numbers")
        return numbers

    def matrix(self, key: str) -> Matrix:
        a, b, c, d, e, f = self.numbers(key, 6)
        return (a, b, c, d, e, f)

    def box(self, key: str) -> Box:
        x0, y0, x1, y1 = self.numbers(key, 4)
        return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))

    def procedure(self, key: str) -> object:
        value = self.get(key)
        if not is_procedure(value):
            raise PostScriptError("typecheck", f"{key} must be a procedure")
        return value


def evaluate(vm: Interpreter, procedure: object, inputs: list[float], count: int) -> list[float]:
    """Run `procedure` on `inputs` and return `count` numbers. Anything else that it leaves is dropped."""
    depth = len(vm.stack)
    vm.stack.extend(inputs)
    vm.call(procedure)
    results = vm.pop_numbers(count)
    del vm.stack[depth:]
    return results


def clamp(value: float, low: float = 0.0, high: float = 1.0) -> float:
    return low if value < low else high if value > high else value
