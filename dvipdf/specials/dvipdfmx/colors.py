"""The colour specials, which share dvips's colour stack."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.errors import DvipdfError
from dvipdf.formats.named_colors import NAMED_COLORS
from dvipdf.formats.pdf.parser import END, Reader, starts_number
from dvipdf.graphics.color import BLACK, GRAY, Color, cmyk, device_color, to_rgb
from dvipdf.hints import Final
from dvipdf.pdfcontent.resource_cache import ResourceCache
from dvipdf.specials.color import ColorStack, StackedInk
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.objects import NamedObjects

COLOR_ACTIONS: Final = {"bcolor": b"push", "scolor": b"replace", "ecolor": b"pop", "bgcolor": b"background"}


class DvipdfmxColors:
    """Reads the colours of `pdf:bcolor`, `pdf:scolor` and `pdf:bgcolor`, and changes the colour stack."""

    def __init__(self, stack: ColorStack, objects: NamedObjects, resources: ResourceCache) -> None:
        self._stack = stack
        self._objects = objects
        self._resources = resources

    def prepare_prescan(self, command: str, reader: Reader) -> Callable[[int], None]:
        """Read a special for the first pass, which tracks the stack over pages that are left out."""
        action, ink = COLOR_ACTIONS[command], None
        if command == "bgcolor":
            color = self._read(reader, False)
            # White is how \nopagecolor says that there is none.
            ink = None if to_rgb(color) == (1.0, 1.0, 1.0) else StackedInk(color)
        elif command != "ecolor":
            try:
                fill, stroke = self._read_pair(reader, False)
            except DvipdfError:
                fill = stroke = None
            ink = StackedInk(fill or BLACK, stroke or BLACK)
        return lambda page: self._stack.prescan(page, action, ink)

    def prepare_push(self, reader: Reader) -> Callable[[], None]:
        try:
            return self._prepare(b"push", reader)
        except DvipdfError:
            # Push all the same, because the matching pop will still come.
            self._stack.change(b"push", self._stack.current())
            raise

    def prepare_set(self, reader: Reader) -> Callable[[], None]:
        return self._prepare(b"replace", reader)

    def pop(self) -> None:
        self._stack.change(b"pop", None)

    def _prepare(self, action: bytes, reader: Reader) -> Callable[[], None]:
        stack = self._stack
        fill, stroke = self._read_pair(reader, True)
        if fill is not None and stroke is not None:
            ink = StackedInk(fill, stroke)
            return lambda: stack.change(action, ink)
        return lambda: stack.change(
            action, StackedInk(fill or stack.current().fill, stroke or stack.current().stroke)
        )

    def _read_pair(self, reader: Reader, has_objects: bool) -> tuple[Color | None, Color | None]:
        """The colours to fill and to stroke with. None leaves one as it is."""
        if not (reader.at(b"fill") or reader.at(b"stroke")):
            fill = self._read(reader, has_objects)
            return fill, fill if reader.peek() == END else self._read(reader, has_objects)
        chosen: dict[str, Color] = {}
        while reader.at(b"fill") or reader.at(b"stroke"):
            role = reader.word()
            chosen[role] = self._read(reader, has_objects)
        return chosen.get("fill"), chosen.get("stroke")

    def _read(self, reader: Reader, has_objects: bool) -> Color:
        if reader.at(b"@"):
            if not has_objects:
                raise SpecialError("a named colour space cannot be used here")
            return self._read_in_space(reader)
        is_bracketed = reader.take(b"[")
        values = _read_numbers(reader)
        named = None if values else NAMED_COLORS.get(reader.word())
        if named is None and len(values) not in (1, 3, 4):
            raise SpecialError("a colour is one, three or four numbers, or one of dvips's names")
        if is_bracketed and not reader.take(b"]"):
            raise reader.expected("]")
        return device_color(values) if named is None else cmyk(*named)

    def _read_in_space(self, reader: Reader) -> Color:
        """Read a colour given as `@space [values]`, `@space [values @pattern]` or `@pattern`."""
        objects, resources = self._objects, self._resources
        first = reader.value()
        if not reader.take(b"["):
            return Color(GRAY, (), resources.pattern(first, objects.scope))
        values = _read_numbers(reader)
        pattern = resources.pattern(reader.value(), objects.scope) if reader.at(b"@") else None
        if not reader.take(b"]"):
            raise reader.expected("]")
        if pattern is not None and not values:
            return Color(GRAY, (), pattern)
        return resources.space(first).color(values).under(pattern)


def _read_numbers(reader: Reader) -> list[float]:
    values: list[float] = []
    while starts_number(reader.peek()):
        values.append(reader.real())
    return values
