"""The font programs that PDF files embed (ISO 32000-1, 9.9).

Producers often file a program under the wrong key or subtype, so its format is told from its bytes.
"""

from __future__ import annotations

import re

from dvipdf.errors import FormatError
from dvipdf.fonts.native.program import NativeProgram
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.sfnt import TrueTypeTables, cff_table, sfnt_table
from dvipdf.formats.type1.reader import decode_type1
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_CFF_START: Final = re.compile(rb"[\0\s]*(?=\x01[\0-\x09][\x04-\x20])")  # the version and the header's size


class IndexedProgram(NamedTuple):
    """A TrueType or CFF program, whose glyphs are reached by their ids."""

    program: NativeProgram
    lost: set[int]  # the glyphs that were too damaged to keep
    cmap: bytes = b""  # the table, if it has one
    names: list[str] | None = None  # of the glyphs, if it is CFF. Those of CIDs are like cid00001.
    encoding: list[str] | None = None  # its own, if it is CFF and not CID-keyed


def read_program(data: bytes, name: str) -> Type1Program | IndexedProgram:
    """Raises DvipdfError if the program is unusable."""
    if start := _CFF_START.match(data):
        return _compact(data[start.end() :], b"", name)
    if not data.lstrip().startswith((b"%", b"\x80\x01")):
        if table := cff_table(data, 0):
            return _compact(table, sfnt_table(data, b"cmap"), name)
        if sfnt_table(data, b"head"):
            return _truetype(data, name)
    return Type1Program(decode_type1(data.lstrip(), name), name)


def _compact(data: bytes, cmap: bytes, name: str) -> IndexedProgram:
    from dvipdf.fonts.native.wrappers import program_of_cff  # which loads fontTools

    program, font, lost = program_of_cff(data, name)
    return IndexedProgram(program, lost, cmap, list(font.glyphs), font.encoding)


def _truetype(data: bytes, name: str) -> IndexedProgram:
    tables = TrueTypeTables(data, None, 0, name)
    try:
        program = NativeProgram(tables.assemble(with_names=True), name, 0, None)
    except FormatError:  # the tables of names are not needed for drawing
        program = NativeProgram(tables.assemble(with_names=False), name, 0, None)
    return IndexedProgram(program, tables.lost, sfnt_table(data, b"cmap"))
