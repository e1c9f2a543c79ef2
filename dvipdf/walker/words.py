"""The translation of character codes into glyphs and packets, cached for each distinct word."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.tex_font import TexFont
from dvipdf.formats.dvi.opcodes import EOP, FNT1, FNT_NUM_0, SET1, SET4, unsigned
from dvipdf.formats.dvi.records import FontDefinition, NativeFontDefinition
from dvipdf.formats.tfm import scale_fix_word
from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.notices import Notices
from dvipdf.walker.options import PixelGrid, VirtualLimits
from dvipdf.walker.pixels import WordPixels

if TYPE_CHECKING:
    from mypy_extensions import i64

_MOST_WORDS: Final = 50_000
_LONGEST_SPELLING: Final = 8
_RECENT_WORDS: Final = 4093  # a prime, so that every letter counts in the hash
_WORDS_WORTH_A_TABLE: Final = 150
_LISTED_CODES: Final = 1 << 16  # these are looked up in a list, which is quicker than a dict
_DEEPEST: Final = 150  # caps limits.virtual_depth, because each level takes frames of Python's stack
_NOT_IN_PACKETS: Final = ("undefined", "eop", "fnt_def", "begin_reflect", "end_reflect")


@final
class WordSegment:
    """A part of a word: glyphs of one real `font`, a virtual character's `packet`, or a blank.

    `codes` are glyph codes of the font's face, and together the glyphs are `advance` wide. The DVI position
    moves by `width`, which may differ. `cost` is the number of commands that the packet expands to, and
    `next` is the following segment of the word.
    """

    def __init__(self, font: Font | None, codes: bytes, advance: i64, width: i64) -> None:
        self.font = font
        self.codes = codes
        self.advance = advance
        self.width = width
        self.packet = b""
        self.cost = 0
        self.next: WordSegment | None = None
        self.spelling: i64 = 0  # of a short word's first segment: all its codes as one number
        # These three are set only if positions are rounded.
        self.escapement = 0.0  # of a single character
        self.is_bitmap = False  # of a single character
        self.pixels: WordPixels | None = None  # of a word's first segment, if no glyph goes on a pixel


@final
class FontSlot:
    """A font as a DVI or VF file defines it. It is loaded when it first sets something."""

    def __init__(self, definition: FontDefinition | NativeFontDefinition, fonts: WalkerFonts) -> None:
        self.definition = definition
        self._words: Final[dict[bytes, WordSegment]] = {}
        self._recent_words: list[WordSegment | None] = []  # by the hash of their `spelling`
        self.first_local: FontSlot | None = None  # set by `local_slots`
        self._fonts = fonts
        self._font: TexFont | None = None
        self._local_slots: dict[int, FontSlot] | None = None
        self._characters: list[WordSegment | None] = []
        self._far_characters: dict[int, WordSegment] = {}
        self._numbered_font: Font | None = None
        self._numbered_glyphs: list[WordSegment | None] = []

    def load(self) -> TexFont:
        if self._font is None:
            self._font = self._fonts.library.load(self.definition)
        return self._font

    def local_slots(self) -> dict[int, FontSlot]:
        """The fonts that a virtual font's packets select. The first is selected from the start."""
        if self._local_slots is None:
            self._local_slots = {}
            for definition in self.load().local_fonts():
                self._local_slots.setdefault(definition.number, self._fonts.slot(definition))
            self.first_local = next(iter(self._local_slots.values()), None)
        return self._local_slots

    def has_only_outlines(self) -> bool:
        """Whether the font is known by now to set no bitmaps, itself or through its local fonts."""
        if self._font is None:
            return False
        fonts = [slot._font for slot in self.local_slots().values()] if self._font.virtual else [self._font]
        return all(font is not None and font.virtual is None and not font.is_bitmap for font in fonts)

    def word_at(self, data: bytes, start: i64, end: i64, spelling: i64) -> WordSegment:
        """The first of the linked segments that set the character codes `data[start:end]`, all below 128.

        The `spelling` of a short word is a 1 and then seven bits for each code. Finding the word by that
        number takes a fraction of the time of slicing and hashing.
        """
        if end - start > _LONGEST_SPELLING or not self._recent_words:
            return self._word(data[start:end])
        place = spelling % _RECENT_WORDS
        segment = self._recent_words[place]
        if segment is None or segment.spelling != spelling:
            segment = self._recent_words[place] = self._word(data[start:end])
            segment.spelling = spelling
        return segment

    def _word(self, codes: bytes) -> WordSegment:
        return self._words.get(codes) or self._new_word(codes)

    def _new_word(self, codes: bytes) -> WordSegment:
        segments: list[WordSegment] = []
        for code in codes:
            single = self.character(code)
            last = segments[-1] if segments else None
            if (
                last is not None
                and single.font is not None
                and last.font is single.font
                and last.advance == last.width
            ):
                last.codes += single.codes
                last.advance += single.advance
                last.width += single.width
                continue
            segment = WordSegment(single.font, single.codes, single.advance, single.width)
            segment.packet, segment.cost = single.packet, single.cost
            segments.append(segment)
            if last is not None:
                last.next = segment
        if len(self._words) >= _MOST_WORDS:
            self._words.clear()
        elif len(self._words) == _WORDS_WORTH_A_TABLE:
            self._recent_words = [None] * _RECENT_WORDS
        segments[0].pixels = self._word_pixels(codes)
        self._words[codes] = segments[0]
        return segments[0]

    def _word_pixels(self, codes: bytes) -> WordPixels | None:
        grid = self._fonts.grid
        if grid is None or not grid.bitmaps_only:
            return None
        pixels = WordPixels(grid.across)
        for code in codes:
            single = self.character(code)
            if single.is_bitmap or single.packet:
                return None
            pixels.add(single.escapement, single.width)
        return pixels

    def character(self, code: i64) -> WordSegment:
        """The segment that sets one character code."""
        if not 0 <= code < _LISTED_CODES:
            if code not in self._far_characters:
                self._far_characters[code] = self._resolve(code)
            return self._far_characters[code]
        segment = _entry(self._characters, code)
        if segment is None:
            segment = self._characters[code] = self._resolve(code)
        return segment

    def numbered_font(self) -> Font | None:
        """The font in which XeTeX sets glyphs by their numbers, or None if that cannot be done."""
        if self._numbered_font is not None:
            return self._numbered_font
        font, definition = self.load().real, self.definition
        if font is None:
            return None  # loading the font has already given a warning
        if font.face.code_bytes != 2:
            message = f"glyphs set by number in {font.name}, which is no OpenType font, are left blank"
            self._fonts.notices.warn("missing-character", message)
            return None
        if isinstance(definition, NativeFontDefinition) and definition.has_variations:
            message = f"the variations of the font {font.name} are not supported; its default shapes are used"
            self._fonts.notices.warn("unsupported", message)
        else:
            self._numbered_font = font
        return font

    def numbered_glyph(self, font: Font, glyph: int) -> WordSegment:
        """The segment that sets one glyph of `numbered_font`."""
        segment = _entry(self._numbered_glyphs, glyph)
        if segment is None:
            segment = self.character(glyph)
            if segment.font is not None:
                segment = WordSegment(font, glyph.to_bytes(2, "big"), font.widths[glyph], segment.width)
            self._numbered_glyphs[glyph] = segment
        return segment

    def _resolve(self, code: int) -> WordSegment:
        font = self.load()
        width = font.width(code)
        is_virtual = font.virtual is not None
        segment = (
            self._resolve_virtual(font, code, width) if is_virtual else self._resolve_real(font, code, width)
        )
        if self._fonts.grid is not None:
            segment.escapement = font.escapement(code)
            segment.is_bitmap = segment.is_bitmap or font.is_bitmap
        return segment

    def _resolve_real(self, font: TexFont, code: int, width: int) -> WordSegment:
        real = self._fonts.library.glyph_source(font, code)
        if real is None:
            return WordSegment(None, b"", 0, width)
        glyph = font.glyph_code(code)
        return WordSegment(real, glyph.to_bytes(real.face.code_bytes, "big"), real.widths[glyph], width)

    def _resolve_virtual(self, font: TexFont, code: int, width: int) -> WordSegment:
        segment = WordSegment(None, b"", 0, width)
        if not self._fonts.library.has_code(font, code):
            return segment
        commands = font.packet(code)
        # Most virtual characters are just one real glyph, and then join words like any other.
        inner_slot, inner_code = self._lone_character(commands)
        try:
            if inner_slot is None or inner_slot.load().virtual is not None:
                segment.cost = self._fonts.measure(self, code, [])[0]
        except _BadPacket as problem:
            message = f"character {code} of the virtual font {font.name} {problem}; it is left blank"
            self._fonts.notices.warn("missing-character", message, key=f"{font.name} {problem}")
            return segment
        if inner_slot is not None:
            inner = inner_slot.character(inner_code)
            if not inner.packet:
                segment = WordSegment(inner.font, inner.codes, inner.advance, width)
                segment.is_bitmap = inner.is_bitmap
                return segment
        segment.packet = commands + bytes([EOP])
        return segment

    def _lone_character(self, packet: bytes) -> tuple[FontSlot | None, int]:
        """The font and code of a packet that only sets one character. For any other, the font is None.

        A Japanese book has thousands of such packets, so they are recognised without decoding.
        """
        slots = self.local_slots()
        slot, at = self.first_local, 0
        if len(packet) > 1 and FNT_NUM_0 <= packet[0] < FNT1:
            slot, at = slots.get(packet[0] - FNT_NUM_0), 1
        length = len(packet) - at - 1
        if length == 0 and packet[at] < SET1:
            return slot, packet[at]
        if length > 0 and packet[at] == SET1 + length - 1 and packet[at] < SET4:
            return slot, unsigned(packet, at + 1, length)
        return None, 0


