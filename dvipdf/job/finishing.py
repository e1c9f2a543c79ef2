"""A pass that finds how the document asks to be trimmed and bound.

Marks, the preflight and a booklet need that before the first page is painted, but a special may say it on any
page, and PostScript output does not run the pdfmarks that say it.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from dvipdf.document.data import Sheet
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.values import entries_of, items_of
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.page_boxes import PRINT_BOXES
from dvipdf.hints import Final
from dvipdf.job.rendering import DocumentPass, Job
from dvipdf.job.source import start_pass
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.specials.dvips.document import DvipsDocument
from dvipdf.walker.document import DviDocument

_BOXES: Final = ("CropBox", *PRINT_BOXES)


class Finishing(NamedTuple):
    """What a document says to its printer and its binder."""

    boxes: Mapping[int, Dictionary]  # of each selected page, by its place in the DVI file; or of none
    reads_right_to_left: bool


class _Boxes(NullDevice):
    """Keeps the boxes that each page has when it ends."""

    def __init__(self) -> None:
        self.pages: list[Dictionary] = []

    def end_page(self, sheet: Sheet) -> None:
        self.pages.append({"MediaBox": sheet.media_box(), **_boxes_in(sheet.entries)})


def find_finishing(job: Job) -> Finishing:
    """Run the document's pages without output, unless it has none of the words that matter."""
    settings = job.settings._replace(draft_figures=True)
    rendering = start_pass(job._replace(notices=Notices(job.name, tell=job.notices.tell), settings=settings))
    words = [key.encode() for key in _BOXES] + [b"R2L"] * (settings.booklet and settings.binding is None)
    if not _mentions(job, rendering, words):
        return Finishing({}, False)
    device, data = _Boxes(), rendering.context.document_data
    rendering.paint(device, rendering.pages)
    of_all = _boxes_in(data.page_tree)
    boxes = {
        page.index: {**of_all, **own, **_boxes_in(data.page_entries.get(place, {}))}
        for place, (page, own) in enumerate(zip(rendering.pages, device.pages, strict=True))
    }
    return Finishing(boxes, entries_of(data.catalog.get("ViewerPreferences")).get("Direction") == "R2L")


def _boxes_in(entries: Dictionary) -> Dictionary:
    return {key: items_of(box) for key, box in entries_of(entries).items() if key in ("MediaBox", *_BOXES)}


def _mentions(job: Job, rendering: DocumentPass, words: list[bytes]) -> bool:
    """Whether a special or a header, or a PostScript file, has one of the words."""
    if job.program is not None:
        return any(job.program.passages(words))
    pattern, found = re.compile(b"|".join(words)), False

    def search(specials: list[bytes], page: int) -> None:
        nonlocal found
        found = found or any(map(pattern.search, specials))

    DviDocument(job.stream, job.name).scan(search, job.settings.recover)
    if found or not rendering.specials.uses("dvips"):
        return found
    return any(map(rendering.context.part(DvipsDocument).preamble.mentions, words))
