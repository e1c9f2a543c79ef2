"""Glyph names that say what text a glyph stands for. A distiller has nothing else to go by."""

from __future__ import annotations

from dvipdf.devices.postscript.fonts.encoded import EncodedFont
from dvipdf.fonts.faces import Face

_LONGEST_TEXT = 8


def text_of(face: Face, code: int) -> str:
    from dvipdf.fonts.native import NativeFace

    return (face.text(code) if isinstance(face, NativeFace) else face.texts.get(code, ""))[:_LONGEST_TEXT]


def glyph_names(font: EncodedFont) -> dict[int, str]:
    """A distinct name for each code of `font`, formed as the Adobe Glyph List Specification says."""
    names: dict[int, str] = {}
    taken = set()
    for slot, code in sorted(font.codes.items()):
        name = "_".join(map(_letter_name, text_of(font.face, code)))
        if not name or name in taken:
            name = f"{name or 'unknown'}.g{code}"
        names[slot] = name
        taken.add(name)
    return names


def _letter_name(letter: str) -> str:
    if letter.isascii() and letter.isalpha():
        return letter
    return f"uni{ord(letter):04X}" if ord(letter) < 0x10000 else f"u{ord(letter):X}"
