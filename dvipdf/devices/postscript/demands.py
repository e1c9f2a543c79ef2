"""What a file asks of its printer, and what no printer can give."""

from dvipdf.devices.postscript.language_level import needs_level_3
from dvipdf.notices import Notices


class Demands:
    def __init__(self, notices: Notices) -> None:
        self.language_level = 2
        self._notices = notices

    def need_level_3(self) -> None:
        self.language_level = 3

    def note_code(self, code: bytes) -> None:
        """Count the needs of PostScript that is passed through."""
        if self.language_level < 3 and needs_level_3(code):
            self.need_level_3()

    def damaged(self, message: str) -> None:
        self._notices.warn("damaged-file", message)

    def cannot_hold(self, things: str, outcome: str = "they are left out") -> None:
        message = f"PostScript cannot hold {things}; {outcome}; write PDF to keep them"
        self._notices.warn("unsupported", message)
