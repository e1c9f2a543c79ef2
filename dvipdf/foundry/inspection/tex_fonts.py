"""The view of a TeX font: what its name resolves to, and its characters as the driver would draw them."""

import io
import os
import struct
from collections.abc import Sequence
from functools import partial

from dvipdf.errors import DvipdfError
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.tex_font import TexFont
from dvipdf.fonts.unicode import tex_glyph_names
from dvipdf.formats.dvi import opcodes
from dvipdf.formats.dvi.records import FontDefinition
from dvipdf.formats.glyphs import Contour, Outline, transform_outline
from dvipdf.formats.tfm import UNITY, Metrics, metrics_of_widths
from dvipdf.formats.vf import VirtualFontFile
from dvipdf.foundry.inspection.view import Details, FontView, GlyphPicture, code_ranges, face_picture
from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.walker.document import DviDocument
from dvipdf.walker.options import VirtualLimits
from dvipdf.walker.walker import Walker
from dvipdf.walker.words import WalkerFonts

_PARAMETERS = ("slant", "space", "stretch", "shrink", "x-height", "quad", "extra space")
_SHOWN_CODES = 0x30000  # of a font with a CMap: Unicode up to the end of its plane of ideographs
_SCALED_POINTS = 65536
_TEX_UNITS = (25_400_000, 473_628_672, 1000)


def metrics_details(metrics: Metrics) -> Details:
    parameters = [
        f"{name} {value / UNITY:.3g}" for name, value in zip(_PARAMETERS, metrics.params, strict=False)
    ]
    characters = code_ranges(metrics.characters)
    if metrics.default is not None:
        # A JFM file's parameters have other meanings, and it lists only the codes that are not of type 0.
        parameters = []
        characters = f"any; with a type of their own: {characters}"
    direction = "vertical" if metrics.is_vertical else "horizontal"
    return [
        ("direction", "" if metrics.format == "TFM" else f"{direction} ({metrics.format})"),
        ("design size", f"{metrics.design_size / UNITY:g} pt" if metrics.design_size else ""),
        ("checksum", f"{metrics.checksum:08X}"),
        ("coding scheme", metrics.coding_scheme),
        ("parameters", ", ".join(parameters)),
        ("characters", characters),
    ]


def tex_font_view(name: str, library: FontLibrary, limits: VirtualLimits) -> FontView:
    path = library.finder.find(name, "tfm") or library.finder.find(name, "ofm")
    design_size = library.store.metrics(path).design_size if path else 10 * UNITY
    definition = _definition(name, design_size)
    font = library.load(definition)
    if font.is_missing and not any(link.lower().endswith((".tfm", ".ofm", "pl")) for link in font.chain):
        raise DvipdfError(f"{name}: is neither a file nor a font that can be found")
    details: Details = metrics_details(font.metrics) if font.metrics else []
    details += [("resolves to", font.source), *[("through", link) for link in font.chain]]
    return _view(definition, details, library, limits)


def virtual_font_view(
    name: str, virtual: VirtualFontFile, details: Details, library: FontLibrary, limits: VirtualLimits
) -> FontView:
    """The view of the given virtual font, even if a search for its name would find another."""
    definition = _definition(name, virtual.design_size)
    font = library.loaded[definition[1:]] = TexFont(name, definition.size, library.units_a_point)
    font.virtual = virtual
    font.set_metrics(metrics_of_widths({code: packet.width for code, packet in virtual.packets.items()}))
    return _view(definition, details, library, limits)


def _definition(name: str, design_size: int) -> FontDefinition:
    size = max(design_size, UNITY) * _SCALED_POINTS // UNITY
    return FontDefinition(0, 0, size, size, name)


