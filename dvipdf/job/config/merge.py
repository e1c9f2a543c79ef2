"""Lays one layer of settings over another, and remembers where each value came from."""

from __future__ import annotations

import os
import sys

from dvipdf.errors import ConfigError, DvipdfError, UsageError
from dvipdf.hints import Any
from dvipdf.job.config.dvips_file import DvipsFile
from dvipdf.job.config.keys import FILE_KEYS, PAPER_KEYS, READERS, ConfigEntry, unknown_key
from dvipdf.job.config.model import Limits, Pair, Settings
from dvipdf.texmf.finder import TexTrees
from dvipdf.texmf.guard import is_visible_inside
from dvipdf.texmf.search_path import is_inside, parse_element

# These suit one resolution only, so they lapse when a later layer changes it.
_BOUND_TO_RESOLUTION = ("mode", "vertical_resolution")
_UNTRUSTED = "a folder's own dvipdf.yaml cannot {}; if you trust it, name it with --config"


class Configuration:
    """The settings merged from the layers so far, with the origin of each value."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}
        self.origins: dict[str, str] = {}
        self.warnings: list[str] = []
        self.files: list[str] = []
        self.tex: TexTrees | None = None  # the installation in which the files were looked for
        self._papers: dict[str, Pair] = {}

    def add_file(self, entries: list[ConfigEntry], folder: str, trusted: bool = True) -> None:
        layer = self._read_layer(entries, folder, ConfigError)
        for entry in layer if not trusted else ():
            if fault := self._overreach(entry, folder):
                raise ConfigError(f"{entry.origin}: {entry.key}: {_UNTRUSTED.format(fault)}")
        self._lay(layer)

    def add_dvips_file(self, file: DvipsFile) -> None:
        """Add a layer from a dvips file.

        It belongs to another program, so a bad line is a warning and not an error.
        """
        self._papers |= file.papers
        self.files += file.paths
        self.warnings += file.problems
        layer = []
        for entry in file.entries:
            try:
                layer += self._read_layer([entry], None, ConfigError)
            except ConfigError as error:
                self.warnings.append(f"{error} (the line is ignored)")
        self._lay(layer)

    def add_options(self, entries: list[ConfigEntry]) -> None:
        self._lay(self._read_layer(entries, None, UsageError))

    def names_paper(self, name: str) -> bool:
        """Whether a dvips file defines a paper of this name."""
        return name.strip().lower() in self._papers

    def settings(self) -> Settings:
        tables: dict[str, dict[str, Any]] = {"": {}, "limits": {}, "paths": {}}
        for key, value in self.values.items():
            table, _, name = key.rpartition(".")
            tables[table][sys.intern(name)] = value  # or each keyword is compared with every parameter
        flat = tables[""]
        if flat["vertical_resolution"] == flat["resolution"]:
            flat["vertical_resolution"] = None
        return Settings(
            **flat,
            limits=Limits(**tables["limits"]),
            paths=tables["paths"],
            files=tuple(map(os.path.abspath, self.files)),
        )

    def _read_layer(
        self, entries: list[ConfigEntry], folder: str | None, error: type[DvipdfError]
    ) -> list[ConfigEntry]:
        """Check and convert each entry's value. Relative paths start from `folder`."""
        layer = []
        for key, value, origin in entries:
            if key not in READERS:
                raise error(f"{origin}: {unknown_key(key)}")
            if key in PAPER_KEYS and isinstance(value, str):
                value = self._papers.get(value.strip().lower(), value)
            try:
                layer.append(ConfigEntry(key, _anchor(key, READERS[key](value), folder), origin))
            except ValueError as problem:
                subject = f"{origin}: {key}" if error is ConfigError else origin
                raise error(f"{subject}: {problem}") from None
        return layer

    def _lay(self, layer: list[ConfigEntry]) -> None:
        """Merge a checked layer over the earlier ones."""
        for entry in layer:
            if entry.key == "resolution" and entry.value != self.values.get("resolution"):
                self._lay([ConfigEntry(key, None, entry.origin) for key in _BOUND_TO_RESOLUTION])
            elif entry.key == "standard" and not _allows(entry.value, self.values.get("pdf_version")):
                self._lay([ConfigEntry("pdf_version", None, entry.origin)])
        fresh = set()
        for key, value, origin in layer:
            earlier = self.values.get(key)
            if earlier and value and isinstance(value, tuple):
                # Within one layer, as in `-pp 1 -pp 5`, the replacing lists add up too.
                if key in ("extra_maps", "headers") or (key in ("maps", "page_ranges") and key in fresh):
                    value, origin = earlier + value, f"{self.origins[key]}, {origin}"
                elif key.startswith("paths."):
                    value, origin = value + earlier, f"{origin}, {self.origins[key]}"
            self.values[key], self.origins[key] = value, origin
            fresh.add(key)

    def _overreach(self, entry: ConfigEntry, folder: str) -> str | None:
        """Describe what an untrusted file's entry is not allowed to do, or return None if it is harmless."""
        key = entry.key
        value: Any = entry.value
        limit = self.values[key] if key.startswith("limits.") else None
        if limit is not None and (value is None or value > limit):
            return f"raise a limit above {limit}"
        if key == "read_outside_folders" and value > self.values[key]:
            return "let documents read outside their folders"
        if key == "make_fonts" and value > self.values[key]:
            return "let Metafont run"
        if key.startswith("paths."):
            paths = [parse_element(element, folder).folder for element in value]
        elif key in FILE_KEYS:
            paths = [os.path.join(folder, name) for name in value]
        elif key in ("output_intent", "alt_text") and value is not None:
            paths = [os.path.join(folder, os.path.expanduser(value))]
        else:
            return None
        return next(filter(None, (_forbidden_path(path, folder) for path in paths)), None)


def _forbidden_path(path: str, folder: str) -> str | None:
    """Describe why the untrusted file of a folder may not name a path, or return None if it may."""
    real, real_folder = os.path.realpath(path), os.path.realpath(folder)
    if not is_inside(real, real_folder):
        return f"name {path}, which is outside that folder"
    if not is_visible_inside(real, real_folder):
        return f"name {path}, which is hidden"
    if any(sign in path.removeprefix(folder) for sign in "${"):
        return f"name {path}, whose variables or braces could lead outside that folder"
    return None


def _allows(standard: object, version: str | None) -> bool:
    """Whether a value of the `standard` setting goes with a version of PDF."""
    if standard is None or version is None:
        return True
    from dvipdf.document.standards import common_versions, named_standards

    return version in common_versions(named_standards(str(standard)))


def _anchor(key: str, value: Any, folder: str | None) -> object:
    """Make paths absolute, so that they mean the same wherever the job runs."""
    if key.startswith("paths."):
        base = folder or os.getcwd()
        return tuple(os.path.join(base, os.path.expanduser(path.removeprefix("!!"))) for path in value)
    if key in FILE_KEYS:
        return tuple(_locate(os.path.expanduser(name), key, folder) for name in value)
    if key == "alt_text" and value is not None and folder is not None:
        return os.path.join(folder, os.path.expanduser(value))
    return value


def _locate(name: str, key: str, folder: str | None) -> str:
    """Return the path of a map or header that a setting names.

    A bare name that is not beside the configuration file is left for the search paths.
    """
    if key != "headers" and "." not in os.path.basename(name):
        name += ".map"
    if folder is not None and (os.path.dirname(name) or os.path.isfile(os.path.join(folder, name))):
        return os.path.join(folder, name)
    return name