def _entry(segments: list[WordSegment | None], code: i64) -> WordSegment | None:
    """An item of a list, which is first lengthened if it is too short to have one."""
    if code >= len(segments):
        segments.extend([None] * (code + 1 - len(segments)))
    return segments[code]


class _BadPacket(Exception):
    """A virtual character cannot be expanded. The message completes a sentence about it."""

    pass


class WalkerFonts:
    """The font slots of one document. Equal definitions share a slot, whatever their numbers."""

    def __init__(
        self, library: FontLibrary, notices: Notices, limits: VirtualLimits, grid: PixelGrid | None = None
    ) -> None:
        self.library = library
        self.notices = notices
        self.limits = limits
        self.grid = grid  # the pixels that positions are rounded to, if any
        self._slots: dict[object, FontSlot] = {}
        self._measures: dict[tuple[str, int], tuple[int, int]] = {}

    def slot(self, definition: FontDefinition | NativeFontDefinition) -> FontSlot:
        key = definition[1:]
        slot = self._slots.get(key)
        if slot is None:
            slot = self._slots[key] = FontSlot(definition, self)
        return slot

    def measure(self, slot: FontSlot, code: int, callers: list[tuple[str, int]]) -> tuple[int, int]:
        """The number of commands that a character expands to, and the depth of the expansion.

        Nothing is painted. `callers` are the virtual characters that are already being expanded.
        """
        key = (slot.definition.name, code)
        if key in self._measures:
            return self._measures[key]
        font = slot.load()
        if font.virtual is None:
            return (0, 0)
        if key in callers:
            raise _BadPacket("calls itself without end")
        deepest = min(self.limits.depth, _DEEPEST)
        too_deep = f"nests more than {deepest} virtual fonts (limits.virtual_depth)"
        if len(callers) >= deepest:
            raise _BadPacket(too_deep)
        cost, characters = _characters_in(slot, font.packet(code))
        depth = 1
        for inner, inner_code in characters:
            inner_cost, inner_depth = self.measure(inner, inner_code, [*callers, key])
            cost += inner_cost
            depth = max(depth, inner_depth + 1)
        if depth > deepest:
            raise _BadPacket(too_deep)
        if cost > self.limits.commands:
            raise _BadPacket(
                f"expands to more than {self.limits.commands} commands (limits.virtual_commands)"
            )
        self._measures[key] = (cost, depth)
        return (cost, depth)


