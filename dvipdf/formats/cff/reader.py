"""Reads CFF font sets and Type 2 charstrings (Adobe Technical Notes 5176 and 5177).

fontTools runs the charstrings. The tables are read here, because it refuses or misreads many of those that
subsetters write: a default or overlong charset, the code 0 in an encoding, and entries with no operands.
"""

from __future__ import annotations

import struct
from collections.abc import Callable

from fontTools.cffLib import cffExpertSubsetStrings, cffIExpertStrings
from fontTools.misc.psCharStrings import T2CharString, T2OutlineExtractor, T2WidthExtractor
from fontTools.pens.recordingPen import RecordingPen

from dvipdf.errors import FormatError, reraise_at_memory_limit
from dvipdf.formats.cff.strings import STANDARD_STRINGS, DictKey
from dvipdf.formats.cff.structure import (
    CffIndex,
    DictEntries,
    decode_integer,
    decode_number,
    read_dict,
    read_selectors,
)
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.outlines import encode_outline
from dvipdf.hints import Any, Final
from dvipdf.library_messages import silence_log
from dvipdf.records import NamedTuple

silence_log("fontTools")

MAX_SUBR_BYTES: Final = 200_000  # run for one glyph; a charstring holds 65,535
_MOST_PARTS: Final = 256
_HAS_SUPPLEMENT: Final = 0x80
# The ranges of codes that the expert encoding uses (Adobe Technical Note 5176, appendix B).
_EXPERT_CODES: Final = (
    (32, 34), (36, 63), (65, 69), (73, 73), (76, 79), (82, 84), (86, 91), (93, 126), (161, 163), (166, 170),
    (172, 172), (175, 175), (178, 179), (182, 184), (188, 197), (200, 255),
)  # fmt: skip


class CffPart(NamedTuple):
    """A Private dictionary, and the matrix that goes with it in a CID-keyed font."""

    matrix: list[float] | None
    subrs: list[bytes]
    nominal_width: float
    default_width: float


class CffFont(NamedTuple):
    """One font of a CFF font set. If it is CID-keyed, it has no encoding and names such as cid00001."""

    name: str
    matrix: list[float] | None
    box: list[float]
    encoding: list[str] | None
    glyphs: dict[str, tuple[int, bytes]]  # the index of its part, and its charstring
    parts: list[CffPart]
    global_subrs: list[bytes]


def decode_cff(data: bytes, file: str) -> list[CffFont]:
    try:
        if data[0] != 1:
            raise ValueError("its version is not 1")
        names = CffIndex(data, data[2])
        tops = CffIndex(data, names.end)
        strings = CffIndex(data, tops.end)
        shared = CffIndex(data, strings.end).items()
        known = [*STANDARD_STRINGS, *[string.decode("latin-1") for string in strings.items()]]
        if not 0 < tops.count <= _MOST_PARTS:
            raise ValueError(f"it has {tops.count} fonts")
        return [
            _font(data, names[number].decode("latin-1"), read_dict(top), known, shared)
            for number, top in enumerate(tops.items())
        ]
    except (ValueError, LookupError, struct.error) as error:
        raise FormatError(file, None, f"cannot read the CFF data ({type(error).__name__})") from None


def expert_encoding() -> list[str]:
    """The predefined Expert encoding, whose glyphs come in the order of the Expert character set."""
    codes = [code for first, last in _EXPERT_CODES for code in range(first, last + 1)]
    names = dict(zip(codes, cffIExpertStrings[1:], strict=True))
    return [names.get(code, NOTDEF) for code in range(256)]


def _font(data: bytes, name: str, top: DictEntries, strings: list[str], global_subrs: list[bytes]) -> CffFont:
    charstrings = CffIndex(data, decode_integer(top[DictKey.CHARSTRINGS][0])).items()
    count, is_cid_keyed = len(charstrings), DictKey.ROS in top
    if not count:
        raise ValueError("it has no glyphs")
    names = _charset(data, _offset(top, DictKey.CHARSET), count, None if is_cid_keyed else strings)
    encoding, selectors = None, b""
    if is_cid_keyed:
        holders = CffIndex(data, decode_integer(top[DictKey.FD_ARRAY][0])).items()[:_MOST_PARTS]
        parts = [_part(data, own, _matrix(own)) for own in map(read_dict, holders or [b""])]
        if start := _offset(top, DictKey.FD_SELECT):
            selectors = read_selectors(data, start, count)
    else:
        parts, encoding = (
            [_part(data, top, None)],
            _encoding(data, _offset(top, DictKey.ENCODING), names, strings),
        )
    glyphs: dict[str, tuple[int, bytes]] = {}
    for glyph, selector, code in zip(names, selectors.ljust(count, b"\0"), charstrings, strict=False):
        # Of two glyphs with one name the first counts. The other still has to keep its place.
        glyphs[f"{glyph} {len(glyphs)}" if glyph in glyphs else glyph] = (min(selector, len(parts) - 1), code)
    box = (_numbers(top, DictKey.FONT_BOX) + [0] * 4)[:4]
    return CffFont(name, _matrix(top), box, encoding, glyphs, parts, global_subrs)


def _numbers(entries: DictEntries, key: bytes) -> list[float]:
    return [decode_number(operand) for operand in entries.get(key, [])]


def _offset(entries: DictEntries, key: bytes) -> int:
    return max(decode_integer(entries[key][0]), 0) if entries.get(key) else 0


def _matrix(entries: DictEntries) -> list[float] | None:
    numbers = _numbers(entries, DictKey.FONT_MATRIX)
    return numbers if len(numbers) == 6 and numbers[0] * numbers[3] != numbers[1] * numbers[2] else None


