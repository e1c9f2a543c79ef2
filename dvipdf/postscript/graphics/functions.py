"""Makes PDF functions from function dictionaries (PLRM 3.10), and from procedures by sampling them."""

from __future__ import annotations

import math
import struct
from collections.abc import Callable

from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.graphics.functions import DEEPEST_FUNCTION, SAMPLE_BITS, fractions, grid, spread
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.graphics.entries import Entries, clamp, evaluate
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import String
from dvipdf.records import NamedTuple

_SAMPLES_IN_ALL: Final = 4096


class Sampled(NamedTuple):
    """A PDF function made from a procedure. Equal functions have equal `samples`."""

    definition: Value
    samples: bytes


def _packed(results: list[tuple[float, ...]]) -> bytes:
    words = [round(clamp(value) * 0xFFFF) for result in results for value in result]
    return struct.pack(f">{len(words)}H", *words)


def sample_procedure(inputs: int, function: Callable[[list[float]], tuple[float, ...]]) -> Sampled:
    """Approximate `function`, whose inputs and results run from 0 to 1, by a straight line or a table."""
    if inputs == 1:
        probes = [function(point) for point in grid(1, 17)]
        first, last = probes[0], probes[-1]
        if all(
            abs(first[at] + (last[at] - first[at]) * index / 16 - value) < 1e-4
            for index, probe in enumerate(probes)
            for at, value in enumerate(probe)
        ):
            line: Dictionary = {"FunctionType": 2, "Domain": [0, 1], "C0": first, "C1": last, "N": 1}
            return Sampled(line, _packed([first, last]))
    size = min(max(int(_SAMPLES_IN_ALL ** (1.0 / inputs) + 0.001), 2), 256)
    results = [function(point) for point in grid(inputs, size)]
    entries: Dictionary = {
        "FunctionType": 0,
        "Domain": [0, 1] * inputs,
        "Range": [0, 1] * len(results[0]),
        "Size": [size] * inputs,
        "BitsPerSample": 16,
    }
    samples = _packed(results)
    return Sampled(Stream(entries, samples), samples)


def whole_source(vm: Interpreter, source: object) -> bytes:
    """The data of a function or a mesh: a string, or a file, which is read from its start if it can be."""
    if type(source) is String:
        return source.value()
    if not isinstance(source, File):
        raise PostScriptError("typecheck", "DataSource must be a string or a file")
    data = source.buffer if source.reusable else source.read_all()
    vm.budget.charge(len(data))
    return data


def _pairs(entries: Entries, key: str) -> list[float]:
    numbers = entries.numbers(key)
    if not numbers or len(numbers) % 2:
        raise PostScriptError("rangecheck", f"{key} must have pairs of numbers")
    return numbers


def _table(vm: Interpreter, entries: Entries, common: Dictionary, inputs: int, outputs: int) -> Stream:
    sizes = [int(size) for size in entries.numbers("Size", inputs)]
    bits = entries.choice("BitsPerSample", SAMPLE_BITS)
    length = (math.prod(sizes) * outputs * bits + 7) // 8
    data = whole_source(vm, entries.get("DataSource"))
    if min(sizes) < 1 or len(data) < length:
        raise PostScriptError("rangecheck", "a sampled function has too few samples")
    common.update({"Size": sizes, "BitsPerSample": bits, "Order": entries.choice("Order", (1, 3), 1)})
    for key, count in (("Encode", inputs), ("Decode", outputs)):
        if entries.has(key):
            common[key] = entries.numbers(key, 2 * count)
    return Stream(common, data[:length])


def _calculator(vm: Interpreter, procedure: object, domain: list[float], limits: list[float]) -> Value:
    """Convert Ghostscript's type 4 function. Its procedure may use any operator, so it is sampled."""

    def unit_function(point: list[float]) -> tuple[float, ...]:
        return tuple(fractions(evaluate(vm, procedure, spread(point, domain), len(limits) // 2), limits))

    inputs = len(domain) // 2
    size = 256 if inputs == 1 else 128
    entries: Dictionary = {"FunctionType": 0, "Domain": domain, "Range": limits, "BitsPerSample": 16}
    entries["Size"] = [size] * inputs
    return Stream(entries, _packed([unit_function(point) for point in grid(inputs, size)]))


def to_function(vm: Interpreter, value: object, inputs: int, outputs: int, depth: int = 0) -> Value:
    """Convert a function dictionary to PDF, checking that it has the inputs and outputs that are needed."""
    if depth > DEEPEST_FUNCTION:
        raise PostScriptError("limitcheck", f"functions nest more than {DEEPEST_FUNCTION} deep")
    vm.budget.charge(1024)
    entries = Entries(value)
    kind = entries.choice("FunctionType", (0, 2, 3, 4) if inputs == 1 else (0, 4))
    domain = _pairs(entries, "Domain")
    if len(domain) < 2 * inputs:
        raise PostScriptError("rangecheck", f"the function must have {inputs} inputs")
    common: Dictionary = {"FunctionType": kind, "Domain": domain[: 2 * inputs]}
    if kind in (0, 4) or entries.has("Range"):
        common["Range"] = entries.numbers("Range", 2 * outputs)
    if kind == 0:
        return _table(vm, entries, common, inputs, outputs)
    if kind == 4:
        return _calculator(vm, entries.procedure("Function"), domain[: 2 * inputs], entries.numbers("Range"))
    if kind == 2:
        common["C0"] = entries.numbers("C0", outputs, [0.0] * outputs)
        common["C1"] = entries.numbers("C1", outputs, [1.0] * outputs)
        common["N"] = entries.number("N")
        return common
    parts = [to_function(vm, part, 1, outputs, depth + 1) for part in entries.array("Functions")]
    if not parts:
        raise PostScriptError("rangecheck", "Functions is empty")
    common["Functions"] = parts
    common["Bounds"] = entries.numbers("Bounds", len(parts) - 1)
    common["Encode"] = entries.numbers("Encode", 2 * len(parts))
    return common
