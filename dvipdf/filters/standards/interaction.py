"""Gives annotations the flags, colours and appearances that PDF/A demands (ISO 19005-2, section 6.3)."""

from __future__ import annotations

from typing import Final

from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import allows_annotation, needs_appearance
from dvipdf.filters.standards.appearances import appearance_of
from dvipdf.filters.standards.colors import LegalColors
from dvipdf.filters.standards.lettering import Lettering
from dvipdf.formats.pdf.objects import Dictionary, Indirect
from dvipdf.formats.pdf.values import PRINTED, annotation_flags, entries_of, followed, numbers_of
from dvipdf.graphics.matrix import scaling
from dvipdf.graphics.page_boxes import box_of, placed_annotation

_TOGGLE_NO_VIEW: Final = 256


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
            states[state] = appearance_of(kind, shown, box, lettering)
    if is_button:
        entries["AS"], entries["AP"] = state, {"N": states}
    else:
        entries["AP"] = {"N": states[state]} if state in states else None
