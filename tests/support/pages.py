"""Documents made by TeX and converted by us and by a peer, and their ink compared."""

import pypdfium2
from PIL import ImageChops, ImageFilter

from dvipdf.job.convert import Converter
from dvipdf.job.settings import settings_from_options
from tests.support.tools import run


def convert(dvi, **options):
    """Return the PDF file and the text of each warning."""
    pdf = dvi.with_name("ours.pdf")
    result = Converter(settings_from_options(**options)).convert(str(dvi), str(pdf))
    return pdf, [str(warning) for warning in result.warnings]


def by_dvips(dvi):
    run("dvips", "-q", dvi.name, "-o", "peer.ps", cwd=dvi.parent)
    run("ps2pdf", "-dAutoRotatePages=/None", "peer.ps", cwd=dvi.parent)
    return dvi.with_name("peer.pdf")


def by_dvipdfmx(dvi):
    run("xdvipdfmx", "-q", "-o", "peer.pdf", dvi.name, cwd=dvi.parent)
    return dvi.with_name("peer.pdf")


def ink(pdf):
    """The top five inches of the first page, at 144 dpi."""
    return pypdfium2.PdfDocument(pdf)[0].render(scale=2).to_pil().convert("RGB").crop((0, 0, 1100, 720))


def wrong_pixels(ours, theirs):
    """How many pixels of either page are much darker than all within one pixel in the other."""
    first, second = ink(ours), ink(theirs)
    assert second.convert("L").getextrema()[0] < 200, "the peer painted nothing"
    excesses = [
        ImageChops.subtract(one.filter(ImageFilter.MinFilter(3)), other).point(
            lambda level: 255 * (level > 100)
        )
        for one, other in ((first, second), (second, first))
    ]
    return sum(sum(excess.convert("L").histogram()[1:]) for excess in excesses)
