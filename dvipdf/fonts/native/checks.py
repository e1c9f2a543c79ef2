"""Warnings about the glyphs of a native font that cannot be drawn as the font means them."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.hints import TYPE_CHECKING, Any, Final
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.fonts.native.program import NativeProgram

# The tables that hold glyphs as pictures. Those of EBDT only stand in for outlines on a screen.
PICTURE_TABLES: Final = {
    "SVG ": "an SVG picture",
    "sbix": "a bitmap",
    "CBLC": "a bitmap",
    "EBLC": "a bitmap",
}


def check_glyph(program: NativeProgram, font_name: str, glyph_id: int, notices: Notices) -> bool:
    """Whether the font has a glyph. Warn if it is missing or cannot be drawn as designed."""
    info = program.info
    if not 0 <= glyph_id < len(info.advances):
        message = (
            f"the font {font_name} has no glyph {glyph_id}, so it is left blank; "
            f"{program.file} may not be the version that the document was typeset with"
        )
        notices.warn("missing-character", message, key=f"{font_name} ends")
        return False
    if glyph_id == 0:
        message = (
            f"the font {font_name} lacks a character of the text, so its .notdef glyph stands there; "
            'look for "Missing character" in TeX\'s log'
        )
        notices.warn("missing-character", message)
    elif info.picture_tables:
        try:
            _check_pictures(program, font_name, glyph_id, notices)
        except FormatError as error:
            notices.warn("damaged-file", f"{error}; glyphs that are pictures are left out", program.file)
    return True


def _check_pictures(program: NativeProgram, font_name: str, glyph_id: int, notices: Notices) -> None:
    tags = program.info.picture_tables
    tag = program.consult(lambda font: next((tag for tag in tags if _is_picture(font, tag, glyph_id)), None))
    if tag is None or program.color_glyph(glyph_id) is not None:
        return
    has_outline = bool(program.outline(glyph_id))
    if tag == "EBLC" and (has_outline or program.texts.get(glyph_id, "").isspace()):
        return
    fate = "its plain outline is drawn instead" if has_outline else "it is left blank"
    message = (
        f"glyph {glyph_id} of the font {font_name} is {PICTURE_TABLES[tag]}, which is not supported; "
        f"{fate}; use a font with outlines or COLR layers"
    )
    notices.warn("unsupported", message, key=f"{font_name} {tag} {fate}")


def _is_picture(font: Any, tag: str, glyph_id: int) -> bool:
    table, name = font[tag], font.getGlyphName(glyph_id)
    if tag == "SVG ":
        return any(document.startGlyphID <= glyph_id <= document.endGlyphID for document in table.docList)
    if tag == "sbix":
        return any(getattr(strike.glyphs.get(name), "graphicType", None) for strike in table.strikes.values())
    return any(name in index.names for strike in table.strikes for index in strike.indexSubTables)
