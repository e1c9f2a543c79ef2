"""What the readers return: a file is a list of entries, and each loads as one of three kinds of font."""

from collections.abc import Callable
from dataclasses import dataclass, field

from dvipdf.formats.glyphs import BitmapGlyph, Outline
from dvipdf.records import NamedTuple

MICAS_PER_INCH = 2540
_FIRST_TEX_FACE = 54


@dataclass(frozen=True, slots=True)
class Label:
    """What a file or its name says of a font. An empty family or a size of 0 is not known."""

    family: str = ""
    face: int = 0  # the face byte of section 4
    micas: int = 0
    rotation: int = 0  # minutes of arc, anticlockwise
    resolution: tuple[float, float] | None = None  # pixels per inch across and up
    character_set: int = 0  # of the Xerox Character Code Standard, in which set 0 is nearly ASCII

    @property
    def logical_size(self) -> float | None:
        """The design size in points, which the face byte holds for a TeX font."""
        return (254 - self.face) / 2 if _FIRST_TEX_FACE <= self.face < 254 else None

    @property
    def style(self) -> str:
        """The three letters of section 2.1: weight, slope and expansion."""
        if self.face >= _FIRST_TEX_FACE:
            return "MRR"
        return "MBL"[self.face % 6 // 2] + "RI"[self.face % 2] + "RCE"[self.face % 18 // 6]

    @property
    def points(self) -> float:
        """The size in points. One near a half point is rounded to it, as files round micas differently."""
        # TeX's fonts were sized in its own points, and the others in 72nds of an inch.
        exact = self.micas * (72.27 if self.logical_size else 72) / MICAS_PER_INCH
        nearest = round(exact * 2) / 2
        return nearest if abs(nearest - exact) < max(0.06, exact / 250) else round(exact, 2)


def face_of_style(style: str) -> int | None:
    style = style.upper()
    if len(style) != 3 or style[0] not in "MBL" or style[1] not in "RI" or style[2] not in "RCE":
        return None
    return 2 * "MBL".index(style[0]) + "RI".index(style[1]) + 6 * "RCE".index(style[2])


def micas_of_points(points: float) -> int:
    return round(points * MICAS_PER_INCH / 72)


class OutlineGlyph(NamedTuple):
    """A glyph made of contours, measured in em."""

    outline: Outline
    dx: float
    dy: float


@dataclass(frozen=True, slots=True)
class RasterFont:
    """A font of bitmaps, which are cropped to their ink and have no `tfm_width`.

    `header` holds the file's own fields unchanged.
    """

    glyphs: dict[int, BitmapGlyph]
    header: dict[str, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class OutlineFont:
    """A font of outlines, and the warnings from reading it."""

    glyphs: dict[int, OutlineGlyph]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class WidthFont:
    """A font that has only widths, measured in `units_per_em`. `box` is left, bottom, width and height."""

    widths: dict[int, tuple[int, int]]
    box: tuple[int, int, int, int]
    units_per_em: int
    fixed: tuple[bool, bool]
    warnings: tuple[str, ...] = ()


XeroxFont = RasterFont | OutlineFont | WidthFont


@dataclass(frozen=True, slots=True)
class XeroxEntry:
    """One font of a file. It is not `whole` if the index puts some of it past the file's end."""

    format: str
    label: Label
    load: Callable[[], XeroxFont]
    whole: bool = True
