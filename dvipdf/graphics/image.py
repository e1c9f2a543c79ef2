"""Sampled images."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import DataHolder, Dictionary
from dvipdf.graphics.color import ColorSpace


class Image(DataHolder):
    """An image that fills the unit square (ISO 32000-1, section 8.9).

    The top row comes first, and each row is padded to whole bytes. An image with no `space` is a stencil
    mask: the fill colour is painted where the decoded sample is 0.
    `data` is raw, or encoded as `filter` and `parameters` say, in PDF's terms.
    """

    def __init__(self, width: int, height: int, bits: int, space: ColorSpace | None, data: bytes) -> None:
        self.width = width
        self.height = height
        self.bits = bits
        self.space = space
        self.data = data
        self.filter: str | None = None
        self.parameters: Dictionary | None = None
        self.decode: tuple[float, ...] | None = None
        self.interpolate = False
        self.intent: str | None = None  # its own rendering intent, which overrides the graphics state's
        self.stencil: Image | None = None  # the image shows only where this stencil mask would paint
        self.color_key: tuple[int, ...] | None = None  # for each component, the range left unpainted
        self.alpha: Image | None = None
        self.was_jpeg = False  # its samples were decoded from JPEG data
        self.file = ""  # for messages: the name of the file, if it is a whole figure

    @property
    def components(self) -> int:
        return 1 if self.space is None else self.space.components
