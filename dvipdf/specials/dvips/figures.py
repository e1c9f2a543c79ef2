"""PostScript figures, run in the interpreter."""

from __future__ import annotations

from weakref import WeakSet

from dvipdf.formats.eps import bounding_box, lacks_its_trailer, metapost_fonts
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, invert, multiply
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.records import NamedTuple
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvips.figure_files import FigureFiles
from dvipdf.specials.dvips.guard import Guard
from dvipdf.specials.dvips.marks import InterpreterMarks
from dvipdf.specials.dvips.sources import Sources
from dvipdf.specials.dvips.syntax import Figure, shown_name


class _Recording(NamedTuple):
    """What a figure painted, and the conditions under which it would paint the same again."""

    drawing: Drawing
    to_figure: Matrix  # from the page space that it was recorded in
    pen: tuple[object, ...]  # what it inherited of the graphics state
    definitions: dict[object, object]  # those that were visible when it was recorded


class Figures:
    """Runs each figure sealed off from its page.

    A figure that is used again is painted from its recording.
    """

    def __init__(
        self, vm: Interpreter, guard: Guard, sources: Sources, files: FigureFiles, marks: InterpreterMarks
    ) -> None:
        self.pdfmark_count = 0
        self._surface = vm.graphics.surface
        self._vm = vm
        self._guard = guard
        self._marks = marks
        self._sources = sources
        self._files = files
        self._recordings: dict[str, _Recording] = {}
        self._images: WeakSet[Image] = WeakSet()
        vm.budget.image_bytes = lambda: sum(image.size_in_memory for image in self._images)

    def see(self, image: Image) -> None:
        """Note an image that is being painted, so that it costs PostScript no memory if it is a figure's."""
        if self._vm.budget.is_in_figure:
            self._images.add(image)

    def paint(self, figure: Figure) -> None:
        """Paint the figure of a `psfile` special at the current point."""
        vm = self._vm
        path = self._files.locate(figure)
        dictionaries, snapshot = vm.dictionaries.copy(), vm.save()
        try:
            vm.run_text(figure.opening())
            vm.budget.pause()
            self._files.paint(figure, path, self._surface, self._paint_program)
        finally:
            vm.budget.resume()
            vm.set_dictionaries(dictionaries)
            vm.restore(snapshot)

    def record(self, path: str) -> tuple[Drawing, Box]:
        """Return a figure in its own coordinates, clipped to its bounding box, and that box."""
        self._vm.budget.pause()
        program = self._sources.program(path)
        box = None if program is None else bounding_box(program)
        if program is None or box is None:
            raise SpecialError(f"{shown_name(path)} is no PostScript file with a %%BoundingBox")
        drawing = Drawing(box)
        drawing.file = path
        token = self._vm.graphics.begin_recording(drawing, IDENTITY)
        self._vm.graphics.init_graphics()
        self._run(program, path)
        self._vm.graphics.restore(token)
        return drawing, box

    def _paint_program(self, program: bytes, path: str) -> None:
        """Paint a figure from its recording if that still holds, and otherwise run and record it."""
        vm, surface = self._vm, self._surface
        state = surface.state
        to_figure = invert(state.ctm)
        if to_figure is None or self._depends_on_page(program):
            vm.notices.figure = path
            try:
                self._run(program, path)
            finally:
                vm.notices.figure = ""
            return
        line = (state.line_width, state.line_cap, state.line_join, state.miter_limit)
        pen = (line, state.dash, state.dash_offset, state.print_parameters)
        recording = self._recordings.get(path)
        if recording is not None and recording.pen == pen and not self._has_changed(recording, program):
            surface.painter.form(recording.drawing, multiply(recording.to_figure, state.ctm), state)
            return
        drawing, pdfmarks = Drawing(), self.pdfmark_count
        drawing.file = path
        token = vm.graphics.begin_recording(drawing, state.ctm)
        try:
            self._run(program, path)
        finally:
            vm.graphics.restore(token)
        surface.painter.form(drawing, IDENTITY, surface.state)
        if self.pdfmark_count == pdfmarks:
            self._recordings[path] = _Recording(drawing, to_figure, pen, self._definitions())

    def _depends_on_page(self, program: bytes) -> bool:
        """Whether the figure must run directly on the page, because a recording would lose some effect."""
        vm, state = self._vm, self._surface.state
        return (
            vm.lookup("show") is not vm.systemdict.entries["show"]  # psfrag must see every string
            or self._marks.awaits_image()
            or (state.fill_alpha, state.stroke_alpha, state.blend_mode) != (1.0, 1.0, "Normal")
            or (state.clip is not None and b"clippath" in program)
        )

    def _definitions(self) -> dict[object, object]:
        """Every definition that a figure can see, apart from those of systemdict."""
        visible: dict[object, object] = {}
        for dictionary in self._vm.dictionaries[1:]:
            visible.update(dictionary.entries)
        return visible

    def _has_changed(self, recording: _Recording, program: bytes) -> bool:
        """Whether a name that the figure mentions has been redefined since it was recorded.

        Only a figure that is not a proper EPS file may take parameters from the specials before it.
        """
        if b"EPSF" in program[:40]:
            return False
        then, now = recording.definitions, self._definitions()
        changed = [key for key in then.keys() | now.keys() if then.get(key) != now.get(key)]
        return any(type(key) is str and key.encode("latin-1") in program for key in changed)

    def _run(self, program: bytes, path: str) -> None:
        """Run a figure between a save and a restore. If it fails, what it has painted so far stays."""
        vm = self._vm
        operands, dictionaries, floor = vm.stack.copy(), vm.dictionaries.copy(), vm.save_floor
        snapshot = vm.save()
        vm.save_floor = len(vm.snapshots)
        vm.budget.resume()
        vm.budget.is_in_figure = True
        try:
            vm.graphics.begin_figure()
            for name in metapost_fonts(program):
                vm.force_put(vm.dictionaries[-1], name, name)
            frames = len(vm.graphics.frames)
            if self._guard.run(lambda: vm.run_text(program), f"the figure {shown_name(path)}"):
                is_open = vm.dictionaries != dictionaries or len(vm.graphics.frames) > frames
                if (is_open or len(vm.stack) > len(operands)) and lacks_its_trailer(program):
                    message = f"the figure {shown_name(path)} stops in the middle; the file may be cut short"
                    vm.notices.warn("damaged-file", message)
        finally:
            vm.stack[:] = operands
            vm.set_dictionaries(dictionaries)
            vm.save_floor = floor
            vm.budget.is_in_figure = False
            vm.restore(snapshot)
            vm.budget.pause()
