"""The resources that fonts in figures count on: CIDInit, FontSetInit and the Identity CMaps."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Final

from dvipdf.formats.type1.font import STANDARD_MATRIX
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.catalog import constant_array, constant_dict
from dvipdf.postscript.fonts.cmaps import CMAP_OPERATORS, identity_map
from dvipdf.postscript.objects import GLOBAL_EPOCH, Array, Dict, Operator, make_string

if TYPE_CHECKING:
    from dvipdf.formats.cff.reader import CffFont, CffPart
    from dvipdf.postscript.interpreter import Interpreter

_HEX_DIGITS: Final = b"0123456789abcdefABCDEF"


def install_resources(vm: Interpreter) -> None:
    cid_init: dict[object, object] = {"StartData": Operator("StartData", _start_cid_data)}
    cid_init.update(CMAP_OPERATORS.operators.items())
    font_set_init = Dict({"StartData": Operator("StartData", _start_font_set)})
    cmaps: dict[object, object] = {}
    for mode, name in enumerate(["Identity-H", "Identity-V"]):
        cmaps[name] = constant_dict(
            {"CMapName": name, "CMapType": 1, "WMode": mode, "CodeMap": identity_map()}
        )
    procedure_sets: dict[object, object] = {"CIDInit": Dict(cid_init), "FontSetInit": font_set_init}
    for category, instances in (("ProcSet", procedure_sets), ("CMap", cmaps)):
        vm.resources.setdefault(category, (Dict({}), Dict({}, GLOBAL_EPOCH)))[1].entries.update(instances)


def _read(vm: Interpreter, count: int) -> bytes:
    if count < 0 or not vm.files:
        raise PostScriptError("rangecheck")
    vm.budget.charge(count)
    return vm.files[-1].read(count)


def _define_resource(vm: Interpreter, key: object, instance: object, category: str) -> None:
    vm.stack.extend([key, instance, category])
    vm.operator("defineresource")
    vm.drop(1)


def _start_cid_data(vm: Interpreter) -> None:
    """(Binary)|(Hex) length ->; it closes the font's dictionary and CIDInit."""
    is_hex, length = vm.peek_string(1).value() == b"Hex", vm.peek_int()
    vm.drop(2)
    if is_hex:
        digits = bytearray()
        while len(digits) < 2 * length and (chunk := _read(vm, 2 * length - len(digits))):
            digits += bytes([byte for byte in chunk if byte in _HEX_DIGITS])
        data = bytes.fromhex(digits.decode())
        while _read(vm, 1) not in (b">", b""):
            pass
    else:
        data = _read(vm, length)
    font = vm.dictionaries[-1]
    vm.put(font, "GlyphData", make_string(data))
    if "FontMatrix" not in font.entries:
        vm.put(font, "FontMatrix", constant_array(IDENTITY))
    vm.end()
    vm.end()
    _define_resource(vm, font.entries.get("CIDFontName"), font, "CIDFont")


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
