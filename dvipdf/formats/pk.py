"""Reads packed (PK) fonts: appendix C of the DVI driver standard."""

import struct
from collections.abc import Iterator, Mapping

from dvipdf.errors import FormatError
from dvipdf.formats.bitmap_font import BitmapFont, FontSpecial, RasterBudget
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.signatures import PK_SIGNATURE
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

XXX1: Final = 240
YYY: Final = 244
POST: Final = 245
NO_OP: Final = 246

PLAIN_BITS: Final = 14  # the dyn_f of a raster that has no run counts
STARTS_BLACK: Final = 8
EXTENDED_FORM: Final = 4
LONG_FORM: Final = 7
REPEAT: Final = 14
REPEAT_ONCE: Final = 15

_LONGEST_COUNT: Final = 9  # in nybbles: enough for all the pixels of the largest glyph
_NYBBLE_OF_DIGIT: Final = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))


class _Packet(NamedTuple):
    """A character packet whose raster is not yet unpacked."""

    code: int
    flag: int
    blank: BitmapGlyph  # everything but the rows
    start: int  # of the raster
    end: int


class _PackedGlyphs(Mapping[int, BitmapGlyph]):
    """The glyphs of a PK font by code. Each is unpacked when it is first asked for."""

    def __init__(self, data: bytes, file: str, packets: dict[int, _Packet]) -> None:
        self._data = data
        self._file = file
        self._packets = packets
        self._unpacked: dict[int, BitmapGlyph] = {}

    def __getitem__(self, code: int) -> BitmapGlyph:
        if code not in self._unpacked:
            self._unpacked[code] = _unpack(self._data, self._file, self._packets[code])
        return self._unpacked[code]

    def __contains__(self, code: object) -> bool:
        return code in self._packets

    def __iter__(self) -> Iterator[int]:
        return iter(self._packets)

    def __len__(self) -> int:
        return len(self._packets)


def decode_pk(data: bytes, file: str) -> BitmapFont:
    """Read a PK font and check its structure. A bad raster raises FormatError when its glyph is used."""
    if data[:2] != PK_SIGNATURE:
        raise FormatError(file, 0, f"expected the PK signature f7 59, found {data[:2].hex(' ') or 'nothing'}")
    if len(data) < 3 or len(data) < 19 + data[2]:
        raise FormatError(file, len(data), "file ends inside the preamble")
    at = 3 + data[2]
    comment = data[3:at]
    design_size, checksum, hppp, vppp = struct.unpack_from(">iIii", data, at)
    at += 16
    packets: dict[int, _Packet] = {}
    specials: list[FontSpecial] = []
    budget = RasterBudget(file)
    while at < len(data):
        command = data[at]
        if command < XXX1:
            packet = _read_packet(data, file, at)
            budget.spend(packet.code, packet.blank.width, packet.blank.height)
            packets[packet.code] = packet
            at = packet.end
        elif command < YYY:
            start = at + 2 + command - XXX1
            at = start + int.from_bytes(data[at + 1 : start])
            specials.append(FontSpecial(len(packets), data[start:at]))
        elif command == YYY:
            specials.append(FontSpecial(len(packets), int.from_bytes(data[at + 1 : at + 5], signed=True)))
            at += 5
        elif command == NO_OP:
            at += 1
        elif command == POST:
            glyphs = _PackedGlyphs(data, file, packets)
            return BitmapFont(comment, design_size, checksum, hppp, vppp, glyphs, tuple(specials))
        else:
            raise FormatError(file, at, f"expected a character or a PK command, found {command}")
    raise FormatError(file, len(data), "file ends before the postamble")


