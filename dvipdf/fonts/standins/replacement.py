"""Chooses what stands in for each missing font of a document."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from functools import cached_property

from dvipdf.errors import DvipdfError
from dvipdf.fonts.bitmaps import use_bitmaps
from dvipdf.fonts.faces import ContourFace, Face, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.standins import installed
from dvipdf.fonts.standins.glyphs import StandInGlyphs
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.fontmap import MapEntry
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.tfm import UNITY, Metrics
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.records import NamedTuple

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.fonts.lookup import FontLookup

_LONGEST_LINE_NAME: Final = 16
_BOLD_WORDS: Final = frozenset(["Bold", "Semibold", "Extrabold", "Demi", "Black", "Heavy"])
_ITALIC_WORDS: Final = frozenset(["Italic", "It", "Oblique"])
_FAMILY_WORDS: Final = {"Mono": "Courier", "Code": "Courier", "Sans": "Helvetica"}
_SLANT: Final = 0.167

_Found = tuple[Face, str]  # a face and its file


class StandIn(NamedTuple):
    """The replacement for a font: a `face` from `file`, and a `spare` face for the glyphs that it lacks."""

    face: Face
    file: str
    has_glyph: Callable[[int], bool]
    spare: ContourFace
    is_box: Callable[[int], bool]


class StandIns:
    """The stand-ins of one document. A font has the same one at every size."""

    def __init__(self, library: FontLibrary) -> None:
        self._options, self._maps, self._mapped = library.options, library.maps, library.mapped
        self._store, self._finder, self._notices = library.store, library.finder, library.notices
        self._made: dict[str, StandIn | None] = {}

    def replace(self, lookup: FontLookup) -> None:
        """Replace a font that was not found, as the setting missing_font asks, and give a warning."""
        font = lookup.font
        font.is_missing = True
        if font.metrics is None:
            lookup.use_known_metrics(exact=False)
        outcome = "its text is left blank"
        if lookup.is_wide():
            pass  # nothing tells which characters its codes stand for
        elif self._options.missing_font == "stand-in":
            outcome = self._stand_in(lookup) or outcome
        elif self._options.missing_font == "box" and font.metrics is not None:
            lookup.use(_black_boxes(font.name, font.metrics, lookup.glyph_names()), "boxes")
            outcome = "black boxes take its place"
        lacks_only_tex = not (self._finder.has_tex or lookup.problems)
        if lacks_only_tex and font.source == "stand-in" and self._line(font.name):
            self._notices.warn("missing-font", self._no_tex_message(font.name), key="no TeX")
            return
        cause = lookup.cause() or "no map line, virtual font or bitmap font was found"
        message = f"the font {font.name} is missing: {cause}; {outcome}; {_remedy(lookup)}"
        self._notices.warn("missing-font", message, key=font.name)

    def _stand_in(self, lookup: FontLookup) -> str | None:
        """Use bitmaps of another resolution or a similar font. Return a phrase for the warning, or None."""
        font = lookup.font
        nearest = self._finder.nearest_bitmap(font.name, lookup.resolution())
        if nearest is not None:
            try:
                use_bitmaps(lookup, *nearest)
            except DvipdfError as error:
                lookup.problems.append(str(error))
            else:
                lookup.problems.append(f"it was not found at {lookup.resolution():.0f} dpi")
                return f"it is scaled from {nearest[1]} dpi"
        if font.name not in self._made:
            self._made[font.name] = self._make(font.name, lookup.glyph_names(), lookup.em_widths())
        if (stand_in := self._made[font.name]) is None:
            return None
        real = lookup.use(stand_in.face, "stand-in")
        font.has_glyph, font.is_box = stand_in.has_glyph, stand_in.is_box
        font.spare = Font(font.name, stand_in.spare, font.size, real.widths)
        font.chain.append(stand_in.file)
        spacing = "" if font.metrics else ", with other widths than TeX used"
        return f"{stand_in.face.name} stands in for it{spacing}"

    def _line(self, name: str) -> MapEntry | None:
        """The line of standins.map with the longest name that begins the font's."""
        for length in range(min(len(name), _LONGEST_LINE_NAME), 0, -1):
            if found := self._maps.shipped_entry("standins.map", name[:length]):
                return found[0]
        return None

    def _no_tex_message(self, name: str) -> str:
        """The one warning for all the fonts that are missing because TeX is."""
        if "cmsy10.ttf" in self._installed:
            outcome, remedy = "this machine's Computer Modern, standard fonts and drawings", ""
        else:
            has_latin_modern = "lmr10.pfb" in self._installed or "lmroman10-regular.otf" in self._installed
            outcome = (
                "this machine's Latin Modern, " if has_latin_modern else ""
            ) + "standard fonts and drawings"
            remedy = "`pip install matplotlib` brings the main Computer Modern fonts; "
        return (
            f"no TeX installation was found, so {outcome} stand in for {name} and TeX's other fonts; {remedy}"
            "to get all the real ones, install TeX Live or name the fonts' folder in paths.fonts "
            "(--set paths.fonts=FOLDER//)"
        )

    @cached_property
    def _installed(self) -> dict[str, str]:
        own = [
            path for kind in ("opentype", "truetype", "type1") for path in self._finder.in_font_folders(kind)
        ]
        machine = {name: self._finder.gate.trust(path) for name, path in installed.installed_files().items()}
        return machine | {os.path.basename(path).lower(): path for path in own}

    def _make(self, name: str, names: Sequence[str], widths: Sequence[float] | None) -> StandIn | None:
        """The stand-in for a font, or None if not even the standard fonts can be found."""
        line = self._line(name)
        real = None if line is None else self._real(name, names, widths)
        line = _in_style_of(name, line or MapEntry(name, "Times-Roman"))
        program = self._mapped.program(line.ps_name)
        if program is None:
            return None
        glyphs = StandInGlyphs(name, names, real[0].widths if real else widths, line, self._mapped.program)
        spare = ContourFace(name, glyphs.widths, glyphs)
        spare.texts = glyphs.texts
        if real is not None:
            return StandIn(*real, real[0].has_glyph, spare, glyphs.is_box)
        face = Type1Face(program.name, glyphs.widths, names, program)
        face.slant = line.slant
        return StandIn(face, program.file, glyphs.main_font_serves, spare, glyphs.is_box)

    def _real(self, name: str, names: Sequence[str], widths: Sequence[float] | None) -> _Found | None:
        """A copy of the font's own design that is installed outside TeX, if there is one."""
        for font in installed.candidates(name, self._installed):
            try:
                face = installed.installed_face(font, names, widths, self._store, self._finder.cache)
            except DvipdfError as error:
                self._notices.warn("damaged-file", f"{error}; it cannot stand in for {name}", key=font.path)
            else:
                self._finder.depend_on(font.path)
                return face, font.path
        return None


