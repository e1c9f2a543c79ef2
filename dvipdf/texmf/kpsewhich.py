"""Running kpsewhich, and letting it do the searching where we cannot read the paths, as with MiKTeX."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence

from dvipdf.formats.text import decode_file_name
from dvipdf.texmf.cache import Cache, Stamp, seal, stamp
from dvipdf.texmf.kinds import KINDS

KPSEWHICH_SECONDS = 30
# Windows allows 32,767 characters in a command line.
_NAMES_A_CALL = 100
_LONGEST_NAME = 255
_MOST_ANSWERS_KEPT = 20_000
_PATH_VARIABLES = {variable for kind in KINDS.values() for variable in kind.variables} | {"KPSE_DOT"}


def run_kpsewhich(
    program: str, arguments: list[str], folder: str | None = None, seconds: float = KPSEWHICH_SECONDS
) -> list[str] | None:
    """Return the lines that kpsewhich prints, or None if it could not be run to its end."""
    import subprocess  # under MiKTeX every job loads this module, but most find their answers in the cache

    # We apply the user's search paths ourselves, so that one answer serves whatever they are.
    environment = {
        name: value
        for name, value in os.environ.items()
        if name.replace(".", "_").rpartition("_")[0] not in _PATH_VARIABLES and name not in _PATH_VARIABLES
    }
    try:
        output = subprocess.run(
            [program, *arguments],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=min(seconds, KPSEWHICH_SECONDS),
        ).stdout
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return None
    return decode_file_name(output).splitlines()


class AskedFiles:
    """The files that kpsewhich finds when it is asked for them by name.

    Starting it is slow, so many names go into one call, and the answers are kept in the cache.
    """

    def __init__(self, program: str, trees: Sequence[str], cache: Cache) -> None:
        self._program = program
        self._cache = cache
        databases = _miktex_databases(trees)
        self._state = (stamp(program), list(trees), databases)
        # Without a database to watch we could not tell when a missing file has been installed.
        self._keeps_misses = bool(databases)
        self._entry = cache.entry_path("asked", repr((program, trees)))
        # By kpsewhich's options and the file's name. A file that is missing has an empty path.
        self._answers: dict[tuple[tuple[str, ...], str], str] = self._load()
        self._expected: dict[str, dict[str, None]] = {}

    def expect(self, file_names: Iterable[str], kind: str) -> None:
        """Note names to add to the next question about this kind of file."""
        self._expected.setdefault(kind, {}).update(dict.fromkeys(filter(_can_be_asked, file_names)))

    def find(self, file_names: Sequence[str], kind: str) -> str | None:
        options = (f"-progname={KINDS[kind].program}", f"-format={KINDS[kind].format}")
        wanted = list(filter(_can_be_asked, file_names))
        for name in wanted:
            if not self._is_known(options, name):
                names = dict.fromkeys(wanted) | self._expected.pop(kind, {})
                self._ask(options, [other for other in names if not self._is_known(options, other)])
            if path := self._answers.get((options, name)):
                return path
        return None

    def known_bitmap(self, name: str, dpi: int, mode: str) -> str | None:
        """The PK file that `ask_for_bitmap` gave, in this run or an earlier one."""
        path = self._answers.get((_bitmap_options(dpi, mode), f"{name}.{dpi}pk"))
        return path if path and os.path.isfile(path) else None

    def ask_for_bitmap(self, name: str, dpi: int, mode: str, seconds: float) -> str | None:
        """Ask for a PK file. MiKTeX's kpsewhich may run Metafont to make it."""
        if seconds > 0:
            self._ask(_bitmap_options(dpi, mode), [f"{name}.{dpi}pk"], seconds)
        return self.known_bitmap(name, dpi, mode)

    def has_given(self, path: str) -> bool:
        return bool(path) and path in self._answers.values()

    def _is_known(self, options: tuple[str, ...], name: str) -> bool:
        path = self._answers.get((options, name))
        return path is not None and (not path or os.path.isfile(path))

    def _ask(self, options: tuple[str, ...], names: list[str], seconds: float = KPSEWHICH_SECONDS) -> None:
        for start in range(0, len(names), _NAMES_A_CALL):
            group = names[start : start + _NAMES_A_CALL]
            # In its own folder it sees none of the document's files, so its answers hold for every document.
            lines = run_kpsewhich(self._program, [*options, *group], os.path.dirname(self._program), seconds)
            if lines is None:
                self._keeps_misses = False
            paths = [line for line in lines or () if os.path.isabs(line) and os.path.isfile(line)]
            # A missing file gets no line, so the lines are matched with the names by their endings.
            matched = {name: _path_of(name, paths) for name in group}
            if len(group) == 1 and paths:
                matched = {group[0]: paths[0]}
            elif set(paths) - set(matched.values()):
                # Some file was found under another name, and only a question of its own can tell which.
                for name in [name for name, path in matched.items() if not path]:
                    del matched[name]
                    self._ask(options, [name], seconds)
            for name, path in matched.items():
                self._answers[options, name] = path and os.path.normpath(path)
        if self._entry is not None:
            kept = [item for item in self._answers.items() if item[1] or self._keeps_misses]
            self._cache.store(self._entry, seal((self._state, dict(kept[-_MOST_ANSWERS_KEPT:]))))

    def _load(self) -> dict[tuple[tuple[str, ...], str], str]:
        entry = self._entry and self._cache.fetch(self._entry)
        return dict(entry[1]) if entry and entry[0] == self._state else {}


def _bitmap_options(dpi: int, mode: str) -> tuple[str, ...]:
    return ("-progname=dvips", "-format=pk", f"-mode={mode}", f"-dpi={dpi}")


def _path_of(name: str, paths: list[str]) -> str:
    ending = "/" + name.replace("\\", "/")
    endings = [(path, path.replace("\\", "/")[-len(ending) :]) for path in paths]
    exact = [path for path, end in endings if end == ending]
    return next(iter(exact or [path for path, end in endings if end.lower() == ending.lower()]), "")


def _can_be_asked(name: str) -> bool:
    """Whether kpsewhich takes a name for a plain one below its trees, and not for an option or a pattern."""
    parts = name.replace("\\", "/").split("/")
    return (
        len(name) <= _LONGEST_NAME
        and name.isprintable()
        and not name.startswith(("-", "~"))
        and not any(letter in name for letter in '$:*?"')
        and all(part.strip(". ") for part in parts)
    )


def _miktex_databases(trees: Sequence[str]) -> list[Stamp]:
    """The stamps of MiKTeX's file name databases, which change whenever a package is installed."""
    folders = [os.path.join(tree, "miktex", "data", "le") for tree in trees]
    return [
        stamp(os.path.join(folder, name))
        for folder in folders
        for name in next(os.walk(folder), ("", [], []))[2]
        if ".fndb" in name
    ]
