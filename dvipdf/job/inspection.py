"""What a document holds and needs, found by a conversion that writes nothing."""

from __future__ import annotations

import os
from collections import Counter
from typing import TypedDict

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.navigation import link_target
from dvipdf.errors import DvipdfError
from dvipdf.fonts.tex_font import TexFont
from dvipdf.formats.dvi.opcodes import FIRST_XDV_ID
from dvipdf.formats.pdf.values import entries_of
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.direction import DIRECTION_NAMES
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Matrix, multiply, scale_of
from dvipdf.graphics.operations import PaintForm, PaintGlyphs
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import TYPE_CHECKING
from dvipdf.job.rendering import Job, Rendering
from dvipdf.job.settings import wants_tags
from dvipdf.job.sizes import Sizes, pdf_sizes
from dvipdf.job.source import start_pass
from dvipdf.job.survey import preflight_faults
from dvipdf.job.tag_report import report_tags
from dvipdf.specials.registry import dialect_name
from dvipdf.walker.document import DviDocument

if TYPE_CHECKING:
    from dvipdf.job.tag_report import TagReport

_MISSING = ("missing-font", "missing-character", "missing-figure", "missing-file")


class PaperReport(TypedDict):
    width: float
    height: float
    landscape: bool
    origin: str


class FontReport(TypedDict):
    name: str
    sizes: list[float]
    kind: str
    chain: list[str]
    uses: list[str]


class LinkReport(TypedDict):
    page: int
    target: str


class WarningReport(TypedDict):
    kind: str
    page: int | None
    count: int
    message: str


class Inspection(TypedDict):
    """What --inspect reports. The keys are those of its JSON form."""

    file: str
    comment: str
    pages: int
    magnification: float
    paper: PaperReport
    dialect: str
    directions: list[str]
    fonts: list[FontReport]
    figures: list[str]
    headers: list[str]
    links: list[LinkReport]
    bookmarks: int
    specials: dict[str, int]
    missing: list[WarningReport]
    warnings: list[WarningReport]
    preflight: list[str]
    tags: TagReport | None  # with --tag
    sizes: Sizes | None  # of the PDF file, unless the settings let none be made


class LinkSurvey(NullDevice):
    """Notes the page and target of each link in `links`, and the number of bookmarks in `bookmarks`."""

    def __init__(self) -> None:
        self.links: list[LinkReport] = []
        self.bookmarks = 0

    def end_page(self, sheet: Sheet) -> None:
        for entries in map(entries_of, sheet.annotations):
            if entries.get("Subtype") == "Link":
                self.links.append({"page": sheet.index + 1, "target": link_target(entries)})

    def finish(self, marks: DocumentData) -> None:
        self.bookmarks = len(list(marks.outline()))


class FontSurvey(LinkSurvey):
    """Also notes each font that text is shown in, for a PostScript file, which has no list of them."""

    def __init__(self) -> None:
        super().__init__()
        self.fonts: dict[tuple[str, str], FontReport] = {}
        self._forms: set[Drawing] = set()

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        name, kind = run.font.face.name, "outlines" if run.font.face.has_outlines else "type3"
        entry: FontReport = {"name": name, "sizes": [], "kind": kind, "chain": [], "uses": []}
        sizes = self.fonts.setdefault((name, kind), entry)["sizes"]
        if (size := round(run.font.size * scale_of(matrix), 2)) not in sizes:
            sizes[:] = sorted([*sizes, size])

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        if drawing not in self._forms:
            self._forms.add(drawing)
            for operation in drawing.without_paths():
                if isinstance(operation, (PaintGlyphs, PaintForm)):
                    operation._replace(matrix=multiply(operation.matrix, matrix)).paint(self)


def _tags(job: Job) -> TagReport | None:
    if not wants_tags(job.settings):
        return None
    return report_tags(job)


