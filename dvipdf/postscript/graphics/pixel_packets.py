"""A fast path for the images of ImageMagick and GraphicsMagick, which run a procedure for every pixel."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from dvipdf.postscript.files import WHITE_SPACE, File
from dvipdf.postscript.graphics.image_sources import Plane
from dvipdf.postscript.objects import Array, Name, String

if TYPE_CHECKING:
    from dvipdf.postscript.interpreter import Interpreter

_DIRECT: Final = "DirectClassPacket"
_INDEXED: Final = "PseudoClassPacket"
_TRIALS: Final = 64
_WINDOW: Final = 256


def _colors(packets: bytes, palette: bytes | None) -> bytes:
    if palette is None:
        return packets
    colors = bytearray(3 * len(packets))
    for component in range(3):
        colors[component::3] = packets.translate(palette[component::3].ljust(256, b"\0")[:256])
    return bytes(colors)


def _behaves_plainly(vm: Interpreter, plane: Plane, file: File, palette: bytes | None) -> bool:
    """Run the procedure once, and tell whether it made one pixel of one packet of hexadecimal digits."""
    window = file.peek(_WINDOW)
    start, known = file.position, len(plane.data)
    if not plane.draw(vm, 3) or len(plane.data) != known + 3:
        return False
    digits = window[: max(file.position - start, 0)].translate(None, WHITE_SPACE)
    try:
        return _colors(bytes.fromhex(digits.decode("ascii")), palette) == bytes(plane.data[known:])
    except ValueError:
        return False


def read_pixel_packets(vm: Interpreter, plane: Plane) -> None:
    """Fill `plane` directly, if its procedure has a known name and behaves as expected in a trial."""
    source = plane.source
    name = source.items[source.start] if type(source) is Array and source.length == 1 else None
    pixels = plane.rows * plane.stride // 3
    if type(name) is not Name or name.text not in (_DIRECT, _INDEXED) or not vm.files or pixels <= _TRIALS:
        return
    colormap = vm.lookup("colormap")
    palette = colormap.value() if name.text == _INDEXED and type(colormap) is String else None
    file = vm.files[-1]
    for _ in range(_TRIALS):
        if not _behaves_plainly(vm, plane, file, palette):
            return
    vm.budget.charge(12 * pixels)
    vm.push(file)
    vm.push(String(bytearray((pixels - _TRIALS) * (3 if palette is None else 1))))
    vm.operator("readhexstring")
    vm.drop(1)
    plane.data += _colors(vm.pop_string().value(), palette)
