"""The names from `typing` that most modules need. To a type checker, and in the library, they are just those.

The command gets stand-ins, since it never reads an annotation, and `typing` would take a twentieth of a
short job.
"""

import sys
from types import GenericAlias

__all__ = [
    "TYPE_CHECKING", "Any", "BinaryIO", "Final", "Generic", "Literal", "NewType",
    "Protocol", "TextIO", "TypeAlias", "TypeVar", "cast", "final",
]  # fmt: skip

TYPE_CHECKING = False

if TYPE_CHECKING or "dvipdf.cli.start" not in sys.modules:
    from typing import (
        Any,
        BinaryIO,
        Final,
        Generic,
        Literal,
        NewType,
        Protocol,
        TextIO,
        TypeAlias,
        TypeVar,
        cast,
        final,
    )
else:

    class _Hint:
        __class_getitem__ = classmethod(GenericAlias)

    Any = BinaryIO = Final = Generic = Literal = TextIO = TypeAlias = _Hint
    Protocol = object

    def NewType(name, base):
        return base

    def TypeVar(name, bound=None):
        return _Hint

    def cast(kind, value):
        return value

    def final(kind):
        return kind
