"""The resource operators, and the categories that they work through (PLRM 3.9)."""

from __future__ import annotations

import re
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial

from dvipdf.graphics.color.colorimetry import RENDERING_INTENTS
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.resident_resources import (
    IMPLICIT_CATEGORIES,
    REGULAR_CATEGORIES,
    load_resident,
    resident_keys,
)
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING
from dvipdf.postscript.objects import (
    GLOBAL_EPOCH,
    READ_ONLY,
    Array,
    Dict,
    Operator,
    OperatorTable,
    from_key,
    to_key,
    to_text,
)

OPERATORS: Final = OperatorTable()

_IN_MEMORY: Final = 0
_NOT_LOADED: Final = 2
_UNKNOWN_SIZE: Final = -1
_INSTANCE_TYPES: Final[dict[object, type]] = {"dicttype": Dict, "arraytype": Array, "packedarraytype": Array}


def _instances(vm: Interpreter, category: object) -> tuple[Dict, Dict]:
    """The local and the global instances that are in memory."""
    if category not in vm.resources:
        given: dict[object, object] = {}
        if category == "Category":
            given = {name: _standard_category(name) for name in [*REGULAR_CATEGORIES, *IMPLICIT_CATEGORIES]}
        elif type(category) is str:
            given = {key: key for key in IMPLICIT_CATEGORIES.get(category, [])}
        vm.resources[category] = (Dict({}), Dict(given, GLOBAL_EPOCH))
    return vm.resources[category]


def _standard_category(name: str) -> Dict:
    """The implementation dictionary of a category. Programs copy Generic's to make their own categories."""
    implementation = Dict({"Category": name}, GLOBAL_EPOCH)
    implementation.entries.update(_STANDARD_PROCEDURES.items())
    if instance_type := REGULAR_CATEGORIES.get(name):
        implementation.entries["InstanceType"] = instance_type
    implementation.access = READ_ONLY
    return implementation


def _visible(vm: Interpreter, category: object) -> list[Dict]:
    if category == "Font":
        return [vm.fonts.directory, vm.fonts.global_directory]
    return list(_instances(vm, category))


def find_resource(vm: Interpreter, category: object, key: object) -> object:
    """The instance that is in memory, built in or installed, or MISSING."""
    for instances in _visible(vm, category):
        if key in instances.entries:
            return instances.entries[key]
    if key not in resident_keys(category) or category == "Font":
        cmap = vm.fonts.catalog.cmap(key) if category == "CMap" else None
        return MISSING if cmap is None else _instances(vm, category)[1].entries.setdefault(key, cmap)
    instance = _instances(vm, category)[1].entries[key] = load_resident(vm, str(category), str(key))
    return instance


def _implementation(vm: Interpreter, category: object) -> Dict:
    implementation = find_resource(vm, "Category", category)
    if type(implementation) is not Dict:
        raise PostScriptError("undefined", "no such category of resource")
    return implementation


def _define(vm: Interpreter, category: object) -> None:
    """key instance -> instance"""
    key, instance = to_key(vm.peek(1)), vm.peek()
    if category == "Font":
        vm.operator("definefont")
        return
    if category in IMPLICIT_CATEGORIES:
        raise PostScriptError("invalidaccess")
    wanted = _INSTANCE_TYPES.get(to_key(_implementation(vm, category).entries.get("InstanceType", "")))
    if wanted is not None and type(instance) is not wanted:
        raise PostScriptError("typecheck", f"that is no {category} resource")
    if category == "Category" and type(instance) is Dict:
        # Programs may register Generic's own dictionary under a new name, which must not rename Generic.
        is_shared = instance.access <= READ_ONLY
        instance = vm.new_dict(instance.entries.copy()) if is_shared else instance
        vm.force_put(instance, "Category", key)
    if category == "CIDFont" and type(instance) is Dict:
        vm.fonts.identify(instance)
    local, shared = _instances(vm, category)
    if vm.allocates_globally():
        vm.remove(local, key)
    vm.put(shared if vm.allocates_globally() else local, key, instance)
    vm.replace(2, instance)


def _undefine(vm: Interpreter, category: object) -> None:
    """key ->"""
    key = to_key(vm.peek())
    if category == "Font":
        vm.operator("undefinefont")
        return
    if category in IMPLICIT_CATEGORIES:
        raise PostScriptError("invalidaccess")
    local, shared = _instances(vm, category)
    vm.remove(local, key)
    if vm.allocates_globally():
        vm.remove(shared, key)
    vm.drop(1)


