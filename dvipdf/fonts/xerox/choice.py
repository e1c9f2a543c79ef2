"""The choice of one font from a Xerox font dictionary, by the user's options and the font's TeX name."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from dvipdf.errors import UsageError
from dvipdf.formats.xerox.model import Label, XeroxEntry, face_of_style
from dvipdf.formats.xerox.naming import label_of_name

MAX_SIZE = 2047.0  # points: TeX's own limit
MAX_RESOLUTION = 10000.0
MAX_RAISE = 10000

_KEYS = ("index", "family", "face", "size", "rotation", "resolution", "raise")
_SIZE_TOLERANCE = 0.011


@dataclass(frozen=True, slots=True)
class Choice:
    """Options that pick a font from a Xerox dictionary, or supply what its file does not record.

    A field that is None is taken from the file or from its name.
    """

    index: int | None = None  # counted from 0, in the order of the dictionary's index
    family: str | None = None
    face: str | None = None  # three letters, such as BIR
    size: float | None = None  # points
    rotation: float | None = None  # degrees
    resolution: float | None = None  # pixels per inch
    rise: int | None = None  # pixels by which to move every glyph up

    def __post_init__(self) -> None:
        if self.face is not None and face_of_style(self.face) is None:
            raise UsageError(f"face {self.face!r} is not three letters: M, B or L; R or I; R, C or E")
        for name, value, least, most in (
            ("size", self.size, 1.0, MAX_SIZE),
            ("resolution", self.resolution, 1.0, MAX_RESOLUTION),
            ("rotation", self.rotation, -360.0, 360.0),
            ("raise", self.rise, -MAX_RAISE, MAX_RAISE),
        ):
            if value is not None and not least <= value <= most:
                raise UsageError(f"{name} must be from {least:g} to {most:g}, not {value:g}")


def parse_choice(options: Iterable[str]) -> Choice:
    given = {key.lower(): value for key, _, value in (option.partition("=") for option in options)}
    for key in given:
        if key not in _KEYS:
            raise UsageError(f"{key}= is not an option of Xerox fonts, which are {', '.join(_KEYS)}")

    def number(key: str, unit: str = "") -> float | None:
        try:
            return float(given[key].lower().removesuffix(unit)) if key in given else None
        except ValueError:
            raise UsageError(f"{key}={given[key]} is not a number") from None

    def whole_number(key: str) -> int | None:
        value = number(key)
        if value is not None and not value.is_integer():
            raise UsageError(f"{key}={given[key]} is not a whole number")
        return None if value is None else int(value)

    return Choice(
        index=whole_number("index"),
        family=given.get("family"),
        face=given.get("face"),
        size=number("size", "pt"),
        rotation=number("rotation"),
        resolution=number("resolution", "dpi"),
        rise=whole_number("raise"),
    )


def matching(entries: list[XeroxEntry], choice: Choice) -> list[XeroxEntry]:
    """The entries that agree with all that `choice` says. One with no size agrees with any."""
    if choice.index is not None:
        return entries[choice.index : choice.index + 1] if choice.index >= 0 else []
    return [
        entry
        for entry in entries
        if (choice.family is None or entry.label.family.lower() == choice.family.lower())
        and (choice.face is None or entry.label.style == choice.face.upper())
        and (choice.size is None or not entry.label.micas or _has_size(entry.label, choice.size))
        and (choice.rotation is None or entry.label.rotation == round(choice.rotation % 360 * 60))
    ]


def choose(
    entries: list[XeroxEntry], choice: Choice, name: str, file: str, near_size: float = 0.0
) -> XeroxEntry:
    """The one entry that `choice` selects. The font's `name` decides what `choice` leaves open.

    With `near_size`, the entry of the nearest size is taken even if it is not exact.
    """
    if len(entries) == 1:
        return entries[0]
    named = label_of_name(name)
    found = matching(entries, choice)
    if choice.index is None:
        found = _preferred(found, lambda label: label.family.lower() == named.family.lower())
        if choice.face is None and found and found[0].label.family.lower() == named.family.lower():
            found = [entry for entry in found if entry.label.style == named.style or not named.micas]
    if not found:
        raise UsageError(f"{file}: none of its {len(entries)} fonts is the one asked for; {_advice(file)}")
    found = _preferred(found, lambda label: label.style == named.style)
    found = _preferred(found, lambda label: label.rotation == 0)
    found = _preferred(found, lambda label: label.logical_size == named.points)
    found = _preferred(found, lambda label: (label.resolution or (0.0,))[0] == choice.resolution)
    if near_size and len({(entry.label.family, entry.label.style) for entry in found}) == 1:
        return min(found, key=lambda entry: _distance(entry, choice.size or near_size))
    if size := choice.size or named.points:
        found = _preferred(found, lambda label: _has_size(label, size) or not label.micas)
        # Widths for the very size take precedence over those for any size (section 6.1).
        found = _preferred(found, lambda label: _has_size(label, size))
    else:
        found = _preferred(found, lambda label: not label.micas)
    if len({entry.label for entry in found}) > 1:
        raise UsageError(f"{file}: {len(found)} of its fonts could be meant; {_advice(file)}")
    return max(found, key=lambda entry: entry.whole)


def _advice(file: str) -> str:
    return f"choose by family, face, size, rotation or index from the list of `dvipdf-font show {file}`"


def _has_size(label: Label, points: float) -> bool:
    return math.isclose(label.points, points, rel_tol=_SIZE_TOLERANCE)


def _preferred(entries: list[XeroxEntry], wanted: Callable[[Label], bool]) -> list[XeroxEntry]:
    """The entries whose labels are `wanted`, or all the entries if there are none."""
    return [entry for entry in entries if wanted(entry.label)] or entries


def _distance(entry: XeroxEntry, points: float) -> tuple[bool, bool, float]:
    ratio = entry.label.points / points if entry.label.points else 1.0
    return not entry.whole, entry.format == "Widths", abs(math.log(ratio))
