"""Clipping by text, in the rendering modes 4 to 7 (ISO 32000-1, 9.3.6)."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Matrix, multiply
from dvipdf.graphics.path import Path, from_outline
from dvipdf.pdfcontent.stack import StateStack


def add_to_text_clip(stack: StateStack, run: GlyphRun, matrix: Matrix) -> None:
    """Add a run's outlines to the pending clip. As in PDF, bitmap glyphs add nothing.

    `matrix` leads from the run's units to page space.
    """
    face, size = run.font.face, float(run.font.size)
    for code, h in run.glyphs():
        try:
            outline = face.outline(code)
        except FormatError:  # a damaged glyph is left blank, and the writer warns of it
            continue
        if outline:
            if stack.text_clip is None:
                stack.text_clip = Path()
            em = (size * face.extend, 0.0, size * face.slant, -size, float(h), float(run.v))
            stack.text_clip.extend(from_outline(outline).transformed(multiply(em, matrix)))
