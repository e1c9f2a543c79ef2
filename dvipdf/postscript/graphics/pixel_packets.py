"""A fast path for the images of ImageMagick and GraphicsMagick, which run a procedure for every pixel."""

from __future__ import annotations

import zlib

from dvipdf.formats.samples import looked_up
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.graphics.image_sources import Plane
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Name, String
from dvipdf.postscript.text_forms import source_text

# Each procedure by the checksum of its tokens, as `==` prints them once they are bound. With it stand the
# bytes of a packet, and the value of `compression` at which a packet is one pixel and not a run of them.
_PROCEDURES: Final = {
    0xF4CC6276: (3, 0),  # DirectClassPacket
    0xC7E9E102: (1, 0),  # PseudoClassPacket, whose packet is an index into `colormap`
    0xE033D899: (3, 1),  # the same two in early versions, which test `compression` with gt
    0xD3165BED: (1, 1),
}


def read_pixel_packets(vm: Interpreter, plane: Plane) -> None:
    """Fill `plane` directly, if its source only calls one of those programs' procedures."""
    source = plane.source
    name = source.items[source.start] if type(source) is Array and source.length == 1 else None
    if type(name) is not Name or not vm.files or type(vm.lookup(name.text)) is not Array:
        return
    size, compression = _PROCEDURES.get(zlib.crc32(source_text(vm.lookup(name.text))), (0, 0))
    buffer, colormap = vm.lookup("color_packet" if size == 3 else "byte"), vm.lookup("colormap")
    if type(buffer) is not String or buffer.length != size or vm.lookup("compression") != compression:
        return
    # The last pixel is left to the procedure, so that its variables end as they would have.
    pixels = max(plane.rows * plane.stride // 3 - 1, 0)
    vm.budget.charge(12 * pixels)
    vm.push(vm.files[-1])
    vm.push(String(bytearray(pixels * size)))
    vm.operator("readhexstring")
    if not vm.pop_bool():
        plane.source = File()  # the procedure would repeat one colour, and hide that the file is cut short
    packets = vm.pop_string().value()
    if size == 1:
        if type(colormap) is not String or packets.translate(None, bytes(range(256))[: colormap.length // 3]):
            raise PostScriptError("rangecheck", "a pixel is not in the colormap")
        packets = looked_up(packets, colormap.value(), 3)
    plane.data += packets
