"""Recognizes the entries of PDF's dictionaries that bring transparency (ISO 32000-1, section 11.6)."""

from __future__ import annotations

from collections.abc import Mapping

from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.values import followed, items_of
from dvipdf.hints import Final

NORMAL_MODES: Final = ("Normal", "Compatible")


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
