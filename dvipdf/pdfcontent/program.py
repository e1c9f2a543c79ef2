"""Content streams in parsed form. The operands are checked once, however often the content is run."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.operations import read_content
from dvipdf.formats.pdf.parser import MAX_NUMBER, decimal
from dvipdf.graphics.color import BLACK, device_color
from dvipdf.hints import Final
from dvipdf.notices import excerpt

# The kinds of Step.
SAVE: Final = 0
RESTORE: Final = 1
MOVE_TO: Final = 2
LINE_TO: Final = 3
CURVE_TO: Final = 4
CLOSE_PATH: Final = 5
PAINT: Final = 6
CONCAT: Final = 7
FILL_COLOR: Final = 8
STROKE_COLOR: Final = 9
LINE_WIDTH: Final = 10
LINE_CAP: Final = 11
LINE_JOIN: Final = 12
DASH: Final = 13
MITER_LIMIT: Final = 14
RECTANGLE: Final = 15
CURVE_FROM_HERE: Final = 16
CURVE_TO_END: Final = 17
CLIP: Final = 18
TEXT: Final = 19
RESOURCE: Final = 20
NO_EFFECT: Final = 21

# What a painting or clipping operator does.
FILLS: Final = 1
STROKES: Final = 2
CLOSES: Final = 4
EVEN_ODD: Final = 8

# Each operator's kind, operands and flags (ISO 32000-1, annex A). The operands are written one letter each:
# n is a number, / a name, ( a string, [ an array and ? any object. A * accepts whatever is given.
_OPERATORS: Final[dict[str, tuple[int, str, int]]] = {
    "q": (SAVE, "", 0),
    "Q": (RESTORE, "", 0),
    "cm": (CONCAT, "nnnnnn", 0),
    "m": (MOVE_TO, "nn", 0),
    "l": (LINE_TO, "nn", 0),
    "c": (CURVE_TO, "nnnnnn", 0),
    "v": (CURVE_FROM_HERE, "nnnn", 0),
    "y": (CURVE_TO_END, "nnnn", 0),
    "h": (CLOSE_PATH, "", 0),
    "re": (RECTANGLE, "nnnn", 0),
    "n": (PAINT, "", 0),
    "S": (PAINT, "", STROKES),
    "s": (PAINT, "", STROKES | CLOSES),
    "f": (PAINT, "", FILLS),
    "F": (PAINT, "", FILLS),
    "f*": (PAINT, "", FILLS | EVEN_ODD),
    "B": (PAINT, "", FILLS | STROKES),
    "B*": (PAINT, "", FILLS | STROKES | EVEN_ODD),
    "b": (PAINT, "", FILLS | STROKES | CLOSES),
    "b*": (PAINT, "", FILLS | STROKES | CLOSES | EVEN_ODD),
    "W": (CLIP, "", FILLS),
    "W*": (CLIP, "", FILLS | EVEN_ODD),
    "g": (FILL_COLOR, "n", 0),
    "rg": (FILL_COLOR, "nnn", 0),
    "k": (FILL_COLOR, "nnnn", 0),
    "G": (STROKE_COLOR, "n", 0),
    "RG": (STROKE_COLOR, "nnn", 0),
    "K": (STROKE_COLOR, "nnnn", 0),
    "w": (LINE_WIDTH, "n", 0),
    "J": (LINE_CAP, "n", 0),
    "j": (LINE_JOIN, "n", 0),
    "M": (MITER_LIMIT, "n", 0),
    "d": (DASH, "[n", 0),
    **dict.fromkeys(["cs", "CS", "gs", "ri", "sh", "Do", "BMC"], (RESOURCE, "/", 0)),
    "i": (RESOURCE, "n", 0),
    **dict.fromkeys(["sc", "scn", "SC", "SCN", "BI"], (RESOURCE, "*", 0)),
    "BDC": (RESOURCE, "/?", 0),
    "EMC": (RESOURCE, "", 0),
    **dict.fromkeys(["BT", "ET", "T*"], (TEXT, "", 0)),
    **dict.fromkeys(["Tc", "Tw", "Tz", "TL", "Ts", "Tr"], (TEXT, "n", 0)),
    **dict.fromkeys(["Td", "TD"], (TEXT, "nn", 0)),
    **dict.fromkeys(["Tj", "'"], (TEXT, "(", 0)),
    "Tf": (TEXT, "/n", 0),
    "Tm": (TEXT, "nnnnnn", 0),
    "TJ": (TEXT, "[", 0),
    '"': (TEXT, "nn(", 0),
    **dict.fromkeys(["MP", "DP", "BX", "EX", "d0", "d1"], (NO_EFFECT, "*", 0)),
}
_LAST_DIGIT: Final = 57
_STAR: Final = 42
_NO_OPERANDS: Final[list[Value]] = []
_OPERAND_WORDS: Final = {"n": "number", "/": "name", "(": "string", "[": "array", "?": "object"}


class ContentStep:
    """One operator with its operands. `numbers` holds the numeric operands, including those in an array."""

    def __init__(self, kind: int, operator: str, flags: int, numbers: list[float]) -> None:
        self.kind = kind
        self.operator = operator
        self.flags = flags
        self.numbers = numbers
        self.operands = _NO_OPERANDS  # all of them, unless the operator takes only numbers
        self.color = device_color(numbers) if kind in (FILL_COLOR, STROKE_COLOR) else BLACK


class ContentProgram:
    """A piece of content, parsed into `steps`.

    Faulty operators are left out, and `problem` describes the first of them. `loose` is the text of any
    operands at the end that have no operator. A figure's content is read `as_viewers` read it: past any
    damage, and with no complaint of operands to spare.
    """

    def __init__(self, text: bytes, as_viewers: bool = False) -> None:
        self.text = text
        self.steps: list[ContentStep] = []
        self.loose = b""
        self.problem = ""
        self._as_viewers = as_viewers
        self._tolerant = False  # between BX and EX, unknown operators are ignored
        if not self._read_plain(text):
            content = read_content(text, as_viewers)
            self.steps, self.loose, self.problem = [], content.loose, content.problem
            for operator, operands in content.operations:
                self._add(operator, operands)

    def _read_plain(self, text: bytes) -> bool:
        """The fast path, for text that holds only numbers and valid operators. Return whether it did."""
        numbers: list[float] = []
        for word in text.split():
            if word[-1] <= _LAST_DIGIT and word[-1] != _STAR:
                try:
                    number = decimal(word)
                except ValueError:
                    return False
                if abs(number) > MAX_NUMBER:
                    return False
                numbers.append(number)
                continue
            model = _PLAIN_STEPS.get(word)
            if model is None or len(model.numbers) != len(numbers):
                return False
            if numbers:
                self.steps.append(ContentStep(model.kind, model.operator, model.flags, numbers))
                numbers = []
            else:
                self.steps.append(model)
        return not numbers

    def _add(self, operator: str, operands: list[Value]) -> None:
        known = _OPERATORS.get(operator)
        if known is None:
            if not self._tolerant:
                self._complain(f"'{excerpt(operator.encode('latin-1'), 20)}' is not a PDF operator")
            return
        kind, wanted, flags = known
        if kind == NO_EFFECT:
            self._tolerant = operator == "BX" or (self._tolerant and operator != "EX")
            return
        if wanted != "*" and len(operands) > len(wanted):
            if not self._as_viewers:
                self._complain(f"the operator {operator} has too many operands")
            operands = operands[len(operands) - len(wanted) :]
        numbers = _numbers(operands, wanted)
        if numbers is None:
            self._complain(f"the operator {operator} needs: {', '.join([_OPERAND_WORDS[k] for k in wanted])}")
            return
        step = ContentStep(kind, operator, flags, numbers)
        step.operands = operands
        self.steps.append(step)

    def _complain(self, problem: str) -> None:
        self.problem = self.problem or problem


def _numbers(operands: list[Value], wanted: str) -> list[float] | None:
    """The numbers among the operands, or None if the operands are not of the wanted kinds."""
    numbers: list[float] = []
    checked = wanted != "*"
    if checked and len(operands) != len(wanted):
        return None
    for index, operand in enumerate(operands):
        if isinstance(operand, float):
            kind = "n"
            numbers.append(operand)
        elif isinstance(operand, int):
            kind = "n"
            numbers.append(float(operand))
        elif isinstance(operand, list):
            kind = "["
            numbers.extend([float(item) for item in operand if isinstance(item, (int, float))])
        else:
            kind = "/" if isinstance(operand, str) else "(" if isinstance(operand, bytes) else "?"
        if checked and wanted[index] != kind and wanted[index] != "?":
            return None
    return numbers


_PLAIN_STEPS: Final = {
    operator.encode("ascii"): ContentStep(kind, operator, flags, [0.0] * len(wanted))
    for operator, (kind, wanted, flags) in _OPERATORS.items()
    if kind < TEXT and not wanted.strip("n")
}
