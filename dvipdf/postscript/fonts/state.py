"""The fonts of one interpreter: its directories, and what definefont, findfont and makefont do."""

from __future__ import annotations

from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.formats.type1.encodings import ISO_LATIN_1_ENCODING, STANDARD_ENCODING
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply
from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.bitmaps import make_drawable
from dvipdf.postscript.fonts.catalog import Catalog
from dvipdf.postscript.fonts.composite import ShownCharacter
from dvipdf.postscript.fonts.entries import CMAP_ENDINGS, constant_array, text_of
from dvipdf.postscript.fonts.font_types import make_source, source_of
from dvipdf.postscript.fonts.layouts import Layouts
from dvipdf.postscript.fonts.procedures import Declaration
from dvipdf.postscript.fonts.programs import Programs
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import GLOBAL_EPOCH, READ_ONLY, Dict

if TYPE_CHECKING:
    from dvipdf.postscript.fonts.dvips_bitmaps import DvipsFonts

_BITMAP_CID_FONT: Final = 4
_FONT_TYPES_OF_CID_FONTS: Final = {0: 9, 1: 10, 2: 11, _BITMAP_CID_FONT: 32}


@final
class PostScriptFonts:
    """The font directories of an interpreter, its catalog of installed fonts, and the state of text being
    shown.
    """

    def __init__(self, vm: Interpreter, library: FontLibrary | None) -> None:
        self._vm = vm
        self.directory = Dict({})
        self.global_directory = Dict({}, GLOBAL_EPOCH)
        self.directory.access = self.global_directory.access = READ_ONLY
        standard_encoding = constant_array(STANDARD_ENCODING)
        self.programs = Programs()
        self.layouts = Layouts()
        self.catalog = Catalog(library, standard_encoding)
        self.dvips: DvipsFonts | None = None  # if the program is a whole document
        self.truetype_fonts: dict[bytes, Font] = {}
        self.declarations: list[Declaration] = []  # of the glyph procedures that are running
        self.selected: tuple[Dict, ShownCharacter] | None = (
            None  # the root font and the character, within cshow
        )
        self._dvi_fonts: dict[tuple[Font, float], Dict] = {}
        vm.force_put(vm.systemdict, "FontDirectory", self.directory)
        vm.force_put(vm.systemdict, "GlobalFontDirectory", self.global_directory)
        vm.force_put(vm.systemdict, "SharedFontDirectory", self.global_directory)
        vm.force_put(vm.systemdict, "StandardEncoding", standard_encoding)
        vm.force_put(vm.systemdict, "ISOLatin1Encoding", constant_array(ISO_LATIN_1_ENCODING))

    def current(self) -> Dict:
        return self._vm.graphics.font or self.find("Courier")

    def set_font(self, font: Dict) -> None:
        source_of(self._vm, font)
        self._vm.graphics.font = font

    def dvi_font(self, font: Font, unit: float) -> Dict:
        """The dictionary for a DVI font, in a user space whose y points down.

        One DVI unit measures `unit` there.
        """
        if (font, unit) not in self._dvi_fonts:
            scale = font.size * unit / 1000.0
            self._dvi_fonts[font, unit] = self.catalog.of_font(font, scale, -scale)
        return self._dvi_fonts[font, unit]

    def has_font(self, name: str) -> bool:
        return (self._defined(name) or self._load(name)) is not None

    def find(self, key: object) -> Dict:
        font = self._defined(key)
        if font is None:
            name = text_of(key, "")
            font = self._load(name)
            if font is None:
                return self.catalog.stand_in(name)
            self._vm.force_put(self.directory, key, font)
        return font

    def identify(self, font: Dict) -> None:
        """Make a dictionary a font, by giving it an FID."""
        vm = self._vm
        # A copy may still hold the FID of its original; only a font that is defined already is read-only.
        if font.access <= READ_ONLY and "FID" in font.entries:
            return
        cid_type = font.entries.get("CIDFontType")
        if type(cid_type) is int and cid_type in _FONT_TYPES_OF_CID_FONTS:
            vm.force_put(font, "FontType", _FONT_TYPES_OF_CID_FONTS[cid_type])
            if "FontMatrix" not in font.entries:
                vm.force_put(font, "FontMatrix", constant_array(IDENTITY))
            if cid_type == _BITMAP_CID_FONT:
                make_drawable(vm, font)
        source = make_source(font)
        vm.force_put(font, "FID", (self.dvips and self.dvips.source(vm, font)) or source)

    def define(self, key: object, font: Dict) -> None:
        vm = self._vm
        self.identify(font)
        font.access = min(font.access, READ_ONLY)
        vm.force_put(self.directory, key, font)
        if vm.allocates_globally():
            vm.force_put(self.global_directory, key, font)

    def undefine(self, key: object) -> None:
        self._vm.remove(self.directory, key)
        if self._vm.allocates_globally():
            self._vm.remove(self.global_directory, key)

    def transformed(self, font: Dict, matrix: Matrix) -> Dict:
        vm = self._vm
        source_of(vm, font)
        entries = font.entries.copy()
        entries.setdefault("OrigFont", font)
        scaled_before = to_matrix(entries["ScaleMatrix"]) if "ScaleMatrix" in entries else IDENTITY
        entries["ScaleMatrix"] = constant_array(multiply(scaled_before, matrix))
        entries["FontMatrix"] = vm.new_array(list(multiply(to_matrix(entries.get("FontMatrix")), matrix)))
        scaled = vm.new_dict(entries)
        scaled.access = READ_ONLY
        return scaled

    def _load(self, name: str) -> Dict | None:
        if "CIDFont" not in self._vm.resources and not name.endswith(CMAP_ENDINGS):
            return self.catalog.find(name)
        from dvipdf.postscript.fonts.composing import compose_by_name

        composed = compose_by_name(self._vm, name)
        if composed is None:
            return self.catalog.find(name)
        self.identify(composed)
        return composed

    def _defined(self, key: object) -> Dict | None:
        font = self.directory.entries.get(key) or self.global_directory.entries.get(key)
        if font is not None and type(font) is not Dict:
            raise PostScriptError("invalidfont")
        return font
