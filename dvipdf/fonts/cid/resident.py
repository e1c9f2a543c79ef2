"""CID-keyed fonts that are only named, and left to the PDF reader or the printer."""

from __future__ import annotations

import re

from dvipdf.fonts.faces import Face, InkBox, WritingMode
from dvipdf.hints import Final

# Where a vertical glyph's origin lies above its baseline, in em (ISO 32000-1, 9.7.4.3).
USUAL_VERTICAL_ORIGIN: Final = 0.88

# The CIDs that are narrower than the em, by Adobe Technical Notes 5078, 5079, 5080 and 5093. Proportional
# glyphs have no width that all fonts share, and count as half an em.
_NARROW_CIDS: Final = {
    "Japan1": ((1, 632, 1 / 2), (8718, 8719, 1 / 2), (9738, 9757, 1 / 4),
               (9758, 9778, 1 / 3), (12063, 12087, 1 / 2)),
    "GB1": ((1, 95, 1 / 2), (814, 907, 1 / 2)),
    "CNS1": ((1, 98, 1 / 2), (13648, 13742, 1 / 2)),
    "Korea1": ((1, 96, 1 / 2), (8094, 8189, 1 / 2)),
}  # fmt: skip


class ResidentCidFace(Face):
    """A CID-keyed font that is not embedded. Its glyph codes are the CIDs of the collection `ordering`."""

    code_bytes = 2

    def __init__(self, name: str, ordering: str, vertical: bool, extend: float) -> None:
        widths = [extend] * 0x10000
        for first, last, width in () if vertical else _NARROW_CIDS.get(ordering, ()):
            widths[first : last + 1] = [width * extend] * (last + 1 - first)
        super().__init__(name, widths)
        self.ordering = ordering
        self.supplement = 0
        self.is_sans_serif = re.search("Go|Hei(?!sei)|Sans|Jun|Maru", name) is not None
        self.extend = extend
        self.writing_mode = WritingMode(vertical)

    @property
    def is_embedded(self) -> bool:
        return False

    def has_glyph(self, code: int) -> bool:
        return code != 0

    def ink_box(self, code: int) -> InkBox:
        """The em square, which holds any glyph."""
        top = 0.5 if self.writing_mode else USUAL_VERTICAL_ORIGIN
        return (0.0, top - 1.0, 1.0, top)

    def horizontal_width(self, cid: int) -> float:
        """The width of a glyph in em, whichever way the face is written."""
        narrow = _NARROW_CIDS.get(self.ordering, ())
        return next((width for first, last, width in narrow if first <= cid <= last), 1.0)
