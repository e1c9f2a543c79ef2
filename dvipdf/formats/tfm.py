"""The metrics of TeX fonts, and a fast reader of the parts of a TFM file that a driver needs.

TeX: The Program, part 30 (sections 539 to 546), defines the format. tfm_tables.py reads all of it.
"""

# Compiled by mypyc, under the rules in docs/architecture.md.
import struct
from collections.abc import Mapping

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Dimensions
from dvipdf.hints import Final

UNITY: Final = 1 << 20
_JFM_IDS: Final = (9, 11)


_EMPTY_BOX: Final = Dimensions(0, 0, 0)


class Metrics:
    """The dimensions that TeX set a font by, whichever format they came from.

    `characters` holds only the codes that the file lists, and may be any mapping, such as one that reads on
    demand. A font with a `default` also has every other code below `code_limit`, as a JFM file gives its
    character type 0 to all the codes that it does not list.
    """

    def __init__(
        self,
        characters: Mapping[int, Dimensions],
        checksum: int = 0,
        design_size: int = 0,
        coding_scheme: str = "",
        params: tuple[int, ...] = (),
        code_limit: int = 256,
        default: Dimensions | None = None,
    ) -> None:
        self.characters = characters
        self.checksum = checksum
        self.design_size = design_size
        self.coding_scheme = coding_scheme
        self.params = params
        self.code_limit = code_limit
        self.default = default
        self.format = "TFM"  # or "JFM" or "OFM"
        self.is_vertical = False  # whether the font is made for columns

    def has(self, code: int) -> bool:
        return code in self.characters or (self.default is not None and 0 <= code < self.code_limit)

    def dimensions(self, code: int) -> Dimensions:
        """The box of a character, which is empty if the font lacks it."""
        characters = self.characters
        # Compiled code looks into a dict much more quickly than into any other mapping.
        box = characters.get(code) if not isinstance(characters, dict) else characters.get(code, None)
        if box is not None:
            return box
        return self.default if self.default is not None and 0 <= code < self.code_limit else _EMPTY_BOX

    def extent(self, codes: bytes) -> tuple[int, int]:
        """The greatest height and the greatest depth among some one-byte codes, or zeros for none."""
        height = depth = 0
        for index in range(len(codes)):
            box = self.dimensions(codes[index])
            height = box.height if index == 0 else max(height, box.height)
            depth = box.depth if index == 0 else max(depth, box.depth)
        return height, depth

    def has_heights(self) -> bool:
        return any(self.dimensions(code).height for code in range(256))

    def em_widths(self) -> list[float]:
        """The widths of the codes 0 to 255 in em, as a face of one-byte codes takes them."""
        return [self.dimensions(code).width / UNITY for code in range(256)]


def metrics_of_widths(widths: Mapping[int, int]) -> Metrics:
    """Metrics made of the widths that a VF or PK file repeats, for use when the TFM file is missing."""
    return Metrics({code: Dimensions(width, 0, 0) for code, width in widths.items() if 0 <= code < 256})


def scale_fix_word(fix_word: int, size: int) -> int:
    """A TFM dimension in DVI units, for a font at `size` (TeX: The Program, sections 571 and 572)."""
    # From 128pt up, TeX drops the low bits of the size. The DVI file's moves assume TeX's exact widths.
    dropped = max(size.bit_length() - 23, 0)
    return (fix_word * (size >> dropped << dropped)) >> 20


def metrics_format(data: bytes) -> str:
    """The format of a file of metrics. JFM and OFM begin with a number too small to be TFM's length."""
    if len(data) >= 8 and data[0] == 0:
        if data[1] in _JFM_IDS:
            return "JFM"
        if data[1] == 0 and data[2] == 0 and data[3] < 2 and any(data[4:8]):
            return "OFM"
    return "TFM"


def read_header(data: bytes, start: int, words: int) -> tuple[int, int, str]:
    """The checksum, design size and coding scheme in a header, which TFM, JFM and OFM files share."""
    checksum, design_size = struct.unpack_from(">Ii", data, start)
    scheme = data[start + 9 : start + 9 + min(data[start + 8], 39)] if words >= 12 else b""
    return checksum, design_size, scheme.decode("latin-1")


def refuse_other_metrics(data: bytes, file: str) -> None:
    """Raise an error that names the format if `data` is an OFM or JFM file."""
    if len(data) < 24:
        raise FormatError(file, len(data), "file ends inside the 24 bytes that begin a TFM file")
    if metrics_format(data) == "OFM":
        raise FormatError(file, 0, f"this is an Omega font metric file (OFM level {data[3]}), not a TFM file")
    if metrics_format(data) == "JFM":
        raise FormatError(file, 0, "this is a Japanese font metric file (JFM) for pTeX, not a TFM file")


def decode_metrics(data: bytes, file: str) -> Metrics:
    """The metrics in a TFM file. Tables that a driver does not use are not checked."""
    refuse_other_metrics(data, file)
    lengths = struct.unpack_from(">12H", data)
    _, header_words, first, last, width_count, height_count, depth_count = lengths[:7]
    if header_words < 2:
        raise FormatError(file, 2, f"a TFM header has at least 2 words, found {header_words}")
    if last > 255 or first > last + 1:
        raise FormatError(file, 4, f"expected character codes within 0 to 255, found {first} to {last}")
    info_start = 24 + 4 * header_words
    widths_start = info_start + 4 * (last - first + 1)
    needed = widths_start + 4 * (width_count + height_count + depth_count)
    if len(data) < needed:
        raise FormatError(file, len(data), f"file ends inside the TFM tables, which need {needed} bytes")

    sizes = struct.unpack_from(f">{width_count + height_count + depth_count}i", data, widths_start)
    padding = (0,) * 16
    height_table = sizes[width_count : width_count + height_count] + padding
    depth_table = sizes[width_count + height_count :] + padding
    characters: dict[int, Dimensions] = {}
    new_tuple = tuple.__new__  # three times as quick as the constructor of a NamedTuple
    for code, at in enumerate(range(info_start, widths_start, 4), first):
        index = data[at]
        if not index:
            continue
        if index >= width_count:
            raise FormatError(file, at, f"character {code} has width number {index} of {width_count}")
        height, depth = height_table[data[at + 1] >> 4], depth_table[data[at + 1] & 15]
        characters[code] = new_tuple(Dimensions, (sizes[index], height, depth))

    checksum, design_size, scheme = read_header(data, 24, header_words)
    params_start = widths_start + 4 * sum(lengths[4:11])
    param_count = min(lengths[11], (len(data) - params_start) // 4)
    params = struct.unpack_from(f">{param_count}i", data, params_start) if param_count > 0 else ()
    return Metrics(characters, checksum, design_size, scheme, params)
