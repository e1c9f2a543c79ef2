"""Glyph runs as the text operators of a content stream (ISO 32000-1, 9.4)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.faces import Face, WritingMode
from dvipdf.formats.pdf.objects import Ref
from dvipdf.formats.pdf.syntax import append_thousandths, escape, needs_escapes, number, thousandths
from dvipdf.graphics.code_set import CodeSet
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import IDENTITY, Matrix, scale_of
from dvipdf.hints import TYPE_CHECKING, Final, final

if TYPE_CHECKING:
    from mypy_extensions import i64

SPACE_WIDTH: Final = 250  # in thousandths of an em
# The kern takes the space's width back, so that the next word stands exactly where it would without it.
_SPACE: Final = b"[( )%d]TJ" % SPACE_WIDTH
_MOST_WORDS: Final = 50_000
_MOST_AXES: Final = 1000
# Up to this type size, rounding a kern to whole thousandths of an em moves a glyph by less than 0.01 bp.
_COARSE_KERN_SIZE: Final = 18.0
_KERN_RANGE: Final = 1024
_BACKSPACE: Final = 160  # in thousandths of an em; a font's own kerns move back less
# What stands between two strings of a TJ array for each small kern. An entry is made when it is first needed.
_KERNS: Final[list[bytes | None]] = [None] * (_KERN_RANGE + _BACKSPACE)

# The bits that tell where the glyphs of the latest run overlap, as the pieces of a built letter do.
NO_OVERLAP: Final = 0
OVERLAP_WITHIN: Final = 1
_OVERLAP_BEFORE: Final = 2


@final
class TextFont:
    """A font resource, with a cache of the words set in it, escaped for PDF strings."""

    def __init__(self, name: str, ref: Ref, used: bytearray, face: Face) -> None:
        self.name = name
        self.ref = ref
        self.words: Final[dict[bytes, bytes]] = {}
        # These are copied because compiled code reads its own attributes much faster than the face's.
        self.slant, self.extend, self.embolden = face.slant, face.extend, face.embolden
        self.is_plain = face.slant == 0.0 and face.extend == 1.0
        self.is_vertical = face.writing_mode == WritingMode.VERTICAL
        self.code_bytes = face.code_bytes
        self.has_met_overlay = False  # `learn` has had a glyph of no width, such as the slash of \not
        self._overlays: list[int] = []
        self._plain_codes = CodeSet(face.code_bytes)  # those that are used, and never escaped
        self._face = face
        self._used = used
        self._selectors: dict[float, bytes] = {}
        self._size = 0.0
        self._selector = b""

    def escaped(self, word: bytes) -> bytes:
        """A word as it stands in a string. Its glyphs are recorded as used."""
        if self._plain_codes.spells(word):
            return word
        known = self.words.get(word)
        return self.learn(word) if known is None else known

    def learn(self, word: bytes) -> bytes:
        """Record that the glyphs of a new word are used, and return the word escaped."""
        if self.code_bytes == 1:
            for code in word:
                if not self._used[code]:
                    self._use(code)
            for code in self._overlays:
                if code in word:
                    self.has_met_overlay = True
                    return escape(word)  # it stays out of the cache, to be noticed each time
        else:
            for start in range(0, len(word), 2):
                code = word[start] << 8 | word[start + 1]
                self._used[code] = 1
                if not needs_escapes(word[start : start + 2]):
                    self._plain_codes.add(code)
        if len(self.words) >= _MOST_WORDS:
            self.words.clear()
        escaped = self.words[word] = escape(word)
        return escaped

    def _use(self, code: int) -> None:
        self._used[code] = 1
        if code < len(self._face.widths) and self._face.widths[code] == 0:
            self._overlays.append(code)
        elif not needs_escapes(bytes([code])):
            self._plain_codes.add(code)

    def selector(self, size: float) -> bytes:
        """The Tf operator that selects this font at `size`. One size always gives the same object."""
        if size != self._size:
            found = self._selectors.get(size)
            if found is None:
                shown = float(f"{size:.6g}")
                found = self._selectors[size] = b"/%s %s Tf " % (self.name.encode("ascii"), number(shown))
            self._size, self._selector = size, found
        return self._selector


@final
class TextObject:
    """Opens a text object on demand and keeps it open from run to run."""

    def __init__(self, parts: list[bytes], precise: bool) -> None:
        self.is_open = False
        self._parts: Final = parts
        self._precise = precise
        self._is_upright = True
        self._x = 0  # the start of the line, in thousandths, while the text matrix is upright
        self._y = 0
        self._axes = (0.0, 0.0, 0.0, 0.0)  # of the latest turned text, as a figure has many labels
        self._axes_text = b"0 0 0 0 "
        self._axes_texts: dict[tuple[float, float, float, float], bytes] = {}
        self.overlaps = NO_OVERLAP
        # The last three runs that have nothing between them and one matrix, and where each begins in the
        # parts. Every run passes here, and lists would cost more than these fields.
        self._last: GlyphRun | None = None
        self._second_last: GlyphRun | None = None
        self._third_last: GlyphRun | None = None
        self._last_start = self._second_start = self._third_start = 0
        self._end = -1
        self._matrix = IDENTITY
        self._is_after_overlay = False

    def forget(self) -> None:
        """Note that no run written so far can be taken back."""
        self._end = -1

    def latest_runs(self) -> list[GlyphRun]:
        """The runs that the overlap concerns."""
        earlier = [self._third_last, self._second_last] if self.overlaps & _OVERLAP_BEFORE else []
        return [run for run in [*earlier, self._last] if run is not None]

    def take_back(self, count: int) -> None:
        """Remove the latest runs from the stream. The next one must select its font."""
        for _ in range(count):
            self._end = self._last_start
            self._last, self._last_start = self._second_last, self._second_start
            self._second_last, self._second_start = self._third_last, self._third_start
            self._third_last = None
        del self._parts[self._end :]
        self._is_upright = False

    def close(self) -> None:
        if self.is_open:
            self._parts.append(b"ET\n")
            self.is_open = False

    def show(
        self, run: GlyphRun, matrix: Matrix, font: TextFont, selected: bytes, space_font: TextFont | None
    ) -> bytes:
        """Write a run, and its spaces if there is a `space_font`.

        `selected` is the Tf operator in force; return the one in force afterwards.
        """
        self.overlaps = NO_OVERLAP
        a, b, c, d, e, f = matrix
        is_upright = b == 0.0 and c == 0.0 and a > 0.0 and abs(a + d) < a * 1e-9
        scale = a if is_upright else scale_of(matrix)
        size = run.font.size * scale
        if not 1e-5 < size < 1e7 or font.extend == 0.0:
            return selected
        parts = self._parts
        if not self.is_open:
            parts.append(b"BT ")
            self.is_open = self._is_upright = True
            self._x = self._y = 0
        start = len(parts)
        selector = font.selector(size)
        if selector is not selected:
            parts.append(selector)
        x = a * run.h + c * run.v + e
        y = b * run.h + d * run.v + f
        if font.is_vertical:
            # The run advances along its own x axis, which is downwards in the font's text space (9.7.4.3).
            a, b, c, d = a / scale, b / scale, c / scale, d / scale
            axes = (a * font.slant - c, b * font.slant - d, -a * font.extend, -b * font.extend)
            if font.is_plain and a == d == 0.0 and abs(b + 1.0) + abs(c + 1.0) < 1e-9 and not self._precise:
                self._move(thousandths(x), thousandths(y))
            else:
                self._turn(axes, x, y)
        elif is_upright and font.is_plain and not self._precise:
            self._move(thousandths(x), thousandths(y))
        else:
            a, b, c, d = a / scale, b / scale, c / scale, d / scale
            self._turn((a * font.extend, b * font.extend, a * font.slant - c, b * font.slant - d), x, y)
        fine = size > _COARSE_KERN_SIZE or self._precise
        spaces = run.spaces
        if space_font is None or spaces is None:
            self._words(run, font, fine, None, b"")
        else:
            space_selector = space_font.selector(size)
            if len(run.words) > 1 or run.words[0]:
                self._words(run, font, fine, spaces, b")]TJ%s%s%s[(" % (space_selector, _SPACE, selector))
            if spaces[-1]:
                parts.append(b"%s%s\n" % (space_selector, _SPACE))
                selector = space_selector
        if font.code_bytes == 1:
            self._remember(run, matrix, font, start)
        else:
            self.overlaps = NO_OVERLAP
        return selector

    def _remember(self, run: GlyphRun, matrix: Matrix, font: TextFont, start: int) -> None:
        """Note a run that has been written from the part `start` on, and how it overlaps the one before."""
        last = self._last
        if last is None or start != self._end or matrix != self._matrix:
            self._third_last = self._second_last = None
            self._matrix = matrix
        else:
            back = last.end - run.h
            is_on_last_glyph = back > 0 and run.font.size // 7 < back < 2 * run.font.size
            if is_on_last_glyph or self._is_after_overlay or font.has_met_overlay:
                self.overlaps |= _OVERLAP_BEFORE
            self._third_last = self._second_last
            self._third_start = self._second_start
            self._second_last = last
            self._second_start = self._last_start
        self._is_after_overlay = font.has_met_overlay
        if font.has_met_overlay:
            font.has_met_overlay = False
            self.overlaps |= OVERLAP_WITHIN
        self._last = run
        self._last_start = start
        self._end = len(self._parts)

    def _move(self, x: int, y: int) -> None:
        """Start upright text at (x, y), which are in thousandths of a unit (9.4.2)."""
        parts = self._parts
        if self._is_upright:
            append_thousandths(parts, x - self._x)
            append_thousandths(parts, y - self._y)
            parts.append(b"Td")
        else:
            parts.append(b"1 0 0 1 ")
            append_thousandths(parts, x)
            append_thousandths(parts, y)
            parts.append(b"Tm")
        self._is_upright = True
        self._x = x
        self._y = y

    def _turn(self, axes: tuple[float, float, float, float], x: float, y: float) -> None:
        """Set the text matrix for text that is rotated, slanted, extended or placed precisely."""
        parts = self._parts
        a, b, c, d = axes
        p, q, r, s = self._axes
        if a != p or b != q or c != r or d != s:
            self._axes = axes
            self._axes_text = self._text_of(axes)
        parts.append(self._axes_text)
        if self._precise:
            parts.append(b"%s %s " % (number(x), number(y)))
        else:
            append_thousandths(parts, thousandths(x))
            append_thousandths(parts, thousandths(y))
        parts.append(b"Tm")
        self._is_upright = False

    def _text_of(self, axes: tuple[float, float, float, float]) -> bytes:
        text = self._axes_texts.get(axes)
        if text is None:
            if len(self._axes_texts) >= _MOST_AXES:
                self._axes_texts.clear()
            millionths = [thousandths(value * 1000.0) for value in axes]  # far quicker than `round`
            text = self._axes_texts[axes] = b"".join([number(count / 1e6) + b" " for count in millionths])
        return text

    def _words(self, run: GlyphRun, font: TextFont, fine: bool, spaces: bytes | None, space: bytes) -> None:
        """Write the words of a run with Tj or TJ (9.4.3). Kerns are whole numbers unless `fine`.

        `space` is written between two words wherever `spaces` asks for one.
        """
        parts = self._parts
        words = run.words
        gaps = run.gaps
        per_unit = (1000.0 if font.is_vertical else -1000.0) / (run.font.size * font.extend)
        owed = 0.0  # what rounding has left out so far, so that errors never add up along the line
        parts.append(b"[(" if len(words) > 1 else b"(")
        count: i64 = len(words)
        for index in range(count):
            if spaces is not None and index > 0 and spaces[index - 1]:
                parts.append(space)
            gap = gaps[index]
            if gap and fine:
                parts.append(b")%s(" % number(round(gap * per_unit, 3)))
                if gap * per_unit >= _BACKSPACE:
                    self.overlaps = OVERLAP_WITHIN
            elif gap:
                owed += gap * per_unit
                kern = int(owed + 0.5) if owed >= 0.0 else int(owed - 0.5)
                owed -= kern
                if kern:
                    parts.append(self._kern_text(kern))
            parts.append(font.escaped(words[index]))
        parts.append(b")]TJ\n" if len(words) > 1 else b")Tj\n")

    def _kern_text(self, kern: int) -> bytes:
        if not -_KERN_RANGE <= kern < _BACKSPACE:
            if kern > 0:
                self.overlaps = OVERLAP_WITHIN
            return b")%d(" % kern
        index: i64 = kern + _KERN_RANGE
        text = _KERNS[index]
        if text is None:
            text = _KERNS[index] = b")%d(" % kern
        return text
