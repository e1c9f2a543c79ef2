"""What each output format can hold, and what it leaves to a printer."""

from __future__ import annotations

from dvipdf.hints import Final, Literal
from dvipdf.records import NamedTuple


class OutputFormat(NamedTuple):
    """The facts about a format that a job acts on. The defaults are those of PDF."""

    language: Literal["PDF", "PostScript"] = "PDF"
    is_file: bool = True  # a writer makes it, so it can be split, and pages can wait on disk for imposition
    is_tight: bool = False  # every page is cropped to its ink
    section_suffix: str = ".pdf"  # dvips puts the number in its place, but no viewer would open such a PDF
    holds_standards: bool = True  # and encryption
    holds_transparency: bool = True
    copies_pdf_figures: bool = True  # or else they are redrawn
    passes_code: bool = False  # the document's own PostScript is written unrun
    has_printer: bool = False  # which has pixels and fonts, makes uncollated copies and turns no sheet


PDF: Final = OutputFormat()
POSTSCRIPT: Final = OutputFormat(
    language="PostScript",
    section_suffix="",
    holds_standards=False,
    holds_transparency=False,
    copies_pdf_figures=False,
    passes_code=True,
    has_printer=True,
)
CALLERS_DEVICE: Final = OutputFormat(is_file=False, holds_standards=False)
# By the `format` setting.
FORMATS: Final = {None: PDF, "pdf": PDF, "ps": POSTSCRIPT, "eps": POSTSCRIPT._replace(is_tight=True)}
