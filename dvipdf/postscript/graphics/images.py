"""The image operators, with image dictionaries of types 1, 3 and 4 (PLRM 4.10)."""

from __future__ import annotations

from dvipdf.formats.samples import flip_rows, row_bytes, to_bits, to_bytes, weave
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import multiply
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.graphics.entries import Entries
from dvipdf.postscript.graphics.image_sources import Plane, read_planes
from dvipdf.postscript.graphics.matrices import inverse_of, to_matrix
from dvipdf.postscript.graphics.pixel_packets import read_pixel_packets
from dvipdf.postscript.graphics.raster import Raster
from dvipdf.postscript.graphics.selection import DEVICE_SPACES, PostScriptSpace, current_selection
from dvipdf.postscript.graphics.spaces import PostScriptPalette
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict, OperatorTable

OPERATORS: Final = OperatorTable()
_BY_SAMPLE: Final = 1
_BY_ROW: Final = 2


def _paint(vm: Interpreter, raster: Raster, mask: Raster | None = None) -> None:
    image = raster.image(vm)
    rows = 0 if image is None else image.height
    if rows < raster.height:
        message = f"the data of an image in {vm.source_name()} end after {rows} of its {raster.height} rows"
        vm.notices.warn("damaged-file", message, vm.source_name())
    if image is None:
        return
    if mask is not None:
        image.stencil = _stencil(vm, raster, mask)
    graphics = vm.graphics
    if graphics.on_image is not None:
        graphics.on_image(image)
    square = (float(image.width), 0.0, 0.0, -float(image.height), 0.0, float(image.height))
    matrix = multiply(multiply(square, inverse_of(raster.matrix)), graphics.surface.state.ctm)
    graphics.surface.painter.image(image, matrix, graphics.surface.state)


def _read_and_paint(vm: Interpreter, raster: Raster) -> None:
    if raster.width and raster.height:
        raster.take_jpeg(vm)
        if len(raster.planes) == 1:
            read_pixel_packets(vm, raster.planes[0])
        read_planes(vm, raster.planes)
        _paint(vm, raster)


def _stencil(vm: Interpreter, raster: Raster, mask: Raster) -> Image | None:
    stencil = mask.image(vm)
    if stencil is not None and raster.matrix[3] * mask.matrix[3] < 0.0:
        stencil.data = flip_rows(stencil.data, mask.stride())
    return stencil


def _described(vm: Interpreter, entries: Entries, space: PostScriptSpace | None) -> Raster:
    """Read an image dictionary, except for its data sources."""
    width, height = entries.integer("Width"), entries.integer("Height")
    bits = entries.integer("BitsPerComponent", 1 if space is None else None)
    raster = Raster(vm, width, height, bits, space, entries.matrix("ImageMatrix"))
    if isinstance(space, PostScriptPalette):
        raster.decode = [0.0, float((1 << bits) - 1)]
    elif space is not None:
        raster.decode = space.ranges
    decode = entries.numbers("Decode", -1, raster.decode)
    if len(decode) < len(raster.decode):
        raise PostScriptError("rangecheck", f"Decode must have {len(raster.decode)} numbers")
    raster.decode = decode[: len(raster.decode)]
    if space is None:
        raster.decode = [1.0, 0.0] if decode[0] > decode[1] else [0.0, 1.0]
    raster.interpolate = entries.flag("Interpolate")
    return raster


def _connect(raster: Raster, entries: Entries) -> None:
    raster.connect(
        entries.array("DataSource") if entries.flag("MultipleDataSources") else [entries.get("DataSource")]
    )


def _holding(data: bytes, stride: int, rows: int) -> list[Plane]:
    plane = Plane(File(), stride, rows)
    plane.data += data
    return [plane]


def _read_by_sample(vm: Interpreter, source: object, raster: Raster, mask: Raster) -> None:
    """Read a masked image of InterleaveType 1, where each pixel starts with a sample of the mask."""
    count = raster.components + 1
    plane = Plane(source, row_bytes(raster.width * count, raster.bits), raster.height)
    read_planes(vm, [plane])
    rows = plane.whole_rows()
    vm.budget.charge(8 * rows * raster.width * count)
    is_indexed = isinstance(raster.space, PostScriptPalette)
    data = to_bytes(plane.value(rows), raster.width * count, raster.bits, not is_indexed)
    if is_indexed and raster.bits < 8:
        low, high = raster.decode
        raster.decode = [low, low + (high - low) * 255 / ((1 << raster.bits) - 1)]
    raster.bits, mask.bits, mask.width, mask.height = 8, 1, raster.width, raster.height
    raster.planes = _holding(weave([data[at::count] for at in range(1, count)], 1), raster.stride(), rows)
    mask.planes = _holding(to_bits(data[::count], raster.width), mask.stride(), rows)


