"""The code that PostScript output runs before its pages, in the order that dvips's users rely on."""

from __future__ import annotations

from dvipdf.graphics.passthrough import DviPage, PostScriptFile, PostScriptPage
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.document import DvipsDocument
from dvipdf.specials.dvips.preamble import (
    color_names,
    document_values,
    paper_code,
    prologue,
    start_hook_operands,
)
from dvipdf.specials.dvips.syntax import BEGIN_DEFINITIONS, END_DEFINITIONS


class PrinterCode:
    """The `PostScriptSource` of a DVI document. That protocol describes each method."""

    def __init__(self, context: Context, document: DvipsDocument) -> None:
        self._context = context
        self._document = document

    def dvi_page(self) -> DviPage:
        return DviPage(self._context.page.matrix, self._context.units.dvi_unit, self._context.page.counts[0])

    def write_to(self, page: PostScriptPage) -> None:
        self._document.output_page = page

    def is_landscape(self) -> bool:
        return self._context.page.landscape

    def procedures(self) -> bytes:
        return prologue()

    def prolog(self, file: PostScriptFile) -> bytes:
        """The document's values, its headers, the named colours, and then its `!` code."""
        preamble = self._document.preamble
        parts = [document_values(self._context) + b"\n"]
        parts += [file.include_file(header.code, header.name) for header in preamble.headers()]
        parts.append(color_names() + b"\n")
        if preamble.definitions:
            parts.append(
                file.include_code(b"\n".join([BEGIN_DEFINITIONS, *preamble.definitions, END_DEFINITIONS]))
            )
        return b"".join(parts)

    def start_hook_operands(self) -> tuple[tuple[int, ...], bytes]:
        return start_hook_operands(self._context)

    def paper_request(self, size: tuple[float, float]) -> bytes:
        """If a header wraps dvips's `setpageparams` to change the size, ask again through that operator."""
        is_wrapped = self._document.preamble.mentions(b"setpageparams")
        return b"mark { %b } stopped cleartomark\n" % paper_code(size) if is_wrapped else b""
