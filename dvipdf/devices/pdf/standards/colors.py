"""Makes colour spaces legal beside the output intent (ISO 19005-2, 6.2.3 and 6.2.4; ISO 15930-7, 6.4)."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Final

from dvipdf.devices.pdf.standards.findings import Findings
from dvipdf.errors import DvipdfError
from dvipdf.formats.icc import Profile, read_profile
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, followed, items_of
from dvipdf.graphics.color.profiles import screen_cmyk, srgb

DEVICE_SPACES: Final = {"gray": "DeviceGray", "rgb": "DeviceRGB", "cmyk": "DeviceCMYK"}
_PROCESS_COLORANTS: Final = ("Cyan", "Magenta", "Yellow", "Black", "None")
_WITHOUT_SPOTS: Final = "give --colors cmyk --set keep_spot_colors=false"
_DEEPEST: Final = 8  # a pattern over a palette of spot colours with an ICC alternate has four levels


def profile_stream(profile: Profile) -> Stream:
    return Stream({"N": profile.components}, profile.data)


class Colors:
    """The colour spaces of a file whose output intent is `intent`.

    A device space that the intent does not describe is replaced by an ICC-based one, with the same numbers.
    A document that brings its own intent shows it only at the end. Then `intent` is None, and the device
    spaces are only noted in `used`, each with its first page.
    """

    def __init__(self, findings: Findings, intent: Profile | None) -> None:
        self._findings = findings
        self._standard = findings.standard
        self._allows_calibrated = self._standard.name != "PDF/X-1a"
        self.intent = intent
        self.used: dict[str, int | None] = {}
        self.overprints_inks = False  # some graphics state overprints in mode 1
        self._has_cmyk_profile = False
        self._substitutes: dict[str, Value] = {}
        self._profiles: dict[bytes, Value] = {}  # what replaces an embedded profile, or None if it is sound
        self._spots: dict[str, list[Value]] = {}

    def space(self, given: Value, depth: int = 0) -> Value:
        """A legal space for the same colour values. It is `given` itself if that is legal."""
        space = followed(given)
        if isinstance(space, str):
            return self._device(space) or given
        if not isinstance(space, (list, tuple)) or not space or depth > _DEEPEST:
            return given
        parts, family = list(space), followed(space[0])
        if len(parts) == 1:
            return self.space(family, depth + 1)
        if family in ("ICCBased", "CalRGB", "CalGray", "Lab") and not self._allows_calibrated:
            self._findings.fault(f"{family} colour is not allowed", "give --colors cmyk or --colors gray")
        elif family == "ICCBased":
            return self._embedded(followed(parts[1]), depth) or given
        elif family in ("Indexed", "Pattern"):
            parts[1] = self.space(parts[1], depth + 1)
        elif family in ("Separation", "DeviceN") and len(parts) >= 4:
            parts[2] = self.space(parts[2], depth + 1)
            parts = self._separation(parts) if family == "Separation" else self._several_inks(parts)
        return given if parts == list(space) else parts

    def blending_space(self, given: Value) -> Value:
        """A legal space for a transparency group. Our CMYK profile is none, as it leads only one way."""
        if followed(given) == "DeviceCMYK" and self.intent is not None and self.intent.space != "cmyk":
            return self.space("DeviceRGB")
        return self.space(given)

    def check_overprinting(self) -> None:
        """ICC-based CMYK may not be overprinted in mode 1 (ISO 19005-2, section 6.2.4.2)."""
        standard = self._standard
        if (
            self.overprints_inks
            and self._has_cmyk_profile
            and not (standard.is_for_print or standard.is_early)
        ):
            cause = "the document overprints process colours, and has CMYK with a profile of its own"
            self._findings.fault(cause, "give --colors cmyk")

    def _device(self, name: str) -> Value:
        """The space that stands in for a device space, or None if it needs none."""
        if name not in ("DeviceRGB", "DeviceCMYK"):
            return None
        if name == "DeviceRGB" and not self._allows_calibrated:
            self._findings.fault("RGB colour is not allowed", "give --colors cmyk or --colors gray")
            return None
        if self.intent is None:
            self.used.setdefault(name, self._findings.notices.page)
            return None
        if name == DEVICE_SPACES[self.intent.space]:
            return None
        if name == "DeviceCMYK" and self._standard.is_for_print:
            remedy = f"give --colors {self.intent.space}, or name a CMYK profile with --output-intent"
            self._findings.fault("CMYK colour does not suit the output intent", remedy)
            return None
        if name not in self._substitutes:
            profile = srgb() if name == "DeviceRGB" else screen_cmyk()
            self._substitutes[name] = ["ICCBased", profile_stream(profile)]
            self._profiles[profile.data] = None
        return self._substitutes[name]

    def _embedded(self, stream: Value, depth: int) -> Value:
        """The space that replaces an ICC-based one, or None if its profile is legal."""
        if not isinstance(stream, Stream):
            return None
        if stream.data not in self._profiles:
            self._profiles[stream.data] = self._replacement(stream)
        return self.space(self._profiles[stream.data], depth + 1)

    def _replacement(self, stream: Stream) -> str | None:
        count = entries_of(stream).get("N")
        device = "DeviceGray" if count == 1 else "DeviceCMYK" if count == 4 else "DeviceRGB"
        try:
            profile = read_profile(data_of(stream), "")
        except DvipdfError:
            profile = None
        if profile is None or profile.components != count:
            forbidden = "a damaged ICC profile"
        elif profile.device_class not in ("prtr", "mntr", "scnr", "spac"):
            forbidden = "an ICC profile that describes no device"
        elif profile.version > (2 if self._standard.is_early else 4):
            forbidden = f"an ICC profile of version {profile.version}"
        else:
            # The output intent's own CMYK must be given as DeviceCMYK (ISO 19005-4, section 6.2.4.2).
            is_intent = self.intent is not None and count == 4 and profile.data == self.intent.data
            self._has_cmyk_profile = self._has_cmyk_profile or (count == 4 and not is_intent)
            return device if is_intent else None
        self._findings.mended(forbidden, "a figure's profile is left out, and its colours may shift")
        return device

    def _separation(self, parts: list[Value]) -> list[Value]:
        """All spaces of one spot colour must be the same (ISO 19005-2, section 6.2.4.4)."""
        name = parts[1] = _in_utf8(followed(parts[1]))
        if self._standard.is_early:
            return parts
        first = self._spots.setdefault(name, parts)
        if name not in ("All", "None") and _content(first) != _content(parts):
            self._findings.mended(f"two definitions of the spot colour {name!a}", "the first serves for both")
        return first

    def _several_inks(self, parts: list[Value]) -> list[Value]:
        """A DeviceN space must define each of its spot colours (ISO 19005-2, section 6.2.4.4)."""
        names = [_in_utf8(name) for name in items_of(parts[1])]
        parts[1] = list(names)
        most = 8 if self._standard.is_early else 32
        if len(names) > most:
            self._findings.fault(f"a colour has more than {most} inks", _WITHOUT_SPOTS)
        if self._standard.is_early:
            return parts
        attributes = entries_of(parts[4]) if len(parts) > 4 else {}
        colorants: Dictionary = entries_of(attributes.get("Colorants"))
        process = items_of(entries_of(attributes.get("Process")).get("Components"))
        for name in names:
            if name in self._spots:
                colorants.setdefault(name, self._spots[name])
            elif name not in (*_PROCESS_COLORANTS, *colorants, *process):
                cause = f"the spot colour {name!a} is mixed with others, but not defined alone"
                self._findings.fault(cause, _WITHOUT_SPOTS)
        return [*parts[:4], {**attributes, "Colorants": colorants}] if colorants else parts


def _in_utf8(name: Value) -> str:
    """A colourant's name must be UTF-8. One that is not is taken as Latin-1."""
    text = str(name)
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
