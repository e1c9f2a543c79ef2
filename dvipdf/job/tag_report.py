"""What --inspect --tag reports: the structure that was inferred, and what a person should check in it."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TypedDict

from dvipdf.document.descriptions import Descriptions
from dvipdf.document.findings import pages_named
from dvipdf.graphics.device import NullDevice
from dvipdf.hints import Final
from dvipdf.job.alt_text import read_descriptions
from dvipdf.job.rendering import Job, Rendering
from dvipdf.job.tagging import inferred_tree, tags_on
from dvipdf.layout.elements import Element

# What to check wherever an element of a role was found.
_CHECKS: Final = {
    "Table": "check the rows and cells of the tables, which have no headers",
    "Formula": "check that the formulas make sense in linear form",
    "Note": "check that the footnotes are whole",
}


class HeadingReport(TypedDict):
    level: int  # 0 for the title
    page: int
    text: str


class FigureReport(TypedDict):
    key: str
    page: int
    caption: str
    description: str


class TagReport(TypedDict):
    """`origin` is "inferred", or "document" or "none" if nothing was inferred."""

    origin: str
    outline: list[HeadingReport]
    elements: dict[str, int]
    figures: list[FigureReport]
    checks: list[str]


def report_tags(job: Job) -> TagReport:
    report: TagReport = {"origin": "none", "outline": [], "elements": {}, "figures": [], "checks": []}
    if job.program is not None:
        return report
    rendering = Rendering(job)
    if rendering.context.document_data.request.is_tagged:
        report["origin"] = "document"
        return report
    has_file = os.path.exists(job.settings.alt_text or "")
    descriptions = read_descriptions(job) if has_file else Descriptions()
    builder = inferred_tree(job, rendering, descriptions, False)
    tags = tags_on(NullDevice(), builder, rendering, [page.index for page in rendering.pages])
    rendering.paint(tags, rendering.pages)
    elements = list(builder.structure.root.descendants())
    report["origin"] = "inferred"
    report["elements"] = dict(Counter(element.role for element in elements))
    report["outline"] = [
        {"level": heading.level if heading.role == "H" else 0, "page": heading.page + 1, "text": heading.text}
        for heading in elements
        if heading.role in ("Title", "H")
    ]
    captions = _captions(elements)
    report["figures"] = [
        {"key": key, "page": page, "caption": captions.get(element, ""), "description": description}
        for element, (key, page, description) in builder.figures.items()
    ]
    report["checks"] = list(_checks(elements, descriptions, tags.ornamented))
    return report


def _captions(elements: list[Element]) -> dict[Element, str]:
    """For each figure, the next caption on its page."""
    captions: dict[Element, str] = {}
    following: Element | None = None
    for element in reversed(elements):
        if element.role == "Caption":
            following = element
        elif element.role == "Figure" and following is not None and following.page == element.page:
            captions[element] = following.text
    return captions


def _checks(elements: list[Element], descriptions: Descriptions, ornamented: set[int]) -> Iterator[str]:
    def place(pages: Iterable[int]) -> str:
        return pages_named(sorted({page + 1 for page in pages}))

    if any(element.role == "H" for element in elements):
        yield "check that the outline above is the document's"
    else:
        yield "no heading was found; one that runs into its paragraph is not recognised"
    if lacking := descriptions.lacking():
        yield f"{place(figure.page - 1 for figure in lacking)}describe the figures, with --alt-text FILE"
    for role, check in _CHECKS.items():
        if pages := [element.page for element in elements if element.role == role]:
            yield place(pages) + check
    if ornamented:
        yield f"{place(ornamented)}check that no figure is among the drawings that were taken for ornaments"
    yield "check the reading order, as pdfinfo -struct-text prints it"
