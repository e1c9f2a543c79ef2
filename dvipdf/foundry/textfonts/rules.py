"""Rules for ligatures and kerns: TeX's usual ones, or the LIGKERN comments of an encoding file."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from dvipdf.formats.pl.names import LIGATURES
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.text import decode_text
from dvipdf.hints import Final

BOUNDARY: Final = "||"

# Metafont's spelling of each kind of ligature, and a property list's: |=:|> is /LIG/>.
_OPERATIONS: Final = {name.replace("LIG", "=:").replace("/", "|"): name for name in LIGATURES}
_DIGITS: Final = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_ACCENTS: Final = (
    *("grave", "acute", "circumflex", "tilde", "dieresis", "ring", "cedilla"),
    *("caron", "breve", "macron", "dotaccent", "hungarumlaut", "ogonek"),
)
F_LIGATURES: Final = {
    ("f", "f"): "ff",
    ("f", "i"): "fi",
    ("f", "l"): "fl",
    ("ff", "i"): "ffi",
    ("ff", "l"): "ffl",
}
_TYPED_LIGATURES: Final = {
    ("hyphen", "hyphen"): "endash",
    ("endash", "hyphen"): "emdash",
    ("quoteleft", "quoteleft"): "quotedblleft",
    ("quoteright", "quoteright"): "quotedblright",
    ("exclam", "quoteleft"): "exclamdown",
    ("question", "quoteleft"): "questiondown",
}
# Plain TeX's \l and \L are character 32 followed by the letter.
_STROKED_LETTERS: Final = {
    (stroke, letter): f"{letter}slash" for stroke in ("suppress", "space") for letter in "lL"
}


@dataclass
class Rules:
    """Rules for ligatures and kerns, by pairs of glyph names. In `unkerned`, * stands for any glyph."""

    ligatures: dict[tuple[str, str], tuple[str, str]] = field(default_factory=dict)  # to (kind, glyph)
    unkerned: set[tuple[str, str]] = field(default_factory=set)
    boundary: str = ""  # a code in decimal, or a glyph

    def boundary_code(self, names: Sequence[str]) -> int | None:
        codes = {str(code): code for code in range(256)} | {name: code for code, name in enumerate(names)}
        return codes.get(self.boundary)

    def allows_kern(self, left: str, right: str) -> bool:
        return self.unkerned.isdisjoint(((left, right), (left, "*"), ("*", right), ("*", "*")))


def usual_rules(is_fixed_pitch: bool) -> Rules:
    """The rules for an encoding that has none. Digits are not kerned, so that they line up in tables."""
    ligatures = _STROKED_LETTERS if is_fixed_pitch else _STROKED_LETTERS | _TYPED_LIGATURES
    unkerned = {pair for name in ("space", *_DIGITS) for pair in ((name, "*"), ("*", name))}
    return Rules({pair: ("LIG", glyph) for pair, glyph in ligatures.items()}, unkerned)


def accent_ligatures(names: Iterable[str]) -> dict[tuple[str, str], tuple[str, str]]:
    """An accent typed before a letter gives the accented letter: acute and A give Aacute."""
    return {(name[1:], name[0]): ("LIG", name) for name in names if name[1:] in _ACCENTS}


def read_rules(data: bytes, file: str) -> tuple[Rules | None, Problems]:
    """The rules in an encoding file's LIGKERN comments, or None if it has none, and their problems."""
    text = decode_text(data).replace("\t", " ")
    rules, problems = None, Problems(file, text)
    for comment in re.finditer(r"% *LIGKERN\b(.*)", text, re.IGNORECASE):
        rules = rules or Rules()
        for statement in re.finditer(r"[^; ][^;]*", comment[1]):
            match statement[0].split():
                case [left, "{}", right]:
                    rules.unkerned.add((left, right))
                case [left, "=", code] if left == BOUNDARY:
                    rules.boundary = code
                case [left, right, operation, glyph] if operation in _OPERATIONS:
                    rules.ligatures[left, right] = (_OPERATIONS[operation], glyph)
                case _:
                    message = "expected `a b =: c`, `a {} b` or `|| = code`; this rule is ignored"
                    problems.warn(message, comment.start(1) + statement.start())
    return rules, problems
