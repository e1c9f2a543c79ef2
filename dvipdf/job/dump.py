"""Lists pages as lines of text, showing either their DVI commands or the events that those produce."""

from __future__ import annotations

from collections.abc import Iterator

from dvipdf.formats.dvi.commands import decode_commands
from dvipdf.formats.dvi.records import FontDefinition, GlyphArray, NativeFontDefinition
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.job.reading import Document
from dvipdf.job.rendering import Job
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
    """A line for each run of glyphs, rule and special, with virtual fonts expanded."""
    for page in Document(job):
        yield f"page {page.number} [{page.counts[0]}]"
        for event in page.events:
            place = f"h={event.h} v={event.v}"
            if isinstance(event, GlyphRun):
                yield f"  glyphs {place} font={event.font.name} size={event.font.size} {_words(event)}"
            elif isinstance(event, Rule):
                yield f"  rule {place} width={event.width} height={event.height}"
            else:
                yield f"  special {place} {_shown(event.text)}"


def _words(run: GlyphRun) -> str:
    """The words with the moves between them."""
    parts = []
    for word, gap in zip(run.words, run.gaps, strict=True):
        shown = _shown(word) if run.font.face.code_bytes == 1 else f"<{word.hex(' ', 2)}>"
        parts += [f"{gap:+}", shown] if gap else [shown]
    return " ".join(parts)


def _shown(operand: object) -> str:
    if isinstance(operand, bytes):
        return repr(operand)[1:]
    if isinstance(operand, (FontDefinition, NativeFontDefinition)):
        return f"{operand.number} {operand.name} size={operand.size}"
    if isinstance(operand, GlyphArray):
        return f"width={operand.width} <{operand.glyphs.hex(' ', 2)}>"
    return str(operand)
