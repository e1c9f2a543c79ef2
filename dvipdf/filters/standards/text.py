"""Mends text (ISO 19005-2, section 6.2.11), for glyphs that exist, true widths and known characters."""

from __future__ import annotations

import copy
import re

from dvipdf.document.findings import Findings
from dvipdf.document.standards import PRIVATE_USE, Standard
from dvipdf.fonts.faces import Face, WritingMode
from dvipdf.fonts.font import Font
from dvipdf.graphics.drawing import drawings_of
from dvipdf.graphics.events import GlyphRun, lone_space
from dvipdf.graphics.known_glyphs import KnownGlyphs
from dvipdf.hints import Final

_TOLERANCE: Final = 0.00045  # em; the limit is 0.001, and a font program may round its widths


class TextMending:
    """Mends each glyph when it is first used.

    The widths in a PDF font must be those of its program, but a TFM file may give others. The writer
    changes those of a Type 1 program. Any other such glyph is set by itself, from a twin of its face that has
    the program's widths, so it stays where TeX put it. The twin also takes the glyphs that need another entry
    in the Unicode map.
    """

    def __init__(self, findings: Findings, access: Standard | None) -> None:
        """`access` is the part of PDF/UA that the file is to keep too."""
        standard = self._standard = findings.standard
        self._needs_meaning = standard.level == "u" or standard.needs_tags or bool(access)
        self._refuses_private = standard.is_level_a or (access is not None and access.part > 1)
        self.legal = KnownGlyphs()  # the glyphs that may be shown as they are, and are no drawings
        self._findings = findings
        self._faces: dict[Face, dict[int, Face | None]] = {}  # the face that shows each code, if any does
        self._twins: dict[Face, tuple[Face, list[float], dict[int, str]]] = {}

    def legal_runs(self, run: GlyphRun) -> list[GlyphRun]:
        if run.text is None and self.legal.cover(run):
            return [run]
        font, face = run.font, run.font.face
        faces = self._faces.setdefault(face, {})
        joined, step = b"".join(run.words), face.code_bytes
        codes = {int.from_bytes(joined[at : at + step]) for at in range(0, len(joined), step)}
        for code in sorted(codes - faces.keys()):
            faces[code] = self._face_for(face, code, font.name)
            if faces[code] is face and code not in drawings_of(face):
                self.legal.add(face, code)
        text = run.text
        if text and (self._standard.is_pdfa_4 or self._refuses_private) and re.search(PRIVATE_USE, text):
            text = None  # the fonts' own Unicode maps serve then (ISO 19005-4, section 6.2.10.8)
        if text == run.text and all(faces[code] is face for code in codes):
            return [run]
        pieces: list[GlyphRun] = []
        spaces = run.spaces_after_glyphs()
        for count, (code, h) in enumerate(run.glyphs(), 1):
            shown, word = faces[code], code.to_bytes(step)
            if shown is face and pieces and pieces[-1].font is font and not pieces[-1].spaces:
                pieces[-1].words.append(word)
                pieces[-1].gaps.append(h - pieces[-1].end)
                pieces[-1].end = h + font.widths[code]
            elif shown is not None:
                own = font if shown is face else Font(font.name, shown, font.size, font.widths)
                pieces.append(GlyphRun(own, h, run.v, [word], [0], h + font.widths[code]))
                pieces[-1].text = text
                text = None if text is None else ""
            if spaces[count - 1] and (text is None or count == len(spaces)):
                pieces.append(lone_space(font, h + font.widths[code], run.v))
        return pieces

    def _face_for(self, face: Face, code: int, name: str) -> Face | None:
        if not face.is_embedded:
            return face  # the writer refuses it
        is_missing = face.program is not None and not face.has_glyph(code)
        if is_missing and not face.outline(code):
            return None
        width, text = face.own_width(code), face.text(code)
        if is_missing and (self._needs_meaning or not self._standard.is_early):
            cause = f"the font {name} lacks a character, and shows its box for a missing glyph"
            self._findings.fault(cause, "use a font that has it (TeX's log says 'Missing character')")
        is_other_width = (
            width is not None
            and (is_missing or not face.takes_any_width)
            and face.writing_mode == WritingMode.HORIZONTAL
            and code < len(face.widths)
            and abs(width * face.extend - face.widths[code]) > _TOLERANCE * abs(face.extend)
        )
        is_unknown = self._lacks_meaning(text)
        if not (is_other_width or is_unknown):
            return face
        if face not in self._twins:
            self._twins[face] = (copy.copy(face), [], {})
        twin, widths, texts = self._twins[face]
        widths += face.widths[len(widths) :]
        if code < len(widths):  # a figure's face learns each width when the glyph is first shown
            widths[code] = width * face.extend if width is not None and is_other_width else face.widths[code]
        if is_unknown:
            self._findings.mended("glyphs that are no known character", f"those of {name} copy as U+FFFD")
        texts[code] = "\ufffd" if is_unknown else text
        twin.widths, twin.texts = widths, texts
        return twin

    def _lacks_meaning(self, text: str) -> bool:
        """Whether the standard refuses `text` as what a glyph copies as (section 6.2.11.7.2)."""
        if not text:
            return self._needs_meaning
        if self._refuses_private and re.search(PRIVATE_USE, text):
            return True
        is_invalid = "\0" in text or "\ufeff" in text or "\ufffe" in text
        return is_invalid and (self._needs_meaning or self._standard.is_pdfa_4)
