"""The specials with which drivers other than dvips placed an EPS file or ran PostScript.

Each is translated into the dvips special that does the same. They give no bounding box, so it is read from
the file.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from dvipdf.formats.dimensions import parse_dimension
from dvipdf.formats.eps import bounding_box
from dvipdf.graphics.matrix import Box
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.notices import excerpt
from dvipdf.records import NamedTuple
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvips.syntax import (
    RETURN,
    Figure,
    Fragment,
    Literal,
    file_name,
    keyword_pairs,
    number,
    shown_name,
)

if TYPE_CHECKING:
    from dvipdf.specials.dvips.sources import Sources

# The point of a figure's box that a word names, as a fraction of its width or of its height.
_ACROSS: Final = {b"left": 0.0, b"center": 0.5, b"right": 1.0}
_UP: Final = {b"bottom": 0.0, b"middle": 0.5, b"top": 1.0}


class _OlderFigure(NamedTuple):
    """Where and how large an older driver would place a figure, in big points.

    A width or a height overrides the scale. If only one of them is given, the figure keeps its proportions.
    """

    file: bytes
    scale: tuple[float, float] = (1.0, 1.0)
    width: float | None = None
    height: float | None = None
    anchor: tuple[float, float] = (0.0, 0.0)  # the point of the figure that lies at the special
    keeps_aspect: bool = False  # it is fitted into width by height, and `anchor` says where in that room
    shift: float = 0.0  # to the right
    ignored: tuple[str, ...] = ()


def _length(text: bytes, default_unit: str) -> float:
    try:
        return parse_dimension(text.decode("latin-1"), default_unit)
    except ValueError as problem:
        raise SpecialError(str(problem)) from None


def _dvi2ps(text: bytes) -> _OlderFigure:
    """Read `epsfile=FILE hsize=BP vsize=BP hscale=FACTOR vscale=FACTOR hoffset=BP`.

    The figure's top left corner lies at the special.
    """
    given = dict(keyword_pairs(text))
    name = given.pop("epsfile")
    known = {
        key: number(key, given.pop(key))
        for key in ("hsize", "vsize", "hscale", "vscale", "hoffset")
        if key in given
    }
    across = known.get("hscale", known.get("vscale", 1.0))
    scale = (across, known.get("vscale", across))
    shift = known.get("hoffset", 0.0)
    return _OlderFigure(
        name, scale, known.get("hsize"), known.get("vsize"), (0.0, 1.0), False, shift, (*given,)
    )


def _postscript_box(text: bytes) -> _OlderFigure:
    """Read `postscriptbox{WIDTH}{HEIGHT}{FILE}`, which epsbox.sty writes."""
    parts = re.findall(rb"\{([^{}]*)\}", text)
    if len(parts) != 3:
        raise SpecialError("expected postscriptbox{WIDTH}{HEIGHT}{FILE}")
    return _OlderFigure(parts[2].strip(), width=_length(parts[0], "pt"), height=_length(parts[1], "pt"))


def _textures(text: bytes) -> _OlderFigure:
    """Read `illustration FILE scaled THOUSANDTHS`."""
    name, _, thousandths = b" ".join(text.split()[1:]).partition(b" scaled ")
    scale = number("scaled", thousandths or b"1000") / 1000.0
    return _OlderFigure(name, (scale, scale))


def _dvilaser(text: bytes) -> _OlderFigure:
    """Read `ps: epsfile FILE THOUSANDTHS`."""
    words = text.partition(b"epsfile")[2].split()
    scale = number("the scale", words[1]) / 1000.0 if len(words) > 1 else 1.0
    return _OlderFigure(words[0], (scale, scale))


def _oztex(text: bytes) -> _OlderFigure:
    """Read `epsf=FILE scale=FACTOR width=LENGTH height=LENGTH`."""
    given = dict(keyword_pairs(text))
    name, scale = given.pop("epsf"), number("scale", given.pop("scale", b"1"))
    width, height = (_length(given.pop(key), "bp") if key in given else None for key in ("width", "height"))
    return _OlderFigure(name, (scale, scale), width, height, ignored=(*given,))


def _dvitops(text: bytes) -> _OlderFigure:
    """Read `dvitops: import FILE WIDTH HEIGHT`, and then `fill` or the sides that the figure is to touch."""
    words = text.partition(b":")[2].split()
    if words[:1] != [b"import"] or len(words) < 4:
        raise SpecialError("of dvitops's specials, only 'import FILE WIDTH HEIGHT' is understood")
    options = words[4:]
    ignored = tuple(excerpt(word, 20) for word in options if word not in (b"fill", *_ACROSS, *_UP))
    width, height = _length(words[2], "pt"), _length(words[3], "pt")
    if b"fill" in options:
        return _OlderFigure(words[1], width=width, height=height, ignored=ignored)
    return _OlderFigure(words[1], (1.0, 1.0), width, height, _anchor(options, (0.5, 0.5)), True, 0.0, ignored)


def _anchor(words: list[bytes], default: tuple[float, float]) -> tuple[float, float]:
    across = next((_ACROSS[word] for word in words if word in _ACROSS), default[0])
    return across, next((_UP[word] for word in words if word in _UP), default[1])


def _dvialw(text: bytes) -> _OlderFigure | Literal:
    """Read `language "PS", literal "X Y scale", position "bottom left", include "FILE"`."""
    pairs = re.findall(rb"""(\w+)\s*[=:]?\s*(?:"([^"]*)"|'([^']*)'|([^\s,;]+))""", text)
    given = {key.decode().lower(): b"".join(value).strip() for key, *value in pairs}
    if given.pop("language", b"").lower() not in (b"ps", b"postscript"):
        raise SpecialError("its language is not PostScript")
    if given.keys() == {"literal"}:
        return Literal(given["literal"])
    scaling = given.pop("literal", b"1 1 scale").split()
    if "include" not in given or len(scaling) != 3 or scaling[2] != b"scale":
        raise SpecialError(
            "of dvialw's specials, only a literal, or an include that is scaled, is understood"
        )
    name, scale = given.pop("include"), (number("the scale", scaling[0]), number("the scale", scaling[1]))
    anchor = _anchor(given.pop("position", b"").lower().split(), (0.0, 1.0))
    return _OlderFigure(name, scale, anchor=anchor, ignored=(*given,))


