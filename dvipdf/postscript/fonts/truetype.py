"""Type 42 fonts, which wrap a TrueType font (PLRM 5.8.2)."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.fonts.font import Font
from dvipdf.fonts.native import face_from_bytes
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.sfnt import TrueTypeTables, has_cff_outlines, join_sfnts
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.hints import final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.entries import array_at, font_name, item_at, number_at, numbered_strings
from dvipdf.postscript.fonts.glyphs import UNITS_PER_EM, PostScriptGlyph, blank_glyph, damaged, missing
from dvipdf.postscript.fonts.named import NamedSource
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict, String


@final
class TrueTypeSource(NamedSource):
    """The glyphs of a Type 42 font, from its sfnts strings or its GlyphDirectory."""

    def __init__(self, font: Dict) -> None:
        super().__init__(font)
        self._name = font_name(font)
        self._embedded: Font | None = None
        self._tables: TrueTypeTables | None = None
        # The sfnts and the GlyphDirectory when the face was made.
        self._strings: list[bytes] = []
        self._directory: dict[int, bytes] | None = None

    def make(self, vm: Interpreter, name: str, entry: object, code: int) -> PostScriptGlyph:
        if type(entry) is not int and type(entry) is not float:
            raise PostScriptError("invalidfont", "a Type 42 font's CharStrings must hold glyph indexes")
        return self.by_index(vm, int(entry), glyph_text(name, self._name))

    def by_index(self, vm: Interpreter, index: int, text: str) -> PostScriptGlyph:
        try:
            if self._embedded is None or self._was_sent_later(index):
                self._load(vm)
            embedded = self._with_sound_glyph(vm, index)
        except FormatError as error:
            return blank_glyph().in_place_of(damaged(self._name, error.problem, "its text is left out"))
        face = embedded.face
        shown = index if face.has_glyph(index) else 0
        glyph = PostScriptGlyph(embedded, shown, IDENTITY, face.widths[shown], 0.0)
        if shown != index or (text.strip() and self._directory is not None and index not in self._directory):
            glyph.fault = missing(self._name, f"number {index}")
        elif self._tables is not None and index in self._tables.lost and not text.isspace():
            glyph.fault = damaged(self._name, f"glyph {index} is cut off or garbled", "it is left blank")
        elif self._tables is not None and self._tables.lacks_em:
            glyph.fault = damaged(self._name, "it has no sound head table", "the size of its text is a guess")
        if "Metrics" in self.font.entries:
            left = min([step[-2] for contour in face.outline(shown) for step in contour], default=0.0)
            glyph.side_bearing = (left, 0.0)
        elif self._tables is not None and index in self._tables.widthless:
            problem = f"its hmtx table has no width for glyph {index}"
            glyph.width_fault = damaged(self._name, problem, "the text after it may be out of place")
        if text and shown == index:
            face.texts.setdefault(index, text)
        return glyph

    def _read_strings(self) -> list[bytes]:
        return [item.value() for item in array_at(self.font, "sfnts").values() if type(item) is String]

    def _was_sent_later(self, index: int) -> bool:
        """Tell whether a glyph arrived after the face was made.

        Printer drivers add glyphs after definefont, either to the GlyphDirectory or directly into the sfnts.
        """
        if self._directory is not None:
            entry = item_at(self.font.entries.get("GlyphDirectory"), index)
            return type(entry) is String and entry.value() != self._directory.get(index)
        glyphs = [] if self._tables is None else self._tables.glyphs
        is_present = 0 <= index < len(glyphs) and any(glyphs[index])
        return not is_present and self._read_strings() != self._strings

    def _load(self, vm: Interpreter) -> None:
        directory = self.font.entries.get("GlyphDirectory")
        self._embedded = self._tables = None
        self._directory = None if directory is None else numbered_strings(directory)
        self._strings = self._read_strings()
        data = join_sfnts(self._strings)
        vm.budget.charge(len(data))
        if has_cff_outlines(data):
            self._embedded = self._font_of(vm, data)
            return
        metrics_count = int(number_at(self.font, "MetricsCount", 0.0))
        self._tables = TrueTypeTables(data, self._directory, metrics_count, self._name)
        self._embed(vm, self._tables)

    def _embed(self, vm: Interpreter, tables: TrueTypeTables) -> None:
        try:
            self._embedded = self._font_of(vm, tables.assemble(with_names=True))
        except FormatError:
            # Those tables only give the text of the glyphs, which the names in CharStrings give too.
            self._embedded = self._font_of(vm, tables.assemble(with_names=False))

    def _with_sound_glyph(self, vm: Interpreter, index: int) -> Font:
        """The font to embed. One bad outline would spoil its whole subset, which always holds glyph 0."""
        for checked in (0, index):
            assert self._embedded is not None
            try:
                self._embedded.face.outline(checked)
            except FormatError:
                if self._tables is None:
                    raise
                vm.budget.check()
                self._tables.blank(checked)
                self._embed(vm, self._tables)
        assert self._embedded is not None
        return self._embedded

    def _font_of(self, vm: Interpreter, data: bytes) -> Font:
        known = vm.fonts.truetype_fonts
        if data not in known:
            known[data] = Font(self._name, face_from_bytes(data, self._name), UNITS_PER_EM)
        return known[data]
