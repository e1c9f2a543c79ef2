"""Named resources. Fonts are left to the font operators."""

from __future__ import annotations

import re
from typing import Final

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING
from dvipdf.postscript.objects import GLOBAL_EPOCH, Dict, OperatorTable, from_key, to_key

OPERATORS: Final = OperatorTable()

_REGULAR: Final = (
    "Font CIDFont CMap FontSet Encoding Form Pattern ProcSet ColorSpace Halftone ColorRendering IdiomSet "
    "InkParams TrapParams OutputDevice ControlLanguage Localization PDL HWOptions Category Generic"
)
_CODECS: Final = "ASCIIHex ASCII85 LZW Flate RunLength"
_IMPLICIT: Final[dict[str, list[object]]] = {
    "Filter": [
        *[codec + way for codec in _CODECS.split() for way in ("Decode", "Encode")],
        *["DCTDecode", "CCITTFaxDecode", "SubFileDecode", "ReusableStreamDecode", "NullEncode"],
    ],
    "ColorSpaceFamily": [
        *["DeviceGray", "DeviceRGB", "DeviceCMYK", "Indexed", "Separation", "DeviceN", "Pattern"],
        *["CIEBasedA", "CIEBasedABC", "CIEBasedDEF", "CIEBasedDEFG"],
    ],
    "Emulator": [],
    "IODevice": [],
    "ColorRenderingType": [1],
    "FMapType": [2, 3, 4, 5, 6, 7, 8, 9],
    "FontType": [0, 1, 2, 3, 9, 10, 11, 42],
    "FormType": [1],
    "HalftoneType": [1, 2, 3, 4, 5, 6, 10, 16],
    "ImageType": [1, 3, 4],
    "PatternType": [1, 2],
    "FunctionType": [0, 2, 3],
    "ShadingType": [1, 2, 3, 4, 5, 6, 7],
    "TrappingType": [],
}


def _instances(vm: Interpreter, category: object) -> tuple[Dict, Dict]:
    """The local and the global instances."""
    if category not in vm.resources:
        given: dict[object, object] = {}
        if category == "Category":
            for name in [*_REGULAR.split(), *_IMPLICIT]:
                given[name] = Dict({"Category": name}, GLOBAL_EPOCH)
        elif find_resource(vm, "Category", category) is MISSING:
            raise PostScriptError("undefined", "no such category of resource")
        elif category == "Encoding":
            given = {name: vm.systemdict.entries[name] for name in ("StandardEncoding", "ISOLatin1Encoding")}
        elif type(category) is str:
            given = {key: key for key in _IMPLICIT.get(category, [])}
        vm.resources[category] = (Dict({}), Dict(given, GLOBAL_EPOCH))
    return vm.resources[category]


def _visible(vm: Interpreter, category: object) -> list[Dict]:
    if category == "Font":
        directories = [vm.systemdict.entries.get(name) for name in ("FontDirectory", "GlobalFontDirectory")]
        return [each for each in directories if type(each) is Dict]
    return list(_instances(vm, category))


def find_resource(vm: Interpreter, category: object, key: object) -> object:
    """The instance that is in memory, or MISSING."""
    for instances in _visible(vm, category):
        if key in instances.entries:
            return instances.entries[key]
    return MISSING


@OPERATORS.define("defineresource")
def op_defineresource(vm: Interpreter) -> None:
    """key instance category -> instance"""
    key, instance, category = to_key(vm.peek(2)), vm.peek(1), to_key(vm.peek())
    if category == "Font":
        vm.drop(1)
        vm.operator("definefont")
        return
    if category in _IMPLICIT:
        raise PostScriptError("invalidaccess")
    local, shared = _instances(vm, category)
    if vm.allocates_globally():
        vm.remove(local, key)
    vm.put(shared if vm.allocates_globally() else local, key, instance)
    vm.replace(3, instance)


@OPERATORS.define("undefineresource")
def op_undefineresource(vm: Interpreter) -> None:
    """key category ->"""
    key, category = to_key(vm.peek(1)), to_key(vm.peek())
    if category == "Font":
        vm.drop(1)
        vm.operator("undefinefont")
        return
    local, shared = _instances(vm, category)
    vm.remove(local, key)
    if vm.allocates_globally():
        vm.remove(shared, key)
    vm.drop(2)


def _replace_by_resource(vm: Interpreter, count: int, category: object, key: object) -> None:
    instance = find_resource(vm, category, key)
    if instance is MISSING:
        raise PostScriptError("undefinedresource", f"no {category} named {key}" if type(key) is str else "")
    vm.replace(count, instance)


@OPERATORS.define("findresource")
def op_findresource(vm: Interpreter) -> None:
    """key category -> instance"""
    key, category = to_key(vm.peek(1)), to_key(vm.peek())
    if category == "Font":
        vm.drop(1)
        vm.operator("findfont")
    else:
        _replace_by_resource(vm, 2, category, key)


@OPERATORS.define("findencoding")
def op_findencoding(vm: Interpreter) -> None:
    """key -> array"""
    _replace_by_resource(vm, 1, "Encoding", to_key(vm.peek()))


@OPERATORS.define("resourcestatus")
def op_resourcestatus(vm: Interpreter) -> None:
    """key category -> status size true, or false"""
    key, category = to_key(vm.peek(1)), to_key(vm.peek())
    if find_resource(vm, category, key) is not MISSING:
        vm.stack[-2:] = [0, 0 if category in _IMPLICIT else -1, True]
    elif category == "Font" and type(key) is str and vm.fonts.has_font(key):
        vm.stack[-2:] = [2, -1, True]
    else:
        vm.replace(2, False)


def _matches(template: str, text: str) -> bool:
    from fnmatch import fnmatchcase

    # The template's escapes become fnmatch's, to which a bracket is special too.
    return fnmatchcase(text, re.sub(r"\\([*?[\\])|(\[)", r"[\1\2]", template))


@OPERATORS.define("resourceforall")
def op_resourceforall(vm: Interpreter) -> None:
    """template procedure scratch category ->"""
    template, body, scratch = vm.peek_string(3).text(), vm.peek_procedure(2), vm.peek_string(1)
    keys = {key: None for instances in _visible(vm, to_key(vm.peek())) for key in instances.entries}
    vm.drop(4)
    for key in keys:
        if _matches(template, key) if type(key) is str else template == "*":
            vm.push(scratch.overwrite(key.encode("latin-1")) if type(key) is str else from_key(key))
            if not vm.call_in_loop(body):
                return
