"""The fonts of one document."""

from __future__ import annotations

from functools import cached_property

from dvipdf.errors import DvipdfError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.lookup import FontLookup
from dvipdf.fonts.mapped import MappedFaces
from dvipdf.fonts.maps import FontMaps
from dvipdf.fonts.store import FontStore
from dvipdf.fonts.tex_font import TexFont
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.dvi.records import FontDefinition, NativeFontDefinition
from dvipdf.formats.fontmap import MapEntry
from dvipdf.formats.tfm import UNITY
from dvipdf.hints import TYPE_CHECKING
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.texmf.finder import Finder

if TYPE_CHECKING:
    from dvipdf.fonts.cid.loader import CidFontLoader
    from dvipdf.fonts.cid.mapped import MappedCidFonts
    from dvipdf.fonts.native import NativeFace
    from dvipdf.fonts.standins.replacement import StandIns


class FontOptions(NamedTuple):
    """The settings that decide where fonts are sought and how they are embedded."""

    lookup_order: tuple[str, ...] = ("map", "vf", "bitmap")
    maps: tuple[str, ...] = ("psfonts.map",)
    extra_maps: tuple[str, ...] = ()
    missing_font: str = "stand-in"
    embed_resident: bool = True
    subset: bool = True
    resolution: int = 600
    embed_resident_cjk: bool = True  # few printers have these, so they are embedded in PostScript too
    outlines: bool = False  # whether PK and GF fonts are made fine, and traced


class FontLibrary:
    """Loads each font of a document once, and warns of fonts and characters that are missing."""

    def __init__(
        self,
        finder: Finder,
        notices: Notices,
        options: FontOptions | None = None,
        store: FontStore | None = None,
    ) -> None:
        self.finder = finder
        self.notices = notices
        self.options = options or FontOptions()
        self.store = store or FontStore(finder)
        self.maps = FontMaps(self.options.maps, self.options.extra_maps, finder, self.store, notices)
        self.mapped = MappedFaces(self.maps, finder, self.store, notices)
        self.units_a_point = 65536.0  # DVI units, before magnification
        self.magnification = 1.0
        self.loaded: dict[object, TexFont] = {}
        # Faces do not depend on the size, so a font at many sizes is embedded once.
        self.faces: dict[MapEntry, tuple[Face, list[str]]] = {}
        self.native_faces: dict[tuple[str, int], NativeFace] = {}
        self.traced_faces: dict[tuple[str, str, tuple[float, float]], Face] = {}

    @cached_property
    def stand_ins(self) -> StandIns:
        from dvipdf.fonts.standins.replacement import StandIns

        return StandIns(self)

    @cached_property
    def cid_fonts(self) -> MappedCidFonts:
        from dvipdf.fonts.cid.mapped import MappedCidFonts

        return MappedCidFonts(self)

    @cached_property
    def cid_loader(self) -> CidFontLoader:
        from dvipdf.fonts.cid.loader import CidFontLoader

        return CidFontLoader(self.finder, self.notices, self.options.embed_resident_cjk)

    def load(self, definition: FontDefinition | NativeFontDefinition) -> TexFont:
        """The font for a definition. One that cannot be loaded is replaced, with a warning."""
        key = definition[1:]
        if key not in self.loaded:
            if isinstance(definition, FontDefinition) and not definition.name.startswith("["):
                self.loaded[key] = FontLookup(self, definition).run()
            else:
                from dvipdf.fonts.native_lookup import load_native_font

                self.loaded[key] = load_native_font(self, definition)
        return self.loaded[key]

    def glyph_source(self, font: TexFont, code: int) -> Font | None:
        """The real font that draws a character code, or None after a warning."""
        glyph = font.glyph_code(code)
        if font.source == "native":
            return font.real if font.has_glyph(glyph) else None  # a native font gives its own warnings
        if font.real is None or not self.has_code(font, code):
            return None
        if glyph in font.misplaced:
            self.notices.warn("missing-character", font.misplaced[glyph], key=f"layout of {font.name}")
        try:
            if font.has_glyph(glyph):
                return font.real
        except DvipdfError as error:
            self.notices.warn("missing-character", f"{error}; the character is left blank")
            return None
        if font.source == "cid":
            message = f"the font {font.name} has no glyph for the code {code:#x}; its .notdef glyph is drawn"
            self.notices.warn("missing-character", message, key=font.name)
            return font.real
        if font.spare is None:
            self._warn_of_character(font, code)
        elif font.is_box(glyph):
            text = font.spare.face.texts.get(glyph)
            sign = f"character {code}" + (f" ({text})" if text else "")
            message = f"nothing can stand in for {sign} of the font {font.name}; an empty box is drawn"
            self.notices.warn("missing-character", message)
        return font.spare

    def has_code(self, font: TexFont, code: int) -> bool:
        """Whether the font's metrics or packets have a character. If they do not, give a warning."""
        packets = None if font.virtual is None else font.virtual.packets
        if packets is not None and code in packets:
            return True
        listed = code
        if not 0 <= code < font.code_limit:
            fate = "left blank" if font.is_missing else "taken modulo 256"
            message = (
                f"the font {font.name} sets the code {code}, which needs a JFM file of pTeX or an OFM file "
                f"of Omega that has it; such codes are {fate}"
            )
            self.notices.warn("unsupported", message, key=font.name)
            if font.is_missing:
                return False
            listed &= 255
        if packets is not None and not font.falls_back:
            found = listed in packets
        else:
            found = font.metrics is None or font.metrics.has(listed)
        if not found:
            self._warn_of_character(font, code)
        return found

    def type1_program(self, ps_name: str) -> Type1Program | None:
        return self.mapped.program(ps_name)

    def tex_font(self, name: str, size_in_points: float) -> Font | None:
        """A font that is not virtual, by its TFM name. None, and no warning, if there is no such TFM file."""
        path = self.finder.find(name, "tfm")
        if path is None:
            return None
        try:
            design = self.store.metrics(path).design_size / UNITY
        except DvipdfError as error:
            self.notices.warn("damaged-file", f"the font {name} cannot be used: {error}", key=name)
            return None
        size, design_size = round(size_in_points * self.units_a_point), round(design * self.units_a_point)
        return self.load(FontDefinition(0, 0, size, design_size, name)).real

    def _warn_of_character(self, font: TexFont, code: int) -> None:
        number = f"{code} (0x{code:X})" if code > 255 else str(code)
        message = f"the font {font.name} has no character {number}; it is left blank"
        self.notices.warn("missing-character", message)
