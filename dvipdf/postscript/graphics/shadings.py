"""Shadings of types 1 to 7 (PLRM 4.9.3), converted to PDF's shading dictionaries."""

from __future__ import annotations

import struct

from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.graphics.functions import fractions
from dvipdf.graphics.patterns import Shading
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.entries import Entries, clamp
from dvipdf.postscript.graphics.functions import to_function, whole_source
from dvipdf.postscript.graphics.spaces import to_space
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, OperatorTable

OPERATORS: Final = OperatorTable()
_FREE_TRIANGLES: Final = 4
_LATTICE: Final = 5
_COONS: Final = 6


def _function(vm: Interpreter, entries: Entries, inputs: int, components: int) -> Value:
    function = entries.get("Function")
    if type(function) is not Array:
        return to_function(vm, function, inputs, components)
    if function.length == 1:
        return to_function(vm, function.values()[0], inputs, components)
    if function.length != components:
        raise PostScriptError("rangecheck", f"Function must have {components} functions")
    return [to_function(vm, part, inputs, 1) for part in function.values()]


def _records(numbers: list[float], kind: int, components: int) -> list[tuple[int, list[float], list[float]]]:
    """Split the numbers of a mesh into the flag, coordinates and colours of each vertex or patch."""
    records = []
    at = 0
    while at < len(numbers):
        flag = 0 if kind == _LATTICE else int(numbers[at]) & 3
        at += 0 if kind == _LATTICE else 1
        points, colors = 1, 1
        if kind >= _COONS:
            # A patch that shares an edge leaves out its four points and two colours.
            points, colors = (12 if kind == _COONS else 16) - (4 if flag else 0), 2 if flag else 4
        middle = at + 2 * points
        end = middle + colors * components
        if end > len(numbers):
            raise PostScriptError("rangecheck", "DataSource ends inside a vertex or patch")
        records.append((flag, numbers[at:middle], numbers[middle:end]))
        at = end
    return records


def _span(values: list[float]) -> list[float]:
    """A range that encloses `values`. Its ends are whole numbers, so that the file can give them exactly."""
    return [float(int(min(values, default=0.0)) - 1), float(int(max(values, default=0.0)) + 1)]


def _scaled(values: list[float], limits: list[float], top: int) -> list[int]:
    """Scale `values` to integers from 0 to `top`.

    They take their ranges from the pairs in `limits` in turn.
    """
    return [round(clamp(unit) * top) for unit in fractions(values, limits * len(values))]


def _encode_mesh(shading: Dictionary, numbers: list[float], kind: int, limits: list[float]) -> Stream:
    """Encode a mesh that was given as an array of numbers, because PDF has only the binary form."""
    records = _records(numbers, kind, len(limits) // 2)
    coordinates = [value for record in records for value in record[1]]
    area = _span(coordinates[0::2]) + _span(coordinates[1::2])
    pieces = []
    for flag, points, colors in records:
        if kind != _LATTICE:
            pieces.append(bytes([flag]))
        pieces.extend([value.to_bytes(3, "big") for value in _scaled(points, area, 0xFFFFFF)])
        pieces.append(struct.pack(f">{len(colors)}H", *_scaled(colors, limits, 0xFFFF)))
    shading.update({"BitsPerCoordinate": 24, "BitsPerComponent": 16, "Decode": area + limits})
    if kind != _LATTICE:
        shading["BitsPerFlag"] = 8
    return Stream(shading, b"".join(pieces))


def _mesh(vm: Interpreter, entries: Entries, shading: Dictionary, kind: int, limits: list[float]) -> Stream:
    if entries.has("Function"):
        shading["Function"] = _function(vm, entries, 1, len(limits) // 2)
        function = entries.get("Function")
        limits = Entries(function.values()[0] if type(function) is Array else function).numbers("Domain")[:2]
    if kind == _LATTICE:
        shading["VerticesPerRow"] = entries.integer("VerticesPerRow")
        if entries.integer("VerticesPerRow") < 2:
            raise PostScriptError("rangecheck", "VerticesPerRow must be at least 2")
    source = entries.get("DataSource")
    if type(source) is Array:
        vm.budget.charge(64 * source.length)
        return _encode_mesh(shading, source.numbers(), kind, limits)
    shading["BitsPerCoordinate"] = entries.choice("BitsPerCoordinate", (1, 2, 4, 8, 12, 16, 24, 32))
    shading["BitsPerComponent"] = entries.choice("BitsPerComponent", (1, 2, 4, 8, 12, 16))
    if kind != _LATTICE:
        shading["BitsPerFlag"] = entries.choice("BitsPerFlag", (2, 4, 8))
    decode = entries.numbers("Decode")
    if len(decode) < 4 + len(limits):
        raise PostScriptError("rangecheck", f"Decode must have {4 + len(limits)} numbers")
    shading["Decode"] = decode[: 4 + len(limits)]
    return Stream(shading, whole_source(vm, source))


def to_shading(vm: Interpreter, value: object) -> Shading:
    entries = Entries(value)
    kind = entries.choice("ShadingType", (1, 2, 3, 4, 5, 6, 7))
    space = to_space(vm, entries.get("ColorSpace"))
    shading: Dictionary = {"ShadingType": kind, "ColorSpace": space.output(vm).definition}
    if vm.graphics.transfer is not None and not vm.graphics.transfer.is_identity:
        vm.notices.warn(
            "unsupported", f"the transfer function in {vm.source_name()} is not applied to shadings"
        )
    if entries.has("Background"):
        shading["Background"] = entries.numbers("Background", space.components)
    if entries.has("BBox"):
        shading["BBox"] = list(entries.box("BBox"))
    if entries.flag("AntiAlias"):
        shading["AntiAlias"] = True
    if kind >= _FREE_TRIANGLES:
        return Shading(_mesh(vm, entries, shading, kind, space.ranges))
    shading["Function"] = _function(vm, entries, 2 if kind == 1 else 1, space.components)
    if entries.has("Domain"):
        shading["Domain"] = entries.numbers("Domain", 4 if kind == 1 else 2)
    if kind == 1:
        if entries.has("Matrix"):
            shading["Matrix"] = list(entries.matrix("Matrix"))
        return Shading(shading)
    shading["Coords"] = entries.numbers("Coords", 4 if kind == 2 else 6)
    if entries.has("Extend"):
        shading["Extend"] = [side is True for side in [*entries.array("Extend"), False, False][:2]]
    return Shading(shading)


@OPERATORS.define("shfill")
def op_shfill(vm: Interpreter) -> None:
    """shading ->"""
    shading = to_shading(vm, vm.peek())
    vm.drop(1)
    surface = vm.graphics.surface
    surface.painter.shade(shading, surface.state.ctm, surface.state)
