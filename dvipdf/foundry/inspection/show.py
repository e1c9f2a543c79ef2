"""Describes a font, draws some of its glyphs, and makes its specimen sheet."""

import os
from collections.abc import Sequence

from dvipdf.errors import DvipdfError, UsageError
from dvipdf.fonts.xerox.choice import Choice
from dvipdf.foundry.inspection.inspector import Inspector
from dvipdf.foundry.inspection.sheet import specimen_sheet
from dvipdf.foundry.inspection.terminal import detail_lines, glyph_lines
from dvipdf.foundry.outcome import write_files
from dvipdf.job.file_names import check_suffix, format_of
from dvipdf.records import NamedTuple


class Description(NamedTuple):
    """The text that describes a font, and the warnings about it."""

    text: str
    warnings: list[str]


def show_font(
    font: str,
    glyphs: Sequence[str] = (),
    sheet: str | None = None,
    choice: Choice | None = None,
    half_blocks: bool = True,
) -> Description:
    """Describe a font, draw the named `glyphs` as text, and write a specimen `sheet` if one is named.

    Without `half_blocks`, glyphs are drawn in ASCII.
    """
    if sheet and os.path.realpath(sheet) == os.path.realpath(font):
        raise UsageError(f"{sheet}: is the font itself; give the sheet another name")
    if sheet:
        check_suffix(os.fspath(sheet))
        if format_of(os.fspath(sheet)) != "pdf":
            raise UsageError(f"{sheet}: a specimen sheet is a PDF file; pdftops turns one into PostScript")
    inspector = Inspector()
    view = inspector.view(os.fspath(font), choice or Choice())
    lines = detail_lines(view)
    for code in [view.code_of(glyph) for glyph in glyphs] or ([] if sheet else view.sample()):
        lines += ["", *glyph_lines(view, code, half_blocks)]
    if sheet:
        label_font = inspector.library().type1_program("Helvetica")
        if label_font is None:
            raise DvipdfError("Helvetica, which labels the sheet, was not found; reinstall ReportLab")
        write_files({sheet: specimen_sheet(view, label_font)}, [font, *inspector.files_used()])
    return Description("\n".join(lines), [f"{view.title}: {warning}" for warning in view.warnings])
