"""TrueType, OpenType and resident CID-keyed faces as composite fonts (ISO 32000-1, 9.7)."""

from __future__ import annotations

import contextlib
import zlib

from dvipdf.devices.pdf.fonts.entries import advance, font_descriptor, unicode_cmap
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.errors import FormatError
from dvipdf.fonts.cid.resident import USUAL_VERTICAL_ORIGIN, ResidentCidFace
from dvipdf.fonts.faces import Face, WritingMode
from dvipdf.fonts.native import NativeFace
from dvipdf.fonts.native.program import FontInfo, NativeProgram
from dvipdf.fonts.type1 import subset_tag
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream, Value
from dvipdf.formats.pdf.values import FontFlag
from dvipdf.hints import Final
from dvipdf.notices import Notices

_SYSTEM: Final[Dictionary] = {"Registry": b"Adobe", "Ordering": b"Identity", "Supplement": 0}
_ONE_BYTE_CMAP: Final = (
    b"/CIDInit/ProcSet findresource begin 12 dict begin begincmap\n"
    b"/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>def\n"
    b"/CMapName/OneByte%d def/CMapType 1 def\n"
    b"1 begincodespacerange\n<00> <ff>\nendcodespacerange\n"
    b"2 begincidrange\n<00> <00> %d\n<01> <ff> 1\nendcidrange\n"
    b"endcmap CMapName currentdict/CMap defineresource pop end end"
)


def write_composite_font(writer: PdfWriter, face: Face, codes: list[int], ref: Ref, notices: Notices) -> None:
    """Write a face as a Type 0 font with one CIDFont. `codes` are those in use, sorted."""
    identity = "Identity-V" if face.writing_mode == WritingMode.VERTICAL else "Identity-H"
    # Each code serves as its CID. CID 0 is reserved for .notdef, so code 0 takes an unused code's CID.
    cid_of_zero = min(set(range(257)) - set(codes)) if face.code_bytes == 1 and 0 in codes else 0
    if isinstance(face, NativeFace):
        by_cid = dict(sorted((code or cid_of_zero, code) for code in codes))
        descendant = _embedded_cid_font(writer, face, by_cid, notices)
        name = descendant["BaseFont"]
    else:
        assert isinstance(face, ResidentCidFace)
        descendant, name = _resident_cid_font(writer, face, codes), f"{face.name}-{identity}"
    encoding: Value = identity
    if face.code_bytes == 1:
        entries: Dictionary = {"Type": "CMap", "CMapName": f"OneByte{cid_of_zero}", "CIDSystemInfo": _SYSTEM}
        encoding = Stream(entries, _ONE_BYTE_CMAP % (cid_of_zero, cid_of_zero))
    texts = {code: face.text(code) for code in codes}
    font: Dictionary = {
        "Type": "Font",
        "Subtype": "Type0",
        "BaseFont": name,
        "Encoding": encoding,
        "DescendantFonts": [writer.write(descendant)],
        "ToUnicode": Stream({}, unicode_cmap(texts, face.code_bytes)) if any(texts.values()) else None,
    }
    writer.write(font, ref)


def _embedded_cid_font(
    writer: PdfWriter, face: NativeFace, by_cid: dict[int, int], notices: Notices
) -> Dictionary:
    """A CIDFont with a subset of the face. `by_cid` has the code for each CID, in their order."""
    info = face.program.info
    glyph_ids = {cid: face.glyph_id(code) for cid, code in by_cid.items()}
    # Figures may hold different fonts with one name and the same glyph ids, so the tag covers the data too.
    name = f"{subset_tag(zlib.crc32(repr(glyph_ids).encode(), face.program.checksum))}+{info.name}"
    descriptor = _descriptor(info, name)
    descendant: Dictionary = {
        "Type": "Font",
        "Subtype": "CIDFontType0",
        "BaseFont": name,
        "CIDSystemInfo": _SYSTEM,
        "W": _widths({cid: advance(face, code) for cid, code in by_cid.items()}),
    }
    if face.writing_mode == WritingMode.VERTICAL:
        origins = {cid: face.program.vertical_metrics(glyph_id)[1:] for cid, glyph_id in glyph_ids.items()}
        descendant |= _vertical_metrics({cid: (advance(face, by_cid[cid]), *origins[cid]) for cid in by_cid})
    try:
        data, new_ids = _subset(face.program, glyph_ids, name, notices)
        if new_ids is None:
            descriptor["FontFile3"] = Stream({"Subtype": "CIDFontType0C"}, data)
        else:
            descriptor["FontFile2"] = Stream({"Length1": len(data)}, data)
            descendant["Subtype"] = "CIDFontType2"
            descendant["CIDToGIDMap"] = _glyph_map({cid: new_ids[old] for cid, old in glyph_ids.items()})
    except FormatError as error:
        notices.warn("damaged-file", f"{error}; it is not embedded")
    if writer.conformance.lists_subsets:
        descriptor["CIDSet"] = _cid_set([0, *glyph_ids])
    descendant["FontDescriptor"] = writer.write(descriptor)
    return descendant


