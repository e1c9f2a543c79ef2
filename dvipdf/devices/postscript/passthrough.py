"""The dvips dialect for PostScript output. It runs no PostScript, but copies it for the printer to run."""

from __future__ import annotations

from dvipdf.devices.postscript.inclusion import included_file, special_code
from dvipdf.devices.postscript.page import PageBody
from dvipdf.devices.postscript.placement import place
from dvipdf.errors import DvipdfError
from dvipdf.formats.eps import bounding_box, gunzipped
from dvipdf.graphics.device import Surface
from dvipdf.graphics.matrix import multiply, scaling
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect
from dvipdf.specials.dvips import forms
from dvipdf.specials.dvips.preamble import Preamble
from dvipdf.specials.dvips.sources import Sources
from dvipdf.specials.pictures import Pictures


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

    def prescan(self, text: bytes, page: int) -> None:
        if text.startswith((b"!", b"header")):
            special = forms.parse_special(text)
            if isinstance(special, forms.Header | forms.Definitions):
                self._preamble.add(special)

    def run(self, text: bytes) -> None:
        special = forms.parse_special(text)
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
        self._page.body.inline(special_code(code), self.context.surface.state)

    def end_page(self) -> None:
        self._page.body.end()

    def _code(self, code: bytes) -> bytes:
        self._page.body.resources.named_fonts.scan(code)
        self._page.body.resources.demands.note_code(code)
        return special_code(code)

    def _file(self, path: str, name: str) -> bytes | None:
        program = self._sources.program(path)
        if program is None:
            return None
        self._page.body.resources.named_fonts.scan(program)
        self._page.body.resources.demands.note_code(program)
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
