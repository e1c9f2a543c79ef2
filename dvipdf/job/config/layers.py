"""The layers of configuration, in the order in which they count."""

from __future__ import annotations

import os
from collections.abc import Sequence

from dvipdf.errors import ConfigError, UsageError, suggest
from dvipdf.job.config.dvips_file import DvipsFile, read_dvips_file
from dvipdf.job.config.keys import ConfigEntry
from dvipdf.job.config.merge import Configuration
from dvipdf.job.file_names import identity
from dvipdf.texmf.files import shipped_path
from dvipdf.texmf.finder import Finder

FILE_NAME = "dvipdf.yaml"

_SUFFIXES = (".yaml", ".yml")
# Names that people give the file by mistake, or that an editor gives it for them.
_NEAR_MISSES = (
    ".dvipdf.yaml",
    ".dvipdf.yml",
    "dvipdf.yaml.txt",
    "dvipdf.yml.txt",
    "Dvipdf.yaml",
    "DVIPDF.YAML",
)


def user_folder() -> str:
    base = os.environ.get("XDG_CONFIG_HOME") or os.environ.get("APPDATA") or os.path.expanduser("~/.config")
    return os.path.join(base, "dvipdf")


def profile_names() -> list[str]:
    folders = [folder for folder in (user_folder(), shipped_path("config")) if os.path.isdir(folder)]
    files = [name for folder in folders for name in os.listdir(folder) if name.endswith(_SUFFIXES)]
    return sorted({os.path.splitext(name)[0] for name in files} - {"dvipdf"})


def load_configuration(
    options: Sequence[ConfigEntry] = (),
    profiles: Sequence[str] = (),
    config_files: Sequence[str] = (),
    driver_file: DvipsFile | None = None,
) -> Configuration:
    """Read and merge every layer, from the shipped defaults to the options (docs/configuration.md).

    `driver_file` holds another driver's configuration, which then takes the place of dvips's.
    """
    finder = Finder.plain()
    configuration = Configuration()
    configuration.tex = finder.tex

    def add_yaml(path: str, trusted: bool = True) -> None:
        folder = os.path.dirname(os.path.abspath(path))
        configuration.files.append(path)
        rows = finder.cache.load("config", [path], lambda: _parse_yaml(path))
        entries = [ConfigEntry(key, value, f"{path}:{line}") for key, value, line in rows]
        configuration.add_file(entries, folder, trusted)

    add_yaml(os.path.join(shipped_path("config"), FILE_NAME))
    if driver_file is not None:
        configuration.add_dvips_file(driver_file)
    else:
        for path in (finder.find("config.ps", "config"), _dvipsrc(configuration)):
            if path is not None:
                configuration.add_dvips_file(read_dvips_file(path, finder))
    named = [*config_files, *profiles]
    if user_file := _file_of_folder(user_folder(), configuration, named):
        add_yaml(user_file)
    if (local_file := _file_of_folder("", configuration, named)) and not _is_among(
        local_file, [user_file or "", *config_files]
    ):
        try:
            add_yaml(local_file, trusted=False)
        except ConfigError:
            # The message quotes the file, and a stranger's link may lead to a private one.
            if not os.path.islink(local_file):
                raise
            raise ConfigError(
                f"{local_file}: it links to a file that cannot serve as a folder's own settings; "
                "name it with --config to trust it, or to see its faults"
            ) from None
    for path in config_files:
        if not os.path.exists(path):
            raise ConfigError(f"{path}: there is no such configuration file")
        add_yaml(path)
    for name in profiles:
        if path := _own_profile(name):
            add_yaml(path)
        else:
            _add_dvips_profile(configuration, name, finder)
    configuration.add_options(list(options))
    return configuration


def _parse_yaml(path: str) -> list[tuple[str, object, int]]:
    from dvipdf.job.config.yaml_file import read_yaml_rows  # PyYAML is slow to import

    return read_yaml_rows(path)


def _file_of_folder(folder: str, configuration: Configuration, named: Sequence[str]) -> str | None:
    """The folder's dvipdf.yaml or dvipdf.yml. A look-alike that is not read gets a warning."""
    paths = [os.path.join(folder, "dvipdf" + suffix) for suffix in _SUFFIXES]
    configuration.files += paths
    chosen = next(filter(os.path.exists, paths), None)
    if chosen is None:
        paths += [os.path.join(folder, name) for name in _NEAR_MISSES]
    for path in paths:
        if os.path.lexists(path) and not _is_among(path, [chosen or "", *named]):
            if not os.path.exists(path):
                cause = "it is a link to nothing"
            else:
                cause = f"{chosen} is read instead" if chosen else f"its name is not {FILE_NAME}"
            configuration.warnings.append(f"{path} is not read, because {cause}")
    return chosen


def _dvipsrc(configuration: Configuration) -> str | None:
    path = os.environ.get("DVIPSRC") or os.path.expanduser("~/.dvipsrc")
    configuration.files.append(path)
    if os.environ.get("DVIPSRC") and not os.path.exists(path):
        configuration.warnings.append(f"DVIPSRC names {path}, but there is no such file")
    return os.path.abspath(path) if os.path.isfile(path) else None


def _is_among(path: str, others: Sequence[str]) -> bool:
    return identity(path) is not None and identity(path) in map(identity, others)


def _own_profile(name: str) -> str | None:
    if name.lower().endswith(_SUFFIXES):
        paths = [name]
    else:
        folders = (user_folder(), shipped_path("config"))
        files = [word + suffix for word in (name, name.lower()) for suffix in _SUFFIXES]
        paths = [os.path.join(folder, file) for folder in folders for file in files]
    return next((path for path in paths if os.path.isfile(path)), None)


def _add_dvips_profile(configuration: Configuration, name: str, finder: Finder) -> None:
    path = finder.find(f"config.{name}", "config")
    if path is None:
        known = profile_names()
        raise UsageError(
            f"there is no profile {name!r} (there are {', '.join(known)}) "
            f"and dvips has no config.{name}{suggest(name.lower(), known)}"
        )
    file = read_dvips_file(path, finder)
    configuration.add_dvips_file(file)
    configuration.warnings += [
        f"{origin}: dvipdf runs no commands, so this line is ignored; to print, use: dvipdf -f FILE | lpr"
        for origin in file.commands
    ]
