"""What becomes of each kind of colour space (ISO 32000-1, 8.6) when a job converts its colours."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Final

from dvipdf.errors import ContentError
from dvipdf.filters.colors.target import MODES, SPACES, Levels, Target
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, followed, items_of
from dvipdf.graphics.calibrated import calibrated_space
from dvipdf.graphics.color import ColorSpace
from dvipdf.graphics.color_spaces import (
    INK_FAMILIES,
    Conversion,
    component_count,
    component_ranges,
    device_conversion,
)

_PROCESS_INKS: Final = frozenset(["Cyan", "Magenta", "Yellow", "Black"])
_NO_PLATE_OF_ITS_OWN: Final = frozenset(["All", "None"])  # 8.6.6.4
_MOST_TINT_SAMPLES: Final = 7000  # in the table that replaces a tint transform
_MOST_REMEMBERED: Final = 4096


def family_of(definition: Value) -> Value:
    return (items_of(definition) or [followed(definition)])[0]


def inks_of(definition: Value) -> list[str]:
    """The names of the inks of a Separation or DeviceN space. Other spaces have none."""
    if family_of(definition) not in INK_FAMILIES or len(parts := items_of(definition)) < 2:
        return []
    return [str(ink) for ink in items_of(parts[1]) or [parts[1]]]


def sampled_function(domain: Sequence[float], sizes: Sequence[int], colors: Sequence[Levels]) -> Stream:
    """A function of type 0 (7.10.2). In `colors`, the first input varies fastest."""
    entries: Dictionary = {"FunctionType": 0, "Domain": list(domain), "Size": list(sizes), "BitsPerSample": 8}
    return Stream({**entries, "Range": [0, 1] * len(colors[0])}, packed(colors))


def packed(colors: Sequence[Levels]) -> bytes:
    return bytes([round(255 * level) for color in colors for level in color])


def grid(inputs: int, side: int) -> list[Levels]:
    """Evenly spaced points of the unit cube, in the order of a sampled function's table."""
    steps = [step / (side - 1) for step in range(side)]
    return [point[::-1] for point in itertools.product(steps, repeat=inputs)]


class SpaceConversion:
    """The conversion of the colours of one space. Its making and its methods raise ContentError.

    Some colours keep their numbers: those of the target's own model, grays, spot colours and the indexes
    of a palette. `kept` is then the space to paint them in, and otherwise it is None.
    """

    def __init__(self, definition: Value, spaces: Spaces) -> None:
        self.definition = definition
        self.ranges = component_ranges(definition)
        self._spaces = spaces
        self._target = spaces.target
        self._without_profile, self.profile = _split_profile(definition)
        self._known: dict[Levels, Levels] = {}
        self.kept = self._kept()

    @property
    def changes_nothing(self) -> bool:
        return self.kept is self.definition

    @cached_property
    def kept_space(self) -> ColorSpace:
        """`kept` as painters take it. They know the device's spaces by identity."""
        count = len(self.ranges) // 2
        return SPACES[MODES[count]] if isinstance(self.kept, str) else ColorSpace(self.kept, count)

    @cached_property
    def _to_device(self) -> Conversion:
        return device_conversion(self._without_profile)

    def color(self, values: Sequence[float]) -> Levels:
        """One flat colour in the target's model."""
        key = tuple(values)
        if key not in self._known:
            if len(self._known) >= _MOST_REMEMBERED:
                self._known.clear()
            self._known[key] = self.blend([key])[0]
        return self._known[key]

    def blend(self, colors: Sequence[Sequence[float]]) -> list[Levels]:
        """Colours that blend into each other, in the target's model."""
        return self._target.colors([self._to_device(color).values for color in colors], self.profile)

    def _kept(self) -> Value:
        definition, target = self.definition, self._target
        family, parts = family_of(definition), items_of(definition)
        if family in ("DeviceGray", target.space.definition):
            return definition
        if family == "ICCBased" and target.mode == "CMYK" and component_count(definition) == 4:
            return "DeviceCMYK"
        if family in ("ICCBased", "CalGray", "CalRGB"):
            count = component_count(definition)
            if (count == 1 or (count == 3 and target.is_srgb)) and calibrated_space(definition) is None:
                return SPACES[MODES[count]].definition
        if family == "Indexed":
            return self._palette(parts)
        if family in INK_FAMILIES and self._keeps_inks():
            return definition if family_of(parts[2]) in self._spaces.final_spaces else self._inks(parts)
        return None

    def _palette(self, parts: list[Value]) -> Value:
        base = self._spaces.conversion(parts[1])
        if base.kept is not None:
            return self.definition if base.changes_nothing else ["Indexed", base.kept, *parts[2:]]
        colors = [self.color([index]) for index in range(min(int(self.ranges[1]), 255) + 1)]
        return ["Indexed", self._target.space.definition, len(colors) - 1, packed(colors)]

    def _keeps_inks(self) -> bool:
        inks = set(inks_of(self.definition)) - _NO_PLATE_OF_ITS_OWN
        plates = {"CMYK": _PROCESS_INKS, "L": frozenset(["Black"])}.get(self._target.mode, frozenset())
        spots = inks - _PROCESS_INKS
        if spots and not self._spaces.keeps_spot_colors:
            return False
        if spots and not inks - spots <= plates:
            names = ", ".join(map(ascii, sorted(spots)))
            self._spaces.warn(f"the spot colour {names} is mixed with process inks, so it is converted too")
        return inks - spots <= plates

    def _inks(self, parts: list[Value]) -> Value:
        """The same inks, with an alternate space of the target's model for devices that lack them."""
        count = component_count(self.definition)
        side = min(int(_MOST_TINT_SAMPLES ** (1 / count)), 33)
        if side < 2:
            raise ContentError(f"a colour space has {count} inks, which is too many")
        tints = sampled_function([0, 1] * count, [side] * count, self.blend(grid(count, side)))
        space: list[Value] = [parts[0], parts[1], self._target.space.definition, tints]
        colorants = entries_of(entries_of(parts[4]).get("Colorants")) if len(parts) > 4 else {}
        kept = {
            ink: self._spaces.conversion(own).kept
            for ink, own in colorants.items()
            if family_of(own) == "Separation"
        }
        return [*space, {"Colorants": kept}] if kept else space


