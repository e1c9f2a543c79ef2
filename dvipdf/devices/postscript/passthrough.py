"""The dvips dialect for PostScript output. It runs no PostScript, but copies it for the printer to run."""

from __future__ import annotations

from dvipdf.devices.postscript.inclusion import included_file, special_code
from dvipdf.devices.postscript.page import INHERITED, PageBody
from dvipdf.devices.postscript.placement import place
from dvipdf.errors import DvipdfError
from dvipdf.formats.eps import bounding_box, gunzipped
from dvipdf.graphics.device import Surface
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import multiply, scaling
from dvipdf.pictures import Pictures
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect
from dvipdf.specials.dvips import forms
from dvipdf.specials.dvips.borrowed import BEGIN_BORROWING, END_BORROWING, BorrowedObjects, Step
from dvipdf.specials.dvips.carried import CarriedDefinitions
from dvipdf.specials.dvips.preamble import Preamble
from dvipdf.specials.dvips.sources import Sources


class OpenPage:
    """Through this the device tells the dialect where to write."""

    body: PageBody
    strip_comments: bool

    def __init__(self, context: Context) -> None:
        pass


class PassThroughDialect(Dialect):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._page = context.part(OpenPage)
        self._preamble = context.part(Preamble)
        self._sources = context.part(Sources)
        self._carried = CarriedDefinitions(context.notices)
        self._borrowed = BorrowedObjects(context.notices)
        self._hook_reads_page = False
        self._waiting_page: int | None = None  # one that has yet to get what it needs of earlier pages

    def prescan(self, text: bytes, page: int) -> None:
        self._carried.prescan(text, page)
        self._borrowed.prescan(text, page)
        if text.startswith((b"!", b"header")):
            special = forms.parse_special(text)
            if isinstance(special, forms.Header | forms.Definitions):
                self._preamble.add(special)

    def begin_document(self) -> None:
        self.context.postscript_sets_colors = self._preamble.may_define_colors()
        self._hook_reads_page = self._preamble.mentions(b"currentfile token")

    def begin_page(self, page: int) -> None:
        if self.context.skipping:
            self._borrowed.begin_recording(page)
            self.context.watchers.append(self._record)
        elif self._hook_reads_page:
            self._waiting_page = (
                page  # preview's bop-hook must find the page's first special next in the file
            )
        else:
            self._supply(page)

    def _record(self, item: bytes | GlyphRun | Rule) -> None:
        context = self.context
        state = context.surface.state
        self._borrowed.record(Step(item, context.h, context.v, state.fill))
        if isinstance(item, bytes) and item.startswith(b"ps:"):
            state.fill = INHERITED

    def _supply(self, page: int) -> None:
        """Write what the page needs of the earlier pages that are not before it in this file."""
        body, state = self._page.body, self.context.surface.state
        for code in self._carried.begin_page(page, body.resources):
            body.inline(self._code(code), state)
        for steps in self._borrowed.begin_page(page, body.resources):
            body.fragment(BEGIN_BORROWING, state, None)
            for step in steps:
                self._replay(step)
            body.fragment(END_BORROWING, state, None)

    def _replay(self, step: Step) -> None:
        context = self.context
        place = (context.h, context.v)
        context.h, context.v = step.h, step.v
        context.surface.state.set_color(step.color)
        if isinstance(step.item, bytes):
            self._write_special(step.item)
        elif isinstance(step.item, Rule):
            context.typesetter.rule(step.item)
        else:
            context.typesetter.glyphs(step.item)
        context.h, context.v = place
        context.surface.state.set_color(INHERITED)

    def run(self, text: bytes) -> None:
        if self.context.skipping:
            self._record(text)
            return
        self._carried.see(text)
        self._write_special(text)
        page, self._waiting_page = self._waiting_page, None
        if page is not None:
            self._supply(page)

    def _write_special(self, text: bytes) -> None:
        special = self._sources.special(self._borrowed.renamed(text))
        if isinstance(special, forms.Fragment):
            self._fragment(special)
        elif isinstance(special, forms.Literal):
            self._enclose(b"%b %b" % (forms.BEGIN_FIGURE, forms.SET_FIGURE), self._code(special.code))
        elif isinstance(special, forms.Figure):
            self._figure(special)
        elif not self._preamble.has(special):
            # It stood in a virtual character. The prologue is written last, so it is not too late.
            self._preamble.add(special)

    def run_inline(self, code: bytes) -> None:
        if self.context.skipping:
            self._record(b"ps::" + code)
        else:
            self._page.body.inline(special_code(code), self.context.surface.state)

    def end_page(self) -> None:
        if self.context.skipping:
            self.context.watchers.remove(self._record)
            self._borrowed.end_recording()
        else:
            self._page.body.end()

    def _code(self, code: bytes) -> bytes:
        self._page.body.resources.named_fonts.scan(code)
        self._page.body.resources.requirements.note_code(code)
        return special_code(code)

    def _file(self, path: str, name: str) -> bytes | None:
        program = self._sources.program(path)
        if program is None:
            return None
        self._page.body.resources.named_fonts.scan(program)
        self._page.body.resources.requirements.note_code(program)
        return included_file(program, name, self._page.strip_comments)

    def _fragment(self, fragment: forms.Fragment) -> None:
        context, body = self.context, self._page.body
        if fragment.file:
            path = self._sources.locate(fragment.file, "figure")
            code = (path and self._file(path, fragment.file)) or b""
        else:
            code = self._code(fragment.code)
        state, here = context.surface.state, (context.h, context.v)
        body.fragment(code, state, here if fragment.moves else None)
        if fragment.afterward == forms.RETURN:
            body.fragment(b"", state, here)

    def _enclose(self, opening: bytes, code: bytes) -> None:
        context = self.context
        whole = special_code(opening) + code + forms.END_FIGURE + b"\n"
        self._page.body.enclosed(whole, context.surface.state, context.h, context.v)

    def _figure(self, figure: forms.Figure) -> None:
        context = self.context
        for keyword in figure.ignored:
            context.notices.warn("bad-special", f"psfile has no keyword '{keyword}'; it is ignored")
        state = context.surface.state.copy()
        matrix, state.clip = place(figure, context.local_matrix(), state.clip)
        state.ctm = matrix
        path = self._sources.locate(figure.file, "figure")
        is_draft = context.options.draft_figures
        if (
            path is not None
            and not is_draft
            and self._paint(figure, path, Surface(context.surface.painter, state))
        ):
            return
        box = figure.box()
        if box is None and path is not None and is_draft:
            box = bounding_box(self._sources.program(path) or b"")
        if box is not None:
            context.part(Pictures).frame(box, matrix, figure.file)

    def _paint(self, figure: forms.Figure, path: str, surface: Surface) -> bool:
        context = self.context
        try:
            is_picture = Pictures.kind_of(gunzipped(context.finder.read(path), path)) is not None
            picture = context.part(Pictures).load(path) if is_picture else None
        except DvipdfError as error:
            context.notices.warn("damaged-file", str(error))
            return False
        if picture is None:
            code = self._file(path, figure.file)
            if code is not None:
                self._enclose(figure.opening(), code)
            return code is not None
        box, matrix = figure.box(), surface.state.ctm
        # A box from the origin is the whole picture, at whatever resolution TeX was told.
        if box is not None and box[:2] == picture.box[:2] == (0.0, 0.0) and "clip" not in figure.keywords:
            matrix = multiply(scaling(box[2] / picture.box[2], box[3] / picture.box[3]), matrix)
        picture.paint(surface, matrix)
        return True
