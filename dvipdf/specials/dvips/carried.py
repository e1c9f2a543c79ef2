"""What earlier pages define for later ones, for PostScript output that leaves pages out or reorders them.

No code is run for that output, so a definition is known by its form: a special that does nothing but
put names in globaldict, as pgf does for each pattern.
"""

from __future__ import annotations

import bisect
import re
from typing import Final

from dvipdf.notices import Notices

_DEFINING_WORDS: Final = frozenset(
    b"save restore true false setglobal currentglobal globaldict begin end bind def put exch".split()
)
_LITERAL: Final = rb"/.*|[-+.\d]+"


class CarriedDefinitions:
    def __init__(self, notices: Notices) -> None:
        self._notices = notices
        self._uncarried: set[int] = (
            set()
        )  # pages whose code uses globaldict in other ways, until they are written
        self._pages: list[int] = []  # of each definition, in order
        self._definitions: list[tuple[bytes, bytes]] = []  # the names that it defines, and its code
        self._names: dict[bytes, bytes] = {}  # by code
        self._in_force: dict[bytes, bytes] = {}  # the code that the output has run last, by its names
        self._covered = 0  # this many definitions are in force, unless a later one has replaced them
        self._page = 0
        self._output: object = None

    def prescan(self, text: bytes, page: int) -> None:
        """See a special in the first pass."""
        if b"globaldict" in text and text.startswith((b"ps:", b'"')):
            code = _code(text)
            if names := _defined_names(code):
                self._pages.append(page)
                self._definitions.append((names, code))
                self._names[code] = names
            elif re.search(rb"(?<![\w.])globaldict\b", code) and re.search(rb"\b(?:def|put)\b", code):
                self._uncarried.add(page)

    def begin_page(self, page: int, output: object) -> list[bytes]:
        """The code that DVI page `page` lacks. `output` stands for the file that the page goes into."""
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

    def see(self, text: bytes) -> None:
        """See a special that is written to the output."""
        if b"globaldict" in text and (names := self._names.get(_code(text))):
            self._in_force[names] = _code(text)


def _code(text: bytes) -> bytes:
    return re.sub(rb'^(?:"|ps::?(?:\[(?:begin|end|nobreak)\])?)', b"", text)


def _defined_names(code: bytes) -> bytes:
    """The literal names outside its procedures, or nothing if `code` does more than define them."""
    depth = 0
    outside: list[bytes] = []
    for piece in re.split(rb"([{}])", code):
        if piece in (b"{", b"}"):
            depth += 1 if piece == b"{" else -1
        elif depth == 0:
            outside += piece.replace(b"/", b" /").split()
        if depth < 0:
            return b""
    is_plain = all(word in _DEFINING_WORDS or re.fullmatch(_LITERAL, word) for word in outside)
    pairs = ((b"begin", b"end"), (b"save", b"restore"))
    is_closed = depth == 0 and all(outside.count(first) == outside.count(second) for first, second in pairs)
    if not (is_plain and is_closed and b"globaldict" in outside):
        return b""
    return b"".join([word for word in outside if word.startswith(b"/")])
