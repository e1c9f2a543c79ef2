"""Composite fonts made of a CMap and CID-keyed fonts (PLRM 5.11.1)."""

from __future__ import annotations

from dvipdf.graphics.matrix import IDENTITY
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.cmaps import cmap_dictionary, mappings_of
from dvipdf.postscript.fonts.entries import CMAP_ENDINGS, text_of
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict, OperatorTable, to_key
from dvipdf.postscript.operators.resources import find_resource

OPERATORS: Final = OperatorTable()


def _compose(vm: Interpreter, key: object, cmap: object, fonts: list[object]) -> Dict:
    """Build the Type 0 font that composefont defines. The CMap and the fonts may be dictionaries or names."""
    if type(cmap) is not Dict:
        name = to_key(cmap)
        cmap = find_resource(vm, "CMap", name)
        if type(cmap) is not Dict:
            raise PostScriptError("undefinedresource", f"no CMap named {name}" if type(name) is str else "")
    matrices, ordering = mappings_of(cmap).matrices, mappings_of(cmap).cmap.ordering
    members: list[object] = []
    for number, member in enumerate(fonts):
        found = member if type(member) is Dict else find_resource(vm, "CIDFont", to_key(member))
        if type(found) is not Dict and not vm.fonts.has_font(text_of(member, "")):
            found = vm.fonts.catalog.cid_font(to_key(member), ordering)
        font = found if type(found) is Dict else vm.fonts.find(to_key(member))
        members.append(vm.fonts.transformed(font, matrices[number]) if number in matrices else font)
    return vm.new_dict(
        {
            "FontName": key,
            "FontType": 0,
            "FMapType": 9,
            "CMap": cmap,
            "WMode": cmap.entries.get("WMode", 0),
            "FontMatrix": vm.new_array(list(IDENTITY)),
            "Encoding": vm.new_array(list(range(len(members)))),
            "FDepVector": vm.new_array(members),
        }
    )


@OPERATORS.define("composefont")
def op_composefont(vm: Interpreter) -> None:
    """key cmap fonts -> font"""
    key = to_key(vm.peek(2))
    font = _compose(vm, key, vm.peek(1), vm.peek_array().values())
    vm.fonts.define(key, font)
    vm.replace(3, font)


def compose_by_name(vm: Interpreter, name: str) -> Dict | None:
    """The font that a name of the form CIDFont-CMap or CIDFont--CMap stands for, if any."""
    for at, letter in enumerate(name[:127]):
        if letter == "-":
            font = find_resource(vm, "CIDFont", name[:at])
            if type(font) is Dict:
                cmap = find_resource(vm, "CMap", name[at:].lstrip("-"))
                if type(cmap) is Dict:
                    return _compose(vm, name, cmap, [font])
    library = vm.fonts.catalog.library
    parts = library.cid_loader.split(name) if library and name.endswith(CMAP_ENDINGS) else None
    if parts is None:
        return None
    substitute = vm.fonts.catalog.cid_font(parts[0], parts[1].ordering)
    return _compose(vm, name, cmap_dictionary(parts[1].name, parts[1]), [substitute])
