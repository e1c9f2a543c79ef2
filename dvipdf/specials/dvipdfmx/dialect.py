"""The entry to all of dvipdfmx's specials."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.errors import ContentError, FormatError
from dvipdf.formats.pdf.parser import END, Reader
from dvipdf.hints import Final
from dvipdf.notices import excerpt
from dvipdf.pdfcontent.program import ContentProgram
from dvipdf.specials.color import ColorStack
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.commands import read_command
from dvipdf.specials.dvipdfmx.first_pass import LONGEST_REMEMBERED, MOST_REMEMBERED, FirstPass
from dvipdf.specials.dvipdfmx.handlers import Action, Handlers
from dvipdf.specials.dvipdfmx.services import Services
from dvipdf.specials.links import Links

_CODE: Final = b"pdf:code "  # most of pgf's specials begin so, which earns them a fast path


class DvipdfmxDialect:
    """The dialect of dvipdfmx and XeTeX.

    It has the methods of `Dialect`, but cannot inherit from it, because only this class is compiled.
    A drawing repeats a few specials very often, so each is parsed once and the result is kept.
    """

    def __init__(self, context: Context) -> None:
        self.context = context
        self._links = context.part(Links)
        self._services = services = Services(context, context.part(ColorStack), self._links)
        self._canvas = services.canvas
        self._first_pass = FirstPass(context, services)
        self._handlers = Handlers(context, services)
        self._actions: dict[bytes, Action] = {}
        self._programs: dict[bytes, ContentProgram] = {}

    def prescan(self, text: bytes, page: int) -> None:
        if not text.startswith(_CODE):
            try:
                self._first_pass.see(text, page)
            except FormatError as error:
                raise _of_special(error) from None

    def begin_document(self) -> None:
        self._services.spot_colors.begin_document()

    def begin_page(self, page: int) -> None:
        self._canvas.begin_page(page)
        self._run_page_program("bop")
        self._services.literal_stacks.begin_page(page)

    def run(self, text: bytes) -> None:
        if text.startswith(_CODE):
            self._run_code(text)
            return
        action = self._actions.get(text)
        if action is not None:
            action()
            return
        try:
            self._read_and_run(text)
        except FormatError as error:
            raise _of_special(error) from None

    def _run_code(self, text: bytes) -> None:
        program = self._programs.get(text)
        if program is None:
            program = ContentProgram(text[len(_CODE) :])
            if len(text) <= LONGEST_REMEMBERED:
                if len(self._programs) >= MOST_REMEMBERED:
                    self._programs.clear()
                self._programs[text] = program
        self._canvas.run_direct(program)

    def _read_and_run(self, text: bytes) -> None:
        handlers, reader = self._handlers, Reader(text, "", self._services.objects.reference)
        command = read_command(reader)
        if command in handlers.prepared or command in handlers.plain:
            action = handlers.plain.get(command) or handlers.prepared[command](reader)
            # What an @name stands for may change from place to place.
            if len(text) <= LONGEST_REMEMBERED and b"@" not in text:
                if len(self._actions) >= MOST_REMEMBERED:
                    self._actions.clear()
                self._actions[text] = action
            action()
        elif command in handlers.direct:
            if command == "tounicode":
                self._actions.clear()
            handlers.direct[command](reader)
            if reader.peek() != END:
                message = (
                    f"the special '{excerpt(text)}' ends in text that is ignored: '{excerpt(reader.rest())}'"
                )
                self.context.notices.warn("bad-special", message, "rest of " + command)
        else:
            message = f"ignored the unknown special '{excerpt(text)}'"
            self.context.notices.warn("ignored-special", message, "pdf:" + command[:40])

    def end_page(self) -> None:
        self._services.forms.end_page()
        self._run_page_program("eop")
        self._canvas.end_page()

    def end_document(self) -> None:
        self._links.finish()
        self._services.definitions.finish()
        self._canvas.resources.break_promises()

    def _run_page_program(self, command: str) -> None:
        program = self._first_pass.page_programs.get(command)
        if program is not None:
            try:
                self._canvas.run_on_sheet(program)
            except ContentError as error:
                self.context.notices.warn("bad-special", f"in pdf:{command}, {error}")


def _of_special(error: FormatError) -> SpecialError:
    """Turn a format error into a special's error. A fault in the special's own text names no file."""
    return SpecialError(str(error) if error.file else error.problem)
