"""Sampled images."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary, Indirect
from dvipdf.graphics.color import ColorSpace


class Image(Indirect):
    """Samples that fill the unit square, top row first, each row padded to whole bytes.

    With no `space` it is a stencil: where the decoded sample is 0, the fill colour is painted.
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
        self.stencil: Image | None = None  # only where this would paint does the image show
        self.color_key: tuple[int, ...] | None = None  # least and greatest unpainted value, by component
        self.alpha: Image | None = None
