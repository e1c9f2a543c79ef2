"""The arithmetic of CIE XYZ, L*a*b* and sRGB colours."""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from dvipdf.hints import Final

D50: Final = [0.9642, 1.0, 0.8249]
SRGB_CHROMATICITIES: Final = (0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06)  # white, red, green, blue
# By their numbers in ICC profiles and PNG files.
RENDERING_INTENTS: Final = ("Perceptual", "RelativeColorimetric", "Saturation", "AbsoluteColorimetric")

# Matrices list the weights of their first input, then of the second and third, as PostScript does.
IDENTITY_3X3: Final = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]
_TO_CONES: Final = [0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296]  # Bradford's
_FROM_CONES: Final = [0.98699, 0.43231, -0.00853, -0.14705, 0.51836, 0.04004, 0.15996, 0.04929, 0.96849]
_D50_TO_SRGB: Final = [3.13386, -0.97877, 0.07195, -1.61687, 1.91614, -0.22899, -0.49061, 0.03345, 1.40524]


def transform(matrix: list[float], values: Sequence[float]) -> list[float]:
    return [sum(map(mul, matrix[column::3], values)) for column in range(3)]


def adapt_to_d50(xyz: list[float], white: list[float]) -> list[float]:
    """The colour that looks under D50 as `xyz` does under `white`."""
    cones, source, target = transform(_TO_CONES, xyz), transform(_TO_CONES, white), transform(_TO_CONES, D50)
    return transform(_FROM_CONES, [cones[at] * target[at] / source[at] for at in range(3)])


def srgb_of(xyz: list[float]) -> list[float]:
    """The sRGB components (IEC 61966-2-1) of a D50 colour, clipped to the gamut."""
    linear = [min(max(value, 0.0), 1.0) for value in transform(_D50_TO_SRGB, xyz)]
    return [12.92 * value if value <= 0.0031308 else 1.055 * value ** (1 / 2.4) - 0.055 for value in linear]


def xyz_of_lab(lab: Sequence[float]) -> list[float]:
    """The D50 XYZ of an L*a*b* colour (ISO 32000-1, 8.6.5.4)."""
    y = (lab[0] + 16) / 116
    roots = [y + lab[1] / 500, y, y - lab[2] / 200]
    ratios = [root**3 if root >= 6 / 29 else (root - 4 / 29) * 108 / 841 for root in roots]
    return [ratios[at] * D50[at] for at in range(3)]


def lab_of(xyz: list[float]) -> list[float]:
    ratios = (xyz[0] / D50[0], xyz[1] / D50[1], xyz[2] / D50[2])
    x, y, z = [
        ratio ** (1 / 3) if ratio > 216 / 24389 else (ratio * 24389 / 27 + 16) / 116 for ratio in ratios
    ]
    return [116 * y - 16, 500 * (x - y), 200 * (y - z)]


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