def _resident_cid_font(writer: PdfWriter, face: ResidentCidFace, cids: list[int]) -> Dictionary:
    """A CIDFont that the reader must supply, or replace by another font of its collection."""
    # With no font to measure, the descriptor gives the em square that all such fonts are drawn in.
    top = round(1000 * USUAL_VERTICAL_ORIGIN)
    flags = FontFlag.SYMBOLIC | (0 if face.is_sans_serif else FontFlag.SERIF)
    box, stem = [0, top - 1000, 1000, top], 140 if "Bold" in face.name else 80
    descriptor = font_descriptor(face.name, flags, box, 0, (top, top - 1000, 700), stem)
    ordering = face.ordering.encode("latin-1", "replace")
    descendant: Dictionary = {
        "Type": "Font",
        "Subtype": "CIDFontType0",
        "BaseFont": face.name,
        "CIDSystemInfo": {"Registry": b"Adobe", "Ordering": ordering, "Supplement": face.supplement},
        "FontDescriptor": writer.write(descriptor),
        "W": _widths({cid: advance(face, cid) for cid in cids}),
    }
    if face.writing_mode == WritingMode.VERTICAL:
        descendant |= _vertical_metrics(
            {cid: (advance(face, cid), face.horizontal_width(cid) / 2, USUAL_VERTICAL_ORIGIN) for cid in cids}
        )
    return descendant


def _vertical_metrics(metrics: dict[int, tuple[float, float, float]]) -> Dictionary:
    """The W and W2 of a vertical CIDFont (9.7.4.3).

    Each CID has its advance in thousandths of an em, and its origin in em, which is halfway across it.
    """
    others: list[Value] = []
    for cid, (length, x, y) in metrics.items():
        if (length, round(1000 * y, 3)) != (1000, 880):  # the default of DW2
            others += [cid, [-length, round(1000 * x, 3), round(1000 * y, 3)]]
    return {
        "W": _widths({cid: round(2000 * x, 3) for cid, (_, x, _) in metrics.items()}),
        "W2": others or None,
    }


def _subset(
    program: NativeProgram, glyph_ids: dict[int, int], name: str, notices: Notices
) -> tuple[bytes, dict[int, int] | None]:
    """A TrueType font with the new id of each glyph, or else a CFF font keyed by the CIDs."""
    if quick := program.quick_subset(glyph_ids, name):
        return quick, None
    wanted = sorted(set(glyph_ids.values()))
    damaged = program.damaged_glyphs(wanted)
    for glyph_id, problem in damaged.items():
        notices.warn(
            "damaged-file", f"{program.file}: {problem}; glyph {glyph_id} is left blank", program.file
        )
    if not damaged:
        # If the damage lies elsewhere in the font, the glyphs in use are sound and can still be redrawn.
        with contextlib.suppress(FormatError):
            if program.info.is_truetype and not program.info.is_instance:
                return program.truetype_subset(wanted)
            return program.cff_subset(glyph_ids, name), None
    return program.redrawn_subset(glyph_ids, name), None


def _descriptor(info: FontInfo, name: str) -> Dictionary:
    """The font descriptor (9.8), without the font file."""
    scale = 1000.0 / info.units_per_em
    flags = FontFlag.SYMBOLIC | (FontFlag.FIXED_PITCH if info.is_fixed_pitch else 0)
    box = [round(edge * scale) for edge in info.box]
    heights = [round(height * scale) for height in (info.ascent, -abs(info.descent), info.cap_height)]
    # The tables give no stem width, so it is estimated from the weight.
    return font_descriptor(name, flags, box, info.italic_angle, heights, info.weight // 5)


def _cid_set(cids: list[int]) -> Stream:
    """A bit for each CID that the subset has, from the high bit of the first byte (9.8.3)."""
    bits = bytearray(max(cids) // 8 + 1)
    for cid in cids:
        bits[cid // 8] |= 0x80 >> cid % 8
    return Stream({}, bytes(bits))


def _widths(advances: dict[int, float]) -> list[Value]:
    """The W array of a CIDFont (9.7.4.3). `advances` must be in the order of the CIDs."""
    entries: list[Value] = []
    run: list[float] = []
    for cid, width in advances.items():
        if cid - 1 not in advances:
            run = []
            entries += [cid, run]
        run.append(width)
    return entries


def _glyph_map(glyph_ids: dict[int, int]) -> Stream:
    """The CIDToGIDMap stream of a TrueType CIDFont (9.7.4.2)."""
    count = max(glyph_ids, default=0) + 1
    return Stream({}, b"".join(glyph_ids.get(cid, 0).to_bytes(2, "big") for cid in range(count)))
