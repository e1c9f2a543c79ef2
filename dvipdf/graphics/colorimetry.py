"""CIE XYZ colours as sRGB, and as the small ICC profiles (version 2) that carry a sampled colour space."""

from __future__ import annotations

import struct
from typing import Final

D50: Final = [0.9642, 1.0, 0.8249]
SRGB_CHROMATICITIES: Final = (0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06)  # white, red, green, blue
# By their numbers in ICC profiles and PNG files.
RENDERING_INTENTS: Final = ("Perceptual", "RelativeColorimetric", "Saturation", "AbsoluteColorimetric")

# Matrices list the weights of their first input, then of the second and third, as PostScript does.
_TO_CONES: Final = [0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296]  # Bradford's
_FROM_CONES: Final = [0.98699, 0.43231, -0.00853, -0.14705, 0.51836, 0.04004, 0.15996, 0.04929, 0.96849]
_D50_TO_SRGB: Final = [3.13386, -0.97877, 0.07195, -1.61687, 1.91614, -0.22899, -0.49061, 0.03345, 1.40524]


def transform(matrix: list[float], values: list[float]) -> list[float]:
    return [
        sum([matrix[3 * row + column] * value for row, value in enumerate(values)]) for column in range(3)
    ]


def adapt_to_d50(xyz: list[float], white: list[float]) -> list[float]:
    """The colour that looks under D50 as `xyz` does under `white`."""
    cones, source, target = transform(_TO_CONES, xyz), transform(_TO_CONES, white), transform(_TO_CONES, D50)
    return transform(_FROM_CONES, [cones[at] * target[at] / source[at] for at in range(3)])


def srgb_of(xyz: list[float]) -> list[float]:
    """The sRGB components (IEC 61966-2-1) of a D50 colour, clipped to the gamut."""
    linear = [min(max(value, 0.0), 1.0) for value in transform(_D50_TO_SRGB, xyz)]
    return [12.92 * value if value <= 0.0031308 else 1.055 * value ** (1 / 2.4) - 0.055 for value in linear]


def xyz_of_lab(lab: list[float]) -> list[float]:
    """The D50 XYZ of an L*a*b* colour (ISO 32000-1, 8.6.5.4)."""
    y = (lab[0] + 16) / 116
    roots = [y + lab[1] / 500, y, y - lab[2] / 200]
    ratios = [root**3 if root >= 6 / 29 else (root - 4 / 29) * 108 / 841 for root in roots]
    return [ratios[at] * D50[at] for at in range(3)]


def _lab_of(xyz: list[float]) -> list[float]:
    ratios = [xyz[at] / D50[at] for at in range(3)]
    x, y, z = [
        ratio ** (1 / 3) if ratio > 216 / 24389 else (ratio * 24389 / 27 + 16) / 116 for ratio in ratios
    ]
    return [116 * y - 16, 500 * (x - y), 200 * (y - z)]


def _words(values: list[float]) -> bytes:
    return struct.pack(f">{len(values)}H", *[min(max(round(value), 0), 0xFFFF) for value in values])


def _fixed(values: list[float]) -> bytes:
    return struct.pack(f">{len(values)}i", *[round(value * 0x10000) for value in values])


def _profile(space: bytes, connection: bytes, own_tags: dict[bytes, bytes]) -> bytes:
    name = b"CIE-based space\0"
    tags = {
        b"desc": b"desc" + struct.pack(">2I", 0, len(name)) + name + bytes(78),
        b"cprt": b"text" + bytes(4) + b"No copyright\0",
        b"wtpt": b"XYZ " + bytes(4) + _fixed(D50),
        **own_tags,
    }
    start = 128 + 4 + 12 * len(tags)
    table, body = struct.pack(">I", len(tags)), b""
    for signature, data in tags.items():
        table += signature + struct.pack(">2I", start + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    header = struct.pack(">3I", start + len(body), 0, 0x02100000) + b"scnr" + space + connection
    header += struct.pack(">6H", 2000, 1, 1, 0, 0, 0) + b"acsp" + bytes(28) + _fixed(D50)
    return header.ljust(128, b"\0") + table + body


def gray_profile(luminances: list[float]) -> bytes:
    """A gray profile, from luminances sampled evenly from 0 to 1."""
    curve = struct.pack(">2I", 0, len(luminances)) + _words([value * 0xFFFF for value in luminances])
    return _profile(b"GRAY", b"XYZ ", {b"kTRC": b"curv" + curve})


def gamma_profile(exponents: list[float], colorants: list[list[float]]) -> bytes:
    """A gray profile, or an RGB one with the D50 XYZ of each primary. Raises ValueError if out of range."""
    if not all(0.01 < exponent < 255 for exponent in exponents) or not all(
        abs(value) < 100 for xyz in colorants for value in xyz
    ):
        raise ValueError("a gamma or a primary is out of range")
    curves = [b"curv" + struct.pack(">2I", 0, 1) + _words([exponent * 256]) for exponent in exponents]
    if len(curves) == 1:
        return _profile(b"GRAY", b"XYZ ", {b"kTRC": curves[0]})
    tags = {}
    for letter, curve, xyz in zip((b"r", b"g", b"b"), curves, colorants, strict=True):
        tags.update({letter + b"TRC": curve, letter + b"XYZ": b"XYZ " + bytes(4) + _fixed(xyz)})
    return _profile(b"RGB ", b"XYZ ", tags)


def colorants_of(chromaticities: tuple[float, ...]) -> list[list[float]]:
    """The D50 XYZ of each primary, from x and y of white, red, green and blue. Raises ValueError."""
    white, *primaries = [
        [x, y, 1 - x - y] for x, y in zip(chromaticities[::2], chromaticities[1::2], strict=True)
    ]
    whole = _determinant(primaries)
    if abs(whole) < 1e-6 or min(white) <= 0:
        raise ValueError("the chromaticities span no colour space")
    white = [value / white[1] for value in white]
    # Cramer's rule gives the strength of each primary that makes them add up to white.
    strengths = [_determinant([*primaries[:at], white, *primaries[at + 1 :]]) / whole for at in range(3)]
    return [adapt_to_d50([strengths[at] * value for value in primaries[at]], white) for at in range(3)]


def _determinant(rows: list[list[float]]) -> float:
    (a, b, c), (d, e, f), (g, h, i) = rows
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)


def table_profile(colors: list[list[float]], size: int) -> bytes:
    """An RGB profile, from D50 XYZ `colors` on a cube of side `size` whose last axis varies fastest."""
    encoded: list[float] = []
    for xyz in colors:
        lightness, a, b = _lab_of(xyz)
        encoded.extend([lightness * 652.8, (a + 128) * 256, (b + 128) * 256])
    straight = _words([0.0, 65535.0] * 3)
    head = struct.pack(">I4B", 0, 3, 3, size, 0) + _fixed([1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0])
    table = head + struct.pack(">2H", 2, 2) + straight + _words(encoded) + straight
    return _profile(b"RGB ", b"Lab ", {b"A2B0": b"mft2" + table})
