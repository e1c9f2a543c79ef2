"""Fonts that hold their glyphs by name in CharStrings: types 1, 2 and 42."""

from __future__ import annotations

from abc import abstractmethod

from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.hints import Final
from dvipdf.postscript.fonts.entries import dictionary_at, font_name
from dvipdf.postscript.fonts.glyphs import PostScriptGlyph, PostScriptGlyphSource, blank_glyph, missing
from dvipdf.postscript.fonts.metrics import apply_metrics
from dvipdf.postscript.fonts.procedures import ProcedureSource
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict, is_procedure

# Subsets often leave these out, and nothing visible is lost.
_INKLESS: Final = frozenset(
    [NOTDEF, ".null", "nonmarkingreturn", "space", "nbspace", "nonbreakingspace", "uni0020", "uni00A0"]
)


class NamedSource(PostScriptGlyphSource):
    """The glyphs of a font with a CharStrings dictionary.

    Each is read when it is first shown, because printer drivers add glyphs to a font after definefont.
    """

    def __init__(self, font: Dict) -> None:
        self.font = font
        self.known: dict[str | int, PostScriptGlyph] = {}
        self._procedures: ProcedureSource | None = None

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        known = self.known.get(key)
        if known is not None:
            return known
        entry = dictionary_at(self.font, "CharStrings").entries.get(key)
        if entry is None:
            notdef = blank_glyph() if key == NOTDEF else self.glyph(vm, font, NOTDEF, code)
            return notdef if key in _INKLESS else notdef.in_place_of(missing(font_name(font), str(key)))
        if is_procedure(entry):
            self._procedures = self._procedures or ProcedureSource(self.font)
            return self._procedures.glyph(vm, font, key, code)
        glyph = apply_metrics(vm, self.make(vm, str(key), entry, code), self.font, key)
        if glyph.fault is None or glyph.fault.kind != "missing-character":  # a missing one may come later
            self.known[key] = glyph
        return glyph

    @abstractmethod
    def make(self, vm: Interpreter, name: str, entry: object, code: int) -> PostScriptGlyph:
        """The glyph that an entry of CharStrings describes."""
