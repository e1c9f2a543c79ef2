"""The choice of a decoder by the name and parameters of a filter (ISO 32000-1, 7.4; PLRM 3.13.3)."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.filters.flate import FlateDecoder
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.samples import row_bytes
from dvipdf.hints import Any, Final

_PIECE: Final = 4096  # small, so that a filter cannot overshoot the limit by much
_BAND: Final = 1 << 20  # a predictor makes several copies of what it is fed


# Reads an integer parameter, given its key and its default. PostScript checks the type, and PDF does not.
ReadInteger = Callable[[str, int], int]


def decoder_named(
    name: str, flags: Mapping[Any, object], integer: ReadInteger, charge: Callable[[int], None]
) -> Decoder | None:
    """The decoder of a filter that PostScript and PDF use alike, or None for any other name.

    `flags` holds the filter's boolean parameters, and `charge` is given the width of each row of fax data.
    """
    from dvipdf.formats.filters import ascii, lzw, run_length

    if name == "ASCIIHexDecode":
        return ascii.HexDecoder()
    if name == "ASCII85Decode":
        return ascii.Ascii85Decoder()
    if name == "FlateDecode":
        return FlateDecoder()
    if name == "LZWDecode":
        return lzw.LzwDecoder(integer("EarlyChange", 1))
    if name == "RunLengthDecode":
        return run_length.RunLengthDecoder()
    if name != "CCITTFaxDecode":
        return None
    from dvipdf.formats.filters.fax import FaxDecoder, FaxLayout

    layout = FaxLayout(
        k=integer("K", 0),
        columns=integer("Columns", 1728),
        rows=integer("Rows", 0),
        byte_aligned=flags.get("EncodedByteAlign") is True,
        end_of_block=flags.get("EndOfBlock") is not False,
        black_is_1=flags.get("BlackIs1") is True,
    )
    return FaxDecoder(layout, charge)


def predictor_after(name: str, integer: ReadInteger) -> Decoder | None:
    """The decoder of the predictor that must follow a filter, or None if none does."""
    predictor = integer("Predictor", 1)
    if predictor == 1 or name not in ("FlateDecode", "LZWDecode"):
        return None
    from dvipdf.formats.filters.predictors import PredictorDecoder

    colors, bits = integer("Colors", 1), integer("BitsPerComponent", 8)
    return PredictorDecoder(predictor, colors, bits, integer("Columns", 1))


class OversizeStreamError(FormatError):
    """A stream decodes to more than its limit."""


def undo_filter(
    data: bytes, name: str, parameters: Dictionary, limit: int, warn: Callable[[str], None] | None = None
) -> bytes:
    """Decode the whole of a PDF stream's data. Raises FormatError if they exceed `limit`.

    Damage is an error too, unless there is someone to `warn`. Then the data end at the damage.
    """
    size = 0

    def integer(key: str, default: int) -> int:
        value = parameters.get(key)
        return int(value) if isinstance(value, (int, float)) else default

    def count(length: int) -> None:
        nonlocal size
        size += length
        if size > limit:
            raise OversizeStreamError(name, None, f"a stream decodes to more than {limit >> 20} MB")

    # A few bits of fax data can make a long row, so those are counted row by row.
    decoder = decoder_named(name, parameters, integer, lambda columns: count(row_bytes(columns, 1)))
    if decoder is None:
        raise FormatError("stream", None, f"the filter {name!r} cannot be used here")
    if name == "FlateDecode":
        decoder = FlateDecoder(as_viewers=True)
    pieces = []
    try:
        for start in range(0, len(data), _PIECE):
            pieces.append(decoder.feed(data[start : start + _PIECE]))
            count(0 if name == "CCITTFaxDecode" else len(pieces[-1]))
            if decoder.done:
                break
        pieces.append(b"" if decoder.done else decoder.finish())
    except FormatError as error:
        if warn is None or isinstance(error, OversizeStreamError):
            raise
        warn(error.problem)
    data = b"".join(pieces)
    if (predictor := predictor_after(name, integer)) is None:
        return data
    return b"".join([predictor.feed(data[start : start + _BAND]) for start in range(0, len(data), _BAND)])
