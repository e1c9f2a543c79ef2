"""PostScript output, and what Ghostscript makes of it."""

import io
import re

import PIL.Image
import pypdfium2
from PIL import ImageChops

import dvipdf
from tests.support.dvi import save
from tests.support.tools import run

GHOSTSCRIPT = ("gs", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE")
LOSSLESS = (
    *("-dAutoFilterColorImages=false", "-dColorImageFilter=/FlateEncode"),
    *("-dAutoFilterGrayImages=false", "-dGrayImageFilter=/FlateEncode"),
)


def distil(path, *flags):
    out = path.with_suffix(".distilled.pdf")
    flags = ("-sDEVICE=pdfwrite", "-dALLOWPSTRANSPARENCY", "-dAutoRotatePages=/None", *flags)
    run(*GHOSTSCRIPT, *flags, f"-sOutputFile={out}", path)
    return out


def raster(path, page=1, dpi=72, *flags):
    """A page as a printer with neither pdfmark's effects nor transparency paints it."""
    out = path.with_suffix(".%d.ppm")
    run(*GHOSTSCRIPT, "-sDEVICE=ppmraw", f"-r{dpi}", *flags, f"-sOutputFile={out}", path)
    return PIL.Image.open(io.BytesIO(path.with_suffix(f".{page}.ppm").read_bytes()))


def pdf_picture(source, page=0, dpi=144):
    return pypdfium2.PdfDocument(source)[page].render(scale=dpi / 72).to_pil().convert("RGB")


def look_alike(ours, theirs, page=1):
    """Each renderer fattens some small bitmaps, such as dvips's rules. A real difference shows in all."""
    renderers = (
        lambda path: pdf_picture(path, page - 1),
        lambda path: raster(path, page, 144),
        lambda path: PIL.Image.open(
            io.BytesIO(run("pdftoppm", "-r", 144, "-f", page, "-l", page, path).stdout)
        ),
    )
    return any(stray_pixels(render(ours), render(theirs)) == 0 for render in renderers)


def ink_box(picture):
    return picture.convert("L").point(lambda level: 255 * (level < 128)).getbbox()


def extreme_nearby(picture, choose, reach=1):
    """The darkest or lightest within `reach` pixels of each. Pillow's rank filters are much slower."""
    for across, down in [(1, 0), (0, 1)] * reach:
        forward, back = picture.copy(), picture.copy()
        forward.paste(picture, (across, down))
        back.paste(picture, (-across, -down))
        picture = choose(picture, choose(forward, back))
    return picture


def stray_pixels(ours, theirs, reach=1):
    """How many samples differ much from all within `reach` pixels of them in the other picture."""
    assert abs(ours.width - theirs.width) <= 1 and abs(ours.height - theirs.height) <= 1
    boxes = [ImageChops.invert(picture).getbbox() for picture in (ours, theirs)]
    assert None not in boxes, "a page is blank"
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    right = min(max(rights) + reach, ours.width - 1)
    bottom = min(max(bottoms) + reach, ours.height - 1)
    both = (max(min(lefts) - reach, 0), max(min(tops) - reach, 0), right, bottom)
    ours, theirs = ours.crop(both), theirs.crop(both)
    count = 0
    for one, other in ((ours, theirs), (theirs, ours)):
        darker = ImageChops.subtract(extreme_nearby(other, ImageChops.darker, reach), one)
        lighter = ImageChops.subtract(one, extreme_nearby(other, ImageChops.lighter, reach))
        levels = ImageChops.lighter(darker, lighter).histogram()
        count += sum(number for place, number in enumerate(levels) if place % 256 > 100)
    return count


def page_labels(data):
    return [int(label) for label in re.findall(rb"(?m)^%%Page: (\S+) \d+$", data)]


class Printed:
    def __init__(self, folder, data, name="out.ps", **options):
        self.source = save(folder, data) if isinstance(data, bytes) else data
        self.path = folder / name
        options = {"make_fonts": False, "default_paper": "letter", **options}
        self.result = dvipdf.convert(self.source, self.path, **options)
        self.warnings = [str(warning) for warning in self.result.warnings]
        self.data = self.path.read_bytes()

    def comment(self, keyword):
        """The arguments of a structuring comment of the header, one line each."""
        found = re.search(rb"(?m)^%%" + keyword.encode() + rb": (.*(?:\n%%\+ .*)*)", self.header())
        return found and found[1].decode().split("\n%%+ ")

    def header(self):
        return self.data[: self.data.index(b"%%EndComments")]

    def picture(self, page=1, dpi=72):
        return raster(self.path, page, dpi)

    def distilled(self):
        return distil(self.path)

    def text(self):
        return " ".join(run("pdftotext", self.distilled(), "-").stdout.decode().split())

    def output(self):
        """What the program prints."""
        return run(*GHOSTSCRIPT, "-sDEVICE=nullpage", self.path).stdout.decode().split()
