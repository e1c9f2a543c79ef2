"""The readers of font programs that are embedded in PDF (ISO 32000-1, 9.9), and of Type 3 fonts."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Final

from dvipdf.errors import DvipdfError
from dvipdf.fonts.faces import ContourFace, Face, Type1Face, WritingMode
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.native import NativeFace
from dvipdf.fonts.native.encoding import encode_glyphs
from dvipdf.fonts.native.program import NativeProgram
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.cmap import read_unicode_map
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, items_of, numbers_of, text_of
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.reader import decode_type1
from dvipdf.graphics.drawing import Drawing, DrawnFace
from dvipdf.notices import Notices
from dvipdf.pdfcontent.text_fonts import EM_UNITS, ContentFont, PlacedGlyph, glyph_names

if TYPE_CHECKING:
    from dvipdf.formats.cff.reader import CffFont
    from dvipdf.pdfcontent.resource_cache import ResourceCache

_SYMBOLIC: Final = 4
_WIDE_BOX: Final = (-32767, -32767, 32767, 32767)


def load_embedded(form: Stream, resources: ResourceCache) -> None:
    """Read the programs of the fonts that a form names, so that their text is painted as glyphs.

    The fonts of the forms and patterns inside it count too.
    """
    waiting, seen = [form], {form}
    while waiting:
        named = entries_of(entries_of(waiting.pop()).get("Resources"))
        for definition in entries_of(named.get("Font")).values():
            if isinstance(definition, dict) and (font := resources.font(definition)).font is None:
                _give_glyphs(font, resources)
        for category in ("XObject", "Pattern"):
            for inner in entries_of(named.get(category)).values():
                if isinstance(inner, Stream) and inner not in seen:
                    seen.add(inner)
                    waiting.append(inner)


def _give_glyphs(font: ContentFont, resources: ResourceCache) -> None:
    """If the font's glyphs cannot be read, it is blank and a warning says so."""
    entries, library = entries_of(font.definition), resources.library
    name, kind = str(entries.get("BaseFont", "Type3")).rpartition("+")[2], entries.get("Subtype")
    widths = [font.widths.get(code, font.missing_width) for code in range(65536 if kind == "Type0" else 256)]
    try:
        if kind == "Type0":
            return _give_cid_glyphs(font, name, widths, library)
        if kind == "Type3":
            face = _drawn_face(name, entries, widths, resources.drawing)
        else:
            face = _simple_face(name, entries, widths, library.notices)
        face.texts = {**face.texts, **_own_texts(entries.get("ToUnicode"))}
    except DvipdfError as error:
        message = f"a PDF figure's text in {name!a} is left out ({error})"
        library.notices.warn("unsupported", f"{message}; write PDF under no standard to keep it")
        face = ContourFace(name, widths, {})
        if kind == "Type0":  # a blank face has codes of one byte
            font.place = lambda code: PlacedGlyph(b"\0", widths[font.cid(code)] - widths[0])
    font.font = Font(name, face, EM_UNITS, [round(width * EM_UNITS) for width in widths])


def _give_cid_glyphs(font: ContentFont, name: str, widths: list[float], library: FontLibrary) -> None:
    """Give a Type 0 font the face that it holds, or else the installed one (ISO 32000-1, 9.7)."""
    if font.problem:
        raise DvipdfError(font.problem)
    entries, loader, vertical = entries_of(font.definition), library.cid_loader, font.cmap.is_vertical
    descendant = entries_of(items_of(entries.get("DescendantFonts"))[0])
    ordering = text_of(entries_of(descendant.get("CIDSystemInfo")).get("Ordering"))
    if program := _native_program(descendant, name)[0]:
        table = program.cid_map() if program.ordering() else data_of(descendant.get("CIDToGIDMap"))
        glyph_ids = [int.from_bytes(table[at : at + 2]) for at in range(0, len(table), 2)]
        held = NativeFace(program, widths, glyph_ids or None)
        held.code_bytes, held.writing_mode = 2, WritingMode(vertical)
        texts, collection = _own_texts(entries.get("ToUnicode")), loader.collection(ordering)

        def place(code: bytes) -> PlacedGlyph:
            cid = font.cid(code)
            if text := texts.get(int.from_bytes(code)) or (collection.text(cid) if collection else ""):
                held.texts.setdefault(cid, text)
            # The face turns a vertical glyph about the program's origin, which need not be the font's.
            _, own_x, own_y = held.program.vertical_metrics(held.glyph_id(cid)) if vertical else (0, 0, 0)
            x, y = font.origin(cid)
            return PlacedGlyph(cid.to_bytes(2), 0.0, (round(y - own_y, 3), round(own_x - x, 3)))

        font.font = Font(name, held, EM_UNITS, [round(width * EM_UNITS) for width in widths])
    else:
        name = str(descendant.get("BaseFont", name)).rpartition("+")[2]
        if not (ordering := loader.ordering(name, ordering or font.cmap.ordering)):
            raise DvipdfError("it is not embedded, and its character collection is unknown")
        face, glyph_code = loader.load_named(name, ordering, "a PDF figure", vertical)
        shown = font.font = Font(name, face, EM_UNITS, [])

        def place(code: bytes) -> PlacedGlyph:
            cid = font.cid(code)
            if not (glyph := glyph_code(cid)) and cid:
                message = f"{face.name}, which shows a PDF figure's font {name!a}, has no glyph for CID {cid}"
                library.notices.warn("missing-character", message, key=name)
            shown.widths += [round(width * EM_UNITS) for width in face.widths[len(shown.widths) : glyph + 1]]
            return PlacedGlyph(glyph.to_bytes(2), widths[cid] - face.widths[glyph])

    font.place = functools.cache(place)


