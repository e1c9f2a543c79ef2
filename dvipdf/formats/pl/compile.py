"""Compile a property list to the bytes that pltotf and vptovf make of it."""

from dvipdf.formats.pl.checks import check_draft
from dvipdf.formats.pl.layout import TfmLayout
from dvipdf.formats.pl.problems import Problem
from dvipdf.formats.pl.reader import PropertyListReader
from dvipdf.formats.pl.syntax import Source
from dvipdf.formats.tfm_tables import encode_tables
from dvipdf.formats.vf import encode_vf
from dvipdf.records import NamedTuple


class Compiled(NamedTuple):
    """The files made from a property list. They are usable despite `problems`, each of which was repaired."""

    tfm: bytes
    vf: bytes | None
    problems: list[Problem]


def compile_property_list(data: bytes, file: str, virtual: bool | None = None) -> Compiled:
    """Compile a PL or VPL file. `virtual` says which it is; by default the name's suffix decides."""
    if virtual is None:
        virtual = file.lower().endswith(".vpl")
    source = Source(data, file)
    draft = PropertyListReader(source, virtual).read()
    is_seven_bit_safe = check_draft(draft, source.problems)
    layout = TfmLayout(draft, source.problems)
    tfm = encode_tables(layout.tables(is_seven_bit_safe), file)
    return Compiled(tfm, encode_vf(layout.virtual_font()) if virtual else None, source.problems.all())