def _view(
    definition: FontDefinition, details: Details, library: FontLibrary, limits: VirtualLimits
) -> FontView:
    font = library.load(definition)
    for local in font.local_fonts():
        used = library.load(local)
        place = used.chain[-1] if used.chain else "not found"
        details.append(("uses", f"{local.name} at {local.size / font.size:.4g} em: {used.source}, {place}"))
    names = _glyph_names(font)
    draw = None if font.is_missing else partial(_draw, library, limits, definition)
    return FontView(font.name, details, names, draw, warnings=tuple(map(str, library.notices.all())))


def _glyph_names(font: TexFont) -> dict[int, str]:
    codes: Sequence[int]
    scheme = font.metrics.coding_scheme if font.metrics else ""
    names = (font.real and font.real.face.glyph_names) or tex_glyph_names(font.name, scheme)
    if font.source == "cid":
        codes = range(min(font.code_limit, _SHOWN_CODES))
        listed = codes if font.metrics is None else filter(font.metrics.has, codes)
        return {code: "" for code in listed if font.has_glyph(font.glyph_code(code))}
    if font.virtual is not None:
        codes = sorted(font.virtual.packets)
        if not scheme or font.code_limit > 256 or (codes and codes[-1] > 255):
            return dict.fromkeys(codes, "")
    else:
        codes = [
            code for code in range(256) if (font.metrics.has(code) if font.metrics else font.has_glyph(code))
        ]
    return {code: names[code].removeprefix(".notdef") for code in codes}


class _Collector:
    """Gathers what one character paints, in em. A virtual character may have many parts."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._quarter_turns = 0
        self.contours: list[Contour] = []

    def turn(self, direction: int) -> None:
        self._quarter_turns = direction

    def _add(self, outline: Outline) -> None:
        for _ in range(self._quarter_turns):
            outline = transform_outline(outline, 0, -1, 1, 0)
        self.contours += outline

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        scale = run.font.size / self._size
        for code, h in run.glyphs():
            outline, x, y = face_picture(run.font.face, code).outline, h / self._size, -run.v / self._size
            self._add(transform_outline(outline, wide=scale, tall=scale, right=x, up=y))

    def rule(self, rule: Rule, depth: int) -> None:
        left, bottom, width, height = (
            side / self._size for side in (rule.h, -rule.v, rule.width, rule.height)
        )
        right, top = left + width, bottom + height
        self._add((((left, bottom), (right, bottom), (right, top), (left, top)),))

    def special(self, special: Special, depth: int) -> None:
        """Colours and PostScript inside a virtual character are not shown."""


def _draw(library: FontLibrary, limits: VirtualLimits, definition: FontDefinition, code: int) -> GlyphPicture:
    font = library.load(definition)
    if font.real is not None:
        return face_picture(font.real.face, font.glyph_code(code))
    # The walker is what knows how to expand a virtual character, and it reads DVI.
    document = DviDocument(io.BytesIO(_one_character_dvi(definition, code)), definition.name)
    document.scan()
    collector = _Collector(font.size)
    Walker(document, WalkerFonts(library, library.notices, limits), collector).walk(document.pages[0])
    return GlyphPicture(font.width(code) / font.size, tuple(collector.contours))


def _one_character_dvi(font: FontDefinition, code: int) -> bytes:
    name = os.fsencode(font.name)[:255]
    preamble = struct.pack(">2B3iB", opcodes.PRE, 2, *_TEX_UNITS, 0)
    definition = (
        struct.pack(">2B3i2B", opcodes.FNT_DEF1, 0, 0, font.size, font.design_size, 0, len(name)) + name
    )
    commands = definition + struct.pack(">2BIB", opcodes.FNT_NUM_0, opcodes.SET1 + 3, code, opcodes.EOP)
    body = preamble + struct.pack(">B40xi", opcodes.BOP, -1) + commands
    postamble = struct.pack(">B6i2H", opcodes.POST, len(preamble), *_TEX_UNITS, 0, 0, 0, 1) + definition
    return body + postamble + struct.pack(">BiB", opcodes.POST_POST, len(body), 2) + b"\xdf" * 4
