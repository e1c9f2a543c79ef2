"""PDF objects as Python values: `str` is a name (in Latin-1), `bytes` a string, `None` the null object."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias


class Indirect:
    """An indirect object (ISO 32000-1, section 7.3.10). It is written once, however often it is used."""


Value: TypeAlias = (
    "bool | int | float | str | bytes | Sequence[Value] | Mapping[str, Value] | Indirect | None"
)
Dictionary: TypeAlias = "dict[str, Value]"


class Ref(Indirect):
    """An object that already has its number in the file being written."""

    def __init__(self, number: int) -> None:
        self.number = number


class Shared(Indirect):
    """An object that a document may go on changing, so it is written when the file ends."""

    def __init__(self, value: Value = None) -> None:
        self.value = value


class Stream(Indirect):
    """A stream. `data` is encoded as the dictionary's Filter says; with none, the writer compresses it."""

    def __init__(self, dictionary: Dictionary, data: bytes) -> None:
        self.dictionary = dictionary
        self.data = data


class PageRef(Indirect):
    """A page of the output, counted from 0. It becomes null if there is no such page."""

    def __init__(self, index: int) -> None:
        self.index = index
