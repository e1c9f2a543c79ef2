"""A DVI file as pages of primitive events, for programs with a back end of their own."""

from __future__ import annotations

from collections.abc import Iterator

from dvipdf.graphics.direction import ACROSS, turned_point
from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.job.rendering import Job, Rendering
from dvipdf.notices import Notice
from dvipdf.walker.document import PageEntry

Event = GlyphRun | Rule | Special


class _Recorder:
    """A sink for the walker that collects its events in a list, with positions in the page's own axes."""

    def __init__(self) -> None:
        self.events: list[Event] = []
        self.direction = ACROSS

    def turn(self, direction: int) -> None:
        self.direction = direction

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        if self.direction == ACROSS:
            self.events.append(run)
            return
        # The glyphs of a run share one v, so each glyph of a column becomes a run of its own.
        font = run.font
        for code, along in run.glyphs():
            h, v = turned_point(along, run.v, self.direction)
            single = GlyphRun(font, h, v, [code.to_bytes(font.face.code_bytes)], [0], h + font.widths[code])
            single.direction = self.direction
            self.events.append(single)

    def rule(self, rule: Rule, depth: int) -> None:
        self.events.append(rule_on_page(rule, self.direction))

    def special(self, special: Special, depth: int) -> None:
        self.events.append(Special(*turned_point(special.h, special.v, self.direction), special.text))


def rule_on_page(rule: Rule, direction: int) -> Rule:
    """A rule that was set in a writing direction, in the page's own axes."""
    h0, v0 = turned_point(rule.h, rule.v, direction)
    h1, v1 = turned_point(rule.h + rule.width, rule.v - rule.height, direction)
    return Rule(min(h0, h1), max(v0, v1), abs(h1 - h0), abs(v1 - v0))


class Page:
    """One page of a `Document`.

    `number` is the page's place in the file, from 1, and `counts` are TeX's \\count0 to \\count9.
    """

    def __init__(self, document: Document, entry: PageEntry) -> None:
        self.number = entry.index + 1
        self.counts = entry.counts
        self._document = document
        self._entry = entry

    @property
    def events(self) -> list[Event]:
        """The page's events in painting order, with virtual fonts expanded. They are read on each call."""
        return self._document._walk(self._entry)


class Document:
    """A DVI file that is open for reading, as a sequence of pages.

    Events are in DVI units, each `unit` big points long. `paper` is in big points.
    """

    def __init__(self, job: Job) -> None:
        rendering = Rendering(job)
        self.unit = rendering.context.units.dvi_unit * 72.0 / rendering.context.units.resolution
        self.paper = rendering.paper.text
        self.pages = [Page(self, entry) for entry in rendering.pages]
        self._notices = job.notices
        self._recorder = _Recorder()
        self._walker = rendering.walker(self._recorder)

    @property
    def warnings(self) -> list[Notice]:
        """The warnings from the pages read so far."""
        return self._notices.all()

    def __iter__(self) -> Iterator[Page]:
        return iter(self.pages)

    def __len__(self) -> int:
        return len(self.pages)

    def _walk(self, entry: PageEntry) -> list[Event]:
        self._notices.page = entry.index + 1
        self._recorder.events, self._recorder.direction = [], ACROSS
        self._walker.walk(entry)
        return self._recorder.events
