"""A TFM file in full, table by table, as the font compilers see it (TeX: The Program, §539 to §547)."""

import struct
from dataclasses import dataclass, field

from dvipdf.errors import FormatError
from dvipdf.formats.tfm import refuse_other_metrics
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

NO_TAG, LIG_TAG, LIST_TAG, EXT_TAG = range(4)
STOP: Final = 128
KERN: Final = 128
BOUNDARY_MARK: Final = 255
MAX_WORDS: Final = 32767

# Where the header keeps its fields, in bytes.
CODING_SCHEME: Final = slice(8, 48)
FAMILY: Final = slice(48, 68)
SEVEN_BIT_FLAG: Final = 68
FACE: Final = 71
NAMED_HEADER_WORDS: Final = 18


class CharInfo(NamedTuple):
    """A character's indexes into the tables of dimensions (§543). Width 0 means that it does not exist."""

    width: int
    height: int
    depth: int
    italic: int
    tag: int
    remainder: int


class LigKernStep(NamedTuple):
    """One instruction of the lig/kern program (§545)."""

    skip: int
    next_char: int
    operation: int
    remainder: int

    @property
    def is_kern(self) -> bool:
        return self.operation >= KERN

    @property
    def address(self) -> int:
        """Where the program really starts, if this step only points to it."""
        return 256 * self.operation + self.remainder


class Recipe(NamedTuple):
    """The pieces of an extensible character (§546). A piece of 0 is absent, except for `repeated`."""

    top: int = 0
    middle: int = 0
    bottom: int = 0
    repeated: int = 0


@dataclass
class TfmTables:
    """The header and the tables of a TFM file."""

    header: bytes
    first_code: int
    characters: list[CharInfo]
    widths: list[int]
    heights: list[int]
    depths: list[int]
    italics: list[int]
    steps: list[LigKernStep] = field(default_factory=list)
    kerns: list[int] = field(default_factory=list)
    recipes: list[Recipe] = field(default_factory=list)
    params: list[int] = field(default_factory=list)

    @property
    def checksum(self) -> int:
        return int.from_bytes(self.header[:4])

    @property
    def design_size(self) -> int:
        return int.from_bytes(self.header[4:8], signed=True)

    def exists(self, code: int) -> bool:
        index = code - self.first_code
        return 0 <= index < len(self.characters) and self.characters[index].width > 0


def decode_tables(data: bytes, file: str) -> TfmTables:
    """Split a TFM file into its tables. Their lengths are checked, but not their contents."""
    refuse_other_metrics(data, file)
    total, header_words, first, last, *counts = struct.unpack_from(">12H", data)
    if max(total, header_words, first, last, *counts) > MAX_WORDS:
        raise FormatError(file, 0, f"not a TFM file: one of its twelve lengths is above {MAX_WORDS}")
    if len(data) < 4 * total:
        raise FormatError(file, len(data), f"file ends here, but gives its length as {4 * total} bytes")
    if header_words < 2:
        raise FormatError(file, 2, f"a TFM header has at least 2 words, found {header_words}")
    if last > 255 or first > last + 1:
        raise FormatError(file, 4, f"expected character codes within 0 to 255, found {first} to {last}")
    if 0 in counts[:4]:
        raise FormatError(file, 8 + 2 * counts.index(0), "a table of dimensions is empty")
    if counts[6] > 256:
        raise FormatError(file, 20, f"expected at most 256 extensible recipes, found {counts[6]}")
    sizes = [header_words, last - first + 1, *counts]
    if total != 6 + sum(sizes):
        raise FormatError(
            file, 0, f"the tables take {6 + sum(sizes)} words, but the file's length is {total}"
        )

    parts, at = [], 24
    for size in sizes:
        parts.append(data[at : at + 4 * size])
        at += 4 * size
    header, infos, widths, heights, depths, italics, steps, kerns, recipes, params = parts
    return TfmTables(
        header,
        first,
        [CharInfo(a, b >> 4, b & 15, c >> 2, c & 3, d) for a, b, c, d in struct.iter_unpack("4B", infos)],
        _fix_words(widths),
        _fix_words(heights),
        _fix_words(depths),
        _fix_words(italics),
        list(map(LigKernStep._make, struct.iter_unpack("4B", steps))),
        _fix_words(kerns),
        list(map(Recipe._make, struct.iter_unpack("4B", recipes))),
        _fix_words(params),
    )


def encode_tables(tables: TfmTables, file: str) -> bytes:
    """The tables as a TFM file. `file` names their source, for the error if they are too large."""
    infos = [
        (c.width, c.height << 4 | c.depth, c.italic << 2 | c.tag, c.remainder) for c in tables.characters
    ]
    parts = [
        tables.header,
        b"".join(map(bytes, infos)),
        *map(_packed, (tables.widths, tables.heights, tables.depths, tables.italics)),
        b"".join(map(bytes, tables.steps)),
        _packed(tables.kerns),
        b"".join(map(bytes, tables.recipes)),
        _packed(tables.params),
    ]
    sizes = [len(part) // 4 for part in parts]
    total = 6 + sum(sizes)
    if total > MAX_WORDS:
        raise FormatError(
            file, None, f"the font needs {total} words and a TFM file holds {MAX_WORDS}; shorten the LIGTABLE"
        )
    last = tables.first_code + len(tables.characters) - 1
    return struct.pack(">12H", total, sizes[0], tables.first_code, last, *sizes[2:]) + b"".join(parts)


def _fix_words(data: bytes) -> list[int]:
    return list(struct.unpack(f">{len(data) // 4}i", data))


def _packed(fix_words: list[int]) -> bytes:
    return struct.pack(f">{len(fix_words)}i", *fix_words)
