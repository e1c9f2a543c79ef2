"""Type 1 fonts made from the outlines of contour, TrueType and OpenType faces."""

from __future__ import annotations

import zlib
from collections.abc import Mapping

from dvipdf.devices.postscript.fonts.encoded import EncodedFont
from dvipdf.fonts.outline_program import OutlineProgram, sound_outline
from dvipdf.fonts.type1 import subset_tag
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import Type1Font
from dvipdf.notices import Notices


def outline_font(font: EncodedFont, names: Mapping[int, str], notices: Notices) -> Type1Font:
    """A Type 1 font of the glyphs in use. Its name has a tag that depends on those glyphs."""
    program = OutlineProgram(font.face.name)
    for slot, name in names.items():
        code = font.codes[slot]
        program.add(name, sound_outline(font.face, code, notices), font.advance(code))
    encoding = tuple([names.get(slot, NOTDEF) for slot in range(256)])
    tag = subset_tag(zlib.crc32(repr(program.font.charstrings).encode()))
    return program.font._replace(name=f"{tag}+{program.name}", encoding=encoding)
