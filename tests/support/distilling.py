"""PostScript files converted by us and by Ghostscript, and their pages compared."""

import pypdfium2

import dvipdf
from tests.support.printing import pdf_picture, stray_pixels
from tests.support.tools import run

SQUARE = "20 20 30 30 rectfill "


def numbered(count, each=""):
    """A document whose nth page is 100 + n points wide."""
    pages = [
        f"%%Page: {n} {n}\n<< /PageSize [{100 + n} 100] >> setpagedevice {SQUARE}{each} showpage\n"
        for n in range(1, count + 1)
    ]
    return f"%!PS-Adobe-3.0\n%%Pages: {count}\n%%EndComments\n{''.join(pages)}%%EOF\n"


def distilled(folder, program, name="doc.ps", **options):
    """Return our PDF file, and the text of each warning."""
    source = folder / name
    source.write_bytes(program.encode("latin-1") if isinstance(program, str) else program)
    result = dvipdf.convert(source, folder / "ours.pdf", **{"default_paper": "a4", **options})
    return folder / "ours.pdf", [str(warning) for warning in result.warnings]


def by_ghostscript(source, *flags):
    pdf = source.with_name("peer.pdf")
    options = ("-sPAPERSIZE=a4", "-dAutoRotatePages=/None", "-dColorConversionStrategy=/LeaveColorUnchanged")
    run("ps2pdf", *options, *flags, source.name, pdf.name, cwd=source.parent)
    return pdf


def sizes(pdf):
    """The size of each page as a viewer shows it, in whole points."""
    return [tuple(map(round, page.get_size())) for page in pypdfium2.PdfDocument(pdf.read_bytes())]


def widths(pdf):
    return [width for width, _ in sizes(pdf)]


def text_of(pdf, page=0):
    return " ".join(pypdfium2.PdfDocument(pdf.read_bytes())[page].get_textpage().get_text_range().split())


def assert_same_pages(ours, theirs, dpi=100):
    assert sizes(ours) == sizes(theirs)
    for page in range(len(sizes(theirs))):
        first, second = (pdf_picture(pdf.read_bytes(), page, dpi) for pdf in (ours, theirs))
        assert stray_pixels(first, second) < 10, f"page {page + 1}"
