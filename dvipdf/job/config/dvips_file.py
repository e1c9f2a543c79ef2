"""dvips's configuration files: config.ps, .dvipsrc and config.NAME."""

from __future__ import annotations

from dvipdf.errors import DvipdfError
from dvipdf.formats.dimensions import parse_dimension
from dvipdf.formats.text import decode_text
from dvipdf.hints import Any
from dvipdf.job.config.keys import ConfigEntry
from dvipdf.job.config.model import Pair
from dvipdf.records import NamedTuple
from dvipdf.texmf.cache import Stamp, stamp
from dvipdf.texmf.files import read_regular_file
from dvipdf.texmf.finder import Finder

_VALUES = {
    "D": "resolution",
    "X": "resolution",
    "Y": "vertical_resolution",
    "M": "mode",
    "O": "offset",
    "b": "page_copies",
    "e": "max_drift",
    "n": "max_pages",
    "x": "magnification",
    "y": "extra_magnification",
}
_SWITCHES = {"j": "subset_fonts", "r": "reverse", "K": "strip_comments", "q": "quiet", "Q": "quiet"}
_SWITCHES["Z"] = "compress_bitmaps"
_PATHS = {"T": "paths.tfm", "V": "paths.vf", "P": "paths.pk", "S": "paths.figure", "H": "paths.header"}
# These replace or patch dvips's own prologue, and mean nothing beside ours.
_PROLOGUES = ("tex.pro", "texc.pro", "texps.pro", "special.pro", "color.pro", "alt-rule.pro")

Row = tuple[str, object, str]


class DvipsFile(NamedTuple):
    """What one of dvips's configuration files says, in terms of our settings."""

    entries: list[ConfigEntry]
    papers: dict[str, Pair]
    # The places of lines that ask to run a command.
    commands: list[str]
    # The file and those that it includes.
    paths: list[str]
    problems: list[str]


def read_dvips_file(path: str, finder: Finder) -> DvipsFile:
    # An included file that appears in a new tree must be noticed, so the search is part of the key.
    key = repr((path, finder.searched("config")))
    rows, *rest = finder.cache.load_stamped("dvipsconfig", key, lambda: _DvipsFileReader(finder).read(path))
    # Paths are expanded only now, because the cached rows must not depend on the environment.
    entries = [
        ConfigEntry(key, finder.expand_path(value) if key.startswith("paths.") else value, origin)
        for key, value, origin in rows
    ]
    return DvipsFile(entries, *rest)


def paper_setting(name: str) -> tuple[str, object]:
    """The key and value that `-t name` stands for."""
    if name.strip().lower() == "landscape":
        return "landscape", True
    return "paper", None if name.strip().lower() in ("unknown", "nopaper") else name


def map_setting(name: str) -> tuple[str, object]:
    """The key and value that `-u name` stands for."""
    return ("extra_maps", name[1:]) if name.startswith("+") else ("maps", name)


class _DvipsFileReader:
    """The parser of one dvips configuration file and of the files that it includes."""

    def __init__(self, finder: Finder) -> None:
        self._finder = finder
        self._rows: list[Row] = []
        self._papers: dict[str, Pair] = {}
        self._commands: list[str] = []
        self._problems: list[str] = []
        self._paths: list[str] = []
        self._stamps: list[Stamp] = []

    def read(self, path: str) -> tuple[tuple[Any, ...], list[Stamp]]:
        """The fields of a DvipsFile as plain data, and the stamps that they depend on."""
        self._include(path)
        return (self._rows, self._papers, self._commands, self._paths, self._problems), self._stamps

    def _include(self, path: str) -> None:
        if path in self._paths:
            return
        self._paths.append(path)
        self._stamps.append(stamp(path))
        try:
            lines = decode_text(read_regular_file(path, 1)).split("\n")
        except DvipdfError as error:
            self._problems.append(f"{error}; its settings are ignored")
            return
        for number, line in enumerate(lines, 1):
            # This one line starts with a word, and is no `b` line. Bitmap fonts get their encodings anyway.
            if not line.startswith("bitmapfontenc"):
                self._line(line[:1], line[1:].strip(), f"{path}:{number}")

    def _line(self, letter: str, rest: str, origin: str) -> None:
        word = rest.split()[0] if rest else ""
        if letter in _VALUES:
            self._rows.append((_VALUES[letter], rest.partition("%")[0] if letter == "O" else word, origin))
        elif letter in _SWITCHES:
            self._rows.append((_SWITCHES[letter], word != "0", origin))
        elif letter in _PATHS:
            self._rows.append((_PATHS[letter], rest, origin))
        elif letter == "L":
            self._rows.append(("first_paper_special", word == "0", origin))
        elif letter == "i":
            self._rows += [("split", word != "0", origin), ("section_pages", word.lstrip("0") or "1", origin)]
        elif letter == "t":
            self._rows.append((*paper_setting(word), origin))
        elif letter == "p":
            self._rows.append((*map_setting(rest.replace("+ ", "+").partition(" ")[0]), origin))
        elif letter == "h" and word not in _PROLOGUES:
            self._rows.append(("headers", word, origin))
        elif letter == "c":
            if included := self._finder.find(word, "config"):
                self._include(included)
            else:
                self._problems.append(f"{origin}: {word} was not found (the line is ignored)")
                # No file has this stamp, so the search is made again each time.
                self._stamps.append(("", 0, 0, 0))
        elif letter == "@" and not rest.startswith("+"):
            self._paper(rest.split(), origin)
        elif letter == "E" or (letter == "o" and rest.startswith(("|", "!"))):
            self._commands.append(origin)

    def _paper(self, words: list[str], origin: str) -> None:
        if not words:
            self._papers.clear()
            return
        try:
            size = parse_dimension(words[1]), parse_dimension(words[2])
        except (IndexError, ValueError):
            self._problems.append(f"{origin}: expected @ NAME WIDTH HEIGHT (the line is ignored)")
            return
        if min(size) > 0:
            if not self._papers:
                self._rows.append(("default_paper", words[0], origin))
            self._papers.setdefault(words[0].lower(), size)
