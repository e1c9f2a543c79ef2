"""A short cut for importing the command's own modules.

A letter needs more than a hundred of them, and Python's general search for a module takes longer than
running most. Whatever is unusual, such as a zipped package or stale bytecode, is left to Python.
"""

from __future__ import annotations

import _imp
import marshal
import os
import sys
from _frozen_importlib import ModuleSpec  # importlib has the same names, but takes longer to load
from _frozen_importlib_external import EXTENSION_SUFFIXES, MAGIC_NUMBER, ExtensionFileLoader, SourceFileLoader
from collections.abc import Sequence
from types import CodeType

_BYTECODE_SUFFIX = f".{sys.implementation.cache_tag}.pyc"
_HEADER_LENGTH = 16


class PackageImporter:
    """An entry of `sys.meta_path` that finds the modules of one package. It lists each folder once."""

    def __init__(self, package: str) -> None:
        self._prefix = package + "."
        self._listings: dict[str, set[str]] = {}

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not path or not name.startswith(self._prefix) or sys.flags.optimize or sys.pycache_prefix:
            return None
        folder, stem = path[0], name.rpartition(".")[2]
        files = self._listing(folder)
        if stem + EXTENSION_SUFFIXES[0] in files:
            file = f"{folder}{os.sep}{stem}{EXTENSION_SUFFIXES[0]}"
            spec = ModuleSpec(name, ExtensionFileLoader(name, file), origin=file)
            spec.has_location = True
            return spec
        is_package = stem in files
        if is_package:
            folder, stem = f"{folder}{os.sep}{stem}", "__init__"
        if stem + ".py" not in self._listing(folder):
            return None
        source = f"{folder}{os.sep}{stem}.py"
        loader = _BytecodeLoader(name, source)
        spec = ModuleSpec(name, loader, origin=source)
        spec.has_location = True
        spec.cached = loader.bytecode = f"{folder}{os.sep}__pycache__{os.sep}{stem}{_BYTECODE_SUFFIX}"
        spec.submodule_search_locations = [folder] if is_package else None
        return spec

    def _listing(self, folder: str) -> set[str]:
        if folder not in self._listings:
            try:
                self._listings[folder] = set(os.listdir(folder))
            except OSError:
                self._listings[folder] = set()
        return self._listings[folder]


class _BytecodeLoader(SourceFileLoader):
    """Reads a module's bytecode directly if its header has the source's time and size (PEP 552)."""

    bytecode: str

    def get_code(self, fullname: str) -> CodeType | None:
        try:
            source = os.stat(self.path)
            with open(self.bytecode, "rb", buffering=0) as file:
                data = file.read()
        except OSError:
            return super().get_code(fullname)
        flags_time_and_size = (int(source.st_mtime) & 0xFFFFFFFF) << 32 | source.st_size << 64
        if data.startswith(MAGIC_NUMBER + flags_time_and_size.to_bytes(12, "little")):
            code: CodeType = marshal.loads(data[_HEADER_LENGTH:])
            # The folder may have moved since, and a traceback must name the right file.
            _imp._fix_co_filename(code, self.path)  # type: ignore[attr-defined]
            return code
        return super().get_code(fullname)
