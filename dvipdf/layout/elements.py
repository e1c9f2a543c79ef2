"""The tree of a document's structure. Roles are named as in ISO 32000-2, 14.8.4."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Iterator

from dvipdf.hints import final


@final
class Passage:
    """The part of an element that lies on one page, with no other element inside it."""

    __slots__ = ("element", "page")

    def __init__(self, element: Element, page: int) -> None:
        self.element = element
        self.page = page


@final
class Element:
    """A part of the document, whose `content` is in reading order. It begins at (h, v) on `page`.

    `text` is a heading's or caption's words, a label, a formula in linear form, or a figure's file name.
    A heading has the role H and a `level` from 1.
    """

    __slots__ = ("content", "h", "level", "page", "parent", "role", "text", "v")

    def __init__(
        self, role: str, parent: Element | None = None, page: int = 0, h: int = 0, v: int = 0
    ) -> None:
        self.role = role
        self.parent = parent
        self.page = page
        self.h = h
        self.v = v
        self.content: list[Element | Passage] = []
        self.text = ""
        self.level = 0
        if parent is not None:
            parent.content.append(self)

    def passage(self, page: int) -> Passage:
        """The passage that takes more of the element's own text on a page."""
        last = self.content[-1] if self.content else None
        if isinstance(last, Passage) and last.page == page:
            return last
        passage = Passage(self, page)
        self.content.append(passage)
        return passage

    def descendants(self) -> Iterator[Element]:
        """The elements inside this one, in reading order."""
        for part in self.content:
            if isinstance(part, Element):
                yield part
                yield from part.descendants()
