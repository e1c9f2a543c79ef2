"""The files that filters make (PLRM 3.13), and `eexec`. The codecs are in formats.filters."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.filters.eexec import EexecDecoder
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import ExecutableFile, File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable, String, is_procedure, make_string

OPERATORS: Final = OperatorTable()
MAX_FILTER_CHAIN: Final = 32

_CHUNK: Final = 16384
_EEXEC_ZEROS: Final = b"00000000"  # the first of the 512 that follow the cipher text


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


class DecodingFile(File):
    """An input filter, which decodes the data of another file as they are read."""

    def __init__(self, vm: Interpreter, source: File, decoder: Decoder) -> None:
        super().__init__()
        self.chain: int = source.chain + 1 if isinstance(source, DecodingFile) else 1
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
        collector = None if self._started else self.decoder.jpeg_collector()
        if collector is None:
            return None
        self.decoder = collector
        return self.read_all()

    def close(self) -> None:
        if isinstance(self.decoder, EexecDecoder) and not self.closed:
            unread = (len(self.buffer) - self.position) * self.decoder.bytes_per_letter
            self.source.unread(0 if self.decoder.done else min(unread, self.last_taken))
        super().close()
        if self.closes_source:
            self.source.close()


class EncodeFilterFile(File):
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


@OPERATORS.define("eexec")
def op_eexec(vm: Interpreter) -> None:
    """file|string ->"""
    file = DecodingFile(vm, source_file(vm, vm.peek()), EexecDecoder())
    vm.drop(1)
    depth = len(vm.dictionaries)
    vm.begin(vm.systemdict)
    try:
        vm.run_file(file)
    finally:
        if len(vm.dictionaries) > depth and vm.dictionaries[-1] is vm.systemdict:
            vm.end()
