"""The ICC profiles that dvipdf makes itself.

They are of version 2 (ICC.1:2001-04), which every level of PDF/A and PDF/X accepts. Pillow's own sRGB profile
is of version 4, and holds the time at which it was made.
"""

from __future__ import annotations

import struct
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Final

from dvipdf.formats.icc import Profile, read_profile

_D50: Final = (0.9642, 1.0, 0.8249)
# The red, green and blue of IEC 61966-2-1 as XYZ, adapted to D50 by the Bradford transform.
_PRIMARIES: Final = ((0.43607, 0.22249, 0.01392), (0.38515, 0.71687, 0.09708), (0.14307, 0.06061, 0.71410))
# How solid inks and their overprints look on coated paper (SWOP), in sRGB. PDF viewers show DeviceCMYK so.
# The index has a bit for each ink: cyan is 8, magenta 4, yellow 2 and black 1.
_OVERPRINTS: Final = (
    0xFFFFFF, 0x231F20, 0xFFF200, 0x1C1A00, 0xEC008C, 0x240000, 0xED1C24, 0x220000,
    0x00ADEF, 0x000F24, 0x00A650, 0x001300, 0x2E3192, 0x000002, 0x363639, 0x000000,
)  # fmt: skip
_CURVE_POINTS: Final = 1024
_GRID_POINTS: Final = 6


def srgb() -> Profile:
    """The profile of a standard screen."""
    levels = [round(65535 * _linear(step / (_CURVE_POINTS - 1))) for step in range(_CURVE_POINTS)]
    curve = b"curv" + struct.pack(f">4xI{_CURVE_POINTS}H", _CURVE_POINTS, *levels)
    tags = {}
    for letter, primary in zip((b"r", b"g", b"b"), _PRIMARIES, strict=True):
        tags[letter + b"XYZ"] = b"XYZ \0\0\0\0" + _fixed(primary)
        tags[letter + b"TRC"] = curve
    return _profile(b"mntrRGB XYZ ", "sRGB IEC61966-2.1", tags)


def screen_cmyk() -> Profile:
    """A profile that gives CMYK colours the look that PDF viewers give them.

    It leads only from CMYK, so it can describe colours but cannot convert to them or be an output intent.
    """
    steps = [step / (_GRID_POINTS - 1) for step in range(_GRID_POINTS)]
    grid = b"".join([_encoded_lab(_mixed(inks)) for inks in product(steps, repeat=4)])
    straight = struct.pack(">2H", 0, 65535)
    head = b"mft2" + struct.pack(">4x3Bx", 4, 3, _GRID_POINTS) + _fixed([1, 0, 0, 0, 1, 0, 0, 0, 1])
    table = head + struct.pack(">2H", 2, 2) + straight * 4 + grid + straight * 3
    return _profile(b"scnrCMYKLab ", "CMYK on coated paper", {b"A2B0": table})


def _linear(level: float) -> float:
    return level / 12.92 if level <= 0.04045 else float(((level + 0.055) / 1.055) ** 2.4)


def _mixed(inks: Sequence[float]) -> list[float]:
    """The sRGB colour of four tints: each overprint counts by the area that it covers (Neugebauer)."""
    areas = [1.0]
    for ink in inks:
        areas = [area * share for area in areas for share in (1.0 - ink, ink)]
    return [
        sum([area * (color >> shift & 255) for area, color in zip(areas, _OVERPRINTS, strict=True)]) / 255
        for shift in (16, 8, 0)
    ]


def _encoded_lab(color: Sequence[float]) -> bytes:
    """An sRGB colour as CIELAB, in the 16-bit encoding of version 2."""
    light = [_linear(level) for level in color]
    ratios = [sum([light[at] * _PRIMARIES[at][axis] for at in range(3)]) / _D50[axis] for axis in range(3)]
    x, y, z = [ratio ** (1 / 3) if ratio > 216 / 24389 else ratio * 841 / 108 + 4 / 29 for ratio in ratios]
    codes = ((116 * y - 16) * 652.8, (500 * (x - y) + 128) * 256, (200 * (y - z) + 128) * 256)
    return struct.pack(">3H", *[max(0, round(code)) for code in codes])


def _fixed(values: Iterable[float]) -> bytes:
    return b"".join([struct.pack(">i", round(value * 65536)) for value in values])


def _profile(kind: bytes, description: str, own_tags: dict[bytes, bytes]) -> Profile:
    """`kind` holds the signatures of the device class, the colour space and the connection space."""
    name = description.encode("ascii") + b"\0"
    tags = {
        # The empty Unicode and ScriptCode forms of the description take 78 bytes.
        b"desc": b"desc" + struct.pack(">4xI", len(name)) + name + bytes(78),
        b"cprt": b"text\0\0\0\0No copyright\0",
        b"wtpt": b"XYZ \0\0\0\0" + _fixed(_D50),
        **own_tags,
    }
    start = 132 + 12 * len(tags)
    table, body = struct.pack(">I", len(tags)), b""
    offsets: dict[bytes, int] = {}
    for signature, data in tags.items():
        if data not in offsets:
            offsets[data] = start + len(body)
            body += data + bytes(-len(data) % 4)
        table += struct.pack(">4sII", signature, offsets[data], len(data))
    header = struct.pack(">I4xI12s6H4s28x", start + len(body), 0x02100000, kind, 2000, 1, 1, 0, 0, 0, b"acsp")
    return read_profile((header + _fixed(_D50)).ljust(128, b"\0") + table + body, description)
