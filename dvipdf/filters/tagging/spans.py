"""The pieces in which a page waits for its tags: text, drawings and the document's own marks."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Sequence
from math import hypot

from dvipdf.document.structure import StructureElement
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.device import Painter
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import Box, Matrix, apply
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.layout.elements import Passage
from dvipdf.layout.structure import Stretch

SOFT_HYPHEN: Final = "\u00ad"
_MIDDLE: Final = 0.25  # em; the height above the baseline that any link over the text covers


class PageSpan:
    """Runs, a `rule`, a `drawing` or an `own_mark` of the document's. With no `passage` it is an artifact."""

    __slots__ = (
        "centre",
        "drawing",
        "is_furniture",
        "link",
        "matrix",
        "own_mark",
        "passage",
        "rule",
        "runs",
        "state",
    )

    def __init__(
        self, passage: Passage | None, runs: list[GlyphRun], matrix: Matrix, state: GraphicsState | None
    ) -> None:
        self.passage = passage
        self.runs = runs
        self.matrix = matrix
        self.state = state
        self.rule: Rule | None = None
        self.drawing: Drawing | None = None
        self.own_mark: tuple[str | None, Value] | None = None
        self.link: StructureElement | None = None
        self.is_furniture = False
        self.centre: tuple[float, float] | None = None  # in page space, for text and pictures
        if runs:
            first = runs[0]
            self.centre = apply(matrix, (first.h + runs[-1].end) / 2, first.v - _MIDDLE * first.font.size)

    def shares_mark_with(self, other: PageSpan) -> bool:
        return (
            self.passage is other.passage
            and self.link is other.link
            and self.is_furniture == other.is_furniture
        )

    def lies_in(self, box: Box) -> bool:
        centre = self.centre
        return centre is not None and box[1] <= centre[1] <= box[3] and box[0] <= centre[0] <= box[2]

    def distance(self, box: Box | None) -> float:
        if box is None or self.centre is None:
            return 0.0
        return hypot(self.centre[0] - (box[0] + box[2]) / 2, self.centre[1] - (box[1] + box[3]) / 2)

    def paint(self, painter: Painter) -> None:
        if self.state is not None:
            for run in self.runs:
                painter.glyphs(run, self.matrix, self.state)
            if self.rule is not None:
                painter.rule(self.rule, self.matrix, self.state)
        elif self.drawing is not None:
            self.drawing.replay(painter)
        elif self.own_mark is not None:
            painter.mark(*self.own_mark)


def stretch_runs(run: GlyphRun, stretches: list[Stretch]) -> list[tuple[Stretch, list[GlyphRun]]]:
    """Cut a run into its stretches, with their spaces. A soft hyphen gets a run of its own."""
    if run.text is not None and stretches:
        # The stated text belongs to the whole run.
        whole = _part(run, run.words, run.gaps, run.h, run.end, b"".join([part.spaces for part in stretches]))
        is_soft = stretches[-1].has_soft_hyphen and run.text.endswith("-")
        whole.text = run.text[:-1] + SOFT_HYPHEN if is_soft else run.text
        return [(stretches[0], [whole])]
    if len(stretches) == 1 and not stretches[0].has_soft_hyphen:
        return [(stretches[0], [_part(run, run.words, run.gaps, run.h, run.end, stretches[0].spaces)])]
    cut: list[tuple[Stretch, list[GlyphRun]]] = []
    h = run.h
    for stretch in stretches:
        words, gaps = run.words[stretch.start : stretch.stop], run.gaps[stretch.start : stretch.stop]
        h += gaps[0]
        gaps[0] = 0
        end = run.end if stretch is stretches[-1] else h + sum(gaps) + _width(run, b"".join(words))
        part = _part(run, words, gaps, h, end, stretch.spaces)
        cut.append((stretch, _with_soft_hyphen(part) if stretch.has_soft_hyphen else [part]))
        h = end
    return cut


def _with_soft_hyphen(run: GlyphRun) -> list[GlyphRun]:
    step, spaces = run.font.face.code_bytes, run.spaces or bytes(len(run.words))
    rest, code = run.words[-1][:-step], run.words[-1][-step:]
    h = run.end - _width(run, code)
    hyphen = _part(run, [code], [0], h, run.end, b"\0")
    hyphen.text = SOFT_HYPHEN
    if rest:
        return [_part(run, [*run.words[:-1], rest], run.gaps, run.h, h, spaces[:-1] + b"\0"), hyphen]
    if len(run.words) == 1:
        return [hyphen]
    return [_part(run, run.words[:-1], run.gaps[:-1], run.h, h - run.gaps[-1], spaces[:-1]), hyphen]


def _part(run: GlyphRun, words: list[bytes], gaps: list[int], h: int, end: int, spaces: bytes) -> GlyphRun:
    part = GlyphRun(run.font, h, run.v, words, gaps, end)
    part.spaces = spaces
    return part


def _codes(run: GlyphRun, word: bytes) -> list[int]:
    step = run.font.face.code_bytes
    return [int.from_bytes(word[at : at + step]) for at in range(0, len(word), step)]


def _width(run: GlyphRun, word: bytes) -> int:
    return sum([run.font.widths[code] for code in _codes(run, word)])


def run_text(run: GlyphRun) -> str:
    """What a run copies as, with its spaces."""
    spaces, face = run.spaces or bytes(len(run.words)), run.font.face
    if run.text is not None:
        return run.text.replace(SOFT_HYPHEN, "") + " " * spaces[-1]
    words = zip(run.words, spaces, strict=True)
    return "".join(["".join(map(face.text, _codes(run, word))) + " " * space for word, space in words])


def spelled(spans: Sequence[PageSpan]) -> str:
    return "".join([run_text(run) for span in spans for run in span.runs]).strip()
