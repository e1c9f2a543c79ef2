"""Print what a VF file adds to its TFM file: the title, the local fonts and the maps."""

from collections.abc import Callable

from dvipdf.errors import FormatError
from dvipdf.formats import vf
from dvipdf.formats.pl.map_printer import MapPrinter, UsableFont, is_plain_string
from dvipdf.formats.pl.names import describe_code
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.pl.writer import Writer, real
from dvipdf.formats.tfm import UNITY, Metrics, decode_metrics
from dvipdf.formats.tfm_tables import TfmTables
from dvipdf.hints import Final

FindMetrics = Callable[[str], bytes | None]

MAX_LOCAL_FONTS: Final = 300


class VirtualPrinter:
    def __init__(
        self, data: bytes, tables: TfmTables, find_metrics: FindMetrics, out: Writer, problems: Problems
    ) -> None:
        self._tables = tables
        self._out = out
        self._problems = problems
        self._font = self._read(data)
        self._usable: list[UsableFont] = []
        for index, local in enumerate(self._font.fonts):
            metrics = self._local_metrics(local, find_metrics)
            self._usable.append(UsableFont(local.number, local.name, metrics))
            if metrics is not None:
                self._font.fonts[index] = self._reconciled(local, metrics)

    def _read(self, data: bytes) -> vf.VirtualFontFile:
        """Stricter than a driver about the order of the parts, and more patient with the file's end."""
        file = self._problems.file
        font, at = vf.read_preamble(data, file)
        packets: dict[int, vf.VfPacket] = {}
        font = font._replace(packets=packets)
        if (font.checksum, font.design_size) != (self._tables.checksum, self._tables.design_size):
            self._problems.warn("the checksum or design size differs from the TFM file's, which is used")
        while at < len(data) and data[at] != vf.POST:
            if data[at] <= vf.LONG_PACKET:
                code, width, start, end = vf.read_packet_head(data, at, file)
                self._check_packet(font, code, width, at)
                packets[code] = vf.VfPacket(width, data[start:end])
            elif font.packets or data[at] >= vf.PRE:
                raise FormatError(file, at, f"expected a character's packet, found opcode {data[at]}")
            else:
                local, end = vf.read_local_font(data, at, file)
                if not 0 <= local.scale < 16 * UNITY:
                    raise FormatError(file, at, "a local font's size must be from 0 to 16 design sizes")
                if len(font.fonts) == MAX_LOCAL_FONTS:
                    raise FormatError(file, at, f"a virtual font may use at most {MAX_LOCAL_FONTS} fonts")
                font.fonts.append(local)
            at = end
        if at == len(data) or len(data) % 4 or data[at:].strip(bytes([vf.POST])):
            self._problems.warn(f"byte {at}: expected the postamble: bytes of 248, up to a multiple of 4")
        return font

    def _check_packet(self, font: vf.VirtualFontFile, code: int, width: int, at: int) -> None:
        tables = self._tables
        if not tables.exists(code):
            raise FormatError(self._problems.file, at, f"character {code} is not in the TFM file")
        if code in font.packets:
            self._problems.warn(f"byte {at}: this packet replaces an earlier one for {describe_code(code)}")
        index = tables.characters[code - tables.first_code].width
        if tables.widths[index : index + 1] != [width]:
            self._problems.warn(
                f"the width of {describe_code(code)} differs from the TFM file's, which is used"
            )

    def _local_metrics(self, local: vf.LocalFont, find_metrics: FindMetrics) -> Metrics | None:
        name = local.area + local.name
        data = find_metrics(name)
        shown = f"{name}.tfm" if name.isprintable() else repr(name)
        if data is None:
            self._problems.warn(f"{shown} was not found; put it in this folder or on TFMFONTS")
            return None
        try:
            return decode_metrics(data, shown)
        except FormatError as error:
            self._problems.error(str(error))
            return None

    def _reconciled(self, local: vf.LocalFont, metrics: Metrics) -> vf.LocalFont:
        checksum = metrics.checksum or local.checksum
        if local.checksum not in (0, checksum) or local.design_size != metrics.design_size:
            self._problems.warn(f"the checksum or design size of {local.name} is taken from its TFM file")
        return local._replace(checksum=checksum, design_size=metrics.design_size)

    def print_title(self) -> None:
        self._print_string("VTITLE", self._font.comment)

    def print_fonts(self) -> None:
        for index, local in enumerate(self._font.fonts):
            with self._out.group(f"MAPFONT D {index}"):
                if local.area:
                    self._print_string("FONTAREA", local.area.encode("latin-1"))
                self._print_string("FONTNAME", local.name.encode("latin-1"))
                if local.checksum:
                    self._out.put(f"FONTCHECKSUM O {local.checksum:o}")
                self._out.put("FONTAT", real(local.scale))
                self._out.put("FONTDSIZE", real(local.design_size))

    def _print_string(self, name: str, text: bytes) -> None:
        if is_plain_string(text) and (text or name == "VTITLE"):
            self._out.put(name, text.decode())
        else:
            self._problems.error(f"the {name} is not ASCII with balanced parentheses, and is left out")

    def print_map(self, code: int) -> None:
        if code in self._font.packets:
            commands = self._font.packets[code].commands
            MapPrinter(code, commands, self._usable, self._out, self._problems).print_map()
        else:
            self._problems.error(f"{describe_code(code)} is in the TFM file, but has no packet")
