"""Finds what transparency changes in a region, and renders that.

A region is rendered whole, and again with only what stays as vectors. Its patch shows where the two differ,
and a little beyond. The patch's edge therefore lies where pixels and vectors agree, and leaves no seam.
Places are counted in cells of a few pixels, from the region's top left corner.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import PIL.Image
from PIL import ImageChops, ImageFilter

from dvipdf.graphics.images.rasterizer import PdfRasterizer
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

MARGIN: Final = 2  # cells by which a region passes its operations, and a tile its neighbours
# Viewers stretch each image to their own pixels, so a join can show. This side holds A3 at 600 dpi.
_TILE_SIDE: Final = 10_240
_STRIP_PIXELS: Final = 3_000_000  # that are rendered at once
_ANY: Final = [0] + [255] * 255

Cells = tuple[int, int, int, int]  # left, top, right and bottom


class RegionPages(NamedTuple):
    """The pages of one region in a PDF file. Each rendering has two in turn: whole, and vectors alone."""

    first: int
    bands: Sequence[int]  # how many each rendering has: 1 for gray or 3 for RGB
    smooths_images: bool
    is_isolated: bool


class Change(NamedTuple):
    """The cells that one patch fills. `shown` has a pixel for each, which is 0 if the vectors will do."""

    cells: Cells
    shown: PIL.Image.Image
    inked_bands: set[int]  # those that are not blank


class RegionRaster:
    """A region of `size` cells. It is rendered in strips, so memory does not grow with its area."""

    def __init__(
        self, rasterizer: PdfRasterizer, pages: RegionPages, size: tuple[int, int], cell: int
    ) -> None:
        self._rasterizer, self._pages, self._size, self._cell = rasterizer, pages, size, cell

    def changes(self) -> Iterator[Change]:
        (columns, rows), side = self._size, _TILE_SIDE // self._cell
        for y in range(0, rows, side):
            for x in range(0, columns, side):
                right, bottom = min(x + side + MARGIN, columns), min(y + side + MARGIN, rows)
                if change := self._change((max(x - MARGIN, 0), max(y - MARGIN, 0), right, bottom)):
                    yield change

    def strips(self, change: Change) -> Iterator[list[PIL.Image.Image]]:
        """The bands of a patch, strip by strip from the top."""
        for strip in self._strips(change.cells):
            top = change.cells[1]
            shown = change.shown.crop((0, strip[1] - top, change.shown.width, strip[3] - top))
            yield [self._plain_outside(band, shown) for band in self._bands(strip, False)]

    def _change(self, tile: Cells) -> Change | None:
        left, top, right, bottom = tile
        changed, inked = PIL.Image.new("L", (right - left, bottom - top)), set[int]()
        for strip in self._strips(tile):
            pairs = zip(self._bands(strip, False), self._bands(strip, True), strict=True)
            for number, (whole, vectors) in enumerate(pairs):
                difference = ImageChops.difference(whole, vectors)
                if difference.getbbox() is not None:
                    changed.paste(
                        255, (0, strip[1] - top), difference.point(_ANY).reduce(self._cell).point(_ANY)
                    )
                if number not in inked and whole.getextrema()[0] != 255:
                    inked.add(number)
        shown = changed.filter(ImageFilter.MaxFilter(3))
        if (used := shown.getbbox()) is None:
            return None
        return Change((left + used[0], top + used[1], left + used[2], top + used[3]), shown.crop(used), inked)

    def _strips(self, cells: Cells) -> list[Cells]:
        left, top, right, bottom = cells
        rows = max(_STRIP_PIXELS // ((right - left) * self._cell**2), 1)
        return [(left, y, right, min(y + rows, bottom)) for y in range(top, bottom, rows)]

    def _bands(self, cells: Cells, vectors_alone: bool) -> Iterator[PIL.Image.Image]:
        pages, cell = self._pages, self._cell
        size = (self._size[0] * cell, self._size[1] * cell)
        part = (cells[0] * cell, cells[1] * cell, cells[2] * cell, cells[3] * cell)
        for number, count in enumerate(pages.bands):
            index = pages.first + 2 * number + vectors_alone
            picture = self._rasterizer.render(index, size, part, pages.smooths_images, pages.is_isolated)
            yield from map(picture.getchannel, range(count))

    def _plain_outside(self, band: PIL.Image.Image, shown: PIL.Image.Image) -> PIL.Image.Image:
        """Give each hidden cell its average. That packs well, and is what a viewer mixes into the edge."""
        if shown.getextrema()[0]:
            return band
        averages = band.reduce(self._cell).resize(band.size, PIL.Image.Resampling.NEAREST)
        return PIL.Image.composite(band, averages, shown.convert("1").resize(band.size))
