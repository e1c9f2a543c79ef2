"""The Picture class, and the helpers that all readers of bitmaps share."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.formats.icc import Profile
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix, multiply, scaling
from dvipdf.graphics.state import Surface


class Picture:
    """A figure that is ready to paint.

    `box` is its natural extent in big points. `remarks` tell the user how it differs from the file as a
    viewer shows it. `damage` is what a library found wrong in a file that it could still read.
    """

    def __init__(self, xobject: Image | Drawing, box: Box) -> None:
        self.xobject = xobject
        self.box = box
        self.remarks: list[str] = []
        self.damage: list[str] = []

    def paint(self, surface: Surface, matrix: Matrix) -> None:
        """Paint the figure. `matrix` leads from the space of `box` to page space."""
        if isinstance(self.xobject, Image):
            placed = multiply(scaling(self.box[2], self.box[3]), matrix)
            surface.painter.image(self.xobject, placed, surface.state)
        else:
            surface.painter.form(self.xobject, matrix, surface.state)


def bitmap_picture(image: Image, resolution: tuple[float, float] | None) -> Picture:
    """An image at its natural size. `resolution` is in pixels per inch, and is 72 by default."""
    across, down = resolution or (72.0, 72.0)
    return Picture(image, (0.0, 0.0, image.width * 72.0 / across, image.height * 72.0 / down))


def profile_remarks(profile: bytes) -> list[str]:
    """A remark if an ICC profile is damaged. One for the wrong colours is ignored silently, as in viewers."""
    return (
        ["its colour profile is damaged and is ignored"] if profile and not Profile(profile).is_whole else []
    )


def orientation_remarks(orientation: int) -> list[str]:
    """A remark if Exif data turn the picture. We cannot turn it, as TeX has left room for it unturned."""
    if not 2 <= orientation <= 8:
        return []
    angle = {3: 180, 6: -90, 8: 90}.get(orientation)
    remedy = "save it upright" + (
        f", or include it with angle={angle} and ignore this warning" if angle else ""
    )
    return [f"viewers turn or mirror it as its Exif data say, but TeX places it as it is stored; {remedy}"]


def check_size(width: int, height: int, most_pixels: int, file: str) -> None:
    if width * height > most_pixels:
        raise FormatError(file, None, f"an image of {width} by {height} pixels is {past_limit(most_pixels)}")


def past_limit(most_pixels: int) -> str:
    return f"past the limit of {most_pixels} pixels (limits.image_pixels)"
