"""The values of one property: numbers in their six forms, and strings."""

import re
from collections.abc import Collection, Iterator

from dvipdf.formats.pl.names import FACES
from dvipdf.formats.pl.syntax import ListProperty, Source
from dvipdf.formats.tfm import UNITY
from dvipdf.hints import Final

_RADIX: Final = {"D": 10, "O": 8, "H": 16}
_BLANKS: Final = re.compile(r"[ \n]*")
_DIGITS: Final = {8: re.compile(r"[0-7]*"), 10: re.compile(r"[0-9]*"), 16: re.compile(r"[0-9A-Fa-f]*")}
_REAL: Final = re.compile(r"([-+ \n]*)([0-9]*)(?:\.([0-9]*))?")
_LINE_BREAK: Final = re.compile(r"\n[ \n]*")
_REAL_LIMIT: Final = 2048 * UNITY


class Values:
    """A reader of one property's values, from left to right. A bad value and all after it count as 0."""

    def __init__(self, source: Source, item: ListProperty) -> None:
        self._source = source
        self._text = source.text
        self._item = item
        self._at = item.start
        self._end = source.next_parenthesis(item.start, item.end)
        self._failed = False

    def peek(self) -> str:
        """The next character that is not blank, in upper case, or "" at the end."""
        self._match(_BLANKS)
        return self._text[self._at].upper() if self._at < self._end else ""

    def skip_rest(self) -> None:
        self._at = self._end

    def fail(self, message: str, at: int | None = None) -> int:
        if not self._failed:
            self._source.problems.error(message, self._at if at is None else at)
        self._failed = True
        self.skip_rest()
        return 0

    def abandon(self, message: str) -> None:
        """Report the whole property, and ignore what is left of it."""
        self.fail(message, self._item.at)

    def finish(self) -> None:
        if self.peek() or self._end < self._item.end:
            self.fail(f"{self._item.name} takes nothing more; is a ) missing?")

    def properties(self, names: Collection[str]) -> Iterator[tuple[ListProperty, "Values"]]:
        """Yield the list that follows the values read so far. Each property is finished after its turn."""
        for item in self._source.properties(self._at, self._item.end, names, f"of {self._item.name}"):
            values = Values(self._source, item)
            yield item, values
            values.finish()
        self._at = self._end = self._item.end

    def byte(self) -> int:
        form = self._form("CDOHF")
        if form == "C":
            if not "!" <= self._text[self._at : min(self._at + 1, self._end)] <= "~":
                return self.fail(
                    "C takes one visible ASCII character, not a parenthesis; use O or D for others"
                )
            self._at += 1
            return ord(self._text[self._at - 1])
        if form == "F":
            face = self._text[self._at : min(self._at + 3, self._end)].upper()
            if face not in FACES:
                return self.fail("expected a face code: M, B or L, then R or I, then R, C or E")
            self._at += 3
            return FACES.index(face)
        return self._integer(_RADIX[form], 255) if form else 0

    def four_bytes(self, allow_decimal: bool) -> int:
        form = self._form("DOH" if allow_decimal else "OH")
        if not form:
            return 0
        value = self._integer(_RADIX[form], 0xFFFFFFFF)
        if (stray := self._match(_DIGITS[16]))[0]:
            self.fail(f"this is not a digit of base {_RADIX[form]}", stray.start())
        return value

    def real(self) -> int:
        """A real number, as a fix_word. Digits after the seventh decimal place are ignored."""
        if not self._form("RD"):
            return 0
        start = self._at
        signs, whole, decimals = self._match(_REAL).groups("")
        sign = -1 if signs.count("-") % 2 else 1
        fraction = (int(decimals[:7].ljust(7, "0")) * 2 * UNITY // 10**7 + 1) // 2
        units = int(whole.lstrip("0")[:5] or "0") * UNITY
        if units + fraction >= _REAL_LIMIT:
            self.fail("a real number must be less than 2048", start)
            return sign * fraction if units < _REAL_LIMIT else 0
        if self._text[self._at : self._at + 1] == ",":
            self.fail("a real number takes a decimal point and no comma")
        return sign * (units + fraction)

    def plain_string(self) -> bytes:
        """The text up to the next parenthesis."""
        text = self._string(self._end)
        self.skip_rest()
        return text

    def balanced_string(self) -> bytes:
        """The text up to the property's own closing parenthesis."""
        text = self._string(self._item.end)
        self._at = self._end = self._item.end
        return text

    def hex_string(self) -> bytes:
        digits = []
        for at in range(self._at, self._end):
            letter = self._text[at]
            if letter in "0123456789ABCDEFabcdef":
                digits.append(letter)
            elif letter not in " \n":
                self._source.problems.error("this is not a hexadecimal digit, and counts as 0", at)
                # VPtoVF also takes the characters before ) for the end, when they begin a byte.
                if letter < ")" and len(digits) % 2 == 0:
                    break
                digits.append("0")
        if len(digits) % 2:
            self._source.problems.warn("an odd number of hexadecimal digits; a 0 is added", self._end)
            digits.append("0")
        self.skip_rest()
        return bytes.fromhex("".join(digits))

    def _string(self, end: int) -> bytes:
        self._match(_BLANKS)
        text = _LINE_BREAK.sub(" ", self._text[self._at : end])
        if text.isascii() and text.isprintable():
            return text.encode()
        if not text.isascii():
            self._source.problems.warn("only ASCII fits here; other characters become zero bytes", self._at)
        raw = text.encode("utf-8", "surrogateescape")
        if any(byte < 32 or byte == 127 for byte in raw):
            self._source.problems.error("control characters in this string become ?", self._at)
        return bytes(0 if byte > 127 else byte if 32 <= byte < 127 else ord("?") for byte in raw)

    def _form(self, forms: str) -> str:
        form = self.peek()
        if not form or form not in forms:
            choices = f"{', '.join(forms[:-1])} or {forms[-1]}"
            self.fail(f"expected {choices} and then a value; 0 is used")
            return ""
        self._at += 1
        self._match(_BLANKS)
        return form

    def _integer(self, radix: int, largest: int) -> int:
        digits = self._match(_DIGITS[radix])
        value = int(digits[0].lstrip("0")[:12] or "0", radix)
        if value > largest:
            return self.fail(f"the largest value here is D {largest}; 0 is used", digits.start())
        return value

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str]:
        found = pattern.match(self._text, self._at, self._end)
        assert found is not None  # every pattern matches the empty string
        self._at = found.end()
        return found
