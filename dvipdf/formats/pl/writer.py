"""Write a property list with the layout and the number forms of tftopl and vftovp."""

from collections.abc import Iterator
from contextlib import contextmanager

from dvipdf.errors import LimitError
from dvipdf.formats.tfm import UNITY
from dvipdf.hints import Final, Literal

MAX_LINES: Final = 1_000_000

CharcodeFormat = Literal["default", "ascii", "octal"]
CHARCODE_FORMATS: Final = ("default", "ascii", "octal")


def real(fix_word: int) -> str:
    """The shortest decimal that reads back as the same fix_word."""
    whole, fraction = divmod(abs(fix_word), UNITY)
    places, scale = 1, 10
    while True:
        # The largest candidate that still rounds to the fraction, but the nearest one at full length.
        digits = (2 * fraction + 1) * scale // (2 * UNITY)
        if scale > UNITY:
            digits = (2 * fraction * scale + UNITY) // (2 * UNITY)
        if 2 * digits * UNITY >= (2 * fraction - 1) * scale:
            return f"R {'-' if fix_word < 0 else ''}{whole}.{digits:0{places}}"
        places, scale = places + 1, scale * 10


class Writer:
    """A property list being written. `file` names the font that it is made from."""

    def __init__(self, file: str, charcode_format: CharcodeFormat = "default") -> None:
        self._file = file
        self.charcode_format = charcode_format
        self._lines: list[str] = []
        self._indent = ""
        self._before_closing = ""

    def text(self) -> str:
        return "".join(self._lines)

    def line(self, text: str) -> None:
        if len(self._lines) >= MAX_LINES:
            raise LimitError(f"{self._file}: its property list would have more than {MAX_LINES} lines")
        self._lines.append(f"{self._indent}{text}\n")

    def unfinished_line(self, text: str) -> None:
        self._lines.append(text)

    def put(self, *words: str) -> None:
        self.line(f"({' '.join(words)})")

    def put_wrapped(self, first: str, others: list[str]) -> None:
        self.put(f"\n{self._indent}   ".join([first, *others]))

    def close_after(self, text: str) -> None:
        """Put `text` on the line that closes the current group."""
        self._before_closing = text

    @contextmanager
    def group(self, *words: str) -> Iterator[None]:
        self.line(f"({' '.join(words)}")
        self._indent += "   "
        yield
        self.line(f"{self._before_closing})")
        self._before_closing = ""
        self._indent = self._indent[:-3]

    def code(self, code: int) -> str:
        letter = chr(code) if 32 < code < 127 else ""
        if self.charcode_format == "ascii":
            as_letter = letter not in "()"
        else:
            as_letter = self.charcode_format == "default" and letter.isalnum()
        return f"C {letter}" if as_letter else f"O {code:o}"
