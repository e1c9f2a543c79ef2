"""The painter that writes paths, images, forms and placed text as PostScript."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.devices.postscript import shadings
from dvipdf.devices.postscript.colors import set_color
from dvipdf.devices.postscript.images import image_code
from dvipdf.devices.postscript.patterns import set_pattern
from dvipdf.devices.postscript.print_parameters import print_change
from dvipdf.devices.postscript.shared_objects import SharedObjects
from dvipdf.devices.postscript.soft_masks import mask_code
from dvipdf.devices.postscript.syntax import Unprintable, array, device_color, filled, name, numbers
from dvipdf.devices.postscript.text import TextCursor
from dvipdf.devices.postscript.values import serialize
from dvipdf.errors import DvipdfError, FormatError, UnrecordedFormError
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import Color
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix, ellipse_axis, invert, multiply, scale_of, transform_box
from dvipdf.graphics.path import CLOSE, CURVE, LINE, Path, rectangle
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import Clip, GraphicsState, PrintParameters, SoftMask, change_clip
from dvipdf.hints import Final

_EM: Final = 1000.0  # the size of all text here, before its matrix
_EVERYWHERE: Final = (-32767.0, -32767.0, 32767.0, 32767.0)
_OPAQUE: Final = (1.0, 1.0, "Normal")


def render(drawing: Drawing, resources: SharedObjects) -> bytes:
    """The code that paints a drawing in its own coordinates."""
    parts: list[bytes] = []
    content = PostScriptPainter(parts.append, resources, None, drawing.colored, 6)
    drawing.replay(content)
    content.finish()
    return b"".join(parts)


class _PrinterState:
    """What we know of the printer's graphics state, so that no setting is written twice."""

    def __init__(self, color: Color | None) -> None:
        self.color = color
        self.line = b""
        self.blend = _OPAQUE
        self.overprint: Value = None  # None while it is as it was found
        self.print_parameters: PrintParameters = ()

    def copy(self) -> _PrinterState:
        twin = _PrinterState(self.color)
        twin.line, twin.blend, twin.overprint = self.line, self.blend, self.overprint
        twin.print_parameters = self.print_parameters
        return twin