def _native_program(font: Dictionary, name: str) -> tuple[NativeProgram | None, CffFont | None]:
    """A font's TrueType, OpenType or bare CFF program, if it holds one. The last has names of its own."""
    descriptor = entries_of(font.get("FontDescriptor"))
    data = data_of(descriptor.get("FontFile2") or descriptor.get("FontFile3"))
    if not data.startswith(b"\1"):
        return (NativeProgram(data, name, 0, None) if data else None), None
    from dvipdf.fonts.native.wrappers import program_of_cff

    return program_of_cff(data, name)


def _own_texts(unicode_map: Value) -> dict[int, str]:
    """What the font's ToUnicode map says. A damaged one says nothing, and the glyphs are still drawn."""
    try:
        return read_unicode_map(data_of(unicode_map))
    except DvipdfError:
        return {}


def _texts(names: Sequence[str]) -> dict[int, str]:
    return {code: glyph_text(name) for code, name in enumerate(names)}


def _simple_face(name: str, entries: Dictionary, widths: list[float], notices: Notices) -> Face:
    """The face of a font with one-byte codes, whose program is CFF, TrueType, Type 1 or absent."""
    descriptor, encoding = entries_of(entries.get("FontDescriptor")), entries.get("Encoding")
    native, compact = _native_program(entries, name)
    if native:
        if compact:
            names = glyph_names(encoding, compact.encoding or STANDARD_ENCODING)
            ids = {glyph: glyph_id for glyph_id, glyph in enumerate(compact.glyphs)}
            glyph_ids, texts = [ids.get(glyph, 0) for glyph in names], _texts(names)
        else:
            flags, names = descriptor.get("Flags"), glyph_names(encoding, STANDARD_ENCODING)
            is_symbolic = encoding is None or (isinstance(flags, int) and flags & _SYMBOLIC)
            glyph_ids, texts = encode_glyphs(native, None if is_symbolic else names)
        face = NativeFace(native, widths, glyph_ids)
        face.texts = texts
        return face
    if "FontFile" in descriptor:
        program = Type1Program(decode_type1(data_of(descriptor["FontFile"]), name), name)
        return Type1Face(name, widths, glyph_names(encoding, program.encoding), program)
    notices.warn("missing-font", f"a PDF figure needs the font {name!a}, which is left to the printer")
    return Type1Face(name, widths, glyph_names(encoding, STANDARD_ENCODING), None)


def _drawn_face(
    name: str, entries: Dictionary, widths: list[float], draw: Callable[[Stream], Drawing]
) -> Face:
    """The face of a Type 3 font, whose glyphs are content streams (ISO 32000-1, 9.6.5)."""
    names = glyph_names(entries.get("Encoding"), [NOTDEF] * 256)
    procedures = entries_of(entries.get("CharProcs"))
    matrix = [1000 * value for value in numbers_of(entries.get("FontMatrix"))]
    form: Dictionary = {"BBox": list(_WIDE_BOX), "Matrix": matrix, "Resources": entries.get("Resources")}
    glyphs = {}
    for code, glyph_name in enumerate(names):
        if content := data_of(procedures.get(glyph_name)):
            # Readers also draw a glyph that lacks its opening d0 or d1.
            metrics = re.match(rb"(?:[-+.\d\s]|%[^\r\n]*+)*+d([01])", content)
            glyph = glyphs[code] = draw(Stream(form, content[metrics.end() if metrics else 0 :]))
            glyph.colored, glyph.box = metrics is None or metrics[1] == b"0", None
    face = DrawnFace(name, widths, glyphs)
    face.texts = _texts(names)
    return face
