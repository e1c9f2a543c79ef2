"""Finds the lines in which links run from right to left.

XeTeX writes a right-to-left line from its left end, specials and all. So a link's text lies before its
`pdf:bann` and after its `pdf:eann`, and nothing marks the direction. We read the page ahead, and tell the
direction from the order of the line's link specials and from the script of its text.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import unicodedata
from itertools import pairwise

from dvipdf.formats.pdf.parser import Reader
from dvipdf.graphics.events import GlyphRun, Rule, Special, StackFloor
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dvipdfmx.commands import read_command

_FIRST_LETTERS: Final = frozenset("\u05d0\u0627\u0710\u0780\u07ca")  # Hebrew, Arabic, Syriac, Thaana, N'Ko
_LEANINGS: Final = {"R": 1, "AL": 1, "L": -1}  # by bidirectional class (Unicode Standard Annex 9)

Item = tuple[GlyphRun | Rule, int]  # with the depth of the DVI stack


def _leaning(items: list[Item]) -> int:
    """How many more of the letters are of right-to-left scripts than of others."""
    from dvipdf.fonts.native import NativeFace

    total = 0
    for run, _ in items:
        if isinstance(run, GlyphRun) and isinstance(face := run.font.face, NativeFace):
            letters = "".join(face.text(code) for code, _ in run.glyphs())
            total += sum(_LEANINGS.get(unicodedata.bidirectional(letter), 0) for letter in letters)
    return total


class Line:
    """A box with link specials. `parts` are the items before, between and after them, from the left."""

    def __init__(self, floor: int, before: list[Item]) -> None:
        self.floor = floor  # the least depth of the stack just before the box
        self.parts = [before]
        self.begins: list[bool] = []  # whether each special begins a link or ends one

    def items(self) -> list[Item]:
        return [item for part in self.parts for item in part]

    def is_reversed(self, enclosing: bool | None) -> bool:
        """Whether its links run leftwards. `enclosing` is that of the link that is open, or None."""
        if enclosing is False or any(one == other for one, other in pairwise(self.begins)):
            return False
        if len(self.begins) % 2 == 0:
            return self.begins[-1] or (enclosing is True and _leaning(self.items()) > 0)
        if not self.begins[0]:
            return enclosing is True or _leaning(self.items()) > 0
        # A link runs on to the next line. If it runs leftwards, it has some text on its left.
        beside = [self.parts[0][-1:], *[part[:1] for part in self.parts[1:2] if part]]
        is_in_script = _leaning(self.items()) > 0 or all(_leaning(side) > 0 for side in beside)
        return bool(self.parts[0]) and is_in_script

    def leftwards(self, index: int) -> list[Item]:
        """One of `parts`, less any text at the line's ends that belongs to a left-to-right paragraph."""
        part = self.parts[index]
        if index not in (0, len(self.parts) - 1) or _leaning(self.items()) > 0:
            return part
        outwards = part[::-1] if index == 0 else part
        count = next((at for at, item in enumerate(outwards) if _leaning([item]) < 0), len(part)) or len(part)
        return part[-count:] if index == 0 else part[:count]


class _PageReader:
    """A sink for the walker that finds the `Line` of each link special, by its position and kind."""

    def __init__(self) -> None:
        self.floor = StackFloor()
        self.floor.is_watched = True
        self.lines: dict[tuple[int, int, bool], Line] = {}
        self._items: list[Item] = []
        # For each box that is open, by its depth: the floor before it, and its first item that is in no part.
        self._boxes: list[tuple[int, int]] = []
        self._open: dict[int, Line] = {}

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        self._reach(depth)
        self._items.append((run, depth))

    def rule(self, rule: Rule, depth: int) -> None:
        self._reach(depth)
        self._items.append((rule, depth))

    def turn(self, direction: int) -> None:
        """Positions are taken as they come."""

    def special(self, special: Special, depth: int) -> None:
        command = read_command(Reader(special.text, "")) if b"ann" in special.text.lower() else ""
        if command not in ("bann", "eann"):
            return
        self._reach(depth)
        floor, start = self._boxes[depth]
        if depth in self._open:
            self._open[depth].parts.append(self._items[start:])
        else:
            self._open[depth] = Line(floor, self._items[start:])
        self._boxes[depth] = (floor, len(self._items))
        self._open[depth].begins.append(command == "bann")
        self.lines[special.h, special.v, command == "bann"] = self._open[depth]

    def close_boxes(self, floor: int) -> None:
        """End the boxes that are deeper than `floor`."""
        while len(self._boxes) > floor + 1:
            _, start = self._boxes.pop()
            line = self._open.pop(len(self._boxes), None)
            if line is not None:
                line.parts.append(self._items[start:])

    def _reach(self, depth: int) -> None:
        floor, self.floor.depth = min(self.floor.depth, depth), depth
        self.close_boxes(floor)
        self._boxes += [(floor, len(self._items))] * (depth + 1 - len(self._boxes))


class ReversedLines:
    """Reads a page ahead, but only once the document may have right-to-left text."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._faces_seen = 0
        self._is_needed = False
        self._page: int | None = None
        self._lines: dict[tuple[int, int, bool], Line] = {}

    def line_here(self, begins: bool, is_out_of_order: bool) -> Line | None:
        """The line of the link special that is running, unless all text is sure to run from left to right."""
        context = self._context
        faces = context.fonts.native_faces
        if not self._is_needed and len(faces) > self._faces_seen:
            fresh, self._faces_seen = list(faces.values())[self._faces_seen :], len(faces)
            self._is_needed = any(_FIRST_LETTERS.intersection(face.program.texts.values()) for face in fresh)
        self._is_needed = self._is_needed or is_out_of_order
        if not self._is_needed or context.notices.page is None or context.hooks.make_walker is None:
            return None
        if self._page != context.notices.page:
            reader = _PageReader()
            self._page, self._lines = context.notices.page, reader.lines
            context.hooks.make_walker(reader, reader.floor).walk(context.dvi_pages[self._page - 1])
            reader.close_boxes(-1)
        return self._lines.get((context.position.h, context.position.v, begins))
