"""The layers of configuration, in the order in which they count."""

from __future__ import annotations

import os
from collections.abc import Sequence

from dvipdf.errors import ConfigError, UsageError
from dvipdf.job.config.dvips_file import read_dvips_file
from dvipdf.job.config.keys import Entry
from dvipdf.job.config.merge import Configuration
from dvipdf.job.config.values import suggest
from dvipdf.job.config.yaml_file import read_yaml_file
from dvipdf.texmf.finder import Finder
from dvipdf.texmf.shipped import shipped_path

FILE_NAME = "dvipdf.yaml"


def user_folder() -> str:
    base = os.environ.get("XDG_CONFIG_HOME") or os.environ.get("APPDATA") or os.path.expanduser("~/.config")
    return os.path.join(base, "dvipdf")


def profile_names() -> list[str]:
    folders = [folder for folder in (user_folder(), shipped_path("config")) if os.path.isdir(folder)]
    files = {name for folder in folders for name in os.listdir(folder)} - {FILE_NAME}
    return sorted(name.removesuffix(".yaml") for name in files if name.endswith(".yaml"))


def load_configuration(
    options: Sequence[Entry] = (), profiles: Sequence[str] = (), config_files: Sequence[str] = ()
) -> Configuration:
    finder = Finder.plain()
    configuration = Configuration()

    def add_yaml(path: str, trusted: bool = True) -> None:
        folder = os.path.dirname(os.path.abspath(path))
        configuration.add_file(read_yaml_file(path, finder.cache), folder, trusted)

    add_yaml(os.path.join(shipped_path("config"), FILE_NAME))
    for path in (finder.find("config.ps", "config"), _dvipsrc()):
        if path is not None:
            configuration.add_dvips_file(read_dvips_file(path, finder))
    user_file = os.path.join(user_folder(), FILE_NAME)
    if os.path.exists(user_file):
        add_yaml(user_file)
    if os.path.exists(FILE_NAME) and not _is_among(FILE_NAME, [user_file, *config_files]):
        add_yaml(FILE_NAME, trusted=False)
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


def _dvipsrc() -> str | None:
    path = os.environ.get("DVIPSRC") or os.path.expanduser("~/.dvipsrc")
    return os.path.abspath(path) if os.path.isfile(path) else None


def _is_among(path: str, others: Sequence[str]) -> bool:
    return any(os.path.exists(other) and os.path.samefile(path, other) for other in others)


def _own_profile(name: str) -> str | None:
    if name.lower().endswith((".yaml", ".yml")):
        paths = [name]
    else:
        folders = (user_folder(), shipped_path("config"))
        paths = [os.path.join(folder, f"{word}.yaml") for folder in folders for word in (name, name.lower())]
    return next((path for path in paths if os.path.isfile(path)), None)


def _add_dvips_profile(configuration: Configuration, name: str, finder: Finder) -> None:
    path = finder.find(f"config.{name}", "config")
    if path is None:
        known = profile_names()
        raise UsageError(
            f"there is no profile {name!r} (there are {', '.join(known)}) "
            f"and dvips has no config.{name}{suggest(name, known)}"
        )
    file = read_dvips_file(path, finder)
    configuration.add_dvips_file(file)
    configuration.warnings += [
        f"{origin}: dvipdf runs no commands, so this line is ignored; to print, use: dvipdf -f FILE | lpr"
        for origin in file.commands
    ]
