"""The families of colour space beyond the device's own (ISO 32000-1, 8.6), and the reader of their arrays."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable, Sequence

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, followed, items_of, numbers_of
from dvipdf.graphics.color import DEVICE_SPACES, GRAY, Color, ColorSpace, device_color, gray, rgb
from dvipdf.graphics.color.colorimetry import srgb_of, xyz_of_lab
from dvipdf.graphics.functions import Function, clipped, read_function, spread
from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.graphics.color.management import Calibration

_DEEPEST: Final = 8  # spaces within spaces
PROCESS_INKS: Final = ("Cyan", "Magenta", "Yellow", "Black")
SPECIAL_INKS: Final = (
    "All",
    "None",
)  # they print on every plate or on none, and have none of their own (8.6.6.4)
_PARAMETERS: Final = {  # the least number of them that follow each family's name
    **{"CalGray": 1, "CalRGB": 1, "Lab": 1, "ICCBased": 1, "Pattern": 1},
    **{"Indexed": 3, "Separation": 3, "DeviceN": 3},
}


class CalibratedSpace(ColorSpace):
    """CalGray or CalRGB (8.6.5.2 and 8.6.5.3), and the base of the other CIE-based spaces."""

    def __init__(self, definition: Sequence[Value], components: int) -> None:
        super().__init__(str(followed(definition[0])), definition, components)
        self.parameters = followed(definition[1])
        self._is_calibrated = False
        self._calibration: Calibration | None = None

    def calibration(self) -> Calibration | None:
        """What turns colours and pictures into sRGB or gray. Raises ContentError.

        It is None if the values serve as device colours: they lie near sRGB, or are a CMYK profile's inks.
        """
        if not self._is_calibrated and self.components < 4:
            from dvipdf.graphics.color.management import calibration_of

            self._calibration, self._is_calibrated = calibration_of(self), True
        return self._calibration

    def process_values(self, values: Sequence[float]) -> Sequence[float]:
        return clipped(super().process_values(values), self.ranges)

    def device_color(self, values: Sequence[float], rough: bool = False) -> Color:
        values, calibration = self.process_values(values), None if rough else self.calibration()
        return device_color(values if calibration is None else calibration.color(values))


class LabSpace(CalibratedSpace):
    """CIE L*a*b* (8.6.5.4). Its white counts as the paper's, as under the relative colorimetric intent."""

    def __init__(self, definition: Sequence[Value]) -> None:
        super().__init__(definition, 3)
        given = numbers_of(entries_of(self.parameters).get("Range"))
        is_valid = len(given) == 4 and given[0] <= given[1] and given[2] <= given[3]
        self.ranges = [0.0, 100.0, *(given if is_valid else [-100.0, 100.0] * 2)]

    def device_color(self, values: Sequence[float], rough: bool = False) -> Color:
        return rgb(*srgb_of(xyz_of_lab(self.process_values(values))))


class IccSpace(CalibratedSpace):
    """A space that an ICC profile describes (8.6.5.5). `parameters` is the profile's stream."""

    def __init__(self, definition: Sequence[Value]) -> None:
        entries = entries_of(definition[1])
        count, given = entries.get("N"), numbers_of(entries.get("Range"))
        if not isinstance(count, (int, float)) or count not in DEVICE_SPACES:
            raise ContentError("an ICC profile's N must be 1, 3 or 4")
        super().__init__(definition, int(count))
        self.ranges = given if len(given) == 2 * count else self.ranges

    @property
    def profile(self) -> bytes:
        """Raises ContentError."""
        return data_of(self.parameters)


