"""Makes the opaque images that stand in for a page's transparency."""

from __future__ import annotations

import functools
import io
import math
import zlib
from collections.abc import Callable, Iterator, Sequence

import PIL.Image
from PIL import ImageChops

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.errors import LimitError
from dvipdf.filters.colors.filter import ColorConversion
from dvipdf.filters.colors.spaces import SpaceConversions
from dvipdf.filters.flattening.plates import Census, Plates, joined_space
from dvipdf.filters.flattening.raster import Change, RegionPages, RegionRaster
from dvipdf.filters.flattening.regions import Region
from dvipdf.filters.flattening.transparency import Opener
from dvipdf.formats.samples import weave
from dvipdf.graphics.color import CMYK, GRAY, RGB, Color, ColorSpace
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.rasterizer import PdfRasterizer
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.operations import Operation, PaintImage
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import BinaryIO, Final
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple

MOST_PIXELS: Final = 2_000_000_000  # on one page
_CELLS_AN_INCH: Final = 75  # of the stencil. One cell is about a pixel of a screen.
_REMEMBERED_BYTES: Final = 16 << 20
_MOST_REMEMBERED: Final = 256
_UP: Final = 2


class PatchOptions(NamedTuple):
    """What a job decides about its patches."""

    resolution: int
    make_writer: Callable[[BinaryIO], Device]  # of plain PDF
    press: Callable[[], SpaceConversions]  # converts RGB that meets inks
    # The output intent's space, if a standard gives one. With none, CMYK blends as RGB only if it meets RGB.
    blends_in: ColorSpace | None
    check: Callable[[Image], None]  # is shown each strip of a patch


class Scene(NamedTuple):
    """The operations that reach into a region, up to its last: all of them, and those that stay vectors."""

    region: Region
    whole: Sequence[Operation]
    remainder: Sequence[Operation]
    blends: bool


class _Plan(NamedTuple):
    """How a scene is rendered."""

    place: int  # of the operation that its patches follow
    box: Box  # in whole cells
    census: Census
    is_rgb: bool
    pages: RegionPages


