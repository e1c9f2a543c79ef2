"""The page, and the forms recorded in it, as PDF content: literals, transformations and saved states."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.device import Painter
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import Matrix, scaling
from dvipdf.graphics.state import GraphicsState
from dvipdf.pdfcontent.content import ContentInterpreter
from dvipdf.pdfcontent.program import ContentProgram
from dvipdf.pdfcontent.resource_cache import ResourceCache
from dvipdf.pdfcontent.resource_operators import INITIAL_PARAMETERS
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.templates import MAX_FORM_DEPTH, blank_state
from dvipdf.pdfcontent.text import OutsideText
from dvipdf.specials.color import ColorStack
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.objects import NamedObjects


class _Suspended:
    """The state of the page, or of an outer form, that is set aside while a form is recorded."""

    def __init__(self, interpreter: ContentInterpreter, origins: list[tuple[float, float]]) -> None:
        self.interpreter = interpreter
        self.origins = origins
        self.painter: Painter = interpreter.surface.painter
        self.state: GraphicsState = interpreter.surface.state


class Canvas:
    """Runs literal PDF content on the open page or form, and keeps the state that lasts between specials."""

    def __init__(
        self, context: Context, objects: NamedObjects, colors: ColorStack, resources: ResourceCache
    ) -> None:
        self._context = context
        self._objects = objects
        self._colors = colors
        self.resources = resources
        self._dvi_text = OutsideText(context.hooks.watchers, context.text_matrix)
        self.interpreter = self._interpreter(Scope(None))
        self.every_page = Scope(None)
        self._origins: list[tuple[float, float]] = []  # the origin before each open pdf:bcontent
        self._suspended: list[_Suspended] = []
        self._scalings: list[tuple[float, float]] = []
        self._parameters: list[Dictionary] = []  # of each open pdf:bxgstate, merged with the outer ones
        self._parameters_at_start: dict[int, tuple[Dictionary, ...]] = {}  # for a page that runs again

    def begin_page(self, page: int) -> None:
        self._parameters = list(self._parameters_at_start.setdefault(page, tuple(self._parameters)))
        self._enter(self._interpreter(Scope(page, self.every_page)), [])
        if self._parameters:
            self.interpreter.named.set_parameters(self._parameters[-1])

    def end_page(self) -> None:
        if leftover := self.interpreter.leftover():
            self._context.notices.warn("bad-special", f"the page's literal PDF ends with {leftover}")
        self.interpreter.finish()

    def _interpreter(self, scope: Scope) -> ContentInterpreter:
        return ContentInterpreter(self._context.surface, scope, self.resources, self._dvi_text)

    def _enter(self, interpreter: ContentInterpreter, origins: list[tuple[float, float]]) -> None:
        self.interpreter = interpreter
        self._origins = origins
        self._objects.scope = interpreter.scope

    def run_direct(self, program: ContentProgram) -> None:
        """Run with the origin where it is."""
        problem = self.interpreter.run(program)
        if problem:
            raise SpecialError(problem)

    def run_here(self, program: ContentProgram) -> None:
        """Run with the origin at the special. All else that the program changes stays changed."""
        context, stack = self._context, self.interpreter.stack
        x, y = stack.x, stack.y
        stack.x, stack.y = context.user_point()
        problem = self.interpreter.run(program)
        stack.x, stack.y = x, y
        if problem:
            raise SpecialError(problem)

    def run_enclosed(self, program: ContentProgram) -> None:
        """Run at the special, and restore the graphics state afterwards."""
        stack = self.interpreter.stack
        depth = stack.depth()
        stack.save()
        try:
            self.run_here(program)
        finally:
            while stack.depth() > depth:
                stack.restore()

    def run_on_sheet(self, program: ContentProgram) -> None:
        """Run in the paper's own coordinates. Only the matrix is put back, as in dvipdfmx."""
        surface, scale, stack = self._context.surface, self.resources.scale, self.interpreter.stack
        stack.x = stack.y = 0.0
        ctm, surface.state.ctm = surface.state.ctm, scaling(1.0 / scale, -1.0 / scale)
        try:
            self.run_direct(program)
        finally:
            surface.state.ctm = ctm

    def begin_content(self) -> None:
        context, stack = self._context, self.interpreter.stack
        stack.save()
        self._origins.append((stack.x, stack.y))
        stack.x, stack.y = context.user_point()

    def end_content(self) -> None:
        stack = self.interpreter.stack
        if self._origins:
            stack.x, stack.y = self._origins.pop()
        self.restore()

    def save(self) -> None:
        self.interpreter.stack.save()

    def restore(self) -> None:
        """Restore the graphics state. Unlike Q, this then takes the colour from the colour stack."""
        if not self.interpreter.stack.restore():
            raise SpecialError("no graphics state was saved on this page")
        self._take_stack_color()

    def _take_stack_color(self) -> None:
        state, ink = self._context.surface.state, self._colors.current()
        if ink.code:
            self._context.hooks.run_postscript(ink.code)
        else:
            state.fill, state.stroke = ink.fill, ink.stroke

    def transform(self, matrix: Matrix) -> None:
        """Apply `matrix` about the special's position."""
        x, y = self._context.user_point()
        self.interpreter.stack.concat_at(matrix, x, y)

    def begin_scaling(self, across: float, up: float) -> None:
        if min(abs(across), abs(up)) < 1e-7:
            raise SpecialError("a scale of 0 cannot be undone")
        self.transform(scaling(across, up))
        self._scalings.append((across, up))

    def end_scaling(self) -> None:
        if not self._scalings:
            raise SpecialError("no x:bscale is open")
        across, up = self._scalings.pop()
        self.transform(scaling(1.0 / across, 1.0 / up))

    def begin_parameters(self, entries: Dictionary) -> None:
        known = {key: entry for key, entry in entries.items() if key in INITIAL_PARAMETERS}
        if "OP" in known:
            known.setdefault("op", known["OP"])  # ISO 32000-1, table 58
        if others := sorted(entries.keys() - known.keys() - {"Type"}):
            message = f"pdf:bxgstate does not support /{others[0][:20]}, which is ignored"
            self._context.notices.warn("unsupported", message)
        self._parameters.append({**self._parameters[-1], **known} if self._parameters else known)
        self.interpreter.named.set_parameters(known)

    def end_parameters(self) -> None:
        if not self._parameters:
            raise SpecialError("no pdf:bxgstate is open")
        ended = self._parameters.pop()
        outer = self._parameters[-1] if self._parameters else {}
        self.interpreter.named.set_parameters({key: outer.get(key, INITIAL_PARAMETERS[key]) for key in ended})

    def begin_form(self, drawing: Drawing, name: str) -> None:
        """Paint from now on into `drawing`, whose origin is the special's position."""
        if len(self._suspended) >= MAX_FORM_DEPTH:
            raise SpecialError(f"forms nest more than {MAX_FORM_DEPTH} deep")
        context, outer = self._context, self.interpreter
        self._suspended.append(_Suspended(outer, self._origins))
        surface, scale = context.surface, self.resources.scale
        surface.painter, surface.state = drawing, blank_state()
        x, y = context.user_point()
        surface.state.ctm = (1.0 / scale, 0.0, 0.0, -1.0 / scale, -x / scale, y / scale)
        self._take_stack_color()
        inner = self._interpreter(Scope(name, outer.scope))
        # dvipdfmx keeps the page's origin for pdf:code. pgf counts on its forms to lie at that origin, and
        # loses them when a package moves or transforms the page. Such a form gets an origin of its own.
        is_moved = name.startswith("pgf") or outer.stack.depth() > 0
        has_own_origin = is_moved and not self._origins
        inner.stack.x, inner.stack.y = (x, y) if has_own_origin else (outer.stack.x, outer.stack.y)
        inner.scope.base = inner.stack.user_matrix()
        self._enter(inner, [])

    def end_form(self) -> None:
        self.interpreter.finish()
        suspended, surface = self._suspended.pop(), self._context.surface
        surface.painter, surface.state = suspended.painter, suspended.state
        self._enter(suspended.interpreter, suspended.origins)
        self._take_stack_color()
