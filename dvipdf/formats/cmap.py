"""CMaps, which map the character codes of a composite font to its glyphs (Adobe Technical Note 5014).

One model serves the TeX installation's files, the CMaps that PostScript code builds, and those in PDF files.
"""

from __future__ import annotations

import marshal
import re
from collections.abc import Iterator
from itertools import islice, takewhile

from dvipdf.errors import FormatError
from dvipdf.formats.pdf.parser import Reader
from dvipdf.hints import Any, Final

Target = int | str | bytes  # a CID, a glyph name, or the bytes of a code or of UTF-16 text
_Range = tuple[int, bytes, bytes, int, Target]  # serial number, first and last code, font, first target

LONGEST_CODE: Final = 4  # bytes
MOST_WIDE_RANGES: Final = 1024  # Adobe's CMaps have none
MOST_CODE_SPACES: Final = 100

_TOKEN: Final = rb"%[^\r\n]*|<<|<[^<>]*>|\((?:[^()\\]|\\.){0,512}+\)|/?[^\s<>()\[\]{}/%]+|\S"
_BLOCK: Final = rb"begin(codespacerange|(?:cid|bf|notdef)(?:range|char))"
_LAST_CID: Final = 0xFFFF
_MOST_LISTED_CODES: Final = 1 << 17  # twice what a font can have, as ranges may overlap
_LONGEST_TARGET: Final = 512  # bytes (ISO 32000-1, 9.10.3)


class CodeRanges:
    """Ranges of codes with their targets. Where ranges overlap, the later one counts."""

    def __init__(self) -> None:
        # A range whose codes differ only in the last byte is filed under the bytes before it.
        self._rows: dict[bytes, list[_Range]] = {}
        self._stored_rows: dict[bytes, bytes] = {}  # from the cache; a document needs few of them
        self.wide: list[_Range] = []
        self.count = 0

    def add(self, low: bytes, high: bytes, font: int, target: Target) -> None:
        row = self._rows.setdefault(low[:-1], self._row(low[:-1])) if low[:-1] == high[:-1] else self.wide
        row.append((self.count, low, high, font, target))
        self.count += 1

    def _row(self, prefix: bytes) -> list[_Range]:
        if prefix not in self._rows and prefix in self._stored_rows:
            self._rows[prefix] = marshal.loads(self._stored_rows[prefix])
        return self._rows.get(prefix, [])

    def targets(self) -> Iterator[tuple[bytes, Target]]:
        """Each code with its target, in the order in which they were defined."""
        ranges = [entry for prefix in {**self._stored_rows, **self._rows} for entry in self._row(prefix)]
        pairs = (
            (_following(low, step), _advanced(first, step))
            for _, low, high, _, first in sorted(ranges + self.wide)
            for step in range(int.from_bytes(high) - int.from_bytes(low) + 1)
        )
        return islice(pairs, _MOST_LISTED_CODES)

    def as_data(self) -> tuple[Any, ...]:
        rows = self._stored_rows | {prefix: marshal.dumps(row) for prefix, row in self._rows.items()}
        return rows, self.wide, self.count

    def load_data(self, data: tuple[Any, ...]) -> None:
        self._stored_rows, self.wide, self.count = data

    def find(self, code: bytes) -> tuple[int, Target, int] | None:
        """The font number and the first target of a code's range, and the code's place in that range."""
        found = [
            entry
            for row in (self._row(code[:-1]), self.wide)
            for entry in row
            if entry[1] <= code <= entry[2] and len(entry[1]) == len(code)
        ]
        if not found:
            return None
        _, low, _, font, target = max(found)
        return font, target, int.from_bytes(code) - int.from_bytes(low)


