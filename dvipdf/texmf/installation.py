"""What the TeX installation says about itself. kpsewhich is asked once, and the result is cached."""

from __future__ import annotations

import os

from dvipdf.hints import TYPE_CHECKING, Any
from dvipdf.texmf.cache import Cache, Stamp
from dvipdf.texmf.kinds import KINDS, MODE_MARK

if TYPE_CHECKING:
    from dvipdf.texmf.expansion import Variables
    from dvipdf.texmf.kpsewhich import AskedFiles

_INFLUENCES = ("TEXMF", "VARTEXFONTS", "OSFONTDIR", "HOME", "USERPROFILE", "MIKTEX")


class Installation:
    """The TeX installation: its variables, its search paths and its kpsewhich."""

    def __init__(
        self, kpsewhich: str | None, definitions: dict[str, str], paths: dict[str, list[str]], cache: Cache
    ) -> None:
        self.kpsewhich = kpsewhich
        # The variables of texmf.cnf as they are written there.
        self._definitions = definitions
        # The expanded path of each kind of file, and of TEXMF and TEXMFDBS.
        self._paths = paths
        self.trees = [os.path.normpath(tree.removeprefix("!!")) for tree in paths.get("TEXMF", [])]
        # An installation with no texmf.cnf, such as MiKTeX, is asked for its files by name.
        self.asked: AskedFiles | None = None
        if kpsewhich is not None and not definitions:
            from dvipdf.texmf import kpsewhich as asking

            self.asked = asking.AskedFiles(kpsewhich, self.trees, cache)
            # Asking for a PK file may run Metafont, so those that exist are looked for on the disk.
            modes = (MODE_MARK, "modeless")
            self._paths = {"pk": [f"{tree}/fonts/pk/{mode}//" for mode in modes for tree in self.trees]}
        folding = os.environ.get("texmf_casefold_search") or definitions.get("texmf_casefold_search", "0")  # noqa: SIM112
        self.folds_case = not definitions or not folding.startswith(("0", "f"))

    def database_files(self) -> list[str]:
        roots = [os.path.abspath(root.removeprefix("!!")) for root in self._paths.get("TEXMFDBS", [])]
        choices = [[os.path.join(root, "ls-R"), os.path.join(root, "ls-r")] for root in dict.fromkeys(roots)]
        return [path for paths in choices if (path := next(filter(os.path.isfile, paths), None))]

    def variables(self, program: str = "dvips") -> Variables:
        from dvipdf.texmf.expansion import Variables

        return Variables(self._definitions or {"TEXMF": "{" + ",".join(self.trees) + "}"}, program)

    def path(self, kind: str) -> list[str]:
        """The elements of a kind's search path: the user's variable, or else the installation's own path."""
        elements = self._paths.get(kind, [])
        program = KINDS[kind].program
        get = os.environ.get
        for name in KINDS[kind].variables:
            if chosen := get(f"{name}.{program}") or get(f"{name}_{program}") or get(name):
                elements = self.variables(program).elements_with_default(chosen, elements)
                break
        if dot := get("KPSE_DOT"):
            elements = [each if each.startswith("!!") else os.path.join(dot, each) for each in elements]
        return elements


def find_program(name: str) -> str | None:
    """Find a program on the PATH.

    Relative folders are skipped, because they could hold a stranger's files.
    """
    for folder in os.environ.get("PATH", "").split(os.pathsep):
        path = os.path.join(folder.strip('"'), name + ".exe" if os.name == "nt" else name)
        if os.path.isabs(path) and os.path.isfile(path) and os.access(path, os.X_OK):
            return path
    return None


def find_installation(cache: Cache) -> Installation:
    kpsewhich = find_program("kpsewhich")
    if kpsewhich is None:
        return Installation(None, {}, {}, cache)
    influences = sorted((name, os.environ[name]) for name in os.environ if name.startswith(_INFLUENCES))
    key = repr((kpsewhich, influences, _texmf_cnf_folders(influences), list(KINDS)))
    try:
        definitions, paths, consulted = cache.load_stamped("texmf", key, lambda: _survey(kpsewhich))
    except LookupError:
        return Installation(kpsewhich, {}, {}, cache)
    if any(os.environ.get(name) != value for name, value in consulted.items()):
        from dvipdf.texmf.texmf_cnf import expand_paths

        paths = expand_paths(definitions)[0]
    return Installation(kpsewhich, definitions, paths, cache)


def _survey(kpsewhich: str) -> tuple[tuple[Any, ...], list[Stamp]]:
    from dvipdf.texmf.texmf_cnf import survey

    return survey(kpsewhich)


def _texmf_cnf_folders(influences: list[tuple[str, str]]) -> list[str]:
    """The folders that TEXMFCNF names, which may depend on other variables and on the current folder."""
    paths = [value for name, value in influences if name.startswith("TEXMFCNF")]
    if not paths:
        return []
    from dvipdf.texmf.expansion import Variables

    return [os.path.abspath(folder) for path in paths for folder in Variables({}, "dvips").elements(path)]
