"""PDF's calibrated colour spaces as PostScript's CIE-based ones (PostScript Language Reference, 4.8.3).

Single colours and images are converted to sRGB instead. These spaces serve where the printer must compute
the colours itself, in a shading or from a tint.
"""

from __future__ import annotations

from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import hexadecimal, numbers
from dvipdf.devices.postscript.values import Code
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.color.colorimetry import D50, SRGB_CHROMATICITIES, colorants_of
from dvipdf.graphics.color.management import GRID, Calibration, LabCalibration, ProfileCalibration
from dvipdf.hints import Final

_FROM_SRGB: Final = Code(b"{dup .04045 le {12.92 div} {.055 add 1.055 div 2.4 exp} ifelse}")
_FROM_LIGHTNESS: Final = b"{dup 6 29 div ge {dup dup mul mul} {4 29 div sub 108 841 div mul} ifelse %s mul}"


def cie_based(space: Calibration, requirements: Requirements) -> Value:
    return _lab_space(space) if isinstance(space, LabCalibration) else _table_space(space, requirements)


def _lab_space(space: LabCalibration) -> Value:
    entries: Dictionary = {
        "RangeABC": space.ranges,
        "DecodeABC": [Code(b"{16 add 116 div}"), Code(b"{500 div}"), Code(b"{200 div}")],
        "MatrixABC": [1, 1, 1, 1, 0, 0, 0, 0, -1],
        "RangeLMN": [-1, 2] * 3,
        "DecodeLMN": [Code(_FROM_LIGHTNESS % numbers([white])) for white in D50],
        "WhitePoint": D50,
    }
    return ["CIEBasedABC", entries]


def _table_space(space: ProfileCalibration, requirements: Requirements) -> Value:
    entries: Dictionary = {"WhitePoint": D50, "DecodeLMN": [_FROM_SRGB] * 3}
    if space.mode == "L":
        lookup = Code(b"{255 mul round cvi %s exch get 255 div}" % hexadecimal(space.table))
        entries.update(DecodeA=lookup, MatrixLMN=[D50[0], 0, 0, 0, D50[1], 0, 0, 0, D50[2]])
        return ["CIEBasedA", entries]
    requirements.need_level_3()
    size = 3 * GRID * GRID
    planes = [Code(hexadecimal(space.table[at * size : (at + 1) * size])) for at in range(GRID)]
    primaries = [value for xyz in colorants_of(SRGB_CHROMATICITIES) for value in xyz]
    entries.update(Table=[GRID, GRID, GRID, planes], MatrixLMN=primaries)
    return ["CIEBasedDEF", entries]
