"""The levels of PDF/A, PDF/UA and PDF/X, and how a document says that it keeps to one."""

from __future__ import annotations

import re

from dvipdf.hints import Final, Literal
from dvipdf.records import NamedTuple

PRIVATE_USE: Final = "[\ue000-\uf8ff\U000f0000-\U0010ffff]"  # some levels restrict these characters
_UP_TO_1_7: Final = ("1.7", "1.6", "1.5", "1.4")
# The versions of PDF that each part allows. The first is written unless another is asked for.
_VERSIONS: Final = {
    ("A", 1): ("1.4", "1.3"),
    ("A", 2): _UP_TO_1_7,
    ("A", 3): _UP_TO_1_7,
    ("A", 4): ("2.0",),
    ("UA", 1): _UP_TO_1_7,
    ("UA", 2): ("2.0",),
    ("X", 1): ("1.3", "1.4"),
    ("X", 3): ("1.3", "1.4"),
    ("X", 4): _UP_TO_1_7[1:],
}
_VALUE: Final = rb"""\s*(?:>|=\s*["']|\()\s*"""  # what parts a key from its value, in XMP or in PDF
_LEVELS_OF_PDFA: Final = {1: ("a", "b"), 2: ("a", "b", "u"), 3: ("a", "b", "u"), 4: ("", "e", "f")}


class Standard(NamedTuple):
    """One level of a standard. PDF/A-2b is family A, part 2 and level b."""

    family: Literal["A", "UA", "X"]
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
        return self.family != "A" or self.level in _LEVELS_OF_PDFA.get(self.part, (self.level,))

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
    def is_for_access(self) -> bool:
        return self.family == "UA"

    @property
    def is_level_a(self) -> bool:
        return self.family == "A" and self.level == "a"

    @property
    def needs_tags(self) -> bool:
        return self.is_for_access or self.is_level_a

    @property
    def is_early(self) -> bool:
        """Whether it rests on PDF 1.4 or before, and so allows neither transparency nor layers."""
        return not self.is_for_access and self.part < (4 if self.is_for_print else 2)

    @property
    def allows_attachments(self) -> bool:
        if self.is_for_access:
            return True
        return self.family == "A" and (self.part == 3 or (self.part == 4 and self.level in ("e", "f")))

    def checkable(self) -> Standard:
        """The nearest level whose rules we know. Level a adds rules for tags, which are the document's."""
        if self.is_level_a:
            return self._replace(level="b" if self.part == 1 else "u")
        return self._replace(level="") if self.is_for_print and self.part == 4 else self


def named_standards(setting: str) -> list[Standard]:
    """The standards that a value of the `standard` setting names, such as pdfua-1,pdfa-2b. PDF/UA is last."""
    found = re.findall(r"pdf(a|ua|x)-(\d)(\w?)", setting)
    standards = [Standard(family.upper(), int(part), level) for family, part, level in found]
    return sorted(standards, key=lambda standard: standard.is_for_access)


def named_standard(setting: str) -> Standard:
    """The main standard of those named. Its rules are the stricter for all but tags."""
    return named_standards(setting)[0]


def common_versions(standards: list[Standard]) -> list[str]:
    """The versions of PDF that all of some standards allow."""
    return [
        version for version in standards[0].versions if all(version in each.versions for each in standards)
    ]


# What --standard takes. Each family runs from the strictest to the most lenient.
OFFERED: Final = [
    *[named_standard(f"pdfa-{level}") for level in ("1b", "2a", "2b", "2u", "3a", "3b", "4", "4f")],
    *named_standards("pdfua-1,pdfua-2"),
    *[named_standard(f"pdfx-{level}") for level in ("1a", "3", "4")],
]


def claimed_access(text: bytes) -> Standard | None:
    """The part of PDF/UA that XMP claims, if we know its rules."""
    part = re.search(rb"pdfuaid:part" + _VALUE + rb"([12])\b", text)
    return None if part is None else Standard("UA", int(part[1]))


def claimed_standards(text: bytes) -> list[Standard]:
    """The levels of PDF/A and PDF/X that XMP or the entries of an information dictionary claim."""
    claims = []
    if part := re.search(rb"pdfaid:part" + _VALUE + rb"(\d{1,9})", text):
        level = re.search(rb"pdfaid:conformance" + _VALUE + rb"([A-Za-z])", text)
        claims.append(Standard("A", int(part[1]), level[1].decode().lower() if level else ""))
    if found := re.search(rb"GTS_PDFXVersion" + _VALUE + rb"PDF/X-(\d)([a-z]*)", text):
        claims.append(Standard("X", int(found[1]), "a" if found[1] == b"1" else found[2].decode()))
    return claims
