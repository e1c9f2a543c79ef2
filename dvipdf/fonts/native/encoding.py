"""The glyphs that an encoding file's names mean in a TrueType or OpenType font."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dvipdf.fonts.native.face import NativeFace
from dvipdf.fonts.native.program import LARGEST_FONT_MEGABYTES, NativeProgram
from dvipdf.fonts.unicode import glyph_text, listed_characters
from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.hints import Any, Final
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.gate import AdmittedPath, read_admitted

_SYMBOL_CMAP: Final = (3, 0)
_MACINTOSH_CMAP: Final = (1, 0)
_SYMBOL_PAGE: Final = 0xF000


def encoded_face(
    path: AdmittedPath,
    index: int,
    glyph_names: Sequence[str] | None,
    widths: Sequence[float] | None,
    slant: float = 0.0,
    extend: float = 1.0,
    cache: Cache | None = None,
) -> NativeFace:
    """A face of one-byte codes, for a map line. The font's own encoding and widths are the defaults."""
    program = NativeProgram(read_admitted(path, LARGEST_FONT_MEGABYTES), path, index, cache)
    glyph_ids, texts = encode_glyphs(program, glyph_names)
    face = NativeFace(program, [], glyph_ids)
    face.widths = widths or [extend * face.own_width(code) for code in range(256)]
    face.slant, face.extend, face.texts = slant, extend, texts
    return face


def encode_glyphs(program: NativeProgram, names: Sequence[str] | None) -> tuple[list[int], dict[int, str]]:
    """The glyph id of each code, and the text of the codes whose names tell it."""
    if names is None:
        return program.consult(_own_encoding), {}
    texts = {code: text for code, name in enumerate(names) if (text := glyph_text(name))}
    by_text = {text: glyph_id for glyph_id, text in reversed(program.texts.items())}

    def find_all(font: Any) -> list[int]:

        ids, characters = font.getReverseGlyphMap(), _characters(font)

        def find(name: str, text: str) -> int:
            if name in ids:
                return int(ids[name])
            # pdfTeX's and ttf2tfm's ways to name a glyph by number.
            if numbered := re.fullmatch(r"(?:index|glyph|\.g)(\d{1,5})", name):
                return int(numbered[1])
            # The character that a name stands for may differ from the text that its glyph copies as.
            for letter in (listed_characters(name), text):
                if len(letter) == 1 and ord(letter) in characters:
                    return int(ids[characters[ord(letter)]])
            return by_text.get(text, 0)

        return [find(name, texts.get(code, "")) for code, name in enumerate(names)]

    return program.consult(find_all), texts


def _characters(font: Any) -> dict[int, str]:
    return (font.getBestCmap() if "cmap" in font else None) or {}


def _own_encoding(font: Any) -> list[int]:
    """The glyph ids for a map line with no encoding.

    As in dvipdfmx, a CFF font uses its built-in encoding, and a TrueType font its Macintosh cmap.
    """
    names: dict[int, str] = {}
    if "CFF " in font and not hasattr(top := font["CFF "].cff[0], "ROS"):
        names = dict(enumerate(STANDARD_ENCODING if isinstance(top.Encoding, str) else top.Encoding))
        # fontTools drops the code 0 from a list of codes. Such a list leaves no gap among the glyphs.
        is_encoded = [name in names.values() for name in font.getGlyphOrder()[1:3]]
        if (
            not isinstance(top.Encoding, str)
            and names[0] == ".notdef"
            and is_encoded in ([False], [False, True])
        ):
            names[0] = font.getGlyphOrder()[1]
    elif "cmap" in font and (table := font["cmap"].getcmap(*_MACINTOSH_CMAP)):
        names = table.cmap
    elif "cmap" in font and (table := font["cmap"].getcmap(*_SYMBOL_CMAP)):
        names = {code % _SYMBOL_PAGE: name for code, name in table.cmap.items()}
    else:
        names = _characters(font)
    ids = font.getReverseGlyphMap()
    return [ids.get(names.get(code), 0) for code in range(256)]
