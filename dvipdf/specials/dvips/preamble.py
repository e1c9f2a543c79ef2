"""All PostScript that comes before the first page: our prologue, the headers and the `!` code."""

from __future__ import annotations

import os
import re
from collections.abc import Callable

from dvipdf.formats.named_colors import NAMED_COLORS
from dvipdf.hints import Final
from dvipdf.records import NamedTuple
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.sources import Sources
from dvipdf.specials.dvips.syntax import Header, PrologueDefinitions, shown_name
from dvipdf.specials.paper import stock_paper
from dvipdf.specials.registry import LATEX_HEADER

# A new meaning for a colour operator, model or name, as a header that makes separations gives.
_DEFINES_COLORS: Final = (
    rb"/(?:set(?:cmyk|rgb|hsb)color|setgray|TeXcolor\w{1,9})\s*[{/]|/[A-Z]\w{1,20}\s*\{[\d.\s]{1,60}set"
)
# Hooks, requests for paper, and new meanings for the operators that set DVI text and its colours.
_ACTS_ON_PAGES: Final = (
    rb"(?m)-hook\b|setpage|/show\s*[{/]|^ ?(?:[ab]\d|letter|legal|ledger|11x17) ?$|" + _DEFINES_COLORS
)
# Every LaTeX document names this header, which only defines procedures. It is not read until code runs.
_LATEX_HEADER: Final = LATEX_HEADER.removeprefix(b"header=").decode()
_SCALED_POINTS: Final = 65781.76  # in a big point


class HeaderProgram(NamedTuple):
    """A header that has been read, with the code that goes before and after it."""

    name: str  # for messages and comments
    code: bytes


def prologue() -> bytes:
    """The code that defines what packages expect of the driver."""
    with open(os.path.join(os.path.dirname(__file__), "prologue.ps"), "rb") as file:
        return file.read()


def document_values(context: Context) -> bytes:
    """Code that follows the prologue, and tells it about the document."""
    width, height = context.page.paper
    units = context.units
    return (
        f"TeXDict begin /Resolution {units.resolution:g} def /VResolution {units.resolution:g} def "
        f"/DVImag {units.magnification!r} def /hsize {width:.4f} def /vsize {height:.4f} def "
        f"/isls {str(context.page.landscape).lower()} def end"
    ).encode()


def start_hook_operands(context: Context) -> tuple[tuple[int, ...], bytes]:
    """What start-hook gets: the paper's size, the magnification, both resolutions and the file's name."""
    width, height = (round(side * _SCALED_POINTS) for side in context.page.paper)
    resolution = round(context.units.resolution)
    numbers = (width, height, round(1000 * context.units.magnification), resolution, resolution)
    return numbers, os.fsencode(os.path.basename(context.notices.file))


def paper_code(sheet: tuple[float, float]) -> bytes:
    """Code that asks for the sheet with the operator that dvips would use, since a header may wrap that."""
    size = b"%.4f %.4f" % sheet
    if stock_paper(sheet) is None:
        return b"statusdict begin %b 0 1 setpageparams end" % size
    return b"<< /PageSize [%b] >> setpagedevice" % size


def color_names() -> bytes:
    """Code that follows the headers, and defines each named colour that they have not."""
    lines = [
        f"/{name} {{{c:g} {m:g} {y:g} {k:g} setcmykcolor}}" for name, (c, m, y, k) in NAMED_COLORS.items()
    ]
    define = "{userdict 2 index known {pop pop} {TeXDict 3 1 roll put} ifelse} repeat"
    return "\n".join([*lines, f"{len(lines)} {define}"]).encode()


class DvipsPreamble:
    """The headers and the `!` code that the first pass found. A header is read when it is first needed."""

    def __init__(
        self, sources: Sources, configured_headers: tuple[str, ...], recode: Callable[[bytes], bytes]
    ) -> None:
        self._definitions: list[bytes] = []
        self._recode = recode
        self._sources = sources
        self._trusted = configured_headers  # the user named these, so they may lie anywhere
        self._headers = {name: Header(name) for name in configured_headers}
        self._programs: dict[str, HeaderProgram | None] = {}
        self._seen: set[bytes] = set()

    @property
    def definitions(self) -> list[bytes]:
        """The `!` code. It is recoded this late because its encoding depends on the document's fonts."""
        return [self._recode(code) for code in self._definitions]

    def add(self, special: Header | PrologueDefinitions) -> None:
        if isinstance(special, Header):
            self._headers.setdefault(special.file, special)
        else:
            self._definitions.append(special.code)
            self._seen.add(special.code)

    def has(self, special: Header | PrologueDefinitions) -> bool:
        return special.file in self._headers if isinstance(special, Header) else special.code in self._seen

    def headers(self) -> list[HeaderProgram]:
        return [program for header in self._headers.values() if (program := self.load(header)) is not None]

    def load(self, header: Header) -> HeaderProgram | None:
        """Read a header, once. Return None, after a warning, if it cannot be read."""
        if header.file not in self._programs:
            path = self._sources.locate(header.file, "header")
            code = None if path is None else self._sources.program(path, header.file in self._trusted)
            whole = None if code is None else b"\n".join([header.before, code, header.after])
            self._programs[header.file] = (
                None if whole is None else HeaderProgram(shown_name(header.file), whole)
            )
        return self._programs[header.file]

    def mentions(self, word: bytes) -> bool:
        return any(word in code for code in self._all_code())

    def may_define_colors(self) -> bool:
        """Whether its code seems to redefine a colour operator, model or name."""
        return any(re.search(_DEFINES_COLORS, code) for code in self._all_code())

    def reverses_landscape(self) -> bool:
        """Whether it sets `landplus90`, which turns landscape pages the other way."""
        settings = re.findall(rb"/landplus90[\s{]+(true|false)", b"\n".join(self._all_code()))
        return settings[-1:] == [b"true"]

    def acts_unasked(self) -> bool:
        """Whether it can change the output even if no page holds any PostScript."""
        return any(re.search(_ACTS_ON_PAGES, code) or _runs_pdfmark(code) for code in self._all_code())

    def _all_code(self) -> list[bytes]:
        programs = [self.load(header) for name, header in self._headers.items() if name != _LATEX_HEADER]
        return [program.code for program in programs if program is not None] + self._definitions


def _runs_pdfmark(code: bytes) -> bool:
    """Whether `pdfmark` stands outside every procedure."""
    depth = 0
    for before in code.split(b"pdfmark")[:-1]:
        depth += before.count(b"{") - before.count(b"}")
        starts_word = before[-1:] in b" \t\r\n)]}>"
        if depth <= 0 and starts_word and not before.rpartition(b"\n")[2].startswith(b"%"):
            return True
    return False
