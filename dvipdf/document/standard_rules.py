"""What PDF/A and PDF/X forbid in any dictionary. The filter removes it, and the writer refuses it."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections.abc import Iterator, Mapping

from dvipdf.document.standards import PRIVATE_USE, Standard
from dvipdf.errors import DvipdfError
from dvipdf.formats.icc import read_profile
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, is_group, items_of, text_of
from dvipdf.hints import Final

# The keys of a graphics state dictionary (ISO 32000-2, table 57), which need not give its Type.
_STATE_KEYS: Final = frozenset(
    "Type LW LC LJ ML D RI OP op OPM Font BG BG2 UCR UCR2 TR TR2 HT HTP HTO FL SM SA BM SMask CA ca AIS TK "  # noqa: SIM905
    "UseBlackPtComp".split()
)
INTENTS: Final = ("RelativeColorimetric", "AbsoluteColorimetric", "Perceptual", "Saturation")
_FIRST_KINDS: Final = frozenset(
    "Text Link FreeText Line Square Circle Highlight Underline Squiggly StrikeOut Stamp Ink Popup Widget "  # noqa: SIM905
    "PrinterMark TrapNet".split()
)
_LATER_KINDS: Final = _FIRST_KINDS | {"Polygon", "PolyLine", "Caret", "FileAttachment", "Watermark", "Redact"}
_ACTIONS: Final = ("GoTo", "GoToR", "Thread", "URI", "Named", "SubmitForm")
_PAGE_TURNS: Final = ("NextPage", "PrevPage", "FirstPage", "LastPage")
_XOBJECT_KEYS: Final = ("Interpolate", "Alternates", "OPI", "Ref", "PS", "Subtype2")
# Only a dictionary with one of these keys can have a forbidden entry.
_TELLING_KEYS: Final = frozenset(
    "Subtype Type TR TR2 HT HTP HTO AA A OpenAction Next Group PresSteps Metadata OutputIntents "  # noqa: SIM905
    "ActualText".split()
)
_LINK_KEYS: Final = frozenset(["Type", "Subtype", "Rect", "Border", "C", "H", "F", "A", "Dest"])
_LEFT_OUT: Final = "they are left out"

# A key, and unless nobody would miss its entry, what is forbidden and what becomes of it.
ForbiddenEntry = tuple[str, tuple[str, str] | None]


def allows_annotation(standard: Standard, kind: str) -> bool:
    if standard.is_for_print:
        return kind in ("PrinterMark", "TrapNet", "Link", "Popup")
    if kind == "FileAttachment" and standard.is_pdfa_4:
        return standard.allows_attachments
    return kind in (_FIRST_KINDS if standard.is_early else _LATER_KINDS)


def needs_appearance(standard: Standard, kind: str) -> bool:
    return kind == "Widget" or not (standard.is_early or kind in ("Link", "Popup"))


def is_graphics_state(entries: Mapping[str, Value]) -> bool:
    return entries.keys() <= _STATE_KEYS or followed(entries.get("Type")) == "ExtGState"


def embeds_file(value: Value) -> bool:
    """Whether a value is the specification of an embedded file (ISO 32000-1, section 7.11)."""
    entries = followed(value)
    return isinstance(entries, dict) and isinstance(followed(entries.get("EF")), dict)


def attachment_name(specification: Dictionary) -> bytes:
    entries = entries_of(specification)
    name = entries.get("UF") or entries.get("F")
    return name if isinstance(name, bytes) else b"attachment"


def profile_problem(data: bytes, components: int, standard: Standard) -> str | None:
    """What kind of ICC profile this is, if a colour space may not have it (ISO 19005-2, 6.2.4.2)."""
    try:
        profile = read_profile(data, "")
    except DvipdfError:
        profile = None
    if profile is None or profile.components != components:
        return "a damaged ICC profile"
    if not profile.describes_colors:
        return "an ICC profile that describes no device"
    is_too_new = profile.version > (2 if standard.is_early else 4)
    return f"an ICC profile of version {profile.version}" if is_too_new else None


def forbidden_entries(entries: Mapping[str, Value], standard: Standard) -> list[ForbiddenEntry]:
    """Few dictionaries give their Type, so their kind is told by their entries. None of these may be null."""
    if _TELLING_KEYS.isdisjoint(entries):
        return []
    if standard.is_for_access:  # PDF/UA alone restricts neither colours nor actions
        return [("Ref", None)] if "Ref" in entries and followed(entries.get("Subtype")) == "Form" else []
    found = (*_of_graphics(entries, standard), *_of_actions(entries, standard), *_of_parts(entries, standard))
    return [entry for entry in found if entry[0] in entries]


def allows_plain_links(standard: Standard) -> bool:
    """Whether a plain link needs nothing but the flag that has it printed."""
    return not (standard.is_for_print or standard.is_for_access or standard.is_early)


def is_plain_link(entries: dict[str, Value]) -> bool:
    """Whether a dictionary is an ordinary link, with no entry that needs care. A book has thousands."""
    if entries.get("Subtype") != "Link" or entries.get("Type", "Annot") != "Annot":
        return False
    action = entries.get("A")
    if action is not None and not (isinstance(action, dict) and is_jump(action)):
        return False
    for key, value in entries.items():
        if key not in _LINK_KEYS or not (key == "A" or _is_simple(value)):
            return False
    return True


def is_jump(action: dict[str, Value]) -> bool:
    """Whether a dictionary is an action that only goes to a named destination or an address."""
    if len(action) != 2:
        return False
    kind = action.get("S")
    return isinstance(action.get("D" if kind == "GoTo" else "URI"), bytes) and kind in ("GoTo", "URI")


def _is_simple(value: Value) -> bool:
    if isinstance(value, list):
        for item in value:  # noqa: SIM110 (compiled, the loop is quicker)
            if type(item) is not float and type(item) is not int:
                return False
        return True
    return isinstance(value, (str, int, bytes))


def _of_graphics(entries: Mapping[str, Value], standard: Standard) -> Iterator[ForbiddenEntry]:
    """ISO 19005-2, sections 6.2.5 to 6.2.10."""
    if is_graphics_state(entries):
        for key in ("TR", "TR2"):
            is_idle = followed(entries.get(key)) in (None, "Default", "Identity")
            yield key, None if is_idle else ("transfer functions", _LEFT_OUT)
        if not standard.is_pdfa_1:
            is_idle = followed(entries.get("HT")) in (None, "Default")
            yield "HT", None if is_idle else ("most halftone screens", _LEFT_OUT)
        yield from (("HTP", None), ("HTO", None))
    elif followed(entries.get("Subtype")) in ("Image", "Form"):
        yield from ((key, None) for key in _XOBJECT_KEYS)
        if followed(entries.get("Intent")) not in INTENTS:
            yield "Intent", None
    if "Group" in entries and standard.is_early and is_group(entries_of(entries["Group"])):
        yield "Group", None  # it changes nothing, as all that it holds must be opaque


def _of_actions(entries: Mapping[str, Value], standard: Standard) -> Iterator[ForbiddenEntry]:
    """ISO 19005-2, sections 6.4 and 6.5; ISO 15930-7, section 6.18."""
    if "AA" in entries and isinstance(followed(entries["AA"]), dict):
        yield "AA", ("actions that run on events, such as the scripts of forms", _LEFT_OUT)
    if "PresSteps" in entries and isinstance(followed(entries["PresSteps"]), dict):
        yield "PresSteps", ("the steps of a slide show", _LEFT_OUT)
    for key in ("A", "OpenAction", "Next"):
        action = followed(entries[key]) if key in entries else None
        if key == "A" and not standard.is_for_print and followed(entries.get("Subtype")) == "Widget":
            yield key, ("actions in form fields", _LEFT_OUT)
        elif key == "Next" and isinstance(action, list) and isinstance(entries.get("S"), str):
            yield key, ("all kinds of action", "a list of further actions is left out")
        elif not isinstance(action, dict) or not isinstance(kind := followed(action.get("S")), str):
            continue
        elif standard.is_for_print:
            yield key, None if kind == "GoTo" else ("actions", _LEFT_OUT)
        elif kind == "Named" and followed(action.get("N")) not in _PAGE_TURNS:
            yield key, ("links to a viewer's menu", "they do nothing")
        elif kind not in _ACTIONS and not (kind == "GoToE" and not standard.is_early):
            yield key, (f"{kind} actions", _LEFT_OUT)


def _of_parts(entries: Mapping[str, Value], standard: Standard) -> Iterator[ForbiddenEntry]:
    """What only the whole document may have, as the standards' rules for it reach no further."""
    if entries.get("Type") == "Catalog":
        return
    # The entry is optional here, and makes veraPDF take an outside file for an attachment.
    if standard.part == 3 and followed(entries.get("Type")) in ("Filespec", "F") and not embeds_file(entries):
        yield "Type", None
    # A figure's XMP is in its maker's own schemas. An XObject may happen to have this name, and stays.
    metadata = entries.get("Metadata")
    if isinstance(metadata, (Stream, Shared)) and entries_of(metadata).get("Subtype") not in (
        "Form",
        "Image",
    ):
        yield "Metadata", None
    if "OutputIntents" in entries and items_of(entries["OutputIntents"]):
        yield "OutputIntents", ("a second output intent", "a page's own output intent is left out")
    # The fonts' own Unicode maps serve then (ISO 19005-4, section 6.2.10.8).
    if standard.is_pdfa_4 and re.search(PRIVATE_USE, text_of(entries.get("ActualText"))):
        yield "ActualText", ("replacement texts with private characters", _LEFT_OUT)
