"""Fonts of types 1 and 2, whose glyphs are charstrings (PLRM 5.2 and 5.8.1)."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.formats.type1.font import HINT_ARRAYS, HINT_NUMBERS, INFO_STRINGS, STANDARD_MATRIX, Type1Font
from dvipdf.hints import TYPE_CHECKING, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.entries import dictionary_at, font_name, number_at, numbered_strings, numbers_of
from dvipdf.postscript.fonts.glyphs import PostScriptGlyph, blank_glyph, damaged
from dvipdf.postscript.fonts.named import NamedSource
from dvipdf.postscript.fonts.programs import SharedProgram
from dvipdf.postscript.objects import Dict, String

if TYPE_CHECKING:
    from dvipdf.formats.cff.reader import Type2Reader
    from dvipdf.postscript.interpreter import Interpreter


@final
class Type1Source(NamedSource):
    """The glyphs of a Type 1 font."""

    _shared: SharedProgram | None = None  # the program that held the latest glyph

    def make(self, vm: Interpreter, name: str, entry: object, code: int) -> PostScriptGlyph:
        charstring = _bytes_of(entry)
        private = dictionary_at(self.font, "Private")
        installed = vm.fonts.catalog.program_of(private)
        if installed is not None and installed.program.font.charstrings.get(name) == charstring:
            return installed.glyph(name, code)
        if not charstring:  # the .notdef of an installed font that has none
            return blank_glyph()
        shared = self._shared
        if shared is None or shared.program.font.charstrings.get(name) != charstring:
            charstrings = _named_strings(self.font) | {name: charstring}
            subrs = numbered_strings(private.entries.get("Subrs"))
            vm.budget.charge(1000 * (len(charstrings) + len(subrs)))
            len_iv = int(number_at(private, "lenIV", 4.0))
            shared = vm.fonts.programs.holding(_type1_font(self.font, charstrings, subrs, len_iv))
        self._shared = shared
        vm.budget.check()
        return shared.glyph(name, code)


@final
class Type2Source(NamedSource):
    """The glyphs of a Type 2 (CFF) font. Each is converted to a Type 1 charstring without hints."""

    _reader: Type2Reader | None = None

    def make(self, vm: Interpreter, name: str, entry: object, code: int) -> PostScriptGlyph:
        from dvipdf.formats.cff.reader import Type2Reader

        if self._reader is None:
            private = dictionary_at(self.font, "Private")
            self._reader = Type2Reader(
                _named_strings(self.font),
                numbered_strings(private.entries.get("Subrs")),
                numbered_strings(private.entries.get("GlobalSubrs")),
                (number_at(private, "nominalWidthX", 0.0), number_at(private, "defaultWidthX", 0.0)),
                font_name(self.font),
            )
        vm.budget.check()
        try:
            charstring = self._reader.as_type1(_bytes_of(entry))
        except FormatError as error:
            fault = damaged(font_name(self.font), error.problem, "it is left blank")
            return blank_glyph().in_place_of(fault)
        return vm.fonts.programs.holding(_type1_font(self.font, {name: charstring}, {}, -1)).glyph(name, code)


def _bytes_of(entry: object) -> bytes:
    if type(entry) is not String:
        raise PostScriptError("invalidfont", "a charstring must be a string")
    return entry.value()


def _named_strings(font: Dict) -> dict[str, bytes]:
    table = font.entries.get("CharStrings")
    entries = table.entries if type(table) is Dict else {}
    return {key: item.value() for key, item in entries.items() if type(key) is str and type(item) is String}


def _type1_font(font: Dict, charstrings: dict[str, bytes], subrs: dict[int, bytes], len_iv: int) -> Type1Font:
    private = dictionary_at(font, "Private").entries
    hints = {key: numbers_of(private.get(key)) for key in (*HINT_ARRAYS, *HINT_NUMBERS)}
    info = font.entries.get("FontInfo")
    about = info.entries if type(info) is Dict else {}
    notices = {key: about.get(key) for key in INFO_STRINGS}
    box = numbers_of(font.entries.get("FontBBox"))
    matrix = numbers_of(font.entries.get("FontMatrix"))
    # The matrix is applied as text is shown. The program keeps only a plausible size of the em.
    unit = abs(matrix[3]) if len(matrix) == 6 else 0.0
    return Type1Font(
        name=font_name(font).rpartition("+")[2] or "Unnamed",
        matrix=(unit, 0.0, 0.0, unit, 0.0, 0.0) if 1 / 4100 < unit < 1 / 1010 else STANDARD_MATRIX,
        box=box if len(box) == 4 else (0.0, 0.0, 0.0, 0.0),
        encoding=STANDARD_ENCODING,
        charstrings=charstrings,
        subrs=subrs,
        len_iv=len_iv,
        hints={key: values for key, values in hints.items() if values},
        numbers={"ItalicAngle": (numbers_of(about.get("ItalicAngle")) or (0.0,))[0]},
        notices={key: text.value() for key, text in notices.items() if type(text) is String},
        weights=numbers_of(font.entries.get("WeightVector")),
    )
