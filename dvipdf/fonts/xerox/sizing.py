"""Makes a Xerox font one that TeX can use: upright, with a design size, a resolution and widths in em."""

from dataclasses import replace

from dvipdf.errors import FormatError, UsageError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.sized import FIX_WORD, SizedFont, checksum_of_widths
from dvipdf.fonts.xerox.choice import Choice, choose, parse_choice
from dvipdf.formats.bitmap_font import POINTS_PER_INCH, BitmapFont, font_box, glyph_from_rows, glyph_rows
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.xerox.detect import decode_xerox
from dvipdf.formats.xerox.model import (
    Label,
    OutlineFont,
    RasterFont,
    WidthFont,
    XeroxEntry,
    XeroxFont,
    micas_of_points,
)
from dvipdf.formats.xerox.naming import label_of_name
from dvipdf.formats.xerox.words import rows_of_columns

_DEFAULT_SIZE = 10.0
_SCREEN_RESOLUTION = 72.0
_LEAST_RESOLUTION = 20.0
_OLD_UNDERLINE = 0o30
_QUARTER_TURN = 90 * 60
_LARGEST_DIMENSION = 15.9  # em: a TFM file holds less than 16

_Glyphs = dict[int, BitmapGlyph]


def load_xerox_face(
    data: bytes, file: str, tex_name: str, options: tuple[str, ...], size_in_points: float
) -> Face:
    """The face of a Xerox font file. From a font dictionary, the nearest size is taken.

    `options` are the map line's words of the form key=value.
    """
    entries = decode_xerox(data, file)
    try:
        choice = parse_choice(options)
        entry = choose(entries, choice, tex_name, file, size_in_points)
    except UsageError as error:
        raise FormatError(file, None, str(error).removeprefix(f"{file}: ")) from None
    return size_entry(entry, choice, file, alone=len(entries) == 1).face(tex_name)


def size_entry(entry: XeroxEntry, choice: Choice, file: str, alone: bool) -> SizedFont:
    """A Xerox font made upright and given a design size.

    If the font is `alone` in its file, the file's name supplies what its header lacks.
    """
    named = label_of_name(file) if alone else Label()
    stored = entry.label
    label = replace(
        stored,
        family=stored.family or named.family,
        face=stored.face if stored.family or stored.micas else named.face,
        character_set=named.character_set,
    )
    font = entry.load()
    if isinstance(font, RasterFont):
        return _size_raster(font, entry.format, label, named, choice, file)
    if isinstance(font, WidthFont):
        font = _upright_widths(font, label.rotation)
    size = label.logical_size or choice.size or label.points or _DEFAULT_SIZE
    texts = _texts(font, label)
    return SizedFont(file, entry.format, label, size, font, texts, font.warnings)


def _size_raster(
    font: RasterFont, format_name: str, label: Label, named: Label, choice: Choice, file: str
) -> SizedFont:
    warnings = list(font.warnings)
    glyphs, label = _upright(font.glyphs, label)
    if choice.rise:
        glyphs = {
            code: glyph._replace(bottom=glyph.bottom + choice.rise) if glyph.width else glyph
            for code, glyph in glyphs.items()
        }
    if choice.rise is None and font.header.get("baseline") == 0:
        rise = -glyphs[ord("A")].bottom if ord("A") in glyphs else font.header["height"]
        warnings.append(
            f"it records no baseline, so all its ink hangs below the line; raise it by {rise}, with "
            f"--raise {rise} or, in a map line, raise={rise}"
        )
    stated = [label.points, named.points]
    if label.resolution is not None and not _is_sensible(label.resolution):
        # A header with an absurd resolution has a doubtful size too, so the file's name comes first.
        label, stated = replace(label, resolution=(_SCREEN_RESOLUTION,) * 2), stated[::-1]
    resolution = (choice.resolution, choice.resolution) if choice.resolution else label.resolution
    size, resolution = _size_and_resolution(glyphs, choice.size, stated, resolution)
    design_size = label.logical_size or size
    across, up = (side * size / design_size / POINTS_PER_INCH for side in resolution)
    widths = {code: glyph.dx / (across * design_size) for code, glyph in glyphs.items()}
    bitmaps = BitmapFont(
        f"{label.family} {label.style} {size:g} pt, from Xerox {format_name}".strip().encode(
            "ascii", "replace"
        ),
        round(design_size * FIX_WORD),
        checksum_of_widths(widths),
        round(across * 65536),
        round(up * 65536),
        {code: glyph._replace(tfm_width=round(widths[code] * FIX_WORD)) for code, glyph in glyphs.items()},
    )
    label = replace(
        label, micas=label.micas if size == label.points else micas_of_points(size), resolution=resolution
    )
    return SizedFont(file, format_name, label, design_size, bitmaps, _texts(font, label), tuple(warnings))


