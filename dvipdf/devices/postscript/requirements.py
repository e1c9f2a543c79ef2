"""What a file asks of its printer, and what no printer can give."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dvipdf.formats.pdf.objects import Value
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.devices.postscript.calibrated import LabSpace, ProfileSpace


class Requirements:
    def __init__(self, notices: Notices) -> None:
        self.language_level = 2
        # Each calibrated space met so far and its conversion, by its identity. Making one takes milliseconds.
        self.calibrations: dict[int, tuple[Value, LabSpace | ProfileSpace | None]] = {}
        self._notices = notices

    def need_level_3(self) -> None:
        self.language_level = 3

    def note_code(self, code: bytes) -> None:
        """Count the needs of PostScript that is passed through."""
        from dvipdf.devices.postscript.language_level import needs_level_3

        if self.language_level < 3 and needs_level_3(code):
            self.need_level_3()

    def damaged(self, message: str) -> None:
        self._notices.warn("damaged-file", message)

    def cannot_hold(self, things: str, outcome: str = "they are left out") -> None:
        message = f"PostScript cannot hold {things}; {outcome}; write PDF to keep them"
        self._notices.warn("unsupported", message)
