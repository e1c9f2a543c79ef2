"""dvips's `papersize` and `landscape` specials."""

from __future__ import annotations

from dvipdf.formats.dimensions import parse_dimension
from dvipdf.specials.dialect import Dialect, SpecialError


class PaperDialect(Dialect):
    """Notes the paper in the first pass, which leaves nothing to do on the page."""

    def prescan(self, text: bytes, page: int) -> None:
        request = self.context.paper_request
        if text.startswith(b"landscape"):
            request.landscape = True
            return
        lengths = text[len(b"papersize") :].decode("latin-1").strip(" =").split(",")
        if len(lengths) != 2:
            raise SpecialError("it needs a width and a height with one comma, as in papersize=21.0cm,29.7cm")
        try:
            width, height = parse_dimension(lengths[0]), parse_dimension(lengths[1])
        except ValueError as problem:
            raise SpecialError(str(problem)) from None
        if min(width, height) <= 0.0:
            raise SpecialError("a paper's width and height must be positive")
        request.request(width, height, page)
