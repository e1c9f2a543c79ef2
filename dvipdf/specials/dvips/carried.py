"""The definitions that earlier pages make for later ones, in PostScript output that omits or reorders pages.

No code is run for that output, so a definition is recognized by its text. It is a special that does nothing
but put names in globaldict, as pgf does for each pattern.
"""

from __future__ import annotations

import bisect
import re

from dvipdf.hints import Final
from dvipdf.notices import Notices

_DEFINING_WORDS: Final = frozenset(
    b"save restore true false setglobal currentglobal globaldict begin end bind def put exch".split()
)
_LITERAL: Final = rb"/.*|[-+.\d]+"


class CarriedDefinitions:
    """Tracks which definitions an output file has had, and supplies those that a page lacks."""

    def __init__(self, notices: Notices) -> None:
        self._notices = notices
        # The pages, not yet written, that change globaldict with code that we cannot repeat.
        self._uncarried: set[int] = set()
        self._pages: list[int] = []  # of each definition, in order
        self._definitions: list[tuple[bytes, bytes]] = []  # the names that it defines, and its code
        self._names: dict[bytes, bytes] = {}  # by code
        self._in_force: dict[bytes, bytes] = {}  # the code that the output has run last, by its names
        self._covered = 0  # this many definitions are in force, unless a later one has replaced them
        self._page = 0
        self._output: object = None

    def prescan(self, text: bytes, page: int) -> None:
        """Note a special during the first pass, if it defines something in globaldict."""
        if b"globaldict" in text and text.startswith((b"ps:", b'"')):
            code = _code(text)
            if names := _defined_names(code):
                self._pages.append(page)
                self._definitions.append((names, code))
                self._names[code] = names
            elif re.search(rb"(?<![\w.])globaldict\b", code) and re.search(rb"\b(?:def|put)\b", code):
                self._uncarried.add(page)

    def begin_page(self, page: int, output: object) -> list[bytes]:
        """Return the code that DVI page `page` lacks.

        `output` identifies the file that the page goes into.
        """
        if output is not self._output:
            self._output, self._in_force, self._covered = output, {}, 0
        self._uncarried.discard(page)
        if self._uncarried and (first := min(self._uncarried)) < page:
            self._uncarried.clear()
            self._notices.warn(
                "unsupported",
                f"this page is printed without what the code of page {first + 1} puts in globaldict; "
                "PDF output keeps it",
            )
        count = bisect.bisect_left(self._pages, page)
        wanted = dict(self._definitions[self._covered if page > self._page else 0 : count])
        self._page, self._covered = page, bisect.bisect_right(self._pages, page)
        lacking = [code for names, code in wanted.items() if self._in_force.get(names) != code]
        self._in_force.update(wanted)
        return lacking

    def is_defining(self, page: int) -> bool:
        """Whether DVI page `page` has a definition."""
        return bisect.bisect_left(self._pages, page) < bisect.bisect_right(self._pages, page)

    def see(self, text: bytes) -> None:
        """Note a special that is being written to the output, since it may replace a definition."""
        if b"globaldict" in text and (names := self._names.get(_code(text))):
            self._in_force[names] = _code(text)


def _code(text: bytes) -> bytes:
    """The special without its prefix."""
    return re.sub(rb'^(?:"|ps::?(?:\[(?:begin|end|nobreak)\])?)', b"", text)


def _defined_names(code: bytes) -> bytes:
    """The literal names outside the procedures of `code`, joined.

    It is empty if `code` does more than define.
    """
    depth = 0
    outside: list[bytes] = []
    for part in re.split(rb"([{}])", code):
        if part in (b"{", b"}"):
            depth += 1 if part == b"{" else -1
        elif depth == 0:
            outside += part.replace(b"/", b" /").split()
        if depth < 0:
            return b""
    is_plain = all(word in _DEFINING_WORDS or re.fullmatch(_LITERAL, word) for word in outside)
    pairs = ((b"begin", b"end"), (b"save", b"restore"))
    is_closed = depth == 0 and all(outside.count(first) == outside.count(second) for first, second in pairs)
    if not (is_plain and is_closed and b"globaldict" in outside):
        return b""
    return b"".join([word for word in outside if word.startswith(b"/")])
