"""The map line of a raw font, and the encoding file that it may need."""

import os
import re
import textwrap
from collections.abc import Sequence

from dvipdf.errors import UsageError
from dvipdf.formats.encoding import Encoding
from dvipdf.foundry.textfonts.characters import Style
from dvipdf.texmf.finder import Finder


def postscript_name(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9._+-]", "", name)


def map_word(name: str) -> str:
    if re.search(r'[\s"<%#=]', name):
        raise UsageError(f'{name}: a map line cannot hold a name with a blank or any of " < % # =; rename it')
    return name


def file_word(finder: Finder, path: str, kind: str) -> str:
    """The file's bare name if a driver will find it by that, or else its path."""
    found = finder.find(os.path.basename(path), kind)
    return "<" + map_word(os.path.basename(path) if found and os.path.samefile(found, path) else path)


def map_line(
    tex_name: str, font_name: str, style: Style, encoding: Encoding | None, files: Sequence[str]
) -> str:
    instructions = []
    if style.slant:
        instructions.append(f"{_number(style.slant)} SlantFont")
    if style.extend != 1:
        instructions.append(f"{_number(style.extend)} ExtendFont")
    if encoding is not None:
        instructions.append(f"{postscript_name(encoding.name)} ReEncodeFont")
    code = [f'" {" ".join(instructions)} "'] if instructions else []
    return " ".join([map_word(tex_name), postscript_name(font_name) or tex_name, *code, *files])


def encoding_file(encoding: Encoding) -> bytes:
    names = " ".join(f"/{postscript_name(name)}" for name in encoding.glyph_names)
    lines = textwrap.wrap(names, 78, break_on_hyphens=False, break_long_words=False)
    return "\n".join([f"/{encoding.name} [", *lines, "] def\n"]).encode()


def _number(value: float) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".")
