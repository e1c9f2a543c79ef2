"""Writes one content stream (ISO 32000-1, section 7.8.2): a page, a form, a pattern cell or a glyph."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.devices.pdf.pen import Pen
from dvipdf.devices.pdf.resource_names import ResourceNames, ResourceUse
from dvipdf.devices.pdf.text import NO_OVERLAP, OVERLAP_WITHIN, TextObject
from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.syntax import append_thousandths, escape, name, number, text_string, thousandths
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import GlyphRun, Rule, lone_space
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Matrix, ellipse_axis, invert, scale_of
from dvipdf.graphics.path import CLOSE, CURVE, LINE, Path, rectangle
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import Clip, GraphicsState, change_clip
from dvipdf.hints import Final, final

_LARGEST_INLINE_STENCIL: Final = 2048
_ROUNDING_ERROR: Final = 1e-6
_UP_FIRST: Final = 0  # the first side of such a rectangle keeps x fixed
_ACROSS_FIRST: Final = 1  # it keeps y fixed, as in the path that `re` makes
_MOST_SAVES: Final = 27  # under a standard, which leaves one for an image or a form
_MOST_MERGED: Final = 256  # clips. All are written again whenever one changes.
_MOST_PARTS: Final = 1 << 14  # parts are joined in batches, as a join needs 80 bytes for each part


@final
class PdfPainter:
    """A painter that turns operations into PDF operators.

    Everything is written in page space, so the graphics state is saved and restored only to change the clip.
    Coordinates are rounded to 0.001 unless `precise` is set, which is for drawings that are shown enlarged.
    """

    def __init__(self, resources: ResourceNames, is_page: bool, colored: bool, precise: bool) -> None:
        self.use = ResourceUse(resources)
        self._parts: list[bytes] = []
        self._joined: list[bytes] = []
        self._text = TextObject(self._parts, precise)
        self._pen = Pen(self._parts, self.use, is_page)
        self._rules = resources.rules
        self._deepest_clip = 0
        self._colored = colored
        self._precise = precise
        self._clip: Clip | None = None
        self._saved: dict[Clip, Pen] = {}  # each clip in force, outermost first, and the pen outside it
        self._outside_merged: Pen | None = None  # if the clips in force share one save

    def finish(self) -> bytes:
        self._text.close()
        self._set_clip(None)
        self._join_parts()
        data = b"".join(self._joined)
        if self._rules is not None:
            self._rules.check_content(data, self._deepest_clip + 1)
        return data

    def _join_parts(self) -> None:
        self._joined.append(b"".join(self._parts))
        self._parts.clear()
        self._text.forget()

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        if run.font.face.embolden > 0.0 and state.text_mode == 0:
            state = _stroking_as_it_fills(state)
        pen = self._prepare(state)
        if self._colored:
            pen.set_fill(state.fill)
        font = self.use.font(run.font.face)
        if font.embolden > 0.0 and state.text_mode == 0:
            outlined = GraphicsState()
            outlined.line_width = font.embolden * run.font.size
            outlined.stroke = state.fill
            self._prepare_stroke(outlined, scale_of(matrix))
            pen.set_text_mode(2)
        else:
            if state.text_mode == 1 or state.text_mode == 2:
                self._prepare_stroke(state, scale_of(state.ctm))
            pen.set_text_mode(state.text_mode)
        spaces = run.spaces
        space_font = self.use.space_font() if spaces is not None and 1 in spaces else None
        if run.text is None:
            pen.font = self._text.show(run, matrix, font, pen.font, space_font)
            if self._text.overlaps != NO_OVERLAP:
                self._join_built_letters(matrix)
            return
        self._text.close()
        self._parts.append(b"/Span<</ActualText(%s)>>BDC " % escape(text_string(run.text)))
        pen.font = self._text.show(run, matrix, font, pen.font, None)
        self._text.close()
        self._parts.append(b"EMC\n")
        if spaces and spaces[-1]:  # the stated text would replace a space inside the span
            space = lone_space(run.font, run.end, run.v)
            pen.font = self._text.show(space, matrix, font, pen.font, space_font)

    def _join_built_letters(self, matrix: Matrix) -> None:
        """Write the latest runs again if they have a built letter. Plain text then needs no search."""
        text, letters = self._text, self.use.resources.built_letters()
        runs = text.latest_runs()
        if len(runs) > 1 and not letters.may_join(runs[-2], runs[-1]):
            runs = runs[-1:] if text.overlaps & OVERLAP_WITHIN else []
        joined = letters.joined(runs) if runs else None
        if joined is not None:
            text.take_back(len(runs))
            selected = b""
            for run in joined:
                space_font = None if run.spaces is None else self.use.space_font()
                selected = text.show(run, matrix, self.use.font(run.font.face), selected, space_font)
            self._pen.font = selected

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        h, v, width, height = rule
        a, b, c, d, e, f = matrix
        if a == 0.0 and d == 0.0:  # a quarter turn, as in vertical text
            self._prepare_fill(state)
            self._point(c * v + e, b * h + f)
            self._parts.append(b"%s %s re f\n" % (_length(-c * height), _length(b * width)))
            return
        if b != 0.0 or c != 0.0:
            box = (float(h), float(v), float(h + width), float(v - height))
            self.fill(rectangle(box).transformed(matrix), False, state)
            return
        self._prepare_fill(state)
        self._point(a * h + e, d * v + f)
        # A rule of one scaled point still has to show.
        self._parts.append(b"%s %s re f\n" % (_length(a * width), _length(-d * height)))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        if len(path.steps) > 1:
            self._prepare_fill(state)
            # A fill looks the same whichever way round a lone rectangle runs.
            if _is_rectangle(path, _UP_FIRST):
                self._rectangle(path.points)
            else:
                self._path(path)
            self._parts.append(b"f*\n" if even_odd else b"f\n")

    def stroke(self, path: Path, state: GraphicsState) -> None:
        if len(path.steps) < 2:
            return
        self._text.close()
        self._prepare(state)
        a, b, c, d, _, _ = state.ctm
        longer = ellipse_axis(state.ctm, 1e-4 if state.dash else 1e-2)  # along a dashed line, errors add up
        # An elliptical pen needs a matrix of its own. That is scaled so that its longer axis is 1,
        # and the path then loses no digits in the pen's space.
        shape = IDENTITY if longer == 0.0 else (a / longer, b / longer, c / longer, d / longer, 0.0, 0.0)
        back = None if longer == 0.0 else invert(shape)
        if back is None:
            self._prepare_stroke(state, scale_of(state.ctm))
            self._path(path)
            self._parts.append(b"S\n")
            return
        self._prepare_stroke(state, longer)
        self._open(shape)
        self._path(path.transformed(back))
        self._parts.append(b"S Q\n")

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        if invert(matrix) is None:
            return
        if image.space is None:
            self._prepare_fill(state)
        else:
            self._text.close()
            self._prepare(state)
        self._open(matrix)
        if _may_be_inline(image):
            decode = b"/D[1 0]" if image.decode and image.decode[0] else b""
            head = b"BI/IM true/W %d/H %d%s" % (image.width, image.height, decode)
            if self.use.resources.writer.conformance.version >= "2.0":
                head += b"/L %d" % len(image.data)
            self._parts.append(b"%s ID %s\nEI Q\n" % (head, image.data))
        else:
            self._parts.append(self.use.xobject(image) + b" Do Q\n")

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        if invert(matrix) is not None:
            self._text.close()
            self._prepare(state)
            self._open(matrix)
            self._parts.append(self.use.shading(shading) + b" sh Q\n")

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        if invert(matrix) is None:
            return
        self._text.close()
        pen = self._prepare(state)
        if isinstance(drawing, PdfForm) or not drawing.colored:
            inherited = GraphicsState()
            inherited.stroke = state.stroke
            self._prepare_fill(state)
            self._prepare_stroke(inherited, 1.0)
            pen.set_text_mode(0)
        if self._precise or max([abs(matrix[0]), abs(matrix[1]), abs(matrix[2]), abs(matrix[3])]) > 3.0:
            self.use.resources.note_enlarged(drawing)
        self._open(matrix)
        self._parts.append(self.use.xobject(drawing) + b" Do Q\n")

    def mark(self, tag: str | None, properties: Value) -> None:
        # Marked content may not straddle a save or a restore.
        self._set_clip(None)
        if tag is None:
            self._parts.append(b"EMC\n")
        elif properties is None:
            self._parts.append(name(tag) + b" BMC\n")
        else:
            self._parts.append(b"%s%s BDC\n" % (name(tag), self.use.properties(properties)))

    def _prepare(self, state: GraphicsState) -> Pen:
        """Bring the stream's clip, transparency and print parameters to those of `state`."""
        if len(self._parts) > _MOST_PARTS:
            self._join_parts()
        if state.clip is not self._clip:
            self._set_clip(state.clip)
        self._pen.set_compositing(state)
        return self._pen

    def _prepare_fill(self, state: GraphicsState) -> None:
        self._text.close()
        pen = self._prepare(state)
        if self._colored:
            pen.set_fill(state.fill)

    def _prepare_stroke(self, state: GraphicsState, scale: float) -> None:
        if self._colored:
            self._pen.set_stroke(state.stroke)
        self._pen.set_line(state, scale)

    def _set_clip(self, clip: Clip | None) -> None:
        self._text.close()
        if self._outside_merged is not None:
            self._parts.append(b"Q\n")
            self._pen, self._outside_merged, self._clip = self._outside_merged, None, None
        restored, missing = change_clip(self._saved, self._clip, clip)
        self._restore(restored)
        if self._rules is not None and _MOST_SAVES < len(self._saved) + len(missing) <= _MOST_MERGED:
            # Standards limit the nesting of saves, so all these clips share one, and are left together.
            missing = [*self._saved, *missing]
            self._restore(list(self._saved.values())[::-1])
            self._saved.clear()
            self._outside_merged = self._pen.copy()
            self._parts.append(b"q ")
        for entered in missing:
            if self._outside_merged is None:
                self._saved[entered] = self._pen.copy()
                self._parts.append(b"q ")
            if len(entered.path.steps) > 1:
                self._path(entered.path)
            else:
                self._parts.append(b"0 0 0 0 re ")
            self._parts.append(b"W* n\n" if entered.even_odd else b"W n\n")
        self._clip = clip
        if missing:
            self._deepest_clip = max(self._deepest_clip, len(self._saved))

    def _restore(self, pens: list[Pen]) -> None:
        for pen in pens:
            self._pen = pen
            self._parts.append(b"Q\n")

    def _open(self, matrix: Matrix) -> None:
        """Save the state and apply `matrix`. The caller writes the Q."""
        self._parts.append(b"q %s cm " % b" ".join([number(value) for value in matrix]))

    def _point(self, x: float, y: float) -> None:
        if self._precise:
            self._parts.append(b"%s %s " % (number(x), number(y)))
        else:
            append_thousandths(self._parts, thousandths(x))
            append_thousandths(self._parts, thousandths(y))

    def _rectangle(self, corners: list[float]) -> None:
        """The sides are measured between the rounded corners, so that neighbours leave no gap."""
        x, y, far_x, far_y = corners[0], corners[1], corners[4], corners[5]
        self._point(x, y)
        if self._precise:
            width, height = _rounded(far_x) - _rounded(x), _rounded(far_y) - _rounded(y)
            self._parts.append(b"%s %s " % (number(width), number(height)))
        else:
            append_thousandths(self._parts, thousandths(far_x) - thousandths(x))
            append_thousandths(self._parts, thousandths(far_y) - thousandths(y))
        self._parts.append(b"re ")

    def _path(self, path: Path) -> None:
        parts = self._parts
        points = path.points
        if _is_rectangle(path, _ACROSS_FIRST):
            self._rectangle(points)
            return
        at = 0
        for step in path.steps:
            if len(parts) > _MOST_PARTS:
                self._join_parts()
            if step == CLOSE:
                parts.append(b"h ")
                continue
            self._point(points[at], points[at + 1])
            at += 2
            if step == CURVE:
                self._point(points[at], points[at + 1])
                self._point(points[at + 2], points[at + 3])
                at += 4
                parts.append(b"c ")
            else:
                parts.append(b"l " if step == LINE else b"m ")


