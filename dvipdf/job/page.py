"""Passes the text, rules and specials that the walker finds to the typesetter and the dialects."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.color import Color, rgb
from dvipdf.graphics.direction import ACROSS
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.hints import TYPE_CHECKING
from dvipdf.specials.context import Context, DirectTypesetter
from dvipdf.specials.registry import Specials, dialect_name
from dvipdf.walker.runs import DirectSink

if TYPE_CHECKING:
    from dvipdf.graphics.color_glyphs import ColorGlyphs


class PagePainter(DirectSink):
    """The walker's sink. It keeps the DVI position up to date, and handles XeTeX's coloured text."""

    def __init__(self, context: Context, specials: Specials) -> None:
        self._context = context
        self._position = context.position
        self._watchers = context.hooks.watchers
        self._specials = specials
        self._color_glyphs: ColorGlyphs | None = None

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        self._position.depth = depth
        for watch in self._watchers:
            watch(run)
        if run.font.rgba is None:
            self._typeset(run)
        else:
            self._colored_glyphs(run, run.font.rgba)

    def rule(self, rule: Rule, depth: int) -> None:
        self._position.depth = depth
        for watch in self._watchers:
            watch(rule)
        self._context.typesetter.rule(rule)

    def specials_at(self, h: int, v: int, texts: list[bytes], depth: int) -> None:
        position = self._position
        position.h, position.v = h, v
        position.depth = depth
        if position.direction == ACROSS and not position.turns:
            self._specials.run_series(texts)
        else:
            for text in texts:
                self._turned_special(text)

    def turn(self, direction: int) -> None:
        self._context.set_direction(direction)

    def _turned_special(self, text: bytes) -> None:
        """Run a special in vertical text. dvipdfmx turns neither literal PDF nor tpic's lines with it."""
        context, name = self._context, dialect_name(text.strip())
        direction = context.position.direction
        if name == "dvipdfmx":
            context.turn_user_space(ACROSS)
        elif name == "tpic" and self._specials.uses("dvipdfmx"):
            context.set_direction(ACROSS)
        self._specials.run(text)
        context.set_direction(direction)

    def _typeset(self, run: GlyphRun) -> None:
        if run.font.has_color_glyphs and self._typeset_color_glyphs(run):
            return
        typesetter = self._context.typesetter
        if type(typesetter) is DirectTypesetter:
            direct: DirectTypesetter = typesetter  # compiled code calls it without looking the method up
            direct.glyphs(run)
        else:
            typesetter.glyphs(run)

    def _typeset_color_glyphs(self, run: GlyphRun) -> bool:
        """Set a run if it has any glyph with colour layers. Return whether it has."""
        from dvipdf.graphics.color_glyphs import ColorGlyphs

        context = self._context
        glyphs = self._color_glyphs = self._color_glyphs or ColorGlyphs(context.surface, context.notices)
        if not glyphs.occur_in(run):
            return False
        context.typesetter.in_order(lambda: glyphs.paint(run, context.text_matrix()))
        return True

    def _colored_glyphs(self, run: GlyphRun, rgba: int) -> None:
        """Set a run in the colour that its XDV font definition gives."""
        surface = self._context.surface
        red, green, blue, alpha = [byte / 255.0 for byte in rgba.to_bytes(4, "big")]
        saved: list[tuple[Color, float]] = []

        def enter() -> None:
            saved.append((surface.state.fill, surface.state.fill_alpha))
            surface.state.fill = rgb(red, green, blue)
            surface.state.fill_alpha *= alpha

        def leave() -> None:
            surface.state.fill, surface.state.fill_alpha = saved.pop()

        typesetter = self._context.typesetter
        typesetter.in_order(enter)
        self._typeset(run)
        typesetter.in_order(leave)
