"""The OpenType and TrueType fonts that XeTeX and LuaTeX name by their files."""

from __future__ import annotations

from dvipdf.errors import DvipdfError
from dvipdf.fonts.font import Font
from dvipdf.fonts.mapped import FontMissing
from dvipdf.fonts.native import find_native_font, load_native_face
from dvipdf.fonts.native.checks import check_glyph
from dvipdf.fonts.tex_font import TexFont
from dvipdf.formats.dvi.records import FontDefinition, NativeFontDefinition
from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary


def load_native_font(library: FontLibrary, definition: FontDefinition | NativeFontDefinition) -> TexFont:
    """The font for a native font definition. If it cannot be loaded, it is blank, with a warning."""
    if isinstance(definition, FontDefinition):
        definition = _from_luatex(definition)
    font = TexFont(definition.name, definition.size, library.units_a_point)
    try:
        path = find_native_font(definition.name, library.finder)
        if path is None or definition.size <= 0:
            raise FontMissing("it was not found" if path is None else f"its size is {definition.size}")
        face = library.native_faces.get((path, definition.face_index))
        if face is None:
            admitted = library.finder.gate.admit(path, "font")
            face = load_native_face(admitted, definition.face_index, library.finder.cache)
            library.native_faces[path, definition.face_index] = face
        embolden = definition.embolden * library.units_a_point / definition.size
        face = face.variant(definition.slant, definition.extend, embolden, definition.vertical)
    except DvipdfError as error:
        font.is_missing = True
        remedy = "install it, or add its folder to paths.fonts"
        library.notices.warn(
            "missing-font", f"the font {font.name} is missing: {error}; its text is left blank; {remedy}"
        )
        return font
    size, program = definition.size, face.program
    for tag in program.info.unread_tables:
        message = f"{path}: its {tag} table is damaged, so text in this font may not copy as it was typed"
        library.notices.warn("damaged-file", message)
    font.code_limit, font.glyph_code = len(face.widths), lambda code: code  # the file sets glyph ids
    font.real = Font(font.name, face, size)
    font.real.rgba = definition.rgba
    font.real.has_color_glyphs = program.info.has_color_glyphs
    font.has_glyph = lambda code: check_glyph(program, font.name, code, library.notices)
    font.source = "native"
    font.chain.append(path)
    return font


def _from_luatex(definition: FontDefinition) -> NativeFontDefinition:
    """The native definition for a font name that LuaTeX wrote as `[file]:key=value;...`.

    Slant, extension and emboldening are integers in units of 1/65536.
    """
    name, _, rest = definition.name[1:].partition("]")
    pairs = [option.partition("=") for option in rest.lstrip(":").split(";")]
    numbers = {
        key: int(value) for key, _, value in pairs if value.removeprefix("-").isdecimal() and len(value) < 12
    }
    extend, slant = numbers.get("extend", 65536) / 65536, numbers.get("slant", 0) / 65536
    embolden = numbers.get("embolden", 0) / 65536
    index = numbers.get("index", 0)
    return NativeFontDefinition(
        definition.number, definition.size, name, index, False, None, extend, slant, embolden
    )
