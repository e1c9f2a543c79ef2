"""Computer Modern and Latin Modern where they are installed outside TeX: by the system, or by matplotlib."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from dvipdf.fonts.faces import Face, Type1Face
from dvipdf.fonts.mapped import in_package
from dvipdf.fonts.native.encoding import encoded_face
from dvipdf.fonts.native.search import system_fonts
from dvipdf.fonts.standins.metrics import computer_modern_name, split_size
from dvipdf.fonts.store import FontStore
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.hints import Any, Final
from dvipdf.records import NamedTuple
from dvipdf.texmf.cache import Cache

# Debian's fonts-lmodern keeps its files here, whether or not TeX is installed.
_DEBIAN_LATIN_MODERN: Final = "/usr/share/texmf/fonts/opentype/public/lm"
# A design's family names in Computer Modern, EC and Latin Modern, and Latin Modern's OpenType file.
_TEXT_DESIGNS: Final = (
    ("cmr", "rm", "lmr", "lmroman{}-regular"),
    ("cmbx", "bx", "lmbx", "lmroman{}-bold"),
    ("cmb", "rb", "lmb", "lmromandemi{}-regular"),
    ("cmti", "ti", "lmri", "lmroman{}-italic"),
    ("cmbxti", "bi", "lmbxi", "lmroman{}-bolditalic"),
    ("cmsl", "sl", "lmro", "lmromanslant{}-regular"),
    ("cmbxsl", "bl", "lmbxo", "lmromanslant{}-bold"),
    ("cmcsc", "cc", "lmcsc", "lmromancaps{}-regular"),
    ("cmu", "ui", "lmu", "lmromanunsl{}-regular"),
    ("cmdunh", "dh", "lmdunh", "lmromandunh{}-regular"),
    ("cmss", "ss", "lmss", "lmsans{}-regular"),
    ("cmssi", "si", "lmsso", "lmsans{}-oblique"),
    ("cmssbx", "sx", "lmssbx", "lmsans{}-bold"),
    ("cmtt", "tt", "lmtt", "lmmono{}-regular"),
    ("cmitt", "it", "lmtti", "lmmono{}-italic"),
    ("cmsltt", "st", "lmtto", "lmmonoslant{}-regular"),
    ("cmtcsc", "tc", "lmtcsc", "lmmonocaps{}-regular"),
)
_OWN_FILES: Final = ("cm", "msam", "msbm", "lasy", "eu", "line", "lcircle")


class InstalledFont(NamedTuple):
    """A font file for a TeX font. One that `has_tex_layout` keeps each glyph at TeX's code."""

    path: str
    has_tex_layout: bool


def matplotlib_fonts() -> list[str]:
    return _files_in(in_package("matplotlib", "mpl-data", "fonts", "ttf"))


def installed_files() -> dict[str, str]:
    """The paths of the machine's font files, by their names in lower case."""
    paths = [*matplotlib_fonts(), *_files_in(_DEBIAN_LATIN_MODERN), *system_fonts()]
    return {os.path.basename(path).lower(): path for path in paths}


def _files_in(folder: str) -> list[str]:
    return [os.path.join(folder, name) for name in os.listdir(folder)] if os.path.isdir(folder) else []


def candidates(name: str, files: dict[str, str]) -> Iterator[InstalledFont]:
    """The files that have a TeX font's design: those of its own size first, then those of 10 points."""
    family, own_size = split_size(computer_modern_name(name))
    for size in dict.fromkeys((own_size, 10)):
        wanted = []
        if family.startswith(_OWN_FILES):
            wanted += [(f"{family}{size}{suffix}", True) for suffix in (".pfb", ".pfa", ".ttf")]
        if family in ("cmmi", "cmmib", "cmsy", "cmbsy", "cmex"):
            wanted.append((f"lm{family[2:]}{size}.pfb", True))
        for modern, european, latin, opentype in _TEXT_DESIGNS:
            if family in (modern, f"ec{european}", f"tc{european}") or family.partition("-")[2] == latin:
                wanted += [(f"{latin}{size}.pfb", False), (opentype.format(size) + ".otf", False)]
        yield from (InstalledFont(files[file], layout) for file, layout in wanted if file in files)


def installed_face(
    font: InstalledFont, names: Sequence[str], widths: Sequence[float] | None, store: FontStore, cache: Cache
) -> Face:
    """A face under the TeX font's encoding, stretched to `widths` if it was designed for another size."""
    face: Face
    if font.path.lower().endswith((".pfb", ".pfa")):
        program = store.type1(font.path)
        if font.has_tex_layout:
            names = program.encoding
        else:
            by_text = {glyph_text(name): name for name in program.font.charstrings if "_" in name}
            names = [name if program.has(name) else by_text.get(glyph_text(name), NOTDEF) for name in names]
        own = [program.width(name) if name != NOTDEF and program.has(name) else 0.0 for name in names]
        face = Type1Face(program.name, own, names, program)
    else:
        path = store.admit(font.path)
        texts = {code: glyph_text(name, os.path.basename(font.path)) for code, name in enumerate(names)}
        if font.has_tex_layout:
            names = encoded_face(path, 0, None, None, cache=cache).program.consult(_bakoma_names)
        face = native = encoded_face(path, 0, names, None, cache=cache)
        native.texts = {code: text for code, text in texts.items() if text}
    if widths is not None:
        pairs = [(widths[code], width) for code, width in enumerate(face.widths) if face.has_glyph(code)]
        ratios = sorted(wanted / width for wanted, width in pairs if width > 0 and wanted > 0)
        face.extend = round(ratios[len(ratios) // 2], 2) if ratios else 1.0
        face.widths = widths
    return face


def _bakoma_names(font: Any) -> list[str]:
    """The glyph at each of TeX's codes in a BaKoMa font, which moves the control codes to 161 and up."""
    characters = font.getBestCmap() or {}
    places = [*range(161, 171), *range(173, 196), *range(33, 127), 196]
    # Windows reads 183 as the bullet operator, so some of these fonts keep that glyph there.
    characters = {183: characters.get(0x2219, NOTDEF), **characters}
    return [characters.get(place, NOTDEF) for place in places] + [NOTDEF] * 128
