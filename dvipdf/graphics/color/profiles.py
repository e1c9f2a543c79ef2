"""The ICC profiles that dvipdf makes itself.

They are of version 2 (ICC.1:2001-04), which every level of PDF/A and PDF/X accepts. Pillow's own sRGB profile
is of version 4, and holds the time at which it was made.
"""

from __future__ import annotations

import struct

from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Stream
from dvipdf.graphics.color.colorimetry import D50, IDENTITY_3X3, lab_of, transform
from dvipdf.hints import Final

# The red, green and blue of IEC 61966-2-1 as XYZ, adapted to D50 by the Bradford transform.
_PRIMARIES: Final = [0.43607, 0.22249, 0.01392, 0.38515, 0.71687, 0.09708, 0.14307, 0.06061, 0.71410]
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
    curve = _curve([0xFFFF * _linear(step / (_CURVE_POINTS - 1)) for step in range(_CURVE_POINTS)])
    tags = {}
    for at, letter in enumerate((b"r", b"g", b"b")):
        tags.update({letter + b"XYZ": _xyz(_PRIMARIES[3 * at : 3 * at + 3]), letter + b"TRC": curve})
    return Profile(_profile(b"mntrRGB XYZ ", tags, "sRGB IEC61966-2.1"))


def screen_cmyk() -> Profile:
    """A profile that gives CMYK colours the look that PDF viewers give them.

    It leads only from CMYK, so it can describe colours but cannot convert to them or be an output intent.
    """
    steps = [step / (_GRID_POINTS - 1) for step in range(_GRID_POINTS)]
    lights = zip(*[map(_linear, _mixed(steps, shift)) for shift in (16, 8, 0)], strict=True)
    table = _lab_table([transform(_PRIMARIES, light) for light in lights], 4, _GRID_POINTS)
    return Profile(_profile(b"scnrCMYKLab ", table, "CMYK on coated paper"))


def gray_profile(luminances: list[float]) -> bytes:
    """A gray profile, from luminances sampled evenly from 0 to 1."""
    return _profile(b"scnrGRAYXYZ ", {b"kTRC": _curve([value * 0xFFFF for value in luminances])})


def gamma_profile(exponents: list[float], colorants: list[list[float]]) -> bytes:
    """A gray profile, or an RGB one with the D50 XYZ of each primary. Raises ValueError if out of range."""
    if not all(0.01 < exponent < 255 for exponent in exponents) or not all(
        abs(value) < 100 for xyz in colorants for value in xyz
    ):
        raise ValueError("a gamma or a primary is out of range")
    curves = [_curve([exponent * 256]) for exponent in exponents]
    if len(curves) == 1:
        return _profile(b"scnrGRAYXYZ ", {b"kTRC": curves[0]})
    tags = {}
    for letter, curve, xyz in zip((b"r", b"g", b"b"), curves, colorants, strict=True):
        tags.update({letter + b"TRC": curve, letter + b"XYZ": _xyz(xyz)})
    return _profile(b"scnrRGB XYZ ", tags)


def table_profile(colors: list[list[float]], size: int) -> bytes:
    """An RGB profile, from D50 XYZ `colors` on a cube of side `size` whose last axis varies fastest."""
    return _profile(b"scnrRGB Lab ", _lab_table(colors, 3, size))


def _linear(level: float) -> float:
    return level / 12.92 if level <= 0.04045 else float(((level + 0.055) / 1.055) ** 2.4)


def _mixed(steps: list[float], shift: int) -> list[float]:
    """One sRGB channel of all mixtures of tints. Each overprint counts by its area (Neugebauer)."""
    levels = [(color >> shift & 255) / 255 for color in _OVERPRINTS]
    for stride in (8, 4, 2, 1):  # an ink at a time, its two ends give way to all its tints
        levels = [
            levels[at] + tint * (levels[at + stride] - levels[at])
            for start in range(0, len(levels), 2 * stride)
            for tint in steps
            for at in range(start, start + stride)
        ]
    return levels


def _lab_table(colors: list[list[float]], inputs: int, size: int) -> dict[bytes, bytes]:
    """The tag that leads from a device's values to the XYZ `colors`, in version 2's encoding of CIELAB."""
    codes = [[light * 652.8, (a + 128) * 256, (b + 128) * 256] for light, a, b in map(lab_of, colors)]
    head = b"mft2" + struct.pack(">4x3Bx", inputs, 3, size) + _fixed(IDENTITY_3X3) + _words([2, 2])
    grid, straight = _words([code for color in codes for code in color]), _words([0, 0xFFFF])
    return {b"A2B0": head + straight * inputs + grid + straight * 3}


def _curve(values: list[float]) -> bytes:
    return b"curv" + struct.pack(">4xI", len(values)) + _words(values)


def _xyz(values: list[float]) -> bytes:
    return b"XYZ \0\0\0\0" + _fixed(values)


def _words(values: list[float]) -> bytes:
    return struct.pack(
        f">{len(values)}H",
        *[0 if value < 0 else 0xFFFF if value > 0xFFFF else round(value) for value in values],
    )


def _fixed(values: list[float]) -> bytes:
    return struct.pack(f">{len(values)}i", *[round(value * 0x10000) for value in values])


def _profile(kind: bytes, own_tags: dict[bytes, bytes], description: str = "CIE-based space") -> bytes:
    """`kind` holds the signatures of the device class, the colour space and the connection space."""
    name = description.encode("ascii") + b"\0"
    tags = {
        # The empty Unicode and ScriptCode forms of the description take 78 bytes.
        b"desc": b"desc" + struct.pack(">4xI", len(name)) + name + bytes(78),
        b"cprt": b"text\0\0\0\0No copyright\0",
        b"wtpt": _xyz(D50),
        **own_tags,
    }
    start = 132 + 12 * len(tags)
    table, body = struct.pack(">I", len(tags)), b""
    offsets: dict[int, int] = {}  # tags that are one object share their data
    for signature, data in tags.items():
        if id(data) not in offsets:
            offsets[id(data)] = start + len(body)
            body += data + bytes(-len(data) % 4)
        table += struct.pack(">4sII", signature, offsets[id(data)], len(data))
    header = struct.pack(">I4xI12s6H4s28x", start + len(body), 0x02100000, kind, 2000, 1, 1, 0, 0, 0, b"acsp")
    return (header + _fixed(D50)).ljust(128, b"\0") + table + body


def profile_stream(profile: Profile) -> Stream:
    return Stream({"N": profile.components}, profile.data)
