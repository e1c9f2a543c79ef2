"""The `filter` operator and the files that it makes (PLRM 3.13). The codecs are in formats.filters."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable
from functools import partial
from typing import Final

from dvipdf.formats.filters.decoder import Decoder, SubFileDecoder
from dvipdf.formats.filters.eexec import EexecDecoder
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import ExecutableFile, File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict, String, is_procedure, make_string, to_text

MAX_FILTER_CHAIN: Final = 32

_CHUNK: Final = 16384
_EEXEC_ZEROS: Final = b"00000000"  # the first of the 512 that follow the cipher text
_ENCODERS: Final = (
    "ASCIIHexEncode",
    "ASCII85Encode",
    "RunLengthEncode",
    "LZWEncode",
    "FlateEncode",
    "NullEncode",
)


class _ProcedureSource(File):
    """A file whose data are the strings that a procedure returns. An empty string ends it."""

    def __init__(self, vm: Interpreter, procedure: object) -> None:
        super().__init__()
        self._vm = vm
        self._procedure = procedure
        self._ended = False

    def more(self) -> bytes:
        if self._ended:
            return b""
        self._vm.call(self._procedure)
        content = self._vm.pop_string().value()
        self._vm.budget.charge(len(content))
        self._ended = not content
        return content


class _DecodingFile(File):
    """An input filter, which decodes the data of another file as they are read."""

    def __init__(self, vm: Interpreter, source: File, decoder: Decoder) -> None:
        super().__init__()
        self.chain: int = source.chain + 1 if isinstance(source, _DecodingFile) else 1
        if self.chain > MAX_FILTER_CHAIN:
            raise PostScriptError("limitcheck", f"more than {MAX_FILTER_CHAIN} filters in a chain")
        self.source = source
        self.decoder = decoder
        self.closes_source = False
        self.last_taken = 0
        self._vm = vm
        self._started = False

    def more(self) -> bytes:
        self._started = True
        decoder = self.decoder
        while not decoder.done:
            piece = self._next_piece()
            self.last_taken = len(piece)
            content = decoder.feed(piece) if piece else decoder.finish()
            self._vm.budget.charge(len(content) + 64 * len(piece))
            if not piece:
                decoder.done = True
            elif decoder.done:
                self.source.unread(min(decoder.unused, len(piece)))
                self.source.look_ahead()
            if content:
                return content
        return b""

    def _next_piece(self) -> bytes:
        if not isinstance(self.decoder, EexecDecoder):
            return self.source.read_some(_CHUNK)
        # Only the program knows where the cipher text ends, so we stop where plain text is likely to follow.
        piece = self.source.read_some(_CHUNK // 4)
        zeros = piece.find(_EEXEC_ZEROS)
        length = len(piece) if zeros < 0 else zeros + len(_EEXEC_ZEROS)
        self.source.unread(len(piece) - length)
        return piece[:length]

    def look_ahead(self) -> None:
        if self.position >= len(self.buffer) and not isinstance(self.source, _ProcedureSource):
            self.extend()

    def undecoded_jpeg(self) -> bytes | None:
        from dvipdf.formats.filters.dct import DctDecoder, JpegCollector

        if self._started or not isinstance(self.decoder, DctDecoder) or not self.decoder.is_ordinary():
            return None
        self.decoder = JpegCollector()
        return self.read_all()

    def close(self) -> None:
        if isinstance(self.decoder, EexecDecoder) and not self.closed:
            unread = (len(self.buffer) - self.position) * self.decoder.bytes_per_letter
            self.source.unread(0 if self.decoder.done else min(unread, self.last_taken))
        super().close()
        if self.closes_source:
            self.source.close()


class _EncodeFilterFile(File):
    """An output filter. It collects what is written, and encodes it all when it is closed."""

    def __init__(self, vm: Interpreter, target: object, encode: Callable[[bytes], bytes]) -> None:
        super().__init__()
        self.writable = True
        self._vm = vm
        self._target = target
        self._encode = encode
        self._written = bytearray()

    def write(self, content: bytes) -> None:
        if self.closed:
            raise PostScriptError("ioerror")
        self._written += content

    def close(self) -> None:
        if self.closed:
            return
        super().close()
        content, target = self._encode(bytes(self._written)), self._target
        if isinstance(target, File):
            target.write(content)
        elif type(target) is String:
            if len(content) > target.length:
                raise PostScriptError("ioerror")
            target.overwrite(content)
        else:
            self._hand_over(content)

    def _hand_over(self, content: bytes) -> None:
        """Pass the data to a target procedure, which takes each full string and returns the next."""
        vm, filled, start = self._vm, make_string(b""), 0
        while True:
            unfinished = start < len(content)
            vm.stack.extend([filled, unfinished])
            vm.call(self._target)
            room = vm.pop_string()
            if not unfinished:
                return
            filled = room.overwrite(content[start : start + room.length])
            start += room.length


def source_file(vm: Interpreter, source: object) -> File:
    """A file that reads from a file, a string, or a procedure that returns strings."""
    if isinstance(source, File):
        return source
    if type(source) is ExecutableFile:
        return source.file
    if type(source) is String:
        return File(source.value())
    if is_procedure(source):
        return _ProcedureSource(vm, source)
    raise PostScriptError("typecheck")


def eexec_file(vm: Interpreter, source: object) -> File:
    return _DecodingFile(vm, source_file(vm, source), EexecDecoder())


def push_filter(vm: Interpreter) -> None:
    """Carry out the `filter` operator."""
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
        vm.replace(depth + 1, _EncodeFilterFile(vm, end, _encoder(name)))
    elif name == "ReusableStreamDecode":
        vm.replace(depth + 1, _reusable_file(vm, source_file(vm, end), parameters))
    else:
        vm.replace(depth + 1, _decoding_file(vm, source_file(vm, end), name, parameters))


def _encoder(name: str) -> Callable[[bytes], bytes]:
    import zlib

    from dvipdf.formats.filters import ascii, lzw, run_length

    encoders: list[Callable[[bytes], bytes]] = [
        *(ascii.encode_hex, ascii.encode_base85, run_length.encode_run_length, lzw.encode_lzw),
        *(zlib.compress, bytes),
    ]
    return encoders[_ENCODERS.index(name)]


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
    from dvipdf.formats.filters.by_name import predictor_of

    file = _DecodingFile(vm, source, _decoder(vm, name, parameters))
    file.closes_source = parameters.get("CloseSource") is True
    predictor = predictor_of(name, partial(_integer, parameters))
    if predictor is None:
        return file
    from dvipdf.formats.filters.predictors import PredictorDecoder

    return _DecodingFile(vm, file, PredictorDecoder(*predictor))


def _decoder(vm: Interpreter, name: str, parameters: dict[object, object]) -> Decoder:
    from dvipdf.formats.filters.by_name import decoder_named
    from dvipdf.formats.filters.dct import DctDecoder

    decoder = decoder_named(name, parameters, partial(_integer, parameters), vm.budget.charge)
    if decoder is not None:
        return decoder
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
