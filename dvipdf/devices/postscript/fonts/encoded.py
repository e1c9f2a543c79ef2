"""Faces as PostScript sees them: fonts of 256 codes with our advances, and selectors for their sizes."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.devices.postscript.syntax import array, escape
from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.unicode import glyph_name_of
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.graphics.code_set import CodeSet
from dvipdf.hints import Final, final

_MOST_WORDS: Final = 50_000
_LONGEST_PIECE: Final = 12
_LONGEST_PLAIN_WORD: Final = 48
_IDLE_LAG: Final = 0.0005  # TeX truncates widths, by less than this many pixels
_LONGEST_TEXT: Final = 8


class EncodedFont:
    """A PostScript font that holds up to 256 glyphs of a face.

    If `pixels_per_em` is given, its advances are whole pixels at that size.
    """

    def __init__(self, key: str, face: Face, pixels_per_em: float | None) -> None:
        self.key = key
        self.face = face
        self.codes: dict[int, int] = {}  # the face's, by PostScript's
        self._pixels_per_em = pixels_per_em

    def advance(self, code: int) -> float:
        """The advance of a glyph in em, before the face is extended."""
        face, pixels = self.face, self._pixels_per_em
        if face.pixels_per_em is not None:
            glyph = sound_bitmap(face, code)
            return 0.0 if glyph is None else round(glyph.dx) / face.pixels_per_em[0]
        width = face.widths[code] if code < len(face.widths) else 0.0
        return (width if pixels is None else round(width * pixels) / pixels) / face.extend

    def matrix(self, size: float, upward: float) -> bytes:
        """The font matrix for `size`.

        `upward` is 1 if y points up in user space, and -1 if it points down.
        """
        return array((size * self.face.extend, 0, size * self.face.slant, size * upward, 0, 0))

    def text(self, slot: int) -> str:
        return self.face.text(self.codes[slot])[:_LONGEST_TEXT]

    def glyph_names(self) -> dict[int, str]:
        """A distinct name for each glyph, formed from its text as the Adobe Glyph List Specification says.

        A distiller has nothing else to go by.
        """
        names: dict[int, str] = {}
        for slot, code in sorted(self.codes.items()):
            name = glyph_name_of(self.text(slot))
            names[slot] = name if name and name not in names.values() else f"{name or 'unknown'}.g{code}"
        return names


def sound_bitmap(face: Face, code: int) -> BitmapGlyph | None:
    """The bitmap of a glyph, or None if it is missing or damaged."""
    try:
        return face.bitmap(code)
    except FormatError:  # the font library has warned of it
        return None


@final
class ShowString:
    """One or more glyphs of one font, which a single `show` can paint."""

    def __init__(self, selector: bytes, text: bytes, lag: float) -> None:
        self.selector = selector
        self.text = text  # the inside of a string, or nothing if that is the word itself
        self.lag = lag  # how much less `show` moves than the run does, in user space
        self.next: ShowString | None = None  # in its word


@final
class Encodings:
    """All the encoded fonts of a file. A face with more than 256 glyphs in use is spread over several."""

    def __init__(self) -> None:
        self.fonts: list[EncodedFont] = []
        self.selectors: dict[tuple[EncodedFont, float], bytes] = {}
        self._open: dict[tuple[Face, float | None], EncodedFont] = {}
        self._places: dict[tuple[Face, float | None, int], tuple[EncodedFont, int]] = {}
        self._sized: dict[tuple[Face, int, float, bool], ShownFont] = {}

    def sized(self, font: Font, unit: float, whole_pixels: bool) -> ShownFont:
        """The font at its size in a user space with y down, where a unit of `font` has the length `unit`."""
        key = (font.face, font.size, unit, whole_pixels)
        found = self._sized.get(key)
        if found is None:
            found = self._sized[key] = ShownFont(self, font, unit, whole_pixels)
        return found

    def place(self, face: Face, code: int, pixels_per_em: float | None = None) -> tuple[EncodedFont, int]:
        """Return the encoded font that holds a glyph, and the glyph's code there. A new glyph is added."""
        found = self._places.get((face, pixels_per_em, code))
        if found is None:
            font = self._open.get((face, pixels_per_em))
            if font is None or len(font.codes) == 256:
                font = EncodedFont(f"dvipdf.{len(self.fonts)}", face, pixels_per_em)
                self._open[face, pixels_per_em] = font
                self.fonts.append(font)
            slot = code if face.code_bytes == 1 else (len(font.codes) + 33) % 256
            font.codes[slot] = code
            found = self._places[face, pixels_per_em, code] = (font, slot)
        return found

    def selector(self, font: EncodedFont, size: float) -> bytes:
        """The name of the procedure that selects `font` at `size`."""
        return self.selectors.setdefault((font, size), b".f%d " % len(self.selectors))


@final
class ShownFont:
    """A font at one size, with a cache of the strings that show each word."""

    def __init__(self, encodings: Encodings, font: Font, unit: float, whole_pixels: bool) -> None:
        face, size = font.face, font.size * unit
        self.is_ordinary = face.embolden <= 0.0 and face.extend != 0.0  # `show` alone can paint it
        self._words: dict[bytes, ShowString] = {}
        self._code_bytes = face.code_bytes
        self._encodings = encodings
        self._font = font
        self._size, self._unit = size, unit
        self._plain_codes = CodeSet(1)
        self.plain: ShowString | None = None  # it shows any word that `is_plain`
        is_bitmap = face.pixels_per_em is not None
        self._pixels_per_em = size if whole_pixels and not is_bitmap else None
        self._is_rounded = whole_pixels or is_bitmap
        self._glyphs: dict[int, ShowString] = {}

    def is_plain(self, word: bytes) -> bool:
        """Whether a word is a string for `show` as it stands, whose glyphs are all known to the file."""
        return 0 < len(word) <= _LONGEST_PLAIN_WORD and self._plain_codes.spells(word)

    def strings(self, word: bytes) -> ShowString | None:
        """The first of the linked strings that show a word. With rounded advances, each glyph has one."""
        found = self._words.get(word)
        return self._learn(word) if found is None else found

    def _learn(self, word: bytes) -> ShowString | None:
        first: ShowString | None = None
        last: ShowString | None = None
        for start in range(0, len(word), self._code_bytes):
            code = word[start] if self._code_bytes == 1 else word[start] << 8 | word[start + 1]
            glyph = self._glyphs.get(code) or self._glyph(code)
            is_joined = start % _LONGEST_PIECE != 0 and not self._is_rounded
            if is_joined and last is not None and last.selector is glyph.selector:
                last.text += glyph.text
                last.lag += glyph.lag
                continue
            piece = ShowString(glyph.selector, glyph.text, glyph.lag)
            if last is None:
                first = piece
            else:
                last.next = piece
            last = piece
        if len(self._words) >= _MOST_WORDS:
            self._words.clear()
        if first is not None:
            self._words[word] = first
        return first

    def _glyph(self, code: int) -> ShowString:
        face = self._font.face
        encoded, slot = self._encodings.place(face, code, self._pixels_per_em)
        selector = self._encodings.selector(encoded, self._size)
        advance = encoded.advance(code) * face.extend * self._size
        text, lag = escape(bytes([slot])), self._font.widths[code] * self._unit - advance
        glyph = self._glyphs[code] = ShowString(selector, text, lag)
        if self._code_bytes == 1 and len(text) == 1 and abs(lag) < _IDLE_LAG:
            self.plain = self.plain or ShowString(selector, b"", 0.0)
            if selector is self.plain.selector:
                self._plain_codes.add(code)
        return glyph
