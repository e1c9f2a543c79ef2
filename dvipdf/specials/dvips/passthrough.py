"""The dvips dialect for PostScript output."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.direction import ACROSS
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.passthrough import INHERITED
from dvipdf.graphics.state import Surface
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dvips import syntax
from dvipdf.specials.dvips.borrowed import BEGIN_BORROWING, END_BORROWING, BorrowedObjects, BorrowedStep
from dvipdf.specials.dvips.carried import CarriedDefinitions
from dvipdf.specials.dvips.document import DvipsDocument
from dvipdf.specials.dvips.placement import place
from dvipdf.specials.registry import stripped

_BACKSLASH: Final = 92
_COLON: Final = 58
_UNDERSCORE: Final = 95  # of _objdef
_LONGEST_SERIES: Final = 250  # bytes; the writer takes longer code apart, to break its lines


def _is_simple_code(text: bytes) -> bool:
    """Whether a special is `ps:` code, in which no text needs recoding."""
    if len(text) < 4 or not text.startswith(b"ps:"):
        return False
    return not text.startswith(b"ps: plotfile ") and text.isascii() and _BACKSLASH not in text


class PassThroughDialect:
    """Copies the specials' code into the output for the printer to run, and runs none of it itself.

    It has the methods of `Dialect`, but cannot inherit from it, because only this class is compiled.
    """

    def __init__(self, context: Context) -> None:
        self.context = context
        self._document = context.part(DvipsDocument)
        self._preamble = self._document.preamble
        self._sources = self._document.sources
        self._carried = CarriedDefinitions(context.notices)
        self._borrowed = BorrowedObjects(context.notices)
        self._hook_reads_page = self._has_seen_code = False
        self._waiting_page: int | None = None  # one that has yet to get what it needs of earlier pages
        self._is_tracking = False  # whether the open page's specials may define or name what others share
        context.hooks.copy_code = self._copy_code

    def prescan(self, text: bytes, page: int) -> None:
        # After the first, only a special that begins as graphicx's transformations do can tell anything new.
        is_code = text.startswith(b"ps:") and not text.startswith(b"ps: ")
        if not (is_code and self._has_seen_code):
            self._document.figure_rules.prescan(text)
            self._has_seen_code = self._has_seen_code or is_code
        if text.find(b"globaldict") >= 0:
            self._carried.prescan(text, page)
        if self._borrowed.has_objects or _UNDERSCORE in text:
            self._borrowed.prescan(text, page)
        if text.startswith(b"!") or text.startswith(b"header"):
            special = syntax.parse_special(text)
            if isinstance(special, syntax.Header | syntax.PrologueDefinitions):
                self._preamble.add(special)

    def prescan_code(self, texts: list[bytes], page: int) -> None:
        for text in texts if syntax.may_outlast_page(b"\n".join(texts)) else texts[:1]:
            self.prescan(text.strip(), page)

    def begin_document(self) -> None:
        self.context.hooks.postscript_sets_colors = self._preamble.may_define_colors()
        self._hook_reads_page = self._preamble.mentions(b"currentfile token")

    def begin_page(self, page: int) -> None:
        if self.context.page.skipping:
            self._borrowed.begin_recording(page)
            self.context.hooks.watchers.append(self._record)
        elif self._hook_reads_page:
            # preview's bop-hook reads the page's first special from the file, so nothing may precede that.
            self._waiting_page, self._is_tracking = page, True
        else:
            self._supply(page)

    def _record(self, item: bytes | GlyphRun | Rule) -> None:
        """Keep an item of a skipped page, in case a printed page borrows an object from it."""
        position, state = self.context.position, self.context.surface.state
        self._borrowed.record(BorrowedStep(item, position.h, position.v, position.direction, state.fill))
        if isinstance(item, bytes) and item.startswith(b"ps:"):
            state.fill = INHERITED

    def _supply(self, page: int) -> None:
        """Write the definitions and objects that the page needs and this file does not yet have."""
        body, state = self._document.output_page, self.context.surface.state
        for code in self._carried.begin_page(page, body.file):
            body.inline(body.file.include_code(code), state)
        for steps in self._borrowed.begin_page(page, body.file):
            body.fragment(BEGIN_BORROWING, state, None)
            for step in steps:
                self._replay(step)
            body.fragment(END_BORROWING, state, None)
        self._is_tracking = self._carried.is_defining(page) or self._borrowed.is_borrowing

    def _replay(self, step: BorrowedStep) -> None:
        """Write a recorded item of a skipped page, at its own position and in its own colour."""
        context = self.context
        present, direction = (context.position.h, context.position.v), context.position.direction
        context.set_direction(step.direction)
        context.position.h, context.position.v = step.h, step.v
        context.surface.state.set_color(step.color)
        if isinstance(step.item, bytes):
            self._write_special(step.item)
        elif isinstance(step.item, Rule):
            context.typesetter.rule(step.item)
        else:
            context.typesetter.glyphs(step.item)
        context.set_direction(direction)
        context.position.h, context.position.v = present
        context.surface.state.set_color(INHERITED)

    def run(self, text: bytes) -> None:
        if self.context.page.skipping:
            self._record(text)
            return
        if not self._is_tracking and _is_simple_code(text):
            self._write_code(text)
        else:
            self._carried.see(text)
            self._write_special(text)
        page, self._waiting_page = self._waiting_page, None
        if page is not None:
            self._supply(page)

    def _copy_code(self, texts: list[bytes], start: int) -> int:
        """Write some short `ps::` specials as one, since a drawing has thousands. Return how many."""
        if self._is_tracking or self.context.page.skipping:
            return 0
        lines: list[bytes] = []
        length = 0
        for at in range(start, len(texts)):
            text = texts[at]
            length += len(text) - 3
            if length > _LONGEST_SERIES or not text.startswith(b"ps::") or text.startswith(b"ps::["):
                break
            lines.append(stripped(text)[4:])
        code = b"\n".join(lines)
        if not (lines and code.isascii()) or _BACKSLASH in code:
            return 0
        self._document.output_page.special(code, self.context.surface.state, ACROSS, None, False)
        return len(lines)

    def _write_code(self, text: bytes) -> None:
        """Write a `ps:` special as `_write_special` would, in a fraction of the time."""
        body, state, position = self._document.output_page, self.context.surface.state, self.context.position
        here = (position.h, position.v)
        if text[3] != _COLON:
            body.special(text[3:], state, position.direction, here, True)
        elif text == b"ps::[begin]" or text == b"ps::[end]":
            body.special(b"", state, position.direction, here if text == b"ps::[begin]" else None, False)
        else:
            self._write_special(text)

    def _write_special(self, text: bytes) -> None:
        special = self._sources.special(self._borrowed.renamed(text))
        if isinstance(special, syntax.Fragment):
            self._fragment(special)
        elif isinstance(special, syntax.Literal):
            code = self._document.output_page.file.include_code(self._document.recoded(special.code))
            self._enclose(b"%b %b" % (syntax.BEGIN_FIGURE, syntax.SET_FIGURE), code)
        elif isinstance(special, syntax.Figure):
            self._figure(self._document.figure_rules.for_dvips(special, text))
        elif not self._preamble.has(special):
            # The first pass does not look into virtual characters. The prolog is not written until the end.
            self._preamble.add(special)

    def run_inline(self, code: bytes) -> None:
        if self.context.page.skipping:
            self._record(b"ps::" + code)
        else:
            body = self._document.output_page
            body.inline(body.file.format_code(code), self.context.surface.state)

    def end_page(self) -> None:
        if self.context.page.skipping:
            self.context.hooks.watchers.remove(self._record)
            self._borrowed.end_recording()
        else:
            self._document.output_page.end()

    def end_document(self) -> None:
        pass

    def _fragment(self, fragment: syntax.Fragment) -> None:
        context, body = self.context, self._document.output_page
        if fragment.file:
            path = self._sources.locate(fragment.file, "figure")
            program = None if path is None else self._sources.program(path)
            code = b"" if program is None else self._included(program, fragment.file)
        else:
            code = body.file.include_code(self._document.recoded(fragment.code))
        state, here = context.surface.state, (context.position.h, context.position.v)
        body.turn(context.position.direction)
        body.fragment(code, state, here if fragment.moves else None)
        if fragment.afterward == syntax.RETURN:
            body.fragment(b"", state, here)

    def _included(self, program: bytes, name: str) -> bytes:
        """The code for one more copy of a file in the output."""
        self.context.finder.gate.count_embedded(name, len(program))
        return self._document.output_page.file.include_file(program, name)

    def _enclose(self, opening: bytes, code: bytes) -> None:
        """Write `code`, which is already formatted, between the `opening` and the end of a figure."""
        context, body = self.context, self._document.output_page
        whole = body.file.format_code(opening) + code + syntax.END_FIGURE + b"\n"
        body.turn(context.position.direction)
        body.enclosed(whole, context.surface.state, context.position.h, context.position.v)

    def _figure(self, figure: syntax.Figure) -> None:
        def copy_program(program: bytes, path: str) -> None:
            self._enclose(figure.opening(), self._included(program, figure.file))

        context, files = self.context, self._document.figure_files
        path = files.locate(figure)
        state = context.surface.state.copy()
        state.ctm, state.clip = place(figure, context.local_matrix(), state.clip)
        files.paint(figure, path, Surface(context.surface.painter, state), copy_program)