def _is_sensible(resolution: tuple[float, float]) -> bool:
    return min(resolution) >= _LEAST_RESOLUTION and max(resolution) <= 4 * min(resolution)


def _size_and_resolution(
    glyphs: _Glyphs, chosen: float | None, stated: list[float], resolution: tuple[float, float] | None
) -> tuple[float, tuple[float, float]]:
    """The size in points and the resolution of a bitmap font.

    The size is the chosen one, or the first stated one that suits the glyphs, or else the font's height.
    """
    left, bottom, right, top = font_box(glyphs.values())
    height = max(top - bottom, 1)
    largest = max(height, right - left, *[abs(glyph.dx) for glyph in glyphs.values()])
    em = max(height, largest / (_LARGEST_DIMENSION / 2))
    stated = [size for size in stated if size >= 1]
    if resolution is None:
        size = chosen or next(iter(stated), _DEFAULT_SIZE)
        return size, (float(max(round(em * POINTS_PER_INCH / size), 1)),) * 2
    pixels_per_point = min(resolution) / POINTS_PER_INCH
    suitable = [size for size in stated if largest < _LARGEST_DIMENSION * size * pixels_per_point]
    return chosen or next(
        iter(suitable), min(max(float(round(em / pixels_per_point)), 1.0), 2047.0)
    ), resolution


def _turns(advances: list[tuple[float, float]], rotation: int) -> int:
    """The number of quarter turns that undo `rotation`, or 0 if the advances contradict it."""
    turns, rest = divmod(rotation, _QUARTER_TURN)
    across, up = sum(dx for dx, _ in advances), sum(dy for _, dy in advances)
    forward = (across, up, -across, -up)
    return turns % 4 if not rest and forward[turns % 4] == max(forward) else 0


def _upright(glyphs: _Glyphs, label: Label) -> tuple[_Glyphs, Label]:
    turns = _turns([(glyph.dx, glyph.dy) for glyph in glyphs.values()], label.rotation)
    for _ in range(turns):
        glyphs = {code: _turned_clockwise(glyph) for code, glyph in glyphs.items()}
        label = replace(label, rotation=0, resolution=label.resolution and label.resolution[::-1])
    return glyphs, label


def _turned_clockwise(glyph: BitmapGlyph) -> BitmapGlyph:
    # The bottom row becomes the left column, with its right end at the bottom.
    columns = "".join([f"{row:0{glyph.width}b}" for row in glyph_rows(glyph)])[::-1]
    rows = rows_of_columns(columns, glyph.height, glyph.width, glyph.width)
    return glyph_from_rows(
        rows, glyph.height, glyph.bottom, -glyph.left - glyph.width, glyph.dy, 0.0 - glyph.dx
    )


def _upright_widths(font: WidthFont, rotation: int) -> WidthFont:
    for _ in range(_turns(list(font.widths.values()), rotation)):
        left, bottom, width, height = font.box
        widths = {code: (dy, -dx) for code, (dx, dy) in font.widths.items()}
        font = replace(font, widths=widths, box=(bottom, -left - width, height, width))
    return font


def _texts(font: XeroxFont, label: Label) -> dict[int, str]:
    """The Unicode text of the characters. No file records it, but the codes are nearly ASCII."""
    if label.character_set:
        return {}
    texts = {code: chr(code) for code in range(32, 127)}
    # The Alto followed the ASCII of 1963, with two arrows. An underscore is much flatter than an arrow.
    width, bottom, top = _extent(font, ord("_"))
    if 3 * (top - bottom) > width:
        texts |= {ord("^"): "↑", ord("_"): "←"}
    # Later fonts have a dash at this code.
    if _extent(font, _OLD_UNDERLINE)[2] < 0:
        texts[_OLD_UNDERLINE] = "_"
    codes = font.widths if isinstance(font, WidthFont) else font.glyphs
    return {code: text for code, text in texts.items() if code in codes}


def _extent(font: XeroxFont, code: int) -> tuple[float, float, float]:
    """The width, bottom and top of a character's ink; in a bitmap, between the centres of pixels."""
    if isinstance(font, RasterFont) and code in font.glyphs and font.glyphs[code].width:
        glyph = font.glyphs[code]
        return glyph.width - 1, glyph.bottom + 0.5, glyph.bottom + glyph.height - 0.5
    if isinstance(font, OutlineFont) and code in font.glyphs and font.glyphs[code].outline:
        ends = [step[-2:] for contour in font.glyphs[code].outline for step in contour]
        xs, ys = [end[0] for end in ends], [end[1] for end in ends]
        return max(xs) - min(xs), min(ys), max(ys)
    return 0, 0, 0
