"""Decodes a whole stream by the name and the parameters that PDF gives its filter (ISO 32000-1, 7.4)."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.pdf.objects import Dictionary

_PIECE: Final = 4096  # small, so that a filter cannot overshoot the limit by much
_FIRST_PNG_PREDICTOR: Final = 10


def undo_filter(data: bytes, name: str, parameters: Dictionary, limit: int) -> bytes:
    """Raises FormatError, also if there would be more than `limit` bytes."""
    decoder, pieces, size = _decoder(name, parameters, limit), [], 0
    for start in range(0, len(data), _PIECE):
        pieces.append(decoder.feed(data[start : start + _PIECE]))
        size += len(pieces[-1])
        _check_size(size, name, limit)
        if decoder.done:
            break
    data = b"".join(pieces) + (b"" if decoder.done else decoder.finish())
    if name in ("FlateDecode", "LZWDecode") and _integer(parameters, "Predictor", 1) != 1:
        return _undo_predictor(data, parameters)
    return data


def _check_size(size: int, name: str, limit: int) -> None:
    if size > limit:
        raise FormatError(name, None, f"a stream decodes to more than {limit >> 20} MB")


def _integer(parameters: Dictionary, key: str, default: int) -> int:
    value = parameters.get(key)
    return int(value) if isinstance(value, (int, float)) else default


def _decoder(name: str, parameters: Dictionary, limit: int) -> Decoder:
    from dvipdf.formats.filters import ascii, flate, lzw, run_length

    if name == "ASCIIHexDecode":
        return ascii.HexDecoder()
    if name == "ASCII85Decode":
        return ascii.Ascii85Decoder()
    if name == "FlateDecode":
        return flate.FlateDecoder()
    if name == "LZWDecode":
        return lzw.LzwDecoder(_integer(parameters, "EarlyChange", 1))
    if name == "RunLengthDecode":
        return run_length.RunLengthDecoder()
    if name == "CCITTFaxDecode":
        return _fax_decoder(parameters, limit)
    raise FormatError("stream", None, f"the filter {name!r} cannot be used here")


def _fax_decoder(parameters: Dictionary, limit: int) -> Decoder:
    from dvipdf.formats.filters.fax import FaxDecoder, FaxLayout

    size = 0

    def charge(columns: int) -> None:
        nonlocal size
        size += (columns + 7) // 8
        _check_size(size, "CCITTFaxDecode", limit)

    layout = FaxLayout(
        k=_integer(parameters, "K", 0),
        columns=_integer(parameters, "Columns", 1728),
        rows=_integer(parameters, "Rows", 0),
        byte_aligned=parameters.get("EncodedByteAlign") is True,
        end_of_block=parameters.get("EndOfBlock") is not False,
        black_is_1=parameters.get("BlackIs1") is True,
    )
    return FaxDecoder(layout, charge)


def _undo_predictor(data: bytes, parameters: Dictionary) -> bytes:
    from dvipdf.formats.filters.predictors import PredictorDecoder
    from dvipdf.formats.png_rows import row_size, unfilter

    predictor, colors = _integer(parameters, "Predictor", 1), _integer(parameters, "Colors", 1)
    bits, columns = _integer(parameters, "BitsPerComponent", 8), _integer(parameters, "Columns", 1)
    decoder = PredictorDecoder(predictor, colors, bits, columns)  # which checks the parameters
    size, pixel_size = row_size(columns, colors * bits), row_size(1, colors * bits)
    rows = data[: len(data) - len(data) % (size + 1)]
    is_sound = bool(rows) and max(rows[:: size + 1]) <= 4 and size % pixel_size == 0
    if predictor >= _FIRST_PNG_PREDICTOR and is_sound:
        return unfilter(rows, size, pixel_size)  # much faster
    return decoder.feed(data)
