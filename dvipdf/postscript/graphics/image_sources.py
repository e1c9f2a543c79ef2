"""Reads the data of an image from its procedures, strings and files (PLRM 4.10.2)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import ExecutableFile, File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import String, is_procedure


@final
class Plane:
    """The data that one source supplies to an image: `rows` rows of `stride` bytes."""

    def __init__(self, source: object, stride: int, rows: int) -> None:
        self.source = source.file if type(source) is ExecutableFile else source
        if not (is_procedure(source) or type(source) is String or isinstance(self.source, File)):
            raise PostScriptError("typecheck", "the data must come from a procedure, a string or a file")
        self.stride = stride
        self.rows = rows
        self.data = bytearray()

    def whole_rows(self) -> int:
        return min(len(self.data) // self.stride, self.rows)

    def value(self, rows: int) -> bytes:
        del self.data[rows * self.stride :]
        return bytes(self.data)

    def draw(self, vm: Interpreter, wanted: int) -> bool:
        """Read one piece from the source, and tell whether there was any.

        A procedure's may have any length.
        """
        source = self.source
        vm.budget.charge(wanted if not is_procedure(source) else 0)
        if isinstance(source, File):
            piece = source.read(wanted)
        elif type(source) is String:
            piece = source.value() * (wanted // max(source.length, 1) or 1)
        else:
            vm.call(source)
            piece = vm.pop_string().value()
            vm.budget.charge(len(piece))
        self.data += piece
        return bool(piece)


def read_planes(vm: Interpreter, planes: list[Plane]) -> None:
    """Fill the planes, until one of the sources ends.

    Several sources often read one file, so they take turns, and none runs ahead by a row.
    """
    turns = len(planes) if len(planes) < 2 else max([plane.rows for plane in planes])
    for turn in range(turns):
        goals = [
            (turn * plane.rows // turns + 1 if turns > 1 else plane.rows) * plane.stride for plane in planes
        ]
        vm.budget.check()
        is_short = True
        while is_short:
            is_short = False
            for index, plane in enumerate(planes):
                missing = goals[index] - len(plane.data)
                if missing > 0:
                    is_short = True
                    if not plane.draw(vm, missing):
                        return
