"""What a file asks of its printer, and what no printer can give."""

from dvipdf.notices import Notices


class Demands:
    def __init__(self, notices: Notices) -> None:
        self.language_level = 2
        self._notices = notices

    def need_level_3(self) -> None:
        self.language_level = 3

    def cannot_hold(self, things: str, outcome: str = "they are left out") -> None:
        message = f"PostScript cannot hold {things}; {outcome}; write PDF to keep them"
        self._notices.warn("unsupported", message)
