"""Transfer functions (PLRM 7.3).

They are applied to colours and samples here, as few PDF readers apply them.
"""

from __future__ import annotations

from dvipdf.graphics.color import CMYK, GRAY, RGB, Color, ColorSpace, to_rgb
from dvipdf.hints import Final, final
from dvipdf.postscript.graphics.entries import clamp, evaluate
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array

_GRAY: Final = 3


def sample_curve(vm: Interpreter, procedure: Array) -> list[float] | None:
    """The values of a transfer procedure at 256 levels, or None if it changes nothing."""
    if procedure.length == 0:
        return None
    curve = [clamp(evaluate(vm, procedure, [level / 255.0], 1)[0]) for level in range(256)]
    return curve if any(abs(value * 255.0 - level) > 0.25 for level, value in enumerate(curve)) else None


@final
class Transfer:
    """The four transfer functions. `procedures` are those for red, green, blue and gray."""

    def __init__(self, vm: Interpreter, procedures: list[Array]) -> None:
        self.procedures = procedures
        sampled = {procedure: sample_curve(vm, procedure) for procedure in dict.fromkeys(procedures)}
        self._curves = [sampled[procedure] for procedure in procedures]
        self.is_identity = all(curve is None for curve in self._curves)

    def component(self, space: ColorSpace, index: int, value: float) -> float:
        """Transfer one component of a device colour.

        The functions work on light, so CMYK is inverted first.
        """
        curve = self._curves[_GRAY if space is GRAY else index]
        if curve is None:
            return value
        position = clamp(1.0 - value if space is CMYK else value) * 255.0
        below = min(int(position), 254)
        light = curve[below] + (curve[below + 1] - curve[below]) * (position - below)
        return 1.0 - light if space is CMYK else light

    def color(self, color: Color) -> Color:
        space = color.space
        if self.is_identity or color.pattern is not None or space not in (GRAY, RGB, CMYK):
            return color
        if space is CMYK and self.component(CMYK, _GRAY, 0.0) > 0.5:
            # A negative would put full black ink under every colour.
            color = Color(RGB, to_rgb(color))
        values = [self.component(color.space, index, value) for index, value in enumerate(color.values)]
        return Color(color.space, tuple(values))
