"""The operand stack (PLRM 3.4).

Every method checks before it pops, so an error leaves the operands in place.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import Final
from dvipdf.postscript.budget import Budget
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import ExecutableFile, File
from dvipdf.postscript.objects import MARK, Array, Dict, String, to_integer, to_number
from dvipdf.postscript.primitives import trim

# Work on no more bytes or elements than this is brief, so it is not charged.
_MANY: Final = 1024


class Operands:
    """The operand stack, with type-checked access. A `depth` of 0 is the top."""

    def __init__(self, budget: Budget) -> None:
        self.stack: Final[list[object]] = []
        self.budget = budget

    def charge_string(self, value: object) -> None:
        """Charge the budget for an operand that is about to be copied or compared, if it is a long string."""
        if type(value) is String and value.length > _MANY:
            self.budget.charge(value.length)

    def _charge_elements(self, count: int) -> None:
        if count > _MANY:
            self.budget.charge(16 * count)

    def push(self, value: object) -> None:
        self.stack.append(value)

    def need(self, count: int) -> None:
        if len(self.stack) < count:
            raise PostScriptError("stackunderflow")

    def drop(self, count: int) -> None:
        if len(self.stack) < count:
            raise PostScriptError("stackunderflow")
        trim(self.stack, len(self.stack) - count)

    def replace(self, count: int, result: object) -> None:
        """Replace the top `count` operands, which the caller has checked, by `result`.

        `count` is at least 1.
        """
        trim(self.stack, len(self.stack) - count + 1)
        self.stack[-1] = result

    def peek(self, depth: int = 0) -> object:
        if len(self.stack) <= depth:
            raise PostScriptError("stackunderflow")
        return self.stack[-1 - depth]

    def peek_number(self, depth: int = 0) -> float:
        return to_number(self.peek(depth))

    def peek_int(self, depth: int = 0) -> int:
        return to_integer(self.peek(depth))

    def peek_bool(self, depth: int = 0) -> bool:
        value = self.peek(depth)
        if type(value) is not bool:
            raise PostScriptError("typecheck")
        return value

    def peek_string(self, depth: int = 0) -> String:
        value = self.peek(depth)
        if type(value) is not String:
            raise PostScriptError("typecheck")
        self.charge_string(value)
        return value

    def peek_array(self, depth: int = 0) -> Array:
        value = self.peek(depth)
        if type(value) is not Array:
            raise PostScriptError("typecheck")
        self._charge_elements(value.length)
        return value

    def peek_procedure(self, depth: int = 0) -> Array:
        value = self.peek(depth)
        if type(value) is not Array or not value.executable:
            raise PostScriptError("typecheck")
        return value

    def peek_dict(self, depth: int = 0) -> Dict:
        value = self.peek(depth)
        if type(value) is not Dict:
            raise PostScriptError("typecheck")
        self._charge_elements(value.size())
        return value

    def peek_file(self, depth: int = 0) -> File:
        value = self.peek(depth)
        if type(value) is ExecutableFile:
            return value.file
        if not isinstance(value, File):
            raise PostScriptError("typecheck")
        return value

    def pop(self) -> object:
        if not self.stack:
            raise PostScriptError("stackunderflow")
        return self.stack.pop()

    def pop_number(self) -> float:
        value = self.peek_number()
        self.stack.pop()
        return value

    def pop_point(self) -> tuple[float, float]:
        stack = self.stack
        if len(stack) < 2:
            raise PostScriptError("stackunderflow")
        x, y = to_number(stack[-2]), to_number(stack[-1])
        trim(stack, len(stack) - 2)
        return x, y

    def pop_numbers(self, count: int) -> list[float]:
        """Pop `count` numbers, and return them in the order in which they were pushed."""
        stack = self.stack
        start = len(stack) - count
        if start < 0:
            raise PostScriptError("stackunderflow")
        numbers = [to_number(stack[index]) for index in range(start, start + count)]
        trim(stack, start)
        return numbers

    def pop_int(self) -> int:
        value = self.peek_int()
        self.stack.pop()
        return value

    def pop_choice(self, count: int) -> int:
        """Pop an integer that numbers one of `count` choices, from 0."""
        if not 0 <= self.peek_int() < count:
            raise PostScriptError("rangecheck")
        return self.pop_int()

    def pop_bool(self) -> bool:
        value = self.peek_bool()
        self.stack.pop()
        return value

    def pop_string(self) -> String:
        value = self.peek_string()
        self.stack.pop()
        return value

    def pop_array(self) -> Array:
        value = self.peek_array()
        self.stack.pop()
        return value

    def pop_dict(self) -> Dict:
        value = self.peek_dict()
        self.stack.pop()
        return value

    def count_to_mark(self) -> int:
        stack = self.stack
        top = len(stack) - 1
        for index in range(top, -1, -1):
            if stack[index] is MARK:
                self._charge_elements(top - index)
                return top - index
        raise PostScriptError("unmatchedmark")

    def pop_to_mark(self) -> list[object]:
        start = len(self.stack) - self.count_to_mark()
        values = self.stack[start:]
        del self.stack[start - 1 :]
        return values
