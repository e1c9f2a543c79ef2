"""The syntax of dvips's specials, and the PostScript that brackets each kind. Nothing here runs any code."""

from __future__ import annotations

import math
import os
import re

from dvipdf.formats.text import decode_file_name
from dvipdf.graphics.passthrough import has_any
from dvipdf.hints import Final, final
from dvipdf.notices import excerpt
from dvipdf.records import NamedTuple
from dvipdf.specials.dialect import SpecialError

# What the driver does about the current point after a fragment.
RETURN: Final = 0  # moves to the DVI position again, under the new matrix
FORGET: Final = 1  # makes its next move an absolute one
TRUST: Final = 2  # takes the point to be where it was, and moves on from there

BEGIN_FIGURE: Final = b"@beginspecial"
SET_FIGURE: Final = b"@setspecial"
END_FIGURE: Final = b"@endspecial"
BEGIN_DEFINITIONS: Final = b"TeXDict begin SDict begin"
END_DEFINITIONS: Final = b"end end"

_NUMERIC_KEYWORDS: Final = (
    *("hsize", "vsize", "hoffset", "voffset", "hscale", "vscale", "angle"),
    *("llx", "lly", "urx", "ury", "rwi", "rhi"),
)
_KEYWORD: Final = rb"""([^\s=]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*)))?"""
# A file's name that is quoted in parts (""a b".eps", "a b".eps), or that has blanks and no quotes at all.
_LOOSE_NAME: Final = (
    rb"""(?i)(\w*psf(?:ile)?)\s*=\s*(?!"[^"]*"(?:\s|\w+=|$)|')"""
    rb"""((?=\S*")[^=]{0,999}"[^\s=]*|[^="]{1,999}?\.e?ps(?:\.gz)?)(?=\s|$)"""
)


@final
class Fragment:
    """A `ps:` special, which is part of the page's program.

    Its text is `code`, or else the contents of `file`. If `moves` is true, the current point is first moved
    to the special. `afterward` is RETURN, FORGET or TRUST.
    """

    __slots__ = ("afterward", "code", "file", "moves")

    def __init__(self, code: bytes, moves: bool, afterward: int, file: str = "") -> None:
        self.code = code
        self.moves = moves
        self.afterward = afterward
        self.file = file


class Literal(NamedTuple):
    """A `"` special. Its code runs after BEGIN_FIGURE and SET_FIGURE, and before END_FIGURE."""

    code: bytes


class Figure(NamedTuple):
    """A `psfile` special. `keywords` are in the order written, and `clip` has the value 1.

    They mean what they do to dvips, even if the special was written for dvipdfmx.
    """

    file: str
    keywords: dict[str, float]
    ignored: list[str]
    is_for_dvipdfmx: bool = False

    def opening(self) -> bytes:
        """The code that runs between the move to the special and the file. END_FIGURE follows the file."""
        words = ["@clip" if key == "clip" else f"{value!r} @{key}" for key, value in self.keywords.items()]
        return b" ".join([BEGIN_FIGURE, *[word.encode() for word in words], SET_FIGURE])

    def box(self) -> tuple[float, float, float, float] | None:
        """The bounding box, if the keywords give one."""
        given = self.keywords
        if "urx" not in given or "ury" not in given:
            return None
        return (given.get("llx", 0.0), given.get("lly", 0.0), given["urx"], given["ury"])


class Header(NamedTuple):
    """A `header` special: a file that runs before the pages, with the code that goes before and after it."""

    file: str
    before: bytes = b""
    after: bytes = b""


class PrologueDefinitions(NamedTuple):
    """A `!` special. All of these run before the pages, between BEGIN_DEFINITIONS and END_DEFINITIONS."""

    code: bytes


def parse_special(text: bytes) -> Fragment | Literal | Figure | Header | PrologueDefinitions:
    """Parse a special that has no outer blanks. One with no known prefix is taken for a figure."""
    if text.startswith(b"ps:"):
        return _fragment(text)
    if text.startswith(b'"'):
        return Literal(text[1:])
    if text.startswith(b"pst:"):
        return Literal(_in_dvips_units(text[4:]))
    if text.startswith(b"PST:"):
        return Fragment(_in_dvips_units(text[4:]), True, RETURN)
    if text.startswith(b"!"):
        return PrologueDefinitions(text[1:])
    if text.startswith(b"header") and text[6:7] in b"={ \t\n\r\f\v":
        return _header(text[len(b"header") :].lstrip(b" \t\r\n="))
    return _figure(text)