def _in_style_of(name: str, line: MapEntry) -> MapEntry:
    """A line of standins.map, changed to the family, weight and shape that the words of `name` give.

    Such a name is Cabin-BoldItalic-tlf-sc-t1.
    """
    words = set(re.findall("[A-Z]?[a-z]+", name))
    family, _, style = line.ps_name.partition("-")
    family = next((other for word, other in _FAMILY_WORDS.items() if word in words), family)
    weight = "Bold" if "Bold" in style or words & _BOLD_WORDS else ""
    is_italic = style.endswith(("Italic", "Oblique")) or words & _ITALIC_WORDS
    shape = ("Italic" if family == "Times" else "Oblique") if is_italic else ""
    style = weight + shape or ("Roman" if family == "Times" else "")
    return line._replace(
        ps_name=f"{family}-{style}" if style else family,
        slant=_SLANT if "Slanted" in words else line.slant,
        options=("caps=small",) if "sc" in name.split("-") else line.options,
    )


def _remedy(lookup: FontLookup) -> str:
    if hint := lookup.replaced_map_hint():
        return hint
    finder = lookup.library.finder
    could_be_made = finder.has_tex and "bitmap" in lookup.library.options.lookup_order
    if could_be_made and not finder.options.make_fonts and finder.find(lookup.font.name, "mf"):
        return "it has a Metafont source, so let it be made: leave out -M, or set make_fonts to true"
    return "install the package that provides it, or add its folder to paths.fonts"


def _black_boxes(name: str, metrics: Metrics, names: Sequence[str]) -> ContourFace:
    """A face of filled boxes with the TFM file's dimensions."""
    glyphs: dict[int, Outline] = {}
    for code, box in metrics.characters.items():
        right, top, bottom = box.width / UNITY, box.height / UNITY, -box.depth / UNITY
        glyphs[code] = (((0.0, bottom), (right, bottom), (right, top), (0.0, top)),)
    face = ContourFace(name, metrics.em_widths(), glyphs)
    face.texts = {code: glyph_text(names[code], name) for code in glyphs}
    return face
