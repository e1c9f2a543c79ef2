"""The colour stack and the page's background, and dvips's `color` and `background` specials."""

from __future__ import annotations

import math
from typing import Final

from dvipdf.formats.named_colors import NAMED_COLORS
from dvipdf.graphics.color import BLACK, Color, cmyk, gray, hsb, rgb
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.state import GraphicsState
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect, SpecialError

_COMPONENTS: Final = {b"gray": 1, b"grey": 1, b"rgb": 3, b"hsb": 3, b"cmyk": 4}
_MOST_REMEMBERED: Final = 10_000


class Ink:
    """A colour to fill and one to stroke with, or else PostScript `code` that sets them."""

    def __init__(self, fill: Color, stroke: Color | None = None, code: bytes = b"") -> None:
        self.fill = fill
        self.stroke = fill if stroke is None else stroke
        self.code = code


class _Level:
    """The stack is a chain that is never changed, so the first pass can keep it for each page."""

    def __init__(self, ink: Ink, below: _Level | None) -> None:
        self.ink = ink
        self.below = below

    def popped(self) -> _Level:
        return self if self.below is None else self.below


class ColorStack:
    """Carries over pages, also over those that are not printed."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._top = self._foreseen = _Level(Ink(BLACK), None)
        self._at_start: list[_Level] = []
        self._backgrounds: list[Ink | None] = []
        self._next_page = 0

    def foresee(self, page: int, action: bytes, ink: Ink | None) -> None:
        """For the first pass. `action` is push, pop, set (emptying the stack), replace or background."""
        while len(self._at_start) <= page:
            self._at_start.append(self._foreseen)
            self._backgrounds.append(self._backgrounds[-1] if self._backgrounds else None)
        if action == b"background":
            self._backgrounds[page] = ink
        else:
            self._foreseen = _changed(self._foreseen, action, ink)

    def change(self, action: bytes, ink: Ink | None) -> None:
        self._top = _changed(self._top, action, ink)
        self._apply(self._top.ink)

    def current(self) -> Ink:
        return self._top.ink

    def begin_page(self, page: int) -> None:
        # In sequence the running stack is the better guide: it has seen inside virtual characters.
        if page != self._next_page:
            self._top = self._at_start[page] if page < len(self._at_start) else self._foreseen
        self._next_page = page + 1
        background = self._backgrounds[min(page, len(self._backgrounds) - 1)] if self._backgrounds else None
        if background is not None:
            self._paint_background(background)
        if self._top.ink.code or self._top.ink.fill is not BLACK:
            self._apply(self._top.ink)

    def _apply(self, ink: Ink) -> None:
        if ink.code:
            self._context.run_postscript(ink.code)
            return
        surface = self._context.surface

        def set_colors() -> None:
            surface.state.fill = ink.fill
            surface.state.stroke = ink.stroke

        self._context.typesetter.in_order(set_colors)

    def _paint_background(self, ink: Ink) -> None:
        context = self._context
        if ink.code:
            context.run_postscript(b"gsave %s clippath fill grestore" % ink.code)
            return
        state = GraphicsState()
        state.fill = ink.fill
        bleed = context.options.bleed
        sheet = (-bleed, -bleed, context.sheet.width + bleed, context.sheet.height + bleed)
        context.surface.painter.fill(rectangle(sheet), False, state)


def _changed(top: _Level, action: bytes, ink: Ink | None) -> _Level:
    if ink is None:
        return top.popped()
    if action == b"replace":
        return _Level(ink, top.below)
    return _Level(ink, top if action == b"push" else None)


class ColorDialect(Dialect):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._stack = context.part(ColorStack)
        self._parsed: dict[bytes, tuple[bytes, Ink | None]] = {}

    def prescan(self, text: bytes, page: int) -> None:
        try:
            action, ink = self._parse(text)
        except SpecialError:
            # It is reported when its page is painted. A push that failed still has its pop.
            if text.split()[1:2] == [b"push"]:
                self._stack.foresee(page, b"push", Ink(BLACK))
            return
        self._stack.foresee(page, action, ink)

    def begin_page(self, page: int) -> None:
        self._stack.begin_page(page)

    def run(self, text: bytes) -> None:
        try:
            action, ink = self._parse(text)
        except SpecialError:
            if text.split()[1:2] == [b"push"]:
                self._stack.change(b"push", self._stack.current())
            raise
        if action != b"background":
            self._stack.change(action, ink)

    def _parse(self, text: bytes) -> tuple[bytes, Ink | None]:
        parsed = self._parsed.get(text)
        if parsed is None:
            if len(self._parsed) >= _MOST_REMEMBERED:
                self._parsed.clear()
            parsed = self._parsed[text] = _parse_special(text)
        return parsed


def _parse_special(text: bytes) -> tuple[bytes, Ink | None]:
    if text.startswith(b"background"):
        rest = text[len(b"background") :].strip()
        # The second is how \nopagecolor says it.
        is_clear = rest == b"White" or rest.replace(b'"', b" ").split() == [b"newpath", b"clip"]
        return b"background", None if is_clear else _parse_ink(rest)
    rest = text[len(b"color") :].strip()
    if rest.startswith(b"pop"):
        return b"pop", None
    if rest.startswith(b"push"):
        return b"push", _parse_ink(rest[len(b"push") :].strip())
    return b"set", _parse_ink(rest)


def _parse_ink(text: bytes) -> Ink:
    words = text.split()
    if not words:
        raise SpecialError("it names no colour")
    if text.startswith(b'"'):
        return Ink(BLACK, code=text[1:] + b"\n")
    model = words[0]
    if model not in _COMPONENTS:
        named = NAMED_COLORS.get(model.decode("latin-1"))
        if named is not None and len(words) == 1:
            return Ink(cmyk(*named))
        # A header may define further names and models.
        return Ink(BLACK, code=model if len(words) == 1 else b" ".join([*words[1:], b"TeXcolor" + model]))
    try:
        numbers = [float(word) for word in words[1:]]
    except ValueError:
        return Ink(BLACK, code=b" ".join([*words[1:], b"TeXcolor" + model]))
    if len(numbers) != _COMPONENTS[model] or not all(math.isfinite(number) for number in numbers):
        raise SpecialError(f"{model.decode()} takes {_COMPONENTS[model]} numbers from 0 to 1")
    if model == b"cmyk":
        return Ink(cmyk(*numbers))
    return Ink(rgb(*numbers) if model == b"rgb" else hsb(*numbers) if model == b"hsb" else gray(numbers[0]))
