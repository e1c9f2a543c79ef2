"""Checks colour spaces against the output intent (ISO 19005-2, 6.2.3 and 6.2.4; ISO 15930-7, 6.4)."""

from __future__ import annotations

from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import profile_problem
from dvipdf.errors import ContentError
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.formats.pdf.values import items_of
from dvipdf.graphics.color import CMYK, DEVICE_SPACES, RGB, ColorSpace
from dvipdf.graphics.color.spaces import CalibratedSpace, IccSpace, read_space
from dvipdf.hints import Final

_TO_INKS: Final = "give --colors cmyk or --colors gray"


class ColorChecks:
    """The colour spaces of a file whose output intent is `intent`.

    A document that brings its own intent shows it only at the end. Then `intent` is None, and the device
    spaces are only noted in `used`, each with its first page.
    """

    def __init__(self, findings: Findings, intent: Profile | None) -> None:
        self._findings = findings
        self._standard = findings.standard
        self._allows_calibrated = self._standard.name != "PDF/X-1a"
        self.intent = intent
        self.used: dict[ColorSpace, int | None] = {}
        self.overprints_inks = False  # some graphics state overprints in mode 1
        self._has_cmyk_profile = False
        self._checked_profiles: set[bytes] = set()

    def check(self, space: ColorSpace) -> None:
        if not self._standard.is_for_access:
            space.rebuilt(self._checked)

    def check_value(self, given: Value) -> None:
        """Check a space that is still a PDF value."""
        try:
            self.check(read_space(given))
        except ContentError as error:
            # A bare name may be that of a resource, and a missing part may be defined later.
            if (parts := items_of(given)) and None not in parts:
                self._findings.fault(str(error), "correct the special that defines it")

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

    def _checked(self, space: ColorSpace) -> ColorSpace:
        if isinstance(space, CalibratedSpace) and not self._allows_calibrated:
            self._findings.fault(f"{space.family} colour is not allowed", _TO_INKS)
        elif isinstance(space, IccSpace) and isinstance(space.parameters, Stream):
            self._has_cmyk_profile |= space.device is CMYK
            if space.parameters.data not in self._checked_profiles:
                self._checked_profiles.add(space.parameters.data)
                if problem := profile_problem(space.profile, space.components, self._standard):
                    self._findings.unmended(problem)
        elif space is RGB and not self._allows_calibrated:
            self._findings.fault("RGB colour is not allowed", _TO_INKS)
        elif space in (RGB, CMYK) and self.intent is None:
            self.used.setdefault(space, self._findings.notices.page)
        elif space in (RGB, CMYK) and self.intent and space is not DEVICE_SPACES[self.intent.components]:
            name = space.family.removeprefix("Device")
            remedy = f"give --colors {self.intent.space}, or name a {name} profile with --output-intent"
            self._findings.fault(f"{name} colour does not suit the output intent", remedy)
        return space
