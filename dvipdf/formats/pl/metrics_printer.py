"""Print the tables of a TFM file as properties, repairing what is damaged."""

from collections.abc import Callable

from dvipdf.formats import tfm_tables as tfm
from dvipdf.formats.pl import names
from dvipdf.formats.pl.names import describe_code
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.pl.program_printer import ProgramPrinter
from dvipdf.formats.pl.writer import Writer, real
from dvipdf.formats.tfm import UNITY


class MetricsPrinter:
    """A printer of TFM tables. Its repairs change `tables`, so that all parts of the list agree."""

    def __init__(self, tables: tfm.TfmTables, out: Writer, problems: Problems) -> None:
        self._tables = tables
        self._out = out
        self._problems = problems
        self._dimensions = (tables.widths, tables.heights, tables.depths, tables.italics)
        for name, table in zip(names.DIMENSIONS, self._dimensions, strict=True):
            if table[0]:
                problems.error(f"the first entry in the table of {name} values must be 0")
            table[:] = [self._in_range(value, name) for value in table]
        tables.kerns = [self._in_range(value, "KRN") for value in tables.kerns]
        tables.params[1:] = [self._in_range(value, "FONTDIMEN") for value in tables.params[1:]]
        self.program = ProgramPrinter(tables, out, problems)

    def _in_range(self, value: int, name: str) -> int:
        if -16 * UNITY <= value < 16 * UNITY:
            return value
        self._problems.error(f"a {name} of {value / UNITY:g} design sizes is out of range, and becomes 0")
        return 0

    def print_header(self) -> None:
        header, out = self._tables.header, self._out
        if len(header) >= tfm.FAMILY.stop:
            out.put("FAMILY", self._string("FAMILY", header[tfm.FAMILY]))
        if len(header) > tfm.FACE:
            face = header[tfm.FACE]
            out.put("FACE", f"F {names.FACES[face]}" if face < len(names.FACES) else f"O {face:o}")
        for index in range(tfm.NAMED_HEADER_WORDS, len(header) // 4):
            out.put(f"HEADER D {index} O {int.from_bytes(header[4 * index : 4 * index + 4]):o}")
        scheme = ""
        if len(header) >= tfm.CODING_SCHEME.stop:
            scheme = self._string("CODINGSCHEME", header[tfm.CODING_SCHEME])
            out.put("CODINGSCHEME", scheme)
        if self._tables.design_size < UNITY:
            self._problems.error("the design size is less than 1 point, and becomes 10")
            out.put("DESIGNSIZE D 10")
        else:
            out.put("DESIGNSIZE", real(self._tables.design_size))
        out.put("COMMENT DESIGNSIZE IS IN POINTS")
        out.put("COMMENT OTHER SIZES ARE MULTIPLES OF DESIGNSIZE")
        out.put(f"CHECKSUM O {self._tables.checksum:o}")
        if len(header) > tfm.FACE and header[tfm.SEVEN_BIT_FLAG] >= 128:
            out.put("SEVENBITSAFEFLAG TRUE")
        self._print_parameters(scheme)

    def _string(self, name: str, field: bytes) -> str:
        length = field[0]
        if length >= len(field):
            self._problems.error(f"the {name} is longer than its field, and is cut to one character")
            length = 1
        text = field[1 : 1 + length].decode("latin-1")
        clean = "".join("/" if letter in "()" else letter if " " <= letter <= "~" else "?" for letter in text)
        if clean != text:
            self._problems.error(f"in the {name}, parentheses become / and what is not ASCII becomes ?")
        return clean.upper()

    def _print_parameters(self, scheme: str) -> None:
        params = self._tables.params
        maths = {"TEX MATH SY": names.SYMBOL_PARAMETERS, "TEX MATH EX": names.EXTENSION_PARAMETERS}
        known: tuple[str, ...] = maths.get(scheme[:11], names.TEXT_PARAMETERS)
        if scheme[:11] in maths:
            self._out.charcode_format = "octal"
            if len(params) != len(known):
                self._problems.warn(f"this kind of maths font has {len(known)} parameters, not {len(params)}")
        if params:
            with self._out.group("FONTDIMEN"):
                for index, value in enumerate(params):
                    self._out.put(
                        known[index] if index < len(known) else f"PARAMETER D {index + 1}", real(value)
                    )

    def print_characters(self, print_more: Callable[[int], None] | None = None) -> None:
        tables = self._tables
        tables.recipes = [self._repaired_recipe(recipe) for recipe in tables.recipes]
        for code, info in enumerate(tables.characters, tables.first_code):
            if not info.width:
                continue
            with self._out.group("CHARACTER", self._out.code(code)):
                self._print_dimensions(code, info)
                if info.tag == tfm.LIG_TAG:
                    self.program.print_comment(code)
                elif info.tag == tfm.LIST_TAG:
                    self._print_larger(code, info)
                elif info.tag == tfm.EXT_TAG:
                    self._print_recipe(code, info.remainder)
                if print_more is not None:
                    print_more(code)

    def _print_dimensions(self, code: int, info: tfm.CharInfo) -> None:
        for name, table, index in zip(names.DIMENSIONS, self._dimensions, info, strict=False):
            if index >= len(table):
                self._problems.error(
                    f"the {name} of {describe_code(code)} is not in its table, and becomes 0"
                )
                if name == "CHARWD":
                    self._out.put(name)
            elif index:
                self._out.put(name, real(table[index]))

    def _print_larger(self, code: int, info: tfm.CharInfo) -> None:
        characters, first = self._tables.characters, self._tables.first_code
        larger = info.remainder
        if self._tables.exists(larger):
            while larger < code and characters[larger - first].tag == tfm.LIST_TAG:
                larger = characters[larger - first].remainder
            if larger != code:
                self._out.put("NEXTLARGER", self._out.code(info.remainder))
                return
        cause = "leads back to it" if larger == code else "does not exist"
        self._problems.error(f"the NEXTLARGER of {describe_code(code)} {cause}, and is left out")
        characters[code - first] = info._replace(tag=tfm.NO_TAG)

    def _repaired_recipe(self, recipe: tfm.Recipe) -> tfm.Recipe:
        for name, piece in zip(names.PIECES, recipe, strict=True):
            if (piece or name == "REP") and not self._tables.exists(piece):
                self._problems.error(f"the {name} piece {describe_code(piece)} of a VARCHAR does not exist")
        ends = [piece if self._tables.exists(piece) else 0 for piece in recipe[:3]]
        return tfm.Recipe._make([*ends, recipe.repeated])

    def _print_recipe(self, code: int, index: int) -> None:
        if index >= len(self._tables.recipes):
            self._problems.error(f"the VARCHAR of {describe_code(code)} is not in its table, and is left out")
            return
        with self._out.group("VARCHAR"):
            for name, piece in zip(names.PIECES, self._tables.recipes[index], strict=True):
                if piece or name == "REP":
                    self._out.put(name, self._out.code(piece if self._tables.exists(piece) else code))
