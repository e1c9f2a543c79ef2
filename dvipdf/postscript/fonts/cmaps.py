"""CMaps, and the operators of the CIDInit procedure set that build them (PLRM 5.11.4)."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Final, final

from dvipdf.graphics.matrix import Matrix
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.entries import text_of
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.objects import MARK, Dict, OperatorTable, String

if TYPE_CHECKING:
    from dvipdf.postscript.interpreter import Interpreter

CMAP_OPERATORS: Final = OperatorTable()

Mapping = tuple[bytes, bytes, int, "str | int"]  # the first and last code, the font, and the first glyph


@final
class CMap:
    """The mappings of a CMap, from character codes to a font number and a CID, code or glyph name."""

    def __init__(self) -> None:
        self.spaces: list[tuple[bytes, bytes]] = []
        self.mappings: list[Mapping] = []
        self.undefined: list[Mapping] = []  # what codes with no mapping show
        self.font = 0  # the font number for the mappings that are defined next
        self.matrices: dict[int, Matrix] = {}  # from beginusematrix, by font number
        self.known: dict[bytes, tuple[int, str | int]] = {}

    def type_name(self) -> str:
        return "nulltype"


def identity_map() -> CMap:
    tables = CMap()
    tables.spaces.append((b"\0\0", b"\xff\xff"))
    tables.mappings.append((b"\0\0", b"\xff\xff", 0, 0))
    return tables


def mappings_of(cmap: object) -> CMap:
    tables = cmap.entries.get("CMap") if type(cmap) is Dict else None
    if type(tables) is not CMap:
        raise PostScriptError("typecheck", "expected a CMap")
    return tables


def look_up(cmap: Dict, text: bytes) -> tuple[int, int, str | int]:
    """Decode the first code of `text`.

    Return its length, its font number, and its CID, code or glyph name.
    """
    tables = mappings_of(cmap)
    for low, high in tables.spaces:
        if 0 < len(low) <= len(text) and all(a <= b <= c for a, b, c in zip(low, text, high, strict=False)):
            code = text[: len(low)]
            if code not in tables.known:
                tables.known[code] = _search(tables, code)
            font, key = tables.known[code]
            return len(code), font, key
    return 1, 0, 0


def _search(tables: CMap, code: bytes) -> tuple[int, str | int]:
    for mappings in (tables.mappings, tables.undefined):
        for low, high, font, first in reversed(mappings):
            if len(low) == len(code) and low <= code <= high:
                if isinstance(first, str) or mappings is tables.undefined:
                    return font, first
                return font, first + int.from_bytes(code, "big") - int.from_bytes(low, "big")
    return 0, 0


@CMAP_OPERATORS.define("begincmap")
def op_begincmap(vm: Interpreter) -> None:
    vm.put(vm.dictionaries[-1], "CMap", CMap())


@CMAP_OPERATORS.define("endcmap")
def op_endcmap(vm: Interpreter) -> None:
    mappings_of(vm.dictionaries[-1]).known.clear()


@CMAP_OPERATORS.define("usefont")
def op_usefont(vm: Interpreter) -> None:
    """number ->"""
    mappings_of(vm.dictionaries[-1]).font = vm.pop_int()


@CMAP_OPERATORS.define("beginusematrix")
def op_beginusematrix(vm: Interpreter) -> None:
    """number -> number"""
    vm.peek_int()


@CMAP_OPERATORS.define("endusematrix")
def op_endusematrix(vm: Interpreter) -> None:
    """number matrix ->"""
    mappings_of(vm.dictionaries[-1]).matrices[vm.peek_int(1)] = to_matrix(vm.peek())
    vm.drop(2)


@CMAP_OPERATORS.define("usecmap")
def op_usecmap(vm: Interpreter) -> None:
    """key ->"""
    own = mappings_of(vm.dictionaries[-1])
    vm.push("CMap")
    vm.operator("findresource")
    other = mappings_of(vm.pop())
    vm.budget.charge(8 * (len(other.spaces) + len(other.mappings) + len(other.undefined)))
    own.spaces += other.spaces
    own.mappings += other.mappings
    own.undefined += other.undefined
    own.matrices.update(other.matrices)


def _begin_block(vm: Interpreter) -> None:
    """count -> mark"""
    vm.peek_int()
    vm.replace(1, MARK)


def _end_block(kind: str, vm: Interpreter) -> None:
    """mark entries ->"""
    tables = mappings_of(vm.dictionaries[-1])
    size = 3 if kind.endswith("range") and kind != "codespacerange" else 2
    operands = vm.pop_to_mark()
    if len(operands) % size:
        raise PostScriptError("rangecheck", f"an entry of a CMap's {kind} is incomplete")
    for at in range(0, len(operands), size):
        low, last = _code(operands[at]), operands[at + size - 1]
        if kind == "codespacerange":
            tables.spaces.append((low, _code(last)))
            continue
        high = _code(operands[at + 1]) if size == 3 else low
        if type(last) is String:
            last = int.from_bytes(last.value()[:4], "big")
        mappings = tables.undefined if kind.startswith("notdef") else tables.mappings
        mappings.append((low, high, tables.font, last if type(last) is int else text_of(last, ".notdef")))


def _code(value: object) -> bytes:
    if type(value) is not String:
        raise PostScriptError("typecheck", "a CMap's codes must be strings")
    return value.value()


for _kind in ("codespacerange", "cidrange", "cidchar", "bfrange", "bfchar", "notdefrange", "notdefchar"):
    CMAP_OPERATORS.add("begin" + _kind, _begin_block)
    CMAP_OPERATORS.add("end" + _kind, partial(_end_block, _kind))
