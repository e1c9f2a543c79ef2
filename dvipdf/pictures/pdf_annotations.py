"""The annotations of an included PDF page that print, such as stamps, highlights and filled-in fields."""

from __future__ import annotations

from pikepdf import Array, Dictionary, Name, Stream

from dvipdf.formats.pdf.values import HIDDEN, PRINTED
from dvipdf.graphics.matrix import Box, Matrix, transform_box
from dvipdf.hints import Any
from dvipdf.pictures.pdf_layers import Layers, entry_at


def rectangle_of(numbers: Any) -> Box | None:
    """A PDF rectangle with its corners in order, or None if it has no area."""
    if not isinstance(numbers, Array) or len(numbers) != 4:
        return None
    x0, y0, x1, y1 = (float(numbers[index]) for index in range(4))
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)) if x0 != x1 and y0 != y1 else None


def printed_appearances(page: Any, layers: Layers, remarks: list[str]) -> list[tuple[Any, Matrix]]:
    """The form of each annotation that prints, and the matrix that places it (ISO 32000-1, 12.5.5)."""
    annotations: Any = page.get("/Annots")
    placed: list[tuple[Any, Matrix]] = []
    for annotation in annotations if isinstance(annotations, Array) else []:
        flags = annotation.get("/F") if isinstance(annotation, Dictionary) else None
        if not isinstance(flags, int) or flags & (HIDDEN | PRINTED) != PRINTED:
            continue
        try:
            appearance = _appearance(annotation, layers, remarks)
        except (TypeError, ValueError):
            remarks.append("a malformed annotation is left out")
            continue
        if appearance is not None:
            placed.append(appearance)
    return placed


def _appearance(annotation: Any, layers: Layers, remarks: list[str]) -> tuple[Any, Matrix] | None:
    """An annotation's normal appearance and the matrix that places it, or None if it shows nothing."""
    area = rectangle_of(annotation.get("/Rect"))
    if area is None or not layers.shows(annotation.get("/OC")):
        return None
    form = entry_at(annotation, "/AP", "/N")
    if form is None and _leaves_ink(annotation):
        kind = str(annotation.get("/Subtype", "")).lstrip("/")
        remarks.append(
            f"a {kind!r} annotation has no stored appearance and is left out; "
            "print the file to PDF from a viewer, and include that"
        )
    if isinstance(form, Dictionary):
        form = form.get(str(annotation.get("/AS", "/Off")))
    matrix = _fitted(form, area) if isinstance(form, Stream) else None
    if matrix is None:
        return None
    form.Subtype = Name.Form  # viewers do without it here, but not in an XObject
    layers.fix(form)
    return form, matrix


def _leaves_ink(annotation: Any) -> bool:
    """Whether a viewer would make up an appearance. A link's frame is no part of the figure."""
    if annotation.get("/Subtype") == Name.Widget:
        fields = (annotation, annotation.get("/Parent"))
        return any(
            isinstance(field, Dictionary) and str(field.get("/V", "")) not in ("", "/Off") for field in fields
        )
    return annotation.get("/Subtype") not in (Name.Link, Name.Popup)


def _fitted(form: Any, area: Box) -> Matrix | None:
    """The matrix that maps a form's transformed box to `area`, or None if the box is empty."""
    box = rectangle_of(form.get("/BBox"))
    if box is None:
        return None
    a, b, c, d, e, f = (float(number) for number in form.get("/Matrix", [1, 0, 0, 1, 0, 0]))
    left, bottom, right, top = transform_box(box, (a, b, c, d, e, f))
    if left == right or bottom == top:
        return None
    across, up = (area[2] - area[0]) / (right - left), (area[3] - area[1]) / (top - bottom)
    return (across, 0.0, 0.0, up, area[0] - left * across, area[1] - bottom * up)