def _read_packet(data: bytes, file: str, at: int) -> _Packet:
    flag = data[at]
    form = flag & 7
    layout = ">Iiiii2I2i" if form == LONG_FORM else ">HBBH3H2h" if form >= EXTENDED_FORM else ">BBBH3B2b"
    start = at + 1 + struct.calcsize(layout)
    if start > len(data):
        raise FormatError(file, len(data), "file ends inside a character's preamble")
    length, code, first, second, third, width, height, hoff, voff = struct.unpack_from(layout, data, at + 1)
    if form == LONG_FORM:
        tfm_width, dx, dy = first, second / 65536, third / 65536
        end = at + 9 + length
    else:
        tfm_width, dx, dy = first << 16 | second, float(third), 0.0
        length_bytes = 2 if form >= EXTENDED_FORM else 1
        end = at + 2 + length_bytes + ((flag & 3) << 8 * length_bytes | length)
    if end < start:
        raise FormatError(file, at, f"the packet of character {code} is shorter than its own preamble")
    if end > len(data):
        raise FormatError(file, len(data), f"file ends inside character {code}")
    if width and height:
        blank = BitmapGlyph(width, height, -hoff, voff + 1 - height, b"", dx, dy, tfm_width)
    else:
        blank = BitmapGlyph(0, 0, 0, 0, b"", dx, dy, tfm_width)
    return _Packet(code, flag, blank, start, end)


def _unpack(data: bytes, file: str, packet: _Packet) -> BitmapGlyph:
    glyph = packet.blank
    if not glyph.width:
        return glyph
    raster = data[packet.start : packet.end]
    try:
        if packet.flag >> 4 == PLAIN_BITS:
            rows = _rows_from_bits(raster, glyph.width, glyph.height)
        else:
            rows = _rows_from_runs(raster, packet.flag, glyph.width, glyph.height)
    except IndexError:
        raise FormatError(file, packet.end, f"the raster of character {packet.code} ends too soon") from None
    except ValueError as error:
        raise FormatError(file, packet.start, f"the raster of character {packet.code} {error}") from None
    return glyph._replace(rows=rows)


def _rows_from_bits(raster: bytes, width: int, height: int) -> bytes:
    if len(raster) * 8 < width * height:
        raise IndexError
    stride = (width + 7) // 8
    mask = (1 << width) - 1
    rows: list[bytes] = []
    for start in range(0, width * height, width):
        end = start + width
        row = int.from_bytes(raster[start // 8 : (end + 7) // 8]) >> (-end % 8) & mask
        rows.append((row << (-width % 8)).to_bytes(stride))
    return b"".join(rows)


def _rows_from_runs(raster: bytes, flag: int, width: int, height: int) -> bytes:
    nybbles = raster.hex().encode().translate(_NYBBLE_OF_DIGIT)
    dyn_f = flag >> 4
    black = bool(flag & STARTS_BLACK)
    stride = (width + 7) // 8
    padding = -width % 8
    black_row = (((1 << width) - 1) << padding).to_bytes(stride)
    white_row = bytes(stride)
    rows: list[bytes] = []
    pieces: list[str] = []  # of the current row, as binary digits
    room = width
    repeats = 0
    at = 0
    while height > 0:
        if nybbles[at] >= REPEAT:
            if repeats:
                raise ValueError("has two repeat counts for one row")
            repeats, at = (1, at + 1) if nybbles[at] == REPEAT_ONCE else _count(nybbles, at + 1, dyn_f)
            continue
        run, at = _count(nybbles, at, dyn_f)
        digit = "1" if black else "0"
        if run >= room:
            solid, run = divmod(run - room, width)
            height -= 1 + repeats + solid
            if height < 0 or (run and not height):
                raise ValueError("has more pixels than its box")
            pieces.append(digit * room)
            rows += [(int("".join(pieces), 2) << padding).to_bytes(stride)] * (1 + repeats)
            rows += [black_row if black else white_row] * solid
            pieces = []
            room = width
            repeats = 0
        pieces.append(digit * run)
        room -= run
        black = not black
    return b"".join(rows)


def _count(nybbles: bytes, at: int, dyn_f: int) -> tuple[int, int]:
    """The packed number at `at`, and the place after it."""
    first = nybbles[at]
    if first == 0:
        zeros = 1
        while nybbles[at + zeros] == 0 and zeros < _LONGEST_COUNT:
            zeros += 1
        if nybbles[at + zeros] == 0:
            raise ValueError("has a run count too large for any glyph")
        number = 0
        for place in range(at + zeros, at + 2 * zeros + 1):
            number = number * 16 + nybbles[place]
        return number - 15 + (13 - dyn_f) * 16 + dyn_f, at + 2 * zeros + 1
    if first <= dyn_f:
        return first, at + 1
    if first >= REPEAT:
        raise ValueError("has two repeat counts for one row")
    return (first - dyn_f - 1) * 16 + nybbles[at + 1] + dyn_f + 1, at + 2
