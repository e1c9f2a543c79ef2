"""Interlisp's lists, atoms and numbers, as far as SF files use them."""

import math
import re
from collections.abc import Iterator

from dvipdf.errors import FormatError, LimitError
from dvipdf.hints import TypeAlias

MAX_NESTING = 32

Form: TypeAlias = "str | list[Form]"

_TOKEN = re.compile(r'[()]|"[^"]*"|[^\s()\0]+')
_OCTAL = re.compile(r"[+-]?[0-7]{1,12}Q")


def read_forms(text: str, file: str) -> Iterator[tuple[int, Form]]:
    """Each form at the top level, with the line that it starts on. Atoms come in upper case."""
    open_lists: list[list[Form]] = []
    line, counted = 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if not open_lists:
            line += text.count("\n", counted, match.start())
            counted = match.start()
        if token == "(":
            open_lists.append([])
            if len(open_lists) > MAX_NESTING:
                raise LimitError(f"{file}: line {line}: lists nest deeper than the limit of {MAX_NESTING}")
            continue
        if token == ")" and not open_lists:
            raise FormatError(file, None, f"line {line}: a parenthesis closes no list")
        form: Form = open_lists.pop() if token == ")" else token.strip('"').upper()
        if open_lists:
            open_lists[-1].append(form)
        else:
            yield line, form
    if open_lists:
        raise FormatError(file, None, f"file ends inside the list that starts on line {line}")


def as_list(form: Form) -> list[Form]:
    """The form, which must be a list. Raises ValueError otherwise."""
    if isinstance(form, list):
        return form
    if form != "NIL":
        raise ValueError(f"expected a list, found {form[:20]!r}")
    return []


def as_numbers(form: Form, count: int) -> list[float]:
    atoms = as_list(form)
    if len(atoms) != count:
        raise ValueError(f"expected {count} numbers, found {len(atoms)}")
    return [_number(atom) for atom in atoms]


def _number(atom: Form) -> float:
    if isinstance(atom, list):
        raise ValueError("expected a number, found a list")
    try:
        number = float(int(atom[:-1], 8) if _OCTAL.fullmatch(atom) else atom)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"expected a number, found {atom[:20]!r}")
    return number
