"""The interpreter of DVI pages and of virtual characters (TeX: The Program, sections 584 and 585)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.errors import FormatError
from dvipdf.formats.dvi import opcodes
from dvipdf.formats.dvi.glyph_layout import GlyphLayout
from dvipdf.formats.dvi.opcodes import code_operand, signed, unsigned
from dvipdf.formats.dvi.records import (
    decode_font_definition,
    decode_picture,
)
from dvipdf.graphics.direction import ACROSS, DIRECTION_NAMES, turned_point
from dvipdf.graphics.events import Rule, StackFloor
from dvipdf.hints import TYPE_CHECKING, Final, Protocol, final
from dvipdf.walker.document import DviDocument, PageEntry
from dvipdf.walker.pixels import PixelPosition
from dvipdf.walker.runs import RunBuilder, Sink
from dvipdf.walker.words import FontSlot, WalkerFonts, WordSegment, scale_move

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.walker.reflection import Reflection

# Each byte of a page allows this many more commands of costly virtual characters, so that a small file
# cannot take a long time. Characters with at most this many commands are not counted.
VIRTUAL_COMMANDS_A_BYTE: Final = 32
_SPELLING_BITS: Final = (1 << 56) - 1  # keeps the spelling of a long word, which is not used, within 64 bits


class BoxSink(Protocol):
    """The receiver of a page's boxes, which TeX writes between `push` and `pop`."""

    def begin_box(self, v: int, is_stacked: bool) -> None:
        """Open a box. It `is_stacked` if a move down to `v` comes just before, as in a vertical list."""

    def end_box(self) -> None: ...


@final
class _Registers:
    """What `push` saves. In compiled code, a tuple would need an object for each number."""

    def __init__(self) -> None:
        zero: i64 = 0
        self.h = self.v = self.w = self.x = self.y = self.z = zero
        self.hh = self.vv = 0
        self.direction = ACROSS


