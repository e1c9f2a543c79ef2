"""Faces of bitmaps, and their loading from PK and GF files."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from dvipdf.fonts.faces import Face, InkBox
from dvipdf.fonts.tracing.boundaries import pixel_outline
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.bitmap_font import BitmapFont
from dvipdf.formats.gf import decode_gf
from dvipdf.formats.glyphs import BitmapGlyph, Outline, transform_outline
from dvipdf.formats.pk import decode_pk
from dvipdf.formats.tfm import metrics_of_widths
from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dvipdf.fonts.lookup import FontLookup


class BitmapFace(Face):
    """Bitmaps, with `pixels_per_em` of their pixels across and down the em."""

    has_outlines = False
    pixels_per_em: tuple[float, float]

    def __init__(
        self,
        name: str,
        widths: Sequence[float],
        glyphs: Mapping[int, BitmapGlyph],
        pixels_per_em: tuple[float, float],
    ) -> None:
        super().__init__(name, widths)
        self.glyphs = glyphs
        self.pixels_per_em = pixels_per_em

    def has_glyph(self, code: int) -> bool:
        return self.bitmap(code) is not None

    def bitmap(self, code: int) -> BitmapGlyph | None:
        return self.glyphs.get(code)

    def outline(self, code: int) -> Outline:
        """The edges of the glyph's pixels."""
        glyph, (across, up) = self.bitmap(code), self.pixels_per_em
        return transform_outline(() if glyph is None else pixel_outline(glyph), wide=1 / across, tall=1 / up)

    def ink_box(self, code: int) -> InkBox | None:
        glyph = self.bitmap(code)
        if glyph is None or not (glyph.width and glyph.height):
            return None
        x, y, across, up = glyph.left, glyph.bottom, 1 / self.pixels_per_em[0], 1 / self.pixels_per_em[1]
        return (x * across, y * up, (x + glyph.width) * across, (y + glyph.height) * up)


def use_bitmaps(lookup: FontLookup, path: str, dpi: float) -> None:
    """Draw the font from a PK or GF file that is taken to have the resolution `dpi`.

    For a file within the margin of the wanted resolution, `dpi` is the wanted one, so that the bitmaps
    are not scaled.
    """
    bitmaps = lookup.library.store.decoded(path, _decode_bitmaps)
    font = lookup.font
    lookup.compare_checksum(bitmaps.checksum, path)
    if font.metrics is None:
        font.set_metrics(metrics_of_widths({code: g.tfm_width for code, g in bitmaps.glyphs.items()}))
    across = lookup.points / 72.27 * lookup.library.options.resolution * dpi / lookup.resolution()
    aspect = bitmaps.vppp / bitmaps.hppp if bitmaps.hppp > 0 and bitmaps.vppp > 0 else 1.0
    face = BitmapFace(font.name, lookup.em_widths() or [], bitmaps.glyphs, (across, across * aspect))
    names = lookup.glyph_names()
    face.texts = {code: glyph_text(names[code], font.name) for code in bitmaps.glyphs if 0 <= code < 256}
    font.chain.append(path)
    lookup.use(_traced(lookup, face, path) if lookup.library.options.outlines else face, "bitmap")


def _traced(lookup: FontLookup, face: BitmapFace, path: str) -> Face:
    """The face as outlines. All the sizes that come from one file share them."""
    from dvipdf.fonts.tracing.faces import traced_face

    library = lookup.library
    face.pixels_per_em = (round(face.pixels_per_em[0], 2), round(face.pixels_per_em[1], 2))
    key = (face.name, path, face.pixels_per_em)
    if key not in library.traced_faces:
        library.traced_faces[key] = traced_face(face, library.notices, library.finder.cache, path)
    return library.traced_faces[key]


def _decode_bitmaps(data: bytes, file: str) -> BitmapFont:
    return decode_gf(data, file) if data[:2] == b"\xf7\x83" else decode_pk(data, file)
