"""Reads METAFONT's generic (GF) fonts: appendix B of the DVI driver standard."""

import struct

from dvipdf.errors import FormatError
from dvipdf.formats.bitmap_font import BitmapFont, FontSpecial, RasterBudget, glyph_from_rows
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.signatures import GF_SIGNATURE
from dvipdf.hints import Final

PAINT1: Final = 64
BOC: Final = 67
BOC1: Final = 68
EOC: Final = 69
SKIP0: Final = 70
NEW_ROW_0: Final = 74
XXX1: Final = 239
YYY: Final = 243
NO_OP: Final = 244
CHAR_LOC: Final = 245
CHAR_LOC0: Final = 246
POST: Final = 248
POST_POST: Final = 249

# A black run: its row counted from the top, its first column, and the column after its last.
_Span = tuple[int, int, int]


def decode_gf(data: bytes, file: str) -> BitmapFont:
    if data[:2] != GF_SIGNATURE:
        raise FormatError(file, 0, f"expected the GF signature f7 83, found {data[:2].hex(' ') or 'nothing'}")
    try:
        return _GfReader(data, file).font()
    except (IndexError, struct.error):
        raise FormatError(file, len(data), "file ends before the end of the postamble") from None


class _GfReader:
    """The state of one pass through a GF file."""

    def __init__(self, data: bytes, file: str) -> None:
        self._data = data
        self._file = file
        self._at = 0
        self._budget = RasterBudget(file)
        self._glyphs: dict[int, BitmapGlyph] = {}
        self._specials: list[FontSpecial] = []

    def font(self) -> BitmapFont:
        self._at = 3 + self._data[2]
        comment = self._data[3 : self._at]
        while (command := self._number(1)) != POST:
            if command == BOC:
                code, _, left, _, _, top = self._fields(">6i")
                self._glyphs[code] = self._glyph(code, self._spans(left), top)
            elif command == BOC1:
                code, columns, right, _, top = self._fields(">5B")
                self._glyphs[code] = self._glyph(code, self._spans(right - columns), top)
            else:
                self._special(command, "a character or the postamble")
        _, design_size, checksum, hppp, vppp = self._fields(">iiIii16x")
        self._add_widths()
        return BitmapFont(comment, design_size, checksum, hppp, vppp, self._glyphs, tuple(self._specials))

    def _number(self, size: int) -> int:
        self._at += size
        if self._at > len(self._data):
            raise IndexError
        return int.from_bytes(self._data[self._at - size : self._at])

    def _fields(self, layout: str) -> tuple[int, ...]:
        fields = struct.unpack_from(layout, self._data, self._at)
        self._at += struct.calcsize(layout)
        return fields

    def _special(self, command: int, expected: str) -> None:
        if XXX1 <= command < YYY:
            length = self._number(command - XXX1 + 1)
            self._specials.append(FontSpecial(len(self._glyphs), self._data[self._at : self._at + length]))
            self._at += length
        elif command == YYY:
            self._specials.append(FontSpecial(len(self._glyphs), self._fields(">i")[0]))
        elif command != NO_OP:
            raise FormatError(self._file, self._at - 1, f"expected {expected}, found GF command {command}")

    def _spans(self, left: int) -> list[_Span]:
        spans: list[_Span] = []
        row, column, black = 0, left, False
        while (command := self._data[self._at]) != EOC:
            self._at += 1
            if command < BOC:
                length = command if command < PAINT1 else self._number(command - PAINT1 + 1)
                if black and length:
                    spans.append((row, column, column + length))
                column += length
                black = not black
            elif NEW_ROW_0 <= command < XXX1:
                row, column, black = row + 1, left + command - NEW_ROW_0, True
            elif SKIP0 <= command < NEW_ROW_0:
                row, column, black = row + 1 + self._number(command - SKIP0), left, False
            else:
                self._special(command, "the rest of a character")
        self._at += 1
        return spans

    def _glyph(self, code: int, spans: list[_Span], top: int) -> BitmapGlyph:
        """Read one character. Its box is measured from its ink, as the file's bounds may be far too loose."""
        if not spans:
            return glyph_from_rows([], 0, 0, 0, 0.0)
        first, last = spans[0][0], spans[-1][0]
        left, right = min(span[1] for span in spans), max(span[2] for span in spans)
        self._budget.spend(code, right - left, last - first + 1)
        if max(abs(left), abs(right), abs(top - last), abs(top - first)) >= 1 << 31:
            raise FormatError(self._file, self._at, f"character {code} lies outside the range of 32 bits")
        rows = [0] * (last - first + 1)
        for row, start, end in spans:
            rows[row - first] |= ((1 << end - start) - 1) << right - end
        return glyph_from_rows(rows, right - left, left, top - last, 0.0)

    def _add_widths(self) -> None:
        widths: dict[int, tuple[float, float, int]] = {}
        while (command := self._number(1)) != POST_POST:
            if command == CHAR_LOC:
                residue, dx, dy, tfm_width = self._fields(">B3i4x")
                widths[residue] = (dx / 65536, dy / 65536, tfm_width)
            elif command == CHAR_LOC0:
                residue, pixels, tfm_width = self._fields(">BBi4x")
                widths[residue] = (float(pixels), 0.0, tfm_width)
            else:
                self._special(command, "a character locator")
        for code, glyph in self._glyphs.items():
            if code % 256 not in widths:
                raise FormatError(
                    self._file, self._at - 1, f"the postamble has no width for character {code}"
                )
            across, up, tfm_width = widths[code % 256]
            self._glyphs[code] = glyph._replace(dx=across, dy=up, tfm_width=tfm_width)
