"""The pdfmark NI, by which pgf gives the image in a figure a soft mask or asks for smoothing."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import GRAY
from dvipdf.graphics.device import Painter
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.state import Surface
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark import ObjectName


class NamedImages:
    """The images that pdfmark NI has named, and that pdfmark PUT can change.

    The PUT comes after the image. So all painting from NI on is held back, and reaches the device after the
    PUT.
    """

    def __init__(self, surface: Surface) -> None:
        self.awaited: str | None = None  # the name that the next image gets
        self._surface = surface
        self._images: dict[str, Image | None] = {}
        self._held: tuple[Drawing, Painter] | None = None

    def run(self, kind: str, operands: list[Value]) -> bool:
        """Carry out the pdfmark if it concerns a named image, and return whether it did."""
        if kind == "NI":
            self._name_next(operands[-1] if operands else None)
            return True
        name = operands[0] if kind == "PUT" and len(operands) == 2 else None
        if not isinstance(name, ObjectName) or name.name not in self._images:
            return False
        image, entries = self._images[name.name], operands[1]
        ignored: list[str] = []
        if image is not None and isinstance(entries, dict):
            ignored = self._change(image, entries)
        self.release()
        if ignored:
            raise SpecialError(
                f"pdfmark PUT: the image {{{name.name}}} cannot take this {' or '.join(ignored)}"
            )
        return True

    def see(self, image: Image) -> None:
        """Give the awaited name, if there is one, to an image that is being painted."""
        if self.awaited is not None:
            self._images[self.awaited] = image
            self.awaited = None

    def release(self) -> None:
        """Paint what has been held back."""
        self.awaited = None
        if self._held is not None and self._surface.painter is self._held[0]:
            drawing, self._surface.painter = self._held
            drawing.replay(self._surface.painter)
        self._held = None

    def _name_next(self, name: Value) -> None:
        if not isinstance(name, ObjectName):
            raise SpecialError("pdfmark NI: /_objdef must give a name in braces")
        self.release()
        self.awaited = name.name
        self._images[name.name] = None
        self._held = (Drawing(), self._surface.painter)
        self._surface.painter = self._held[0]

    def _change(self, image: Image, entries: dict[str, Value]) -> list[str]:
        """Apply the entries of a PUT. Return the keys that would change the picture but cannot be obeyed."""
        ignored: list[str] = [key for key in ("Mask", "Matte") if key in entries]
        image.interpolate = entries.get("Interpolate", image.interpolate) is True
        if entries.get("Decode") == [1, 0]:
            image.decode = (1.0, 0.0)
        elif entries.get("Decode") not in (None, [0, 1], [0, 1] * 3, [0, 1] * 4):
            ignored.append("Decode")
        name = entries.get("SMask")
        mask = self._images.get(name.name) if isinstance(name, ObjectName) else None
        if mask is not None and mask is not image and mask.space is GRAY and mask.alpha is None:
            image.alpha = mask
        elif name is not None:
            ignored.append("SMask")
        return ignored
