"""What becomes of each kind of colour space (ISO 32000-1, 8.6) when a job converts its colours."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dvipdf.errors import ContentError, DvipdfError
from dvipdf.filters.colors.target import Levels, TargetModel
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.color import CMYK, DEVICE_SPACES, GRAY, ColorSpace, device_color
from dvipdf.graphics.color.spaces import (
    PROCESS_INKS,
    SPECIAL_INKS,
    CalibratedSpace,
    IccSpace,
    IndexedSpace,
    InkSpace,
    PatternSpace,
    indexed_space,
    ink_space,
    read_space,
)
from dvipdf.graphics.functions import grid
from dvipdf.hints import Final, TypeVar

_MOST_TINT_SAMPLES: Final = 7000  # in the table that replaces a tint transform
_MOST_REMEMBERED: Final = 4096

Given = TypeVar("Given")


def sampled_function(domain: Sequence[float], sizes: Sequence[int], colors: Sequence[Levels]) -> Stream:
    """A function of type 0 (7.10.2). In `colors`, the first input varies fastest."""
    entries: Dictionary = {"FunctionType": 0, "Domain": list(domain), "Size": list(sizes), "BitsPerSample": 8}
    return Stream({**entries, "Range": [0, 1] * len(colors[0])}, packed(colors))


def packed(colors: Sequence[Levels]) -> bytes:
    return bytes([round(255 * level) for color in colors for level in color])


class SpaceConversion:
    """The conversion of the colours of one space. Its making and its methods raise ContentError.

    Some colours keep their numbers: those of the target's own model, grays, spot colours and the indexes
    of a palette. `kept` is then the space to paint them in, and otherwise it is None. `result` is
    the space that the colours end in, either way.
    """

    def __init__(self, space: ColorSpace, spaces: SpaceConversions) -> None:
        self.space = space
        self._spaces = spaces
        self._target = spaces.target
        # LittleCMS leads straight from an RGB or CMYK profile to the target, so no colour is lost in sRGB.
        self.profile: bytes | None = None
        if isinstance(process := space.process, IccSpace) and process.components > 1:
            profile = Profile(process.profile)
            self.profile = None if profile.space == "lab" else profile.data
        self._known: dict[Levels, Levels] = {}
        self.kept = self._kept()
        self.changes_nothing = self.kept is space
        self.result = self.kept or spaces.target.space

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
        space, has_profile = self.space, self.profile is not None
        given = [
            device_color(space.process_values(c)) if has_profile else space.device_color(c) for c in colors
        ]
        return self._target.colors([color.values for color in given], self.profile)

    def _kept(self) -> ColorSpace | None:
        space, target = self.space, self._target
        if isinstance(space, PatternSpace):
            return space.with_base(self._spaces.conversion(space.base).result)
        if space in (GRAY, target.space) or space.family == "Pattern":
            return space
        if isinstance(space, CalibratedSpace):
            fits = space.device is GRAY or (
                space.device is target.space and (target.is_srgb or target.space is CMYK)
            )
            return space.device if fits and space.calibration() is None else None
        if isinstance(space, IndexedSpace):
            base = self._spaces.conversion(space.base)
            if base.kept is not None:
                return space if base.changes_nothing else space.with_base(base.kept)
            colors = [self.color([index]) for index in range(min(space.highest, 255) + 1)]
            return indexed_space(target.space, packed(colors))
        if isinstance(space, InkSpace) and self._keeps_inks():
            return space if space.base in (GRAY, target.space) else self._inks(space)
        return None

    def _keeps_inks(self) -> bool:
        inks = set(self.space.inks) - set(SPECIAL_INKS)
        plates = {CMYK: set(PROCESS_INKS), GRAY: {"Black"}}.get(self._target.space, set())
        spots = inks - set(PROCESS_INKS)
        if spots and not self._spaces.keeps_spot_colors:
            return False
        if spots and not inks - spots <= plates:
            names = ", ".join(map(ascii, sorted(spots)))
            self._spaces.warn(f"the spot colour {names} is mixed with process inks, so it is converted too")
        return inks - spots <= plates

    def _inks(self, space: InkSpace) -> InkSpace:
        """The same inks, with an alternate space of the target's model for devices that lack them."""
        count = space.components
        side = min(int(_MOST_TINT_SAMPLES ** (1 / count)), 33)
        if side < 2:
            raise ContentError(f"a colour space has {count} inks, which is too many")
        tints = sampled_function([0, 1] * count, [side] * count, self.blend(grid(count, side)))
        colorants = entries_of(space.attributes.get("Colorants"))
        alone = {ink: self._spaces.conversion(own) for ink, own in colorants.items()}
        kept: Dictionary = {
            ink: None if own.kept is None else own.kept.definition
            for ink, own in alone.items()
            if own.space.family == "Separation"
        }
        return ink_space(space.names, self._target.space, tints, {"Colorants": kept} if kept else None)


class SpaceConversions:
    """The conversions of the colour spaces that a job has met. `warn` is told of what it cannot do."""

    def __init__(self, target: TargetModel, keeps_spot_colors: bool, warn: Callable[[str], None]) -> None:
        self.target = target
        self.keeps_spot_colors = keeps_spot_colors
        self.warn = warn
        self._conversions: dict[object, tuple[Value, SpaceConversion]] = {}  # a held definition keeps its id

    def conversion(self, space: ColorSpace | Value) -> SpaceConversion:
        """The conversion of a space, which may still be a PDF value."""
        definition = space.definition if isinstance(space, ColorSpace) else followed(space)
        key = definition if isinstance(definition, str) else id(definition)
        if key not in self._conversions:
            if len(self._conversions) >= _MOST_REMEMBERED:
                self._conversions.clear()
            space = space if isinstance(space, ColorSpace) else read_space(definition)
            self._conversions[key] = definition, SpaceConversion(space, self)
        return self._conversions[key][1]

    def device_color(self, values: Sequence[float]) -> Levels:
        """A gray, RGB or CMYK colour in the target's model."""
        if len(values) not in DEVICE_SPACES:
            raise ContentError(f"a device colour has {len(values)} components")
        return self.conversion(DEVICE_SPACES[len(values)]).color(values)

    def attempt(self, what: str, original: Given, convert: Callable[[Given], Given]) -> Given:
        """What `convert` makes of `original`. If that fails, it is `original` itself, after a warning."""
        try:
            return convert(original)
        except DvipdfError as error:
            self.give_up(what, error)
            return original

    def give_up(self, what: str, error: Exception) -> None:
        self.warn(f"the colours of {what} are not converted: {error}")
