"""Draws the annotations that a document leaves for the viewer to draw (ISO 32000-1, section 12.5.6)."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.formats.pdf.values import entries_of, items_of, numbers_of
from dvipdf.graphics.matrix import Box

_ICON_SIZE: Final = 18.0
_KAPPA: Final = 0.5523  # how far the control points of a quarter circle lie along its tangents
_MARKUP_HEIGHTS: Final = {"Underline": 0.07, "Squiggly": 0.07, "StrikeOut": 0.45}


def appearance_of(kind: str, entries: Dictionary, box: Box) -> Stream | None:
    """A form that shows the annotation, or None if that needs text or a shape that is not drawn here."""
    form: Dictionary = {"Type": "XObject", "Subtype": "Form", "BBox": list(box), "Resources": {}}
    content: bytes | None
    if box[0] == box[2] or box[1] == box[3]:
        content = b""
    elif kind in ("Text", "FileAttachment"):
        content = _note(entries, box)
    elif kind == "Widget":
        content = _empty_field(entries, box)
    elif kind == "Highlight" or kind in _MARKUP_HEIGHTS:
        content = _markup(kind, entries, box)
    else:
        content = _shape(kind, entries, box)
    if content is None:
        return None
    state: Dictionary = {"CA": entries.get("CA"), "ca": entries.get("CA")}
    form["Resources"] = {"ExtGState": {"G": {**state, "BM": "Multiply" if kind == "Highlight" else None}}}
    return Stream(form, b"/G gs " + content)


def _operation(operator: bytes, *operands: float) -> bytes:
    return b" ".join([*map(number, operands), operator, b""])


def _color(value: Value, stroking: bool) -> bytes:
    """The operator that sets a colour, or nothing if the annotation gives none."""
    parts = numbers_of(value)
    operator = {1: b"g", 3: b"rg", 4: b"k"}.get(len(parts))
    return b"" if operator is None else _operation(operator.upper() if stroking else operator, *parts)


def _line_width(entries: Dictionary) -> float:
    widths = [entries_of(entries.get("BS")).get("W"), *items_of(entries.get("Border"))[2:3], 1.0]
    return next(float(width) for width in widths if isinstance(width, (int, float)))


def _painted(path: bytes, stroke: Value, fill: Value, width: float) -> bytes:
    pen, brush = _color(stroke, True) if width > 0 else b"", _color(fill, False)
    operator = b"B" if pen and brush else b"S" if pen else b"f" if brush else b"n"
    return pen + brush + _operation(b"w", width) + path + operator


def _rectangle(box: Box, width: float) -> bytes:
    left, bottom, right, top = box
    return _operation(b"re", left + width / 2, bottom + width / 2, right - left - width, top - bottom - width)


def _note(entries: Dictionary, box: Box) -> bytes:
    """A small sheet of paper with three lines, in the upper left corner."""
    size = min(_ICON_SIZE, box[2] - box[0], box[3] - box[1])
    place = _operation(b"cm", size, 0, 0, size, box[0], box[3] - size)
    lines = b"".join([b".25 %s m .75 %s l " % (height, height) for height in (b".3", b".5", b".7")])
    return place + (_color(entries.get("C"), False) or b"1 g ") + b".05 w .05 .05 .9 .9 re B " + lines + b"S"


def _empty_field(entries: Dictionary, box: Box) -> bytes | None:
    look = entries_of(entries.get("MK"))
    value = entries.get("V") or entries_of(entries.get("Parent")).get("V")
    flags = entries.get("Ff")
    has_caption = look.get("CA") and isinstance(flags, int) and flags >> 16 & 1  # as a push button has
    if has_caption or value not in (None, b"", b"\xfe\xff", "Off"):
        return None
    width = _line_width(entries)
    return _painted(_rectangle(box, width), look.get("BC"), look.get("BG"), width)


def _markup(kind: str, entries: Dictionary, box: Box) -> bytes:
    corners = numbers_of(entries.get("QuadPoints"))
    corners = corners[: len(corners) // 8 * 8] or list(box)
    path = b""
    for start in range(0, len(corners), 8):
        xs, ys = corners[start : start + 8 : 2], corners[start + 1 : start + 8 : 2]
        bottom, height = min(ys), max(ys) - min(ys)
        if kind in _MARKUP_HEIGHTS:
            bottom, height = bottom + height * _MARKUP_HEIGHTS[kind], height / 14
        path += _operation(b"re", min(xs), bottom, max(xs) - min(xs), height)
    return _painted(path, None, entries.get("C", [1, 1, 0] if kind == "Highlight" else [0]), 0)


def _shape(kind: str, entries: Dictionary, box: Box) -> bytes | None:
    width, fill = _line_width(entries), entries.get("IC")
    if kind == "Square":
        path = _rectangle(box, width)
    elif kind == "Circle":
        path = _ellipse(box, width)
    elif kind == "Polygon":
        path = _lines(entries.get("Vertices")) + b"h "
    elif kind in ("Line", "PolyLine", "Ink") and all(end == "None" for end in items_of(entries.get("LE"))):
        strokes = items_of(entries.get("InkList")) or [entries.get("L") or entries.get("Vertices")]
        path, fill = b"".join(map(_lines, strokes)), None
    else:
        return None
    return _painted(path, entries.get("C", [0]), fill, width)


def _lines(points: Value) -> bytes:
    values = numbers_of(points)
    return b"".join(
        [_operation(b"l" if at else b"m", *values[at : at + 2]) for at in range(0, len(values) - 1, 2)]
    )


def _ellipse(box: Box, width: float) -> bytes:
    x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
    across, up = x - box[0] - width / 2, y - box[1] - width / 2
    path = _operation(b"m", x + across, y)
    points = [(1.0, _KAPPA), (_KAPPA, 1.0), (0.0, 1.0)]
    for _ in range(4):
        path += _operation(b"c", *[value for a, b in points for value in (x + a * across, y + b * up)])
        points = [(-b, a) for a, b in points]
    return path
