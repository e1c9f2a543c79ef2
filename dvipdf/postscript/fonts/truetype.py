"""Type 42 fonts, which wrap a TrueType font."""

from __future__ import annotations

from typing import TYPE_CHECKING, final

from dvipdf.fonts.font import Font
from dvipdf.fonts.native import NativeFace, face_from_bytes
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.sfnt import with_glyphs
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.entries import array_at, font_name, item_at, number_at, numbered_strings
from dvipdf.postscript.fonts.glyphs import UNITS_PER_EM, Glyph
from dvipdf.postscript.fonts.named import NamedSource
from dvipdf.postscript.objects import Dict, String

if TYPE_CHECKING:
    from dvipdf.postscript.interpreter import Interpreter


@final
class TrueTypeSource(NamedSource):
    def __init__(self, font: Dict) -> None:
        super().__init__(font)
        self._embedded: Font | None = None
        self._directory: dict[int, bytes] = {}  # the GlyphDirectory when the face was made

    def make(self, vm: Interpreter, name: str, entry: object, code: int) -> tuple[Glyph, tuple[float, float]]:
        if type(entry) is not int:
            raise PostScriptError("invalidfont", "a Type 42 font's CharStrings must hold glyph indexes")
        return self.by_index(vm, entry, glyph_text(name, font_name(self.font)))

    def by_index(self, vm: Interpreter, index: int, text: str) -> tuple[Glyph, tuple[float, float]]:
        directory = self.font.entries.get("GlyphDirectory")
        is_new = index not in self._directory and type(item_at(directory, index)) is String
        if self._embedded is None or is_new:
            self._directory = numbered_strings(directory)
            self._embedded = self._load(vm, directory is not None)
        face = self._embedded.face
        assert isinstance(face, NativeFace)
        index = face.glyph_id(index)
        if text:
            face.texts.setdefault(index, text)
        glyph = Glyph(self._embedded, index, IDENTITY, face.widths[index], 0.0)
        if "Metrics" not in self.font.entries:
            return glyph, (0.0, 0.0)
        return glyph, (
            min([step[-2] for contour in face.outline(index) for step in contour], default=0.0),
            0.0,
        )

    def _load(self, vm: Interpreter, has_directory: bool) -> Font:
        strings = [item for item in array_at(self.font, "sfnts").values() if type(item) is String]
        vm.budget.charge(sum([string.length for string in strings]))
        # A string of odd length ends in a byte of padding.
        data = b"".join([string.value()[: string.length & ~1] for string in strings])
        name = font_name(self.font)
        if has_directory:
            data = with_glyphs(data, self._directory, int(number_at(self.font, "MetricsCount", 0.0)), name)
        known = vm.fonts.truetype_fonts
        if data not in known:
            face = face_from_bytes(data, name)
            known[data] = Font(
                name, face, UNITS_PER_EM, [round(width * UNITS_PER_EM) for width in face.widths]
            )
        return known[data]
