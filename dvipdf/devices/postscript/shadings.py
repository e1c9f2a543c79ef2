"""Shadings as PostScript (PostScript Language Reference, section 4.9.3).

A viewer passes over a sloppy entry, but a printer stops the job there. So each is mended or left out.
"""

from __future__ import annotations

from itertools import accumulate

from dvipdf.devices.postscript.colors import ODD_SPACE, color_space
from dvipdf.devices.postscript.functions import procedure
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import Unprintable
from dvipdf.devices.postscript.values import Code, kept_stream, serialize
from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.values import entries_of, items_of, numbers_of
from dvipdf.graphics.color.spaces import read_space
from dvipdf.graphics.functions import (
    ExponentialFunction,
    Function,
    SampledFunction,
    StitchingFunction,
    clipped,
    read_function,
)
from dvipdf.hints import Final

_DEEPEST: Final = 8  # functions within functions
_MESH_KEYS: Final = ("BitsPerCoordinate", "BitsPerComponent", "BitsPerFlag", "VerticesPerRow", "Decode")
_MALFORMED: Final = "shadings that are malformed or have very many functions"


def shading(definition: Value, requirements: Requirements) -> bytes:
    """Code that pushes a shading dictionary. Raises Unprintable."""
    given = entries_of(definition)
    try:
        space = read_space(given.get("ColorSpace"))
    except ContentError:
        raise Unprintable(ODD_SPACE) from None
    kind = given.get("ShadingType")
    entries: Dictionary = {"ShadingType": kind, "ColorSpace": color_space(space, requirements)}
    counts = {"Background": space.components, "BBox": 4, "Matrix": 6, "Domain": 4 if kind == 1 else 2}
    for key, count in {**counts, "Coords": 4 if kind == 2 else 6}.items():
        if len(values := numbers_of(given.get(key))) >= count:
            entries[key] = values[:count]
    if given.get("AntiAlias") is True:
        entries["AntiAlias"] = True
    if len(ends := items_of(given.get("Extend"))) == 2:
        entries["Extend"] = [end is True for end in ends]
    if kind in (2, 3) and "Coords" not in entries:
        raise Unprintable(_MALFORMED)
    if kind not in (1, 2, 3):
        entries.update({key: given[key] for key in _MESH_KEYS if key in given})
        entries["DataSource"] = kept_stream(definition) if isinstance(definition, Stream) else b""
    if "Function" in given or kind in (1, 2, 3):
        domain = numbers_of(entries.get("Domain")) or [0, 1] * (2 if kind == 1 else 1)
        try:
            functions = _functions(given.get("Function"), domain, space.components, requirements)
        except ContentError:
            raise Unprintable(_MALFORMED) from None
        entries["Function"] = functions if len(functions) > 1 else functions[0]
    return serialize(entries)


def _functions(given: Value, domain: list[float], components: int, requirements: Requirements) -> list[Value]:
    """One function for all components, or one for each. Raises ContentError."""
    listed = items_of(given) or [given]
    if len(listed) not in (1, components):
        raise Unprintable(_MALFORMED)
    written: list[Value] = []
    for function in [read_function(each, deepest=_DEEPEST) for each in listed]:
        middle = [(low + high) / 2 for low, high in zip(domain[::2], domain[1::2], strict=True)]
        if len(function(middle)) * len(listed) != components:
            raise Unprintable(_MALFORMED)
        entries = _function(function, requirements)
        if len(domain) == 2 and clipped(domain, function.domain * 2) != domain:
            # A printer wants the function to cover the shading's domain. One that is stitched in is clipped.
            ends = sorted(domain)
            entries = {"FunctionType": 3, "Functions": [entries], "Bounds": []}
            entries.update(Domain=ends, Encode=ends)
        written.append(entries)
    return written


def _function(function: Function, requirements: Requirements) -> Dictionary:
    entries: Dictionary = {"Domain": function.domain, **({"Range": function.range} if function.range else {})}
    if isinstance(function, ExponentialFunction):
        entries.update(FunctionType=2, C0=function.starts, C1=function.ends, N=function.exponent)
    elif isinstance(function, StitchingFunction):
        inner = function.edges[1:-1]
        bounds: list[float] = list(accumulate(clipped(inner, function.domain * len(inner)), max))
        entries.update(FunctionType=3, Functions=[_function(part, requirements) for part in function.parts])
        entries.update(Bounds=bounds, Encode=function.encode)
    elif isinstance(function, SampledFunction) and isinstance(function.source, Stream):
        entries.update(FunctionType=0, Size=function.sizes, Encode=function.encode, Decode=function.decode)
        entries["BitsPerSample"] = function.entries["BitsPerSample"]
        entries.update(Range=function.range or function.decode, DataSource=kept_stream(function.source))
        if function.entries.get("Order") == 3:
            entries["Order"] = 3
    else:
        requirements.cannot_hold(
            "shadings by calculator functions", "Ghostscript paints them, but a printer may fail"
        )
        entries.update(FunctionType=4, Function=Code(procedure(function)))
    return entries
