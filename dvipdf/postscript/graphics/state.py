"""PostScript's graphics state (PLRM 4.2): the shared Surface, PostScript's additions, and the stack."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math
from collections.abc import Callable

from dvipdf.document.data import Sheet
from dvipdf.graphics.color import BLACK, ColorSpace
from dvipdf.graphics.device import NullDevice, Painter
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, multiply
from dvipdf.graphics.state import Clip, GraphicsState, Surface
from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import PostScriptError, too_deep
from dvipdf.postscript.graphics.current_path import CurrentPath, PathCheckpoint
from dvipdf.postscript.objects import Array, Dict, single

if TYPE_CHECKING:
    from dvipdf.postscript.graphics.page_output import PageOutput
    from dvipdf.postscript.graphics.selection import Selection
    from dvipdf.postscript.graphics.transfer import Transfer
    from dvipdf.postscript.interpreter import Interpreter

# Programs see a device of 720 dpi, as in a distiller, so rounding to its pixels moves nothing visibly.
PIXELS_PER_POINT: Final = 10.0
NULL_DEVICE_MATRIX: Matrix = (1.0 / PIXELS_PER_POINT, 0.0, 0.0, 1.0 / PIXELS_PER_POINT, 0.0, 0.0)


@final
class InitialState:
    """The matrix and clip that initmatrix and initclip return to, in a page, figure or recording."""

    def __init__(
        self, matrix: Matrix, clip: Clip | None, is_page: bool, to_page: Matrix, default: Matrix
    ) -> None:
        self.matrix = matrix
        self.clip = clip
        self.is_page = is_page
        self.to_page = to_page  # from the space that is painted in
        self.default = default  # the device's own, from which figures learn its resolution


@final
class Group:
    """An open transparency group or mask. `finish` paints or installs it on the `outer` painter."""

    def __init__(self, outer: Painter, finish: Callable[[], None], is_mask: bool) -> None:
        self.outer = outer
        self.finish = finish
        self.is_mask = is_mask


@final
class GraphicsFrame:
    """An entry of the graphics state stack.

    grestore pops a frame that gsave made. It copies from a frame that `save` made but leaves it on the stack,
    where only `restore` removes it (PLRM 8.2, grestore).
    """

    def __init__(self, graphics: Graphics, path: PathCheckpoint | None, is_from_save: bool) -> None:
        self.state = graphics.surface.state.copy()
        self.path = path
        self.is_from_save = is_from_save
        self.depth = len(graphics.frames)
        self.group_count = len(graphics.groups)
        self.painter: Painter | None = None  # to return to, if this frame began a recording
        self.font = graphics.font
        self.selection = graphics.selection
        self.transfer = graphics.transfer
        self.rendering = graphics.rendering
        self.saved_clips = graphics.saved_clips
        self.hidden_painter = graphics.hidden_painter
        self.initial = graphics.initial
        self.page_device = graphics.page_device


@final
class Graphics:
    """The graphics state of one interpreter, and its stack of saved states.

    Other dialects replace `surface.state` and `surface.painter`, so both are always read from the surface.
    """

    def __init__(self, vm: Interpreter, surface: Surface) -> None:
        self.surface = surface
        self.path = CurrentPath(vm.limits.path_points)
        self.font: Dict | None = None
        self.selection: Selection | None = None
        self.transfer: Transfer | None = None
        # Rendering parameters, by name. Frames share this dictionary, so it is replaced and never changed.
        self.rendering: dict[str, list[object]] = {}
        self.saved_clips: list[Clip | None] = []  # the clipsave stack, which frames share too
        self.hidden_painter: Painter | None = None  # the one that nulldevice put aside
        self.initial = InitialState(IDENTITY, None, True, IDENTITY, IDENTITY)
        self.default_array: Array | None = None  # the last that defaultmatrix filled
        self.frames: list[GraphicsFrame] = []
        self.groups: list[Group] = []
        self.sheet = Sheet(612.0, 792.0)
        self.page_device: dict[object, object] = {}  # what setpagedevice was given
        # If the program ends its own pages. It replaces `page_device` at each request, so frames can keep it.
        self.page_output: PageOutput | None = None
        self.on_page_device: Callable[[Dict], None] | None = None
        self.on_image: Callable[[Image], None] | None = None  # sees each one before it is painted
        self.forms: dict[object, tuple[Drawing, Matrix]] = {}  # with the inverse of their first matrix
        self.color_spaces: dict[object, ColorSpace] = {}  # those that were sampled, by their samples
        self._most_frames = vm.limits.depth

    def begin_page(self, sheet: Sheet, default_matrix: Matrix) -> None:
        self.sheet = sheet
        self.initial = InitialState(default_matrix, None, True, IDENTITY, default_matrix)
        self.frames.clear()
        self.path.clear()

    def end_page(self) -> None:
        self._unwind(0, 0)
        self._set_hidden_painter(None)

    def set_default_matrix(self, matrix: Matrix) -> None:
        self.initial = InitialState(
            matrix, self.initial.clip, self.initial.is_page, self.initial.to_page, matrix
        )

    def page_box(self) -> Box:
        """The area that can be painted, ignoring any clip."""
        painter = self.surface.painter
        if self.hidden_painter is not None:
            return (0.0, 0.0, 0.0, 0.0)
        if isinstance(painter, Drawing) and painter.box is not None:
            return painter.box
        return (0.0, 0.0, self.sheet.width, self.sheet.height)

    def current_point(self) -> tuple[float, float] | None:
        """The current point in page space, or None if the path is empty."""
        return (self.path.x, self.path.y) if self.path.shape.steps else None

    def set_point(self, x: float, y: float) -> None:
        """Do a moveto to a point in page space."""
        self.path.move_to(x, y)

    def move_to(self, x: float, y: float) -> None:
        a, b, c, d, e, f = self.surface.state.ctm
        self.path.move_to(a * x + c * y + e, b * x + d * y + f)

    def new_path(self) -> None:
        self.path.clear()

    def to_user(self, x: float, y: float) -> tuple[float, float]:
        """Transform a point from page space to user space."""
        return solve(self.surface.state.ctm, x, y)

    def gsave(self) -> None:
        self._push(False)

    def grestore(self) -> None:
        if self.frames:
            frame = self.frames[-1]
            if not frame.is_from_save:
                self.frames.pop()
            self._return_to(frame, frame.is_from_save)

    def grestore_all(self) -> None:
        while len(self.frames) > 1 and not self.frames[-1].is_from_save:
            self.grestore()
        self.grestore()

    def save(self) -> GraphicsFrame:
        """Push a frame that only `restore` removes, and return it as the token for `restore`."""
        return self._push(True)

    def restore(self, token: object) -> None:
        """Return to the state of `token`, ending the groups, recordings and figures begun since.

        A token from an earlier page is ignored.
        """
        if (
            type(token) is GraphicsFrame
            and token.depth < len(self.frames)
            and self.frames[token.depth] is token
        ):
            self._unwind(token.depth, token.group_count)

    def begin_figure(self) -> GraphicsFrame:
        """Make the present matrix and clip those of a fresh page, until `restore`."""
        token = self.save()
        state = self.surface.state
        self.initial = InitialState(state.ctm, state.clip, False, self.initial.to_page, self.initial.default)
        self.save()
        return token

    def begin_recording(self, drawing: Drawing, matrix: Matrix, to_page: Matrix = IDENTITY) -> GraphicsFrame:
        """Paint on `drawing` until `restore`: under `matrix`, unclipped, opaque, and with an empty path.

        `to_page` leads from the drawing's space to the present one, so that patterns keep their place.
        """
        token = self.save()
        token.painter = self.surface.painter
        self.surface.painter = drawing
        self.hidden_painter = None
        state = self.surface.state
        state.ctm, state.clip = matrix, None
        reset_compositing(state)
        self.path.clear()
        self.initial = InitialState(
            matrix, None, False, multiply(to_page, self.initial.to_page), self.initial.default
        )
        self.save()
        return token

    def init_graphics(self) -> None:
        state = self.surface.state
        state.ctm, state.clip = self.initial.matrix, self.initial.clip
        state.set_color(BLACK if self.transfer is None else self.transfer.color(BLACK))
        state.line_width, state.line_cap, state.line_join, state.miter_limit = 1.0, 0, 0, 10.0
        state.dash, state.dash_offset = (), 0.0
        self.path.clear()

    def null_device(self) -> None:
        self._set_hidden_painter(self.hidden_painter or self.surface.painter)
        self.surface.state.ctm, self.surface.state.clip = NULL_DEVICE_MATRIX, None
        self.initial = InitialState(NULL_DEVICE_MATRIX, None, False, self.initial.to_page, NULL_DEVICE_MATRIX)

    def end_group(self) -> None:
        group = self.groups.pop()
        self.surface.painter = group.outer
        group.finish()

    def adopt(self, frame: GraphicsFrame) -> None:
        """Take the parameters from `frame` that only PostScript has, leaving the path and the shared state
        alone.
        """
        self.font = frame.font
        self.selection = frame.selection
        self.transfer = frame.transfer
        self.rendering = frame.rendering
        self.saved_clips = frame.saved_clips
        if frame.hidden_painter is not self.hidden_painter:
            self._set_hidden_painter(frame.hidden_painter)

    def _set_hidden_painter(self, hidden: Painter | None) -> None:
        if hidden is None and self.hidden_painter is not None:
            self.surface.painter = self.hidden_painter
            self.hidden_painter = None
        elif hidden is not None and self.hidden_painter is None:
            self.hidden_painter = self.surface.painter
            self.surface.painter = NullDevice()

    def _push(self, is_from_save: bool) -> GraphicsFrame:
        if len(self.frames) >= self._most_frames:
            raise too_deep(self._most_frames, "graphics states")
        frame = GraphicsFrame(self, self.path.checkpoint(), is_from_save)
        self.frames.append(frame)
        return frame

    def _return_to(self, frame: GraphicsFrame, frame_stays: bool) -> None:
        self.surface.state = frame.state.copy() if frame_stays else frame.state
        self.path.rewind(frame.path, frame_stays)
        self.initial = frame.initial
        self.adopt(frame)
        if frame.page_device is not self.page_device and self.page_output is not None:
            left, self.page_device = self.page_device, frame.page_device
            self.page_output.reinstate(left)

    def _unwind(self, depth: int, group_count: int) -> None:
        while len(self.frames) > depth:
            frame = self.frames.pop()
            if frame.is_from_save:
                self._end_groups(frame.group_count)
            if frame.painter is not None:
                self.surface.painter, self.hidden_painter = frame.painter, frame.hidden_painter
            self._return_to(frame, False)
        self._end_groups(group_count)

    def _end_groups(self, kept: int) -> None:
        while len(self.groups) > kept:
            self.end_group()


def reset_compositing(state: GraphicsState) -> None:
    state.fill_alpha = state.stroke_alpha = 1.0
    state.blend_mode = "Normal"
    state.soft_mask = None


def solve(matrix: Matrix, x: float, y: float) -> tuple[float, float]:
    """The point that `matrix` takes to (x, y)."""
    a, b, c, d, e, f = matrix
    area = a * d - b * c
    if area == 0.0:
        raise PostScriptError("undefinedresult", "the matrix has no inverse")
    x, y = (d * (x - e) - c * (y - f)) / area, (a * (y - f) - b * (x - e)) / area
    # Rounding errors must not turn 0 into a tiny number, whose sign would change an angle.
    noise = 1e-9 / math.sqrt(abs(area))
    return (0.0 if abs(x) < noise else single(x), 0.0 if abs(y) < noise else single(y))