class Spaces:
    """The conversions of the colour spaces that a job has met. `warn` is told of what it cannot do."""

    def __init__(self, target: Target, keeps_spot_colors: bool, warn: Callable[[str], None]) -> None:
        self.target = target
        self.keeps_spot_colors = keeps_spot_colors
        self.warn = warn
        self.final_spaces = ("DeviceGray", target.space.definition)
        self._conversions: dict[object, SpaceConversion] = {}  # each holds its definition, and so its id

    def conversion(self, definition: Value) -> SpaceConversion:
        definition = followed(definition)
        key = definition if isinstance(definition, str) else id(definition)
        if key not in self._conversions:
            if len(self._conversions) >= _MOST_REMEMBERED:
                self._conversions.clear()
            self._conversions[key] = SpaceConversion(definition, self)
        return self._conversions[key]

    def device_color(self, values: Sequence[float]) -> Levels:
        """A gray, RGB or CMYK colour in the target's model."""
        if len(values) not in MODES:
            raise ContentError(f"a device colour has {len(values)} components")
        return self.conversion(SPACES[MODES[len(values)]].definition).color(values)

    def give_up(self, what: str, error: Exception) -> None:
        self.warn(f"the colours of {what} are not converted: {error}")


def _split_profile(definition: Value, depth: int = 0) -> tuple[Value, bytes | None]:
    """The space with its RGB or CMYK profile replaced by the device's space, and that profile.

    LittleCMS then leads straight from the profile to the target, and no colour is lost on a way through sRGB.
    """
    family, parts = family_of(definition), items_of(definition)
    if depth > 2:
        raise ContentError("colour spaces nest too deep")
    if family == "ICCBased" and (count := component_count(definition)) > 1:
        profile = data_of(parts[1])
        return (definition, None) if profile[16:20] == b"Lab " else (SPACES[MODES[count]].definition, profile)
    if family == "Indexed" or family in INK_FAMILIES:
        component_count(definition)  # checks that it has its parts
        at = 1 if family == "Indexed" else 2
        inner, inner_profile = _split_profile(parts[at], depth + 1)
        return [*parts[:at], inner, *parts[at + 1 :]], inner_profile
    return definition, None