class DerivedSpace(ColorSpace):
    """A space whose colours stand for those of another, its `base`. `parts` are the items of its array."""

    def __init__(self, definition: Sequence[Value], components: int, base_at: int, depth: int) -> None:
        super().__init__(str(followed(definition[0])), definition, components)
        self.parts = list(definition)
        self._base_at = base_at
        self.base = read_space(definition[base_at], depth + 1)
        if self.base.family == "Pattern":
            raise ContentError("'Pattern' is not a kind of colour space")

    @property
    def process(self) -> ColorSpace:
        return self.base.process

    def in_base(self, values: Sequence[float]) -> Sequence[float]:
        """The same colour in the base space. Raises ContentError."""
        return values

    def _base_values(self, values: Sequence[float]) -> Sequence[float]:
        return self.in_base(clipped(super().process_values(values), self.ranges))

    def process_values(self, values: Sequence[float]) -> Sequence[float]:
        return self.base.process_values(self._base_values(values))

    def device_color(self, values: Sequence[float], rough: bool = False) -> Color:
        return self.base.device_color(self._base_values(values), rough)

    def with_base(self, base: ColorSpace) -> ColorSpace:
        """The space that has another base, which takes the same values."""
        if base is self.base:
            return self
        at = self._base_at
        space = read_space([*self.parts[:at], base.definition, *self.parts[at + 1 :]])
        assert isinstance(space, DerivedSpace)
        space.base = base  # it may already have read its tables
        return space

    def rebuilt(self, change: Callable[[ColorSpace], ColorSpace]) -> ColorSpace:
        return change(self.with_base(self.base.rebuilt(change)))


class PatternSpace(DerivedSpace):
    """The space of uncoloured patterns, which are painted in a colour of the base (8.7.3.3)."""

    def __init__(self, definition: Sequence[Value], depth: int) -> None:
        super().__init__(definition, 0, 1, depth)


class IndexedSpace(DerivedSpace):
    """A palette of colours, numbered from 0 to `highest` (8.6.6.3)."""

    def __init__(self, definition: Sequence[Value], depth: int = 0) -> None:
        super().__init__(definition, 1, 1, depth)
        self.highest = int((numbers_of(self.parts[2:3]) or [255])[0])
        self.ranges = [0, self.highest]
        self._table: bytes | None = None

    @property
    def table(self) -> bytes:
        """A byte for each component of each colour, which spans that component's range."""
        if self._table is None:
            self._table = data_of(followed(self.parts[3]))
        return self._table

    def in_base(self, values: Sequence[float]) -> Sequence[float]:
        count = self.base.components
        start = max(int(values[0]), 0) * count
        entry = self.table[start : start + count].ljust(count, b"\0")  # a short table ends in zeros
        return spread([byte / 255.0 for byte in entry], self.base.ranges)


class InkSpace(DerivedSpace):
    """Separation or DeviceN (8.6.6.4 and 8.6.6.5): inks, which `tint_transform` imitates in the base."""

    def __init__(self, definition: Sequence[Value], depth: int = 0) -> None:
        family, names, _, tint_transform, *attributes = items_of(definition)
        inks = [str(ink) for ink in (items_of(names) if family == "DeviceN" else [names])]
        if not inks:
            raise ContentError("a 'DeviceN' colour space needs an array of inks")
        super().__init__(definition, len(inks), 2, depth)
        self.inks = inks
        self.names = names  # as the array has them: one name, or an array of names
        self.tint_transform = tint_transform
        self.attributes = entries_of(attributes[0]) if attributes else {}  # of DeviceN (table 71)
        self._function: Function | None = None

    def initial_values(self) -> list[float]:
        return [1.0] * self.components

    def in_base(self, values: Sequence[float]) -> Sequence[float]:
        if self._function is None:
            self._function = read_function(self.tint_transform)
        return self._function(values)[: self.base.components]  # viewers ignore any results to spare

    def device_color(self, values: Sequence[float], rough: bool = False) -> Color:
        if rough and entries_of(self.tint_transform).get("FunctionType") != 2:
            return gray(1.0 - max(values))
        return super().device_color(values, rough)

    def alone(self, index: int) -> InkSpace:
        """The Separation of one ink, which looks as it does here when the others are absent."""
        samples = bytearray()
        for tint in range(256):
            values = self.in_base([tint / 255 if at == index else 0.0 for at in range(self.components)])
            ranges = self.base.ranges
            for value, least, most in zip(clipped(values, ranges), ranges[::2], ranges[1::2], strict=False):
                samples += round(65535 * (value - least) / (most - least or 1)).to_bytes(2, "big")
        entries: Dictionary = {"FunctionType": 0, "Domain": [0, 1], "Size": [256], "BitsPerSample": 16}
        tints = Stream({**entries, "Range": list(self.base.ranges)}, bytes(samples))
        return ink_space(self.inks[index], self.base, tints)

    def with_names(self, names: Value, attributes: Dictionary | None = None) -> InkSpace:
        """The space whose inks have these names, and other `attributes` if any are given."""
        parts = [self.parts[0], names, *self.parts[2:4], *([attributes] if attributes else self.parts[4:])]
        return self if parts == self.parts else InkSpace(parts)


