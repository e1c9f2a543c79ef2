"""The reader of PDF font dictionaries (ISO 32000-1, 9.6 and 9.7): their widths and encodings.

Embedded font programs are read by embedded_fonts.py, and only when a form is interpreted.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Final

from dvipdf.errors import DvipdfError
from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.names.pdf_encoding import pdf_glyph_names
from dvipdf.fonts.standard_widths import standard_widths
from dvipdf.formats.cmap import CMap, identity_cmap
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.formats.pdf.values import entries_of, items_of, require_matrix, require_number, require_numbers
from dvipdf.graphics.drawing import PdfForm
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply, scaling, transform_box
from dvipdf.pdfcontent.lookup import Lookup
from dvipdf.pdfcontent.stack import StateStack
from dvipdf.pdfcontent.text import add_to_text_clip
from dvipdf.records import NamedTuple

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache

EM_UNITS: Final = 1_000_000  # the size of these fonts, in the integer units of their glyph runs
_FONT_FILES: Final = ("FontFile", "FontFile2", "FontFile3")
_ONE_BYTE: Final = identity_cmap("Identity-H", 1)
_DOWNWARDS: Final = (0.0, -1.0, 1.0, 0.0, 0.0, 0.0)  # the glyphs of a vertical face lie on their side


class PlacedGlyph(NamedTuple):
    """How a face shows one code of a PDF font. Lengths are in em."""

    word: bytes  # the glyph code
    slack: float = 0.0  # by which the font's width exceeds the face's
    shift: tuple[float, float] = (0.0, 0.0)  # of the glyph along the line, and to its left


class ContentFont:
    """A PDF font. Its `widths` are advances in em, by CID. A simple font's codes count as CIDs.

    `font` has the glyphs, if we have them. Otherwise its text is painted as a PDF form that uses the font
    dictionary `definition`, which PDF output can copy as it is.
    """

    def __init__(
        self, definition: Dictionary, widths: dict[int, float], missing_width: float, cmap: CMap = _ONE_BYTE
    ) -> None:
        self.definition = definition
        self.cmap = cmap
        self.cid = functools.cache(lambda code: cmap.cid(code) or int(cmap.notdef(code)[1]) & 0xFFFF)
        self.widths = widths
        self.missing_width = missing_width
        self.origin: Callable[[int], Sequence[float]] = lambda cid: (0.0, 0.0)  # of a vertical glyph
        self.problem = ""  # why its CMap cannot be read
        self.font: Font | None = None
        self.place: Callable[[bytes], PlacedGlyph] = functools.cache(PlacedGlyph)

    def show(
        self,
        text: bytes,
        spacing: Sequence[float],
        matrix: Matrix,
        stack: StateStack,
        resources: ResourceCache,
    ) -> float:
        """Paint a string and return its advance in em, which is negative if it runs down.

        `spacing` is the character and word spacing in em, and `matrix` leads from em to page space.
        """
        codes, surface = list(self.cmap.codes(text)), stack.surface
        sign, turn = (-1.0, _DOWNWARDS) if self.cmap.is_vertical else (1.0, IDENTITY)
        widths = [self.widths.get(self.cid(code), self.missing_width) for code in codes]
        extras = [sign * (spacing[0] + (spacing[1] if code == b" " else 0.0)) for code in codes]
        advance = sum(widths) + sum(extras)
        if self.font is None:
            stream = self._as_form(text, spacing, advance, surface.state.text_mode)
            form = PdfForm(transform_box((-1.0, -1.0, advance + 1.0, 2.0), turn), stream, resources.interpret)
            surface.painter.form(form, matrix, surface.state)
        else:
            placed = multiply(multiply(scaling(1.0 / EM_UNITS, -1.0 / EM_UNITS), turn), matrix)
            for run in _runs(self.font, list(map(self.place, codes)), widths, extras):
                surface.painter.glyphs(run, placed, surface.state)
                if stack.style.clips:
                    add_to_text_clip(stack, run, placed)
        return sign * advance

    def _as_form(self, text: bytes, spacing: Sequence[float], advance: float, mode: int) -> Stream:
        """A form XObject that shows the string at a size of 1."""
        reach = abs(advance) + 100.0
        entries: Dictionary = {"Subtype": "Form", "BBox": [-reach, -reach, reach, reach]}
        entries["Resources"] = {"Font": {"F": self.definition}}
        style = b"%s Tc %s Tw %d Tr" % (number(spacing[0]), number(spacing[1]), mode)
        content = b"0.02 w BT/F 1 Tf %s<%s>Tj ET" % (style, text.hex().encode("ascii"))
        return Stream(entries, content)


def read_font(definition: Dictionary, lookup: Lookup, library: FontLibrary) -> ContentFont:
    entries = lookup.entries(definition, "a font")
    read = _composite if entries.get("Subtype") == "Type0" else _simple
    return read(definition, entries, lookup, library)


def _composite(
    definition: Dictionary, entries: Dictionary, lookup: Lookup, library: FontLibrary
) -> ContentFont:
    descendants = entries.get("DescendantFonts")
    first = descendants[0] if isinstance(descendants, list) and descendants else None
    descendant, plain = lookup.entries(first, "a descendant font"), lookup.plain
    try:
        cmap, problem = library.cid_loader.cmaps.of_pdf_font(plain(entries.get("Encoding"))), ""
    except DvipdfError as error:  # PDF output can still leave the font to the reader
        cmap, problem = identity_cmap(str(entries.get("Encoding"))), str(error)
    across = {cid: width for cid, (width,) in _cid_metrics(plain(descendant.get("W")), "W", 1).items()}
    usual = require_number(descendant.get("DW", 1000), "DW") / 1000.0
    font = ContentFont(definition, across, usual, cmap)
    font.problem = problem
    if cmap.is_vertical:
        top, step = require_numbers(plain(descendant.get("DW2") or [880, -1000]), "DW2", 2)
        down = _cid_metrics(plain(descendant.get("W2")), "W2", 3)
        font.widths, font.missing_width = {cid: -own[0] for cid, own in down.items()}, -step / 1000.0
        font.origin = lambda cid: down[cid][1:] if cid in down else (across.get(cid, usual) / 2, top / 1000)
    return font


def _simple(definition: Dictionary, entries: Dictionary, lookup: Lookup, library: FontLibrary) -> ContentFont:
    """Read a simple font. If it is not embedded, look for an installed Type 1 font of its name."""
    unit = require_matrix(lookup.plain(entries["FontMatrix"]))[0] if "FontMatrix" in entries else 0.001
    first = int(require_number(entries.get("FirstChar", 0), "FirstChar"))
    given = require_numbers(lookup.plain(entries.get("Widths") or []), "Widths")
    font = ContentFont(definition, {first + index: width * unit for index, width in enumerate(given)}, 0.0)
    descriptor = lookup.entries(entries.get("FontDescriptor") or {}, "a font descriptor")
    name = entries.get("BaseFont")
    if not isinstance(name, str) or any(key in descriptor for key in _FONT_FILES):
        return font
    program = library.type1_program(name)
    if program is not None:
        names = glyph_names(lookup.plain(entries.get("Encoding")), program.encoding)
        adobe = standard_widths(name)
        own = [adobe[glyph] / 1000.0 if glyph in adobe else program.width(glyph) for glyph in names]
        widths = [font.widths.setdefault(code, width) for code, width in enumerate(own)]
        face = Type1Face(name, widths, names, program)
        font.font = Font(name, face, EM_UNITS)
    return font


def _runs(
    font: Font, glyphs: list[PlacedGlyph], widths: list[float], extras: list[float]
) -> Iterator[GlyphRun]:
    """A run for each stretch of glyphs that are shifted alike. `extras` follow the glyphs."""
    start, first = 0.0, 0
    for (along, across), alike in groupby(glyphs, lambda glyph: glyph.shift):
        words = [glyph.word for glyph in alike]
        own = slice(first, first + len(words))
        spaces = [glyph.slack + extra for glyph, extra in zip(glyphs[own], extras[own], strict=True)]
        end = start + sum(widths[own]) + sum(extras[own])
        h, v, last = [round(EM_UNITS * at) for at in (start + along, -across, end + along - spaces[-1])]
        gaps = [0] + [round(space * EM_UNITS) for space in spaces[:-1]] if any(spaces) else [0]
        yield GlyphRun(font, h, v, words if any(spaces) else [b"".join(words)], gaps, last)
        start, first = end, own.stop


def _cid_metrics(given: Value, key: str, count: int) -> dict[int, list[float]]:
    """The `count` numbers of each CID in a CIDFont's W or W2 array, in em (ISO 32000-1, 9.7.4.3)."""
    items, index = items_of(given), 0
    metrics: dict[int, list[float]] = {}
    while index + 1 < len(items) and len(metrics) < 65536:
        first = max(int(require_number(items[index], "a CID")), 0)
        if isinstance(items[index + 1], list):
            listed = require_numbers(items[index + 1], key)
            index += 2
        else:
            _, last, *own = require_numbers(items[index : index + 2 + count], f"a range in {key}", 2 + count)
            listed = own * max(min(int(last), 65535) - first + 1, 0)
            index += 2 + count
        for cid, at in enumerate(range(0, len(listed) - count + 1, count), first):
            metrics[cid] = [value / 1000.0 for value in listed[at : at + count]]
    return metrics


def glyph_names(encoding: Value, built_in: Sequence[str]) -> list[str]:
    """The glyph name for each code of a simple font, from its Encoding entry (ISO 32000-1, 9.6.6)."""
    entries = entries_of(encoding)
    differences = items_of(entries.get("Differences"))
    return pdf_glyph_names(entries.get("BaseEncoding", encoding), differences, built_in)
