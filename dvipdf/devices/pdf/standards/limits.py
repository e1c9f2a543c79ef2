"""The limits on numbers, strings, containers and pages (ISO 19005-1, 6.1.12; ISO 19005-2, 6.1.13)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections.abc import Sized

from dvipdf.document.findings import Demand, Findings
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.operations import read_content
from dvipdf.graphics.page_boxes import box_of
from dvipdf.hints import Final

_LARGEST_EARLY_REAL: Final = 32767
_LARGEST_INTEGER: Final = 2**31 - 1
_LONGEST_NAME: Final = 127
_DEEPEST_SAVE: Final = 28
_SIDES: Final = (3, 14400)
_LONGEST_EARLY_STRING: Final = 65535
_LONGEST_STRING: Final = 32767
NO_LIMITS: Final = Demand(lambda standard: standard.is_pdfa_4 or standard.is_for_access)
_LATER_LIMITS: Final = Demand(lambda standard: not standard.is_early)
_LONGER_STRINGS: Final = Demand(lambda standard: standard.is_early or NO_LIMITS.allows(standard))


class ImplementationLimits:
    """The limits of one standard. PDF/A-4 has none."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._is_early = findings.standard.is_early

    def scalar(self, value: Value) -> Value:
        """The value, or a whole number for a real one that is too large to have a fraction."""
        if isinstance(value, float):
            if self._is_early and _LARGEST_EARLY_REAL < abs(value) < _LARGEST_INTEGER:
                return round(value)
        elif isinstance(value, int):
            if abs(value) > _LARGEST_INTEGER:
                self._findings.demand(
                    NO_LIMITS, "a whole number needs more than 32 bits", "use a smaller one"
                )
        elif isinstance(value, bytes):
            if len(value) > _LONGEST_EARLY_STRING:
                self._findings.demand(
                    NO_LIMITS, f"a string is longer than {_LONGEST_EARLY_STRING} bytes", "shorten it"
                )
            elif len(value) > _LONGEST_STRING:
                self._findings.demand(
                    _LONGER_STRINGS, f"a string is longer than {_LONGEST_STRING} bytes", "shorten it"
                )
        elif isinstance(value, str) and len(value) > _LONGEST_NAME:
            cause = f"the name {value[:30]!a}... is longer than {_LONGEST_NAME} bytes"
            self._findings.demand(NO_LIMITS, cause, "shorten it")
        return value

    def check_size(self, container: Sized, is_array: bool) -> None:
        most = 8191 if is_array else 4095
        if self._is_early and len(container) > most:
            cause = f"{'an array' if is_array else 'a dictionary'} has more than {most} entries"
            self._findings.demand(_LATER_LIMITS, cause, "shorten it")

    def check_boxes(self, given: Dictionary, page: int) -> None:
        """Check the boxes of a page. In PDF/X it has a TrimBox and no ArtBox (ISO 15930-7, section 6.12)."""
        boxes = {key: box for key, value in given.items() if (box := box_of(value)) is not None}
        for key, (left, bottom, right, top) in boxes.items():
            if not all(_SIDES[0] <= side <= _SIDES[1] for side in (right - left, top - bottom)):
                cause = f"a side of the {key} is not between {_SIDES[0]} and {_SIDES[1]} bp"
                remedy = (
                    "change the page's size with -T"
                    if key == "MediaBox"
                    else "correct the special that sets it"
                )
                self._findings.demand(NO_LIMITS, cause, remedy, page)
        if self._findings.standard.is_for_print and ("TrimBox" not in boxes or "ArtBox" in boxes):
            self._findings.unmended("a page without a TrimBox")

    def check_content(self, data: bytes, saves: int) -> None:
        """Check a content stream whose graphics states nest `saves` deep."""
        if saves > _DEEPEST_SAVE:
            cause = f"clips nest more than {_DEEPEST_SAVE - 1} deep"
            self._findings.demand(NO_LIMITS, cause, "simplify the drawing")
        # Parsing is slow, so it is done only if something in the stream looks like a large real number.
        if self._is_early and re.search(rb"(?:[3-9]|\d\d)\d{4}\.\d", data):
            for _, operands in read_content(data).operations:
                items = [item for part in operands for item in (part if isinstance(part, list) else [part])]
                if any(isinstance(item, float) and abs(item) > _LARGEST_EARLY_REAL for item in items):
                    cause = f"a drawing has a coordinate past {_LARGEST_EARLY_REAL}"
                    self._findings.demand(_LATER_LIMITS, cause, "keep it nearer to the page")
                    return
