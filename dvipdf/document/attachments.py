"""The files that a document embeds (ISO 32000-1, section 7.11)."""

from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed


def embeds_file(value: Value) -> bool:
    """Whether a value is the specification of an embedded file."""
    entries = followed(value)
    return isinstance(entries, dict) and isinstance(followed(entries.get("EF")), dict)


class Attachment:
    """An embedded file, wherever the document names it. It has a stream for each platform, usually one."""

    def __init__(self, specification: Dictionary) -> None:
        entries = entries_of(specification)
        name = entries.get("UF") or entries.get("F")
        self.name = name if isinstance(name, bytes) else b"attachment"
        self.streams = [file for file in entries_of(entries["EF"]).values() if isinstance(file, Stream)]
