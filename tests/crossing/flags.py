"""The flags that are crossed, and what the manual says each does to the pages. To add one, add a line."""

from collections.abc import Callable
from typing import NamedTuple

from PIL import ImageOps

from tests.crossing.looks import blank


class Flag(NamedTuple):
    """Keywords for `convert`, and their effect on a list of pictures of the pages."""

    options: dict
    effect: Callable = list
    zoom: float = 1  # undoes the scaling of the pages


def _each(change):
    return lambda pages: [change(page) for page in pages]


def _places(*places):
    return lambda pages: [pages[place - 1] for place in places]


def _grid(columns, rows, margin=0):
    def sides(pages):
        width, height = pages[0].size
        made = []
        for place, page in enumerate(pages):
            row, column = divmod(place % (columns * rows), columns)
            if row == column == 0:
                made.append(blank((columns * width + 2 * margin, rows * height + 2 * margin)))
            made[-1].paste(page, (margin + column * width, margin + row * height))
        return made

    return sides


def _folded(pages):
    """Up to four pages, on the two sides of one sheet."""
    return _grid(2, 1)(_places(4, 1, 2, 3)([*pages, *[blank(pages[0].size)] * 3]))


_gray = _each(lambda page: page.convert("L").convert("RGB"))

# The effects apply in this order. The first flag of each factor is the default.
FLAGS = {
    "selection": {
        "all": Flag({}),
        "one page": Flag({"pages": "3"}, _places(3)),
        "range": Flag({"first_page": "2", "max_pages": 2}, _places(2, 3)),
        "odd": Flag({"parity": "odd"}, _places(1, 3)),
        "sequence": Flag({"page_sequence": "3,2,3"}, _places(3, 2, 3)),
    },
    "colors": {
        "kept": Flag({}),
        "gray": Flag({"colors": "gray"}, _gray),
        "cmyk": Flag({"colors": "cmyk"}),
        "rgb": Flag({"colors": "rgb"}),
    },
    "imposition": {
        "none": Flag({}),
        "sheet": Flag({"sheet": "160bp,200bp"}, _grid(1, 1, margin=40)),
        "fit": Flag({"sheet": "240bp,320bp", "fit": True}, zoom=0.5),
        "nup": Flag({"nup": "2x2"}, _grid(2, 2), zoom=2),
        "booklet": Flag({"booklet": True}, _folded),
    },
    "film": {
        "none": Flag({}),
        "mirror": Flag({"mirror": True}, _each(ImageOps.mirror)),
    },
    "order": {
        "forward": Flag({}),
        "reverse": Flag({"reverse": True}, lambda sides: sides[::-1]),
    },
    "fonts": {"kept": Flag({}), "outlined": Flag({"outline_fonts": True})},
    "tags": {"none": Flag({}), "inferred": Flag({"tag": True})},
    "size": {
        "whole": Flag({}),
        "reduced": Flag({"image_resolution": 600, "jpeg_quality": 95}),
        "limited": Flag({"max_size": "100MB", "linearize": True}),
    },
    "flattening": {
        "by standard": Flag({}),
        "flatten": Flag({"flatten": True}),
    },
    "standard": {
        "none": Flag({}),
        "pdfa-1b": Flag({"standard": "pdfa-1b"}),
        "pdfa-2b": Flag({"standard": "pdfa-2b"}),
        "pdfa-2u": Flag({"standard": "pdfa-2u"}),
        "pdfa-3b": Flag({"standard": "pdfa-3b"}),
        "pdfa-4": Flag({"standard": "pdfa-4"}),
        "pdfa-4f": Flag({"standard": "pdfa-4f"}),
        "pdfx-1a": Flag({"standard": "pdfx-1a"}),
        "pdfx-3": Flag({"standard": "pdfx-3"}),
        "pdfx-4": Flag({"standard": "pdfx-4"}),
    },
    "format": {
        "pdf": Flag({"format": "pdf"}),
        "ps": Flag({"format": "ps"}),
        "eps": Flag({"format": "eps"}),
    },
}

_STANDARDS = list(FLAGS["standard"])[1:]

# Values of two factors that the manual says cannot meet, and words of the error that must say so.
REFUSALS = [
    ({"format": ["ps", "eps"], "standard": _STANDARDS}, "PDF"),
    ({"format": ["eps"], "imposition": list(FLAGS["imposition"])[1:]}, "EPS"),
    ({"colors": ["rgb"], "standard": ["pdfx-1a"]}, "RGB"),
    (
        {"content": ["attachment"], "standard": [s for s in _STANDARDS if s not in ("pdfa-3b", "pdfa-4f")]},
        "attach",
    ),
]

# What may differ from the plain PDF file if a warning has these words.
EXCUSES = {"links": ["does not allow links"], "colour": ["cannot hold CMYK profiles"]}
