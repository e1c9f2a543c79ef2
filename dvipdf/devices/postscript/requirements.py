"""The requirements that a file places on its printer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dvipdf.formats.pdf.objects import Value
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.devices.postscript.calibrated import LabSpace, ProfileSpace


class Requirements:
    """Collects the language level that a file needs, and warns of what PostScript cannot express."""

    def __init__(self, notices: Notices) -> None:
        self.language_level = 2
        # Each calibrated space met so far and its conversion, by its identity. Making one takes milliseconds.
        self.calibrations: dict[int, tuple[Value, LabSpace | ProfileSpace | None]] = {}
        self._notices = notices

    def need_level_3(self) -> None:
        self.language_level = 3

    def note_code(self, code: bytes) -> None:
        """Raise the language level if code that is passed through needs that."""
        from dvipdf.devices.postscript.language_level import needs_level_3

        if self.language_level < 3 and needs_level_3(code):
            self.need_level_3()

    def damaged(self, message: str) -> None:
        self._notices.warn("damaged-file", message)

    def cannot_hold(self, things: str, outcome: str = "they are left out") -> None:
        """Warn that PostScript cannot express `things`, a plural, and say what becomes of them."""
        message = f"PostScript cannot hold {things}; {outcome}; write PDF to keep them"
        self._notices.warn("unsupported", message)
