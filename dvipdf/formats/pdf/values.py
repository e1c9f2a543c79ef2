"""Accessors that take typed values out of PDF objects.

The functions named `require_...` check what a document wrote. They follow no references, and raise a
ContentError that names `what` was wrong. Those named `..._of` follow references and never fail: a value of
the wrong type counts as empty.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Mapping

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.syntax import decoded_text
from dvipdf.hints import Any, Final

# The flags of annotations (ISO 32000-1, section 12.5.3).
PRINTED = 4
HIDDEN = 2
UNSEEN = 1 | 2 | 32  # Invisible, Hidden and NoView

MAX_REFERENCE_CHAIN: Final = 32
NORMAL_MODES: Final = ("Normal", "Compatible")


class FontFlag:
    """The bits of a font descriptor's Flags (ISO 32000-1, 9.8.2)."""

    FIXED_PITCH: Final = 1
    SERIF: Final = 2
    SYMBOLIC: Final = 4
    NONSYMBOLIC: Final = 32
    ITALIC: Final = 64
    FORCE_BOLD: Final = 1 << 18


def followed(value: Value) -> Value:
    """The object that a reference stands for. Any other value stands for itself."""
    # These tests are many times quicker than the one for a class that is not compiled.
    if value is None or isinstance(value, (str, int, float, list, dict, bytes)):
        return value
    for _ in range(MAX_REFERENCE_CHAIN):
        if not isinstance(value, Shared):
            return value
        value = value.value
    return None


def items_of(value: Value) -> list[Value]:
    value = followed(value)
    return [followed(item) for item in value] if isinstance(value, (list, tuple)) else []


def references_in(value: Value) -> list[Value]:
    """The items of an array that are not null. Named objects among them keep their identity."""
    value = followed(value)
    return [item for item in value if item is not None] if isinstance(value, list) else []


def numbers_of(value: Value) -> list[float]:
    items: list[Any] = items_of(value)  # compiled code would otherwise turn whole numbers into floats
    numbers: list[Any] = [item for item in items if isinstance(item, (int, float))]
    return numbers


def text_of(value: Value) -> str:
    value = followed(value)
    return decoded_text(value) if isinstance(value, bytes) else ""


def entries_of(value: Value) -> Dictionary:
    """The entries of a dictionary or a stream. A null entry counts as absent (ISO 32000-1, 7.3.7)."""
    value = followed(value)
    value = value.dictionary if isinstance(value, Stream) else value
    if value is None or not (isinstance(value, dict) or isinstance(value, Mapping)):  # noqa: SIM101 (quicker)
        return {}
    given: dict[Any, Value] = value if isinstance(value, dict) else dict(value)
    entries: dict[Any, Value] = {}
    for key, entry in given.items():
        if (found := followed(entry)) is not None:
            entries[key] = found
    return entries


def number_tree(root: Value) -> dict[int, Value]:
    """The entries of a number tree (ISO 32000-1, 7.9.7), whose nodes may lead in a circle."""
    entries: dict[int, Value] = {}
    nodes, seen = [followed(root)], set[int]()
    for node in nodes:
        if id(node) not in seen:
            seen.add(id(node))
            nodes += items_of(entries_of(node).get("Kids"))
            items = items_of(entries_of(node).get("Nums"))
            entries.update(
                {
                    key: value
                    for key, value in zip(items[::2], items[1::2], strict=False)
                    if isinstance(key, int)
                }
            )
    return entries


def require_number(value: Value, what: str) -> float:
    if not isinstance(value, (int, float)):
        raise ContentError(f"{what} must be a number")
    return float(value)


def require_numbers(value: Value, what: str, count: int | None = None) -> list[float]:
    if not isinstance(value, list) or count not in (None, len(value)):
        raise ContentError(f"{what} must be an array of {count or 'some'} numbers")
    return [require_number(item, f"each part of {what}") for item in value]


def require_matrix(value: Value) -> tuple[float, float, float, float, float, float]:
    """A Matrix entry, which is the identity when it is absent."""
    a, b, c, d, e, f = require_numbers([1, 0, 0, 1, 0, 0] if value is None else value, "Matrix", 6)
    return (a, b, c, d, e, f)


def require_box(value: Value) -> tuple[float, float, float, float]:
    """A BBox entry with its lower left corner first. Any two opposite corners may be given (7.9.5)."""
    a, b, c, d = require_numbers(value, "BBox", 4)
    return (min(a, c), min(b, d), max(a, c), max(b, d))


def require_dictionary(value: Value, what: str) -> Dictionary:
    """A dictionary, or the dictionary of a stream. It is the object itself, and not a copy."""
    if isinstance(value, Stream):
        return value.dictionary
    if not isinstance(value, dict):
        raise ContentError(f"{what} must be a dictionary")
    return value


def annotation_flags(entries: Dictionary) -> int:
    flags = followed(entries.get("F"))
    return flags if isinstance(flags, int) else 0


def is_transparent(entries: Mapping[str, Value]) -> bool:
    """Whether a graphics state, an image or an annotation has an opacity, a blend mode or a soft mask."""
    for key in ("ca", "CA"):
        alpha = followed(entries.get(key))
        if isinstance(alpha, (int, float)) and alpha < 1:
            return True
    mode = (items_of(entries.get("BM")) or [followed(entries.get("BM"))])[0]
    if isinstance(mode, str) and mode not in NORMAL_MODES:
        return True
    return followed(entries.get("SMask")) not in (None, "None") or bool(followed(entries.get("SMaskInData")))


def is_group(entries: Mapping[str, Value]) -> bool:
    """Whether these are the attributes of a transparency group."""
    return followed(entries.get("S")) == "Transparency"
