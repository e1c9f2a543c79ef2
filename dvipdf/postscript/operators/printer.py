"""The LanguageLevel 1 operators of statusdict, userdict and serverdict (PLRM, second edition, appendix D).

Those that choose paper are requests to `setpagedevice`. The rest tune a printer, and change no page.
"""

from __future__ import annotations

from functools import partial

from dvipdf.hints import Final
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict, Operator, make_string

# Each series starts at size 0, and a size is as high as the one before it is wide.
_SERIES: Final = {
    "a": (3370, 2384, 1684, 1191, 842, 595, 420, 297, 210, 148, 105, 73),
    "b": (4008, 2835, 2004, 1417, 1001, 709, 499, 354),
    "isob": (4008, 2835, 2004, 1417, 1001, 709, 499, 354),
    "jisb": (4127, 2920, 2064, 1460, 1032, 729, 516, 363),
    "c": (3677, 2599, 1837, 1298, 918, 649, 459, 323),
}
PAPERS: Final = {
    **{
        f"{series}{size}": (sides[size + 1], sides[size])
        for series, sides in _SERIES.items()
        for size in range(len(sides) - 1)
    },
    **dict.fromkeys(("letter", "lettersmall", "note"), (612, 792)),
    **dict.fromkeys(("11x17", "tabloid"), (792, 1224)),
    **dict.fromkeys(("flsa", "flse"), (612, 936)),
    "a4small": (595, 842),
    "legal": (612, 1008),
    "ledger": (1224, 792),
    "halfletter": (396, 612),
    "archA": (648, 864),
    "archB": (864, 1296),
    "archC": (1296, 1728),
    "archD": (1728, 2592),
    "archE": (2592, 3456),
}
_TRAYS: Final = "11x17 a3 a4 a5 a6 b4 b5 flsa flse halfletter ledger legal letter"

# How many operands each takes, and the answers that it gives.
_TUNING: Final[dict[str, tuple[int, list[object]]]] = {
    "checkpassword": (1, [False]),
    "defaultpapertray": (0, [1]),
    "defaulttimeouts": (0, [0, 0, 0]),
    "diskonline": (0, [False]),
    "dostartpage": (0, [False]),
    "duplexmode": (0, [False]),
    "margins": (0, [0, 0]),
    "pagecount": (0, [0]),
    "pagestackorder": (0, [False]),
    "papertray": (0, [1]),
    "processcolors": (0, [3]),
    "ramsize": (0, [1 << 26]),
    "resolution": (0, [720]),
    "setdefaultpapertray": (1, []),
    "setdefaulttimeouts": (3, []),
    "setdostartpage": (1, []),
    "setduplexmode": (1, []),
    "setjobtimeout": (1, []),
    "setmargins": (2, []),
    "setpagestackorder": (1, []),
    "setpapertray": (1, []),
    "setprintername": (1, []),
    "setresolution": (1, []),
    "settumble": (1, []),
    "tumble": (0, [False]),
}


def _answer(operands: int, answers: list[object], vm: Interpreter) -> None:
    vm.drop(operands)
    vm.stack.extend(answers)


def answering(effects: dict[str, tuple[int, list[object]]]) -> dict[object, object]:
    """Operators that take their operands and always give the same answers."""
    return {name: Operator(name, partial(_answer, *effect)) for name, effect in effects.items()}


def _request(vm: Interpreter, pairs: dict[str, tuple[float, float]]) -> None:
    vm.push(vm.new_dict({key: vm.new_array(list(pair)) for key, pair in pairs.items()}))
    vm.operator("setpagedevice")


def _turned(width: float, height: float, orientation: float) -> tuple[float, float]:
    """The page size for an orientation: 1 feeds the short edge first, and 0 the long edge."""
    return (width, height) if orientation % 2 == 1 else (height, width)


def _set_page_size(vm: Interpreter) -> None:
    """width height ->"""
    _request(vm, {"PageSize": vm.pop_point()})


def _set_page(vm: Interpreter) -> None:
    """width height orientation ->"""
    width, height, orientation = vm.pop_numbers(3)
    _request(vm, {"PageSize": _turned(width, height, orientation)})


def _set_page_parameters(vm: Interpreter) -> None:
    """width height offset orientation ->"""
    width, height, offset, orientation = vm.pop_numbers(4)
    _request(vm, {"PageSize": _turned(width, height, orientation), "PageOffset": (offset, 0.0)})


def _set_page_margin(vm: Interpreter) -> None:
    """offset ->"""
    _request(vm, {"PageOffset": (vm.pop_number(), 0.0)})


def _page_margin(vm: Interpreter) -> None:
    """-> offset"""
    offset = vm.graphics.page_device.get("PageOffset")
    vm.push(offset.values()[0] if type(offset) is Array and offset.length else 0)


def _page_parameters(vm: Interpreter) -> None:
    """-> width height offset orientation"""
    vm.stack.extend([vm.graphics.sheet.width, vm.graphics.sheet.height])
    _page_margin(vm)
    vm.push(1)


def _printer_name(vm: Interpreter) -> None:
    """string -> substring"""
    vm.replace(1, vm.peek_string().overwrite(b"dvipdf"))


def _exit_server(vm: Interpreter) -> None:
    """password ->. A header that downloads a font starts with this, and its definitions last anyway."""
    vm.drop(1)
    if vm.dictionaries[-1] is vm.systemdict.entries["serverdict"]:
        vm.end()


def install_printer(vm: Interpreter, identity: dict[object, object]) -> None:
    """Define the paper and printer operators. `identity` holds the product's name and revision."""
    set_size = Operator("setpagesize", _set_page_size)
    for name, (width, height) in PAPERS.items():
        vm.userdict.entries[name] = Array([width, height, set_size], executable=True)
    vm.userdict.entries["#copies"] = 1

    functions = {"setpage": _set_page, "setpageparams": _set_page_parameters, "pageparams": _page_parameters}
    functions.update(setpagemargin=_set_page_margin, pagemargin=_page_margin, printername=_printer_name)
    status = Dict(answering(_TUNING))
    status.entries.update({name: Operator(name, function) for name, function in functions.items()})
    status.entries.update({f"{name}tray": vm.userdict.entries[name] for name in _TRAYS.split()})
    status.entries.update(identity)
    status.entries.update({"manualfeed": False, "prefeed": False, "jobname": make_string(b"")})
    status.entries.update(dict.fromkeys(("jobtimeout", "manualfeedtimeout", "pagetype", "waittimeout"), 0))
    vm.systemdict.entries["statusdict"] = status
    vm.systemdict.entries["serverdict"] = Dict({"exitserver": Operator("exitserver", _exit_server)})
