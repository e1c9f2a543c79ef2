"""Dictionaries for the CID-keyed fonts and CMaps that a program names but does not define (PLRM 5.11)."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, final

from dvipdf.fonts.cid.resident import USUAL_VERTICAL_ORIGIN
from dvipdf.fonts.font import Font
from dvipdf.graphics.matrix import scaling
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.cmaps import cmap_dictionary, system_info
from dvipdf.postscript.fonts.entries import FACE_KEY, constant_array, constant_dict
from dvipdf.postscript.fonts.glyphs import UNITS_PER_EM, Glyph, GlyphSource, missing
from dvipdf.postscript.fonts.metrics import apply_metrics
from dvipdf.postscript.objects import Dict

if TYPE_CHECKING:
    from dvipdf.fonts.cid.loader import CidFontLoader
    from dvipdf.postscript.interpreter import Interpreter


@final
class InstalledCidFonts:
    """The installed CMaps, and the fonts that take the place of a printer's CID-keyed fonts."""

    def __init__(self, loader: CidFontLoader) -> None:
        self.loader = loader
        self._fonts: dict[tuple[str, str], Dict] = {}

    def cmap(self, name: str) -> Dict | None:
        found = self.loader.cmaps.usable(name)
        return None if found is None else cmap_dictionary(name, found)

    def font(self, name: str, cmap_ordering: str) -> Dict | None:
        """The CIDFont for a name, or None if neither the name nor its CMap tells a character collection."""
        ordering = self.loader.ordering(name, cmap_ordering)
        if ordering and (name, ordering) not in self._fonts:
            source = _InstalledCidSource(self.loader, name, ordering)
            self._fonts[name, ordering] = constant_dict(
                {
                    "CIDFontName": name,
                    "FontName": name,
                    "CIDFontType": 0,
                    "FontType": 9,
                    "CIDSystemInfo": system_info(ordering, 0),
                    "CIDCount": 0xFFFF,
                    "FontMatrix": constant_array([0.001, 0.0, 0.0, 0.001, 0.0, 0.0]),
                    "FontBBox": constant_array([0, -120, 1000, 880]),
                    "FID": source,
                    FACE_KEY: source,
                }
            )
        return self._fonts.get((name, ordering))


@final
class _InstalledCidSource(GlyphSource):
    """The glyphs of an installed font by CID. It is loaded late, as prologues ask for many unused fonts."""

    def __init__(self, loader: CidFontLoader, name: str, ordering: str) -> None:
        self._loader = loader
        self._name = name
        self._ordering = ordering

    @cached_property
    def _loaded(self) -> tuple[Font, Callable[[int], int]]:
        face, glyph_code = self._loader.load_named(self._name, self._ordering, "PostScript code")
        return Font(self._name, face, UNITS_PER_EM, []), glyph_code

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> Glyph:
        if not isinstance(key, int):
            raise PostScriptError("typecheck", "a CID-keyed font has no glyph names")
        own, glyph_code = self._loaded
        code, widths = glyph_code(key), own.face.widths
        own.widths += [round(width * UNITS_PER_EM) for width in widths[len(own.widths) : code + 1]]
        glyph = Glyph(own if code else None, code, scaling(1000.0, 1000.0), 1000.0 * widths[code], 0.0)
        glyph.vertical = [0.0, -1000.0, glyph.dx / 2.0, 1000.0 * USUAL_VERTICAL_ORIGIN]
        if not code:
            glyph.fault = missing(self._name, f"with CID {key}")
        # A figure may add metrics to its copy of the font.
        return apply_metrics(vm, glyph, font, key, (0.0, 0.0))
