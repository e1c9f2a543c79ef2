"""CMaps, and the operators of the CIDInit procedure set that build them (PLRM 5.11.4)."""

from __future__ import annotations

from functools import partial

from dvipdf.graphics.matrix import Matrix
from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.entries import constant_dict, text_of
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MARK, READ_ONLY, Dict, OperatorTable, String, make_string

if TYPE_CHECKING:
    from dvipdf.formats.cmap import CMap

CMAP_OPERATORS: Final = OperatorTable()


@final
class CodeMap:
    """The entry of a CMap dictionary that holds its mappings. A program cannot look inside it."""

    def __init__(self, cmap: CMap) -> None:
        self.cmap = cmap
        self.font = 0  # the font number for the mappings that are defined next
        self.matrices: dict[int, Matrix] = {}  # from beginusematrix, by font number
        self.known: dict[bytes, tuple[int, str | int]] = {}

    def type_name(self) -> str:
        return "nulltype"


def system_info(ordering: str, supplement: int) -> Dict:
    """The CIDSystemInfo dictionary of one of Adobe's character collections."""
    name = make_string(ordering.encode("latin-1", "replace"))
    return constant_dict({"Registry": make_string(b"Adobe"), "Ordering": name, "Supplement": supplement})


def cmap_dictionary(name: str, cmap: CMap) -> Dict:
    """The resource for a CMap that is built in or installed."""
    return constant_dict(
        {
            "CMapName": name,
            "CMapType": 1,
            "CMapVersion": 1,
            "CIDSystemInfo": system_info(cmap.ordering, cmap.supplement),
            "WMode": int(cmap.is_vertical),
            "CMap": CodeMap(cmap),
        }
    )


def mappings_of(cmap: object) -> CodeMap:
    tables = cmap.entries.get("CMap") if type(cmap) is Dict else None
    if type(tables) is not CodeMap:
        raise PostScriptError("typecheck", "expected a CMap")
    return tables


def look_up(cmap: Dict, text: bytes) -> tuple[int, int, str | int]:
    """Decode the first code of `text`.

    Return its length, its font number, and its CID, code or glyph name.
    """
    tables = mappings_of(cmap)
    code = text[: tables.cmap.code_length(text)]
    if not code:
        return 1, 0, 0
    if code not in tables.known:
        font, target = tables.cmap.look_up(code) or tables.cmap.notdef(code)
        tables.known[code] = font, int.from_bytes(target[:4]) if isinstance(target, bytes) else target
    return len(code), *tables.known[code]


def _open_map(vm: Interpreter) -> CodeMap:
    """The mappings that are being defined. An installed CMap is read-only."""
    if vm.dictionaries[-1].access <= READ_ONLY:
        raise PostScriptError("invalidaccess")
    return mappings_of(vm.dictionaries[-1])


@CMAP_OPERATORS.define("begincmap")
def op_begincmap(vm: Interpreter) -> None:
    from dvipdf.formats.cmap import CMap

    vm.put(vm.dictionaries[-1], "CMap", CodeMap(CMap()))


@CMAP_OPERATORS.define("endcmap")
def op_endcmap(vm: Interpreter) -> None:
    _open_map(vm).known.clear()


@CMAP_OPERATORS.define("usefont")
def op_usefont(vm: Interpreter) -> None:
    """number ->"""
    _open_map(vm).font = vm.pop_int()


@CMAP_OPERATORS.define("beginusematrix")
def op_beginusematrix(vm: Interpreter) -> None:
    """number -> number"""
    vm.peek_int()


@CMAP_OPERATORS.define("endusematrix")
def op_endusematrix(vm: Interpreter) -> None:
    """number matrix ->"""
    _open_map(vm).matrices[vm.peek_int(1)] = to_matrix(vm.peek())
    vm.drop(2)


@CMAP_OPERATORS.define("usecmap")
def op_usecmap(vm: Interpreter) -> None:
    """key ->"""
    own = _open_map(vm)
    vm.push("CMap")
    vm.operator("findresource")
    other = mappings_of(vm.pop())
    used = list(other.cmap.lineage())
    if own.cmap in used or own.cmap.parent is not None:
        raise PostScriptError("rangecheck", "a CMap may use only one other CMap")
    vm.budget.charge(8 * len(used))
    own.cmap.parent = other.cmap
    own.matrices.update(other.matrices)


def _begin_block(vm: Interpreter) -> None:
    """count -> mark"""
    vm.peek_int()
    vm.replace(1, MARK)


def _end_block(kind: str, vm: Interpreter) -> None:
    """mark entries ->"""
    tables = _open_map(vm)
    size = 3 if kind.endswith("range") and kind != "codespacerange" else 2
    operands = vm.pop_to_mark()
    if len(operands) % size:
        raise PostScriptError("rangecheck", f"an entry of a CMap's {kind} is incomplete")
    for at in range(0, len(operands), size):
        low, last = _code(operands[at]), operands[at + size - 1]
        if kind == "codespacerange":
            tables.cmap.spaces.append((low, _code(last)))
            continue
        high = _code(operands[at + 1]) if size == 3 else low
        if type(last) is String:
            last = int.from_bytes(last.value()[:4], "big")
        ranges = tables.cmap.undefined if kind.startswith("notdef") else tables.cmap.mapped
        ranges.add(low, high, tables.font, last if type(last) is int else text_of(last, ".notdef"))


def _code(value: object) -> bytes:
    if type(value) is not String:
        raise PostScriptError("typecheck", "a CMap's codes must be strings")
    return value.value()


for _kind in ("codespacerange", "cidrange", "cidchar", "bfrange", "bfchar", "notdefrange", "notdefchar"):
    CMAP_OPERATORS.add("begin" + _kind, _begin_block)
    CMAP_OPERATORS.add("end" + _kind, partial(_end_block, _kind))