class PostScriptPainter:
    """A `Painter` that writes PostScript, in a user space that is page space.

    It assumes that there is no current path at the start. `color` is the current colour, if that is known.
    Unless `colored` is true it sets no colour, as in an uncoloured pattern. Coordinates keep `digits`
    decimals.
    """

    def __init__(
        self,
        write: Callable[[bytes], object],
        resources: SharedObjects,
        color: Color | None,
        colored: bool,
        digits: int,
    ) -> None:
        self.pen = _PrinterState(color)
        self._write = write
        self._resources = resources
        self._colored = colored
        self._digits = digits
        self._clip: Clip | None = None
        self._saved: dict[
            Clip, _PrinterState
        ] = {}  # each clip in force, outermost first, and the pen outside it
        self._mask: SoftMask | None = None  # its gsave lies within those of all the clips
        self._unmasked = self.pen

    def finish(self) -> None:
        """Close every clip and soft mask that is open."""
        self._end_mask()
        self._set_clip(None)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        font, mode = run.font, state.text_mode
        unit = _EM / font.size
        placed = multiply((1 / unit, 0.0, 0.0, 1 / unit, float(run.h), float(run.v)), matrix)
        if invert(placed) is None or font.face.extend == 0.0:
            return
        parts: list[bytes] = []
        at_origin = GlyphRun(font, 0, 0, run.words, run.gaps, run.end - run.h)
        TextCursor(parts, unit).show(at_origin, self._resources.encodings.sized(font, unit, False))
        text = b"".join(parts)
        if mode in (0, 2):
            self.prepare(state, state.fill)
            self.within(placed, text)
        if mode in (1, 2):
            self.prepare(state, state.stroke, stroking=True)
            pen = _line_style(state, scale_of(state.ctm) / scale_of(placed))
            self.within(placed, b"%s.outlined %send\n" % (pen, text))
        elif mode == 0 and font.face.embolden > 0.0:
            bold = GraphicsState()
            self.within(placed, b"%s.outlined %send\n" % (_line_style(bold, font.face.embolden * _EM), text))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        h, v, width, height = map(float, rule)
        self.fill(rectangle((h, v, h + width, v - height)).transformed(matrix), False, state)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        if len(path.steps) > 1:
            self.prepare(state, state.fill)
            self._write(self._path(path) + (b" eofill\n" if even_odd else b" fill\n"))

    def stroke(self, path: Path, state: GraphicsState) -> None:
        if len(path.steps) < 2:
            return
        self.prepare(state, state.stroke, stroking=True)
        a, b, c, d, _, _ = state.ctm
        scale, ending = scale_of(state.ctm), b" stroke\n"
        if ellipse_axis(state.ctm, 1e-4):
            ending = b"\n%s .stroke-in\n" % array((a / scale, b / scale, c / scale, d / scale, 0, 0))
        line = _line_style(state, scale)
        if line != self.pen.line:
            self.pen.line = line
            self._write(line)
        self._write(self._path(path) + ending)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        resources = self._resources
        self.prepare(state, state.fill if image.space is None else None)
        self._attempt(matrix, lambda: resources.use(image, lambda: image_code(image, resources.requirements)))

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self._resources.requirements.need_level_3()
        self.prepare(state, None)
        self._attempt(
            matrix, lambda: shadings.shading(shading.definition, self._resources.requirements) + b" shfill\n"
        )

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self.prepare(state, None if drawing.colored else state.fill)
        self._attempt(matrix, lambda: self._form_code(drawing))

    def mark(self, tag: str | None, properties: Value) -> None:
        if tag == "OC":
            self._resources.requirements.needs_flattening("layers", "all of them are painted")

    def _form_code(self, drawing: Drawing) -> bytes:
        resources = self._resources
        try:
            content = drawing.interpreted()
        except UnrecordedFormError:
            raise Unprintable("forms that are used before they are recorded") from None
        except DvipdfError as error:
            raise Unprintable(f"some PDF figures ({error})") from None
        if content.entries.get("OC") is not None:
            self.mark("OC", None)
        code = resources.use(drawing, lambda: render(content, resources))
        if content.box is not None:
            code = _clip_to(content.box) + code
        is_isolated, knocks_out = [(content.group or {}).get(key) is True for key in "IK"]
        is_faded = self._mask is not None or (content.group is not None and self.pen.blend != _OPAQUE)
        if not (is_faded or knocks_out or (is_isolated and resources.has_blend_modes)):
            return code
        kind = serialize({"Isolated": is_isolated or is_faded, "Knockout": knocks_out or None})
        box = numbers(content.box or _EVERYWHERE)
        return b"%s %s .begin-group\ngsave\n%sgrestore .end-group\n" % (kind, box, code)

    def _attempt(self, matrix: Matrix, make_code: Callable[[], bytes]) -> None:
        """Write the code under `matrix`. If it cannot be made, warn and leave it out."""
        try:
            if invert(matrix) is not None:
                self.within(matrix, make_code())
        except Unprintable as things:
            self._resources.requirements.cannot_hold(str(things))
        except FormatError as error:
            self._resources.notices.warn("damaged-file", f"{error}; it is left out")

    def within(self, matrix: Matrix, code: bytes) -> None:
        """Write `code` so that it runs under `matrix` and leaves the graphics state unchanged."""
        self._write(b"gsave %s concat\n%sgrestore\n" % (array(matrix), code))

    def prepare(self, state: GraphicsState, color: Color | None, stroking: bool = False) -> None:
        """Bring the printer's graphics state into line with `state`, and set `color` if one is given."""
        if state.clip is not self._clip or state.soft_mask is not self._mask:
            # A distiller forgets a soft mask when the clip changes, so the mask comes last.
            self._end_mask()
            self._set_clip(state.clip)
            if state.soft_mask is not None:
                self._begin_mask(state.soft_mask)
        pen, requirements = self.pen, self._resources.requirements
        blend = (state.fill_alpha, state.stroke_alpha, state.blend_mode)
        if blend != pen.blend:
            requirements.lose_opacity()
            self._resources.has_blend_modes |= state.blend_mode != "Normal"
            pen.blend = blend
            self._write(b"%s %s .blend\n" % (numbers(blend[:2]), name(state.blend_mode)))
        if state.print_parameters or pen.print_parameters:
            self._set_print_parameters(state, stroking)
        if color is not None and color is not pen.color and self._colored:
            pen.color = color
            self._write(device_color(color) or self._special_color(color))

    def _set_print_parameters(self, state: GraphicsState, stroking: bool) -> None:
        pen = self.pen
        if state.print_parameters != pen.print_parameters:
            self._write(
                print_change(pen.print_parameters, state.print_parameters, self._resources.requirements)
            )
            pen.print_parameters = state.print_parameters
        # PostScript has one overprint flag, so it is set anew between fills and strokes.
        given = state.print_parameter("OP" if stroking else "op")
        if given is not pen.overprint:
            pen.overprint = given
            self._write(b"true setoverprint\n" if given else b"false setoverprint\n")

    def _special_color(self, color: Color) -> bytes:
        """The code that sets a pattern, or a colour in a space other than gray, RGB and CMYK."""
        resources = self._resources
        if color.pattern is None:
            return set_color(color, resources.requirements)
        try:
            return set_pattern(
                color,
                lambda cell: resources.stored(cell, lambda: render(cell, resources)),
                resources.requirements,
            )
        except Unprintable as things:
            resources.requirements.cannot_hold(str(things), "they are painted gray")
            return b".5 setgray\n"

    def _end_mask(self) -> None:
        if self._mask is not None:
            self._write(b"grestore\n")
            self.pen, self._mask = self._unmasked, None

    def _begin_mask(self, mask: SoftMask) -> None:
        """Begin a soft mask with Ghostscript's operators."""
        resources, group = self._resources, mask.definition.get("G")
        resources.requirements.lose_soft_masks()
        self._mask, self._unmasked, self.pen = mask, self.pen, _PrinterState(None)
        self.pen.overprint = self._unmasked.overprint
        self.pen.print_parameters = self._unmasked.print_parameters
        self._write(b"gsave 1 1 /Normal .blend\n")
        if isinstance(group, Drawing) and invert(mask.matrix) is not None:
            call = resources.stored(
                group, lambda: _clip_to(group.box or _EVERYWHERE) + render(group, resources)
            )
            box = transform_box(group.box, mask.matrix) if group.box else _EVERYWHERE
            self._write(mask_code(mask, call, box, resources.requirements))

    def _set_clip(self, clip: Clip | None) -> None:
        restored, missing = change_clip(self._saved, self._clip, clip)
        for pen in restored:
            self.pen = pen
            self._write(b"grestore\n")
        for entered in missing:
            self._saved[entered] = self.pen.copy()
            if len(entered.path.steps) > 1:
                operator = b"eoclip" if entered.even_odd else b"clip"
                self._write(b"gsave %s %s newpath\n" % (self._path(entered.path), operator))
            else:
                self._write(b"gsave 0 0 0 0 rectclip\n")
        self._clip = clip

    def _path(self, path: Path) -> bytes:
        points = [round(value, self._digits) for value in path.points]
        tokens = []
        at = 0
        for step in path.steps:
            if step == CLOSE:
                tokens.append(b".h")
                continue
            end = at + (6 if step == CURVE else 2)
            tokens.append(
                numbers(points[at:end]) + (b" .c" if step == CURVE else b" .l" if step == LINE else b" .m")
            )
            at = end
        return filled(tokens)


def _clip_to(box: Box) -> bytes:
    return numbers((box[0], box[1], box[2] - box[0], box[3] - box[1])) + b" rectclip\n"


def _line_style(state: GraphicsState, scale: float) -> bytes:
    """The code that sets the width, caps, joins and dashes, with lengths multiplied by `scale`."""
    dash = [length * scale for length in state.dash]
    is_dashed = bool(dash) and min(dash) >= 0.0 and max(dash) > 1e-9
    return b"%s setlinewidth %d setlinecap %d setlinejoin %s setmiterlimit\n%s %s setdash\n" % (
        numbers([abs(state.line_width) * scale]),
        state.line_cap,
        state.line_join,
        numbers([max(state.miter_limit, 1.0)]),
        array(dash if is_dashed else ()),
        numbers([state.dash_offset * scale]),
    )
