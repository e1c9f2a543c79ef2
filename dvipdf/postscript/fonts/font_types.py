"""Chooses the GlyphSource for a font dictionary, by its FontType or CIDFontType."""

from __future__ import annotations

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.charstrings import Type1Source, Type2Source
from dvipdf.postscript.fonts.entries import FACE_KEY, array_at, dictionary_at, number_at, numbers_of
from dvipdf.postscript.fonts.glyphs import PostScriptGlyphSource
from dvipdf.postscript.fonts.procedures import ProcedureSource
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict


def source_of(vm: Interpreter, font: Dict) -> PostScriptGlyphSource:
    source = font.entries.get("FID")
    if isinstance(source, PostScriptGlyphSource):
        return source
    if "CIDFontType" not in font.entries:
        raise PostScriptError("invalidfont", "the dictionary has not been through definefont")
    # Programs also hand composefont a CID-keyed font that they never defined.
    made = make_source(font)
    vm.force_put(font, "FID", made)
    return made


def make_source(font: Dict) -> PostScriptGlyphSource:
    """Make the source of a font's glyphs, after checking the entries that its type requires."""
    if len(numbers_of(font.entries.get("FontMatrix"))) != 6:
        raise PostScriptError("invalidfont", "the font has no FontMatrix")
    own = font.entries.get(FACE_KEY)
    if isinstance(own, PostScriptGlyphSource):
        return own
    if "CIDFontType" in font.entries:
        from dvipdf.postscript.fonts.cid import CidSource

        return ProcedureSource(font) if "BuildGlyph" in font.entries else CidSource(font)
    kind = number_at(font, "FontType", -1.0)
    array_at(font, "Encoding")
    if kind == 0:
        array_at(font, "FDepVector")
        return PostScriptGlyphSource()
    if kind == 3:
        if "BuildGlyph" not in font.entries and "BuildChar" not in font.entries:
            raise PostScriptError("invalidfont", "the font has neither BuildGlyph nor BuildChar")
        return ProcedureSource(font)
    if kind not in (1, 2, 42):
        raise PostScriptError("invalidfont", "FontType must be 0, 1, 2, 3 or 42")
    dictionary_at(font, "CharStrings")
    if kind == 42:
        from dvipdf.postscript.fonts.truetype import TrueTypeSource

        return TrueTypeSource(font)
    return Type1Source(font) if kind == 1 else Type2Source(font)