@final
class Walker:
    """Runs the pages of a document, and sends their glyph runs, rules and specials to a sink.

    If the fonts have a `grid`, positions are rounded to its pixels. Without one, they stay exact.

    pTeX's `dir` command turns the axes of h and v. The other commands then work as they always do, and the
    sink is told which axes their positions belong to.
    """

    def __init__(
        self,
        document: DviDocument,
        fonts: WalkerFonts,
        sink: Sink,
        floor: StackFloor | None = None,
    ) -> None:
        self._document = document
        self._dvi_id = document.preamble.id
        self._fonts = fonts
        self._floor = floor or StackFloor()
        self._runs = RunBuilder(sink)
        self._slots = {number: fonts.slot(definition) for number, definition in document.fonts.items()}
        self._first_slots = list(self._slots.values())  # in the order in which the file defines them
        self._outline_fonts = 0  # so many of the first of those are known to set no bitmaps
        self._pixels: PixelPosition | None = None
        self._stack: list[_Registers] = []  # by depth; it never shrinks, so that a push makes no object
        self._reflections: list[Reflection] = []
        self._allowance = 4 * fonts.limits.commands
        self._is_expanding = False
        self._page_start = 0
        self._direction = ACROSS
        self._boxes: BoxSink | None = None

    def walk(self, page: PageEntry, boxes: BoxSink | None = None) -> None:
        """Run a page. With `boxes`, no run crosses the edge of a box that is reported.

        The boxes inside virtual characters and reflected segments are not reported.
        """
        self._boxes = boxes
        data = self._document.commands(page)
        self._page_start = page.start
        self._allowance += VIRTUAL_COMMANDS_A_BYTE * len(data)
        grid = self._fonts.grid
        is_exact = grid is None or (grid.bitmaps_only and not self._may_have_bitmaps(page))
        self._pixels = None if grid is None or is_exact else PixelPosition(grid)
        self._direction = ACROSS
        h = self._run(data, self._slots, None, 0, 0, 0, 0)
        while self._reflections:
            self._end_reflection(h)
        self._set_direction(ACROSS)
        self._runs.flush()

    def _may_have_bitmaps(self, page: PageEntry) -> bool:
        """A font is defined before it is used, so a page sets no bitmaps if no font so far does."""
        while self._outline_fonts < page.fonts_defined:
            if not self._first_slots[self._outline_fonts].has_only_outlines():
                return True
            self._outline_fonts += 1
        return not page.fonts_defined

    def _run(
        self,
        data: bytes,
        slots: dict[int, FontSlot],
        slot: FontSlot | None,
        size: i64,
        h: i64,
        v: i64,
        depth: i64,
    ) -> int:
        """Run commands up to eop and return h.

        `size` is the size of the virtual font if `data` is a packet, and 0 if it is a page. This is the
        hottest loop of the program, so it handles the common commands itself and sets whole words at a
        time.
        """
        runs = self._runs
        pixels = self._pixels
        floor = self._floor
        stack, bottom = self._stack, depth
        w: i64 = 0
        x = y = z = w
        at: i64 = 0
        after_down: i64 = -1
        while True:
            opcode: i64 = data[at]
            at += 1
            if opcode < opcodes.SET1:
                start = at - 1
                if slot is None:
                    raise self._damage(start, "a character is set before any font is selected")
                spelling = opcode | 128
                opcode = data[at]
                while opcode < opcodes.SET1:
                    spelling = (spelling & _SPELLING_BITS) << 7 | opcode
                    at += 1
                    opcode = data[at]
                word = slot.word_at(data, start, at, spelling)
                if pixels is not None and not pixels.pass_word(word.pixels, h):
                    for index in range(start, at):
                        h = self._set_character(slot, data[index], h, v, depth)
                    continue
                segment: WordSegment | None = word
                while segment is not None:
                    if segment.font is not None:
                        runs.add(segment.font, segment.codes, h, v, segment.advance, depth)
                    elif segment.packet:
                        self._expand(slot, segment, h, v, depth)
                    h += segment.width
                    segment = segment.next
            elif opcodes.RIGHT1 <= opcode < opcodes.DOWN1:
                if opcode == opcodes.W0:
                    move = w
                elif opcode == opcodes.X0:
                    move = x
                else:
                    length = opcodes.LENGTHS[opcode] - 1
                    move = scale_move(signed(data, at, length), size)
                    at += length
                    if opcode > opcodes.X0:
                        x = move
                    elif opcode > opcodes.W0:
                        w = move
                h += move
                if pixels is not None:
                    pixels.move_right(None if slot is None else slot.load(), move, h)
            elif opcode == opcodes.PUSH:
                if depth == len(stack):
                    stack.append(_Registers())
                pushed = stack[depth]
                pushed.h, pushed.v, pushed.w, pushed.x, pushed.y, pushed.z = h, v, w, x, y, z
                pushed.direction = self._direction
                depth += 1
                if pixels is not None:
                    pushed.hh, pushed.vv = pixels.hh, pixels.vv
                if self._boxes is not None and not size and not self._reflections:
                    runs.flush()
                    self._boxes.begin_box(v, after_down == at - 1)
            elif opcode == opcodes.POP:
                if depth == bottom:
                    raise self._damage(at - 1, "pop has no push before it")
                if self._boxes is not None and not size and not self._reflections:
                    runs.flush()
                    self._boxes.end_box()
                depth -= 1
                pushed = stack[depth]
                h, v, w, x, y, z = pushed.h, pushed.v, pushed.w, pushed.x, pushed.y, pushed.z
                self._set_direction(pushed.direction)
                if floor.is_watched:
                    runs.flush()
                    floor.depth = min(floor.depth, depth)
                if pixels is not None:
                    pixels.hh, pixels.vv = pushed.hh, pushed.vv
            elif opcode < opcodes.SET4 and slot is not None and pixels is None:
                # Japanese text consists of these commands, with glue between them, so it has no words.
                code: i64 = data[at]
                at += 1
                if opcode > opcodes.SET1:
                    code = (code << 8) + data[at]
                    at += 1
                    if opcode == opcodes.SET3:
                        code = (code << 8) + data[at]
                        at += 1
                single = slot.character(code)
                if single.font is not None:
                    runs.add(single.font, single.codes, h, v, single.advance, depth)
                elif single.packet:
                    self._expand(slot, single, h, v, depth)
                h += single.width
            elif opcodes.DOWN1 <= opcode < opcodes.FNT_NUM_0:
                if opcode == opcodes.Y0:
                    move = y
                elif opcode == opcodes.Z0:
                    move = z
                else:
                    length = opcodes.LENGTHS[opcode] - 1
                    move = scale_move(signed(data, at, length), size)
                    at += length
                    if opcode > opcodes.Z0:
                        z = move
                    elif opcode > opcodes.Y0:
                        y = move
                v += move
                after_down = at
                if pixels is not None:
                    pixels.move_down(None if slot is None else slot.load(), move, v)
            elif opcodes.FNT_NUM_0 <= opcode < opcodes.XXX1:
                length = opcodes.LENGTHS[opcode] - 1
                number = code_operand(data, at, length) if length else opcode - opcodes.FNT_NUM_0
                slot = slots.get(number)
                if slot is None:
                    raise self._damage(at - 1, f"font {number} is selected, but never defined")
                at += length
            elif opcodes.XXX1 <= opcode < opcodes.FNT_DEF1:
                length = opcode - opcodes.XXX1 + 1
                start = at + length
                at = start + unsigned(data, at, length)
                texts = [data[start:at]]
                while data[at] == opcodes.XXX1:
                    start = at + 2
                    at = start + data[at + 1]
                    texts.append(data[start:at])
                self._specials(texts, h, v, depth)
            elif opcode == opcodes.EOP:
                return h
            elif opcode == opcodes.DIRECTION:
                h, v = self._turn(data[at], h, v)
                at += 1
            else:
                h, at = self._run_rare(data, at - 1, slot, size, h, v, depth)

    def _run_rare(
        self, data: bytes, at: int, slot: FontSlot | None, size: int, h: int, v: int, depth: int
    ) -> tuple[int, int]:
        """Run one of the less common commands, at `at`. Return h and the offset of the next command."""
        opcode = data[at]
        end = at + opcodes.LENGTHS[opcode]
        dvi_id = self._dvi_id
        if opcode == opcodes.SET_RULE or opcode == opcodes.PUT_RULE:
            height = scale_move(signed(data, at + 1, 4), size)
            width = scale_move(signed(data, at + 5, 4), size)
            self._rule(slot, width, height, h, v, depth)
            if opcode == opcodes.SET_RULE:
                h += width
                if self._pixels is not None:
                    self._pixels.pass_rule(width, h)
        elif opcode < opcodes.PUT_RULE or opcode == opcodes.GLYPHS or opcode == opcodes.TEXT_AND_GLYPHS:
            if slot is None:
                raise self._damage(at, "a character is set before any font is selected")
            if opcode < opcodes.SET_RULE:
                h = self._set_character(slot, code_operand(data, at + 1, end - at - 1), h, v, depth)
            elif opcode < opcodes.PUT_RULE:
                self._put_character(slot, code_operand(data, at + 1, end - at - 1), h, v, depth)
            else:
                array = GlyphLayout(data, at, dvi_id)
                end = array.end
                self._glyph_array(slot, array, h, v, depth)
                h += array.width
                if self._pixels is not None:
                    self._pixels.move_right(None, array.width, h)
        elif opcode == opcodes.PIC_FILE and dvi_id == opcodes.FIRST_XDV_ID:
            text, end = decode_picture(data, at)
            self._specials([text], h, v, depth)
        elif opcode == opcodes.BEGIN_REFLECT:
            self._begin_reflection(at, h)
        elif opcode == opcodes.END_REFLECT:
            if not self._reflections:
                raise self._damage(at, "end_reflect has no begin_reflect before it")
            self._end_reflection(h)
        elif opcode != opcodes.NOP:
            definition, end = decode_font_definition(data, at, dvi_id)
            self._slots[definition.number] = self._fonts.slot(definition)
        return h, end

    def _turn(self, direction: int, h: int, v: int) -> tuple[int, int]:
        """Run pTeX's `dir` command. Return the present position in the axes of the new direction."""
        if direction not in DIRECTION_NAMES:
            message = f"the writing direction {direction} is not one of pTeX's (0, 1 and 3); it is ignored"
            self._fonts.notices.warn("unsupported", message)
            return h, v
        turns = self._direction - direction
        self._set_direction(direction)
        if self._pixels is not None:
            self._pixels.turn(turns)
        return turned_point(h, v, turns)

    def _set_direction(self, direction: int) -> None:
        if direction != self._direction:
            self._direction = direction
            self._runs.turn(direction)
            if self._pixels is not None:
                self._pixels.set_direction(direction)

    def _set_character(self, slot: FontSlot, code: int, h: int, v: int, depth: int) -> int:
        segment = self._put_character(slot, code, h, v, depth)
        if self._pixels is not None:
            self._pixels.pass_character(segment.escapement, h + segment.width)
        return h + segment.width

    def _put_character(self, slot: FontSlot, code: int, h: int, v: int, depth: int) -> WordSegment:
        segment, pixels = slot.character(code), self._pixels
        if segment.font is not None:
            if pixels is not None and (segment.is_bitmap or not pixels.bitmaps_only):
                h, v = pixels.place()
            self._runs.add(segment.font, segment.codes, h, v, segment.advance, depth)
        elif segment.packet:
            self._expand(slot, segment, h, v, depth)
        return segment

    def _expand(self, slot: FontSlot, segment: WordSegment, h: int, v: int, depth: int) -> None:
        """Run a virtual character's packet, unless the document has used up its allowance of commands."""
        font = slot.load()
        if segment.cost > VIRTUAL_COMMANDS_A_BYTE and not self._is_expanding:
            if segment.cost > self._allowance:
                message = f"the virtual font {font.name} expands out of all proportion to the file"
                self._fonts.notices.warn("missing-character", f"{message}; characters are left blank")
                return
            self._allowance -= segment.cost
        slots = slot.local_slots()
        pixels = self._pixels
        hh, vv = (0, 0) if pixels is None else (pixels.hh, pixels.vv)
        was_expanding, self._is_expanding = self._is_expanding, True
        direction = self._direction
        self._run(segment.packet, slots, slot.first_local, font.size, h, v, depth)
        self._set_direction(direction)
        self._is_expanding = was_expanding
        if pixels is not None:
            pixels.hh, pixels.vv = hh, vv

    def _rule(self, slot: FontSlot | None, width: int, height: int, h: int, v: int, depth: int) -> None:
        if width <= 0 or height <= 0:
            return
        pixels = self._pixels
        if pixels is not None and (not pixels.bitmaps_only or (slot is not None and slot.load().is_bitmap)):
            h, v = pixels.place()
            width, height = pixels.rule_size(width, height)
        self._runs.rule(Rule(h, v, width, height), depth)

    def _specials(self, texts: list[bytes], h: int, v: int, depth: int) -> None:
        if self._pixels is not None and not self._pixels.bitmaps_only:
            h, v = self._pixels.place()
        self._runs.specials(h, v, texts, depth)

    def _glyph_array(self, slot: FontSlot, array: GlyphLayout, h: int, v: int, depth: int) -> None:
        """Set XeTeX's array of glyph ids, each at its own offset from (h, v)."""
        font = slot.numbered_font()
        if font is None:
            return
        runs = self._runs
        text = array.text
        if text is not None:
            runs.flush()
        for index in range(array.count):
            glyph = slot.numbered_glyph(font, array.glyph(index))
            if glyph.font is not None:
                runs.add(font, glyph.codes, h + array.x(index), v + array.y(index), glyph.advance, depth)
                if text is not None:
                    runs.label(text)
                    text = ""
        if text is not None:
            runs.flush()

    def _begin_reflection(self, at: int, h: int) -> None:
        from dvipdf.walker.reflection import MAX_REFLECTION_DEPTH, Reflection

        if len(self._reflections) >= MAX_REFLECTION_DEPTH:
            raise self._damage(at, f"reflected segments nest more than {MAX_REFLECTION_DEPTH} deep")
        self._runs.flush()
        reflection = Reflection(h, self._runs.sink)
        self._reflections.append(reflection)
        self._runs.sink = reflection

    def _end_reflection(self, h: int) -> None:
        self._runs.flush()
        reflection = self._reflections.pop()
        self._runs.sink = reflection.outer
        reflection.release(h)

    def _damage(self, at: int, problem: str) -> FormatError:
        return FormatError(self._document.name, self._page_start + at, f"the file is damaged: {problem}")