def _read_by_row(vm: Interpreter, source: object, raster: Raster, mask: Raster) -> None:
    """Read a masked image of InterleaveType 2, where rows of the mask alternate with the image rows they
    cover.
    """
    blocks = min(raster.height, mask.height)
    if raster.height % blocks or mask.height % blocks:
        raise PostScriptError("rangecheck", "one height must be a multiple of the other")
    split = mask.stride() * (mask.height // blocks)
    size = split + raster.stride() * (raster.height // blocks)
    plane = Plane(source, size, blocks)
    read_planes(vm, [plane])
    data = plane.value(plane.whole_rows())
    vm.budget.charge(2 * len(data))
    starts = range(0, len(data), size)
    mask.planes = _holding(b"".join([data[at : at + split] for at in starts]), mask.stride(), mask.height)
    colors = b"".join([data[at + split : at + size] for at in starts])
    raster.planes = _holding(colors, raster.stride(), raster.height)


def _masked_image(vm: Interpreter, entries: Entries, space: PostScriptSpace) -> None:
    of_data, of_mask = Entries(entries.get("DataDict")), Entries(entries.get("MaskDict"))
    raster, mask = _described(vm, of_data, space), _described(vm, of_mask, None)
    interleave = entries.choice("InterleaveType", (1, 2, 3))
    if interleave != _BY_SAMPLE and mask.bits != 1:
        raise PostScriptError("rangecheck", "a mask has one bit to a sample")
    vm.drop(1)
    if not (raster.width and raster.height and mask.width and mask.height):
        return
    if interleave == _BY_SAMPLE:
        _read_by_sample(vm, of_data.get("DataSource"), raster, mask)
    elif interleave == _BY_ROW:
        _read_by_row(vm, of_data.get("DataSource"), raster, mask)
    else:
        _connect(mask, of_mask)
        _connect(raster, of_data)
        raster.take_jpeg(vm)
        read_planes(vm, mask.planes + raster.planes)
    _paint(vm, raster, mask)


def _dictionary_image(vm: Interpreter) -> None:
    entries = Entries(vm.peek())
    kind = entries.choice("ImageType", (1, 3, 4))
    space = current_selection(vm.graphics).space
    if space.family == "Pattern":
        raise PostScriptError("rangecheck", "samples cannot be patterns")
    if kind == 3:
        _masked_image(vm, entries, space)
        return
    raster = _described(vm, entries, space)
    if kind == 4:
        key = [int(value) for value in entries.numbers("MaskColor")]
        if len(key) not in (raster.components, 2 * raster.components):
            raise PostScriptError("rangecheck", "MaskColor does not fit the colour space")
        raster.color_key = [value for value in key for _ in range(2 * raster.components // len(key))]
    _connect(raster, entries)
    vm.drop(1)
    _read_and_paint(vm, raster)


def _from_operands(
    vm: Interpreter, above: int, sources: int, bits: int, space: PostScriptSpace | None
) -> Raster:
    """Take width height (bits or polarity) matrix sources, and the `above` operands on top of them."""
    depth = above + sources
    raster = Raster(
        vm, vm.peek_int(depth + 3), vm.peek_int(depth + 2), bits, space, to_matrix(vm.peek(depth))
    )
    raster.connect([vm.peek(depth - 1 - index) for index in range(sources)])
    vm.drop(depth + 4)
    return raster


def paint_tints(vm: Interpreter) -> None:
    """Take the operands of `image`, and paint with the current ink where it would paint black."""
    raster = _from_operands(vm, 0, 1, vm.peek_int(2), current_selection(vm.graphics).space)
    raster.decode = [1.0, 0.0]
    _read_and_paint(vm, raster)


@OPERATORS.define("image")
def op_image(vm: Interpreter) -> None:
    """width height bits matrix source -> | dictionary ->"""
    if type(vm.peek()) is Dict:
        _dictionary_image(vm)
    else:
        _read_and_paint(vm, _from_operands(vm, 0, 1, vm.peek_int(2), DEVICE_SPACES["DeviceGray"]))


@OPERATORS.define("colorimage")
def op_colorimage(vm: Interpreter) -> None:
    """width height bits matrix sources multiple components ->"""
    components = vm.peek_int()
    space = next((space for space in DEVICE_SPACES.values() if space.components == components), None)
    if space is None:
        raise PostScriptError("rangecheck")
    sources = components if vm.peek_bool(1) else 1
    _read_and_paint(vm, _from_operands(vm, 2, sources, vm.peek_int(sources + 3), space))


@OPERATORS.define("imagemask")
def op_imagemask(vm: Interpreter) -> None:
    """width height polarity matrix source -> | dictionary ->"""
    if type(vm.peek()) is Dict:
        entries = Entries(vm.peek())
        raster = _described(vm, entries, None)
        if raster.bits != 1:
            raise PostScriptError("rangecheck", "a mask has one bit to a sample")
        _connect(raster, entries)
        vm.drop(1)
    else:
        paints_ones = vm.peek_bool(2)
        raster = _from_operands(vm, 0, 1, 1, None)
        raster.decode = [1.0, 0.0] if paints_ones else [0.0, 1.0]
    _read_and_paint(vm, raster)