def _characters_in(slot: FontSlot, packet: bytes) -> tuple[int, list[tuple[FontSlot, int]]]:
    """Check a packet. Return its number of commands and the characters that it sets."""
    from dvipdf.formats.dvi.commands import decode_commands

    slots = slot.local_slots()
    selected = next(iter(slots.values()), None)
    characters: list[tuple[FontSlot, int]] = []
    count = depth = 0
    try:
        for command in decode_commands(packet):
            count += 1
            number = command.operands[0] if command.operands else None
            depth += (command.family == "push") - (command.family == "pop")
            if command.family in _NOT_IN_PACKETS or depth < 0:
                raise _BadPacket(f"is damaged: opcode {command.opcode} is out of place in its packet")
            if command.family == "fnt" and isinstance(number, int):
                selected = slots.get(number)
            if command.family in ("fnt", "set", "put") and selected is None:
                raise _BadPacket("is damaged: it uses a font that is not defined")
            if command.family in ("set", "put") and selected is not None and isinstance(number, int):
                characters.append((selected, number))
    except IndexError:
        raise _BadPacket("is damaged: its packet ends inside a command") from None
    return count, characters


def scale_move(distance: i64, size: i64) -> i64:
    """A distance in DVI units. In a packet it is a fix_word of `size`; on a page, `size` is 0."""
    if not size:  # a conditional expression would make an object of each distance
        return distance
    return scale_fix_word(distance, size)
