"""PDF's functions (ISO 32000-1, section 7.10) as procedures, which tint transforms must be in PostScript."""

from __future__ import annotations

import re
from typing import Final

from dvipdf.devices.postscript.syntax import Unprintable, array, filled, hexadecimal, numbers
from dvipdf.devices.postscript.values import entries_of, items_of, numbers_of
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.pdfcontent.streams import decoded

_DEEPEST: Final = 8
_MOST_PIECES: Final = 1000  # of one stitched function
_MOST_INPUTS: Final = 8
_LONGEST_STRING: Final = 65535
_ODD_FUNCTION: Final = "colours whose tint transform is malformed or very large"


def stream_bytes(value: Value) -> bytes:
    if not isinstance(value, Stream):
        return value if isinstance(value, bytes) else b""
    try:
        return decoded(Stream(entries_of(value), value.data))
    except DvipdfError:
        raise Unprintable("damaged colour tables") from None


def procedure(function: Value) -> bytes:
    """Raises Unprintable."""
    return _procedure(function, [_MOST_PIECES], 0)


def _procedure(function: Value, allowance: list[int], depth: int) -> bytes:
    entries = entries_of(function)
    kind = entries.get("FunctionType")
    allowance[0] -= 1
    if depth > _DEEPEST or allowance[0] < 0 or kind not in (0, 2, 3, 4):
        raise Unprintable(_ODD_FUNCTION)
    if kind == 0:
        return _sampled(function)
    if kind == 3:
        return _stitched(
            function, [_procedure(f, allowance, depth + 1) for f in items_of(entries.get("Functions"))]
        )
    if kind == 4:
        return calculator(function)
    starts, ends = numbers_of(entries.get("C0", [0])), numbers_of(entries.get("C1", [1]))
    mixes = [
        b"dup %s mul %s add exch" % (numbers([end - start]), numbers([start]))
        for start, end in zip(starts, ends, strict=False)
    ]
    return b"{%s}" % filled([numbers(numbers_of([entries.get("N")]) or [1]) + b" exp", *mixes, b"pop"])


def calculator(function: Value) -> bytes:
    code = re.sub(rb"%[^\r\n]*", b"", stream_bytes(function))
    return filled(code.replace(b"{", b" { ").replace(b"}", b" } ").split())


def _rescale(low: float, high: float, new_low: float, new_high: float) -> bytes:
    factor = (new_high - new_low) / (high - low) if high != low else 0.0
    return b"%s sub %s mul %s add" % (numbers([low]), numbers([factor]), numbers([new_low]))


def _stitched(function: Value, pieces: list[bytes]) -> bytes:
    entries = entries_of(function)
    domain, encode = numbers_of(entries.get("Domain")), numbers_of(entries.get("Encode"))
    edges = [*domain[:1], *numbers_of(entries.get("Bounds")), *domain[1:]]
    if not pieces or len(edges) != len(pieces) + 1 or len(encode) != 2 * len(pieces):
        raise Unprintable(_ODD_FUNCTION)
    steps = []
    for at, piece in enumerate(pieces):
        test = b"dup %s lt" % numbers([edges[at + 1]]) if at + 1 < len(pieces) else b"true"
        rescale = _rescale(edges[at], edges[at + 1], encode[2 * at], encode[2 * at + 1])
        steps.append(b"%s {%s\n%s exec exit} if" % (test, rescale, piece))
    return b"{{%s} loop}" % b"\n".join(steps)


def _sampled(function: Value) -> bytes:
    """Interpolates between the samples, which are cut to 8 bits."""
    entries = entries_of(function)
    sizes = [int(size) for size in numbers_of(entries.get("Size"))]
    domain, ranges = (
        numbers_of(entries.get("Domain")),
        numbers_of(entries.get("Decode") or entries.get("Range")),
    )
    encode = numbers_of(entries.get("Encode")) or [end for size in sizes for end in (0, size - 1)]
    outputs = len(ranges) // 2
    if (
        not 0 < len(sizes) <= _MOST_INPUTS
        or min(sizes) < 1
        or not len(domain) == len(encode) == 2 * len(sizes)
    ):
        raise Unprintable(_ODD_FUNCTION)
    # Each corner of the cell around the point is a pair: its offset in the table, and its weight.
    steps, stride = [b"[[0 1]]"], outputs
    axes = []
    for at, size in enumerate(sizes):
        rescale = _rescale(domain[2 * at], domain[2 * at + 1], encode[2 * at], encode[2 * at + 1])
        axes.append(b"exch %s %d %d .split-corners" % (rescale, size - 1, stride))
        stride *= size
    table = _samples(stream_bytes(function), entries.get("BitsPerSample"), stride)
    steps += [*reversed(axes), hexadecimal(table), array(ranges), b".mix-corners"]
    return b"{%s}" % b"\n".join(steps)


def _samples(data: bytes, bits: Value, count: int) -> bytes:
    if bits not in (1, 2, 4, 8, 12, 16, 24, 32) or not isinstance(bits, int):
        raise Unprintable(_ODD_FUNCTION)
    if not 0 < count <= min(_LONGEST_STRING, len(data) * 8 // bits):
        raise Unprintable(_ODD_FUNCTION)
    digits = "".join([f"{byte:08b}" for byte in data[: (count * bits + 7) // 8]])
    top = (1 << bits) - 1
    return bytes(round(int(digits[at * bits : (at + 1) * bits], 2) * 255 / top) for at in range(count))