class CMap:
    """A mapping from character codes to a font number and a target in that font."""

    def __init__(self, name: str = "") -> None:
        self.name = name
        self.ordering = ""  # the character collection of its CIDs, such as Japan1
        self.supplement = 0
        self.is_vertical = False
        self.parent_name = ""  # the operand of usecmap
        self.parent: CMap | None = None
        self.spaces: list[tuple[bytes, bytes]] = []
        self.mapped = CodeRanges()
        self.undefined = CodeRanges()  # what codes with no mapping show

    def lineage(self) -> Iterator[CMap]:
        """This CMap, the one that it uses, and so on."""
        cmap: CMap | None = self
        while cmap is not None:
            yield cmap
            cmap = cmap.parent

    def code_length(self, text: bytes) -> int:
        """The length of the first code in `text`, or 0 if no code space has it."""
        for cmap in self.lineage():
            for low, high in cmap.spaces:
                bounds = zip(low, text, high, strict=False)
                if 0 < len(low) <= len(text) and all(a <= byte <= b for a, byte, b in bounds):
                    return len(low)
        return 0

    def codes(self, text: bytes) -> Iterator[bytes]:
        """The codes in a string. An invalid one has the length of the shortest (ISO 32000-1, 9.7.6.3)."""
        at, lengths = 0, {len(low) for cmap in self.lineage() for low, _ in cmap.spaces}
        while at < len(text):
            length = (len(lengths) > 1 and self.code_length(text[at : at + LONGEST_CODE])) or min(lengths)
            yield text[at : at + length]
            at += length

    def look_up(self, code: bytes) -> tuple[int, Target] | None:
        """The font number and the target of a code, or None if it has no mapping."""
        for cmap in self.lineage():
            if found := cmap.mapped.find(code):
                return found[0], _advanced(found[1], found[2])
        return None

    def notdef(self, code: bytes) -> tuple[int, Target]:
        """The font number and the target that stand in for a code with no mapping."""
        for cmap in self.lineage():
            if found := cmap.undefined.find(code):
                return found[0], found[1]
        return 0, 0

    def cid(self, code: bytes) -> int:
        """The CID of a code, or 0 if it has none."""
        found = self.look_up(code)
        return found[1] if found and isinstance(found[1], int) and found[1] <= _LAST_CID else 0

    def texts(self) -> dict[int, str]:
        """The text of each code, in a CMap that leads to Unicode (ISO 32000-1, 9.10.3)."""
        texts = {
            int.from_bytes(code): target.decode("utf-16-be", "ignore")
            for code, target in self.mapped.targets()
            if isinstance(target, bytes)
        }
        return {code: text for code, text in texts.items() if text.strip("\0")}

    def as_data(self) -> tuple[Any, ...]:
        """The CMap without its parent, as plain data for the cache."""
        header = (self.name, self.ordering, self.supplement, self.is_vertical, self.parent_name)
        return header, self.spaces, self.mapped.as_data(), self.undefined.as_data()

    @staticmethod
    def from_data(data: tuple[Any, ...]) -> CMap:
        cmap = CMap()
        header, cmap.spaces, mapped, undefined = data
        cmap.name, cmap.ordering, cmap.supplement, cmap.is_vertical, cmap.parent_name = header
        cmap.mapped.load_data(mapped)
        cmap.undefined.load_data(undefined)
        return cmap


def identity_cmap(name: str, length: int = 2) -> CMap:
    """Identity-H or Identity-V, under which each code of `length` bytes is its own CID."""
    cmap = CMap(name)
    cmap.ordering, cmap.is_vertical = "Identity", name.endswith("V")
    cmap.spaces.append((b"\0" * length, b"\xff" * length))
    cmap.mapped.add(*cmap.spaces[0], 0, 0)
    return cmap


def decode_cmap(data: bytes, file: str) -> CMap:
    """Read a CMap file. The CMap that it uses is only named, in `parent_name`. Raises FormatError."""
    tokens, cmap = _tokens(data), CMap()
    if b"begincmap" not in tokens:
        raise FormatError(file, None, "expected a CMap, but it has no begincmap")
    if problem := next(_read(cmap, tokens), ""):
        raise FormatError(file, None, f"the CMap is damaged: {problem}")
    return cmap


def read_unicode_map(data: bytes) -> dict[int, str]:
    """The text of each code in a PDF font's ToUnicode CMap. Like viewers, we pass over what is malformed."""
    cmap = CMap()
    list(_read(cmap, _tokens(data)))
    return cmap.texts()


