"""The bridge between the pages of a DVI file and the PostScript interpreter."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.document.data import Sheet
from dvipdf.formats.named_colors import NAMED_COLORS
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.direction import ACROSS
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, multiply, translation
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final, cast, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import PERMANENT_DICTIONARIES, Snapshot
from dvipdf.postscript.objects import Array, Dict, Operator
from dvipdf.specials.context import Context
from dvipdf.specials.dvips import syntax
from dvipdf.specials.dvips.figure_files import FigureFiles
from dvipdf.specials.dvips.figures import Figures
from dvipdf.specials.dvips.guard import Guard, start_interpreter
from dvipdf.specials.dvips.hooks import DvipsHooks
from dvipdf.specials.dvips.marks import InterpreterMarks
from dvipdf.specials.dvips.page_device import PageDevice
from dvipdf.specials.dvips.page_stream import PageStream
from dvipdf.specials.dvips.preamble import (
    DvipsPreamble,
    HeaderProgram,
    color_names,
    document_values,
    prologue,
)
from dvipdf.specials.dvips.sources import Sources
from dvipdf.specials.dvips.syntax import shown_name
from dvipdf.specials.picture_library import document_pictures

# The special with which hyperref gives the first corner of a link or an anchor.
_LINK_START: Final = b"ps:SDict begin H.S end"
_COLOR_SETTERS: Final = (
    "setgray setrgbcolor sethsbcolor setcmykcolor TeXcolorgray TeXcolorrgb TeXcolorhsb TeXcolorcmyk"
)


@final
class Bridge:
    """Runs a document's specials in one interpreter, in the setting that dvips's output would give them.

    Making one runs the preamble. Each page then runs between a save and a restore, so that its definitions
    end with it.
    """

    def __init__(
        self,
        context: Context,
        preamble: DvipsPreamble,
        sources: Sources,
        files: FigureFiles,
    ) -> None:
        self._context = context
        self._vm = vm = start_interpreter(context)
        self._preamble = preamble
        self._sources = sources
        self._guard = Guard(context, vm)
        self._device = PageDevice(context, vm, self._guard)
        self._hooks = DvipsHooks(context, vm, self._guard, self._device)
        self._marks = InterpreterMarks(context)
        self._figures = Figures(vm, self._guard, sources, files, self._marks)
        self._stream = PageStream(context, vm, self._guard)
        self._sheet: Sheet | None = None  # of the page that is open in the interpreter
        self._before_page: Snapshot | None = None
        self._before_hook: Snapshot | None = None
        self._page_dictionaries: list[Dict] = []
        self._page_matrix = IDENTITY
        vm.read_file = self._sources.data
        vm.on_pdfmark = self._pdfmark
        vm.graphics.on_image = self._see_image
        self._pictures = context.part(document_pictures)
        self._pictures.before_use = vm.budget.pause
        vm.run_text(prologue())
        vm.run_text(document_values(context))
        self._tex_dict = cast(Dict, vm.userdict.entries["TeXDict"])
        vm.put(self._tex_dict, "bop", Operator("bop", self._restart_page))
        color_setters = self._color_setters()
        self._off_page(self._run_preamble)
        context.hooks.postscript_sets_colors = self._color_setters() != color_setters
        self._first_height = self._paper_height()
        self._hook_reads_page = self._preamble.mentions(b"currentfile token")
        context.typesetter = self._stream

    def _see_image(self, image: Image) -> None:
        self._marks.see_image(image)
        self._figures.see(image)
        self._pictures.shelf.note(image)

    def _color_setters(self) -> list[object]:
        """The meanings of the names that `color` specials call, which a header may change."""
        vm, own = self._vm, self._tex_dict.entries
        setters = [own[name] if name in own else vm.lookup(name) for name in _COLOR_SETTERS.split()]
        return setters + [vm.userdict.entries.get(name) for name in NAMED_COLORS]

    def _off_page(self, action: Callable[[], None]) -> None:
        """Run `action` on a scratch sheet, where whatever it paints is discarded."""
        surface = self._context.surface
        painter, state = surface.painter, surface.state
        surface.painter, surface.state = NullDevice(), GraphicsState()
        sheet = self._context.page.sheet
        self._vm.graphics.begin_page(Sheet(sheet.width, sheet.height), IDENTITY)
        try:
            action()
            self._vm.graphics.end_page()
        finally:
            surface.painter, surface.state = painter, state

    def _run_preamble(self) -> None:
        """Run the headers, the named colours, the `!` code and start-hook, in dvips's order."""
        vm = self._vm
        self._device.begin_setup()
        for header in self._preamble.headers():
            self._run_header(header)
        vm.put(vm.userdict, "TeXDict", self._tex_dict)  # a header may have made its own
        self._guard.run(lambda: vm.run_text(color_names()), "the named colours")
        self._run_definitions(self._preamble.definitions)
        self._open_tex_dict()
        self._hooks.start_document()
        self._device.end_setup()

    def _run_header(self, header: HeaderProgram) -> None:
        self._guard.run(lambda: self._vm.run_text(header.code), f"the header {header.name}")

    def _run_definitions(self, specials: list[bytes]) -> None:
        """Run `!` specials as one program, so that a procedure or a string may continue in the next one."""
        vm = self._vm
        dictionaries = vm.dictionaries.copy()
        self._guard.run(lambda: vm.run_text(syntax.BEGIN_DEFINITIONS), syntax.BEGIN_DEFINITIONS)
        bodies: list[list[object]] = []
        carried = b""
        for code in specials:
            file = File(carried + code + b"\n")
            file.is_continued = True
            if not self._run_file(file, bodies, b"!" + code):
                bodies.clear()
            carried = file.open_string
        if bodies or carried:
            self._guard.report(PostScriptError("syntaxerror", "a { or ( is never closed"), "the ! code")
        vm.set_dictionaries(dictionaries)

    def _run_file(self, file: File, bodies: list[list[object]], source: bytes | str) -> bool:
        return self._guard.run(lambda: self._vm.run_file(file, True, bodies), source)

    def _open_tex_dict(self) -> None:
        """Put TeXDict on top of the dictionary stack.

        As under dvips, what headers left open stays below it.
        """
        vm = self._vm
        if self._tex_dict not in vm.dictionaries[PERMANENT_DICTIONARIES:][-1:]:
            vm.begin(self._tex_dict)
        self._page_dictionaries = vm.dictionaries.copy()

    def begin_page(self) -> None:
        """Open the context's page in the interpreter, unless it is open already."""
        if self._sheet is self._context.page.sheet:
            return
        self._forget_page()
        self._sheet = self._context.page.sheet
        self._device.carry_sheet()
        self._vm.graphics.begin_page(self._sheet, IDENTITY)
        if self._hook_reads_page and self._hooks.has("bop-hook"):
            self._stream.before_first_paint = lambda: self._start_page(None)
            self._stream.reset()
        else:
            self._start_page(None)

    def _start_page(self, following: File | None) -> None:
        """Run bop-hook, save the memory and set the DVI matrix.

        `following` is the page's first special, from which bop-hook may read.
        """
        context, vm = self._context, self._vm
        self._stream.before_first_paint = None
        state = context.surface.state
        matrix = state.ctm
        if self._hooks.has("bop-hook") or self._device.acts_on_pages():
            if context.page.skipping:
                # The page may need what the hook defines, but a hook that counts pages must not count it.
                self._before_hook = vm.save_memory()
            self._hooks.begin_page(following)
            state = context.surface.state
            lift = translation(
                0.0, 0.0 if context.page.landscape else self._paper_height() - self._first_height
            )
            matrix = multiply(multiply(matrix, lift), state.ctm)
        else:
            state.ctm = IDENTITY
            self._device.watch()
        self._before_page = vm.save()
        vm.save_floor = len(vm.snapshots)
        state.ctm = self._page_matrix = matrix
        vm.graphics.move_to(0.0, 0.0)
        vm.graphics.save()  # so that a surplus grestore leaves the DVI matrix alone
        self._stream.reset()

    def _paper_height(self) -> float:
        """The height from which the DVI origin is measured down. preview's bop-hook changes it."""
        height = self._tex_dict.entries.get("vsize")
        return float(height) if isinstance(height, (int, float)) else self._context.page.paper[1]

    def _restart_page(self, vm: Interpreter) -> None:
        """The operator `bop`, which starts the page again and leaves its operands on the stack."""
        self._device.restart_page()
        self._context.surface.state.ctm = self._page_matrix
        vm.graphics.move_to(0.0, 0.0)

    def end_page(self) -> None:
        self.begin_page()
        stream = self._stream
        stream.catch_up()
        if stream.open_bodies:
            self._guard.report(PostScriptError("syntaxerror", "a { is never closed"), "the page's PostScript")
            stream.abandon_procedures()
        self._context.turn_user_space(ACROSS)
        closing = self._tex_dict.entries.get("eop")
        if type(closing) is Array and closing.length:
            self._guard.run(lambda: self._vm.call(closing), "eop")
        self._marks.end_page()
        if self._before_page is not None:
            self._vm.graphics.restore(self._before_page.graphics)
        self._forget_page()
        if not self._context.page.skipping:
            self._hooks.run("eop-hook", [])
            self._device.end_page()
        self._vm.graphics.end_page()
        self._vm.budget.pause()

    def _forget_page(self) -> None:
        """Undo the definitions that the page made, and clear the stacks."""
        vm = self._vm
        if self._before_page is not None:
            vm.restore_memory(self._before_page)
            self._before_page = None
            vm.save_floor = 0
        if self._before_hook is not None:
            vm.restore_memory(self._before_hook)
            self._before_hook = None
        vm.stack.clear()
        vm.set_dictionaries(self._page_dictionaries)
        self._stream.reset()

    def end_document(self) -> None:
        self._off_page(lambda: self._hooks.run("end-hook", []))

    def run_if_bare(self, text: bytes) -> bool:
        """Run a special if it is `ps::` and code that needs no parsing or recoding, and tell whether it was.

        Drawings are made of thousands of these.
        """
        is_bare = text.startswith(b"ps::") and not text.startswith(b"ps::[") and text.find(b"pdfmark") < 0
        if is_bare:
            self.begin_page()
            self._run_code(text[4:], text, False, syntax.FORGET)
        return is_bare

    def run_fragment(self, fragment: syntax.Fragment, text: bytes) -> None:
        """Run any `ps:` special."""
        self.begin_page()
        code, source = self._plotfile(fragment.file) if fragment.file else (fragment.code, text)
        self._run_code(code, source, fragment.moves, fragment.afterward)

    def _run_code(self, code: bytes, source: bytes | str, moves: bool, afterward: int) -> None:
        """Run a fragment, and move the current point before and after it as dvips does."""
        stream, file = self._stream, File(code)
        if stream.before_first_paint is not None:
            self._start_page(file)
        stream.catch_up()
        stream.follow_direction()
        if moves and source == _LINK_START:
            stream.in_order(self._marks.start_link)
        stream.forget_point()
        if moves:
            stream.move_to_special()
        if code and not self._run_file(file, stream.open_bodies, source):
            stream.abandon_procedures()
            stream.move_to_special()
        elif afterward == syntax.RETURN:
            stream.move_to_special()
        elif afterward == syntax.TRUST:
            stream.trust_point()
        stream.review()

    def _plotfile(self, name: str) -> tuple[bytes, bytes | str]:
        """The code of a `ps: plotfile` special, and its name for messages."""
        path = self._sources.locate(name, "figure")
        program = None if path is None else self._sources.program(path)
        return program or b"", f"the file {shown_name(name)}"

    def run_literal(self, literal: syntax.Literal, text: bytes) -> None:
        if self._paints_in_vain() and not syntax.may_outlast_page(literal.code):
            return
        code = b"%b %b\n%b\n%b" % (syntax.BEGIN_FIGURE, syntax.SET_FIGURE, literal.code, syntax.END_FIGURE)
        self._run_in_place(lambda: self._vm.run_text(code), text)

    def run_figure(self, figure: syntax.Figure) -> None:
        if self._paints_in_vain():
            return
        self._run_in_place(lambda: self._figures.paint(figure), f"the figure {shown_name(figure.file)}")

    def _paints_in_vain(self) -> bool:
        """Whether painting would be wasted: the page is skipped, and no form or procedure is open."""
        context = self._context
        return (
            context.page.skipping
            and not self._stream.open_bodies
            and isinstance(context.surface.painter, NullDevice)
        )

    def _run_in_place(self, action: Callable[[], None], source: bytes | str) -> None:
        """Run `action` with the current point at the special."""
        self.begin_page()
        self._stream.catch_up()
        self._stream.follow_direction()
        self._stream.move_to_special()
        self._stream.perform(action, source)

    def run_inline(self, code: bytes) -> None:
        """Run `code` at the end of the text so far, with no move and no save, as a colour change needs."""
        self.begin_page()
        self._stream.catch_up()
        self._stream.perform(lambda: self._vm.run_text(code), code)

    def run_late(self, special: syntax.Header | syntax.PrologueDefinitions) -> None:
        """Run a header or `!` code that the first pass did not see.

        Its definitions last until the page ends.
        """
        self.begin_page()
        if isinstance(special, syntax.PrologueDefinitions):
            self._run_definitions([special.code])
        elif (header := self._preamble.load(special)) is not None:
            self._run_header(header)
        self._stream.review()

    def figure_drawing(self, path: str) -> tuple[Drawing, Box]:
        """Return an EPS file as a drawing in its own coordinates, with its bounding box.

        Raises SpecialError.
        """
        self.begin_page()
        self._stream.catch_up()
        return self._figures.record(path)

    def _pdfmark(self, operands: list[object]) -> None:
        self._figures.pdfmark_count += 1
        self._marks.run(operands)
