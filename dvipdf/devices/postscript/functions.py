"""PDF's functions (ISO 32000-1, section 7.10) as procedures, which tint transforms must be in PostScript."""

from __future__ import annotations

from typing import Final

from dvipdf.devices.postscript.syntax import Unprintable, array, filled, hexadecimal, numbers
from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.functions import (
    CalculatorFunction,
    ExponentialFunction,
    Function,
    SampledFunction,
    StitchingFunction,
    read_function,
)

_DEEPEST: Final = 8
_MOST_PIECES: Final = 1000  # of one stitched function
_MOST_INPUTS: Final = 8
_LONGEST_STRING: Final = 65535
_ODD_FUNCTION: Final = "colours whose tint transform is malformed or very large"


def procedure(function: Value) -> bytes:
    """The code of a procedure that computes `function`. Raises Unprintable."""
    try:
        return _procedure(read_function(function, _MOST_PIECES, _DEEPEST))
    except ContentError:
        raise Unprintable(_ODD_FUNCTION) from None


def _procedure(function: Function) -> bytes:
    if isinstance(function, SampledFunction):
        return _sampled(function)
    if isinstance(function, StitchingFunction):
        return _stitched(function)
    if isinstance(function, CalculatorFunction):
        return filled(function.words)
    assert isinstance(function, ExponentialFunction)
    mixes = [
        b"dup %s mul %s add exch" % (numbers([end - start]), numbers([start]))
        for start, end in zip(function.starts, function.ends, strict=True)
    ]
    return b"{%s}" % filled([numbers([function.exponent]) + b" exp", *mixes, b"pop"])


def _rescale(low: float, high: float, new_low: float, new_high: float) -> bytes:
    factor = (new_high - new_low) / (high - low) if high != low else 0.0
    return b"%s sub %s mul %s add" % (numbers([low]), numbers([factor]), numbers([new_low]))


def _stitched(function: StitchingFunction) -> bytes:
    edges, encode, pieces = function.edges, function.encode, [_procedure(part) for part in function.parts]
    steps = []
    for at, piece in enumerate(pieces):
        test = b"dup %s lt" % numbers([edges[at + 1]]) if at + 1 < len(pieces) else b"true"
        rescale = _rescale(edges[at], edges[at + 1], encode[2 * at], encode[2 * at + 1])
        steps.append(b"%s {%s\n%s exec exit} if" % (test, rescale, piece))
    return b"{{%s} loop}" % b"\n".join(steps)


def _sampled(function: SampledFunction) -> bytes:
    """A procedure that interpolates between the samples, which are rounded to 8 bits."""
    sizes, domain, encode = function.sizes, function.domain, function.encode
    if len(sizes) > _MOST_INPUTS or function.count > _LONGEST_STRING:
        raise Unprintable(_ODD_FUNCTION)
    # Each corner of the cell around the point is a pair: its offset in the table, and its weight.
    steps, stride = [b"[[0 1]]"], function.outputs
    axes = []
    for at, size in enumerate(sizes):
        rescale = _rescale(domain[2 * at], domain[2 * at + 1], encode[2 * at], encode[2 * at + 1])
        axes.append(b"exch %s %d %d .split-corners" % (rescale, size - 1, stride))
        stride *= size
    table = bytes(round(function.sample(at) * 255 / function.greatest) for at in range(function.count))
    steps += [*reversed(axes), hexadecimal(table), array(function.decode), b".mix-corners"]
    return b"{%s}" % b"\n".join(steps)
