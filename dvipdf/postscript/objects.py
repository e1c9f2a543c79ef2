"""PostScript objects (PLRM 3.3).

Integers, reals, booleans and null are Python's int, float, bool and None, and a literal name is a
`str` in Latin-1. Since a bool is an int to `isinstance`, types are tested with `type(x) is int`.
In compiled code, that form is also several times as fast as `isinstance` for the other types.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.hints import TYPE_CHECKING, Final, TypeVar, final
from dvipdf.postscript.errors import PostScriptError

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.interpreter import Interpreter
    from dvipdf.postscript.primitives import Calculation, Primitive
    from dvipdf.postscript.tracing.points import Trace

NO_ACCESS: Final = 0
EXECUTE_ONLY: Final = 1
READ_ONLY: Final = 2
UNLIMITED: Final = 3

# An array or dictionary needs a copy for `restore` when its epoch is older than the last save's.
GLOBAL_EPOCH: Final = 1 << 60

STALE: Final = -1  # the generation of a name whose value must be looked up again

MAX_INTEGER: Final = 2147483647
MIN_INTEGER: Final = -2147483648
MAX_REAL: Final = 3.4028235e38
_FEW_BYTES: Final = 8  # a loop copies so few more quickly than a slice does
MAX_LENGTH: Final = 1 << 24  # of a string or an array
MAX_NAME_LENGTH: Final = 16383  # PLRM appendix B has 127, and Ghostscript about as many as this


@final
class Mark:
    """The mark object, which `mark`, `[` and `<<` push."""

    __slots__ = ()


MARK: Final = Mark()


@final
class Name:
    """An executable name, made by `Interpreter.name`.

    It caches its `value` and the dictionary that is its `holder`. `Memory.value_of` says when they are valid.
    While it `is_unwritten`, the value is newer than the holder's entry.
    """

    __slots__ = ("generation", "holder", "is_unwritten", "text", "value")

    def __init__(self, text: str, holder: Dict) -> None:
        self.text: Final = text
        self.value: object = None
        self.holder = holder
        self.generation: i64 = STALE
        self.is_unwritten = False


def _no_function(vm: Interpreter) -> None:
    """The function of an operator that has a primitive instead. It is never called."""


@final
class Operator:
    """A built-in operator, which has either a function or a primitive.

    The `function` returns None, or an object or a Loop for the interpreter to execute next. The `primitive`
    needs `operand_count` operands. If `executes_result`, the interpreter executes what it leaves on top.
    """

    __slots__ = ("executes_result", "function", "name", "operand_count", "primitive")

    def __init__(
        self,
        name: str,
        function: Callable[[Interpreter], object],
        primitive: Primitive | None = None,
        operand_count: int = 0,
        executes_result: bool = False,
    ) -> None:
        self.name: Final = name
        self.function: Final = function
        self.primitive: Final = primitive
        self.operand_count: Final[i64] = operand_count
        self.executes_result: Final = executes_result


Function = TypeVar("Function", bound="Callable[[Interpreter], object]")


def _imported_late(module: str, name: str) -> Callable[[Interpreter], object]:
    def run(vm: Interpreter) -> object:
        table: OperatorTable = __import__(module, fromlist=["OPERATORS"]).OPERATORS
        return table.operators[name].function(vm)

    return run


class OperatorTable:
    """The operators of a module: `@OPERATORS.define("moveto")` above each function."""

    def __init__(self, *parts: OperatorTable) -> None:
        self.operators: dict[str, Operator] = {}
        for part in parts:
            self.operators.update(part.operators)

    def add(self, name: str, function: Callable[[Interpreter], object]) -> None:
        self.operators[name] = Operator(name, function)

    def add_primitive(
        self, name: str, operand_count: int, primitive: Primitive, executes_result: bool = False
    ) -> None:
        self.operators[name] = Operator(name, _no_function, primitive, operand_count, executes_result)

    def add_calculation(self, name: str, calculation: Calculation) -> None:
        self.add_primitive(name, calculation.operand_count, calculation)

    def add_from(self, module: str, names: str) -> None:
        """Add the operators of a module that few programs need. It is imported when one of them runs."""
        for name in names.split():
            self.add(name, _imported_late(module, name))

    def define(self, *names: str) -> Callable[[Function], Function]:
        def register(function: Function) -> Function:
            for name in names:
                self.add(name, function)
            return function

        return register


@final
class String:
    """A string: a range of the bytes in `data`, which it shares with its substrings."""

    __slots__ = ("access", "data", "executable", "length", "start")

    def __init__(self, data: bytearray, start: int = 0, length: int = -1) -> None:
        self.data = data
        self.start = start
        self.length = len(data) if length < 0 else length
        self.executable = False
        self.access = UNLIMITED

    def value(self) -> bytes:
        if self.length == len(self.data):
            return bytes(self.data)
        return bytes(self.data[self.start : self.start + self.length])

    def text(self) -> str:
        return self.data[self.start : self.start + self.length].decode("latin-1")

    def interval(self, index: int, count: int) -> String:
        part = String(self.data, self.start + index, count)
        part.executable = self.executable
        part.access = self.access
        return part

    def store(self, index: int, content: bytes) -> None:
        """Put `content` in place of the bytes from `index` on."""
        if self.access < UNLIMITED:
            raise PostScriptError("invalidaccess")
        if index < 0 or index + len(content) > self.length:
            raise PostScriptError("rangecheck")
        start = self.start + index
        if len(content) > _FEW_BYTES:
            self.data[start : start + len(content)] = content
        else:
            for offset in range(len(content)):
                self.data[start + offset] = content[offset]

    def overwrite(self, content: bytes) -> String:
        """Put `content` at the start, and return the part that it fills."""
        self.store(0, content)
        return self.interval(0, len(content))


def make_string(content: bytes) -> String:
    return String(bytearray(content))


@final
class Array:
    """An array or a procedure: a range of `items`, which it shares with its subarrays.

    Make one with `Interpreter.new_array` and change it with `store`, so that `restore` can undo the change.
    """

    __slots__ = (
        *("access", "epoch", "executable", "items", "kept_in", "length", "packed", "start"),
        *("runs", "trace", "watched_in", "whole"),
    )

    def __init__(self, items: list[object], epoch: int = 0, executable: bool = False) -> None:
        self.items: Final = items
        self.start = 0
        self.length = len(items)
        self.epoch = epoch
        self.kept_in = 0  # the latest epoch whose Snapshot is known to hold its old elements
        self.executable = executable
        self.access = UNLIMITED
        self.packed = False
        self.whole: Array | None = None  # the array that was made with the `items`, if it is not this one
        self.watched_in: i64 = -1  # of that array: the latest era in which a trace has read the items
        self.runs: i64 = 0  # how often it was executed
        self.trace: Trace | None = None

    def values(self) -> list[object]:
        return self.items[self.start : self.start + self.length]

    def numbers(self) -> list[float]:
        return [to_number(item) for item in self.values()]

    def interval(self, index: int, count: int) -> Array:
        part = Array(self.items, self.epoch, self.executable)
        part.start = self.start + index
        part.length = count
        part.access = self.access
        part.packed = self.packed
        part.whole = self.owner()
        return part

    def owner(self) -> Array:
        """The one array that stands for all those that share these items."""
        return self if self.whole is None else self.whole


NOTHING: Final = Array([], executable=True)  # the empty procedure


@final
class Dict:
    """A dictionary, whose keys come from `to_key`.

    Make one with `Interpreter.new_dict` and change it with `put` and `remove`, so that `restore` can undo
    that and names can cache their values.

    The cache is a write-back one: a variable may be redefined many times in its Name alone, and the
    dictionary catches up whenever `entries` is read. So do not keep `entries` while PostScript code runs.
    """

    __slots__ = ("_entries", "access", "capacity", "epoch", "open_count", "unwritten")

    def __init__(self, entries: dict[object, object], epoch: int = 0) -> None:
        self._entries: Final = entries
        self.unwritten: list[Name] | None = None
        self.epoch = epoch
        self.capacity = 0
        self.access = UNLIMITED
        self.open_count: i64 = 0  # how many times it stands on the dictionary stack

    @property
    def entries(self) -> dict[object, object]:
        if self.unwritten is not None:
            self.write_back()
        return self._entries

    def has(self, key: object) -> bool:
        return key in self._entries

    def size(self) -> int:
        return len(self._entries)

    def write_later(self, name: Name) -> None:
        """Note that the name, which this dictionary holds, has a newer value than its entry."""
        name.is_unwritten = True
        if self.unwritten is None:
            self.unwritten = [name]
        else:
            self.unwritten.append(name)

    def write_back(self) -> None:
        for name in self.unwritten or []:
            self._entries[name.text] = name.value
            name.is_unwritten = False
        self.unwritten = None


@final
class _WrappedKey:
    """A dictionary key for an object that Python and PostScript compare differently."""

    __slots__ = ("identity", "value")

    def __init__(self, value: object, identity: tuple[int, int, int]) -> None:
        self.value = value
        self.identity = identity

    def __hash__(self) -> int:
        return hash(self.identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _WrappedKey) and self.identity == other.identity


def to_key(value: object) -> object:
    """The dictionary key for an object. Names and strings become `str`; most others are their own keys."""
    if type(value) is str:
        return value
    if type(value) is Name:
        return value.text
    if type(value) is String:
        if value.length > MAX_NAME_LENGTH:
            raise PostScriptError("limitcheck", f"a name of more than {MAX_NAME_LENGTH} characters")
        return value.text()
    if type(value) is Array:
        return _WrappedKey(value, (id(value.items), value.start, value.length))
    if type(value) is bool:
        return _WrappedKey(value, (0, 0, int(value)))
    if type(value) is float and value.is_integer() and abs(value) <= MAX_INTEGER:
        return int(value)
    if value is None:
        raise PostScriptError("typecheck")
    return value


def from_key(key: object) -> object:
    return key.value if type(key) is _WrappedKey else key


def to_number(value: object) -> float:
    if type(value) is float:
        return value
    if type(value) is int:
        return float(value)
    raise PostScriptError("typecheck")


def to_integer(value: object) -> int:
    if type(value) is int:
        return value
    raise PostScriptError("typecheck")


def to_count(value: object) -> int:
    """An integer that is not negative."""
    count = to_integer(value)
    if count < 0:
        raise PostScriptError("rangecheck")
    return count


def single(real: float) -> float:
    """Round a real to single precision, as printers hold it, by Veltkamp's splitting.

    Programs were tested on such interpreters, and the number of turns of a loop can depend on the last bit.
    """
    if not -MAX_REAL <= real <= MAX_REAL:
        raise PostScriptError("undefinedresult")
    shifted = real * 536870912.0 + real
    return shifted - (shifted - real)


def to_text(value: object) -> str:
    """The text of a name or a string."""
    key = to_key(value)
    if type(key) is not str:
        raise PostScriptError("typecheck")
    return key


def is_procedure(value: object) -> bool:
    return type(value) is Array and value.executable