class Patches:
    """Renders scenes. A patch that comes again, like a shadow on each slide, is the same image."""

    def __init__(self, options: PatchOptions, open_form: Opener, notices: Notices) -> None:
        self._options = options
        self._open_form = open_form
        self._notices = notices
        self._cell_pixels = max(round(options.resolution / _CELLS_AN_INCH), 1)
        self.cell = 72 * self._cell_pixels / options.resolution  # in big points
        self._known: dict[object, Image] = {}
        self._spaces: dict[tuple[object, ...], ColorSpace] = {}

    @functools.cached_property
    def _press(self) -> SpaceConversions:
        return self._options.press()

    def of(self, scenes: Sequence[Scene]) -> dict[int, list[PaintImage]]:
        """The patches of a page, by the place of the operation that they follow."""
        boxes = [scene.region.box for scene in scenes]
        area = sum((right - left) * (top - bottom) for left, bottom, right, top in boxes)
        if area * (self._options.resolution / 72) ** 2 > MOST_PIXELS:
            raise LimitError(f"it would take over {MOST_PIXELS:,} pixels; give a lower flatten_resolution")
        file = io.BytesIO()
        plans = self._write(scenes, self._options.make_writer(file))
        with PdfRasterizer(file.getvalue()) as rasterizer:
            return {plan.place: list(self._patches(plan, rasterizer)) for plan in plans}

    def _write(self, scenes: Sequence[Scene], writer: Device) -> list[_Plan]:
        plans, pages, cell = [], 0, self.cell
        plates: dict[tuple[str, ...], Plates] = {}
        conversion: ColorConversion | None = None
        for scene in scenes:
            left, bottom, right, top = [side / cell for side in scene.region.box]
            box = (
                math.floor(left) * cell,
                math.floor(bottom) * cell,
                math.ceil(right) * cell,
                math.ceil(top) * cell,
            )
            versions, census = [scene.whole, scene.remainder], Census(scene.whole, self._open_form)
            self._warn(census)
            is_rgb = self._is_rgb(census)
            if census.has_rgb and not is_rgb:
                conversion = conversion or ColorConversion(None, self._press, MOST_PIXELS)
                versions = [_converted(operations, conversion) for operations in versions]
                census = Census(versions[0], self._open_form)
            renderings = [()] if is_rgb else census.renderings()
            bands = [len(inks) or 3 for inks in renderings]
            written = RegionPages(pages, bands, census.smooths_images, scene.blends)
            plans.append(_Plan(scene.region.last, box, census, is_rgb, written))
            for inks in renderings:
                if inks and inks not in plates:
                    plates[inks] = Plates(inks, self._open_form)
                for operations in versions:
                    sheet = Sheet(box[2] - box[0], box[3] - box[1], pages)
                    sheet.media = box
                    writer.begin_page(sheet)
                    for operation in plates[inks].operations(operations) if inks else operations:
                        operation.paint(writer)
                    writer.end_page(sheet)
                    pages += 1
        writer.finish(DocumentData())
        return plans

    def _is_rgb(self, census: Census) -> bool:
        if census.spots or not census.has_process_inks:
            return census.has_rgb and not census.spots
        return self._options.blends_in is RGB or (census.has_rgb and self._options.blends_in is None)

    def _warn(self, census: Census) -> None:
        if census.knocks_out:
            message = "a knockout group is flattened as a plain one, so its parts show through each other"
            self._notices.warn("unsupported", f"{message}; draw it without knockout, or do not flatten")
        for font in sorted(census.absent_fonts):
            message = f"the font {font} is not embedded, so flattened text may show in a stand-in"
            self._notices.warn("unsupported", f"{message}; install it, and give --embed-resident")

    def _patches(self, plan: _Plan, rasterizer: PdfRasterizer) -> Iterator[PaintImage]:
        (left, bottom, right, top), cell = plan.box, self.cell
        size = (round((right - left) / cell), round((top - bottom) / cell))
        raster = RegionRaster(rasterizer, plan.pages, size, self._cell_pixels)
        for change in raster.changes():
            x0, y0, x1, y1 = [cell * edge for edge in change.cells]
            matrix = (x1 - x0, 0.0, 0.0, y1 - y0, left + x0, top - y1)
            yield PaintImage(self._image(plan, raster, change), matrix, GraphicsState())
        rasterizer.close_pages()

    def _space(self, plan: _Plan, change: Change) -> tuple[ColorSpace, list[int]]:
        """The space of a patch, and the band that gives each component. Blank spot plates are left out."""
        if plan.is_rgb:
            return RGB, [0, 1, 2]
        process = CMYK if plan.census.has_process_inks else GRAY
        numbered = enumerate(plan.census.spots.items(), process.components)
        used = {band: spot for band, spot in numbered if band in change.inked_bands}
        key = (process, *dict(used.values()))
        if key not in self._spaces:
            self._spaces[key] = joined_space(process, dict(used.values()), self._to_cmyk) if used else process
        return self._spaces[key], [*range(process.components), *used]

    def _to_cmyk(self, color: Color) -> Sequence[float]:
        if color.space is GRAY:
            return (0.0, 0.0, 0.0, 1.0 - color.values[0])
        return self._press.device_color(color.values)

    def _image(self, plan: _Plan, raster: RegionRaster, change: Change) -> Image:
        space, chosen = self._space(plan, change)
        width, height = [side * self._cell_pixels for side in change.shown.size]
        packer, parts = zlib.compressobj(), []
        for bands in raster.strips(change):
            planes = [bands[at] if space in (GRAY, RGB) else ImageChops.invert(bands[at]) for at in chosen]
            samples = weave([plane.tobytes() for plane in planes], 1)
            self._options.check(Image(width, bands[0].height, 8, space, samples))
            parts.append(packer.compress(_differences(samples, width * len(chosen))))
        image = Image(width, height, 8, space, b"".join([*parts, packer.flush()]))
        image.filter = "FlateDecode"
        image.parameters = {"Predictor": 15, "Colors": len(chosen), "Columns": width}
        hidden = ImageChops.invert(change.shown).convert("1")
        if hidden.getbbox() is not None:
            image.stencil = Image(hidden.width, hidden.height, 1, None, hidden.tobytes())
        return self._earlier(image, (space, width, hidden.tobytes(), image.data))

    def _earlier(self, image: Image, likeness: object) -> Image:
        """An image like this one, if one was made not long ago."""
        known = self._known
        known[likeness] = image = known.pop(likeness, image)
        while (
            sum(other.size_in_memory for other in known.values()) > _REMEMBERED_BYTES
            or len(known) > _MOST_REMEMBERED
        ):
            del known[next(iter(known))]
        return image


def _differences(samples: bytes, row_size: int) -> bytes:
    """The rows under PNG's predictor Up (ISO 32000-1, 7.4.4.4). The first has none, so it stands alone."""
    rows = PIL.Image.frombytes("L", (row_size, len(samples) // row_size), samples)
    result = PIL.Image.new("L", (row_size + 1, rows.height), _UP)
    result.paste(ImageChops.subtract_modulo(rows, rows.crop((0, -1, row_size, rows.height - 1))), (1, 0))
    result.putpixel((0, 0), 0)
    return result.tobytes()


def _converted(operations: Sequence[Operation], conversion: ColorConversion) -> list[Operation]:
    given = Drawing()
    for operation in operations:
        operation.paint(given)
    return list(conversion.drawing(given))
