"""Makes colour spaces legal beside the output intent (ISO 19005-2, 6.2.3 and 6.2.4; ISO 15930-7, 6.4)."""

from __future__ import annotations

from collections.abc import Mapping

from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import profile_problem
from dvipdf.errors import ContentError, DvipdfError
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of
from dvipdf.graphics.color import CMYK, DEVICE_SPACES, RGB, ColorSpace
from dvipdf.graphics.color.profiles import profile_stream, screen_cmyk, srgb
from dvipdf.graphics.color.spaces import (
    PROCESS_INKS,
    SPECIAL_INKS,
    IccSpace,
    InkSpace,
    read_space,
)
from dvipdf.hints import Final

_WITHOUT_SPOTS: Final = "give --colors cmyk --set keep_spot_colors=false"
_DEEPEST: Final = 8  # levels to which two definitions of a spot colour are compared


class LegalColors:
    """The colour spaces of a file whose output intent is `intent`.

    A device space that the intent does not describe is replaced by an ICC-based one, with the same numbers.
    A document that brings its own intent shows it only at the end. Then `intent` is None, and they stay.
    """

    def __init__(self, findings: Findings, intent: Profile | None) -> None:
        self._findings = findings
        self._standard = findings.standard
        self._allows_calibrated = self._standard.name != "PDF/X-1a"
        self.intent = intent
        self._substitutes: dict[ColorSpace, ColorSpace] = {}
        self._is_kept: dict[bytes, bool] = {}  # for each embedded profile
        self._spots: dict[str, InkSpace] = {}

    def legal(self, space: ColorSpace) -> ColorSpace:
        """A legal space for the same colour values. It is `space` itself if that is legal."""
        return space if self._standard.is_for_access else space.rebuilt(self._mended)

    def space(self, given: Value) -> Value:
        """What `legal` gives for a space that is still a PDF value."""
        try:
            legal = self.legal(read_space(given)).definition
        except ContentError:
            return given  # it may be the name of a resource, and if it is wrong the writer says so
        return given if legal == followed(given) else legal

    def blending_space(self, given: Value) -> Value:
        """A legal space for a transparency group. Our CMYK profile is none, as it leads only one way."""
        if followed(given) == "DeviceCMYK" and self.intent is not None and self.intent.space != "cmyk":
            return self.space("DeviceRGB")
        return self.space(given)

    def _mended(self, space: ColorSpace) -> ColorSpace:
        if isinstance(space, InkSpace):
            return self._separation(space) if space.family == "Separation" else self._several_inks(space)
        if not self._allows_calibrated:
            return space
        if isinstance(space, IccSpace) and isinstance(space.parameters, Stream):
            if (data := space.parameters.data) not in self._is_kept:
                self._is_kept[data] = self._keeps_profile(space)
            space = space if self._is_kept[data] else space.device
        return self._device(space) if space is RGB or space is CMYK else space

    def _device(self, space: ColorSpace) -> ColorSpace:
        """RGB or CMYK itself, or the space that must stand in for it."""
        if self.intent is None or space is DEVICE_SPACES[self.intent.components]:
            return space
        if space not in self._substitutes and not (space is CMYK and self._standard.is_for_print):
            profile = srgb() if space is RGB else screen_cmyk()
            self._substitutes[space] = IccSpace(["ICCBased", profile_stream(profile)])
            self._is_kept[profile.data] = True
        return self._substitutes.get(space, space)

    def _keeps_profile(self, space: IccSpace) -> bool:
        try:
            data = space.profile
        except DvipdfError:
            data = b""
        if forbidden := profile_problem(data, space.components, self._standard):
            self._findings.mended(forbidden, "a figure's profile is left out, and its colours may shift")
        # The output intent's own CMYK must be given as DeviceCMYK (ISO 19005-4, 6.2.4.2).
        return not forbidden and not (space.device is CMYK and self.intent and data == self.intent.data)

    def _separation(self, space: InkSpace) -> InkSpace:
        """All spaces of one spot colour must be the same (ISO 19005-2, section 6.2.4.4)."""
        space = space.with_names(name := _in_utf8(space.inks[0]))
        first = space if self._standard.is_early else self._spots.setdefault(name, space)
        if followed(first.definition) == followed(space.definition):
            return space
        if name not in SPECIAL_INKS and _content(first.definition) != _content(space.definition):
            self._findings.mended(f"two definitions of the spot colour {name!a}", "the first serves for both")
        return first

    def _several_inks(self, space: InkSpace) -> InkSpace:
        """A DeviceN space must define each of its spot colours (ISO 19005-2, section 6.2.4.4)."""
        names = [_in_utf8(name) for name in space.inks]
        most = 8 if self._standard.is_early else 32
        if len(names) > most:
            self._findings.fault(f"a colour has more than {most} inks", _WITHOUT_SPOTS)
        if self._standard.is_early:
            return space.with_names(names)
        colorants = entries_of(space.attributes.get("Colorants"))
        process = items_of(entries_of(space.attributes.get("Process")).get("Components"))
        for index, name in enumerate(names):
            if name in self._spots:
                colorants.setdefault(name, self._spots[name].definition)
            elif name not in (*PROCESS_INKS, "None", *colorants, *process):
                try:
                    colorants[name] = self._separation(space.alone(index)).definition
                except ContentError as error:
                    cause = f"the spot colour {name!a} is mixed with others, and has no look alone ({error})"
                    self._findings.fault(cause, _WITHOUT_SPOTS)
        return space.with_names(names, {**space.attributes, "Colorants": colorants} if colorants else None)


def _in_utf8(text: str) -> str:
    """A colourant's name must be UTF-8. One that is not is taken as Latin-1."""
    try:
        text.encode("latin-1").decode("utf-8")
    except UnicodeError:
        return text.encode("utf-8", "replace").decode("latin-1")
    return text


def _content(value: Value, depth: int = 0) -> object:
    """A value without its references, so that equal ones compare equal."""
    value = followed(value)
    if depth > _DEEPEST:
        return None
    if isinstance(value, Stream):
        return _content(value.dictionary, depth + 1), value.data
    if isinstance(value, Mapping):
        return {key: _content(entry, depth + 1) for key, entry in entries_of(value).items()}
    return [_content(item, depth + 1) for item in value] if isinstance(value, (list, tuple)) else value
