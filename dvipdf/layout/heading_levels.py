"""Tells the title from the headings, and gives those their levels."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Sequence

from dvipdf.hints import Final, final
from dvipdf.layout.elements import Element
from dvipdf.layout.headings import SECTION_NUMBER, has_number
from dvipdf.layout.lines import TextLine

_DEEPEST_LEVEL: Final = 6
_UNNUMBERED: Final = 9  # the depth of a heading whose type no numbered one shares
_LATEST_TITLE: Final = 3  # a series or a publisher may stand above it


@final
class Heading:
    """A heading's element, with what its main line tells of its rank."""

    def __init__(self, element: Element, line: TextLine) -> None:
        self.element = element
        self.line = line
        style = line.pieces[0].style if has_number(line) or line.style is None else line.style
        # More prominent type sorts first.
        self.look = (-style.size, not style.is_bold, style.is_italic)

    def number_depth(self) -> int:
        """2 for section 4.1, and 0 if it has no number."""
        number = SECTION_NUMBER.match(self.element.text)
        return 0 if number is None or number[0].isalpha() else str(number[1]).count(".") + 1


def take_title(headings: list[Heading]) -> list[Heading]:
    """Make a title of the most prominent heading, if it is unique and on page 1. Return the rest."""
    if not headings:
        return headings
    looks = [heading.look for heading in headings]
    at = looks.index(min(looks))
    title = headings[at]
    if title.element.page > 0 or at >= _LATEST_TITLE or looks.count(title.look) > 1 or title.number_depth():
        return headings
    if len(headings) == 1 and not title.line.is_centred():
        return headings
    title.element.role = "Title"
    later_looks = {heading.look for heading in headings if heading.element.page > 0}
    # The authors and the date follow in type that is large, light and centred.
    for heading in headings[at + 1 :]:
        line = heading.line
        if (
            heading.look in later_looks
            or line.stressed
            or (heading.element.text[:1].isdigit() and heading.number_depth() > 0)  # "A." may be an initial
            or line.indent() < line.size
        ):
            break
        heading.element.role, heading.element.text = "P", ""
    return [heading for heading in headings if heading.element.role == "H"]


def assign_levels(headings: list[Heading], bookmarks: Sequence[tuple[int, str]]) -> None:
    """Give each heading its bookmark's level, or else one by its type and the depth of its number."""
    shallowest: dict[tuple[int, bool, bool], int] = {}
    for heading in headings:
        depth = heading.number_depth() or _UNNUMBERED
        shallowest[heading.look] = min(depth, shallowest.get(heading.look, depth))
    waiting: dict[str, list[int]] = {}
    for marked, title in reversed(bookmarks):
        waiting.setdefault(_letters(title), []).append(marked)
    # The ranks and levels of the sections that the present one lies in.
    sections: list[tuple[tuple[int, int, bool, bool], int]] = []
    level = 0
    for heading in headings:
        size, is_light, is_italic = heading.look
        rank = (size, heading.number_depth() or shallowest[heading.look], is_light, is_italic)
        wanted = _bookmark_level(heading.element.text, waiting)
        while sections and sections[-1][0] >= rank:
            closed_rank, closed_level = sections.pop()
            wanted = wanted or (closed_level if closed_rank == rank else 0)
        # PDF/UA lets no level be skipped on the way down.
        level = min(wanted or (sections[-1][1] + 1 if sections else 1), level + 1, _DEEPEST_LEVEL)
        heading.element.level = level
        sections.append((rank, level))


def _bookmark_level(text: str, waiting: dict[str, list[int]]) -> int:
    """Take the level of the next bookmark with a heading's words, which may leave out "Chapter 3"."""
    levels = waiting.get(_letters(text)) or waiting.get(_letters(text.split(" ", 2)[-1]))
    return levels.pop() if levels else 0


def _letters(text: str) -> str:
    number = SECTION_NUMBER.match(text)
    return "".join(filter(str.isalpha, text[0 if number is None else number.end() :].lower()))
