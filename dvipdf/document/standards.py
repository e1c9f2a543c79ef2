"""The levels of PDF/A and PDF/X, and how a document says that it keeps to one."""

from __future__ import annotations

import re
from typing import Final, Literal

from dvipdf.records import NamedTuple

_UP_TO_1_7: Final = ("1.7", "1.6", "1.5", "1.4")
# The versions of PDF that each part allows. The first is written unless another is asked for.
_VERSIONS: Final = {
    ("A", 1): ("1.4", "1.3"),
    ("A", 2): _UP_TO_1_7,
    ("A", 3): _UP_TO_1_7,
    ("A", 4): ("2.0",),
    ("X", 1): ("1.3", "1.4"),
    ("X", 3): ("1.3", "1.4"),
    ("X", 4): _UP_TO_1_7[1:],
}
_LEVELS_OF_PDFA: Final = {1: ("a", "b"), 2: ("a", "b", "u"), 3: ("a", "b", "u"), 4: ("", "e", "f")}


class Standard(NamedTuple):
    """One level of a standard. PDF/A-2b is family A, part 2 and level b."""

    family: Literal["A", "X"]
    part: int
    level: str = ""

    @property
    def name(self) -> str:
        return f"PDF/{self.family}-{self.part}{self.level}"

    @property
    def setting(self) -> str:
        """Its name as a value of the `standard` setting."""
        return self.name.replace("/", "").lower()

    @property
    def exists(self) -> bool:
        """False for a level that a known part of PDF/A lacks, as in PDF/A-4b."""
        return self.is_for_print or self.level in _LEVELS_OF_PDFA.get(self.part, (self.level,))

    @property
    def versions(self) -> tuple[str, ...]:
        """Empty for a part whose rules we do not know."""
        return _VERSIONS.get((self.family, self.part), ())

    @property
    def is_pdfa_1(self) -> bool:
        return self.family == "A" and self.part == 1

    @property
    def is_pdfa_4(self) -> bool:
        return self.family == "A" and self.part == 4

    @property
    def is_for_print(self) -> bool:
        return self.family == "X"

    @property
    def is_early(self) -> bool:
        """Whether it rests on PDF 1.4 or before, and so allows neither transparency nor layers."""
        return self.part < (4 if self.is_for_print else 2)

    @property
    def allows_attachments(self) -> bool:
        return self.family == "A" and (self.part == 3 or (self.part == 4 and self.level in ("e", "f")))

    def checkable(self) -> Standard:
        """The nearest level whose rules we know. Level a adds rules for tags, which are the document's."""
        if self.family == "A" and self.level == "a":
            return self._replace(level="b" if self.part == 1 else "u")
        return self._replace(level="") if self.is_for_print and self.part == 4 else self


def named_standard(setting: str) -> Standard:
    """The standard that a value of the `standard` setting names, such as pdfa-2b."""
    return Standard("A" if setting.startswith("pdfa") else "X", int(setting[5]), setting[6:])


# What --standard takes. Each family runs from the strictest to the most lenient.
OFFERED: Final = [
    *[named_standard(f"pdfa-{level}") for level in ("1b", "2b", "2u", "3b", "4", "4f")],
    *[named_standard(f"pdfx-{level}") for level in ("1a", "3", "4")],
]


def claimed_standards(text: bytes) -> list[Standard]:
    """The standards that XMP or the entries of an information dictionary claim."""
    value = rb"""\s*(?:>|=\s*["']|\()\s*"""
    claims = []
    if part := re.search(rb"pdfaid:part" + value + rb"(\d{1,9})", text):
        level = re.search(rb"pdfaid:conformance" + value + rb"([A-Za-z])", text)
        claims.append(Standard("A", int(part[1]), level[1].decode().lower() if level else ""))
    if found := re.search(rb"GTS_PDFXVersion" + value + rb"PDF/X-(\d)([a-z]*)", text):
        claims.append(Standard("X", int(found[1]), "a" if found[1] == b"1" else found[2].decode()))
    return claims
