"""The parentheses of a property list: which properties there are, and where their values lie."""

import re
from collections.abc import Collection, Iterator

from dvipdf.errors import FormatError, LimitError, suggest
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.text import decode_text
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

MAX_SOURCE_BYTES: Final = 8 << 20
# Indentation is trusted as a sign of the nesting after this many regular lines.
_REGULAR_LINES: Final = 10
_MAX_SUGGESTIONS: Final = 50

_PARENTHESIS: Final = re.compile(r"[()]")
_NAME: Final = re.compile(r"[ \n]*([A-Za-z0-9/>]*)")
_NOT_BLANK: Final = re.compile(r"[^ \n]")


class ListProperty(NamedTuple):
    """The text from `start` to `end` is all that follows the name, up to the closing parenthesis."""

    name: str
    at: int
    start: int
    end: int


class Source:
    """The text of a PL or VPL file."""

    def __init__(self, data: bytes, file: str) -> None:
        if len(data) > MAX_SOURCE_BYTES:
            raise LimitError(f"{file}: a property list may have at most {MAX_SOURCE_BYTES >> 20} MB")
        try:
            # A byte that is not UTF-8 is kept as one byte, since strings are measured in bytes.
            text = decode_text(data, "surrogateescape")
        except UnicodeDecodeError:
            raise FormatError(
                file, None, "this is a binary file or damaged UTF-16, not a property list"
            ) from None
        if "\0" in text[:32]:
            raise FormatError(file, None, "this is a binary file, not a property list")
        self.text = re.sub("[\t\f\xa0\udca0]", " ", text)
        self.problems = Problems(file, self.text)
        self._suggestions = 0
        self._check_indentation(text)

    def properties(self, start: int, end: int, names: Collection[str], where: str) -> Iterator[ListProperty]:
        """Yield the properties in a stretch of text that have one of `names`, and report the rest."""
        text = self.text
        while found := _NOT_BLANK.search(text, start, end):
            start = found.start()
            if text[start] == "(":
                item = self._property(start, end)
                if item.name in names:
                    yield item
                elif item.name != "COMMENT":
                    self._refuse_name(item, names, where)
                start = item.end + 1
            elif text[start] == ")":
                self.problems.error("this ) closes nothing", start)
                start += 1
            else:
                self.problems.error("text outside parentheses is ignored; write (COMMENT ...)", start)
                start = self.next_parenthesis(start, end)

    def next_parenthesis(self, start: int, end: int) -> int:
        found = _PARENTHESIS.search(self.text, start, end)
        return found.start() if found else end

    def _property(self, opening: int, limit: int) -> ListProperty:
        name = _NAME.match(self.text, opening + 1, limit)
        assert name is not None  # the pattern matches the empty string
        depth = 1
        for found in _PARENTHESIS.finditer(self.text, name.end(), limit):
            depth += 1 if found[0] == "(" else -1
            if depth == 0:
                return ListProperty(name[1].upper(), name.start(1), name.end(), found.start())
        self.problems.error("the file ends before this ( is closed", opening)
        return ListProperty(name[1].upper(), name.start(1), name.end(), limit)

    def _refuse_name(self, item: ListProperty, names: Collection[str], where: str) -> None:
        message = f"{item.name[:40] or 'this'} is not a property {where}, and is ignored"
        self._suggestions += 1
        if self._suggestions <= _MAX_SUGGESTIONS:
            message += suggest(item.name, [*names, "COMMENT"])
        self.problems.error(message, item.at)

    def _check_indentation(self, text: str) -> None:
        """A lost parenthesis shows where a regularly indented file stops being regular."""
        depth = step = regular = at = 0
        for line in text.split("\n"):
            content = line.lstrip(" ")
            indent = len(line) - len(content)
            if not content or content[0] in "\t\f\xa0":
                pass
            elif depth and not step:
                step, regular = (0, 0) if indent % depth else (indent // depth, 1)
            elif indent == depth * step:
                regular += 1
            else:
                if regular >= _REGULAR_LINES:
                    message = f"the indentation does not fit the {depth} open parentheses; is one missing?"
                    self.problems.error(message, at + indent)
                step = regular = 0
            for parenthesis in _PARENTHESIS.findall(content):
                depth = depth + 1 if parenthesis == "(" else max(depth - 1, 0)
            at += len(line) + 1
