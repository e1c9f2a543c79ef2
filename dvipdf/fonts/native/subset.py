"""Font subsets for embedding. Each function modifies the font that it is given."""

from __future__ import annotations

import io

from fontTools import cffLib, subset
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.roundingPen import RoundingPen
from fontTools.pens.t2CharStringPen import T2CharStringPen

from dvipdf.fonts.native.outlines import draw_with_pen
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import TYPE_CHECKING, Any, Final

if TYPE_CHECKING:
    from dvipdf.fonts.native.program import NativeProgram

# What a reader needs of a TrueType font inside a CID font (ISO 32000-1, 9.9).
_TRUETYPE_TABLES: Final = ("head", "hhea", "hmtx", "maxp", "loca", "glyf", "cvt ", "fpgm", "prep")
_CFF_TABLES: Final = ("head", "hhea", "hmtx", "maxp", "CFF ")
_UNITS: Final = 1000  # to the em, in a font that is drawn anew


class FontSubsets:
    """Makes what the `program`'s methods for subsets return, when the cache does not have it."""

    def __init__(self, program: NativeProgram) -> None:
        self._program = program

    def truetype(self, glyph_ids: list[int]) -> tuple[bytes, dict[int, int]]:
        font = self._program.open().font
        names = {glyph_id: font.getGlyphName(glyph_id) for glyph_id in glyph_ids}
        _keep_only(font, _TRUETYPE_TABLES, list(names.values()))
        out = io.BytesIO()
        font.save(out)
        return out.getvalue(), {glyph_id: font.getGlyphID(name) for glyph_id, name in names.items()}

    def cff(self, glyph_ids: dict[int, int], name: str) -> bytes:
        font = self._program.open().font
        if "CFF " in font and not self._program.info.is_instance:
            return _cid_keyed(font, glyph_ids, name)
        return self._program.redrawn_subset(glyph_ids, name)  # PDF cannot hold variable outlines

    def redrawn(self, glyph_ids: dict[int, int], name: str) -> bytes:
        program, wanted = self._program, {0: 0, **glyph_ids}
        damaged, widths = program.damaged_glyphs(sorted(set(wanted.values()))), program.widths()
        glyphs = {
            cid: (() if glyph_id in damaged else program.outline(glyph_id), widths[glyph_id])
            for cid, glyph_id in wanted.items()
        }
        return cff_of_outlines(glyphs, name)


def _cid_keyed(font: Any, glyph_ids: dict[int, int], font_name: str) -> bytes:
    """A CID-keyed CFF font of the glyphs in `glyph_ids`, whose keys are their CIDs."""
    names = {cid: font.getGlyphName(glyph_id) for cid, glyph_id in sorted({**glyph_ids, 0: 0}.items())}
    _keep_only(font, _CFF_TABLES, list(names.values()))
    fonts = font["CFF "].cff
    top = fonts[0]
    glyph_set = font.getGlyphSet()
    glyphs = [top.CharStrings.getItemAndSelector(name) for name in names.values()]
    for name, (charstring, _) in zip(names.values(), glyphs, strict=True):
        if _is_accented(charstring):
            charstring.program = _redrawn(glyph_set, name, charstring.private).program
        _set_width(charstring, glyph_set[name].width)
    if not hasattr(top, "ROS"):
        _move_private_dictionary(top)
    top.ROS = ("Adobe", "Identity", 0)
    top.CIDCount = max(names) + 1
    top.charset = [f"cid{cid:05d}" if cid else ".notdef" for cid in names]
    top.FDSelect = cffLib.FDSelect(format=3)
    top.FDSelect.gidArray = [selector or 0 for _, selector in glyphs]
    top.CharStrings = cffLib.CharStrings(None, None, fonts.GlobalSubrs, None, top.FDSelect, top.FDArray)
    for name, (charstring, _) in zip(top.charset, glyphs, strict=True):
        top.CharStrings[name] = charstring
    _forget(top, "UniqueID", "XUID", "UIDBase", "Encoding")
    fonts.fontNames = [font_name]
    out = io.BytesIO()
    fonts.compile(out, font)
    return out.getvalue()


def cff_of_outlines(glyphs: dict[int, tuple[Outline, float]], font_name: str) -> bytes:
    """A CID-keyed CFF font. `glyphs` has the outline and the advance, in em, of each CID, 0 among them."""

    names = {cid: f"g{cid}" if cid else ".notdef" for cid in sorted(glyphs)}
    builder = FontBuilder(_UNITS, isTTF=False)
    builder.setupGlyphOrder(list(names.values()))
    builder.setupCFF("Outlines", {}, {name: _charstring(*glyphs[cid]) for cid, name in names.items()}, {})
    builder.setupHorizontalMetrics(
        {name: (max(round(glyphs[cid][1] * _UNITS), 0), 0) for cid, name in names.items()}
    )
    builder.setupHorizontalHeader()
    builder.font["CFF "].cff[0].recalcFontBBox()
    builder.font.recalcBBoxes = False
    return _cid_keyed(builder.font, {cid: place for place, cid in enumerate(names)}, font_name)


def _charstring(outline: Outline, advance: float) -> Any:
    pen = T2CharStringPen(round(advance * _UNITS), None, roundTolerance=0)
    # Sixteenths add up exactly in the fixed-point numbers of a charstring.
    scaled = transform_outline(outline, wide=_UNITS, tall=_UNITS)
    draw_with_pen(scaled, RoundingPen(pen, lambda value: round(value * 16) / 16))
    return pen.getCharString()


def _keep_only(font: Any, tables: tuple[str, ...], names: list[str]) -> None:
    for tag in set(font.keys()) - {*tables, "GlyphOrder"}:
        del font[tag]
    options = subset.Options(notdef_outline=True, desubroutinize=True, glyph_names=True, hinting=True)
    subsetter = subset.Subsetter(options)
    subsetter.populate(glyphs=names)
    subsetter.subset(font)


def _is_accented(charstring: Any) -> bool:
    """Whether a glyph is built by `endchar` from two others, which a CID-keyed font has no names for."""
    charstring.decompile()
    ending = charstring.program[-5:]
    return len(ending) == 5 and not any(isinstance(token, (str, bytes)) for token in ending[:4])


def _set_width(charstring: Any, advance: int) -> None:
    """Give a charstring the width in `hmtx`, which is the one that counts. PDF/A wants the two to agree."""
    program, private = charstring.program, charstring.private
    count = next((place for place, token in enumerate(program) if isinstance(token, str)), None)
    if count is None:
        return
    has_width = (count + (program[count] in ("hmoveto", "vmoveto"))) % 2
    own = private.nominalWidthX + program[0] if has_width else private.defaultWidthX
    if abs(own - advance) >= 1:
        program[:has_width] = [advance - private.nominalWidthX]


def _redrawn(glyph_set: Any, name: str, private: Any) -> Any:
    width = glyph_set[name].width - private.nominalWidthX
    pen = T2CharStringPen(width, glyph_set, roundTolerance=0)
    glyph_set[name].draw(pen)
    return pen.getCharString()


def _move_private_dictionary(top: Any) -> None:
    """Move the Private DICT into an FDArray, where a CID-keyed font keeps it."""
    holder = cffLib.FontDict()
    holder.setCFF2(False)
    holder.Private = top.Private
    top.FDArray = cffLib.FDArrayIndex()
    top.FDArray.append(holder)
    _forget(top, "Private")


def _forget(top: Any, *keys: str) -> None:
    for key in keys:
        top.rawDict.pop(key, None)
        vars(top).pop(key, None)
