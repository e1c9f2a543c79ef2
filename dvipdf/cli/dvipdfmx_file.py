"""dvipdfmx's configuration: dvipdfmx.cfg and the files of -i. Each line is a flag without its dash."""

from __future__ import annotations

import os

from dvipdf.cli.arguments import Request
from dvipdf.cli.dvipdfmx_flags import LINES, apply_flag
from dvipdf.errors import ConfigError, DvipdfError, UsageError
from dvipdf.formats.text import decode_text
from dvipdf.job.config.dvips_file import DvipsFile
from dvipdf.job.config.keys import ConfigEntry
from dvipdf.job.config.layers import load_configuration
from dvipdf.job.config.merge import Configuration
from dvipdf.texmf.files import read_regular_file
from dvipdf.texmf.finder import Finder

_DEFAULTS = {"compression": 9, "paper_rules": "dvipdfmx", "figure_rules": "dvipdfmx"}
# Every installation has this line, which names Ghostscript.
_PASSED_OVER = "D"
# These are read anyway, but only when a font needs them.
_MAPS_READ_ON_DEMAND = ("kanjix.map", "ckx.map")


def load_dvipdfmx_configuration(request: Request) -> Configuration:
    """Merge the layers of configuration, with dvipdfmx's files in the place of dvips's."""
    finder = Finder.plain()
    installed, named = _DvipdfmxFileReader(finder), _DvipdfmxFileReader(finder)
    if path := finder.find("dvipdfmx.cfg", "dvipdfmx_config"):
        installed.read(path)
    for name in request.driver_files:
        path = finder.find(name, "dvipdfmx_config") or name
        if not os.path.isfile(path):
            raise ConfigError(f"-i {name}: there is no such configuration file")
        named.read(os.path.abspath(path))
    lines = installed.request
    margins: list[ConfigEntry] = []
    defaults = [ConfigEntry(key, value, "--as dvipdfmx") for key, value in _DEFAULTS.items()]
    # Of two maps with a line for one font, the later counts in dvipdfmx, but the earlier among our `maps`.
    maps = [entry._replace(key="maps") for entry in reversed(lines.entries) if entry.key == "extra_maps"]
    # dvipdfmx.cfg gives only the default paper, whereas -p and the files of -i override the document's.
    others = [
        entry._replace(key="default_paper") if entry.key == "paper_size" else entry
        for entry in lines.entries
        if entry.key != "extra_maps"
    ]
    layers = [_join_margins(entries, margins) for entries in (others, named.request.entries, request.entries)]
    file = DvipsFile(
        defaults + maps + layers[0] + layers[1],
        {},
        [],
        installed.paths + named.paths,
        lines.warnings + named.request.warnings,
    )
    return load_configuration(layers[2], request.profiles, request.config_files, file)


def _join_margins(entries: list[ConfigEntry], earlier: list[ConfigEntry]) -> list[ConfigEntry]:
    """Replace -x and -y by the one offset that they give, together with those of the `earlier` layers."""
    margins = [entry for entry in entries if entry.key.startswith("offset.")]
    if not margins:
        return entries
    earlier += margins
    latest = {entry.key: entry.value for entry in earlier}
    offset = ConfigEntry("offset", (latest.get("offset.x", 0), latest.get("offset.y", 0)), margins[-1].origin)
    return [entry for entry in entries if entry not in margins] + [offset]


class _DvipdfmxFileReader:
    """The parser of dvipdfmx's configuration files and of those that they include."""

    def __init__(self, finder: Finder) -> None:
        self._finder = finder
        self.request = Request()
        self.paths: list[str] = []

    def read(self, path: str) -> None:
        if path in self.paths:
            return
        self.paths.append(path)
        try:
            lines = decode_text(read_regular_file(path, 1)).split("\n")
        except DvipdfError as error:
            self.request.warnings.append(f"{error}; its settings are ignored")
            return
        for number, line in enumerate(lines, 1):
            words = line.split(None, 1)
            if words and not words[0].startswith("%") and words[0] != _PASSED_OVER:
                self._line(words[0], _value("".join(words[1:])), f"{path}:{number}")

    def _line(self, letter: str, value: str, origin: str) -> None:
        try:
            self._obey(letter, value, origin)
        except UsageError as error:
            # To go on without encryption would publish what was meant to be secret.
            if letter == "S":
                raise
            self.request.warnings.append(f"{error} (the line is ignored)")

    def _obey(self, letter: str, value: str, origin: str) -> None:
        if letter not in LINES or letter in ("h", "o"):
            raise UsageError(f"{origin}: {letter[:40]!r} is not a setting")
        if letter == "i":
            self._include(value, origin)
        elif letter != "f" or value not in _MAPS_READ_ON_DEMAND:
            apply_flag(self.request, LINES[letter], value, origin)

    def _include(self, name: str, origin: str) -> None:
        path = self._finder.find(name, "dvipdfmx_config") if name else None
        if path is None:
            raise UsageError(f"{origin}: {name} was not found")
        self.read(path)


def _value(rest: str) -> str:
    """The value at the start of `rest`: a text in double quotes, or else one word."""
    if rest.startswith('"'):
        return rest[1:].partition('"')[0]
    return "".join(rest.partition("%")[0].split()[:1])
