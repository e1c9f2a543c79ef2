"""The rules for annotations and actions (ISO 19005-2, sections 6.3 to 6.5; ISO 15930-7, 6.17 and 6.18)."""

from __future__ import annotations

from typing import Final

from dvipdf.devices.pdf.features import features_of
from dvipdf.devices.pdf.standards.appearances import appearance_of
from dvipdf.devices.pdf.standards.colors import LegalColors
from dvipdf.devices.pdf.standards.lettering import Lettering
from dvipdf.document.findings import Demand, Findings
from dvipdf.document.standards import Standard
from dvipdf.formats.pdf.objects import Dictionary, Indirect, Stream
from dvipdf.formats.pdf.values import PRINTED, UNSEEN, annotation_flags, entries_of, followed, numbers_of
from dvipdf.graphics.page_boxes import box_of

_FIRST_KINDS: Final = frozenset(
    "Text Link FreeText Line Square Circle Highlight Underline Squiggly StrikeOut Stamp Ink Popup Widget "  # noqa: SIM905
    "PrinterMark TrapNet".split()
)
_LATER_KINDS: Final = _FIRST_KINDS | {"Polygon", "PolyLine", "Caret", "FileAttachment", "Watermark", "Redact"}
_NEVER_DRAWN: Final = ("Caret", "Watermark", "Redact")
_ACTIONS: Final = ("GoTo", "GoToR", "Thread", "URI", "Named", "SubmitForm")
_PAGE_TURNS: Final = ("NextPage", "PrevPage", "FirstPage", "LastPage")
_TOGGLE_NO_VIEW: Final = 256


def allows_annotation(standard: Standard, kind: str) -> bool:
    if standard.is_for_print:
        return kind in ("PrinterMark", "TrapNet", "Link", "Popup")
    if kind == "FileAttachment" and standard.is_pdfa_4:
        return standard.allows_attachments
    return kind in (_FIRST_KINDS if standard.is_early else _LATER_KINDS)


def mend_annotation(
    entries: Dictionary, colors: LegalColors, lettering: Lettering, findings: Findings
) -> None:
    standard, kind = findings.standard, str(followed(entries.get("Subtype")))
    if not allows_annotation(standard, kind):
        # No standard is advised that would only go on to ask for an appearance which we cannot draw.
        can_show = kind not in _NEVER_DRAWN or "N" in entries_of(entries.get("AP"))
        version = max([version for version, _ in features_of(entries)], default="")
        demand = Demand(lambda other: can_show and allows_annotation(other, kind), version)
        findings.demand(demand, f"a {kind} annotation is not allowed", "remove it")
        return
    if standard.is_for_print:
        return
    if annotation_flags(entries) & UNSEEN:
        findings.fault(f"a {kind} annotation is hidden", "remove it, or let it show")
    entries["F"] = annotation_flags(entries) & ~_TOGGLE_NO_VIEW | PRINTED
    if kind == "Widget" and entries.pop("A", None) is not None:
        findings.mended("actions in form fields")
    if standard.is_pdfa_1 and (entries.get("C") or entries.get("IC")):
        if colors.intent is None:
            colors.space("DeviceRGB")
        elif colors.intent.space != "rgb":
            findings.mended("coloured annotations without an RGB output intent", "their borders are black")
            entries["C"] = entries["IC"] = None
    _mend_appearance(entries, kind, lettering, findings)


def _mend_appearance(entries: Dictionary, kind: str, lettering: Lettering, findings: Findings) -> None:
    """Leave only the normal appearance, which is a dictionary of states for a button and else a stream."""
    normal = entries_of(entries.get("AP")).get("N")
    field_type = followed(entries.get("FT")) or entries_of(entries.get("Parent")).get("FT")
    is_button = kind == "Widget" and field_type == "Btn"
    state = str(followed(entries.get("AS")) or "Off")
    # hyperref gives empty dictionaries as appearances, and relies on the viewer to replace them.
    given = entries_of(normal) if isinstance(normal, dict) else {state: normal}
    states: Dictionary = {name: form for name, form in given.items() if isinstance(form, Indirect)}
    is_needed = kind == "Widget" or not (findings.standard.is_early or kind in ("Link", "Popup"))
    # Viewers draw text markup at its QuadPoints, but an appearance shows only within the Rect.
    corners = numbers_of(entries.get("QuadPoints"))
    if is_needed and state not in states and len(corners) >= 8:
        entries["Rect"] = [min(corners[::2]), min(corners[1::2]), max(corners[::2]), max(corners[1::2])]
    box = box_of(entries.get("Rect"))
    if is_needed and state not in states and box is not None:
        states[state] = appearance_of(kind, entries_of(entries), box, lettering)
        if states[state] is None:
            cause = f"a {kind} annotation has no appearance, and dvipdf cannot draw one for it"
            findings.fault(cause, "remove it, or typeset what it shows")
    if is_button:
        entries["AS"], entries["AP"] = state, {"N": states}
    else:
        entries["AP"] = {"N": states[state]} if state in states else None


def mend_actions(entries: Dictionary, findings: Findings) -> None:
    """Remove the forbidden actions that a dictionary starts."""
    standard = findings.standard
    if isinstance(followed(entries.get("AA")), dict):
        findings.mended("actions that run on events, such as the scripts of forms")
        del entries["AA"]
    for key in ("A", "OpenAction", "Next"):
        action = {} if isinstance(followed(entries.get(key)), Stream) else entries_of(entries.get(key))
        kind = action.get("S")
        if (
            key == "Next"
            and isinstance(entries.get("S"), str)
            and isinstance(followed(entries.get(key)), list)
        ):
            findings.mended("all kinds of action", "a list of further actions is left out")
            del entries[key]
        if not isinstance(kind, str):
            continue
        if standard.is_for_print:
            del entries[key]
            if kind == "GoTo":
                entries["Dest" if key == "A" else key] = action.get("D")
            else:
                findings.mended("actions")
        elif kind == "Named" and action.get("N") not in _PAGE_TURNS:
            findings.mended("links to a viewer's menu", "they do nothing")
            del entries[key]
        elif kind not in _ACTIONS and not (kind == "GoToE" and not standard.is_early):
            findings.mended(f"{kind} actions")
            del entries[key]
