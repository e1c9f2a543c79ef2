"""The entries that font dictionaries have in common: widths, encodings, descriptors and ToUnicode CMaps."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from codecs import utf_16_be_encode  # unlike str.encode, it has no codec to import
from collections.abc import Sequence

from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream, Value
from dvipdf.formats.pdf.values import FontFlag
from dvipdf.hints import Final

_SHARING_CANDIDATES: Final = 32  # keeps the search linear in the number of fonts
_CMAP_START: Final = (
    "/CIDInit/ProcSet findresource begin 12 dict begin begincmap\n"
    "/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def\n"
    "/CMapName/Adobe-Identity-UCS def/CMapType 2 def"
)
_CMAP_END: Final = "endcmap CMapName currentdict/CMap defineresource pop end end"
_CMAP_BLOCK: Final = 100  # entries


class SharedCodeTables:
    """The ToUnicode CMaps and the encodings of a file's one-byte fonts.

    Fonts that agree on the codes they have in common share one object, which makes the file smaller.
    """

    def __init__(self, writer: PdfWriter) -> None:
        self._writer = writer
        self._encodings: list[tuple[Ref, dict[int, str]]] = []
        self._texts: list[tuple[Ref, dict[int, str]]] = []

    def encoding(self, glyph_names: dict[int, str]) -> Ref:
        return self._share(self._encodings, glyph_names)

    def to_unicode(self, texts: dict[int, str]) -> Ref | None:
        return self._share(self._texts, texts) if any(texts.values()) else None

    def finish(self) -> None:
        for ref, glyph_names in self._encodings:
            self._writer.write(differences(glyph_names), ref)
        for ref, texts in self._texts:
            self._writer.write(Stream({}, unicode_cmap(texts)), ref)

    def _share(self, tables: list[tuple[Ref, dict[int, str]]], wanted: dict[int, str]) -> Ref:
        for ref, table in tables[-_SHARING_CANDIDATES:]:
            if all(table.get(code, meaning) == meaning for code, meaning in wanted.items()):
                table.update(wanted)
                return ref
        tables.append((self._writer.reserve(), dict(wanted)))
        return tables[-1][0]


def advance(face: Face, code: int) -> float:
    """The width of a glyph in thousandths of an em, before the text matrix extends it."""
    if code >= len(face.widths) or not face.extend:
        return 0.0
    return round(1000.0 * face.widths[code] / face.extend, 3)


def width_entries(face: Face, codes: list[int]) -> Dictionary:
    """The FirstChar, LastChar and Widths of a simple font (ISO 32000-1, 9.6.2.1)."""
    first, last = min(codes, default=0), max(codes, default=0)
    widths = [0.0] * (last - first + 1)
    for code in codes:
        widths[code - first] = advance(face, code)
    return {"FirstChar": first, "LastChar": last, "Widths": widths}


def differences(glyph_names: dict[int, str]) -> Dictionary:
    """An encoding dictionary that names each code's glyph (ISO 32000-1, 9.6.6.1)."""
    entries: list[Value] = []
    for code in sorted(glyph_names):
        if code - 1 not in glyph_names:
            entries.append(code)
        entries.append(glyph_names[code])
    return {"Differences": entries}


def font_descriptor(
    name: str, flags: int, box: list[int], italic_angle: float, heights: Sequence[int], stem: float
) -> Dictionary:
    """A descriptor without its font file (ISO 32000-1, 9.8). `heights` are Ascent, Descent and CapHeight."""
    return {
        "Type": "FontDescriptor",
        "FontName": name,
        "Flags": flags | (FontFlag.ITALIC if italic_angle else 0),
        "FontBBox": box,
        "ItalicAngle": italic_angle,
        **dict(zip(("Ascent", "Descent", "CapHeight"), heights, strict=True)),
        "StemV": stem,
    }


def unicode_cmap(texts: dict[int, str], code_bytes: int = 1) -> bytes:
    """A ToUnicode CMap that gives each code its text (ISO 32000-1, 9.10.3)."""
    serialized = {code: utf_16_be_encode(text, "replace")[0] for code, text in sorted(texts.items()) if text}
    runs: list[list[int]] = []
    for code, text in serialized.items():
        before = serialized.get(code - 1, b"")
        # Within a range only the last byte may count up.
        if len(text) == len(before) == 2 and code % 256 and text[0] == before[0] and text[1] == before[1] + 1:
            runs[-1][1] = code
        else:
            runs.append([code, code])
    form = f"0{2 * code_bytes}x"
    singles = [f"<{first:{form}}><{serialized[first].hex()}>" for first, last in runs if first == last]
    ranges = [
        f"<{first:{form}}><{last:{form}}><{serialized[first].hex()}>" for first, last in runs if first < last
    ]
    lines = [_CMAP_START, f"1 begincodespacerange<{'00' * code_bytes}><{'ff' * code_bytes}>endcodespacerange"]
    for kind, entries in (("bfchar", singles), ("bfrange", ranges)):
        for start in range(0, len(entries), _CMAP_BLOCK):
            block = entries[start : start + _CMAP_BLOCK]
            lines += [f"{len(block)} begin{kind}", *block, f"end{kind}"]
    return "\n".join([*lines, _CMAP_END]).encode("ascii")
