"""Figures of each kind. All show one motif, which no turn, flip or shift leaves the same."""

import pikepdf
from PIL import Image, ImageDraw

WIDTH, HEIGHT = 60, 40
# Each is a colour and a rectangle. The colours are dull enough for a press to print.
_BLOCKS = [
    ((230, 210, 140), (0, 0, 60, 40)),
    ((170, 50, 50), (3, 3, 21, 10)),
    ((50, 80, 150), (42, 20, 15, 17)),
    ((60, 130, 80), (12, 24, 20, 8)),
]
# This lies across the figure's box, so it shows whether a driver clips.
_SPILL = ((110, 60, 120), (52, -8, 16, 16))


def _painted(left, bottom, operators):
    blocks = [
        operators.format(" ".join(f"{part / 255:.3f}" for part in color), f"{left + x} {bottom + y} {w} {h}")
        for color, (x, y, w, h) in [*_BLOCKS, _SPILL]
    ]
    return "\n".join(blocks)


def _eps(left, bottom, comments="", more=""):
    def write(path):
        box = f"{left} {bottom} {left + WIDTH} {bottom + HEIGHT}"
        code = _painted(left, bottom, "{} setrgbcolor {} rectfill")
        path.write_text(
            f"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: {box}\n{comments}%%EndComments\n"
            f"{code}\n{left} {bottom} translate {more}\nshowpage\n%%EOF\n"
        )

    return write


def _pdf(left, bottom, rotate=0, margin=0, **insets):
    """Two pages, of which the second has a further mark. `insets` shrink the named boxes."""

    def box(inset):
        return [left + inset, bottom + 2 * inset, left + WIDTH - 3 * inset, bottom + HEIGHT - inset]

    def write(path):
        pdf = pikepdf.new()
        for mark in ("", f"0 g {left + 30} {bottom + 8} 10 10 re f"):
            page = pdf.add_blank_page()
            page.Contents = pdf.make_stream(f"{_painted(left, bottom, '{} rg {} re f')}\n{mark}".encode())
            page.MediaBox, page.Rotate = box(-margin), rotate
            for name, inset in insets.items():
                page["/" + name] = box(inset)
        pdf.save(path)

    return write


def _bitmap(mode, density=1, **options):
    def write(path):
        picture = Image.new("RGBA", (WIDTH, HEIGHT))
        for place, (color, (x, y, w, h)) in enumerate(_BLOCKS):
            opacity = 128 if mode == "RGBA" and place == 0 else 255
            ImageDraw.Draw(picture).rectangle((x, y, x + w - 1, y + h - 1), (*color, opacity))
        picture = picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM)
        picture = picture.resize((WIDTH * density, HEIGHT * density), Image.Resampling.NEAREST)
        picture = picture if mode == "RGBA" else picture.convert("RGB").quantize(4).convert(mode)
        picture.save(path, dpi=(72 * density,) * 2, **options)

    return write


_LETTERING = "0 setgray /Palatino-Bold 14 selectfont 26 4 moveto (Rg) show"
_SAMPLES = "28 2 translate 16 16 scale 2 2 8 [2 0 0 2 0 0] <203040 c06040 4080a0 f0f0f0> false 3 colorimage"

FIGURES = {
    "origin.eps": _eps(0, 0),
    "offset.eps": _eps(50, 70, more=_LETTERING),
    "negative.eps": _eps(-25, -10, more=_SAMPLES),
    "fine.eps": _eps(10, 20, comments="%%HiResBoundingBox: 10.9 20.8 69.2 59.1\n"),
    "origin.pdf": _pdf(0, 0),
    "offset.pdf": _pdf(50, 70),
    "negative.pdf": _pdf(-25, -10),
    "boxes.pdf": _pdf(30, 40, margin=4, CropBox=0, BleedBox=1, TrimBox=3, ArtBox=5),
    "right.pdf": _pdf(0, 0, rotate=90),
    "over.pdf": _pdf(20, 30, rotate=180),
    "left.pdf": _pdf(30, 40, rotate=270, margin=4, CropBox=0, TrimBox=3),
    "plain.png": _bitmap("RGB"),
    "palette.png": _bitmap("P", 2),
    "gray.png": _bitmap("L", 3),
    "alpha.png": _bitmap("RGBA", 2),
    "photo.jpg": _bitmap("RGB", 4, quality=95),
    "inks.jpg": _bitmap("CMYK", 2, quality=95),
    "windows.bmp": _bitmap("RGB", 2),
    "wavelet.jp2": _bitmap("RGB"),
}


def write_figures(folder):
    for name, write in FIGURES.items():
        write(folder / name)
