"""Pictures that are like photographs and charts, and the pictures that a PDF file holds."""

import math
import random

import pikepdf
from PIL import Image, ImageChops, ImageDraw, ImageStat


def photograph(side, mode="RGB", seed=1):
    """Clouds at two scales, with grain."""
    chance = random.Random(seed)

    def noise(cells):
        made = Image.frombytes("L", (cells, cells), chance.randbytes(cells * cells))
        return made.resize((side, side), Image.Resampling.BICUBIC)

    light = Image.blend(Image.blend(noise(5), noise(20), 0.3), noise(side), 0.04)
    return Image.merge(mode, [Image.blend(light, noise(4), 0.4) for _ in mode])


def chart(side):
    """Bars and lines in flat colours, with smoothed edges."""
    picture = Image.new("RGB", (1200, 1200), "white")
    draw = ImageDraw.Draw(picture)
    for n, color in enumerate(["#1f77b4", "#ff7f0e", "#2ca02c", "#d62728"]):
        draw.rectangle((100 + 260 * n, 900 - 200 * n, 300 + 260 * n, 1100), color, "black", 4)
        for start in range(0, 1000, 200):
            draw.line((50, start + 40 * n, 1150, 1100 - start), color, 4)
    return picture.resize((side, side), Image.Resampling.LANCZOS)


def images_in(pdf):
    """Every image of a file, masks included, the widest first."""
    streams = [each for each in pdf.objects if isinstance(each, pikepdf.Stream)]
    return sorted([each for each in streams if each.get("/Subtype") == "/Image"], key=lambda it: -it.Width)


def psnr(first, second):
    """The peak signal-to-noise ratio in decibels."""
    squares = [error**2 for error in ImageStat.Stat(ImageChops.difference(first, second)).rms]
    return 10 * math.log10(255**2 * len(squares) / sum(squares)) if any(squares) else math.inf
