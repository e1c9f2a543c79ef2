"""What a DVI file holds and needs, found by converting it to nothing."""

from __future__ import annotations

import os
from collections import Counter
from typing import TypedDict

from dvipdf.fonts.tex_font import TexFont
from dvipdf.formats.dvi.opcodes import FIRST_XDV_ID
from dvipdf.formats.pdf.objects import Shared, Value
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.document_data import Bookmark, DocumentData, Sheet
from dvipdf.job.rendering import Job, Rendering
from dvipdf.specials.registry import dialect_name
from dvipdf.walker.document import DviDocument

_MISSING = ("missing-font", "missing-character", "missing-figure", "missing-file")


class PaperFacts(TypedDict):
    width: float
    height: float
    landscape: bool
    origin: str


class FontFacts(TypedDict):
    name: str
    sizes: list[float]
    kind: str
    chain: list[str]
    uses: list[str]


class LinkFacts(TypedDict):
    page: int
    target: str


class WarningFacts(TypedDict):
    kind: str
    page: int | None
    count: int
    message: str


class Inspection(TypedDict):
    file: str
    comment: str
    pages: int
    magnification: float
    paper: PaperFacts
    dialect: str
    fonts: list[FontFacts]
    figures: list[str]
    headers: list[str]
    links: list[LinkFacts]
    bookmarks: int
    specials: dict[str, int]
    missing: list[WarningFacts]
    warnings: list[WarningFacts]


class _Navigation(NullDevice):
    def __init__(self) -> None:
        self.links: list[LinkFacts] = []
        self.bookmarks = 0

    def end_page(self, sheet: Sheet) -> None:
        for entries in map(_plain, sheet.annotations):
            if isinstance(entries, dict) and entries.get("Subtype") == "Link":
                self.links.append({"page": sheet.index + 1, "target": _target(entries)})

    def finish(self, marks: DocumentData) -> None:
        found: list[Bookmark] = list(marks.bookmarks)
        for bookmark in found:
            found.extend(bookmark.children)
        self.bookmarks = len(found)


def inspect_job(job: Job) -> Inspection:
    rendering = Rendering(job)
    paper, navigation = rendering.paper, _Navigation()
    rendering.paint(navigation, rendering.pages)
    specials = _count_specials(job)
    headers = [path for path in job.finder.files_read if path.lower().endswith(".pro")]
    notices: list[WarningFacts] = [
        {"kind": notice.kind, "page": notice.page, "count": notice.count, "message": notice.message}
        for notice in job.notices.all()
    ]
    return {
        "file": job.name,
        "comment": rendering.document.preamble.comment.decode("latin-1").strip(),
        "pages": len(rendering.pages),
        "magnification": rendering.context.magnification,
        "paper": {
            "width": round(paper.sheet[0], 3),
            "height": round(paper.sheet[1], 3),
            "landscape": paper.landscape,
            "origin": paper.origin,
        },
        "dialect": _dialect(rendering.document, specials),
        "fonts": _fonts(list(rendering.fonts.loaded.values()), rendering.fonts.units_a_point),
        "figures": [os.path.normpath(path) for path in job.finder.files_read if path not in headers],
        "headers": headers,
        "links": navigation.links,
        "bookmarks": navigation.bookmarks,
        "specials": dict(specials.most_common()),
        "missing": [notice for notice in notices if notice["kind"] in _MISSING],
        "warnings": [notice for notice in notices if notice["kind"] not in _MISSING],
    }


def _count_specials(job: Job) -> Counter[str]:
    counts: Counter[str] = Counter()
    document = DviDocument(job.stream, job.name)
    document.scan(
        lambda texts, page: counts.update([_kind(text.strip()) for text in texts]), job.settings.recover
    )
    return counts


def _kind(text: bytes) -> str:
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
    found = ["xetex"] if document.preamble.id >= FIRST_XDV_ID else []
    if specials.keys() & {"pdf:", "x:", "dvipdfmx:"} and not found:
        found.append("dvipdfmx")
    if specials.keys() & {"ps:", '"', "!", "header", "psfile"}:
        found.append("dvips")
    return "+".join(found) or "plain"


def _fonts(loaded: list[TexFont], units_a_point: float) -> list[FontFacts]:
    names = {font.name for font in loaded}
    facts: dict[tuple[str, ...], FontFacts] = {}
    for font in loaded:
        uses = [local.name for local in font.local_fonts() if local.name in names]
        entry: FontFacts = {
            "name": font.name,
            "sizes": [],
            "kind": font.source,
            "chain": font.chain,
            "uses": uses,
        }
        sizes = facts.setdefault((font.name, *font.chain), entry)["sizes"]
        sizes[:] = sorted({*sizes, round(font.size / units_a_point, 2)})
    return list(facts.values())


def _plain(value: Value) -> Value:
    return value.value if isinstance(value, Shared) else value


def _target(entries: dict[str, Value]) -> str:
    action = _plain(entries.get("A"))
    found = {**entries, **action} if isinstance(action, dict) else entries
    for key, mark in (("URI", ""), ("F", ""), ("Dest", "#"), ("D", "#"), ("N", "")):
        value = _plain(found.get(key))
        if isinstance(value, (bytes, str)):
            return mark + (value if isinstance(value, str) else value.decode("utf-8", "replace"))
    return "a place in the document"
