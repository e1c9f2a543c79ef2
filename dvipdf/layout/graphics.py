"""Recognises the specials that put a picture or a drawing on the page, without running them."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.hints import Final, final
from dvipdf.layout.elements import Passage

_PICTURE: Final = re.compile(
    rb'\s*(?:(?:psfile|epsfile|epsf)\s*=\s*|ps:\s*plotfile\s+|em:\s*graph\s+)(?:"([^"]*)"|([^\s,]+))'
    rb"|\s*pdf:\s*(?:image|epdf)\b[^(]*\((.*)\)",
    re.IGNORECASE | re.DOTALL,
)
_DRAWING: Final = re.compile(
    rb'\s*(?:(?:"|ps:(?!SDict begin)).*?\b(?:stroke|(?:eo)?fill|pgfstr|pgf(?:eo)?fill|shfill|startTexFig)\b'
    rb"|pdf:\s*(?:literal|code|content)\b.*?\s(?:[SsBb]|[fBb]\*|f|sh)(?:\s|$)"
    rb"|pdf:\s*(?:uxobj|usexobj)\b|em:\s*line|(?:sp|ar)(?:\s|$))",
    re.DOTALL,
)


@final
class Graphic:
    """A special at (h, v) that paints. `name` is a picture's file, and is empty for a drawing."""

    __slots__ = ("h", "name", "passage", "v")

    def __init__(self, h: int, v: int, name: str) -> None:
        self.h = h
        self.v = v
        self.name = name
        self.passage: Passage | None = None


@final
class GraphicFinder:
    """Reads a page's specials in order."""

    def __init__(self) -> None:
        self._xs: set[bytes] = set()  # the coordinates of tpic's open path
        self._ys: set[bytes] = set()

    def find(self, h: int, v: int, text: bytes) -> Graphic | None:
        """What a special paints, or None if it is of another kind."""
        if text.startswith((b"color", b"ps:SDict")):
            return None
        if text.startswith(b"pa "):
            point = text.split()
            self._xs.update(point[1:2])
            self._ys.update(point[2:3])
            return None
        if text.startswith((b"fp", b"da ", b"dt ")):
            # A line that is level or upright is a rule. groff draws those of its tables so.
            is_drawing = len(self._xs) > 1 and len(self._ys) > 1
            self._xs, self._ys = set(), set()
            return Graphic(h, v, "") if is_drawing else None
        picture = _PICTURE.match(text)
        if picture is not None:
            name: bytes = picture[1] or picture[2] or picture[3] or b""
            return Graphic(h, v, name.decode("utf-8", "replace"))
        return Graphic(h, v, "") if _DRAWING.match(text) else None
