"""Rewrites the colour operators of a PDF content stream (ISO 32000-1, 8.6.8), and leaves its other bytes."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dvipdf.errors import ContentError, DvipdfError
from dvipdf.filters.colors.spaces import SpaceConversions
from dvipdf.formats.pdf import syntax
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.operations import read_content
from dvipdf.formats.pdf.values import entries_of, numbers_of
from dvipdf.graphics.color import DEVICE_SPACES
from dvipdf.graphics.color.spaces import NAMED_SPACES, PatternSpace
from dvipdf.hints import Final

_DEVICE_OPERATORS: Final = {space.operator.decode(): space.family for space in DEVICE_SPACES.values()}
_COLOR_OPERATORS: Final = frozenset(["g", "rg", "k", "cs", "sc", "scn", "G", "RG", "K", "CS", "SC", "SCN"])
FIGURE_PART: Final = "a part of a PDF figure"  # for messages


class ContentRewriter:
    """Converts one content stream, whose resources name the colour spaces in `named`.

    `place_image` takes an inline image. It returns the name of an XObject to paint in its stead, or None.
    """

    def __init__(
        self, spaces: SpaceConversions, named: Dictionary, place_image: Callable[[Stream], str | None]
    ) -> None:
        self._spaces = spaces
        self._named = named
        self._place_image = place_image
        # The original spaces for filling and for stroking. None is one that a form inherits.
        self._current: dict[bool, Value] = {False: None, True: None}
        self._saved: list[dict[bool, Value]] = []

    def rewrite(self, data: bytes) -> bytes:
        content = read_content(data, as_viewers=True)
        result, copied, start = bytearray(), 0, 0
        for (operator, operands), end in zip(content.operations, content.ends, strict=True):
            try:
                replacement = self._replacement(operator, operands)
            except DvipdfError as error:
                self._spaces.give_up(FIGURE_PART, error)
                replacement = None
            if replacement is not None:
                result += data[copied:start] + b"\n" + replacement + b" "
                copied = end
            start = end
        if content.is_cut_short:
            self._spaces.give_up("the end of a PDF figure", ContentError(content.problem))
        return bytes(result + data[copied:])

    def _replacement(self, operator: str, operands: list[Value]) -> bytes | None:
        if operator in _COLOR_OPERATORS:
            return self._color(operator.lower(), operator.isupper(), operands)
        if operator == "q":
            self._saved.append(dict(self._current))
        elif operator == "Q" and self._saved:
            self._current = self._saved.pop()
        elif operator == "BI":
            entries, data = entries_of(operands[0]), operands[1]
            assert isinstance(data, bytes)
            entries.update(Subtype="Image", ColorSpace=self._space(entries.get("ColorSpace")))
            name = self._place_image(Stream(entries, data))
            return None if name is None else syntax.name(name) + b" Do"
        return None

    def _space(self, given: Value) -> Value:
        if isinstance(given, list) and len(given) == 4:  # an inline image's palette may name its base
            return [given[0], self._space(given[1]), *given[2:]]
        is_named = isinstance(given, str) and given not in NAMED_SPACES
        return self._named.get(str(given), given) if is_named else given

    def _color(self, operator: str, stroking: bool, operands: list[Value]) -> bytes | None:
        values = numbers_of(operands)
        if operator == "cs":
            self._current[stroking] = self._space(operands[-1] if operands else None)
        elif operator in _DEVICE_OPERATORS:
            self._current[stroking] = _DEVICE_OPERATORS[operator]
        space = self._current[stroking]
        pattern = operands[-1] if operator == "scn" and operands and isinstance(operands[-1], str) else None
        conversion = None if space is None else self._spaces.conversion(space)
        if pattern is not None:
            if not (values and conversion and isinstance(conversion.space, PatternSpace)):
                return None
            base = self._spaces.conversion(conversion.space.base)
            ink = None if base.kept else _operands(base.color(values))
            return ink and ink + syntax.name(pattern) + (b" SCN" if stroking else b" scn")
        if conversion is None:
            color = self._spaces.device_color(values)
        elif conversion.kept is None:
            color = conversion.color(conversion.space.initial_values() if operator == "cs" else values)
        else:
            return None
        new_operator = DEVICE_SPACES[len(color)].operator
        return _operands(color) + (new_operator.upper() if stroking else new_operator)


def _operands(color: Sequence[float]) -> bytes:
    return b"".join([syntax.number(round(level, 5)) + b" " for level in color])
