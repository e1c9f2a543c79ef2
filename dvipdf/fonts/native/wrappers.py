"""Type 1 fonts and bare CFF fonts, wrapped as OpenType ones so that they can be set by glyph id."""

from __future__ import annotations

import contextlib
import io
from collections.abc import Sequence

from fontTools.cffLib import CFFFontSet
from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib.tables.DefaultTable import DefaultTable

from dvipdf.errors import FormatError
from dvipdf.fonts.native.program import NativeProgram, damage_in
from dvipdf.fonts.native.subset import cff_of_outlines
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.cff.reader import CffFont, Type2Reader, decode_cff
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import STANDARD_MATRIX


def program_of_cff(data: bytes, name: str) -> tuple[NativeProgram, CffFont, set[int]]:
    """The first font in `data`, and the ids of any glyphs that were lost from it. Raises FormatError.

    The program has the glyphs of the CffFont in their order, but it may name them otherwise.
    """
    font = decode_cff(data, name)[0]
    matrices = [_matrices(font, part.matrix) for part in font.parts]
    if not any(matrices):
        with contextlib.suppress(FormatError):
            return _wrapped(data, font, name), font, set()
    # OpenType has no matrices, and fontTools refuses some fonts that viewers show. These are drawn anew.
    readers, lost = _readers(font, name), set()
    glyphs: dict[int, tuple[Outline, float]] = {}
    for glyph_id, (part, code) in enumerate(font.glyphs.values()):
        try:
            outline, width = readers[part].outline(code)
        except FormatError:
            outline, width = (), 0.0
            lost.add(glyph_id)
        for matrix in matrices[part] or [STANDARD_MATRIX]:
            outline, width = transform_outline(outline, *matrix), width * matrix[0]
        glyphs[glyph_id] = (outline, width)
    with damage_in(name, "cannot read the CFF data"):
        redrawn = cff_of_outlines(glyphs, "Outlines")
    return _wrapped(redrawn, decode_cff(redrawn, name)[0], name), font, lost


def _wrapped(data: bytes, font: CffFont, name: str) -> NativeProgram:
    """The CFF data as they are, in an OpenType font. Raises FormatError if fontTools cannot read them."""
    with damage_in(name, "cannot read the CFF data"):
        wrapper = _builder(name, 1000, font.box, _advances(font, name)).font
        wrapper.sfntVersion, wrapper["CFF "] = "OTTO", DefaultTable("CFF ")
        wrapper["CFF "].data = data
        wrapper.save(out := io.BytesIO())
    program = NativeProgram(out.getvalue(), name, 0, None)
    program.consult(lambda opened: opened["CFF "].cff[0].CharStrings[NOTDEF])  # it reads tables on demand
    return program


def _matrices(font: CffFont, of_part: list[float] | None) -> list[Sequence[float]]:
    """The matrices that lead from a glyph's units to the em. There are none if it has 1000 units."""
    given: list[Sequence[float]] = [matrix for matrix in (of_part, font.matrix) if matrix]
    if font.encoding is None:
        given = [matrix for matrix in given if matrix != [1, 0, 0, 1, 0, 0]]
    # Some producers give the usual matrix in both places, and do not mean the product.
    return [] if all(matrix == list(STANDARD_MATRIX) for matrix in given) else given


def _readers(font: CffFont, name: str) -> list[Type2Reader]:
    """A reader for each part of the font."""
    shared = dict(enumerate(font.global_subrs))
    named = {glyph: code for glyph, (_, code) in font.glyphs.items()}
    return [
        Type2Reader(
            named, dict(enumerate(part.subrs)), shared, (part.nominal_width, part.default_width), name
        )
        for part in font.parts
    ]


def _advances(font: CffFont, name: str) -> dict[str, int]:
    readers, advances = _readers(font, name), {}
    for glyph, (part, code) in font.glyphs.items():
        width = max(readers[part].width(code), 0.0)
        # veraPDF drops the fraction of a nominal width. A width rounded down suits both readings.
        advances[glyph] = int(width) if font.parts[part].nominal_width % 1 else round(width)
    return advances


def opentype_of_type1(program: Type1Program) -> bytes:
    """XeTeX takes such fonts from the system. Raises FormatError."""
    # XeTeX's ids are FreeType's: the file's order, with .notdef and the first glyph changing places.
    order = list(dict.fromkeys([*program.font.charstrings, NOTDEF]))
    order[order.index(NOTDEF)], order[0] = order[0], NOTDEF
    compact, scale = program.cff_subset(order), program.font.matrix[0]
    if compact is None or not 1 / 16384 <= scale <= 1 / 16:
        raise FormatError(program.file, None, "this Type 1 font cannot be set by glyph id")
    units = round(1 / scale)
    with damage_in(program.file, "cannot convert the font"):
        fonts = CFFFontSet()
        fonts.decompile(io.BytesIO(compact), None)
        source = fonts[0]
        advances = {name: max(round(program.width(name) * units), 0) for name in order}
        builder = _builder(program.name, units, program.font.box, advances)
        charstrings = {name: source.CharStrings[name] for name in order}
        for name in filter(program.damage, order):
            # A call of a subroutine that is not there keeps the glyph damaged, so that its use warns.
            charstrings[name].setProgram([0, "callgsubr", "endchar"])
        information = {"FontMatrix": source.FontMatrix, "FontBBox": source.FontBBox}
        builder.setupCFF(program.name, information, charstrings, source.Private.rawDict)
        builder.save(out := io.BytesIO())
    return out.getvalue()


def _builder(name: str, units: int, box: Sequence[float], advances: dict[str, int]) -> FontBuilder:
    """A font that lacks only its outlines. `advances` has the glyphs in their order."""
    left, bottom, right, top = (round(edge) for edge in box)
    builder = FontBuilder(units, isTTF=False)
    builder.font.recalcBBoxes = False
    builder.updateHead(xMin=left, yMin=bottom, xMax=right, yMax=top, created=0, modified=0)
    builder.setupGlyphOrder(list(advances))
    builder.setupHorizontalMetrics({glyph: (advance, 0) for glyph, advance in advances.items()})
    builder.setupHorizontalHeader(ascent=top, descent=bottom)
    builder.setupNameTable({"psName": name})
    return builder
