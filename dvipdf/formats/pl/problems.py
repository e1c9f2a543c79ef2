"""What the compilers find wrong and recover from."""

from dvipdf.hints import Final
from dvipdf.records import NamedTuple

MAX_PROBLEMS: Final = 200
_SHOWN_COLUMNS: Final = 100


class Problem(NamedTuple):
    """One fault in a property list.

    `line` and `column` count from 1, and are 0 if the fault has no single place. `excerpt` is the line, with
    a second line that points at the column.
    """

    file: str
    message: str
    is_error: bool
    line: int = 0
    column: int = 0
    excerpt: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}" if self.line else self.file
        head = f"{place}: {'error' if self.is_error else 'warning'}: {self.message}"
        return f"{head}\n{self.excerpt}" if self.excerpt else head


class Problems:
    """Collects the problems of one file. `at` is an index into its text."""

    def __init__(self, file: str, text: str = "") -> None:
        self.file = file
        self.has_errors = False
        self._text = text
        self._found: dict[tuple[int | None, str], bool] = {}
        self._overflowed = False

    def error(self, message: str, at: int | None = None) -> None:
        self.has_errors = True
        self._add(message, at, is_error=True)

    def warn(self, message: str, at: int | None = None) -> None:
        self._add(message, at, is_error=False)

    def _add(self, message: str, at: int | None, is_error: bool) -> None:
        if len(self._found) < MAX_PROBLEMS:
            self._found[at, message] = is_error
        elif (at, message) not in self._found:
            self._overflowed = True

    def all(self) -> list[Problem]:
        """All the problems. Those that have a place come first, in the file's order."""
        order = sorted(self._found, key=lambda key: len(self._text) + 1 if key[0] is None else key[0])
        problems = [self._placed(message, at, self._found[at, message]) for at, message in order]
        if self._overflowed:
            problems.append(Problem(self.file, f"only {MAX_PROBLEMS} problems are listed", self.has_errors))
        return problems

    def _placed(self, message: str, at: int | None, is_error: bool) -> Problem:
        if at is None:
            return Problem(self.file, message, is_error)
        line_start = self._text.rfind("\n", 0, at) + 1
        start = max(line_start, at - _SHOWN_COLUMNS * 3 // 4)
        line = self._text[start : start + _SHOWN_COLUMNS].partition("\n")[0]
        shown = "".join(letter if letter.isprintable() else "?" for letter in line)
        excerpt = f"    {shown}\n    {' ' * (at - start)}^"
        number = self._text.count("\n", 0, at) + 1
        return Problem(self.file, message, is_error, number, at - line_start + 1, excerpt)
