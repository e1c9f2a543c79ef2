"""PDF's functions (ISO 32000-1, section 7.10) as procedures, which tint transforms must be in PostScript."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.devices.postscript.syntax import Unprintable, array, filled, hexadecimal, numbers
from dvipdf.errors import ContentError
from dvipdf.graphics.color.spaces import InkSpace
from dvipdf.graphics.functions import (
    CalculatorFunction,
    ExponentialFunction,
    Function,
    SampledFunction,
    StitchingFunction,
    read_function,
)
from dvipdf.hints import Final

_DEEPEST: Final = 8
_MOST_PIECES: Final = 1000  # of one stitched function
_MOST_INPUTS: Final = 8
_LONGEST_STRING: Final = 65535
_ODD_FUNCTION: Final = "colours whose tint transform is malformed or very large"


def tint_procedure(space: InkSpace) -> bytes:
    """The code of a procedure that leads from a space's inks to its base. Raises Unprintable."""
    try:
        function = read_function(space.tint_transform, _MOST_PIECES, _DEEPEST)
        # An error in the procedure would stop the printer, so it is tried with no ink and with all of it.
        counts = {len(function([tint] * space.components)) for tint in (0.0, 1.0)}
    except ContentError:
        raise Unprintable(_ODD_FUNCTION) from None
    spare = max(counts) - space.base.components
    if len(counts) > 1 or spare < 0:
        raise Unprintable(_ODD_FUNCTION)
    before, after = _clipping(function.domain), _clipping(function.range) + [b"pop"] * spare
    if isinstance(function, CalculatorFunction):
        results, depth = max(counts), len(function.stack_after([1.0] * space.components))
        if depth > results:
            after = [b"%d %d roll" % (depth, results), *[b"pop"] * (depth - results), *after]
    code = procedure(function)
    return b"{%s}" % b"\n".join([*before, code + b" exec", *after]) if before or after else code


def _clipping(ranges: Sequence[float]) -> list[bytes]:
    """Code that limits the numbers on the stack to their ranges, unless those are the printer's own."""
    if all(end == at % 2 for at, end in enumerate(ranges)):
        return []
    ends = [numbers([end]) for end in ranges]
    return [
        b"%d -1 roll dup %s lt {pop %s} if dup %s gt {pop %s} if" % (len(ends) // 2, low, low, high, high)
        for low, high in zip(ends[::2], ends[1::2], strict=True)
    ]


def procedure(function: Function) -> bytes:
    """The code of a procedure that computes `function`. Raises Unprintable."""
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
    edges, encode, pieces = function.edges, function.encode, [procedure(part) for part in function.parts]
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
