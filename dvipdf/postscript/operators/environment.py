"""What a program can ask about its interpreter: parameters, statusdict, errordict, clocks and versions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from dvipdf.postscript.errors import PostScriptError, Stop
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import (
    GLOBAL_EPOCH,
    MAX_INTEGER,
    Array,
    Dict,
    Operator,
    OperatorTable,
    make_string,
)

OPERATORS: Final = OperatorTable()

_ERRORS: Final = (
    "configurationerror dictfull dictstackoverflow dictstackunderflow execstackoverflow interrupt "
    "invalidaccess invalidexit invalidfileaccess invalidfont invalidrestore ioerror limitcheck "
    "nocurrentpoint rangecheck stackoverflow stackunderflow syntaxerror timeout typecheck undefined "
    "undefinedfilename undefinedresource undefinedresult unmatchedmark unregistered VMerror"
)
_CACHE_SIZE: Final = 1 << 20

# Operators that tune a printer: how many operands each takes, and the answers that it gives.
_TUNING: Final[dict[str, tuple[int, list[object]]]] = {
    "flush": (0, []),
    "handleerror": (0, []),
    "start": (0, []),
    "echo": (1, []),
    "vmreclaim": (1, []),
    "setvmthreshold": (1, []),
    "setobjectformat": (1, []),
    "currentobjectformat": (0, [1]),
    "setdevparams": (2, []),
    "startjob": (2, [False]),
    "serialnumber": (0, [0]),
}
_STATUS: Final[dict[str, tuple[int, list[object]]]] = {
    "setpage": (3, []),
    "setpageparams": (4, []),
    "setmargins": (2, []),
    "margins": (0, [0, 0]),
    "setjobtimeout": (1, []),
    "setdefaulttimeouts": (3, []),
    "setduplexmode": (1, []),
    "duplexmode": (0, [False]),
    "settumble": (1, []),
    "tumble": (0, [False]),
    "setpapertray": (1, []),
    "pagecount": (0, [0]),
    "checkpassword": (1, [False]),
    "lettertray": (0, []),
    "legaltray": (0, []),
    "a4tray": (0, []),
}
_PAPERS: Final = "letter lettersmall legal note ledger 11x17 a3 a4 a4small a5 b4 b5"


def _answering(operands: int, answers: list[object]) -> Callable[[Interpreter], None]:
    def answer(vm: Interpreter) -> None:
        vm.drop(operands)
        vm.stack.extend(answers)

    return answer


def _default_handler(name: str) -> Operator:
    def record_and_stop(vm: Interpreter) -> None:
        vm.record_error(name, vm.pop())
        raise Stop(PostScriptError(name))

    return Operator(name, record_and_stop)


def _parameter_operators(kind: str, values: Dict) -> dict[object, object]:
    """Parameters are remembered, and change nothing."""

    def set_parameters(vm: Interpreter) -> None:
        for key, value in list(vm.pop_dict().entries.items()):
            vm.put(values, key, value)

    def current_parameters(vm: Interpreter) -> None:
        vm.push(vm.new_dict(values.entries.copy()))

    setter, getter = f"set{kind}params", f"current{kind}params"
    return {setter: Operator(setter, set_parameters), getter: Operator(getter, current_parameters)}


@OPERATORS.define("currentdevparams")
def op_currentdevparams(vm: Interpreter) -> None:
    """device -> dict"""
    vm.peek_string()
    vm.replace(1, vm.new_dict())


@OPERATORS.define("usertime", "realtime")
def op_usertime(vm: Interpreter) -> None:
    """-> milliseconds; each look adds one, so that a figure seeded from the clock is reproducible"""
    vm.clock = (vm.clock + 1) % MAX_INTEGER
    vm.push(vm.clock)


@OPERATORS.define("internaldict")
def op_internaldict(vm: Interpreter) -> None:
    """1183615869 -> dict"""
    if vm.peek_int() != 1183615869:
        raise PostScriptError("invalidaccess")
    vm.replace(1, vm.systemdict.entries[".internaldict"])


@OPERATORS.define("pdfmark")
def op_pdfmark(vm: Interpreter) -> None:
    """mark any ... kind ->"""
    operands = vm.pop_to_mark()
    if vm.on_pdfmark is not None:
        vm.on_pdfmark(operands)


def install_environment(vm: Interpreter) -> None:
    """Define the values of systemdict that are not plain operators."""
    for name in _ERRORS.split():
        vm.errordict.entries[name] = _default_handler(name)
    vm.errordict.entries["handleerror"] = Array([], executable=True)
    vm.error_record.entries.update({"newerror": False, "errorname": None, "command": None, "errorinfo": None})
    vm.error_record.entries.update({"recordstacks": False, "binary": False})
    vm.error_record.entries.update({name: Array([]) for name in ("ostack", "estack", "dstack")})
    for name in _PAPERS.split():
        vm.userdict.entries[name] = Array([], executable=True)
    vm.userdict.entries["#copies"] = 1

    # hyperref and others choose units by these two, and today's documents are tried with Ghostscript.
    identity: dict[object, object] = {
        "product": make_string(b"dvipdf (compatible with Ghostscript)"),
        "revision": 10000,
    }
    status = Dict({name: Operator(name, _answering(*effect)) for name, effect in _STATUS.items()})
    status.entries.update(identity)
    status.entries.update({"manualfeed": False, "waittimeout": 0, "jobtimeout": 0, "jobname": None})

    system = vm.systemdict.entries
    system.update({name: Operator(name, _answering(*effect)) for name, effect in _TUNING.items()})
    system.update(identity)
    system.update({"true": True, "false": False, "null": None, "languagelevel": 3})
    system.update({"systemdict": vm.systemdict, "userdict": vm.userdict, "statusdict": status})
    system.update({"globaldict": vm.globaldict, "shareddict": vm.globaldict})
    system.update({"errordict": vm.errordict, "$error": vm.error_record})
    system.update({"version": make_string(b"3010"), "serverdict": Dict({}), ".internaldict": Dict({})})
    system["=string"] = make_string(bytes(256))
    limits = vm.limits
    user = Dict({"MaxOpStack": limits.stack, "MaxDictStack": limits.depth, "MaxExecStack": limits.depth})
    for name in (
        "MaxFontItem",
        "MaxFormItem",
        "MaxPatternItem",
        "MaxUPathItem",
        "MaxScreenItem",
        "VMThreshold",
    ):
        user.entries[name] = _CACHE_SIZE
    user.entries.update({"VMReclaim": 0, "IdiomRecognition": False, "AccurateScreens": False})
    user.entries.update({"OverrideICC": False, "HalftoneMode": 0, "JobName": make_string(b"")})
    user.entries.update({"MaxLocalVM": MAX_INTEGER, "MinFontCompress": 1000, "JobTimeout": 0})
    caches = ("MaxFontCache", "MaxFormCache", "MaxPatternCache", "MaxUPathCache", "MaxScreenStorage")
    machine = Dict(dict.fromkeys(caches, _CACHE_SIZE), GLOBAL_EPOCH)
    machine.entries.update({"ByteOrder": False, "RealFormat": make_string(b"IEEE"), "Revision": 10000})
    system.update(_parameter_operators("user", user))
    system.update(_parameter_operators("system", machine))
    system.update(
        _parameter_operators("distiller", Dict({"CoreDistVersion": 5000, "CompatibilityLevel": 1.7}))
    )
