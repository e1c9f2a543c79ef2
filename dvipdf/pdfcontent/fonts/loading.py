"""The choice of where a PDF font's glyphs come from."""

from __future__ import annotations

import re

from dvipdf.errors import DvipdfError
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.native.program import LARGEST_FONT_MEGABYTES, NativeProgram
from dvipdf.fonts.native.search import find_native_font
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.streams import data_of
from dvipdf.hints import TYPE_CHECKING
from dvipdf.pdfcontent.fonts.content_font import ContentFont, GlyphSource, OutlineSource
from dvipdf.pdfcontent.fonts.dictionaries import read_font
from dvipdf.pdfcontent.fonts.embedded import CompositeGlyphs, SimpleGlyphs, ordering_of
from dvipdf.pdfcontent.fonts.installed import InstalledCidGlyphs, InstalledGlyphs, metric_twin
from dvipdf.pdfcontent.fonts.programs import IndexedProgram, read_program
from dvipdf.pdfcontent.fonts.type3 import DrawnGlyphs

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache


def load_font(definition: Dictionary, resources: ResourceCache, is_redrawn: bool) -> ContentFont:
    """A font. Unless it is redrawn, it has glyphs only if it names a simple font that is installed."""
    library = resources.library
    font = read_font(definition, resources.lookup, library)
    is_named = "BaseFont" in font.entries and not font.descendant and font.file() is None
    if not is_redrawn and is_named and library.type1_program(font.name):
        font.glyphs = InstalledGlyphs(font, library)
    return font


def load_glyphs(font: ContentFont, resources: ResourceCache) -> GlyphSource:
    """The glyphs of a font. If there are none to be had, its text is blank and a warning says so."""
    library = resources.library
    try:
        if font.problem:
            raise DvipdfError(font.problem)
        if font.entries.get("Subtype") == "Type3":
            return DrawnGlyphs(font, resources)
        return _outline_glyphs(font, library)
    except DvipdfError as error:
        library.notices.warn("unsupported", f"a PDF figure's text in {font.name!a} is left out: {error}")
        return OutlineSource(font)


def _outline_glyphs(font: ContentFont, library: FontLibrary) -> GlyphSource:
    """The font's own glyphs or, as in viewers, installed ones if those are absent or unreadable."""
    cause = ""
    try:
        if data := data_of(font.file()) or _installed_program(font, library):
            program = read_program(data, font.name)
            if font.descendant:
                return CompositeGlyphs(font, _indexed(program), library)
            return SimpleGlyphs(font, program, library.notices)
    except DvipdfError as error:
        cause = str(error).removeprefix(f"{font.name}: ")
    if font.descendant and (ordering := library.cid_loader.ordering(font.name, ordering_of(font))):
        if cause:
            library.notices.warn("damaged-file", f"a PDF figure's font {font.name!a} is damaged ({cause})")
        return InstalledCidGlyphs(font, ordering, library)
    if font.cmap.is_vertical:
        raise DvipdfError(cause or "it is not embedded, and its character collection is unknown")
    return InstalledGlyphs(font, library, cause)


def _installed_program(font: ContentFont, library: FontLibrary) -> bytes:
    """The TrueType or OpenType font of a font's name, unless Type 1 fonts or the CID loader serve better."""
    name = font.name
    if not re.fullmatch(r"[\w ,-]+", name, re.ASCII) or metric_twin(name) or library.type1_program(name):
        return b""
    # The CIDs of a subset say nothing of the glyph ids in the whole font.
    if font.descendant and (
        ordering_of(font) not in ("", "Identity") or "+" in str(font.entries.get("BaseFont"))
    ):
        return b""
    path = find_native_font(name, library.finder)
    if path is None or not path.lower().endswith((".ttf", ".otf")):
        return b""
    return library.finder.gate.read(path, "font", LARGEST_FONT_MEGABYTES)


def _indexed(program: Type1Program | IndexedProgram) -> IndexedProgram:
    """A program for a CIDFont. Viewers take a Type 1 font there too, and count its glyphs in their order."""
    if isinstance(program, IndexedProgram):
        return program
    from dvipdf.fonts.native.wrappers import opentype_of_type1  # which loads fontTools

    return IndexedProgram(NativeProgram(opentype_of_type1(program), program.file, 0, None), set())
