"""The text state and the opacity that a form inherits (ISO 32000-1, 8.10.1).

Unlike colours, they cannot be filled in afterwards (templates.py). The text state moves the glyphs, and a
recorded opacity of 1 is not told from one that was never set. So such a form is run again for each user.
"""

from __future__ import annotations

import re

from dvipdf.errors import ContentLimitError
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.pdfcontent.stack import StateStack, TextStyle

MAX_RUNS: Final = 4096  # of one form
_MOST_BYTES: Final = 16 << 20  # of content in all the runs of one form
_FEW_RUNS: Final = 16  # they are allowed at any size
OPAQUE: Final = (1.0, 1.0, "Normal")

# A search may also find these operators within strings. That costs only a needless run.
_SHOWS: Final = rb"T[jJ]|Do\b|[)>]\s*['\"]"
_FIRST_TEXT: Final = re.compile(_SHOWS + rb"|Tf")
_NEXT_LINE: Final = re.compile(rb"T\*|Do\b|[)>]\s*['\"]")
_SETS_STATE: Final = re.compile(rb"\sgs\b|Do\b")


def compositing(state: GraphicsState) -> tuple[float, float, str]:
    return (state.fill_alpha, state.stroke_alpha, state.blend_mode)


class FormNeeds:
    """The parts of its user's state that the content of a form may depend on."""

    def __init__(self, content: bytes, is_group: bool) -> None:
        first = _FIRST_TEXT.search(content)
        self.text = first is not None
        self.font = first is not None and first[0] != b"Tf"
        self.leading = _NEXT_LINE.search(content) is not None
        # A group starts opaque and fades as a whole (11.6.6). So in effect does a form that sets no opacity.
        self.opacity = not is_group and _SETS_STATE.search(content) is not None
        self.runs: set[tuple[object, ...] | None] = set()
        self._most_runs = min(max(_MOST_BYTES // (len(content) + 1), _FEW_RUNS), MAX_RUNS)

    def admit(self, key: tuple[object, ...] | None) -> None:
        """Count a run of the form, unless it has had one with this key. Raises ContentLimitError."""
        if key not in self.runs and len(self.runs) >= self._most_runs:
            raise ContentLimitError(f"a form inherits more than {self._most_runs} text states and opacities")
        self.runs.add(key)


class Inheritance:
    """What one use of a form passes on to it. Uses with equal keys share a drawing."""

    def __init__(self, needs: FormNeeds, user: StateStack) -> None:
        state = user.surface.state
        self.style = user.style.copy() if needs.text else TextStyle()
        self.style.leading = self.style.leading if needs.leading else 0.0
        if not needs.font:
            self.style.font, self.style.size = None, 0.0
        self._text_mode = state.text_mode if needs.text else 0
        self._compositing = compositing(state) if needs.opacity else OPAQUE
        key = (self._text_mode, self._compositing, _style_key(self.style))
        self.key = None if key == (0, OPAQUE, _style_key(TextStyle())) else key

    def start(self, state: GraphicsState) -> None:
        """Set the state in which the form begins."""
        state.text_mode = self._text_mode
        state.fill_alpha, state.stroke_alpha, state.blend_mode = self._compositing

    def remainder(self, state: GraphicsState) -> GraphicsState:
        """The state to paint the form in. An opacity that the form has taken must not act twice."""
        if self._compositing != OPAQUE:
            state = state.copy()
            state.fill_alpha, state.stroke_alpha, state.blend_mode = OPAQUE
        return state


def resets_opacity(parameters: Dictionary) -> bool:
    """Whether a graphics state dictionary sets a value that passes for an inherited one in a recording."""
    return 1 in (parameters.get("ca"), parameters.get("CA")) or parameters.get("BM") == "Normal"


def _style_key(style: TextStyle) -> tuple[object, ...]:
    spacing = (style.letter_space, style.word_space, style.stretch, style.leading, style.rise)
    return (id(style.font), style.size, style.clips, spacing)
