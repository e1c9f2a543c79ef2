"""The reader of PDF font dictionaries (ISO 32000-1, 9.6 and 9.7): their widths and encodings.

Embedded font programs are read by embedded_fonts.py, and only when a form is interpreted.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Final

from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.names.pdf_encoding import pdf_glyph_names
from dvipdf.fonts.standard_widths import standard_widths
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.formats.pdf.values import entries_of, items_of, require_matrix, require_number, require_numbers
from dvipdf.graphics.drawing import PdfForm
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Matrix, multiply, scaling
from dvipdf.pdfcontent.resource_cache import Resources
from dvipdf.pdfcontent.stack import StateStack
from dvipdf.pdfcontent.text_clip import add_to_text_clip

EM_UNITS: Final = 1_000_000  # the size of these fonts, in the integer units of their glyph runs
_FONT_FILES: Final = ("FontFile", "FontFile2", "FontFile3")


class TextFont:
    """A PDF font, with its `widths` in em.

    `font` has the glyphs, if we have them. Otherwise its text is painted as a PDF form that uses the font
    dictionary `definition`, which PDF output can copy as it is.
    """

    def __init__(self, definition: Dictionary, widths: dict[int, float], missing_width: float) -> None:
        self.definition = definition
        self.widths = widths
        self.missing_width = missing_width
        self.code_bytes = 1
        self.font: Font | None = None

    def show(
        self,
        text: bytes,
        spacing: tuple[float, float],
        matrix: Matrix,
        stack: StateStack,
        resources: Resources,
    ) -> float:
        """Paint a string and return its advance in em.

        `spacing` is the character and word spacing in em, and `matrix` leads from em to page space.
        """
        step, surface = self.code_bytes, stack.surface
        codes = [int.from_bytes(text[start : start + step], "big") for start in range(0, len(text), step)]
        extras = [spacing[0] + (spacing[1] if code == 32 and step == 1 else 0.0) for code in codes]
        advance = sum([self.widths.get(code, self.missing_width) for code in codes]) + sum(extras)
        if self.font is None:
            stream = self._as_form(text, spacing, advance, surface.state.text_mode)
            form = PdfForm((-1.0, -1.0, advance + 1.0, 2.0), stream, resources.interpret)
            surface.painter.form(form, matrix, surface.state)
            return advance
        words, gaps = [text], [0]
        if any(extras):
            words = [code.to_bytes(step, "big") for code in codes]
            gaps += [round(extra * EM_UNITS) for extra in extras[:-1]]
        run = GlyphRun(self.font, 0, 0, words, gaps, round((advance - extras[-1]) * EM_UNITS))
        placed = multiply(scaling(1.0 / EM_UNITS, -1.0 / EM_UNITS), matrix)
        surface.painter.glyphs(run, placed, surface.state)
        if stack.style.clips:
            add_to_text_clip(stack, run, placed)
        return advance

    def _as_form(self, text: bytes, spacing: tuple[float, float], advance: float, mode: int) -> Stream:
        """A form XObject that shows the string at a size of 1."""
        reach = abs(advance) + 100.0
        entries: Dictionary = {"Subtype": "Form", "BBox": [-reach, -reach, reach, reach]}
        entries["Resources"] = {"Font": {"F": self.definition}}
        style = b"%s Tc %s Tw %d Tr" % (number(spacing[0]), number(spacing[1]), mode)
        content = b"0.02 w BT/F 1 Tf %s<%s>Tj ET" % (style, text.hex().encode("ascii"))
        return Stream(entries, content)


class TextFonts:
    """The fonts that content has used, each read once."""

    def __init__(self, resources: Resources, library: FontLibrary) -> None:
        self._resources = resources
        self._library = library
        self._lookup = resources.lookup
        self._fonts: dict[int, TextFont] = {}  # by the identity of the definition, which the font keeps

    def font(self, definition: Dictionary) -> TextFont:
        if id(definition) not in self._fonts:
            entries = self._lookup.entries(definition, "a font")
            is_composite = entries.get("Subtype") == "Type0"
            read = self._composite if is_composite else self._simple
            self._fonts[id(definition)] = read(definition, entries)
        return self._fonts[id(definition)]

    def load_embedded(self, form: Stream) -> None:
        """Read the programs of the fonts that a form names, so that their text is painted as glyphs.

        The fonts of the forms and patterns inside it count too.
        """
        from dvipdf.pdfcontent.embedded_fonts import embedded_font

        waiting, seen = [form], {form}
        while waiting:
            resources = entries_of(entries_of(waiting.pop()).get("Resources"))
            for definition in entries_of(resources.get("Font")).values():
                if isinstance(definition, dict) and (font := self.font(definition)).font is None:
                    font.font = embedded_font(font, self._resources.drawing, self._resources.notices)
            for category in ("XObject", "Pattern"):
                for inner in entries_of(resources.get(category)).values():
                    if isinstance(inner, Stream) and inner not in seen:
                        seen.add(inner)
                        waiting.append(inner)

    def _composite(self, definition: Dictionary, entries: Dictionary) -> TextFont:
        descendants = entries.get("DescendantFonts")
        first = descendants[0] if isinstance(descendants, list) and descendants else None
        descendant = self._lookup.entries(first, "a descendant font")
        widths = _cid_widths(self._lookup.plain(descendant.get("W")))
        font = TextFont(definition, widths, require_number(descendant.get("DW", 1000), "DW") / 1000.0)
        font.code_bytes = 2
        return font

    def _simple(self, definition: Dictionary, entries: Dictionary) -> TextFont:
        """Read a simple font. If it is not embedded, look for an installed Type 1 font of its name."""
        unit = (
            require_matrix(self._lookup.plain(entries["FontMatrix"]))[0] if "FontMatrix" in entries else 0.001
        )
        first = int(require_number(entries.get("FirstChar", 0), "FirstChar"))
        given = require_numbers(self._lookup.plain(entries.get("Widths") or []), "Widths")
        font = TextFont(definition, {first + index: width * unit for index, width in enumerate(given)}, 0.0)
        descriptor = self._lookup.entries(entries.get("FontDescriptor") or {}, "a font descriptor")
        name = entries.get("BaseFont")
        if not isinstance(name, str) or any(key in descriptor for key in _FONT_FILES):
            return font
        program = self._library.type1_program(name)
        if program is not None:
            names = glyph_names(self._lookup.plain(entries.get("Encoding")), program.encoding)
            adobe = standard_widths(name)
            own = [adobe[glyph] / 1000.0 if glyph in adobe else program.width(glyph) for glyph in names]
            widths = [font.widths.setdefault(code, width) for code, width in enumerate(own)]
            face = Type1Face(name, widths, names, program)
            font.font = Font(name, face, EM_UNITS, [round(width * EM_UNITS) for width in widths])
        return font


def _cid_widths(given: Value) -> dict[int, float]:
    """The widths in a CIDFont's W array, in em (ISO 32000-1, 9.7.4.3)."""
    items: list[Value] = given if isinstance(given, list) else []
    widths: dict[int, float] = {}
    index = 0
    while index + 1 < len(items):
        first = max(int(require_number(items[index], "a CID")), 0)
        if isinstance(items[index + 1], list):
            listed = require_numbers(items[index + 1], "W")
            index += 2
        else:
            _, last, width = require_numbers(items[index : index + 3], "a range in W", 3)
            listed = [width] * max(min(int(last), 65535) - first + 1, 0)
            index += 3
        widths.update({first + offset: width / 1000.0 for offset, width in enumerate(listed)})
        if len(widths) >= 65536:
            break
    return widths


def glyph_names(encoding: Value, built_in: Sequence[str]) -> list[str]:
    """The glyph name for each code of a simple font, from its Encoding entry (ISO 32000-1, 9.6.6)."""
    entries = entries_of(encoding)
    differences = items_of(entries.get("Differences"))
    return pdf_glyph_names(entries.get("BaseEncoding", encoding), differences, built_in)
