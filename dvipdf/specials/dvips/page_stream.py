"""DVI text, rules and moves as part of the page's PostScript program."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable
from functools import partial

from dvipdf.fonts.font import Font
from dvipdf.graphics.direction import ACROSS, turned_point
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import apply
from dvipdf.hints import Final, final
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Operator, make_string
from dvipdf.specials.context import Context, DirectTypesetter
from dvipdf.specials.dvips.guard import Guard

_DVI_EVENT: Final = "DVI text"


@final
class PageStream:
    """The typesetter that takes DVI text and rules once the interpreter is running.

    Text goes straight to the painter unless PostScript can affect it. That is so while a procedure is open,
    while `show` is redefined, and when the next move is relative to a point that code may have shifted.
    """

    def __init__(self, context: Context, vm: Interpreter, guard: Guard) -> None:
        self.open_bodies: list[list[object]] = []
        self.before_first_paint: Callable[[], None] | None = None
        self._context = context
        self._vm = vm
        self._guard = guard
        self._direct = DirectTypesetter(context)
        self._show = vm.systemdict.entries["show"]
        self._show_name = vm.name("show")
        self._is_direct = True
        self._relative_from: tuple[int, int] | None = None  # None if the next move is absolute
        self._unseen: GlyphRun | None = None  # the last text that bypassed the interpreter
        self._unseen_direction = ACROSS

    def reset(self) -> None:
        self._relative_from = self._unseen = None
        self.review()

    def review(self) -> None:
        """Decide again whether text can go straight to the painter. Call this after PostScript has run."""
        self._is_direct = self._vm.budget.is_exhausted or (
            not self.open_bodies
            and self._relative_from is None
            and self.before_first_paint is None
            and self._vm.value_of(self._show_name) is self._show
        )

    def catch_up(self) -> None:
        """Give the interpreter the font and the point that direct text has left.

        Call this before PostScript runs.
        """
        if self.before_first_paint is not None:
            self.before_first_paint()
        run = self._unseen
        if run is not None:
            self._unseen = None
            self._select(run.font)
            position = self._context.position
            turns = self._unseen_direction - position.direction + position.turns
            h, v = turned_point(run.end, run.v, turns)
            self._move(None, h, v)

    def follow_direction(self) -> None:
        """Turn user space to the writing direction, as dvips does before it moves the current point."""
        position = self._context.position
        if position.turns:
            self._relative_from = None
            self._context.turn_user_space(position.direction)

    def forget_point(self) -> None:
        """Make the next move an absolute one."""
        self._relative_from = None

    def trust_point(self) -> None:
        """Make the next move along this line relative to wherever code has left the current point."""
        self._relative_from = (self._context.position.h, self._context.position.v)

    def move_to_special(self) -> None:
        start, h, v = self._relative_from, self._context.position.h, self._context.position.v
        if self.open_bodies:
            self._defer(lambda: self._move(start, h, v))
        else:
            self._move(start, h, v)
        if start is not None:
            self._relative_from = (h, v) if start[1] == v else None

    def glyphs(self, run: GlyphRun) -> None:
        if self._is_direct:
            self._unseen = run
            self._unseen_direction = self._context.position.direction
            self._direct.glyphs(run)
            return
        self.catch_up()
        self.follow_direction()
        start = self._relative_from
        self._relative_from = (run.end, run.v) if start is not None and start[1] == run.v else None
        self.perform(lambda: self._show_run(start, run), "the text that PostScript code sets")

    def rule(self, rule: Rule) -> None:
        if self._is_direct:
            self._direct.rule(rule)
        else:
            self.catch_up()
            self.in_order(lambda: self._direct.rule(rule))

    def in_order(self, action: Callable[[], None]) -> None:
        """Run `action` now, or whenever the procedure that is open runs."""
        if self.open_bodies:
            self._defer(action)
        else:
            action()

    def perform(self, action: Callable[[], None], source: bytes | str) -> None:
        """Like `in_order`, for an action that runs PostScript and so needs the guard."""
        if self.open_bodies:
            self._defer(lambda: self._guard.run(action, source))
        else:
            self._guard.run(action, source)
            self.review()

    def abandon_procedures(self) -> None:
        """Discard the procedures that are open, but paint the DVI text that they hold."""
        events = [item for body in self.open_bodies for item in body if type(item) is Operator]
        self.open_bodies.clear()
        for event in events:
            if event.name == _DVI_EVENT:
                self._guard.run(partial(self._vm.call, event), "the text in a procedure")
        self.reset()

    def _defer(self, action: Callable[[], object]) -> None:
        """Append `action` to the open procedure, as an operator that runs at the present DVI position."""
        position = self._context.position
        place = (position.h, position.v, position.turns)

        def event(vm: Interpreter) -> None:
            present = (position.h, position.v, position.turns)
            position.h, position.v, position.turns = place
            try:
                action()
            finally:
                position.h, position.v, position.turns = present

        self.open_bodies[-1].append(Operator(_DVI_EVENT, event))

    def _select(self, font: Font) -> None:
        self._vm.graphics.font = self._vm.fonts.dvi_font(font, self._context.units.dvi_unit)

    def _move(self, start: tuple[int, int] | None, h: int, v: int) -> None:
        """Move the current point to a DVI position.

        Along a line dvips moves relatively from `start`, so any shift that code has made is carried on.
        """
        graphics, unit = self._vm.graphics, self._context.units.dvi_unit
        point = None if start is None or start[1] != v else graphics.current_point()
        if start is None or point is None:
            graphics.move_to(h * unit, v * unit)
        else:
            ctm, distance = graphics.surface.state.ctm, (h - start[0]) * unit
            graphics.set_point(point[0] + ctm[0] * distance, point[1] + ctm[1] * distance)

    def _show_run(self, start: tuple[int, int] | None, run: GlyphRun) -> None:
        """Paint a run at the current point, through `show` if a package has redefined that."""
        vm = self._vm
        self._select(run.font)
        self._move(start, run.h, run.v)
        point = vm.graphics.current_point()
        if point is not None and vm.lookup("show") is self._show:
            surface = self._context.surface
            a, b, c, d, e, f = matrix = self._context.text_matrix()
            x, y = apply(matrix, run.h, run.v)
            surface.painter.glyphs(run, (a, b, c, d, e + point[0] - x, f + point[1] - y), surface.state)
            self._move((run.h, run.v), run.end, run.v)
            return
        for word, gap in zip(run.words, run.gaps, strict=True):
            if gap:
                self._move((0, run.v), gap, run.v)
            vm.push(make_string(word))
            vm.call(self._show_name)
