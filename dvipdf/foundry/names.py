"""The file names of the font tools, completed and searched for as TeX Live's programs do."""

import os

from dvipdf.errors import DvipdfError, UsageError
from dvipdf.formats.signatures import refuse_other_kinds
from dvipdf.foundry.outcome import write_files
from dvipdf.hints import Final
from dvipdf.texmf.files import read_regular_file
from dvipdf.texmf.finder import Finder

FileName = str | os.PathLike[str]

MAX_INPUT_MEGABYTES: Final = 64


def with_default_suffix(name: FileName, suffix: str) -> str:
    path = os.fspath(name)
    return path if "." in os.path.basename(path) else path + suffix


def bare_name(name: FileName, suffix: str) -> str:
    """The name without its folder, and without `suffix` if it has that one."""
    base = os.path.basename(name)
    return base[: -len(suffix)] if base.lower().endswith(suffix) else base


def locate(finder: Finder, name: FileName, *kinds: str) -> str:
    path = os.fspath(name)
    for kind in kinds:
        if found := finder.find(path, kind):
            return os.path.relpath(found) if found.startswith(os.getcwd() + os.sep) else found
    if os.path.isfile(path):
        return path
    raise DvipdfError(f"{with_default_suffix(path, '.' + kinds[0])}: not found here or on TeX's search path")


def read_input(path: str, kind: str | None = None) -> bytes:
    """The bytes of an input file. Given a `kind` from formats.signatures, refuse a file of another kind."""
    data = read_regular_file(path, MAX_INPUT_MEGABYTES)
    if kind is not None:
        refuse_other_kinds(data, path, kind)
    return data


def write_outputs(files: list[tuple[str, bytes]], inputs: list[str]) -> list[str]:
    """Write all of the files or none, and never over an input or each other."""
    taken = [os.path.realpath(path) for path in inputs]
    for path, _ in files:
        real = os.path.realpath(path)
        if real in taken and (os.path.isfile(real) or not os.path.exists(real)):
            raise UsageError(f"{path}: this name is given to two of the files; choose another")
        taken.append(real)
    write_files(dict(files), inputs)
    return [path for path, _ in files]
