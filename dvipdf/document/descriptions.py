"""The descriptions that a user gives of a document's figures, and the names by which they are asked for."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping

from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple

DECORATIVE: Final = "decorative"  # in the place of a description, it makes a figure an artifact


class FigureEntry(NamedTuple):
    """A figure that was found. `page` is its place in the DVI file, from 1."""

    key: str
    page: int
    description: str


class Descriptions:
    """Names each figure, and looks its description up. `figures` lists all that were asked for."""

    def __init__(self, given: Mapping[str, str] | None = None, file: str = "") -> None:
        self.file = file
        self.expects_all = False  # all pages are written, so each key should name a figure
        self.are_applied = False  # the structure is inferred, and its figures have been looked up
        self.figures: list[FigureEntry] = []
        self._given = {_plain(key): text.strip() for key, text in (given or {}).items()}
        self._unused = {_plain(key): key for key in given or {}}
        self._counts: Counter[tuple[int, str]] = Counter()

    def take(self, file: str, page: int, kind: str = "figure") -> FigureEntry:
        """Note the next figure. It is known by its `file`, or with none by its page and its number there."""
        key = file
        if not file:
            self._counts[page, kind] += 1
            key = f"page {page} {kind} {self._counts[page, kind]}"
        name = key.rpartition("/")[2]
        spellings = [_plain(spelling) for spelling in (key, name, name.rpartition(".")[0])]
        for spelling in spellings:
            self._unused.pop(spelling, None)
        text = next(filter(None, map(self._given.get, spellings)), "")
        is_decorative = unicodedata.normalize("NFKC", text).lower().rstrip(".。") == DECORATIVE
        self.figures.append(FigureEntry(key, page, DECORATIVE if is_decorative else text))
        return self.figures[-1]

    def lacking(self) -> list[FigureEntry]:
        """The figures with no description. A file that is shown several times is listed once."""
        first = {figure.key: figure for figure in reversed(self.figures) if not figure.description}
        return [figure for figure in self.figures if first.get(figure.key) is figure]

    def warn_of_unused(self, notices: Notices) -> None:
        if self.expects_all and self._unused:
            keys = ", ".join(map(repr, self._unused.values()))[:200]
            notices.warn(
                "option", f"{self.file}: these name no figure: {keys}; --inspect --tag lists the names"
            )


def _plain(key: str) -> str:
    """A key without what people type in several ways: "Page 3, Figure 1" is "page 3 figure 1"."""
    key = unicodedata.normalize("NFKC", key).strip()
    found = re.fullmatch(r"page\s*(\d+)[\s,]*(figure|formula)\s*(\d+)", key, re.IGNORECASE)
    return key.removeprefix("./") if found is None else "page {} {} {}".format(*found.groups()).lower()