def _part(data: bytes, holder: DictEntries, matrix: list[float] | None) -> CffPart:
    size, start = [*map(decode_integer, holder.get(DictKey.PRIVATE, [])), 0, 0][:2]
    private = read_dict(data[start : start + size]) if start else {}
    subrs = _offset(private, DictKey.SUBRS)
    nominal, default = (
        float([*_numbers(private, key), 0][0]) for key in (DictKey.NOMINAL_WIDTH, DictKey.DEFAULT_WIDTH)
    )
    return CffPart(matrix, CffIndex(data, start + subrs).items() if subrs else [], nominal, default)


def _charset(data: bytes, start: int, count: int, strings: list[str] | None) -> list[str]:
    """The name of each glyph (section 13). A CID-keyed font has no `strings`."""
    if strings is not None and start in (1, 2):
        listed = cffIExpertStrings if start == 1 else cffExpertSubsetStrings
        return [*listed, *[NOTDEF] * count][:count]
    # By default, the glyphs are in the order of their CIDs, or in that of the standard strings.
    numbers = list(range(count)) if start <= 2 else [0]
    at = start + 1
    while len(numbers) < count:
        first, more = struct.unpack_from(">H", data, at)[0], data[at + 2 : at + 2 + data[start]]
        numbers += range(first, first + int.from_bytes(more[:2]) + 1)
        at += 2 + len(more)
    if strings is None:
        return [f"cid{cid:05d}" if cid else NOTDEF for cid in numbers[:count]]
    return [strings[number] if number < len(strings) else NOTDEF for number in numbers[:count]]


def _encoding(data: bytes, start: int, names: list[str], strings: list[str]) -> list[str]:
    """The glyph name of each code (section 12)."""
    if start <= 1:
        return expert_encoding() if start else list(STANDARD_ENCODING)
    has_ranges = data[start] & ~_HAS_SUPPLEMENT == 1
    end = start + 2 + data[start + 1] * (2 if has_ranges else 1)
    codes = list(data[start + 2 : end])
    if has_ranges:
        ranges = zip(codes[::2], codes[1::2], strict=True)
        codes = [code for first, more in ranges for code in range(first, first + more + 1)]
    named = dict(zip(codes, names[1:], strict=False))
    for number in range(data[end] if data[start] & _HAS_SUPPLEMENT else 0):
        code, string = struct.unpack_from(">BH", data, end + 1 + 3 * number)
        named[code] = strings[string] if string < len(strings) else NOTDEF
    return [named.get(code, NOTDEF) for code in range(256)]


class _Subrs:
    """The subroutines that fontTools calls. Each call counts against the glyph's limit on bytes run."""

    def __init__(self, codes: dict[int, bytes], spend: Callable[[int], None]) -> None:
        self._codes = codes
        self._count = max(codes, default=-1) + 1
        self._spend = spend

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, number: int) -> Any:
        self._spend(len(self._codes[number]) + 1)
        return T2CharString(self._codes[number])


class _WidthFinder(T2WidthExtractor):  # type: ignore[misc]
    """It stops at the first operator that may carry the width, since a font's every glyph is asked."""

    def popallWidth(self, evenOdd: int = 0) -> None:
        super().popallWidth(evenOdd)
        raise StopIteration


class Type2Reader:
    """A reader of one font's Type 2 charstrings.

    `widths` are the nominal and the default width. `named` holds the parts of accented glyphs.
    """

    def __init__(
        self,
        named: dict[str, bytes],
        subrs: dict[int, bytes],
        global_subrs: dict[int, bytes],
        widths: tuple[float, float],
        file: str,
    ) -> None:
        self._named = named
        self._subrs = (_Subrs(subrs, self._spend), _Subrs(global_subrs, self._spend))
        self._widths = widths
        self._file = file
        self._budget = 0

    def as_type1(self, code: bytes) -> bytes:
        """The same outline and width as a Type 1 charstring, not encrypted and without hints."""
        return encode_outline(*self.outline(code))

    def outline(self, code: bytes) -> tuple[Outline, float]:
        """A glyph's outline and width, in the font's units. Raises FormatError."""
        self._budget = MAX_SUBR_BYTES
        try:
            width, contours = self._trace(code, 0.0, 0.0)
        except Exception as error:  # fontTools raises many kinds of exception for a damaged glyph
            reraise_at_memory_limit(error)
            raise FormatError(self._file, None, f"a glyph is damaged ({type(error).__name__})") from None
        return tuple([tuple(contour) for contour in contours]), width

    def width(self, code: bytes) -> float:
        """The width of a glyph, even of one that is damaged further on."""
        self._budget = MAX_SUBR_BYTES
        extractor = _WidthFinder(*self._subrs, *self._widths)
        try:
            extractor.execute(T2CharString(code))
        except Exception as error:  # the finder's stop, or damage that is reported if the glyph is drawn
            reraise_at_memory_limit(error)
        return float(extractor.width)

    def _trace(self, code: bytes, dx: float, dy: float) -> tuple[float, list[list[tuple[float, ...]]]]:
        self._spend(len(code) + 1)
        pen = RecordingPen()
        extractor = T2OutlineExtractor(pen, *self._subrs, *self._widths)
        extractor.execute(T2CharString(code))
        contours: list[list[tuple[float, ...]]] = []
        for method, arguments in pen.value:
            if method == "addComponent":
                contours += self._trace(self._named[arguments[0]], *arguments[1][4:])[1]
            elif arguments:
                if method == "moveTo":
                    contours.append([])
                contours[-1].append(tuple([number for x, y in arguments for number in (x + dx, y + dy)]))
        return extractor.width, contours

    def _spend(self, size: int) -> None:
        self._budget -= size
        if self._budget < 0:
            raise RecursionError
