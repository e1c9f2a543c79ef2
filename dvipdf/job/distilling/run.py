"""One run of a PostScript file in the interpreter, from its first byte to its last."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from weakref import WeakSet

from dvipdf.document.data import Sheet
from dvipdf.errors import DvipdfError, FormatError, LimitError, reraise_at_memory_limit
from dvipdf.formats.eps import lacks_its_trailer, metapost_fonts
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, translation
from dvipdf.graphics.shelf import Shelf
from dvipdf.hints import Final
from dvipdf.job.distilling.marks import NO_PAGE, SelectedPageMarks
from dvipdf.job.distilling.program import PostScriptProgram
from dvipdf.job.settings import Settings
from dvipdf.notices import excerpt
from dvipdf.postscript.budget import SLOW_SECONDS
from dvipdf.postscript.errors import BudgetError, Exit, InternalError, Quit, Stop
from dvipdf.postscript.files import ChunkedFile
from dvipdf.postscript.fonts.dvips_bitmaps import DvipsFonts
from dvipdf.postscript.graphics.page_output import PageOutput
from dvipdf.postscript.memory import PERMANENT_DICTIONARIES
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.guard import cause_of, start_interpreter
from dvipdf.specials.dvips.marks import InterpreterMarks
from dvipdf.specials.dvips.sources import Sources

MAX_PAGES: Final = 100_000  # each page has a time limit of its own, so nothing else ends `{showpage} loop`

# A spooler's commands may also stand between jobs, or after the last. To the scanner, the escape that
# introduces them is a name and a comment.
_SPOOLER_WORDS: Final = (
    b"(\\033) cvn {} def (\\032) cvn {} def /@PJL {currentfile 4096 string readline pop pop} bind def"
)
# MetaPost's figures leave it to the driver to show their text.
_METAPOST_WORDS: Final = b"/fshow {exch findfont exch scalefont setfont show} bind def"


class _DeliveryError(Exception):
    """Carries a failure of the output past the interpreter, which would blame it on the program."""

    def __init__(self, error: Exception) -> None:
        super().__init__()
        self.error = error


class ProgramRun:
    """Runs a program once, and gives each page that it shows to `deliver`, with its index in the file."""

    def __init__(
        self,
        program: PostScriptProgram,
        context: Context,
        settings: Settings,
        box: Box | None,
        places: Mapping[int, int] | None,
        deliver: Callable[[int, Drawing, Sheet], None],
    ) -> None:
        """`places` has the place in the output of each printed page, unless all are printed in order."""
        self._program, self._context, self._settings = program, context, settings
        self._places, self._deliver = places, deliver
        self._count = 0
        self._file = ChunkedFile(program.chunks())
        self._sources = Sources(context.finder, context.notices)
        self._marks = InterpreterMarks(context) if places is None else SelectedPageMarks(context, places)
        self._shelf = Shelf()
        context.hooks.after_page.append(self._shelf.end_page)
        self._images: WeakSet[Image] = WeakSet()
        self._vm = vm = start_interpreter(context)
        left, bottom = (0.0, 0.0) if box is None else box[:2]
        origin = translation(settings.offset[0] - left, -settings.offset[1] - bottom)
        self._output = PageOutput(vm, context.page.paper, origin, self._transmit)
        self._output.is_size_fixed = bool(settings.paper or settings.paper_size)
        self._output.ignores_requests = box is not None
        vm.source = "the file"
        vm.read_file = self._sources.data
        vm.on_pdfmark = self._marks.run
        vm.graphics.on_image = self._see_image
        vm.budget.is_in_figure = True
        vm.budget.image_bytes = lambda: sum(image.size_in_memory for image in self._images)
        vm.budget.on_slow = self._say_running
        wants_outlines = settings.replace_bitmap_fonts and settings.lookup_order[:1] == ("map",)
        vm.fonts.dvips = DvipsFonts(context.fonts, wants_outlines)
        vm.scanner.on_dvips_comment = vm.fonts.dvips.see_comment

    def run(self) -> int:
        """Return the number of pages that the program has shown."""
        try:
            self._run_to_end()
        except _DeliveryError as failure:
            raise failure.error from failure.error.__cause__
        except (Stop, Exit, DvipdfError, RecursionError, MemoryError) as fault:
            reraise_at_memory_limit(fault)
            self._fail(self._described(fault), LimitError if isinstance(fault, LimitError) else DvipdfError)
        else:
            self._check_end()
        if not self._count:
            raise FormatError(self._context.notices.file, None, "the file has no pages")
        return self._count

    def _run_to_end(self) -> None:
        vm, output, program = self._vm, self._output, self._program
        self._open_sheet(*self._context.page.paper)
        output.start()
        vm.run_text(_SPOOLER_WORDS)
        for name in metapost_fonts(program.head):
            vm.force_put(vm.userdict, name, name)
            vm.run_text(_METAPOST_WORDS)
        try:
            for name in self._settings.headers:
                path = self._sources.locate(name, "header")
                vm.run_text((path and self._sources.program(path, is_trusted=True)) or b"")
            vm.run_file(self._file)
        except Quit:
            pass
        if self._is_cut():
            return
        # A figure need not show its page. A distiller keeps the only page of any other file too.
        is_figure = program.is_eps or output.ignores_requests
        if not self._count and (is_figure or output.is_marked()):
            is_open = vm.stack or vm.graphics.frames or len(vm.dictionaries) > PERMANENT_DICTIONARIES
            if is_open and lacks_its_trailer(program.head + program.tail):
                self._context.notices.warn(
                    "damaged-file", "the file stops in the middle; it may be cut short"
                )
            output.show_page()
        output.deactivate()

    def _is_cut(self) -> bool:
        """Whether the file breaks off before the pages that its comments announce have been shown."""
        promised = self._program.promised_pages()
        if self._program.is_cut or self._program.is_eps or promised is None:
            return self._program.is_cut
        return self._count < promised or (not promised and self._output.is_marked())

    def _check_end(self) -> None:
        if self._is_cut():
            self._fail(f"line {self._line()}: the file is cut short", DvipdfError)
        elif self._output.is_marked():
            message = "what is painted after the last showpage is left out; end the file with showpage"
            self._context.notices.warn("damaged-file", message)

    def _fail(self, problem: str, error: type[DvipdfError]) -> None:
        """Fail the job, or with `recover` warn that it ends with the pages that it has."""
        notices, count = self._context.notices, self._count
        notices.page = count + 1
        if self._settings.recover and count:
            notices.warn("postscript-error", f"{problem}; pages recovered: {count}")
            return
        remedy = "; --recover keeps the pages before it" if count else ""
        raise error(f"{notices.file}: page {count + 1}: {problem}{remedy}") from None

    def _described(self, fault: BaseException) -> str:
        if isinstance(fault, (LimitError, RecursionError, MemoryError)):
            cause = str(fault) if isinstance(fault, LimitError) else "it needs more memory than there is"
            return f"line {self._line()}: the program was stopped: {cause}"
        cause = excerpt(cause_of(fault).encode("utf-8", "replace"), 160)
        if isinstance(fault, InternalError):
            return f"line {self._line()}: a fault in dvipdf itself ({cause}), which we ask you to report"
        return f"line {self._line()}: PostScript error {cause}"

    def _line(self) -> int:
        return self._program.line_at(self._file.offset())

    def _transmit(self) -> None:
        context, budget = self._context, self._vm.budget
        if self._count == MAX_PAGES:
            raise BudgetError(f"it shows more than {MAX_PAGES} pages")
        self._marks.end_page()
        page, sheet = self._output.take_page(), context.page.sheet
        budget.pause()
        try:
            self._deliver(self._count, page, sheet)
        except Exception as error:
            raise _DeliveryError(error) from None
        self._count += 1
        self._open_sheet(sheet.width, sheet.height)
        budget.restart()

    def _open_sheet(self, width: float, height: float) -> None:
        context, index = self._context, self._count
        place = index if self._places is None else self._places.get(index, NO_PAGE)
        context.page.sheet = self._vm.graphics.sheet = Sheet(width, height, place, str(index + 1))
        context.page.skipping = place == NO_PAGE
        context.notices.page = index + 1

    def _see_image(self, image: Image) -> None:
        self._marks.see_image(image)
        self._images.add(image)
        self._shelf.note(image)

    def _say_running(self) -> None:
        limit = f"the limit is {self._vm.limits.seconds:g} s of processor time"
        self._context.notices.inform(f"the page has been running for {SLOW_SECONDS:g} s; {limit}")
