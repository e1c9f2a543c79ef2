"""What the TeX installation says about itself. kpsewhich is asked once, and its answer is cached."""

from __future__ import annotations

import os
from typing import NamedTuple

from dvipdf.texmf.cache import Cache, Stamp, stamp
from dvipdf.texmf.kinds import KINDS

# Stands in the paths for the Metafont mode, which differs from job to job.
MODE_MARK = "@MODE@"
KPSEWHICH_SECONDS = 30

_DIVIDER = "@NEXT@"
_TREE_VARIABLES = ("TEXMF", "TEXMFDBS", "TEXMFHOME", "TEXMFLOCAL", "TEXMFVAR", "TEXMFDIST")
_INFLUENCES = ("TEXMF", "VARTEXFONTS", "OSFONTDIR", "HOME", "USERPROFILE")


class Installation(NamedTuple):
    """The TeX installation: its search paths and its kpsewhich."""

    kpsewhich: str | None
    # Variables of texmf.cnf as lists of path elements, with braces and variables expanded.
    variables: dict[str, list[str]]

    def database_files(self) -> list[str]:
        roots = self.variables.get("TEXMFDBS", [])
        paths = [os.path.join(root.removeprefix("!!"), "ls-R") for root in roots]
        return [os.path.normpath(path) for path in paths if os.path.isfile(path)]

    def ask(self, file_name: str) -> str | None:
        """Let kpsewhich search. This is the slow way, for installations that we cannot read."""
        if self.kpsewhich is None:
            return None
        lines = _run([self.kpsewhich, "-progname=dvips", "--", file_name], dict(os.environ))
        return lines[0] if lines and os.path.isfile(lines[0]) else None


def find_program(name: str) -> str | None:
    """Find a program on the PATH.

    Relative folders are skipped, because they could hold a stranger's files.
    """
    for folder in os.environ.get("PATH", "").split(os.pathsep):
        path = os.path.join(folder, name + ".exe" if os.name == "nt" else name)
        if os.path.isabs(path) and os.path.isfile(path) and os.access(path, os.X_OK):
            return path
    return None


def find_installation(cache: Cache) -> Installation:
    kpsewhich = find_program("kpsewhich")
    if kpsewhich is None:
        return Installation(None, {})
    influences = sorted(item for item in os.environ.items() if item[0].startswith(_INFLUENCES))
    key = repr((kpsewhich, influences, list(KINDS)))
    try:
        variables = cache.load_stamped("tex", key, lambda: _query(kpsewhich))
    except LookupError:
        variables = {}
    return Installation(kpsewhich, variables)


def _query(kpsewhich: str) -> tuple[dict[str, list[str]], list[Stamp]]:
    names = sorted({kind.installed for kind in KINDS.values() if kind.installed} | set(_TREE_VARIABLES))
    # The user's search paths are applied later, so that one answer serves whatever they are.
    ours = {variable for kind in KINDS.values() for variable in kind.variables} | {"KPSE_DOT"}
    environment = {name: value for name, value in os.environ.items() if name not in ours}
    question = f"{os.pathsep}{_DIVIDER}{os.pathsep}".join(f"${name}" for name in names)
    command = [kpsewhich, "-progname=dvips", f"-mode={MODE_MARK}", f"-expand-braces={question}"]
    lines = _run([*command, "-all", "texmf.cnf"], environment)
    answers = lines[0].split(_DIVIDER) if lines else []
    if len(answers) != len(names):
        raise LookupError("kpsewhich gave no search paths")
    variables = {
        name: [element for element in answer.split(os.pathsep) if element and "$" not in element]
        for name, answer in zip(names, answers, strict=True)
    }
    return variables, [stamp(path) for path in [kpsewhich, *lines[1:]]]


def _run(command: list[str], environment: dict[str, str]) -> list[str]:
    import subprocess

    try:
        done = subprocess.run(
            command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=KPSEWHICH_SECONDS
        )
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return []
    return os.fsdecode(done.stdout).splitlines()
