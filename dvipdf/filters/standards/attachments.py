"""Mends embedded files (ISO 19005-3, section 6.8 and annex E; ISO 19005-4, 6.9 and annex A)."""

from __future__ import annotations

import re

from dvipdf.document.data import DocumentData
from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import attachment_name, embeds_file
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, references_in, text_of
from dvipdf.hints import Final

_MEDIA_TYPE: Final = r"[-\w+.]+/[-\w+.]+"


class Attachments:
    """The files that a document embeds, wherever it names them.

    Each must be an indirect object in the AF array of something. The catalogue takes those with no owner.
    """

    def __init__(self, findings: Findings, now: bytes, needs_descriptions: bool) -> None:
        self._needs_descriptions = needs_descriptions
        self._findings = findings
        self._now = now
        self._mentioned: dict[Shared, None] = {}  # any of them may become a file before the document ends
        self._objects: dict[int, Shared] = {}  # by the identity of the specification, which they keep alive
        self._associations: list[Value] = []

    def noted(self, value: Value) -> Value:
        """Note an entry or an item that is passed on. A file's specification becomes indirect."""
        if isinstance(value, (dict, Shared)) and embeds_file(value):
            own = value if isinstance(value, Shared) else Shared(value)
            value = self._objects.setdefault(id(followed(value)), own)
        if isinstance(value, Shared):
            self._mentioned[value] = None
        return value

    def association(self, files: Value) -> Value:
        """Note the value of an AF entry. It must be an array, but LaTeX gives a single file bare."""
        files = [files] if embeds_file(files) else files
        self._associations.append(files)
        return files

    def complete(self, marks: DocumentData) -> None:
        """Give the document its entries for the files, when all else has been mended."""
        files = [shared for shared in self._mentioned if embeds_file(shared)]
        owned = {id(self.noted(file)) for listed in self._associations for file in _listed(listed)}
        unowned = [file for file in files if id(file) not in owned]
        standard, listed = self._findings.standard, [*_listed(marks.catalog.get("AF")), *unowned]
        if (listed and standard.allows_attachments) or "AF" in marks.catalog:
            marks.catalog["AF"] = listed or None
        if standard.level == "f" and not marks.name_trees.get("EmbeddedFiles"):
            marks.names["EmbeddedFiles"] = marks.names.get("EmbeddedFiles") or _name_tree(files)
        elif not files and standard.is_early:
            marks.names.pop("EmbeddedFiles", None)
            marks.name_trees.pop("EmbeddedFiles", None)

    def mend(self, specification: Dictionary) -> None:
        if not self._findings.standard.allows_attachments:
            return
        name = attachment_name(specification)
        defaults: Dictionary = {"Type": "Filespec", "F": name, "UF": name, "AFRelationship": "Unspecified"}
        if self._needs_descriptions:
            defaults["Desc"] = name
        specification.update(
            {key: value for key, value in defaults.items() if specification.get(key) is None}
        )
        streams = entries_of(specification["EF"]).values()  # one for each platform
        for entries in [stream.dictionary for stream in streams if isinstance(stream, Stream)]:
            subtype = followed(entries.get("Subtype"))
            if not (isinstance(subtype, str) and re.fullmatch(_MEDIA_TYPE, subtype, re.ASCII)):
                import mimetypes

                # Python's own table is used, so that the output does not depend on the system's.
                guess = mimetypes.MimeTypes().guess_type(text_of(name))[0]
                entries["Subtype"] = guess or "application/octet-stream"
            entries["Type"] = "EmbeddedFile"
            entries["Params"] = {"ModDate": self._now, **entries_of(entries.get("Params"))}


def _listed(files: Value) -> list[Value]:
    """The files in an AF array, with their references kept."""
    return [item for item in references_in(files) if followed(item) is not None]


def _name_tree(files: list[Shared]) -> Dictionary:
    """A name tree of one node. Viewers show each file's own name, so the keys need only be in order."""
    return {"Names": [item for number, file in enumerate(files, 1) for item in (b"%08d" % number, file)]}
