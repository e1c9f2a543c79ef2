"""Gives annotations the flags, colours and appearances that PDF/A demands (ISO 19005-2, section 6.3).

It draws those that a document leaves for the viewer to draw (ISO 32000-1, section 12.5.6).
"""

from __future__ import annotations

from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import allows_annotation, needs_appearance
from dvipdf.filters.standards.colors import LegalColors
from dvipdf.filters.standards.lettering import Lettering
from dvipdf.formats.pdf.objects import Dictionary, Indirect, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.formats.pdf.values import (
    PRINTED,
    annotation_flags,
    entries_of,
    followed,
    items_of,
    numbers_of,
    text_of,
)
from dvipdf.graphics.matrix import Box, scaling
from dvipdf.graphics.page_boxes import box_of, placed_annotation
from dvipdf.hints import Final

_TOGGLE_NO_VIEW: Final = 256
# Flags of a field (tables 226 and 228).
_MULTILINE: Final = 1 << 12
_PASSWORD: Final = 1 << 13
_PUSH_BUTTON: Final = 1 << 16
_ICON_SIZE: Final = 18.0
_KAPPA: Final = 0.5523  # how far the control points of a quarter circle lie along its tangents
_MARKUP_HEIGHTS: Final = {"Underline": 0.07, "Squiggly": 0.07, "StrikeOut": 0.45}


def printed_flags(flags: int) -> int:
    return flags & ~_TOGGLE_NO_VIEW | PRINTED


def mend_annotation(
    entries: Dictionary, colors: LegalColors, lettering: Lettering, findings: Findings, is_mirrored: bool
) -> None:
    standard, kind = findings.standard, str(followed(entries.get("Subtype")))
    if standard.is_for_print or not allows_annotation(standard, kind):
        return
    entries["F"] = printed_flags(annotation_flags(entries))
    has_rgb = colors.intent is None or colors.intent.space == "rgb"
    if standard.is_pdfa_1 and not has_rgb and (entries.get("C") or entries.get("IC")):
        findings.mended("coloured annotations without an RGB output intent", "their borders are black")
        entries["C"] = entries["IC"] = None
    if (is_needed := needs_appearance(standard, kind)) or "AP" in entries:
        _mend_appearance(entries, kind, is_needed, lettering, is_mirrored)


def _mend_appearance(
    entries: Dictionary, kind: str, is_needed: bool, lettering: Lettering, is_mirrored: bool
) -> None:
    """Leave only the normal appearance, which is a dictionary of states for a button and else a stream."""
    normal = entries_of(entries.get("AP")).get("N")
    field_type = followed(entries.get("FT")) or entries_of(entries.get("Parent")).get("FT")
    is_button = kind == "Widget" and field_type == "Btn"
    state = str(followed(entries.get("AS")) or "Off")
    # hyperref gives empty dictionaries as appearances, and relies on the viewer to replace them.
    given = entries_of(normal) if isinstance(normal, dict) else {state: normal}
    states: Dictionary = {name: form for name, form in given.items() if isinstance(form, Indirect)}
    # Viewers draw text markup at its QuadPoints, but an appearance shows only within the Rect.
    corners = numbers_of(entries.get("QuadPoints"))
    if is_needed and state not in states and len(corners) >= 8:
        entries["Rect"] = [min(corners[::2]), min(corners[1::2]), max(corners[::2]), max(corners[1::2])]
    if is_needed and state not in states:
        # The writer mirrors the annotation's Rect, and a viewer fits the appearance to that.
        shown = entries_of(placed_annotation(entries, scaling(-1.0, 1.0)) if is_mirrored else entries)
        if (box := box_of(shown.get("Rect"))) is not None:
            states[state] = _appearance_of(kind, shown, box, lettering)
    if is_button:
        entries["AS"], entries["AP"] = state, {"N": states}
    else:
        entries["AP"] = {"N": states[state]} if state in states else None


def _appearance_of(kind: str, entries: Dictionary, box: Box, lettering: Lettering) -> Stream | None:
    """A form that shows the annotation, or None if that needs a character or a shape that we lack."""
    form: Dictionary = {"Type": "XObject", "Subtype": "Form", "BBox": list(box)}
    content: bytes | None
    text: str | None = ""
    if box[0] == box[2] or box[1] == box[3]:
        content = b""
    elif kind in ("Text", "FileAttachment"):
        content = _note(entries, box)
    elif kind == "Widget":
        entries = {**entries_of(entries.get("Parent")), **entries}
        content, text = _field(entries, box)
    elif kind == "FreeText":
        # A callout has a line, and its text takes only a part of the rectangle.
        width, (left, bottom, right, top) = (
            _line_width(entries),
            [*numbers_of(entries.get("RD")), 0, 0, 0, 0][:4],
        )
        box = (box[0] + left, box[1] + bottom, box[2] - right, box[3] - top)
        content = _painted(_lines(entries.get("CL")), [0], None, width) + b" " if "CL" in entries else b""
        content += _painted(_rectangle(box, width), [0], entries.get("C"), width)
        text = text_of(entries.get("Contents"))
    elif kind == "Highlight" or kind in _MARKUP_HEIGHTS:
        content = _markup(kind, entries, box)
    else:
        content = _shape(kind, entries, box)
    if content is None or text is None:
        return None
    state: Dictionary = {"CA": entries.get("CA"), "ca": entries.get("CA")}
    resources: Dictionary = {"ExtGState": {"G": {**state, "BM": "Multiply" if kind == "Highlight" else None}}}
    if text:
        alignment = 1 if _has_flag(entries, _PUSH_BUTTON) else entries.get("Q")
        wraps = kind == "FreeText" or _has_flag(entries, _MULTILINE)
        drawing = lettering.drawing(text, box, entries.get("DA"), alignment, wraps)
        if drawing is None:
            return None
        resources["XObject"] = {"Text": drawing}
        content += b" /Text Do"
    return Stream({**form, "Resources": resources}, b"/G gs " + content)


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


def _field(entries: Dictionary, box: Box) -> tuple[bytes, str | None]:
    """A field's frame and its text. The text is None for a value that is not text, such as a signature."""
    look, width = entries_of(entries.get("MK")), _line_width(entries)
    frame = _painted(_rectangle(box, width), look.get("BC"), look.get("BG"), width)
    if entries.get("FT") == "Btn" and not _has_flag(entries, _PUSH_BUTTON):
        return frame + (b"" if entries.get("AS") in (None, "Off") else _tick(box)), ""
    value = look.get("CA") if _has_flag(entries, _PUSH_BUTTON) else entries.get("V")
    if value is None or _has_flag(entries, _PASSWORD):
        return frame, ""
    return frame, text_of(value) if isinstance(value, bytes) else None


def _tick(box: Box) -> bytes:
    size = min(box[2] - box[0], box[3] - box[1])
    place = _operation(b"cm", size, 0, 0, size, (box[0] + box[2] - size) / 2, (box[1] + box[3] - size) / 2)
    return b" q " + place + b"0 G .1 w .25 .5 m .43 .3 l .77 .73 l S Q"


def _has_flag(field: Dictionary, flag: int) -> bool:
    flags = field.get("Ff")
    return isinstance(flags, int) and flags & flag != 0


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