_READERS: Final[dict[bytes, Callable[[bytes], _OlderFigure | Literal | Fragment | Figure]]] = {
    rb"epsfile\s*=": _dvi2ps,
    rb"postscriptbox\s*\{": _postscript_box,
    rb"illustration\s": _textures,
    rb"postscript\s": lambda text: Literal(text[len(b"postscript") :]),
    rb"postscriptfile\s": lambda text: Figure(file_name(text.split(None, 1)[1]), {}, []),
    rb"rawpostscript\s": lambda text: Fragment(text[len(b"rawpostscript") :], True, RETURN),
    rb"ps: *epsfile +\S": _dvilaser,
    rb"epsf=": _oztex,
    rb"dvitops:": _dvitops,
    rb"language[\s=]": _dvialw,
}


def read_older_special(text: bytes, sources: Sources) -> Literal | Fragment | Figure | None:
    """Translate the special of an older driver. Return None if `text` is not one."""
    for start, read in _READERS.items():
        if re.match(start, text):
            special = read(text)
            return _figure(special, sources) if isinstance(special, _OlderFigure) else special
    return None


def _figure(placement: _OlderFigure, sources: Sources) -> Figure:
    """The `psfile` special that has the same effect as `placement`."""
    name = file_name(placement.file)
    box = _file_box(name, sources)
    if box is None:
        # Whoever paints the figure reports the file, and draws a frame if the size is known.
        size = (
            {"urx": placement.width, "ury": placement.height} if placement.width and placement.height else {}
        )
        return Figure(name, size, [*placement.ignored])
    width, height = box[2] - box[0], box[3] - box[1]
    given = [
        side / natural for side, natural in ((placement.width, width), (placement.height, height)) if side
    ]
    across, up = (given[0], given[-1]) if given else placement.scale
    room = (0.0, 0.0)
    if placement.keeps_aspect:
        room = (across * width, up * height)
        across = up = min(across, up)
    keywords = dict(zip(("llx", "lly", "urx", "ury"), box, strict=True))
    keywords["rwi"], keywords["rhi"] = 10.0 * across * width, 10.0 * up * height
    keywords["hoffset"] = placement.anchor[0] * (room[0] - across * width) + placement.shift
    keywords["voffset"] = placement.anchor[1] * (room[1] - up * height)
    if not all(map(math.isfinite, keywords.values())):
        raise SpecialError("its size is out of range")
    return Figure(name, keywords, [*placement.ignored])


def _file_box(name: str, sources: Sources) -> Box | None:
    path = sources.find(name, "figure")
    program = None if path is None else sources.program(path)
    if program is None:
        return None
    box = bounding_box(program)
    if box is None or box[2] <= box[0] or box[3] <= box[1]:
        raise SpecialError(f"{shown_name(name)} has no %%BoundingBox to be placed by")
    return box
