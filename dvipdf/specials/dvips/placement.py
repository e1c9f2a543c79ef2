"""The placement of a `psfile` figure in PostScript output, where no interpreter works it out.

It is needed for the figures that we paint ourselves, which are pictures and frames.
"""

from __future__ import annotations

from dvipdf.graphics.matrix import Matrix, multiply, rotation, scaling, translation
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.state import Clip
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvips.syntax import Figure


def place(figure: Figure, origin: Matrix, clip: Clip | None) -> tuple[Matrix, Clip | None]:
    """Return the figure's matrix and clip, as `@setspecial` in prologue.ps makes them.

    `origin` is the matrix at the special, in big points with y up.
    """
    given = figure.keywords
    clipping = [key for key in given if key in ("hsize", "vsize", "clip")][-1:]
    if clipping and clipping != ["clip"]:
        window = (0.0, 0.0, given.get("hsize", 612.0), given.get("vsize", 792.0))
        clip = Clip(rectangle(window).transformed(origin), False, clip)
    matrix = multiply(translation(given.get("hoffset", 0.0), given.get("voffset", 0.0)), origin)
    matrix = multiply(scaling(given.get("hscale", 100.0) / 100, given.get("vscale", 100.0) / 100), matrix)
    matrix = multiply(rotation(given.get("angle", 0.0)), matrix)
    left, bottom, right, top = [given.get(key, 0.0) for key in ("llx", "lly", "urx", "ury")]
    sides = [
        (given[key] / 10, side)
        for key, side in (("rwi", right - left), ("rhi", top - bottom))
        if key in given
    ]
    if any(side == 0.0 for _, side in sides):
        raise SpecialError("a box of no width or height cannot be scaled")
    if sides:
        factors = [wanted / side for wanted, side in sides]
        matrix = multiply(translation(-left, -bottom), multiply(scaling(factors[0], factors[-1]), matrix))
    if clipping == ["clip"]:
        clip = Clip(rectangle((left, bottom, right, top)).transformed(matrix), False, clip)
    return matrix, clip
