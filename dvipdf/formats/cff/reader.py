"""Reads CFF font sets and Type 2 charstrings through fontTools (Adobe Technical Notes 5176 and 5177)."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any, Final

from fontTools.cffLib import CFFFontSet, Index, cffIExpertStrings
from fontTools.misc.psCharStrings import T2CharString, T2OutlineExtractor, T2WidthExtractor
from fontTools.pens.recordingPen import RecordingPen

from dvipdf.errors import FormatError, reraise_at_memory_limit
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.outlines import encode_outline
from dvipdf.library_messages import silence_log
from dvipdf.records import NamedTuple

silence_log("fontTools")

MAX_SUBR_BYTES: Final = 200_000  # run for one glyph; a charstring holds 65,535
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
        fonts = CFFFontSet()
        fonts.decompile(io.BytesIO(data), None)
        return [_font(name, fonts[name], _codes(fonts.GlobalSubrs)) for name in fonts.fontNames]
    except Exception as error:  # fontTools raises many kinds of exception for a damaged font
        reraise_at_memory_limit(error)
        raise FormatError(file, None, f"cannot read the CFF data ({type(error).__name__})") from None


def expert_encoding() -> list[str]:
    """The predefined Expert encoding, whose glyphs come in the order of the Expert character set."""
    codes = [code for first, last in _EXPERT_CODES for code in range(first, last + 1)]
    names = dict(zip(codes, cffIExpertStrings[1:], strict=True))
    return [names.get(code, NOTDEF) for code in range(256)]


def _codes(index: Index) -> list[bytes]:
    return [index[number].bytecode for number in range(len(index))]


def _font(name: str, top: Any, global_subrs: list[bytes]) -> CffFont:
    is_cid_keyed = hasattr(top, "ROS")
    glyphs = {}
    for glyph_name in top.charset:
        charstring, part = top.CharStrings.getItemAndSelector(glyph_name)
        glyphs[glyph_name] = (part or 0, charstring.bytecode)
    parts = [
        CffPart(
            holder.rawDict.get("FontMatrix") if is_cid_keyed else None,
            _codes(getattr(holder.Private, "Subrs", [])),
            float(holder.Private.nominalWidthX),
            float(holder.Private.defaultWidthX),
        )
        for holder in (top.FDArray if is_cid_keyed else [top])
    ]
    encoding = None
    if not is_cid_keyed:
        predefined = expert_encoding() if top.Encoding == "ExpertEncoding" else list(STANDARD_ENCODING)
        encoding = top.Encoding if isinstance(top.Encoding, list) else predefined
    return CffFont(name, top.rawDict.get("FontMatrix"), top.FontBBox, encoding, glyphs, parts, global_subrs)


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
        self._budget = MAX_SUBR_BYTES
        try:
            width, contours = self._trace(code, 0.0, 0.0)
        except Exception as error:  # as above
            reraise_at_memory_limit(error)
            raise FormatError(self._file, None, f"a glyph is damaged ({type(error).__name__})") from None
        return encode_outline(tuple([tuple(contour) for contour in contours]), width)

    def width(self, code: bytes) -> float:
        """The width of a glyph, even of one that is damaged further on."""
        self._budget = MAX_SUBR_BYTES
        extractor = T2WidthExtractor(*self._subrs, *self._widths)
        try:
            extractor.execute(T2CharString(code))
        except Exception as error:  # the damage is reported if the glyph is drawn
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
