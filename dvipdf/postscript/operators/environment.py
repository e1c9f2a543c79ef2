"""What a program can ask about its interpreter: errordict, clocks and versions."""

from __future__ import annotations

from functools import partial

from dvipdf.hints import Final
from dvipdf.notices import excerpt
from dvipdf.postscript.errors import PostScriptError, Stop
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MARK, MAX_INTEGER, Array, Dict, Operator, OperatorTable, make_string
from dvipdf.postscript.operators.printer import answering, install_printer
from dvipdf.postscript.operators.tuning import install_parameters

OPERATORS: Final = OperatorTable()

_ERRORS: Final = (
    "configurationerror dictfull dictstackoverflow dictstackunderflow execstackoverflow interrupt "
    "invalidaccess invalidexit invalidfileaccess invalidfont invalidrestore ioerror limitcheck "
    "nocurrentpoint rangecheck stackoverflow stackunderflow syntaxerror timeout typecheck undefined "
    "undefinedfilename undefinedresource undefinedresult unmatchedmark unregistered VMerror"
)

_CACHE_BYTES: Final = 1 << 20
# Operators that tune a printer: how many operands each takes, and the answers that it gives.
_TUNING: Final[dict[str, tuple[int, list[object]]]] = {
    "flush": (0, []),
    "start": (0, []),
    "echo": (1, []),
    "vmreclaim": (1, []),
    "setvmthreshold": (1, []),
    "setobjectformat": (1, []),
    "currentobjectformat": (0, [1]),
    "startjob": (2, [False]),
    "serialnumber": (0, [0]),
    # Glyphs are embedded, not cached, so a roomy font cache is reported.
    # The answers are: bytes most_bytes matrices most_matrices glyphs most_glyphs glyph_limit.
    "cachestatus": (0, [0, _CACHE_BYTES, 0, 200, 0, 5000, _CACHE_BYTES // 32]),
    "currentcacheparams": (0, [MARK, _CACHE_BYTES, 100, _CACHE_BYTES // 32]),  # mark size lower upper
    "ucache": (0, []),  # it asks to keep a raster of a user path, and there are no rasters
    "ucachestatus": (0, [MARK, 0, 0, 0, 0, 0]),  # mark bsize bmax rsize rmax blimit
}


def _record_and_stop(name: str, vm: Interpreter) -> None:
    """command ->; the handler that errordict has for each error at first"""
    vm.record_error(name, vm.pop())
    raise Stop(PostScriptError(name))


@OPERATORS.define("setcachelimit")
def op_setcachelimit(vm: Interpreter) -> None:
    """glyph_limit ->"""
    vm.pop_int()


@OPERATORS.define("setcacheparams", "setucacheparams")
def op_setcacheparams(vm: Interpreter) -> None:
    """mark size lower upper -> | mark limit ->"""
    vm.pop_to_mark()


@OPERATORS.define("handleerror")
def op_handleerror(vm: Interpreter) -> None:
    """->; a program that has caught an error calls this to have it reported"""
    if vm.error_record.entries.get("newerror") is True and vm.last_error is not None:
        vm.force_put(vm.error_record, "newerror", False)
        cause = excerpt(str(vm.last_error).encode("utf-8", "replace"), 160)
        message = f"PostScript error {cause}; {vm.source_name()} caught it, and may be incomplete"
        vm.notices.warn("postscript-error", message)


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
        # The operands were copied for the document to keep, and may have been large.
        vm.budget.check()


def install_environment(vm: Interpreter) -> None:
    """Define the values of systemdict that are not plain operators."""
    for name in _ERRORS.split():
        vm.errordict.entries[name] = Operator(name, partial(_record_and_stop, name))
    vm.errordict.entries["handleerror"] = Array([vm.systemdict.entries["handleerror"]], executable=True)
    vm.error_record.entries.update({"newerror": False, "errorname": None, "command": None, "errorinfo": None})
    vm.error_record.entries.update({"recordstacks": False, "binary": False})
    vm.error_record.entries.update({name: Array([]) for name in ("ostack", "estack", "dstack")})

    # hyperref and others choose units by these two, and today's documents are tested with Ghostscript.
    identity: dict[object, object] = {
        "product": make_string(b"dvipdf (compatible with Ghostscript)"),
        "revision": 10000,
    }
    install_printer(vm, identity)

    system = vm.systemdict.entries
    system.update(answering(_TUNING))
    system.update(identity)
    system.update({"true": True, "false": False, "null": None, "languagelevel": 3})
    system.update({"systemdict": vm.systemdict, "userdict": vm.userdict})
    system.update({"globaldict": vm.globaldict, "shareddict": vm.globaldict})
    system.update({"errordict": vm.errordict, "$error": vm.error_record})
    system.update({"version": make_string(b"3010"), ".internaldict": Dict({})})
    system["=string"] = make_string(bytes(256))
    install_parameters(vm)
