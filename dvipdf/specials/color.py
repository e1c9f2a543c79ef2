"""The colour stack and the page's background, which all dialects share."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from functools import partial

from dvipdf.graphics.color import BLACK, Color
from dvipdf.graphics.matrix import union
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.specials.context import Context, DirectTypesetter


class StackedInk:
    """An entry of the colour stack: a fill and a stroke colour, or else PostScript `code` that sets them."""

    def __init__(self, fill: Color, stroke: Color | None = None, code: bytes = b"") -> None:
        self.fill = fill
        self.stroke = fill if stroke is None else stroke
        self.code = code
        self.program = b""  # the same colour in PostScript, used if a header redefines colour operators


class _Level:
    """A node of the stack. Nodes never change, so the first pass can keep each page's stack uncopied."""

    def __init__(self, ink: StackedInk, below: _Level | None) -> None:
        self.ink = ink
        self.below = below

    def popped(self) -> _Level:
        return self if self.below is None else self.below


class ColorStack:
    """The colour stack, which lasts from page to page.

    The first pass notes the stack at the start of each page, so pages may be left out or reordered.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        black = StackedInk(BLACK)
        black.program = b"0 setgray"
        self._top = self._prescanned = _Level(black, None)
        self._at_start: list[_Level] = []
        self._backgrounds: list[StackedInk | None] = []
        self._next_page = 0

    def prescan(self, page: int, action: bytes, ink: StackedInk | None) -> None:
        """Note a change in the first pass: push, pop, set (emptying the stack), replace or background."""
        while len(self._at_start) <= page:
            self._at_start.append(self._prescanned)
            self._backgrounds.append(self._backgrounds[-1] if self._backgrounds else None)
        if action == b"background":
            self._backgrounds[page] = ink
        else:
            self._prescanned = _changed(self._prescanned, action, ink)

    def change(self, action: bytes, ink: StackedInk | None) -> None:
        self._top = _changed(self._top, action, ink)
        self._apply(self._top.ink)

    def current(self) -> StackedInk:
        return self._top.ink

    def forget_position(self) -> None:
        """Make the next page start from what the first pass saw, as not all of this one was run."""
        self._next_page = -1

    def begin_page(self, page: int) -> None:
        # When pages run in order, keep the running stack: unlike the first pass, it has seen the
        # specials inside virtual characters.
        if page != self._next_page:
            self._top = self._at_start[page] if page < len(self._at_start) else self._prescanned
        self._next_page = page + 1
        background = self._backgrounds[min(page, len(self._backgrounds) - 1)] if self._backgrounds else None
        if background is not None:
            self._paint_background(background)
        if self._code(self._top.ink) or self._top.ink.fill is not BLACK:
            self._apply(self._top.ink)

    def _code(self, ink: StackedInk) -> bytes:
        return ink.code or (ink.program if self._context.hooks.postscript_sets_colors else b"")

    def _apply(self, ink: StackedInk) -> None:
        if code := self._code(ink):
            self._context.hooks.run_postscript(code)
            return
        if type(self._context.typesetter) is DirectTypesetter:
            _set_colors(self._context.surface, ink)  # a closure would cost more than all the rest
        else:
            self._context.typesetter.in_order(partial(_set_colors, self._context.surface, ink))

    def _paint_background(self, ink: StackedInk) -> None:
        context = self._context
        if code := self._code(ink):
            context.hooks.run_postscript(b"gsave %s clippath fill grestore" % code)
            return
        state = GraphicsState()
        state.fill = ink.fill
        sheet = context.page.sheet
        area = union(sheet.media_box(), sheet.bleed_box(context.options.bleed))
        context.surface.painter.fill(rectangle(area), False, state)


def _set_colors(surface: Surface, ink: StackedInk) -> None:
    surface.state.fill = ink.fill
    surface.state.stroke = ink.stroke


def _changed(top: _Level, action: bytes, ink: StackedInk | None) -> _Level:
    if ink is None:
        return top.popped()
    if action == b"replace":
        return _Level(ink, top.below)
    return _Level(ink, top if action == b"push" else None)