def _is_rectangle(path: Path, level: int) -> bool:
    """Whether a path is a closed, upright rectangle whose first side keeps the coordinate `level` fixed."""
    other = 1 - level
    steps, points = path.steps, path.points
    if len(points) == 10 and len(steps) == 6:
        # A last line back to the start adds nothing to the closepath that follows it.
        if steps[4] != LINE or points[8] != points[0] or points[9] != points[1]:
            return False
    elif len(points) != 8 or len(steps) != 5:
        return False
    return (
        steps[1] == steps[2] == steps[3] == LINE
        and steps[-1] == CLOSE
        and abs(points[level] - points[2 + level]) + abs(points[2 + other] - points[4 + other])
        < _ROUNDING_ERROR
        and abs(points[4 + level] - points[6 + level]) + abs(points[6 + other] - points[other])
        < _ROUNDING_ERROR
        and points[0] != points[4]
        and points[1] != points[5]
    )


def _may_be_inline(image: Image) -> bool:
    """Whether an image is a small, plain stencil. Readers end an inline image at the first EI."""
    if image.space is not None or image.filter is not None or image.interpolate:
        return False
    size = (image.width + 7) // 8 * image.height
    return size == len(image.data) <= _LARGEST_INLINE_STENCIL and b"EI" not in image.data


def _stroking_as_it_fills(state: GraphicsState) -> GraphicsState:
    """The state for an emboldened glyph, whose outline is stroked but belongs to its fill."""
    if state.stroke_alpha == state.fill_alpha and state.stroke_overprint == state.fill_overprint:
        return state
    twin = state.copy()
    twin.stroke_alpha = state.fill_alpha
    twin.stroke_overprint = state.fill_overprint
    return twin


def _rounded(value: float) -> float:
    """The value that a reader gets from `number`."""
    return float(number(value))


def _length(value: float) -> bytes:
    return number(round(value, 4) if abs(value) > 0.01 else value)
