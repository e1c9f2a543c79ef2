"""Gives each annotation the description that PDF/UA asks for, from what the annotation itself says."""

from __future__ import annotations

from dvipdf.document.navigation import link_target
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.formats.pdf.values import entries_of, text_of


def role_of(entries: Dictionary) -> str:
    """The role of the element that holds an annotation."""
    return {"Link": "Link", "Widget": "Form"}.get(str(entries_of(entries).get("Subtype")), "Annot")


def describe(entries: Dictionary) -> bool:
    """Fill in an annotation's Contents, and a field's TU. Return whether anything describes it."""
    own = entries_of(entries)
    known = entries_of(own.get("Parent")) | own
    file = entries_of(own.get("FS"))
    texts = [*map(known.get, ("Contents", "TU", "Subj", "T")), *map(file.get, ("Desc", "UF", "F"))]
    text = next(filter(str.strip, map(text_of, texts)), "")
    if own.get("Subtype") == "Link":
        text = text or link_target(own)
    if text and not text_of(own.get("Contents")).strip():
        entries["Contents"] = text_string(text)
    if text and own.get("Subtype") == "Widget" and not text_of(known.get("TU")).strip():
        entries["TU"] = text_string(text)
    return bool(text)
