"""The language of PDF's type 4 functions (ISO 32000-1, 7.10.5): a subset of PostScript with no loops."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable

from dvipdf.errors import ContentError
from dvipdf.hints import Any, Final, TypeAlias

# Numbers and booleans, the names of operators, and the procedures that `if` and `ifelse` choose among.
Program: TypeAlias = "list[float | str | Program]"

_DEEPEST_NESTING: Final = 255
_MOST_OPERANDS: Final = 1000  # the standard asks for room for 100
_REAL: Final = r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"


def _shifted(bits: int, places: int) -> int:
    """Shift an integer of 32 bits to the left, or to the right if `places` is negative."""
    bits &= 0xFFFFFFFF
    bits = bits << min(places, 32) if places > 0 else bits >> -places
    return (bits + 0x80000000) % 0x100000000 - 0x80000000


_UNARY: Final[dict[str, Callable[[Any], Any]]] = {
    "abs": abs,
    "neg": operator.neg,
    "ceiling": lambda x: type(x)(math.ceil(x)),
    "floor": lambda x: type(x)(math.floor(x)),
    "round": lambda x: type(x)(math.floor(x + 0.5)),
    "truncate": lambda x: type(x)(int(x)),
    "sqrt": math.sqrt,
    "sin": lambda x: math.sin(math.radians(x)),
    "cos": lambda x: math.cos(math.radians(x)),
    "ln": math.log,
    "log": math.log10,
    "cvi": int,
    "cvr": float,
    "not": lambda x: not x if type(x) is bool else ~x,
}
_BINARY: Final[dict[str, Callable[[Any, Any], Any]]] = {
    **{name: getattr(operator, name) for name in ("add", "sub", "mul", "eq", "ne", "gt", "ge", "lt", "le")},
    "div": operator.truediv,
    "idiv": lambda x, y: int(x / y),
    "mod": lambda x, y: int(math.fmod(x, y)),
    "exp": math.pow,
    "atan": lambda y, x: math.degrees(math.atan2(y, x)) % 360,
    "and": operator.and_,
    "or": operator.or_,
    "xor": operator.xor,
    "bitshift": _shifted,
}
_OPERATORS: Final = {*_UNARY, *_BINARY, "if", "ifelse", "pop", "exch", "dup", "copy", "index", "roll"}


def parse_program(words: list[bytes]) -> Program:
    """The body of the one procedure that `words` make. Raises ContentError."""
    bodies: list[Program] = [[]]
    for word in [word.decode("latin-1") for word in words]:
        if word == "{" and len(bodies) <= _DEEPEST_NESTING:
            bodies.append([])
        elif word == "}" and len(bodies) > 1:
            bodies[-2].append(bodies[-1])
            bodies.pop()
        elif word in _OPERATORS:
            bodies[-1].append(word)
        elif word in ("true", "false"):
            bodies[-1].append(word == "true")
        elif len(word) < 256 and re.fullmatch(_REAL, word):
            bodies[-1].append(int(word) if word.lstrip("+-").isdigit() else float(word))
        else:
            raise ContentError(f"a calculator function cannot have {word[:20]!r} where it does")
    if len(bodies) != 1 or len(bodies[0]) != 1 or not isinstance(bodies[0][0], list):
        raise ContentError("a calculator function must be one procedure in braces")
    return bodies[0][0]


def run_program(program: Program, inputs: list[float]) -> list[float]:
    """The numbers that a program leaves. Raises ContentError, or Python's error for an undefined result."""
    stack: list[Any] = [float(value) for value in inputs]
    try:
        _run(program, stack)
        if all(type(value) is not bool and math.isfinite(value) for value in stack):
            return [float(value) for value in stack]
    except (IndexError, TypeError):
        raise ContentError("a calculator function has missing or wrong operands") from None
    raise ContentError("a calculator function must leave only numbers")


def _run(program: Program, stack: list[Any]) -> None:
    branches: list[Program] = []  # procedures are no operands, so a program cannot copy one and recur
    for word in program:
        if isinstance(word, list):
            branches.append(word)
        elif not isinstance(word, str):
            stack.append(word)
        elif word in _UNARY:
            stack.append(_UNARY[word](stack.pop()))
        elif word in _BINARY:
            result = _BINARY[word](*_pop(stack, 2))
            # An integer that outgrows 32 bits becomes a real.
            stack.append(result if -(1 << 31) <= result < 1 << 31 else float(result))
        elif word in ("if", "ifelse"):
            condition = stack.pop()
            if type(condition) is not bool or len(branches) != (1 if word == "if" else 2):
                raise TypeError
            _run(branches[0] if condition else branches[1] if word == "ifelse" else [], stack)
            branches.clear()
        else:
            _rearrange(word, stack)
        if len(stack) > _MOST_OPERANDS:
            raise ContentError(f"a calculator function has more than {_MOST_OPERANDS} operands")


def _pop(stack: list[Any], count: int) -> list[Any]:
    if not 0 <= count <= len(stack):
        raise IndexError
    return [stack.pop() for _ in range(count)][::-1]


def _rearrange(word: str, stack: list[Any]) -> None:
    if word == "pop":
        stack.pop()
    elif word in ("dup", "copy"):
        stack += _pop(stack, 1 if word == "dup" else stack.pop()) * 2
    elif word == "index":
        top = _pop(stack, stack.pop() + 1)
        stack += [*top, top[0]]
    else:
        count, places = (2, 1) if word == "exch" else _pop(stack, 2)
        top, cut = _pop(stack, count), -places % (count or 1)
        stack += top[cut:] + top[:cut]
