"""Small PDF files to include as figures."""

import pikepdf

from tests.support.dvi import dvi, special


def pdf_figure(folder, content, resources=None):
    """Write figure.pdf, a page of 100 by 100. Each category of `resources` has one member, named A.

    An object is given as its source, its stream data or None, and perhaps further entries in the same form.
    """
    pdf = pikepdf.new()

    def made(source, data=None, entries=None):
        value = pikepdf.Object.parse(source.encode())
        for key, entry in (entries or {}).items():
            value["/" + key] = made(*entry)
        return value if data is None else pdf.make_stream(data, value)

    page = pdf.add_blank_page(page_size=(100, 100))
    page.Contents = pdf.make_stream(content)
    page.Resources = {"/" + category: {"/A": made(*given)} for category, given in (resources or {}).items()}
    pdf.save(folder / "figure.pdf")


def figure_page(before=b""):
    """A DVI file that shows figure.pdf, with its lower left corner at the origin unless `before` moves."""
    return dvi(before + special("pdf:image (figure.pdf)"))
