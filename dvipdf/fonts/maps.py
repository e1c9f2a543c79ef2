"""The map lines in force for a document."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from typing import Final

from dvipdf.errors import DvipdfError
from dvipdf.fonts.store import FontStore
from dvipdf.formats.fontmap import MapEntry, parse_dvipdfmx_map_line, parse_map_line
from dvipdf.notices import Notices
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.shipped import shipped_path

# As an `encoding_name`: whatever the line's encoding file defines.
ANY_ENCODING: Final = "*"


class FontMaps:
    """Lines from specials beat added maps, which beat the main ones."""

    def __init__(
        self, main: Sequence[str], added: Sequence[str], finder: Finder, store: FontStore, notices: Notices
    ) -> None:
        self._finder = finder
        self._store = store
        self._notices = notices
        self._from_specials: dict[str, tuple[MapEntry, str] | None] = {}
        named = [(name, False) for name in reversed(added)] + [(name, True) for name in main]
        self._files = [found for name, first_wins in named if (found := self._load(name, first_wins))]

    def entry(self, name: str) -> tuple[MapEntry, str] | None:
        """The line for a TeX font, and the file that it stands in. Raises FormatError for a bad line."""
        if name in self._from_specials:
            return self._from_specials[name]
        for path, lines in self._files:
            if name in lines:
                return parse_map_line(lines[name], path), path
        return None

    def shipped_entry(self, map_name: str, name: str) -> tuple[MapEntry, str] | None:
        path = os.path.join(shipped_path("maps"), map_name)
        line = self._store.map_lines(path, True).get(name)
        return None if line is None else (parse_map_line(line, path), path)

    def font_files(self, ps_name: str) -> Iterator[str]:
        """The files that map lines give for a PostScript name."""
        for path, lines in self._files:
            for line in [line for line in lines.values() if ps_name in line]:
                try:
                    entry = parse_map_line(line, path)
                except DvipdfError:
                    continue
                if entry.ps_name == ps_name and entry.font_file:
                    yield entry.font_file

    def add_line(self, line: str, mode: str, file: str = "special") -> None:
        """`mode` is "+" to add a new name only, "-" to remove, and otherwise replaces."""
        entry = parse_dvipdfmx_map_line(line, file)
        if entry.encoding_files and entry.encoding_name is None:
            entry = entry._replace(encoding_name=ANY_ENCODING)
        name = entry.tex_name
        if mode == "-":
            self._from_specials[name] = None
        elif mode != "+" or self.entry(name) is None:
            self._from_specials[name] = (entry, file)

    def add_file(self, name: str, mode: str) -> None:
        found = self._load(name, False, from_document=True)
        if found is None:
            return
        for line in found[1].values():
            try:
                self.add_line(line, mode, found[0])
            except DvipdfError as error:
                self._notices.warn("damaged-file", str(error), key=found[0])

    def _load(
        self, name: str, first_wins: bool, from_document: bool = False
    ) -> tuple[str, dict[str, str]] | None:
        path = self._finder.find(name, "map")
        if path is None or (from_document and not self._finder.may_read(path)):
            if name != "psfonts.map":
                self._notices.warn(
                    "missing-file", f"the map file {name} was not found; add its folder to paths.map"
                )
            return None
        try:
            return path, self._store.map_lines(path, first_wins)
        except DvipdfError as error:
            self._notices.warn("damaged-file", f"{error}; the map is left out")
            return None
