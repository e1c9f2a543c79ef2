"""Which file a name means, and what its output is called."""

from __future__ import annotations

import os
from typing import Literal

from dvipdf.errors import UsageError

DVI_SUFFIXES = (".dvi", ".xdv", ".dvi.gz", ".xdv.gz")

_SOURCE_SUFFIXES = (*DVI_SUFFIXES, ".tex")


def complete_source(name: str) -> str:
    """As with dvips, `paper` means paper.dvi. A name that fits no file is returned as it is."""
    if not name.lower().endswith(DVI_SUFFIXES):
        for suffix in DVI_SUFFIXES:
            for spelling in (suffix, suffix.upper()):
                if os.path.isfile(name.removesuffix(".") + spelling):
                    return name.removesuffix(".") + spelling
    elif not os.path.exists(name) and os.path.isfile(name + ".gz"):
        return name + ".gz"
    return name


def output_name(source: str, format: str | None) -> str:
    """The source's path with the output's suffix in the place of its own."""
    suffix = next((suffix for suffix in DVI_SUFFIXES if source.lower().endswith(suffix)), "")
    return f"{source[: len(source) - len(suffix)]}.{format or 'pdf'}"


def format_of(target: str) -> Literal["pdf", "ps", "eps"]:
    suffix = os.path.splitext(target)[1].lower()
    return "ps" if suffix == ".ps" else "eps" if suffix in (".eps", ".epsf", ".epsi") else "pdf"


def check_target(source: str, target: str) -> None:
    """Refuse an output that would destroy somebody's input."""
    if os.path.exists(source) and os.path.exists(target) and os.path.samefile(source, target):
        raise UsageError(f"{target}: the output would overwrite the input")
    if target.lower().endswith(_SOURCE_SUFFIXES):
        raise UsageError(
            f"{target}: this is the name of an input, so it is refused as the output; "
            "to convert several files, use --batch"
        )
