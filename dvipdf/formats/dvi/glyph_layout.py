"""The layout of XeTeX's set_glyphs and set_text_and_glyphs commands. A book has one for each word."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.dvi.opcodes import FIRST_XDV_ID, TEXT_AND_GLYPHS, signed, unsigned


class GlyphLayout:
    """The command at `start`, read on demand. An incomplete command raises IndexError.

    In the first XDV format, the opcode of set_text_and_glyphs stands for glyphs that have no y offsets.
    """

    def __init__(self, data: bytes, start: int, dvi_id: int) -> None:
        self._data = data
        self._has_y = data[start] != TEXT_AND_GLYPHS or dvi_id != FIRST_XDV_ID
        self._step = 8 if self._has_y else 4
        self.text: str | None = None
        at = start + 1
        if data[start] == TEXT_AND_GLYPHS and self._has_y:
            at += 2 + 2 * unsigned(data, at, 2)
            self.text = data[start + 3 : at].decode("utf-16-be", "replace")
        self.width = signed(data, at, 4)
        self.count = unsigned(data, at + 4, 2)
        self._offsets_start = at + 6
        self.glyphs_start = at + 6 + self._step * self.count
        self.end = self.glyphs_start + 2 * self.count
        if self.end > len(data):
            raise IndexError(self.end)

    def glyph(self, index: int) -> int:
        at = self.glyphs_start + 2 * index
        return self._data[at] << 8 | self._data[at + 1]

    def x(self, index: int) -> int:
        return self._offset(self._offsets_start + self._step * index)

    def y(self, index: int) -> int:
        return self._offset(self._offsets_start + 8 * index + 4) if self._has_y else 0

    def _offset(self, at: int) -> int:
        return signed(self._data, at, 4)
