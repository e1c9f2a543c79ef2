"""Converts the samples of a PostScript image to a form that PDF can hold."""

from __future__ import annotations

import struct
from functools import partial

from dvipdf.formats.filters.dct import DctDecoder
from dvipdf.formats.jpeg import decode_jpeg
from dvipdf.formats.samples import row_bytes, to_bytes, to_words, weave
from dvipdf.graphics.color import CMYK, GRAY, RGB
from dvipdf.graphics.color.spaces import indexed_space
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import Pixels, palette_pixels
from dvipdf.graphics.matrix import Matrix
from dvipdf.hints import Final, final
from dvipdf.postscript.errors import BudgetError, PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.graphics.image_sources import Plane
from dvipdf.postscript.graphics.selection import PostScriptSpace
from dvipdf.postscript.graphics.spaces import PostScriptPalette
from dvipdf.postscript.graphics.transfer import Transfer
from dvipdf.postscript.interpreter import Interpreter

_DEPTHS: Final = (1, 2, 4, 8, 12, 16)


@final
class Raster:
    """An image that is being read.

    With no `space` it is a stencil. `matrix` maps user space to image space.
    """

    def __init__(
        self,
        vm: Interpreter,
        width: int,
        height: int,
        bits: int,
        space: PostScriptSpace | None,
        matrix: Matrix,
    ) -> None:
        if width < 0 or height < 0 or bits not in _DEPTHS:
            raise PostScriptError("rangecheck")
        if max(width, 1) * max(height, 1) > vm.limits.image_pixels:
            raise BudgetError(
                f"it has an image of more than {vm.limits.image_pixels} pixels (limits.image_pixels)"
            )
        self.width = width
        self.height = height
        self.bits = bits
        self.space = space
        self.matrix = matrix
        self.components = 1 if space is None else space.components
        self.decode = [0.0, 1.0] * self.components
        self.interpolate = False
        self.color_key: list[int] = []
        self.planes: list[Plane] = []
        self._jpeg: bytes | None = None
        vm.budget.expect_image(self.stride() * height)

    def stride(self) -> int:
        return row_bytes(self.width * self.components, self.bits)

    def connect(self, sources: list[object]) -> None:
        """Attach the data sources: either one for all the components, or one for each."""
        if len(sources) not in (1, self.components):
            raise PostScriptError("rangecheck", f"the image needs {self.components} sources")
        stride = self.stride() if len(sources) == 1 else row_bytes(self.width, self.bits)
        self.planes = [Plane(source, stride, self.height) for source in sources]

    def take_jpeg(self, vm: Interpreter) -> None:
        """If the source is a DCTDecode filter, take its data as they are, so that nothing is lost."""
        plane = self.planes[0]
        if len(self.planes) > 1 or not isinstance(plane.source, File) or self.bits != 8 or _transfer(vm):
            return
        data = plane.source.undecoded_jpeg()
        if data is None:
            return
        jpeg = decode_jpeg(data, "DCTDecode")
        layout = (self.width, self.height, self.components)
        if jpeg.fits_pdf and (jpeg.width, jpeg.height, jpeg.components) == layout:
            self._jpeg, self.planes = data, []
        else:
            plane.source = File(DctDecoder(-1, vm.limits.image_pixels).feed(data))

    def image(self, vm: Interpreter) -> Image | None:
        """The image made of the rows that were read, or None if there are none."""
        rows = min([plane.whole_rows() for plane in self.planes], default=self.height)
        if rows == 0:
            return None
        vm.budget.charge(2 * rows * self.stride())
        output = None if self.space is None else self.space.output(vm)
        image = Image(self.width, rows, self.bits, output, self._jpeg or b"")
        image.interpolate = self.interpolate
        if self._jpeg is None:
            self._gather(vm, image)
        else:
            image.filter = "DCTDecode"
        self._describe(image)
        if isinstance(self.space, PostScriptPalette) and self.bits > 8:
            _look_up(vm, image, self.space)
        if self.space is not None and (transfer := _transfer(vm)) is not None:
            _apply_transfer(vm, image, self.space, transfer)
        return image

    def _gather(self, vm: Interpreter, image: Image) -> None:
        parts = [plane.value(image.height) for plane in self.planes]
        if self.bits == 12:
            image.bits = 16
            vm.budget.charge(6 * len(parts) * len(parts[0]))
            parts = [to_words(part, self.width * self.components // len(parts)) for part in parts]
        elif len(parts) > 1 and self.bits < 8:
            image.bits = 8
            vm.budget.charge(2 * self.width * image.height * self.components)
            parts = [to_bytes(part, self.width, self.bits, True) for part in parts]
        image.data = weave(parts, image.bits // 8)

    def _describe(self, image: Image) -> None:
        """Give the image its decoding and its colour key, in terms of its own depth and space."""
        decode, usual = self.decode, [0.0, 1.0] * self.components
        if isinstance(self.space, PostScriptPalette):
            usual = [0.0, float((1 << image.bits) - 1)]
        elif self.space is not None:
            lows, highs = self.space.ranges[0::2], self.space.ranges[1::2]
            decode = [
                (v - lows[at // 2]) / (highs[at // 2] - lows[at // 2] or 1.0) for at, v in enumerate(decode)
            ]
        if decode != usual:
            image.decode = tuple(decode)
        if self.color_key:
            old_top, new_top = (1 << self.bits) - 1, (1 << image.bits) - 1
            values = [min(max(value, 0), old_top) for value in self.color_key]
            image.color_key = tuple(
                [v * 16 + v // 256 if self.bits == 12 else v * new_top // old_top for v in values]
            )


def _transfer(vm: Interpreter) -> Transfer | None:
    transfer = vm.graphics.transfer
    return None if transfer is None or transfer.is_identity else transfer


def _look_up(vm: Interpreter, image: Image, space: PostScriptPalette) -> None:
    """Replace deep indexes by the colours that they stand for, because PDF's tables end at 256 colours."""
    count = space.base.components
    vm.budget.charge(48 * image.width * image.height)
    low, high = image.decode or (0.0, 65535.0)
    indexes = struct.unpack(f">{len(image.data) // 2}H", image.data)
    places = {
        word: int(space.limit([low + (high - low) * word / 65535 + 0.5])[0]) * count for word in set(indexes)
    }
    colors = {word: space.table[at : at + count] for word, at in places.items()}
    image.data = b"".join([colors[word] for word in indexes])
    image.bits, image.space, image.decode, image.color_key = 8, space.base.output(vm), None, None


def _apply_transfer(vm: Interpreter, image: Image, space: PostScriptSpace, transfer: Transfer) -> None:
    if isinstance(space, PostScriptPalette) and (base := space.base.output(vm)) is not image.space:
        if base in (GRAY, RGB, CMYK):
            table = palette_pixels(base, space.table).levels(curve=partial(transfer.component, base))
            image.space = indexed_space(base, table[: len(space.table)])
    elif image.space is not None and image.space in (GRAY, RGB, CMYK) and image.color_key is None:
        vm.budget.charge(3 * image.width * image.components * image.height)
        image.data = Pixels(image).levels(curve=partial(transfer.component, image.space))
        image.bits, image.decode = 8, None
