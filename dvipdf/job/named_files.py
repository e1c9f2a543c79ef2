"""The files that a document's specials include, found without running the specials.

A job that leaves out some pages, or draws figures as boxes, never opens these files. It must still not
write over them.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from dvipdf.formats.text import decode_file_name
from dvipdf.hints import BinaryIO
from dvipdf.texmf.finder import Finder
from dvipdf.walker.document import DviDocument

_INCLUSIONS = [
    re.compile(pattern, re.IGNORECASE | re.DOTALL)
    for pattern in (
        rb'\b(?:psfile|header)\s*=\s*(?:"(?:`[^"]*[ `])?([^"]+)"|\{([^}]+)\}|(\S+))',
        rb"^(?:pdf:\s*(?:image|img|epdf|fstream)|x:\s*(?:image|pdffile|picfile))\b[^(]*\(([^)]+)\)",
        rb'^(?:ps:\s*plotfile|em:\s*graph)\s+"?([^\s",]+)',
        rb"^([^\s:=]+\.\w+)(?:\s|$)",
    )
]
_CHUNK = 1 << 20
_OVERLAP = 64


def included_files(stream: BinaryIO, name: str, finder: Finder, outputs: Iterable[str]) -> list[str]:
    """The paths of the included files. To save time, it is empty if no output's suffix is mentioned."""
    if not _mentions(stream, {os.fsencode(os.path.splitext(path)[1]).lower() for path in outputs}):
        return []
    files = map(decode_file_name, dict.fromkeys(included_names(stream, name)))
    found = (finder.find(file, "figure") or finder.find(file, "header") for file in files)
    return [path for path in found if path is not None]


def included_names(stream: BinaryIO, name: str) -> list[bytes]:
    """The file name in each special that includes a file."""
    names: list[bytes] = []

    def see_specials(texts: list[bytes], page: int) -> None:
        for text in texts:
            for pattern in _INCLUSIONS:
                if match := pattern.search(text.strip()):
                    names.append(match[match.lastindex or 0])

    DviDocument(stream, name).scan(see_specials, recover=True)
    return names


def _mentions(stream: BinaryIO, words: set[bytes]) -> bool:
    """Whether the file holds any of the lower-case `words`, in either case."""
    stream.seek(0)
    text = b""
    while chunk := stream.read(_CHUNK):
        text = text[-_OVERLAP:] + chunk.lower()
        if any(word in text for word in words):
            return True
    return False