# The spaces that a name alone selects. A coloured pattern brings its own colours, so it has no components.
NAMED_SPACES: Final[dict[str, ColorSpace]] = {
    **{space.family: space for space in DEVICE_SPACES.values()},
    "Pattern": ColorSpace("Pattern", "Pattern", 0),
}


def read_space(given: Value, depth: int = 0) -> ColorSpace:
    """The space that a PDF name or array defines. Raises ContentError.

    Profiles, tables and functions are read only when a colour needs them.
    """
    definition = followed(given)
    parts = definition if isinstance(definition, (list, tuple)) and definition else [definition]
    family = followed(parts[0])
    if depth > _DEEPEST:
        raise ContentError(f"colour spaces nest more than {_DEEPEST} deep")
    if not isinstance(family, str):
        raise ContentError("a colour space must be a device space's name or an array")
    if family in NAMED_SPACES and (family != "Pattern" or len(parts) == 1):
        return NAMED_SPACES[family]
    if family == "CalCMYK":  # it was never finished, and stands for the device's inks (8.6.5.1)
        return DEVICE_SPACES[4]
    if family not in _PARAMETERS:
        raise ContentError(f"{family!r} is not a kind of colour space")
    if len(parts) <= _PARAMETERS[family]:
        raise ContentError(f"a {family!r} colour space lacks some of its parts")
    if family in ("CalGray", "CalRGB"):
        return CalibratedSpace(parts, 1 if family == "CalGray" else 3)
    if family in ("Lab", "ICCBased"):
        return LabSpace(parts) if family == "Lab" else IccSpace(parts)
    if family in ("Indexed", "Pattern"):
        return IndexedSpace(parts, depth) if family == "Indexed" else PatternSpace(parts, depth)
    return InkSpace(parts, depth)


def painting_space(definition: Value) -> ColorSpace:
    """The space that a `Color` has once `definition` is selected. For patterns it is the one beneath them."""
    space = read_space(definition)
    return space.base if isinstance(space, PatternSpace) else space if space.components else GRAY


def without_palette(space: ColorSpace) -> ColorSpace:
    return space.base if isinstance(space, IndexedSpace) else space


def indexed_space(base: ColorSpace, table: bytes) -> IndexedSpace:
    """The palette of the first 256 colours of `table`, which are as many as PDF allows."""
    count = min(len(table) // base.components, 256)
    return IndexedSpace(["Indexed", base.definition, count - 1, table[: 256 * base.components]])


def ink_space(names: Value, base: ColorSpace, tints: Value, attributes: Dictionary | None = None) -> InkSpace:
    """DeviceN for an array of `names`, or a Separation for one. The function `tints` leads to `base`."""
    parts: list[Value] = ["DeviceN" if items_of(names) else "Separation", names, base.definition, tints]
    return InkSpace([*parts, attributes] if attributes else parts)
