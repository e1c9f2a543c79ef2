"""CMaps, which map the character codes of a composite font to its glyphs (Adobe Technical Note 5014).

One model serves the CMap files of the TeX installation and the CMaps that PostScript code builds.
"""

from __future__ import annotations

import marshal
import re
from collections.abc import Iterator
from typing import Any, Final

from dvipdf.errors import FormatError

Target = int | str | bytes  # a CID, a glyph name, or the bytes of a code or of UTF-16 text
_Range = tuple[int, bytes, bytes, int, Target]  # serial number, first and last code, font, first target

LONGEST_CODE: Final = 4  # bytes
MOST_WIDE_RANGES: Final = 1024  # Adobe's CMaps have none
MOST_CODE_SPACES: Final = 100

_TOKEN: Final = re.compile(rb"%[^\r\n]*|<<|<[^<>]*>|\([^()]*\)|/?[^\s<>()\[\]{}/%]+|\S")
_BLOCK: Final = re.compile(rb"begin(codespacerange|(?:cid|bf|notdef)(?:range|char))")
_LAST_CID: Final = 0xFFFF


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

    def rows(self) -> list[list[_Range]]:
        """All ranges but the wide ones, grouped by the bytes before the last."""
        return [self._row(prefix) for prefix in {**self._stored_rows, **self._rows}]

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


def identity_cmap(name: str) -> CMap:
    """Identity-H or Identity-V, under which each code of two bytes is its own CID."""
    cmap = CMap(name)
    cmap.ordering, cmap.is_vertical = "Identity", name.endswith("V")
    cmap.spaces.append((b"\0\0", b"\xff\xff"))
    cmap.mapped.add(b"\0\0", b"\xff\xff", 0, 0)
    return cmap


def decode_cmap(data: bytes, file: str) -> CMap:
    """Read a CMap file. The CMap that it uses is only named, in `parent_name`. Raises FormatError."""
    tokens = [token for token in _TOKEN.findall(data) if token[:1] != b"%"]
    if b"begincmap" not in tokens:
        raise FormatError(file, None, "expected a CMap, but it has no begincmap")
    cmap = CMap()
    try:
        _read(cmap, tokens)
    except ValueError as error:
        raise FormatError(file, None, f"the CMap is damaged: {error}") from None
    return cmap


def _read(cmap: CMap, tokens: list[bytes]) -> None:
    stream, previous, font = iter(tokens), b"", 0
    for token in stream:
        if token == b"endcmap":
            break
        if block := _BLOCK.fullmatch(token):
            _read_block(cmap, block[1].decode(), stream, font)
        elif token == b"usecmap":
            cmap.parent_name = previous[1:].decode("latin-1")
        elif token == b"usefont":
            font = _number(previous)
        elif token.startswith(b"<") and token.endswith(b">"):
            raise ValueError("it has a code outside any block")
        elif previous == b"/CMapName":
            cmap.name = token.strip(b"/()").decode("latin-1")
        elif previous == b"/Ordering":
            cmap.ordering = token.strip(b"/()").decode("latin-1")
        elif previous == b"/Supplement":
            cmap.supplement = _number(token)
        elif previous == b"/WMode":
            cmap.is_vertical = _number(token) == 1
        previous = token
    else:
        raise ValueError("it ends before endcmap")
    if not cmap.spaces and not cmap.parent_name:
        raise ValueError("it has no code space")
    if len(cmap.spaces) > MOST_CODE_SPACES:
        raise ValueError(f"it has more than {MOST_CODE_SPACES} code spaces")
    if len(cmap.mapped.wide) + len(cmap.undefined.wide) > MOST_WIDE_RANGES:
        raise ValueError(f"more than {MOST_WIDE_RANGES} of its ranges vary in more than their last byte")


def _read_block(cmap: CMap, kind: str, stream: Iterator[bytes], font: int) -> None:
    ranges = cmap.undefined if kind.startswith("notdef") else cmap.mapped
    end, is_range = b"end" + kind.encode(), kind.endswith("range")
    while (token := next(stream, b"")) != end:
        low = _code(token)
        high = _code(next(stream, b"")) if is_range else low
        if len(low) != len(high) or low > high:
            raise ValueError(f"<{low.hex()}> <{high.hex()}> is no range")
        if kind == "codespacerange":
            cmap.spaces.append((low, high))
        elif not kind.startswith("bf"):
            ranges.add(low, high, font, _number(next(stream, b"")))
        elif (token := next(stream, b"")) != b"[":
            ranges.add(low, high, font, _base_target(token))
        else:
            code = low
            while (token := next(stream, b"")) != b"]":
                ranges.add(code, code, font, _base_target(token))
                code = _following(code, 1)


def _base_target(token: bytes) -> Target:
    return token[1:].decode("latin-1") if token.startswith(b"/") else _string(token)


def _code(token: bytes) -> bytes:
    code = _string(token)
    if not 0 < len(code) <= LONGEST_CODE:
        raise ValueError(f"it has a code of {len(code)} bytes")
    return code


def _string(token: bytes) -> bytes:
    if not re.fullmatch(rb"<[\s0-9a-fA-F]*>", token):
        raise ValueError(f"expected a code, but found {_shown(token)}")
    digits = b"".join(token[1:-1].split()).decode()
    return bytes.fromhex(digits + "0" * (len(digits) % 2))


def _number(token: bytes) -> int:
    if not token.isdigit() or len(token) > 9:
        raise ValueError(f"expected a number, but found {_shown(token)}")
    return int(token)


def _shown(token: bytes) -> str:
    return ascii(token[:20].decode("latin-1")) if token else "the end of the file"


def _advanced(target: Target, steps: int) -> Target:
    if isinstance(target, int):
        return target + steps
    return target if isinstance(target, str) else _following(target, steps)


def _following(code: bytes, steps: int) -> bytes:
    return ((int.from_bytes(code) + steps) % (1 << 8 * len(code))).to_bytes(len(code))