def may_outlast_page(code: bytes) -> bool:
    """Whether code seems to define something in global memory, or to name a PDF object."""
    return has_any(code, b"pdfmark", b"global", b"_objdef")


def _in_dvips_units(code: bytes) -> bytes:
    """The code that PSTricks writes for xdvipdfmx, changed to its code for dvips.

    Only two scalings differ.
    """
    code = code.replace(b"72 72.27 div dup scale ", b"")
    return code.replace(b"72.27 72 div dup scale ", b"SDict begin normalscale end ")


def _fragment(text: bytes) -> Fragment:
    if text.startswith(b"ps::"):
        if text.startswith(b"ps::[end]"):
            return Fragment(text[9:], False, FORGET)
        if text.startswith((b"ps::[begin]", b"ps::[nobreak]")):
            return Fragment(text.partition(b"]")[2], True, TRUST)
        return Fragment(text[4:], False, FORGET)
    if text.startswith(b"ps: plotfile "):
        name = text[len(b"ps: plotfile ") :].strip()
        name = keyword_pairs(b"psfile=" + name)[0][1]
        return Fragment(b"", True, TRUST, file_name(name))
    return Fragment(text[3:], True, RETURN)


def shown_name(name: str) -> str:
    return excerpt(os.fsencode(name), 200)


def file_name(name: bytes) -> str:
    """A file's name without its quotes. TeX and LaTeX put them around a name or a part of it."""
    name = name.replace(b'"', b"")
    if not name:
        raise SpecialError("it names no file")
    return decode_file_name(name)


def _braced(text: bytes) -> tuple[bytes, bytes]:
    """What the braces at the start of `text` hold, and what follows them."""
    depth = 0
    for brace in re.finditer(rb"[{}]", text):
        depth += 1 if brace[0] == b"{" else -1
        if depth == 0:
            return text[1 : brace.start()], text[brace.end() :].lstrip()
    raise SpecialError("a { is never closed")


def _header(text: bytes) -> Header:
    if not text.startswith(b"{"):
        return Header(file_name(text))
    name, rest = _braced(text)
    code = {b"pre": b"", b"post": b""}
    while key := re.match(rb"(pre|post)\s*=\s*(?=\{)", rest):
        code[key[1]], rest = _braced(rest[key.end() :])
    if rest:
        raise SpecialError(f"expected pre={{...}} or post={{...}}, found '{excerpt(rest, 20)}'")
    return Header(file_name(name.strip()), code[b"pre"], code[b"post"])


def keyword_pairs(text: bytes) -> list[tuple[str, bytes]]:
    """Each keyword in lower case, with its value. A first word that has no value is the file's name."""
    loose = re.match(_LOOSE_NAME, text)
    pairs = [(loose[1].decode().lower(), loose[2])] if loose else []
    for match in re.finditer(_KEYWORD, text[loose.end() :] if loose else text):
        if not pairs and match.lastindex == 1 and match[1].lower() != b"clip":
            pairs.append(("psfile", match[1]))
        else:
            pairs.append((excerpt(match[1], 20).lower(), match[2] or match[3] or match[4] or b""))
    return pairs


def _figure(text: bytes) -> Figure:
    name = b""
    keywords: dict[str, float] = {}
    ignored = []
    for key, value in keyword_pairs(text):
        if key in ("psfile", "ifffile", "tekfile"):
            name = value
        elif key in _NUMERIC_KEYWORDS:
            keywords[key] = number(key, value)
        elif key == "clip":
            keywords[key] = 1.0
        else:
            ignored.append(key)
    return Figure(file_name(name), keywords, ignored)


def number(key: str, value: bytes) -> float:
    """The value of the keyword `key`, as a number. Raises SpecialError."""
    # Like dvips, read the number that the value starts with: `hoffset=10pt` is common.
    digits = re.match(rb"\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?", value)
    if digits is None or not math.isfinite(float(digits[0])):
        raise SpecialError(f"{key} must be a number, not '{excerpt(value, 20)}'")
    return float(digits[0])
