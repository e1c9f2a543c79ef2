"""The PostScript of a document as a whole."""

from __future__ import annotations

from functools import cached_property

from dvipdf.graphics.passthrough import DviPage, PostScriptFile, PostScriptPage
from dvipdf.hints import TYPE_CHECKING
from dvipdf.specials.context import Context
from dvipdf.specials.dvips import preamble
from dvipdf.specials.dvips.sources import Sources
from dvipdf.specials.dvips.syntax import BEGIN_DEFINITIONS, END_DEFINITIONS

if TYPE_CHECKING:
    from dvipdf.specials.dvips.bridge import Bridge
    from dvipdf.specials.dvips.figure_files import FigureFiles
    from dvipdf.specials.dvips.figure_rules import FigureRules


class DvipsDocument:
    """A document's preamble, its files and its interpreter.

    The dvips dialects share it with dvipdfmx's EPS images. It is also the `PostScriptSource` from which
    PostScript output takes its prolog; that protocol describes the methods.
    """

    output_page: PostScriptPage  # the open page, if the output is PostScript

    def __init__(self, context: Context) -> None:
        self._context = context
        self.sources = Sources(context.finder, context.notices)
        self.preamble = preamble.DvipsPreamble(self.sources, context.options.headers, self.recoded)

    def recoded(self, code: bytes) -> bytes:
        """The code of a special, with the text of its pdfmarks in Unicode."""
        if code.find(b"pdfmark") < 0:  # `in` takes several times as long
            return code
        from dvipdf.specials.text_encoding import TextEncoding

        return self._context.part(TextEncoding).recoded_pdfmarks(code)

    @cached_property
    def figure_rules(self) -> FigureRules:
        from dvipdf.specials.dvips.figure_rules import FigureRules

        return FigureRules(self._context)

    @cached_property
    def figure_files(self) -> FigureFiles:
        from dvipdf.specials.dvips.figure_files import FigureFiles
        from dvipdf.specials.picture_library import document_pictures

        context = self._context
        return FigureFiles(self.sources, context.part(document_pictures), context.options.draft_figures)

    @cached_property
    def bridge(self) -> Bridge:
        """The running interpreter. The first use loads it and runs the preamble."""
        from dvipdf.specials.dvips.bridge import Bridge

        return Bridge(self._context, self.preamble, self.sources, self.figure_files)

    def dvi_page(self) -> DviPage:
        return DviPage(self._context.page.matrix, self._context.units.dvi_unit, self._context.page.counts[0])

    def write_to(self, page: PostScriptPage) -> None:
        self.output_page = page

    def is_landscape(self) -> bool:
        return self._context.page.landscape

    def procedures(self) -> bytes:
        return preamble.prologue()

    def prolog(self, file: PostScriptFile) -> bytes:
        """The document's values, its headers, the named colours, and then its `!` code."""
        parts = [preamble.document_values(self._context) + b"\n"]
        parts += [file.include_file(header.code, header.name) for header in self.preamble.headers()]
        parts.append(preamble.color_names() + b"\n")
        if self.preamble.definitions:
            code = b"\n".join([BEGIN_DEFINITIONS, *self.preamble.definitions, END_DEFINITIONS])
            parts.append(file.include_code(code))
        return b"".join(parts)

    def start_hook_operands(self) -> tuple[tuple[int, ...], bytes]:
        return preamble.start_hook_operands(self._context)

    def paper_request(self, size: tuple[float, float]) -> bytes:
        """If a header wraps dvips's `setpageparams` to change the size, ask again through that operator."""
        is_wrapped = self.preamble.mentions(b"setpageparams")
        return b"mark { %b } stopped cleartomark\n" % preamble.paper_code(size) if is_wrapped else b""


class InterpretedDocument:
    """The `PostScriptSource` of a document whose PostScript we run, so that the printer gets none of it."""

    def __init__(self, context: Context, document: DvipsDocument) -> None:
        self._context = context
        self._document = document

    def dvi_page(self) -> DviPage:
        return self._document.dvi_page()

    def write_to(self, page: PostScriptPage) -> None:
        """No code is passed through."""

    def is_landscape(self) -> bool:
        return self._document.is_landscape()

    def procedures(self) -> bytes:
        return self._document.procedures()

    def prolog(self, file: PostScriptFile) -> bytes:
        return preamble.document_values(self._context) + b"\n"

    def start_hook_operands(self) -> tuple[tuple[int, ...], bytes]:
        return self._document.start_hook_operands()

    def paper_request(self, size: tuple[float, float]) -> bytes:
        return b""
