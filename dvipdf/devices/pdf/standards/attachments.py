"""The rules for embedded files (ISO 19005-3, section 6.8 and annex E)."""

from __future__ import annotations

import mimetypes
import re
from typing import Final

from dvipdf.devices.pdf.standards.findings import Findings
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of, text_of

_MEDIA_TYPE: Final = r"[-\w+.]+/[-\w+.]+"


class Attachments:
    """The files that a document embeds. The catalogue must list each as an associated file."""

    def __init__(self, findings: Findings, now: bytes) -> None:
        self._findings = findings
        self._now = now
        self._listed: dict[int, Shared] = {}  # by the identity of the specification, which is kept alive

    def listed(self) -> list[Value]:
        return list(self._listed.values())

    def associate(self, specification: Value) -> Value:
        """Return the file specification as an indirect object, and list it if it embeds a file."""
        entries = followed(specification)
        if not isinstance(entries, dict) or entries.get("EF") is None:
            return specification
        shared = specification if isinstance(specification, Shared) else Shared(entries)
        return self._listed.setdefault(id(entries), shared)

    def associate_tree(self, node: Value, depth: int = 0) -> Value:
        """The same for each file in a name tree."""
        entries = entries_of(node)
        if isinstance(names := entries.get("Names"), list):
            entries["Names"] = [self.associate(item) for item in names]
        if "Kids" in entries and depth < 4:
            entries["Kids"] = [
                Shared(self.associate_tree(kid, depth + 1)) for kid in items_of(entries["Kids"])
            ]
        return entries

    def mend(self, specification: Dictionary) -> None:
        name = followed(specification.get("F") or specification.get("UF"))
        name = name if isinstance(name, bytes) else b"attachment"
        shown = text_of(name)
        if not self._findings.standard.allows_attachments:
            remedy = "remove it" if self._findings.standard.is_for_print else "use --standard pdfa-3b"
            self._findings.fault(f"the file {shown!r} is attached", remedy)
            return
        defaults: Dictionary = {"Type": "Filespec", "F": name, "UF": name, "AFRelationship": "Unspecified"}
        specification.update(
            {key: value for key, value in defaults.items() if specification.get(key) is None}
        )
        for stream in entries_of(specification["EF"]).values():
            if isinstance(stream, Stream):
                entries = stream.dictionary
                if not re.fullmatch(_MEDIA_TYPE, str(followed(entries.get("Subtype"))), re.ASCII):
                    # Python's own table is used, so that the output does not depend on the system's.
                    entries["Subtype"] = (
                        mimetypes.MimeTypes().guess_type(shown)[0] or "application/octet-stream"
                    )
                entries["Type"] = "EmbeddedFile"
                entries["Params"] = {"ModDate": self._now, **entries_of(entries.get("Params"))}
