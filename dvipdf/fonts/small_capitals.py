"""Small capitals that a virtual font fakes with a reduced font's capitals. They copy as small letters."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from typing import TYPE_CHECKING, Final

from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.tex_font import TexFont
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.dvi.commands import decode_commands
from dvipdf.formats.vf import VirtualFontFile

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary

_SAMPLE: Final = b"aemrt"


def faked_small_capitals(font: TexFont, library: FontLibrary) -> dict[int, TexFont]:
    """The local font, by its number, that draws a virtual font's small letters with capitals, if one does."""
    virtual = font.virtual
    if virtual is None or len(virtual.fonts) < 2:
        return {}
    small = {_font_of_capital(virtual, code, code - 32) for code in _SAMPLE}
    large = {_font_of_capital(virtual, code - 32, code - 32) for code in _SAMPLE}
    if len(small) != 1 or None in small or small & large:
        return {}
    chosen = [local for local in font.local_fonts() if local.number in small]
    return {local.number: _in_lower_case(library.load(local)) for local in chosen}


def _font_of_capital(virtual: VirtualFontFile, code: int, capital: int) -> int | None:
    """The number of the local font with whose character `capital` alone the character `code` is drawn."""
    drawn = list(_characters(virtual, code))
    return drawn[0][0] if len(drawn) == 1 and drawn[0][1] == capital else None


def _characters(virtual: VirtualFontFile, code: int) -> Iterator[tuple[int, object]]:
    number, packet = virtual.fonts[0].number, virtual.packets.get(code)
    try:
        for command in decode_commands(b"" if packet is None else packet.commands):
            if command.family == "fnt" and isinstance(selected := command.operands[0], int):
                number = selected
            elif command.family in ("set", "put"):
                yield number, command.operands[0]
    except IndexError:  # the walker warns of a damaged packet when the character is set
        return


def _in_lower_case(font: TexFont) -> TexFont:
    real = font.real
    if real is None:
        return font
    face = copy.copy(real.face)
    names = face.glyph_names if isinstance(face, Type1Face) else ()
    texts = {code: glyph_text(name, face.name) for code, name in enumerate(names)} | dict(face.texts)
    face.texts = {code: text.lower() for code, text in texts.items()}
    twin = copy.copy(font)
    twin.real = Font(real.name, face, real.size, real.widths)
    twin.real.metrics = real.metrics
    return twin
