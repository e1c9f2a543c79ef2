"""Views of the files that hold glyphs: PK, GF, Xerox, Type 1, TrueType and OpenType."""

from functools import partial

from dvipdf.errors import UsageError
from dvipdf.fonts.native import face_from_bytes
from dvipdf.fonts.sized import SizedFont
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.xerox.choice import Choice, matching
from dvipdf.fonts.xerox.sizing import size_entry
from dvipdf.formats.bitmap_font import POINTS_PER_INCH, BitmapFont, font_box
from dvipdf.formats.type1.reader import decode_type1
from dvipdf.formats.xerox.detect import decode_xerox
from dvipdf.formats.xerox.model import WidthFont, XeroxEntry
from dvipdf.foundry.inspection.view import Details, FontView, GlyphPicture, code_ranges, face_picture
from dvipdf.notices import excerpt


def sized_view(font: SizedFont) -> FontView:
    content, label = font.content, font.label
    names = dict.fromkeys(sorted(font.widths()), "")
    details: Details = [("format", font.format), ("family", label.family)]
    if font.format not in ("PK", "GF"):
        details.append(("face", label.style))
    if label.rotation:
        details.append(("rotation", f"{label.rotation / 60:g} degrees"))
    details += [("design size", f"{font.design_size:g} pt"), ("checksum", f"{font.checksum():08X}")]
    if isinstance(content, BitmapFont):
        sides = [f"{scaled / 65536 * POINTS_PER_INCH:.5g}" for scaled in (content.hppp, content.vppp)]
        left, bottom, right, top = font_box(content.glyphs.values())
        details += [
            ("resolution", " by ".join(dict.fromkeys(sides)) + " dpi"),
            ("box", f"{left} to {right} across, {bottom} to {top} up, in pixels"),
        ]
        if font.format in ("PK", "GF"):
            details.append(("comment", excerpt(content.comment, 255)))
    details.append(("characters", code_ranges(names)))
    draw = None if isinstance(content, WidthFont) else partial(face_picture, font.face(font.file))
    return FontView(font.file, details, names, draw, warnings=font.warnings)


def xerox_view(data: bytes, file: str, choice: Choice) -> FontView:
    """The view of the one font that `choice` leaves in a Xerox file, or a list if it leaves several."""
    entries = decode_xerox(data, file)
    found = entries if len(entries) == 1 else matching(entries, choice)
    if not found:
        raise UsageError(f"{file}: none of its {len(entries)} fonts is the one asked for")
    if len(upright := [entry for entry in found if not entry.label.rotation]) == 1:
        found = upright
    if len(found) == 1:
        return sized_view(size_entry(found[0], choice, file, alone=len(entries) == 1))
    details = [("format", "PrePress dictionary"), ("fonts", str(len(entries)))]
    if cut := sum(not entry.whole for entry in entries):
        details.append(("cut", f"the file ends too soon for {cut} of them"))
    shown = {id(entry) for entry in found}
    rows = [_row(index, entry) for index, entry in enumerate(entries) if id(entry) in shown]
    heading = ("index", "family", "face", "size", "rotation", "dpi", "format", "")
    return FontView(file, details, table=[heading, *rows])


def _row(index: int, entry: XeroxEntry) -> tuple[str, ...]:
    label = entry.label
    return (
        str(index),
        label.family,
        f"TeX {label.logical_size:g}" if label.logical_size else label.style,
        f"{label.points:g}" if label.micas else "any",
        f"{label.rotation / 60:g}",
        f"{label.resolution[0]:g}" if label.resolution else "",
        entry.format,
        "" if entry.whole else "cut",
    )


def type1_view(data: bytes, file: str) -> FontView:
    """The view of a Type 1 font. Glyphs that its encoding leaves out get codes from 256 up."""
    program = Type1Program(decode_type1(data, file), file)
    encoded = {
        code: name for code, name in enumerate(program.encoding) if name != ".notdef" and program.has(name)
    }
    others = sorted(set(program.font.charstrings) - {".notdef", *encoded.values()})
    names = encoded | dict(enumerate(others, 256))
    details = [
        ("format", "Type 1"),
        ("name", program.name),
        *[(key.lower(), excerpt(notice, 200)) for key, notice in program.font.notices.items()],
        ("italic angle", f"{program.font.numbers.get('ItalicAngle', 0):g}"),
        ("glyphs", str(len(program.font.charstrings))),
        ("encoded", code_ranges(encoded)),
    ]
    return FontView(
        file,
        details,
        names,
        lambda code: GlyphPicture(program.width(names[code]), program.outline(names[code])),
    )


def sfnt_view(data: bytes, file: str, choice: Choice) -> FontView:
    """The view of a TrueType or OpenType font, with glyph ids as codes."""
    face = face_from_bytes(data, file, choice.index or 0)
    known = face.program.info
    details = [
        ("format", "TrueType" if known.is_truetype else "OpenType with CFF outlines"),
        ("name", known.name),
        ("units per em", str(known.units_per_em)),
        ("weight", str(known.weight)),
        ("italic angle", f"{known.italic_angle:g}"),
        ("glyphs", str(len(known.advances))),
    ]
    names: list[str] = face.program.consult(lambda font: font.getGlyphOrder())
    return FontView(file, details, dict(enumerate(names)), partial(face_picture, face))
