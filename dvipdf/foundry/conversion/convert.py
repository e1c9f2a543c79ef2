"""Converts a font file to the formats that its outputs' names ask for."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace

from dvipdf.errors import LimitError, UsageError
from dvipdf.fonts.sized import FIX_WORD, SizedFont
from dvipdf.fonts.xerox.choice import Choice
from dvipdf.formats.bdf import encode_bdf
from dvipdf.formats.bitmap_font import POINTS_PER_INCH, BitmapFont, RasterBudget
from dvipdf.formats.gf_writer import encode_gf
from dvipdf.formats.glyphs import transform_outline
from dvipdf.formats.pk_writer import encode_pk
from dvipdf.formats.xerox import writers
from dvipdf.foundry.conversion.metrics import encode_pl, encode_tfm
from dvipdf.foundry.conversion.shapes import rasterize
from dvipdf.foundry.conversion.source import MAX_FONT_MEGABYTES, read_source
from dvipdf.foundry.outcome import write_files
from dvipdf.records import NamedTuple
from dvipdf.texmf.files import read_regular_file

FORMATS = ("pk", "gf", "tfm", "pl", "bdf", "otf", "ac", "al", "strike", "ks")

_ALTO_WRITERS = {
    "ac": writers.encode_ac,
    "al": writers.encode_al,
    "strike": writers.encode_strike,
    "ks": writers.encode_kerned_strike,
}
_PRINTER_RESOLUTION = 600.0
_SCREEN_RESOLUTION = 72.0
_LARGEST_FIELD = (1 << 31) - 1


class Conversion(NamedTuple):
    """The font that was converted, and the warnings about it."""

    font: SizedFont
    warnings: list[str]


def convert_font(
    source: str, targets: Sequence[str], choice: Choice | None = None, to: str = ""
) -> Conversion:
    """Convert the font file `source` to each of `targets`, writing all of them or none.

    `to` is one of FORMATS. By default, the suffix of each target gives its format.
    """
    choice = choice or Choice()
    formats = {target: _format_of(target, to) for target in targets}
    if len({os.path.realpath(target) for target in formats}) < len(formats):
        raise UsageError(f"two of the outputs are one file: {', '.join(map(str, targets))}")
    data = read_regular_file(source, MAX_FONT_MEGABYTES)
    for target in targets:
        if os.path.exists(target) and os.path.samefile(source, target):
            raise UsageError(f"{target}: is the font being converted; give the output another name")
    font = read_source(data, source, choice, targets[0])
    warnings = [f"{source}: {warning}" for warning in font.warnings]
    files = {}
    for target, (format_name, named_resolution) in formats.items():
        files[target], remarks = encode_font(font, format_name, target, choice.resolution or named_resolution)
        warnings += [f"{target}: {remark}" for remark in remarks]
    write_files(files, [source])
    return Conversion(font, warnings)


def encode_font(
    font: SizedFont, format_name: str, file: str, resolution: float | None = None
) -> tuple[bytes, list[str]]:
    """The file's bytes, and warnings. `resolution` is that at which outlines are turned into bitmaps."""
    if format_name == "otf":
        from dvipdf.foundry.conversion.opentype import encode_opentype

        return encode_opentype(font, file)
    if format_name in ("tfm", "pl"):
        return encode_tfm(font, file) if format_name == "tfm" else encode_pl(font, file)
    usual = _PRINTER_RESOLUTION if format_name in ("pk", "gf") else _SCREEN_RESOLUTION
    bitmaps = _bitmaps(font, resolution or usual, file)
    if format_name == "bdf":
        return encode_bdf(bitmaps, font.label.family, font.label.style, font.texts), []
    if format_name in _ALTO_WRITERS:
        across, up = (scaled / 65536 * POINTS_PER_INCH for scaled in (bitmaps.hppp, bitmaps.vppp))
        label = replace(font.label, resolution=font.label.resolution or (across, up))
        return _ALTO_WRITERS[format_name](bitmaps.glyphs, label, file)
    _check_fields(bitmaps, file)
    if format_name == "pk":
        return encode_pk(bitmaps), []
    shared = len(bitmaps.glyphs) - len({code % 256 for code in bitmaps.glyphs})
    return encode_gf(bitmaps), [
        "in GF, codes that differ by a multiple of 256 share one width"
    ] if shared else []


def _format_of(target: str, to: str) -> tuple[str, float | None]:
    """The format, and the resolution in a suffix such as .600pk."""
    match = re.fullmatch(r"\.([1-9]\d{0,3})?([a-z]+)", os.path.splitext(target)[1].lower(), re.ASCII)
    format_name = to or (match[2] if match else "")
    if format_name not in FORMATS:
        raise UsageError(f"{target}: the output's suffix, or else --to, must be one of {', '.join(FORMATS)}")
    return format_name, float(match[1]) if match and match[1] else None


def _bitmaps(font: SizedFont, resolution: float, file: str) -> BitmapFont:
    content = font.glyph_font()
    if isinstance(content, BitmapFont):
        return content
    em = font.design_size * resolution / POINTS_PER_INCH
    budget = RasterBudget(file)
    glyphs = {
        code: rasterize(transform_outline(glyph.outline, wide=em, tall=em), code, budget)._replace(
            dx=float(round(em * glyph.dx)),
            dy=float(round(em * glyph.dy)),
            tfm_width=round(glyph.dx * FIX_WORD),
        )
        for code, glyph in content.glyphs.items()
    }
    scaled = round(resolution / POINTS_PER_INCH * 65536)
    comment = f"{font.label.family} {font.label.style}, from Xerox {font.format}".encode("ascii", "replace")
    return BitmapFont(comment, round(font.design_size * FIX_WORD), font.checksum(), scaled, scaled, glyphs)


def _check_fields(font: BitmapFont, file: str) -> None:
    """Refuse a font with a number that does not fit the 32-bit fields of PK and GF."""
    if max(font.design_size, font.hppp, font.vppp) > _LARGEST_FIELD:
        raise LimitError(f"{file}: the size or the resolution is too large for the format")
    for code, glyph in font.glyphs.items():
        reach = max(abs(glyph.left) + glyph.width, abs(glyph.bottom) + glyph.height)
        if max(abs(glyph.dx) * 65536, abs(glyph.dy) * 65536, abs(glyph.tfm_width), reach) > _LARGEST_FIELD:
            raise LimitError(
                f"{file}: the advance or the place of character {code} is too large for the format"
            )
