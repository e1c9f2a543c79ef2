"""The steps from a DVI file's pages to its structure."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable, Iterable

from dvipdf.fonts.built.spelling import joined_text
from dvipdf.layout.blocks import BlockBuilder, lift_floats
from dvipdf.layout.boxes import BoxReader
from dvipdf.layout.furniture import mark_furniture
from dvipdf.layout.heading_levels import take_title
from dvipdf.layout.headings import mark_headings
from dvipdf.layout.line_breaks import Vocabulary
from dvipdf.layout.line_finder import find_lines
from dvipdf.layout.line_kinds import classify_lines
from dvipdf.layout.lines import PageLines
from dvipdf.layout.measures import Norms
from dvipdf.layout.structure import Structure
from dvipdf.walker.document import PageEntry
from dvipdf.walker.runs import Sink
from dvipdf.walker.walker import Walker


def read_lines(
    make_walker: Callable[[Sink], Walker], entries: Iterable[PageEntry]
) -> tuple[list[PageLines], Norms]:
    """The lines of some pages, each with its kind, and what is usual among them."""
    reader = BoxReader()
    walker = make_walker(reader)
    pages: list[PageLines] = []
    for entry in entries:
        walker.walk(entry, reader)
        pages.append(find_lines(reader.take_page(), entry.index, entry.counts[0]))
    norms = Norms(pages)
    mark_furniture(pages)
    norms.measure_columns(pages)
    for page in pages:
        for column in page.columns:
            classify_lines(column, norms, page.has_boxes)
    return pages, norms


def infer_structure(make_walker: Callable[[Sink], Walker], entries: Iterable[PageEntry]) -> Structure:
    """Infer the structure of some pages, which are read in the order given."""
    pages, norms = read_lines(make_walker, entries)
    builder = BlockBuilder(norms, Vocabulary(pages))
    for page in pages:
        for column in page.columns:
            mark_headings(column, norms)
        builder.add_page(page.lines)
    lift_floats(builder.root)
    for element in builder.root.descendants():
        if element.text and element.role not in ("Formula", "Figure"):
            element.text = joined_text(element.text)
    return Structure(builder.root, pages, take_title(builder.headings))
