"""Subsets of a CID-keyed CFF font (Adobe Technical Notes 5176 and 5177).

fontTools takes about a second to subset a Japanese font, and a document that is being written needs a new
subset on nearly every run. This reads only the glyphs that are wanted, and copies them with their hints.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence

from dvipdf.formats.cff.strings import STANDARD_STRINGS, DictKey
from dvipdf.formats.cff.structure import CffIndex, DictEntries, decode_integer, read_dict, read_selectors
from dvipdf.formats.cff.writer import encode_index
from dvipdf.hints import Final

# The box, the slant and the stroke.
_KEPT_NUMBERS: Final = (DictKey.FONT_BOX, b"\x0c\x02", b"\x0c\x05", DictKey.FONT_MATRIX, b"\x0c\x08")
_KEPT_STRINGS: Final = (b"\x01", b"\x0c\x00")  # Notice and Copyright

_STEMS: Final = (1, 3, 18, 23)
_MASKS: Final = (19, 20)
_CALLSUBR: Final = 10
_RETURN: Final = 11
_ESCAPE: Final = 12
_ENDCHAR: Final = 14
_CALLGSUBR: Final = 29
# The numbers of operands that each operator takes. A width may come before those of a glyph's first.
_OPERAND_COUNTS: Final = {
    **dict.fromkeys(_STEMS, range(2, 49)),
    **dict.fromkeys(_MASKS, range(49)),
    **dict.fromkeys((4, 22), (1, 2)),
    **dict.fromkeys((6, 7), range(1, 49)),
    **dict.fromkeys((26, 27, 30, 31), frozenset(count for count in range(4, 49) if count % 4 < 2)),
    5: range(2, 49, 2),
    8: range(6, 49, 6),
    _ENDCHAR: (0, 1),
    21: (2, 3),
    24: range(8, 49, 6),
    25: range(8, 49, 2),
}
_FLEX_COUNTS: Final = {34: 7, 35: 13, 36: 9, 37: 11}
_DEEPEST_CALL: Final = 10
_MOST_STEPS: Final = 60_000  # for one glyph


def subset_cid_keyed(
    data: bytes, glyph_ids: dict[int, int], name: str, advances: Sequence[int] = ()
) -> bytes | None:
    """A CID-keyed font in which each key of `glyph_ids` is the CID of that glyph of the CFF font `data`.

    `advances`, by glyph id, replace the widths in the charstrings, which some OpenType fonts have wrong.
    The result is None if the font is not CID-keyed, or if anything in it is unusual or damaged.
    """
    try:
        return _subset(data, dict(sorted({**glyph_ids, 0: 0}.items())), name, advances)
    except (ValueError, LookupError, OverflowError, struct.error):
        return None


def _subset(data: bytes, glyph_ids: dict[int, int], name: str, advances: Sequence[int]) -> bytes:
    tops = CffIndex(data, CffIndex(data, data[2]).end)
    strings = CffIndex(data, tops.end)
    global_subrs, top = CffIndex(data, strings.end), read_dict(tops[0])
    charstrings, parts = (
        CffIndex(data, decode_integer(top[key][0])) for key in (DictKey.CHARSTRINGS, DictKey.FD_ARRAY)
    )
    selectors = read_selectors(data, decode_integer(top[DictKey.FD_SELECT][0]), charstrings.count)
    used = sorted({selectors[glyph_id] for glyph_id in glyph_ids.values()})
    font_dicts = [read_dict(parts[selector]) for selector in used]
    privates, subrs, widths = [], {}, {}
    for selector, font_dict in zip(used, font_dicts, strict=True):
        size, start = map(decode_integer, font_dict[DictKey.PRIVATE])
        private = read_dict(data[start : start + size])
        subrs[selector] = (
            CffIndex(data, start + decode_integer(private.pop(DictKey.SUBRS)[0]))
            if DictKey.SUBRS in private
            else None
        )
        privates.append(_write_dict(private))
        widths[selector] = [
            private.get(key, _numbers(0))[0] for key in (DictKey.DEFAULT_WIDTH, DictKey.NOMINAL_WIDTH)
        ]
    glyphs = []
    for glyph_id in glyph_ids.values():
        selector = selectors[glyph_id]
        width, rest = _Inliner(subrs[selector], global_subrs).inlined(charstrings[glyph_id])
        if advances:
            default, nominal = map(decode_integer, widths[selector])
            width = (
                b"" if advances[glyph_id] == default else struct.pack(">Bh", 28, advances[glyph_id] - nominal)
            )
        glyphs.append(width + rest)

    first_string = len(STANDARD_STRINGS)
    new_strings = [b"Adobe", b"Identity"]
    new_top: DictEntries = {DictKey.ROS: _numbers(first_string, first_string + 1, 0)}
    for key in _KEPT_STRINGS:
        if key in top and decode_integer(top[key][0]) >= first_string:
            new_top[key] = _numbers(first_string + len(new_strings))
            new_strings.append(strings[decode_integer(top[key][0]) - first_string])
    new_top |= {key: top[key] for key in _KEPT_NUMBERS if key in top}
    new_top[DictKey.CID_COUNT] = _numbers(max(glyph_ids) + 1)
    tables = {
        DictKey.CHARSET: b"\0" + b"".join(cid.to_bytes(2) for cid in glyph_ids if cid),
        DictKey.FD_SELECT: b"\0" + bytes(used.index(selectors[glyph_id]) for glyph_id in glyph_ids.values()),
        DictKey.CHARSTRINGS: encode_index(glyphs),
    }
    return _assemble(name, new_top, new_strings, tables, list(zip(font_dicts, privates, strict=True)))


def _assemble(
    name: str,
    top: DictEntries,
    strings: list[bytes],
    tables: dict[bytes, bytes],
    parts: list[tuple[DictEntries, bytes]],
) -> bytes:
    """A font of `tables`, each under the operator that gives its offset, and of Font and Private DICTs."""

    def head(offsets: DictEntries) -> bytes:
        indexes: list[list[bytes]] = [
            [name.encode("latin-1", "replace")],
            [_write_dict(top | offsets)],
            strings,
            [],
        ]
        return b"\x01\x00\x04\x04" + b"".join(map(encode_index, indexes))

    # Every offset takes five bytes, so the length of the head is known before their values are.
    offsets = dict.fromkeys([*tables, DictKey.FD_ARRAY], _numbers(0))
    start, body, font_dicts = len(head(offsets)), b"", []
    for key, table in tables.items():
        offsets[key] = _numbers(start + len(body))
        body += table
    for font_dict, private in parts:
        kept = {key: operands for key, operands in font_dict.items() if key == DictKey.FONT_MATRIX}
        font_dicts.append(_write_dict({**kept, DictKey.PRIVATE: _numbers(len(private), start + len(body))}))
        body += private
    offsets[DictKey.FD_ARRAY] = _numbers(start + len(body))
    return head(offsets) + body + encode_index(font_dicts)


class _Inliner:
    """Copies one charstring with the subroutines that it calls in their places, and checks its operators."""

    def __init__(self, subrs: CffIndex | None, global_subrs: CffIndex) -> None:
        self._subrs = {_CALLSUBR: subrs, _CALLGSUBR: global_subrs}
        self._out: list[bytes] = []
        self._operands = 0
        self._stems = 0
        self._steps = 0

    def inlined(self, code: bytes) -> tuple[bytes, bytes]:
        """The operand that gives the width, if there is one, and the rest of the charstring."""
        if not self._copy(code, 0):
            raise ValueError("the charstring has no endchar")
        out = self._out
        count = next(place for place, token in enumerate(out) if token[0] < 32 and token[0] != 28)
        # The first operator takes pairs of operands, or one if it moves along an axis.
        has_width = (count + (out[count][0] in (4, 22))) % 2
        return b"".join(out[:has_width]), b"".join(out[has_width:])

    def _copy(self, code: bytes, depth: int) -> bool:
        """Copy a charstring or a subroutine, and return whether it has ended the glyph."""
        self._steps += len(code) + 1
        if depth > _DEEPEST_CALL or self._steps > _MOST_STEPS:
            raise ValueError("the charstring is too long")
        at, out = 0, self._out
        while at < len(code):
            byte, length = code[at], 1
            if byte >= 32 or byte == 28:
                length = 3 if byte == 28 else 1 if byte < 247 else 2 if byte < 255 else 5
                self._operands += 1
            elif byte in self._subrs:
                if self._copy(self._called(self._subrs[byte]), depth + 1):
                    return True
                at += 1
                continue
            elif byte == _RETURN:
                return False
            else:
                length = self._operator_length(code, at)
            if at + length > len(code):
                raise ValueError("the charstring is cut short")
            out.append(code[at : at + length])
            at += length
            if byte == _ENDCHAR:
                return True
        return False

    def _called(self, subrs: CffIndex | None) -> bytes:
        """Take a call's operand back, and return the subroutine (Technical Note 5177, section 4.7)."""
        if subrs is None or not self._operands:
            raise ValueError("the call is not possible")
        self._operands -= 1
        bias = 107 if subrs.count < 1240 else 1131 if subrs.count < 33900 else 32768
        return subrs[decode_integer(self._out.pop()) + bias]

    def _operator_length(self, code: bytes, at: int) -> int:
        operator, count = code[at], self._operands
        self._operands = 0
        if count not in ((_FLEX_COUNTS[code[at + 1]],) if operator == _ESCAPE else _OPERAND_COUNTS[operator]):
            raise ValueError("an operator has a wrong number of operands")
        if operator in _STEMS or operator in _MASKS:
            self._stems += count // 2
        return 1 + (self._stems + 7) // 8 if operator in _MASKS else 2 if operator == _ESCAPE else 1


def _write_dict(entries: DictEntries) -> bytes:
    return b"".join(b"".join(operands) + operator for operator, operands in entries.items())


def _numbers(*values: int) -> list[bytes]:
    return [struct.pack(">Bi", 29, value) for value in values]
