"""Tells the Xerox formats apart by content. The suffix only decides which format's error a bad file gets."""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress

from dvipdf.errors import DvipdfError, FormatError
from dvipdf.formats.signatures import kind_of_file
from dvipdf.formats.xerox import al, cu, ears, prepress, sf, strike, xh
from dvipdf.formats.xerox.model import Label, XeroxEntry

_Reader = Callable[[bytes, str], list[XeroxEntry]]

_ALTO_SCREEN = (72.0, 72.0)
_EARS_PRINTER = (500.0, 500.0)
_XGP_PRINTER = (200.0, 200.0)


class UnknownFormatError(FormatError):
    """Neither the content nor the name says that the file is a Xerox font."""


def decode_xerox(data: bytes, file: str) -> list[XeroxEntry]:
    """The fonts in the file, at least one. Those of a PrePress file are decoded only when they load."""
    # AL and CU have no signature, and the bytes of another kind of font can happen to fit them.
    if kind := kind_of_file(data):
        raise UnknownFormatError(file, None, f"this is {kind}, not a Xerox font")
    for read in _candidates(data):
        with suppress(FormatError):
            return read(data, file)
    # Alto disk images hold their words low byte first, and some extracted files still do.
    swapped = bytearray(data[: len(data) // 2 * 2])
    swapped[0::2], swapped[1::2] = swapped[1::2], swapped[0::2]
    for read in _candidates(bytes(swapped)):
        with suppress(DvipdfError):
            return read(bytes(swapped), file)
    claimed = next(_by_signature(data), None) or _BY_SUFFIX.get(os.path.splitext(file)[1].lower())
    if claimed is None:
        raise UnknownFormatError(
            file, None, "is not a font in a format that dvipdf reads, or it is cut or damaged"
        )
    return claimed(data, file)


def _candidates(data: bytes) -> Iterator[_Reader]:
    yield from _by_signature(data)
    yield _read_likely_al
    yield _read_cu


def _by_signature(data: bytes) -> Iterator[_Reader]:
    tests = (
        (ears.is_ears, _read_ears),
        (prepress.is_prepress, prepress.decode_prepress),
        (strike.is_strike, _read_strike),
        (sf.is_sf, _read_sf),
        (xh.is_xh, _read_xh),
    )
    return (read for test, read in tests if test(data))


def _read_al(data: bytes, file: str) -> list[XeroxEntry]:
    font = al.decode_al(data, file)
    return [XeroxEntry("AL", Label(resolution=_ALTO_SCREEN), lambda: font)]


def _read_likely_al(data: bytes, file: str) -> list[XeroxEntry]:
    if not al.fits_its_height(al.decode_al(data, file)):
        raise FormatError(file, 0, "most characters reach below the font's height")
    return _read_al(data, file)


def _read_strike(data: bytes, file: str) -> list[XeroxEntry]:
    font = strike.decode_strike(data, file)
    return [XeroxEntry(strike.format_name(font), Label(resolution=_ALTO_SCREEN), lambda: font)]


def _read_ears(data: bytes, file: str) -> list[XeroxEntry]:
    font = ears.decode_ears(data, file)
    format_name, rotation = ("EL", 90 * 60) if font.header["landscape"] else ("EP", 0)
    return [XeroxEntry(format_name, Label(rotation=rotation, resolution=_EARS_PRINTER), lambda: font)]


def _read_cu(data: bytes, file: str) -> list[XeroxEntry]:
    font = cu.decode_cu(data, file)
    return [XeroxEntry("CU", Label(), lambda: font)]


def _read_xh(data: bytes, file: str) -> list[XeroxEntry]:
    font = xh.decode_xh(data, file)
    return [XeroxEntry("XH", Label(resolution=_XGP_PRINTER), lambda: font)]


def _read_sf(data: bytes, file: str) -> list[XeroxEntry]:
    label, font = sf.decode_sf(data, file)
    return [XeroxEntry("SF", label, lambda: font)]


_BY_SUFFIX: dict[str, _Reader] = {
    ".al": _read_al,
    ".cu": _read_cu,
    ".xh": _read_xh,
    ".sf": _read_sf,
    **dict.fromkeys((".ep", ".el"), _read_ears),
    **dict.fromkeys((".strike", ".ks", ".strikex", ".ksx"), _read_strike),
}