def _tokens(data: bytes) -> list[bytes]:
    return [token for token in re.findall(_TOKEN, data) if token[:1] != b"%"]


def _read(cmap: CMap, tokens: list[bytes]) -> Iterator[str]:
    """Fill in `cmap`. Each problem is yielded as it is met, so that the caller may stop or go on."""
    stream, previous, font = iter(tokens), b"", 0
    for token in stream:
        try:
            if token == b"endcmap":
                break
            if block := re.fullmatch(_BLOCK, token):
                yield from _read_block(cmap, block[1].decode(), stream, font)
            elif token == b"usecmap":
                cmap.parent_name = previous[1:].decode("latin-1")
            elif token == b"usefont":
                font = _number(previous)
            elif token.startswith(b"<") and token.endswith(b">"):
                yield "it has a code outside any block"
            elif previous == b"/CMapName":
                cmap.name = token.strip(b"/()").decode("latin-1")
            elif previous == b"/Ordering":
                cmap.ordering = token.strip(b"/()").decode("latin-1")
            elif previous == b"/Supplement":
                cmap.supplement = _number(token)
            elif previous == b"/WMode":
                cmap.is_vertical = _number(token) == 1
        except ValueError as error:
            yield str(error)
        previous = token
    else:
        yield "it ends before endcmap"
    if not cmap.spaces and not cmap.parent_name:
        yield "it has no code space"
    if len(cmap.spaces) > MOST_CODE_SPACES:
        yield f"it has more than {MOST_CODE_SPACES} code spaces"
    if len(cmap.mapped.wide) + len(cmap.undefined.wide) > MOST_WIDE_RANGES:
        yield f"more than {MOST_WIDE_RANGES} of its ranges vary in more than their last byte"


def _read_block(cmap: CMap, kind: str, stream: Iterator[bytes], font: int) -> Iterator[str]:
    ranges = cmap.undefined if kind.startswith("notdef") else cmap.mapped
    end, target_of = b"end" + kind.encode(), _base_target if kind.startswith("bf") else _number
    operands = takewhile(end.__ne__, stream)
    for first in operands:
        last = next(operands, end) if kind.endswith("range") else first
        target = b"" if kind == "codespacerange" else next(operands, end)
        listed = list(takewhile(b"]".__ne__, operands)) if target == b"[" else []
        try:
            low, high = _code(first), _code(last)
            if len(low) != len(high) or low > high:
                yield f"<{low.hex()}> <{high.hex()}> is no range"
            elif not target:
                cmap.spaces.append((low, high))
            elif not listed:
                ranges.add(low, high, font, target_of(target))
            for step, item in enumerate(listed[: int.from_bytes(high) - int.from_bytes(low) + 1]):
                ranges.add(_following(low, step), _following(low, step), font, target_of(item))
        except ValueError as error:
            yield str(error)


def _base_target(token: bytes) -> Target:
    return token[1:].decode("latin-1") if token.startswith(b"/") else _string(token)[:_LONGEST_TARGET]


def _code(token: bytes) -> bytes:
    code = _string(token)
    if not 0 < len(code) <= LONGEST_CODE:
        raise ValueError(f"it has a code of {len(code)} bytes")
    return code


def _string(token: bytes) -> bytes:
    try:
        return Reader(token, "").string()
    except FormatError:
        raise ValueError(f"expected a code, but found {_shown(token)}") from None


def _number(token: bytes) -> int:
    if not token.isdigit() or len(token) > 9:
        raise ValueError(f"expected a number, but found {_shown(token)}")
    return int(token)


def _shown(token: bytes) -> str:
    return ascii(token[:20].decode("latin-1"))


def _advanced(target: Target, steps: int) -> Target:
    if isinstance(target, int):
        return target + steps
    return target if isinstance(target, str) else _following(target, steps)


def _following(code: bytes, steps: int) -> bytes:
    return ((int.from_bytes(code) + steps) % (1 << 8 * len(code))).to_bytes(len(code))
