"""Type 1 faces as PDF fonts (ISO 32000-1, 9.6.2). All encodings of a program share one subset."""

from __future__ import annotations

from dvipdf.devices.pdf.fonts.entries import SharedCodeTables, advance, font_descriptor, width_entries
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.type1 import Advances, Type1Program
from dvipdf.formats.pdf import syntax
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream
from dvipdf.formats.pdf.values import FontFlag
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.hints import Final
from dvipdf.notices import Notices

_STANDARD_FONTS: Final = frozenset(
    [
        family + style
        for family in ("Courier", "Helvetica")
        for style in ("", "-Bold", "-Oblique", "-BoldOblique")
    ]
    + ["Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic", "Symbol", "ZapfDingbats"]
)
# For a font that lacks the letters to measure, in thousandths of the em.
_USUAL_HEIGHTS: Final = (700, -200, 700)
_USUAL_STEM: Final = 80.0
_WIDTH_TOLERANCE: Final = 0.00095  # em; ISO 19005-2, section 6.2.11.5, allows 0.001


def write_type1_fonts(
    writer: PdfWriter, fonts: list[tuple[Type1Face, Ref, list[int]]], maps: SharedCodeTables, notices: Notices
) -> None:
    """Write all the Type 1 fonts of a file. `fonts` has each face with its reference and its used codes."""
    names_of = {face: _glyph_names(face, codes) for face, _, codes in fonts}
    wanted: dict[Type1Program, set[str]] = {}
    whole = set()
    for face, glyph_names in names_of.items():
        if face.program is not None:
            wanted.setdefault(face.program, set()).update(glyph_names.values())
            if not face.subset:
                whole.add(face.program)
    embedded = {}
    for program, used in wanted.items():
        names = sorted(program.font.charstrings if program in whole else used)
        font_name = program.name if program in whole else program.subset_name(names)
        advances = {} if writer.conformance.verdict is None else _match_widths(program, names_of)
        descriptor = _descriptor(program, font_name, names, advances)
        if writer.conformance.lists_subsets:
            descriptor["CharSet"] = _char_set(program, names, advances, "FontFile" in descriptor)
        embedded[program] = (font_name, writer.write(descriptor))
        for name in sorted(used):
            if problem := program.damage(name):
                notices.warn("damaged-file", f"{program.file}: {problem}; it is left blank", program.file)
    for face, ref, codes in fonts:
        glyph_names = names_of[face]
        texts = {code: face.text(code) for code in glyph_names}
        font: Dictionary = {"Type": "Font", "Subtype": "Type1"}
        font["Encoding"] = maps.encoding(glyph_names) if glyph_names else None
        font["ToUnicode"] = maps.to_unicode(texts)
        if face.program is not None:
            font["BaseFont"], font["FontDescriptor"] = embedded[face.program]
        else:
            font["BaseFont"] = face.name
            if face.name not in _STANDARD_FONTS:
                font["FontDescriptor"] = writer.write(_guessed_descriptor(face.name))
        writer.write(font | width_entries(face, codes), ref)


def _glyph_names(face: Type1Face, codes: list[int]) -> dict[int, str]:
    # Given a name that the font lacks, some readers would pick a look-alike, so it becomes .notdef.
    return {code: face.glyph_name(code) for code in codes if code < len(face.glyph_names)}


def _match_widths(program: Type1Program, names_of: dict[Type1Face, dict[int, str]]) -> Advances:
    """The advances that make a program's widths those of its faces, as the standards demand.

    A glyph that is set with a second width gets a copy, whose name replaces the glyph's in `names_of`.
    """
    advances: dict[str, tuple[str, int]] = {}
    settled: dict[str, int] = {}
    unit = program.font.matrix[0]
    for face, glyph_names in names_of.items():
        for code, name in glyph_names.items() if face.program is program and face.takes_any_width else ():
            width = advance(face, code) / 1000.0
            units = settled.get(name, program.cff_glyph(name)[0])
            if name != NOTDEF and abs(width - units * unit) > _WIDTH_TOLERANCE:
                units = round(width / unit)
                if name in settled:
                    glyph_names[code] = f"{name}.width{units}"
                advances[glyph_names[code]] = (name, units)
            settled.setdefault(name, units)
    return advances


def _descriptor(program: Type1Program, font_name: str, names: list[str], advances: Advances) -> Dictionary:
    """The font descriptor (9.8), with the named glyphs embedded as CFF if possible, or as Type 1 (9.9)."""
    font = program.font
    scale_x, scale_y = 1000.0 * font.matrix[0], 1000.0 * font.matrix[3]
    box = [round(edge * scale) for edge, scale in zip(font.box, (scale_x, scale_y) * 2, strict=True)]
    measured = (_reach(program, "d", 1), _reach(program, "p", 0), _reach(program, "H", 1))
    heights = [own or usual for own, usual in zip(measured, _USUAL_HEIGHTS, strict=True)]
    stem = round(font.hints["StdVW"][0] * scale_x) if "StdVW" in font.hints else _USUAL_STEM
    slope = font.numbers.get("ItalicAngle", 0.0)
    descriptor = font_descriptor(font_name, FontFlag.SYMBOLIC, box, slope, heights, stem)
    compact = program.cff_subset(names, font_name, advances)
    if compact is not None:
        descriptor["FontFile3"] = Stream({"Subtype": "Type1C"}, compact)
    else:
        parts = program.type1_subset(names, font_name, advances)
        lengths: Dictionary = {"Length1": len(parts.clear), "Length2": len(parts.cipher)}
        descriptor["FontFile"] = Stream(lengths | {"Length3": len(parts.trailer)}, b"".join(parts))
    return descriptor


def _char_set(program: Type1Program, names: list[str], advances: Advances, is_type_1: bool) -> bytes:
    """The names of a subset's glyphs (9.8.1). In Type 1 format it also has the parts of accents."""
    listed = {name for name in names if program.has(name)}
    if is_type_1 and not advances:
        listed.update([part for name in listed for part in program.glyph(name).components])
    return b"".join(map(syntax.name, sorted(listed.union(advances) - {NOTDEF})))


def _reach(program: Type1Program, letter: str, side: int) -> int:
    """How far a letter goes down (side 0) or up (side 1); 0 if the font lacks it."""
    return round(1000.0 * program.extent(letter)[side]) if program.has(letter) else 0


def _guessed_descriptor(name: str) -> Dictionary:
    """A descriptor guessed from the name of a font that is not embedded, to help viewers substitute it."""
    lowered = name.lower()

    def says(*words: str) -> bool:
        return any(word in lowered for word in words)

    slope, is_bold = -12 if says("ital", "obli") else 0, says("bold", "demi", "black")
    flags = FontFlag.SYMBOLIC if says("symbol", "dingbat") else FontFlag.NONSYMBOLIC
    flags |= FontFlag.FIXED_PITCH if says("mono", "courier") else 0
    flags |= 0 if says("sans", "helvetica", "arial", "avantgarde", "gothic") else FontFlag.SERIF
    flags |= FontFlag.FORCE_BOLD if is_bold else 0
    stem = _USUAL_STEM * (1.75 if is_bold else 1.0)
    return font_descriptor(name, flags, [-200, -300, 1200, 1000], slope, _USUAL_HEIGHTS, stem)
