"""Lists pages as lines of text, showing either their DVI commands or the events that those produce."""

from __future__ import annotations

from collections.abc import Iterator

from dvipdf.formats.dvi.commands import decode_commands
from dvipdf.formats.dvi.records import FontDefinition, GlyphArray, NativeFontDefinition
from dvipdf.graphics.direction import ACROSS, DIRECTION_NAMES, turned_point
from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.job.reading import rule_on_page
from dvipdf.job.rendering import Job, Rendering
from dvipdf.job.selection import select_pages
from dvipdf.walker.document import DviDocument


def raw_lines(job: Job) -> Iterator[str]:
    """A line for each DVI command, with its byte offset."""
    document = DviDocument(job.stream, job.name)
    document.scan(recover=job.settings.recover)
    for page in select_pages(document.pages, job.settings, job.name):
        yield f"page {page.index + 1} [{page.counts[0]}]"
        for command in decode_commands(document.commands(page), document.preamble.id):
            operands = [_shown(operand) for operand in command.operands]
            if command.family == "set" and 32 < command.opcode < 127:
                operands.append(chr(command.opcode))
            yield " ".join([f"{page.start + command.offset:8}:", command.family, *operands])


def expanded_lines(job: Job) -> Iterator[str]:
    """A line for each run of glyphs, rule, special and change of direction, with virtual fonts expanded."""
    rendering, listing = Rendering(job), _Listing()
    walker = rendering.walker(listing)
    for page in rendering.pages:
        job.notices.page = page.index + 1
        yield f"page {page.index + 1} [{page.counts[0]}]"
        walker.walk(page)
        yield from listing.lines
        listing.lines.clear()


class _Listing:
    """A sink for the walker that describes each event in a line. Positions are in the page's own axes."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._direction = ACROSS

    def turn(self, direction: int) -> None:
        self._direction = direction
        self.lines.append(f"  direction {DIRECTION_NAMES[direction]}")

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        place = self._place(run.h, run.v)
        self.lines.append(f"  glyphs {place} font={run.font.name} size={run.font.size} {_words(run)}")

    def rule(self, rule: Rule, depth: int) -> None:
        h, v, width, height = rule_on_page(rule, self._direction)
        self.lines.append(f"  rule h={h} v={v} width={width} height={height}")

    def special(self, special: Special, depth: int) -> None:
        self.lines.append(f"  special {self._place(special.h, special.v)} {_shown(special.text)}")

    def _place(self, h: int, v: int) -> str:
        h, v = turned_point(h, v, self._direction)
        return f"h={h} v={v}"


def _words(run: GlyphRun) -> str:
    """The words with the moves between them."""
    parts = []
    for word, gap in zip(run.words, run.gaps, strict=True):
        shown = _shown(word) if run.font.face.code_bytes == 1 else f"<{word.hex(' ', 2)}>"
        parts += [f"{gap:+}", shown] if gap else [shown]
    face = run.font.face
    if face.code_bytes == 2 and run.font.metrics is not None:
        # The codes of a CJK font only number its glyphs, so they tell a reader nothing.
        parts.append(repr("".join([face.texts.get(code) or "\ufffd" for code, _ in run.glyphs()])))
    return " ".join(parts)


def _shown(operand: object) -> str:
    if isinstance(operand, bytes):
        return repr(operand)[1:]
    if isinstance(operand, (FontDefinition, NativeFontDefinition)):
        return f"{operand.number} {operand.name} size={operand.size}"
    if isinstance(operand, GlyphArray):
        return f"width={operand.width} <{operand.glyphs.hex(' ', 2)}>"
    return str(operand)