def inspect_job(job: Job) -> Inspection:
    rendering, shown = start_pass(job), FontSurvey()
    paper, navigation = rendering.paper, LinkSurvey() if job.program is None else shown
    rendering.paint(navigation, rendering.pages)
    specials: Counter[str] = Counter()
    if isinstance(rendering, Rendering):
        specials = _count_specials(job)
        comment = rendering.document.preamble.comment.decode("latin-1").strip()
        dialect = _dialect(rendering.document, specials)
        fonts = _fonts(list(rendering.fonts.loaded.values()), rendering.fonts.units_a_point)
    else:
        assert job.program is not None
        comment, dialect = job.program.comment("Creator"), "eps" if job.program.is_eps else "postscript"
        paper, fonts = rendering.paper, list(shown.fonts.values())
    headers = [path for path in job.finder.files_read if path.lower().endswith(".pro")]
    notices: list[WarningReport] = [
        {"kind": notice.kind, "page": notice.page, "count": notice.count, "message": notice.message}
        for notice in job.notices.all()
    ]
    return {
        "file": job.name,
        "comment": comment,
        "pages": len(rendering.pages),
        "magnification": rendering.context.units.magnification,
        "paper": {
            "width": round(paper.sheet[0], 3),
            "height": round(paper.sheet[1], 3),
            "landscape": paper.landscape,
            "origin": paper.origin,
        },
        "dialect": dialect,
        "directions": [
            DIRECTION_NAMES[turns] for turns in sorted(rendering.context.position.directions_used)
        ],
        "fonts": fonts,
        "figures": [os.path.normpath(path) for path in job.finder.files_read if path not in headers],
        "headers": headers,
        "links": navigation.links,
        "bookmarks": navigation.bookmarks,
        "specials": dict(specials.most_common()),
        "missing": [notice for notice in notices if notice["kind"] in _MISSING],
        "warnings": [notice for notice in notices if notice["kind"] not in _MISSING],
        "tags": _tags(job),
        "preflight": preflight_faults(job),
        "sizes": _sizes(job),
    }


def _sizes(job: Job) -> Sizes | None:
    try:
        return pdf_sizes(job)
    except DvipdfError:
        return None


def _count_specials(job: Job) -> Counter[str]:
    counts: Counter[str] = Counter()
    document = DviDocument(job.stream, job.name)
    document.scan(
        lambda texts, page: counts.update([_kind(text.strip()) for text in texts]), job.settings.recover
    )
    return counts


def _kind(text: bytes) -> str:
    """The name under which a special is counted, which is usually its first word."""
    dialect = dialect_name(text)
    if dialect == "tpic":
        return "tpic"
    if dialect == "dvips" and not text.startswith((b"ps:", b'"', b"!", b"header")):
        return "psfile"
    if text.startswith((b'"', b"!")):
        return chr(text[0])
    word = text[:24].replace(b"=", b" ").replace(b":", b": ").partition(b" ")[0]
    return word.decode("ascii", "replace") or "empty"


def _dialect(document: DviDocument, specials: Counter[str]) -> str:
    """The drivers that the file seems to have been compiled for."""
    found = ["xetex"] if document.preamble.id >= FIRST_XDV_ID else []
    if specials.keys() & {"pdf:", "x:", "dvipdfmx:"} and not found:
        found.append("dvipdfmx")
    if specials.keys() & {"ps:", '"', "!", "header", "psfile"}:
        found.append("dvips")
    return "+".join(found) or "plain"


def _fonts(loaded: list[TexFont], units_a_point: float) -> list[FontReport]:
    """One report for each font, with all the sizes at which it is used."""
    names = {font.name for font in loaded}
    reports: dict[tuple[str, ...], FontReport] = {}
    for font in loaded:
        uses = [local.name for local in font.local_fonts() if local.name in names]
        entry: FontReport = {
            "name": font.name,
            "sizes": [],
            "kind": font.source,
            "chain": font.chain,
            "uses": uses,
        }
        sizes = reports.setdefault((font.name, *font.chain), entry)["sizes"]
        sizes[:] = sorted({*sizes, round(font.size / units_a_point, 2)})
    return list(reports.values())
