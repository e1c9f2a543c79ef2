"""Turn TFM and VF files into the property lists that tftopl and vftovp make of them."""

from dvipdf.formats.pl.metrics_printer import MetricsPrinter
from dvipdf.formats.pl.problems import Problem, Problems
from dvipdf.formats.pl.virtual_printer import FindMetrics, VirtualPrinter
from dvipdf.formats.pl.writer import CharcodeFormat, Writer
from dvipdf.formats.tfm_tables import TfmTables, decode_tables
from dvipdf.records import NamedTuple


class Decompiled(NamedTuple):
    """The property list of a font.

    Damage is repaired in `text` and listed in `problems`. A ligature loop leaves the text incomplete.
    """

    text: str
    problems: list[Problem]
    is_complete: bool


def decompile_tfm(data: bytes, file: str, charcode_format: CharcodeFormat = "default") -> Decompiled:
    out, problems = Writer(file, charcode_format), Problems(file)
    printer = MetricsPrinter(_tables(data, problems), out, problems)
    printer.print_header()
    is_complete = printer.program.print_table()
    if is_complete:
        printer.print_characters()
        if problems.has_errors:
            out.put("COMMENT THE TFM FILE WAS BAD, SO THE DATA HAS BEEN CHANGED!")
    return Decompiled(out.text(), problems.all(), is_complete)


def decompile_vf(
    vf: bytes,
    vf_file: str,
    tfm: bytes,
    tfm_file: str,
    find_metrics: FindMetrics,
    charcode_format: CharcodeFormat = "default",
) -> Decompiled:
    """The VPL text of a virtual font. `find_metrics(name)` returns a local font's TFM file, or None."""
    out, vf_problems, tfm_problems = Writer(vf_file, charcode_format), Problems(vf_file), Problems(tfm_file)
    tables = _tables(tfm, tfm_problems)
    virtual = VirtualPrinter(vf, tables, find_metrics, out, vf_problems)
    printer = MetricsPrinter(tables, out, tfm_problems)
    virtual.print_title()
    printer.print_header()
    virtual.print_fonts()
    is_complete = printer.program.print_table()
    if is_complete:
        printer.print_characters(virtual.print_map)
        if vf_problems.has_errors or tfm_problems.has_errors:
            out.put("COMMENT THE TFM AND/OR VF FILE WAS BAD, SO THE DATA HAS BEEN CHANGED!")
    return Decompiled(out.text(), tfm_problems.all() + vf_problems.all(), is_complete)


def _tables(data: bytes, problems: Problems) -> TfmTables:
    tables = decode_tables(data, problems.file)
    length = 4 * int.from_bytes(data[:2])
    if len(data) > length:
        problems.warn(f"byte {length}: what follows the end of the TFM data is ignored")
    return tables
