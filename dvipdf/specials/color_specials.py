"""dvips's `color` and `background` specials."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math

from dvipdf.graphics.color import BLACK, Color, cmyk, gray, hsb, rgb
from dvipdf.hints import Final
from dvipdf.specials.color import ColorStack, StackedInk
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError

_COMPONENTS: Final = {b"gray": 1, b"grey": 1, b"rgb": 3, b"hsb": 3, b"cmyk": 4}
_MOST_REMEMBERED: Final = 10_000


class ColorDialect:
    """Parses dvips's colours and changes the colour stack. It is active in every document.

    It has the methods of `Dialect`, but cannot inherit from it, because only this class is compiled.
    """

    def __init__(self, context: Context) -> None:
        self.context = context
        self._stack = context.part(ColorStack)
        self._parsed: dict[bytes, tuple[bytes, StackedInk | None]] = {}

    def prescan(self, text: bytes, page: int) -> None:
        try:
            action, ink = self._parse(text)
        except SpecialError:
            # The fault is reported when its page is painted. Push all the same, as the pop will come.
            if text.split()[1:2] == [b"push"]:
                self._stack.prescan(page, b"push", StackedInk(BLACK))
            return
        self._stack.prescan(page, action, ink)

    def begin_document(self) -> None:
        pass

    def end_page(self) -> None:
        pass

    def end_document(self) -> None:
        pass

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

    def _parse(self, text: bytes) -> tuple[bytes, StackedInk | None]:
        parsed = self._parsed.get(text)
        if parsed is None:
            if len(self._parsed) >= _MOST_REMEMBERED:
                self._parsed.clear()
            parsed = self._parsed[text] = _parse_special(text)
        return parsed


def _parse_special(text: bytes) -> tuple[bytes, StackedInk | None]:
    if text.startswith(b"background"):
        rest = text[len(b"background") :].strip()
        # \nopagecolor writes `newpath clip`.
        is_clear = rest == b"White" or rest.replace(b'"', b" ").split() == [b"newpath", b"clip"]
        return b"background", None if is_clear else _parse_ink(rest)
    rest = text[len(b"color") :].strip()
    if rest.startswith(b"pop"):
        return b"pop", None
    if rest.startswith(b"push"):
        return b"push", _parse_ink(rest[len(b"push") :].strip())
    return b"set", _parse_ink(rest)


def _parse_ink(text: bytes) -> StackedInk:
    words = text.split()
    if not words:
        raise SpecialError("it names no colour")
    if text.startswith(b'"'):
        return StackedInk(BLACK, code=text[1:] + b"\n")
    model = words[0]
    code = model if len(words) == 1 else b" ".join([*words[1:], b"TeXcolor" + model])
    color = _known_color(model, words[1:])
    # A header may define further names and models.
    ink = StackedInk(BLACK, code=code) if color is None else StackedInk(color)
    ink.program = code
    return ink


def _known_color(model: bytes, operands: list[bytes]) -> Color | None:
    if model not in _COMPONENTS:
        from dvipdf.formats.named_colors import NAMED_COLORS

        named = NAMED_COLORS.get(model.decode("latin-1"))
        return None if named is None or operands else cmyk(*named)
    try:
        numbers = [float(word) for word in operands]
    except ValueError:
        return None
    if len(numbers) != _COMPONENTS[model] or not all(math.isfinite(number) for number in numbers):
        raise SpecialError(f"{model.decode()} takes {_COMPONENTS[model]} numbers from 0 to 1")
    if model == b"cmyk":
        return cmyk(*numbers)
    return rgb(*numbers) if model == b"rgb" else hsb(*numbers) if model == b"hsb" else gray(numbers[0])
