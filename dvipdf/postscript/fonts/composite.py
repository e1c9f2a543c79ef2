"""Decodes the bytes of a string into characters, for base and composite fonts (PLRM 5.10 and 5.11)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply
from dvipdf.hints import Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.cmaps import look_up
from dvipdf.postscript.fonts.entries import (
    array_at,
    dictionary_at,
    item_at,
    joined_strings,
    number_at,
    text_of,
)
from dvipdf.postscript.fonts.font_types import source_of
from dvipdf.postscript.fonts.glyphs import NO_CODE, PostScriptGlyph, PostScriptGlyphSource
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict

_MAX_DEPTH: Final = 5  # of composite fonts, which the language limits
_MODAL_TYPES: Final = (3, 7, 8)
_DOUBLE_ESCAPE: Final = 7
_SHIFT: Final = 8


@final
class Level:
    """One font in a composite font's tree, with the matrix from its glyph space to user space."""

    def __init__(self, font: Dict, parent: Level | None) -> None:
        self.font = font
        self.parent = parent
        self.depth: int = 0 if parent is None else parent.depth + 1
        self.matrix: Matrix = multiply(
            to_matrix(font.entries.get("FontMatrix")), IDENTITY if parent is None else parent.matrix
        )
        is_composite = font.entries.get("FontType") == 0 and "CIDFontType" not in font.entries
        self.map_type = int(number_at(font, "FMapType", -1.0)) if is_composite else 0
        self._children: dict[int, Level] = {}
        self._source: PostScriptGlyphSource | None = None

    def source(self, vm: Interpreter) -> PostScriptGlyphSource:
        if self._source is None:
            self._source = source_of(vm, self.font)
        return self._source

    def child(self, number: int) -> Level:
        if number not in self._children:
            index = item_at(array_at(self.font, "Encoding"), number)
            font = item_at(array_at(self.font, "FDepVector"), index) if type(index) is int else None
            if type(font) is not Dict:
                raise PostScriptError("rangecheck", f"the composite font has no font number {number}")
            if self.depth >= _MAX_DEPTH:
                raise PostScriptError("invalidfont", f"composite fonts nest more than {_MAX_DEPTH} deep")
            self._children[number] = Level(font, self)
        return self._children[number]


@final
class ShownCharacter:
    """One decoded character of a string.

    `key` is a glyph name or a CID. `number` is the code that widthshow compares, and that cshow and kshow
    pass to their procedures.
    """

    def __init__(self, level: Level, key: str | int, code: int, number: int) -> None:
        self.level = level
        self.key = key
        self.code = code
        self.number = number

    def glyph(self, vm: Interpreter) -> PostScriptGlyph:
        source = self.level.source(vm)
        return source.known.get(self.key) or source.glyph(vm, self.level.font, self.key, self.code)


def characters(vm: Interpreter, font: Dict, text: bytes) -> list[ShownCharacter]:
    vm.budget.charge(200 * len(text))
    root = Level(font, None)
    if root.map_type:
        return _Decoder(root, text).run(vm)
    if "CIDFontType" in font.entries:
        selected = vm.fonts.selected
        if selected is None or len(text) != 1:
            raise PostScriptError("invalidfont", "a CID-keyed font needs a CMap to show a string")
        return [ShownCharacter(root, selected[1].key, NO_CODE, text[0])]
    if root.source(vm).code_bytes == 2:
        codes = [text[at] << 8 | text[at + 1] for at in range(0, len(text) - 1, 2)]
        return [ShownCharacter(root, code, code, code) for code in codes]
    return [_encoded(root, code, code) for code in text]


def _encoded(level: Level, code: int, number: int) -> ShownCharacter:
    entry = item_at(level.font.entries.get("Encoding"), code)
    return ShownCharacter(level, entry if type(entry) is int else text_of(entry, NOTDEF), code, number)


@final
class _Decoder:
    """The decoding of one string by a composite font's mapping algorithms (FMapType, PLRM 5.10.1)."""

    def __init__(self, root: Level, text: bytes) -> None:
        self._root = root
        self._text = text
        self._at = 0

    def run(self, vm: Interpreter) -> list[ShownCharacter]:
        found = []
        selected, number = self._first_below(self._root), 0
        while self._at < len(self._text):
            vm.budget.check()
            byte = self._byte()
            switched = self._switch(selected, byte)
            if switched is not None:
                selected, number = switched
            else:
                found.append(self._descend(selected, number, byte))
        return found

    def _byte(self) -> int:
        if self._at >= len(self._text):
            raise PostScriptError("rangecheck", "the string ends inside a character")
        self._at += 1
        return self._text[self._at - 1]

    def _first_below(self, level: Level) -> Level:
        while level.map_type in _MODAL_TYPES:
            level = level.child(0)
        return level

    def _switch(self, selected: Level, byte: int) -> tuple[Level, int] | None:
        """The font that an escape or shift byte selects, and its number, if `byte` is one."""
        root, parent = self._root, selected.parent
        if parent is None:
            return None
        if root.map_type == _SHIFT:
            shifts = [number_at(root.font, "ShiftIn", 15.0), number_at(root.font, "ShiftOut", 14.0)]
            if byte not in shifts:
                return None
            return root.child(shifts.index(byte)), shifts.index(byte)
        escape = int(number_at(root.font, "EscChar", 255.0))
        if byte != escape:
            return None
        number = self._byte()
        while number == escape and parent.map_type != _DOUBLE_ESCAPE and parent.parent is not None:
            parent, number = parent.parent, self._byte()
        if number == escape and parent.map_type == _DOUBLE_ESCAPE:
            number = 256 + self._byte()
        chosen = parent.child(number)
        while chosen.map_type in _MODAL_TYPES:
            number = self._byte()
            chosen = chosen.child(number)
        return chosen, number

    def _descend(self, level: Level, number: int, code: int) -> ShownCharacter:
        """Follow the mappings from `level` down to a base font.

        `code` is the first byte, or the rest of one.
        """
        code_bits = 8
        while level.map_type:
            kind = level.map_type
            code_bits = 7 if kind in (4, 5) else 8
            if kind == 2:
                number, code = code, self._byte()
            elif kind == 4:
                number, code = code >> 7, code & 127
            elif kind == 5:
                second = self._byte()
                number, code = code << 1 | second >> 7, second & 127
            elif kind == 6:
                number, code = self._interval(level.font, code)
            elif kind == 9:
                start = self._at - 1
                length, number, key = look_up(
                    dictionary_at(level.font, "CMap"), self._text[start : start + 4]
                )
                self._at = start + length
                child = level.child(number)
                if isinstance(key, str) or "CIDFontType" in child.font.entries:
                    return ShownCharacter(
                        child, key, NO_CODE, int.from_bytes(self._text[start : self._at], "big")
                    )
                code = key
            else:
                raise PostScriptError("invalidfont", f"FMapType cannot be {kind} here")
            level = level.child(number)
        return _encoded(level, code, number << code_bits | code)

    def _interval(self, font: Dict, code: int) -> tuple[int, int]:
        vector = joined_strings(font.entries.get("SubsVector"))
        if not vector:
            raise PostScriptError("invalidfont", "the font has no SubsVector")
        size = vector[0] + 1
        for _ in range(size - 1):
            code = code << 8 | self._byte()
        number = 0
        for start in range(1, len(vector), size):
            count = int.from_bytes(vector[start : start + size], "big")
            if code < count:
                break
            number, code = number + 1, code - count
        return number, code
