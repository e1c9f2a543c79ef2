"""The work behind dvipdf-font, as functions. docs/font-tools.md describes them."""

from importlib import import_module

from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dvipdf.fonts.xerox.choice import Choice
    from dvipdf.foundry.compilers import pltotf, tftopl, vftovp, vptovf
    from dvipdf.foundry.conversion.convert import convert_font
    from dvipdf.foundry.inspection.show import show_font
    from dvipdf.foundry.outcome import Outcome
    from dvipdf.foundry.textfonts.make import afm2tfm

__all__ = [
    "Choice",
    "Outcome",
    "afm2tfm",
    "convert_font",
    "pltotf",
    "show_font",
    "tftopl",
    "vftovp",
    "vptovf",
]

_MODULES = {
    "Choice": "fonts.xerox.choice",
    "Outcome": "foundry.outcome",
    "afm2tfm": "foundry.textfonts.make",
    "convert_font": "foundry.conversion.convert",
    "show_font": "foundry.inspection.show",
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"dvipdf.{_MODULES.get(name, 'foundry.compilers')}"), name)
