"""The inferred structure, and the way from what is painted on a page to its place in the tree."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Sequence

from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.hints import final
from dvipdf.layout.elements import Element, Passage
from dvipdf.layout.heading_levels import Heading, assign_levels
from dvipdf.layout.lines import FURNITURE, PageLines
from dvipdf.layout.words import Piece


@final
class Stretch:
    """The words `start` to `stop` of a glyph run, which all belong to one passage or are all artifacts.

    `spaces` has a byte for each word, which is 1 if a space follows it. If `has_soft_hyphen`, the last
    glyph is a hyphen that the typesetter added.
    """

    __slots__ = ("has_soft_hyphen", "is_furniture", "passage", "spaces", "start", "stop")

    def __init__(self, start: int, stop: int, passage: Passage | None, spaces: bytes) -> None:
        self.start = start
        self.stop = stop
        self.passage = passage
        self.spaces = spaces
        self.has_soft_hyphen = False
        self.is_furniture = False  # an artifact that is a running head or a folio


@final
class PageStructure:
    """Finds the passages of one page by DVI position. What has no passage is an artifact."""

    def __init__(self, page: PageLines) -> None:
        self._pieces: dict[tuple[int, int], list[Piece]] = {}
        self._furniture: set[Piece] = set()
        self._rules: dict[tuple[int, int], Passage | None] = {}
        self._graphics: dict[tuple[int, int], Passage | None] = {}
        for line in page.lines:
            for piece in line.pieces + line.leaders:
                self._pieces.setdefault((piece.h, piece.v), []).append(piece)
            if line.kind == FURNITURE:
                self._furniture.update(line.pieces)
            for rule in line.rules:
                self._rules[rule.h, rule.v] = line.rule_passage
            for graphic in line.graphics:
                self._graphics[graphic.h, graphic.v] = graphic.passage

    def stretches(self, run: GlyphRun) -> list[Stretch]:
        """Divide a run, as the walker sent it, among its passages. Ask once for each run, in order.

        The list is empty if the page has no such text, as for the text of a special.
        """
        stretches: list[Stretch] = []
        start, h, count = 0, run.h, len(run.words)
        while start < count:
            pieces = self._pieces.get((h, run.v))
            if pieces is None:
                if stretches:
                    stretches[-1].spaces += bytes(count - start)
                    stretches[-1].stop = count
                break
            # Pieces that are printed over each other take their turns.
            piece = pieces.pop(0) if len(pieces) > 1 else pieces[0]
            stop = min(start + len(piece.spaces), count)
            spaces = bytes(piece.spaces[: stop - start])
            if stretches and stretches[-1].passage is piece.passage and not stretches[-1].has_soft_hyphen:
                stretches[-1].spaces += spaces
                stretches[-1].stop = stop
            else:
                stretches.append(Stretch(start, stop, piece.passage, spaces))
            stretches[-1].has_soft_hyphen = piece.has_soft_hyphen
            stretches[-1].is_furniture = piece in self._furniture
            start = stop
            if stop < count:
                h = piece.end + run.gaps[stop]
        return stretches

    def rule_passage(self, rule: Rule) -> Passage | None:
        """The formula or figure that a rule is part of."""
        return self._rules.get((rule.h, rule.v))

    def has_special(self, h: int, v: int) -> bool:
        """Whether a special at a position was seen to paint, be it a figure or an artifact."""
        return (h, v) in self._graphics

    def special_passage(self, h: int, v: int) -> Passage | None:
        """The figure that the special at a position paints."""
        return self._graphics.get((h, v))


@final
class Structure:
    """A document's tree, and the index of each page into it."""

    def __init__(self, root: Element, pages: list[PageLines], headings: list[Heading]) -> None:
        self.root = root
        self._pages = {page.index: page for page in pages}
        self._headings = headings
        assign_levels(headings, ())

    def follow_bookmarks(self, bookmarks: Sequence[tuple[int, str]]) -> None:
        """Take the headings' levels from the outline, given as levels from 1 and titles.

        This can wait until the pages are painted, since only then is the outline known.
        """
        assign_levels(self._headings, bookmarks)

    def page(self, index: int) -> PageStructure:
        """The index of a DVI page, counted from 0. It is made anew, for one painting of the page."""
        return PageStructure(self._pages[index])
