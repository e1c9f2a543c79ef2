"""CID-keyed fonts and CMaps for passed-through code that names a font such as Ryumin-Light-EUC-H.

The code is not run, so the glyphs to embed are those of every string in it that the CMap can decode. A
character that the code computes is printed as an empty box.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from dvipdf.devices.postscript.fonts.named import NamedFonts
from dvipdf.devices.postscript.syntax import comment_text, filled, hexadecimal, name
from dvipdf.errors import FormatError
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.outline_program import charstring_of, sound_outline
from dvipdf.formats.cmap import CMap
from dvipdf.formats.pdf.parser import Reader
from dvipdf.hints import Final

_BLOCK: Final = 100  # entries
_EMPTY_BOX: Final = (
    ((0.1, 0.0), (0.9, 0.0), (0.9, 0.8), (0.1, 0.8)),
    ((0.14, 0.04), (0.14, 0.76), (0.86, 0.76), (0.86, 0.04)),
)
# CDevProc gives every glyph the usual metrics for vertical text (PLRM 5.9.2).
_CID_FONT: Final = b"""%(name)s <<
/CIDFontName %(name)s /CIDFontType 0 /CIDSystemInfo %(system)s
/FontMatrix [0.001 0 0 0.001 0 0] /FontBBox [-1000 -1000 3000 2000]
/CDevProc {pop pop pop pop pop 0 -1000 7 index 2 div 880} bind
/CIDCount 65535 /FDBytes 0 /GDBytes 1 /CIDMapOffset 0 /GlyphData ()
/FDArray [<< /FontType 1 /FontMatrix [1 0 0 1 0 0] /PaintType 0
/Private << /BlueValues [] /MinFeature {16 16} /password 5839 /Subrs [] >> >>]
/GlyphDirectory %(count)d dict dup begin
%(glyphs)s
end >> /CIDFont defineresource pop
"""
_CMAP: Final = b"""/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CMapName %(name)s def /CMapType 1 def /WMode %(mode)d def /CIDSystemInfo %(system)s def
%(blocks)s
endcmap CMapName currentdict /CMap defineresource pop end end
"""
_TOKEN: Final = re.compile(rb"%[^\r\n]*|<[0-9A-Fa-f\s]+>|\(")
_LONGEST_STRING: Final = 4096  # bytes of code; anything longer is an image's data


def define_named_cid_fonts(named: NamedFonts, library: FontLibrary) -> tuple[bytes, set[str]]:
    """The code that defines the composite fonts that passed-through code names, and the names it defines."""
    fonts = library.cid_loader
    uses: dict[tuple[str, str], list[tuple[str | None, CMap]]] = {}
    for whole in named.composite:
        if whole not in named.supplied and (parts := fonts.split(whole)):
            font, joined = parts
            uses.setdefault((font, fonts.ordering(font, joined.ordering)), []).append((whole, joined))
    for cmap_name, font in named.composed:
        if (cmap := fonts.cmaps.usable(cmap_name)) and (ordering := fonts.ordering(font, cmap.ordering)):
            uses.setdefault((font, ordering), []).append((None, cmap))
    uses = {key: used for key, used in uses.items() if key[0] not in named.supplied}
    strings = {string for code in named.composite_code for string in _strings(code)} if uses else set()
    parts_of_code, defined = [], set()
    for (font, ordering), used in uses.items():
        tables = [_cids(cmap, strings) for _, cmap in used]
        if not any(tables):
            message = (
                f"PostScript code names the font {font}, but no text for it was found, so it is not embedded"
            )
            library.notices.warn("missing-font", message)
            continue
        face, glyph_code = fonts.load_named(font, ordering, "PostScript code")
        if not face.is_embedded:
            continue
        library.notices.warn(
            "unsupported",
            f"the glyphs of {font} are chosen from the strings in PostScript code that is not run; a "
            "character that the code computes prints as an empty box, so look at the page, or write PDF",
        )
        glyphs = {0: charstring_of(_EMPTY_BOX, 1.0)}
        for cid in sorted({cid for table in tables for cid in table.values()}):
            if code := glyph_code(cid):
                glyphs[cid] = charstring_of(sound_outline(face, code, library.notices), face.widths[code])
        system = b"<< /Registry (Adobe) /Ordering %s /Supplement 0 >>" % hexadecimal(ordering.encode())
        parts_of_code.append(_cid_font(font, system, glyphs))
        defined.add(font)
        for (composite, cmap), table in zip(used, tables, strict=True):
            # Where it can, the partial CMap takes a name that no figure mistakes for the whole one.
            cmap_name = cmap.name if composite is None else f"dvipdf.{composite}"
            parts_of_code.append(_cmap(cmap_name, cmap, system, table))
            if composite is not None:
                parts_of_code.append(
                    b"%s %s [%s] composefont pop\n" % (name(composite), name(cmap_name), name(font))
                )
                defined.add(composite)
    return b"".join(parts_of_code), defined


def _cid_font(font: str, system: bytes, glyphs: dict[int, bytes]) -> bytes:
    lines = b"\n".join(b"%d %s def" % (cid, hexadecimal(code)) for cid, code in glyphs.items())
    fields = {b"name": name(font), b"system": system, b"count": len(glyphs), b"glyphs": lines}
    return b"%%BeginResource: CIDFont " + comment_text(font) + b"\n" + _CID_FONT % fields + b"%%EndResource\n"


def _cmap(cmap_name: str, cmap: CMap, system: bytes, cids: dict[bytes, int]) -> bytes:
    spaces = [hexadecimal(low) + hexadecimal(high) for used in cmap.lineage() for low, high in used.spaces]
    characters = [b"%s %d" % (hexadecimal(code), cid) for code, cid in sorted(cids.items())]
    blocks = [
        b"%d begin%s\n%s\nend%s" % (len(block), kind, filled(block), kind)
        for kind, entries in ((b"codespacerange", spaces), (b"cidchar", characters))
        for start in range(0, len(entries), _BLOCK)
        if (block := entries[start : start + _BLOCK])
    ]
    fields = {b"name": name(cmap_name), b"mode": cmap.is_vertical, b"system": system}
    return _CMAP % {**fields, b"blocks": b"\n".join(blocks)}


def _cids(cmap: CMap, strings: set[bytes]) -> dict[bytes, int]:
    """The CID of each code in those strings that lie wholly within the CMap's code space."""
    splits = (list(cmap.codes(string)) for string in strings)
    codes = {code for split in splits if all(map(cmap.code_length, split)) for code in split}
    return {code: cid for code in codes if (cid := cmap.cid(code))}


def _strings(code: bytes) -> Iterator[bytes]:
    """The values of the literal and hexadecimal strings in PostScript code (PLRM 3.2.2)."""
    at = 0
    while token := _TOKEN.search(code, at):
        start, at = token.span()
        if token[0].startswith(b"%"):
            continue
        reader = Reader(code[start : start + _LONGEST_STRING], "")  # PDF's strings have the same syntax
        try:
            yield reader.string()
            at = start + reader.position
        except FormatError:
            if token[0] == b"(":  # it lies in binary data, which is passed over to the end of its line
                at = code.find(b"\n", at) + 1 or len(code)
