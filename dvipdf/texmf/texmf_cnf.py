"""Learning an installation's search paths from its texmf.cnf files (the Kpathsea manual, "Config files")."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping

from dvipdf.hints import Any
from dvipdf.texmf.cache import Stamp, stamp
from dvipdf.texmf.expansion import Variables
from dvipdf.texmf.kinds import KINDS, MODE_MARK
from dvipdf.texmf.kpsewhich import run_kpsewhich

_DIVIDER = "@NEXT@"
# kpathsea works these out from the real place of its program, after following links such as MacTeX's.
_OWN_PLACES = ("SELFAUTOLOC", "SELFAUTODIR", "SELFAUTOPARENT", "SELFAUTOGRANDPARENT")
# MiKTeX has no texmf.cnf, but it names its trees by these variables.
_TREES = ("TEXMFCONFIG", "TEXMFVAR", "TEXMFHOME", "TEXMFSYSCONFIG", "TEXMFSYSVAR", "TEXMFLOCAL", "TEXMFDIST")
_COMMENT = re.compile(r"(?:^|\s)[%#].*")
_DEFINITION = re.compile(r"\s*([^\s=.]+)\s*(\.\s*[^\s=]*)?\s*=?\s*(.*)")


def parse_definitions(text: str) -> dict[str, str]:
    """The variables of a texmf.cnf, under the keys NAME and NAME.PROGRAM. The first definition counts."""
    definitions: dict[str, str] = {}
    lines = "\n".join(line.rstrip() for line in text.removeprefix("\ufeff").splitlines())
    for line in lines.replace("\\\n", "").split("\n"):
        match = _DEFINITION.match(_COMMENT.sub("", line).rstrip())
        if match and match[3]:
            definitions.setdefault(match[1] + "".join((match[2] or "").split()), match[3])
    return definitions


def survey(kpsewhich: str) -> tuple[tuple[Any, ...], list[Stamp]]:
    """Return the fields of an Installation as plain data, and the stamps of the files that they depend on."""
    names = (*_OWN_PLACES, *_TREES, "TFMFONTS")
    question = f"{os.pathsep}{_DIVIDER}{os.pathsep}".join(f"${name}" for name in names)
    arguments = ["-progname=dvips", f"-expand-braces={question}", "-show-path=cnf", "-all", "texmf.cnf"]
    lines = run_kpsewhich(kpsewhich, arguments) or []
    answers = lines[0].split(_DIVIDER) if lines else []
    if len(answers) != len(names):
        raise LookupError("kpsewhich gave no search paths")
    told = {name: answer.strip(os.pathsep) for name, answer in zip(names, answers, strict=True)}
    files = [os.path.abspath(line) for line in lines[2:]]
    # The places that have no texmf.cnf are stamped too, so that a new one is noticed.
    folders = [folder.removeprefix("!!") for folder in "".join(lines[1:2]).split(os.pathsep) if folder]
    possible = [os.path.abspath(os.path.join(folder, "texmf.cnf")) for folder in folders]
    stamps = [stamp(path) for path in dict.fromkeys([kpsewhich, *files, *possible])]
    if not files or (told["TFMFONTS"] == "$TFMFONTS" and "miktex" in "".join(lines).lower()):
        trees = [tree for name in _TREES for tree in told[name].split(os.pathsep) if os.path.isabs(tree)]
        return ({}, {"TEXMF": list(dict.fromkeys(map(os.path.normpath, trees)))}, {}), stamps
    definitions: dict[str, str] = {}
    for path in reversed(files):
        try:
            with open(path, "rb") as file:
                definitions |= parse_definitions(file.read().decode("utf-8", "surrogateescape"))
        except OSError as error:
            raise LookupError(f"{path} cannot be read") from error
    definitions |= {name: told[name] for name in _OWN_PLACES} | {"MAKETEX_MODE": MODE_MARK}
    return (definitions, *expand_paths(definitions)), stamps


def expand_paths(definitions: Mapping[str, str]) -> tuple[dict[str, list[str]], dict[str, str | None]]:
    """Return the installation's path for each kind of file, and the environment that went into them."""
    programs = {kind.program: Variables(definitions, kind.program) for kind in KINDS.values()}
    paths = {name: programs["dvips"].elements(f"${name}") for name in ("TEXMF", "TEXMFDBS")}
    for name, kind in KINDS.items():
        if kind.format:
            variables = programs[kind.program]
            default = "$TEXMF/dvipdfmx//" if name == "dvipdfmx_config" else ""
            paths[name] = variables.elements(
                next(filter(None, map(variables.defined, kind.variables)), default)
            )
    paths = {name: [element for element in path if "$" not in element] for name, path in paths.items()}
    return paths, {name: value for each in programs.values() for name, value in each.consulted.items()}
