"""The three routes from LaTeX to PDF, and documents of many small pages for each."""

import struct
from collections.abc import Callable
from typing import NamedTuple

from tests.crossing.figure_files import write_figures
from tests.support.dvi import dvi
from tests.support.pages import by_dvipdfmx
from tests.support.printing import LOSSLESS, distil
from tests.support.tools import run, typeset


def _by_dvips(source):
    run("dvips", "-q", source.name, "-o", "peer.ps", cwd=source.parent)
    return distil(source.with_name("peer.ps"), *LOSSLESS)


class Route(NamedTuple):
    engine: str
    class_option: str
    driver: Callable


ROUTES = {
    "dvips": Route("latex", "dvips", _by_dvips),
    "dvipdfmx": Route("latex", "dvipdfmx", by_dvipdfmx),
    "xetex": Route("xelatex -no-pdf", "xetex", by_dvipdfmx),
}

_DOCUMENT = r"""\documentclass[%(driver)s]{article}
\usepackage[paperwidth=%(width)dbp,paperheight=%(height)dbp,margin=10bp]{geometry}
\usepackage{graphicx}
\usepackage[dvipsnames]{xcolor}
%(preamble)s
\usepackage[bookmarks=false,pageanchor=false]{hyperref}
\pagestyle{empty}
\parindent=0pt
\fboxrule=1.5pt %% Viewers paint a thinner rule darker or lighter, by how it is written.
\begin{document}
%(body)s
\end{document}
"""


def typeset_pages(folder, route, pages, size, preamble=""):
    """The DVI file of `pages`, which are LaTeX source and may include any of the figure files."""
    write_figures(folder)
    engine, driver, _ = ROUTES[route]
    body = "\n\\clearpage\n".join(pages)
    parts = {"driver": driver, "width": size[0], "height": size[1], "preamble": preamble, "body": body}
    return typeset(folder, _DOCUMENT % parts, engine)


def excerpt(data, places):
    """A DVI or XDV file with only the pages at `places`, which count from 0. They are numbered anew."""
    end = len(data.rstrip(b"\xdf")) - 6
    (post,) = struct.unpack_from(">i", data, end + 1)
    (start,) = struct.unpack_from(">i", data, post + 1)
    starts = [post]
    while start >= 0:
        starts.insert(0, start)
        (start,) = struct.unpack_from(">i", data, start + 41)
    fonts = data[post + 29 : end]
    pages = [data[starts[place] + 45 : starts[place + 1] - 1] for place in places]
    return dvi(fonts + pages[0], *pages[1:], identity=data[1])