def _find(vm: Interpreter, category: object) -> None:
    """key -> instance"""
    key = to_key(vm.peek())
    instance = vm.fonts.find(key) if category == "Font" else find_resource(vm, category, key)
    if instance is MISSING and category == "CIDFont":
        instance = vm.fonts.catalog.cid_font(key, "") or MISSING
    if instance is MISSING:
        raise PostScriptError("undefinedresource", f"no {category} named {key}" if type(key) is str else "")
    vm.replace(1, instance)


def _status(vm: Interpreter, category: object) -> None:
    """key -> status size true, or false"""
    key = to_key(vm.peek())
    if find_resource(vm, category, key) is not MISSING:
        vm.stack[-1:] = [_IN_MEMORY, 0 if category in IMPLICIT_CATEGORIES else _UNKNOWN_SIZE, True]
    elif category == "Font" and type(key) is str and vm.fonts.has_font(key):
        vm.stack[-1:] = [_NOT_LOADED, _UNKNOWN_SIZE, True]
    else:
        vm.replace(1, False)


def _matches(template: str, text: str) -> bool:
    # The template's escapes become fnmatch's, to which a bracket is special too.
    return fnmatchcase(text, re.sub(r"\\([*?[\\])|(\[)", r"[\1\2]", template))


def _for_all(vm: Interpreter, category: object) -> None:
    """template procedure scratch ->"""
    template, body, scratch = vm.peek_string(2).text(), vm.peek_procedure(1), vm.peek_string()
    keys = {key: None for instances in _visible(vm, category) for key in instances.entries}
    keys.update(dict.fromkeys(resident_keys(category)))
    vm.drop(3)
    for key in keys:
        if _matches(template, key) if type(key) is str else template == "*":
            vm.push(scratch.overwrite(key.encode("latin-1")) if type(key) is str else from_key(key))
            if not vm.call_in_loop(body):
                return


def _file_name(vm: Interpreter, category: object) -> None:
    """key scratch -> name; it lies on the device that holds no files"""
    name = f"%null{category}/{to_text(vm.peek(1))}"
    vm.replace(2, vm.peek_string().overwrite(name.encode("latin-1", "replace")))


Action = Callable[[Interpreter, object], None]
_ACTIONS: Final[dict[str, Action]] = {
    "DefineResource": _define,
    "UndefineResource": _undefine,
    "FindResource": _find,
    "ResourceStatus": _status,
    "ResourceForAll": _for_all,
    "ResourceFileName": _file_name,
}


def _in_open_category(action: Action, vm: Interpreter) -> None:
    """Run `action` for the category whose implementation dictionary is on the dictionary stack."""
    category = vm.lookup("Category")
    if category is MISSING:
        raise PostScriptError("undefined", "no category of resource is open")
    action(vm, to_key(category))


_STANDARD_PROCEDURES: Final = {
    name: Operator(name, partial(_in_open_category, action)) for name, action in _ACTIONS.items()
}


def _dispatch(procedure_name: str, vm: Interpreter) -> None:
    """operands category -> results; the category's own procedure does the work."""
    operand = vm.peek()
    category = to_key(operand)
    implementation = _implementation(vm, category)
    standard = _STANDARD_PROCEDURES[procedure_name]
    procedure = implementation.entries.get(procedure_name, standard)
    vm.drop(1)
    if procedure is standard:
        try:
            _ACTIONS[procedure_name](vm, category)
        except PostScriptError:
            vm.push(operand)  # prologues that catch the error pop all the operands
            raise
        return
    dictionaries = vm.dictionaries.copy()
    vm.begin(implementation)
    try:
        vm.call(procedure)
    finally:
        vm.set_dictionaries(dictionaries)


for _name in ("DefineResource", "UndefineResource", "FindResource", "ResourceStatus", "ResourceForAll"):
    OPERATORS.add(_name.lower(), partial(_dispatch, _name))


@OPERATORS.define("findencoding")
def op_findencoding(vm: Interpreter) -> None:
    """key -> array"""
    _find(vm, "Encoding")


@OPERATORS.define("findcolorrendering")
def op_findcolorrendering(vm: Interpreter) -> None:
    """intent -> name is_exact (section 7.1.3). This is PostScript's only way to name an intent."""
    intent = to_text(vm.peek())
    if intent in RENDERING_INTENTS:
        vm.graphics.surface.state.rendering_intent = intent
    procedures = find_resource(vm, "ProcSet", "ColorRendering")
    if type(procedures) is not Dict:
        raise PostScriptError("typecheck")
    parts = [intent]
    for getter in ("GetPageDeviceName", "GetHalftoneName"):
        vm.call(procedures.entries.get(getter))
        parts.append(to_text(vm.pop()))
    name = ".".join(parts)
    is_exact = find_resource(vm, "ColorRendering", name) is not MISSING
    if is_exact:
        vm.replace(1, name)
    else:
        vm.call(procedures.entries.get("GetSubstituteCRD"))
    vm.push(is_exact)
