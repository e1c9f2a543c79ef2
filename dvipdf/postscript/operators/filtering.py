"""The `filter` operator, which chooses a codec by its name and parameters (PLRM 3.13)."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from functools import partial

from dvipdf.formats.filters import ascii, lzw, run_length
from dvipdf.formats.filters.by_name import decoder_named, predictor_after
from dvipdf.formats.filters.dct import DctDecoder
from dvipdf.formats.filters.decoder import Decoder, SubFileDecoder
from dvipdf.formats.filters.eexec import EexecDecoder
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.filters import DecodingFile, EncodeFilterFile, source_file
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict, OperatorTable, String, to_text

OPERATORS: Final = OperatorTable()
_ENCODERS: Final[dict[str, Callable[[bytes], bytes]]] = {
    "ASCIIHexEncode": ascii.encode_hex,
    "ASCII85Encode": ascii.encode_base85,
    "RunLengthEncode": run_length.encode_run_length,
    "LZWEncode": lzw.encode_lzw,
    "FlateEncode": zlib.compress,
    "NullEncode": bytes,
}


@OPERATORS.define("filter")
def op_filter(vm: Interpreter) -> None:
    """source|target parameters... name -> file"""
    name, depth = to_text(vm.peek()), 1
    parameters: dict[object, object] = {}
    if name == "SubFileDecode" and type(vm.peek(1)) is String:
        parameters, depth = {"EODCount": vm.peek_int(2), "EODString": vm.peek(1)}, 3
    elif name == "RunLengthEncode" and type(vm.peek(1)) is int:
        depth = 2
    if type(vm.peek(depth)) is Dict:
        parameters = {**vm.peek_dict(depth).entries, **parameters}
        depth += 1
    end = vm.peek(depth)
    _report_unused(vm, name, parameters)
    if name in _ENCODERS:
        vm.replace(depth + 1, EncodeFilterFile(vm, end, _ENCODERS[name]))
    elif name == "ReusableStreamDecode":
        vm.replace(depth + 1, _reusable_file(vm, source_file(vm, end), parameters))
    else:
        vm.replace(depth + 1, _decoding_file(vm, source_file(vm, end), name, parameters))


def _report_unused(vm: Interpreter, name: str, parameters: dict[object, object]) -> None:
    """Warn of the parameters that would change the data, but that we do not obey."""
    usual = {"UnitLength": 8, "LowBitFirst": False}
    if name in _ENCODERS:
        usual.update(Predictor=1, EarlyChange=1)
    for key, value in usual.items():
        if parameters.get(key, value) != value:
            vm.notices.warn("unsupported", f"the parameter {key} of {name} in {vm.source_name()} is ignored")


def _listed(value: object) -> list[object]:
    return [] if value is None else value.values() if type(value) is Array else [value]


def _reusable_file(vm: Interpreter, source: File, parameters: dict[object, object]) -> File:
    settings = _listed(parameters.get("DecodeParms"))
    for index, name in enumerate(_listed(parameters.get("Filter"))):
        own = settings[index] if index < len(settings) else None
        source = _decoding_file(vm, source, to_text(name), own.entries if type(own) is Dict else {})
    file = File(source.read_all())
    file.reusable = True
    return file


def _integer(parameters: dict[object, object], key: str, default: int) -> int:
    value = parameters.get(key, default)
    if type(value) is not int:
        raise PostScriptError("typecheck", f"{key} must be an integer")
    return value


def _decoding_file(vm: Interpreter, source: File, name: str, parameters: dict[object, object]) -> File:
    integer = partial(_integer, parameters)
    decoder = decoder_named(name, parameters, integer, vm.budget.charge) or _own_decoder(vm, name, parameters)
    file = DecodingFile(vm, source, decoder)
    file.closes_source = parameters.get("CloseSource") is True
    predictor = predictor_after(name, integer)
    return file if predictor is None else DecodingFile(vm, file, predictor)


def _own_decoder(vm: Interpreter, name: str, parameters: dict[object, object]) -> Decoder:
    """The decoder of a filter that PDF lacks, or uses in another way."""
    if name == "DCTDecode":
        return DctDecoder(_integer(parameters, "ColorTransform", -1), vm.limits.image_pixels)
    if name == "eexecDecode":
        return EexecDecoder()
    if name == "SubFileDecode":
        end_mark = parameters.get("EODString")
        return SubFileDecoder(
            _integer(parameters, "EODCount", 0), end_mark.value() if type(end_mark) is String else b""
        )
    raise PostScriptError("undefined", f"no filter {name}")
