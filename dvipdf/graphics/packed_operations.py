"""Recorded operations in a form that takes little memory.

A form is kept until the file ends, and the frames of an animation may hold a million paths between them.
"""

from __future__ import annotations

import marshal
from collections.abc import Iterator

import deflate

from dvipdf.graphics.operations import FillPath, Operation, StrokePath
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState


class PackedOperations:
    """A sequence of operations whose paths are compressed, without loss."""

    def __init__(self, operations: list[Operation]) -> None:
        self.others: list[Operation | GraphicsState] = []  # a state stands for an operation on a path
        paths = []
        for operation in operations:
            if isinstance(operation, (FillPath, StrokePath)):
                even_odd = operation.even_odd if isinstance(operation, FillPath) else None
                paths.append((operation.path.steps, operation.path.points, even_odd))
                self.others.append(operation.state)
            else:
                self.others.append(operation)
        data = marshal.dumps(paths, 2)  # later versions spend time on looking for shared objects
        self._size = len(data)
        self._paths = bytes(deflate.deflate_compress(data, 1))

    def __iter__(self) -> Iterator[Operation]:
        paths = iter(marshal.loads(deflate.deflate_decompress(self._paths, self._size)))
        for other in self.others:
            if isinstance(other, GraphicsState):
                path = Path()
                path.steps, path.points, even_odd = next(paths)
                yield StrokePath(path, other) if even_odd is None else FillPath(path, even_odd, other)
            else:
                yield other
