"""The procedure sets that load fonts: CIDInit, FontSetInit and BitmapFontInit."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.formats.type1.font import STANDARD_MATRIX
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.bitmaps import BITMAP_OPERATORS
from dvipdf.postscript.fonts.cmaps import CMAP_OPERATORS
from dvipdf.postscript.fonts.entries import constant_array, constant_dict
from dvipdf.postscript.objects import Array, Dict, OperatorTable, make_string

if TYPE_CHECKING:
    from dvipdf.formats.cff.reader import CffFont, CffPart
    from dvipdf.postscript.interpreter import Interpreter

_HEX_DIGITS: Final = b"0123456789abcdefABCDEF"
_CID_INIT: Final = OperatorTable(CMAP_OPERATORS)
_FONT_SET_INIT: Final = OperatorTable()
FONT_PROCEDURE_SETS: Final = {
    "CIDInit": _CID_INIT,
    "FontSetInit": _FONT_SET_INIT,
    "BitmapFontInit": BITMAP_OPERATORS,
}


def _read(vm: Interpreter, count: int) -> bytes:
    if count < 0 or not vm.files:
        raise PostScriptError("rangecheck")
    vm.budget.charge(count)
    return vm.files[-1].read(count)


def _define_resource(vm: Interpreter, key: object, instance: object, category: str) -> None:
    vm.stack.extend([key, instance, category])
    vm.operator("defineresource")
    vm.drop(1)


@_CID_INIT.define("StartData")
def _start_cid_data(vm: Interpreter) -> None:
    """(Binary)|(Hex) length ->; it closes the font's dictionary and CIDInit."""
    is_hex, length = vm.peek_string(1).value() == b"Hex", vm.peek_int()
    vm.drop(2)
    if is_hex:
        digits = bytearray()
        while len(digits) < 2 * length and (chunk := _read(vm, 2 * length - len(digits))):
            digits += bytes([byte for byte in chunk if byte in _HEX_DIGITS])
        data = bytes.fromhex(digits[: len(digits) & ~1].decode())  # the file may end inside a byte
        while _read(vm, 1) not in (b">", b""):
            pass
    else:
        data = _read(vm, length)
    font = vm.dictionaries[-1]
    vm.put(font, "GlyphData", make_string(data))
    vm.end()
    vm.end()
    _define_resource(vm, font.entries.get("CIDFontName"), font, "CIDFont")


@_FONT_SET_INIT.define("StartData")
def _start_font_set(vm: Interpreter) -> None:
    """key length ->; it closes FontSetInit."""
    from dvipdf.formats.cff.reader import decode_cff

    key, length = vm.peek(1), vm.peek_int()
    vm.drop(2)
    fonts = decode_cff(_read(vm, length), "the FontSet")
    vm.end()
    members = vm.new_dict()
    for font in fonts:
        dictionary = members.entries[font.name] = _cff_dictionary(vm, font)
        _define_resource(vm, font.name, dictionary, "CIDFont" if font.encoding is None else "Font")
    _define_resource(vm, key, members, "FontSet")


def _cff_dictionary(vm: Interpreter, font: CffFont) -> Dict:
    global_subrs = _strings(font.global_subrs)
    entries: dict[object, object] = {"FontBBox": constant_array(font.box), "PaintType": 0}
    if font.encoding is not None:
        entries.update(_cff_part(font.parts[0], global_subrs, font.matrix or STANDARD_MATRIX).entries)
        entries["FontName"] = font.name
        entries["Encoding"] = constant_array(font.encoding)
        entries["CharStrings"] = Dict({name: make_string(code) for name, (_, code) in font.glyphs.items()})
        return vm.new_dict(entries)
    # Between them, the two matrices scale by a thousandth unless they say otherwise.
    usual = IDENTITY if font.matrix else STANDARD_MATRIX
    directory = Dict({})
    for name, (part, code) in font.glyphs.items():
        directory.entries[int(name[3:]) if name[3:].isdecimal() else 0] = make_string(bytes([part]) + code)
    entries["CIDFontName"] = font.name
    entries["CIDFontType"] = 0
    entries["FontMatrix"] = constant_array(font.matrix or IDENTITY)
    entries["FDArray"] = constant_array(
        [_cff_part(part, global_subrs, part.matrix or usual) for part in font.parts]
    )
    entries["FDBytes"] = 1
    entries["GlyphDirectory"] = directory
    return vm.new_dict(entries)


def _cff_part(part: CffPart, global_subrs: Array, matrix: Sequence[float]) -> Dict:
    private: dict[object, object] = {
        "Subrs": _strings(part.subrs),
        "GlobalSubrs": global_subrs,
        "nominalWidthX": part.nominal_width,
        "defaultWidthX": part.default_width,
    }
    return Dict({"FontType": 2, "FontMatrix": constant_array(matrix), "Private": constant_dict(private)})


def _strings(codes: list[bytes]) -> Array:
    return constant_array([make_string(code) for code in codes])
