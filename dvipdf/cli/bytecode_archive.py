"""The bytecode of all our modules in one file, which setup.py writes and the command imports from.

A letter needs more than a hundred modules, and Python takes longer to find and open one than to run it.
Without an archive that suits this Python, as in an editable install, modules are imported in the usual way.

The file holds Python's magic number, the length of the index, the index, and then each module's code.
"""

from __future__ import annotations

import _imp
import marshal
import mmap
import os
import sys
from _frozen_importlib import ModuleSpec  # importlib has the same names, but takes longer to load
from _frozen_importlib_external import EXTENSION_SUFFIXES, MAGIC_NUMBER, ExtensionFileLoader, SourceFileLoader
from collections.abc import Sequence
from types import CodeType

FILE_NAME = "modules.bytecode"
_INDEX_START = len(MAGIC_NUMBER) + 4

# For each module, its file within the package, and the start and end of its code. Machine code has no length.
Index = dict[str, tuple[str, int, int]]


def write_archive(folder: str) -> None:
    """Write the archive of the package in `folder`."""
    index: Index = {}
    body = bytearray()
    for path in sorted(os.path.join(top, name) for top, _, names in os.walk(folder) for name in names):
        parts = os.path.relpath(path, os.path.dirname(folder)).split(os.sep)
        file = "/".join(parts[1:])
        name = ".".join([*parts[:-1], parts[-1].partition(".")[0]]).removesuffix(".__init__")
        if file.endswith(EXTENSION_SUFFIXES[0]):
            index[name] = (file, 0, 0)
        elif file.endswith(".py") and not os.path.exists(path.removesuffix(".py") + EXTENSION_SUFFIXES[0]):
            start = len(body)
            with open(path, "rb") as source:
                body += marshal.dumps(compile(source.read(), file, "exec", dont_inherit=True, optimize=0))
            index[name] = (file, start, len(body))
    table = marshal.dumps(index)
    with open(os.path.join(folder, FILE_NAME), "wb") as archive:
        archive.write(MAGIC_NUMBER + len(table).to_bytes(4, "big") + table + body)


def use_archive(folder: str) -> None:
    """Import the modules of the package in `folder` from its archive, if it has one for this Python."""
    try:
        with open(os.path.join(folder, FILE_NAME), "rb", buffering=0) as file:
            data = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
    except (OSError, ValueError):
        return
    if data[: len(MAGIC_NUMBER)] == MAGIC_NUMBER and not sys.flags.optimize:
        sys.meta_path.insert(0, _Finder(folder, data))


class _Finder:
    """The entry of `sys.meta_path` for one archive."""

    def __init__(self, folder: str, data: memoryview) -> None:
        body_start = _INDEX_START + int.from_bytes(data[len(MAGIC_NUMBER) : _INDEX_START], "big")
        self._index: Index = marshal.loads(data[_INDEX_START:body_start])
        self._body = data[body_start:]
        self._folder = folder + os.sep

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if name not in self._index:
            return None
        file, start, end = self._index[name]
        origin = self._folder + file.replace("/", os.sep)
        if start == end:
            spec = ModuleSpec(name, ExtensionFileLoader(name, origin), origin=origin)
        else:
            loader = _Loader(name, origin)
            loader.bytecode = self._body[start:end]
            spec = ModuleSpec(name, loader, origin=origin)
            spec.cached = self._folder + FILE_NAME
        spec.has_location = True
        if file.endswith("__init__.py"):
            spec.submodule_search_locations = [os.path.dirname(origin)]
        return spec


class _Loader(SourceFileLoader):
    """Loads a module from its bytecode. The source stays at hand for tracebacks."""

    bytecode: memoryview

    def get_code(self, fullname: str) -> CodeType:
        code: CodeType = marshal.loads(self.bytecode)
        _imp._fix_co_filename(code, self.path)  # type: ignore[attr-defined]
        return code
