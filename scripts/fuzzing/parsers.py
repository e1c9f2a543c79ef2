"""Parsers that are run directly, because a whole conversion would reach them seldom or slowly."""

import os

from dvipdf.cli.arguments import Request
from dvipdf.cli.drivers import parse_command
from dvipdf.cli.dvipdfmx_file import load_dvipdfmx_configuration
from dvipdf.document.standards import named_standard
from dvipdf.document.xmp_schemas import illegal_properties
from dvipdf.formats.cff.cid_subset import subset_cid_keyed
from dvipdf.formats.cmap import CMap, decode_cmap, read_unicode_map
from dvipdf.formats.pdf.objects import Stream
from dvipdf.formats.pdf.parser import Reader
from dvipdf.formats.sfnt_cmap import cmap_subtables
from dvipdf.formats.xmp import XmpPacket
from dvipdf.graphics.functions import read_function
from dvipdf.job.batch.ledger import Ledger
from dvipdf.job.batch.report import Report
from dvipdf.job.batch.tasks import Task
from dvipdf.job.config.layers import load_configuration
from dvipdf.job.settings import settings_from_options
from dvipdf.pdfcontent.fonts.programs import IndexedProgram, read_program
from dvipdf.texmf.texmf_cnf import expand_paths, parse_definitions
from fuzzing.bench import Bench

FOLDER = b"HERE"  # in a batch report, it stands for the scratch folder


def cmap(bench: Bench, data: bytes) -> None:
    decoded = CMap.from_data(decode_cmap(data, "f").as_data())
    for code in (b"A", b"\x30\x21", b"\x30\x7e", b"\xff\xff", b"\xd8\x42\xdf\xb7"):
        decoded.code_length(code)
        decoded.look_up(code)
        decoded.cid(code)
    bench.put("F-H", data)
    bench.run_specials([b'" /Ryumin-Light-F-H 9 selectfont 0 0 moveto <3021307e41> show'], len(data))


def unicode_map(bench: Bench, data: bytes) -> None:
    "".join(read_unicode_map(data).values()).encode("utf-16-be")


def cid_keyed_cff(bench: Bench, data: bytes) -> None:
    subset_cid_keyed(data, {1: 1, 2: 2}, "A")


def figure_font(bench: Bench, data: bytes) -> None:
    """The input is a font program that a PDF figure embeds."""
    embedded = read_program(data, "f")
    if isinstance(embedded, IndexedProgram):
        for subtable in cmap_subtables(embedded.cmap).values():
            for code in (0, 65, 0xF041, 0x1D400):
                subtable.glyph_id(code)
        embedded.program.damaged_glyphs([0, 1, 2])


def xmp(bench: Bench, data: bytes) -> None:
    """A packet that was accepted must keep the values that are then given to it."""
    packet = XmpPacket(data)
    packet.unify()
    for found in illegal_properties(packet, named_standard("pdfa-2b"), False):
        found.remove()
    names = ("dc:title", "dc:creator", "pdf:Producer", "pdfaid:part")
    for name in names:
        packet.set(name, "<2>")
    changed = packet.serialize()
    try:
        values = [XmpPacket(changed).get(name) for name in names]
    except Exception as error:
        raise AssertionError("the changed packet cannot be read") from error
    assert values == [["<2>"]] * len(names), "the changed packet lost a value"


def function(bench: Bench, data: bytes) -> None:
    """The input is a function's dictionary, followed by its stream's data."""
    reader = Reader(data, "f")
    evaluate = read_function(Stream(reader.dictionary(), reader.rest()))
    for value in (0.5, 0, 1, -9, 1e9):
        evaluate([value] * (len(evaluate.domain) // 2))


def texmf_cnf(bench: Bench, data: bytes) -> None:
    expand_paths(parse_definitions(data.decode("utf-8", "surrogateescape")))


def dvipdfmx_cfg(bench: Bench, data: bytes) -> None:
    bench.put("f.cfg", data)
    request = Request()
    request.driver_files = [str(bench.folder / "f.cfg")]
    load_dvipdfmx_configuration(request)


def distiller_flags(bench: Bench, data: bytes) -> None:
    """The input is the command line of ps2pdf or of epstopdf."""
    program = ("ps2pdf", "epstopdf")[len(data) % 2]
    words = data.replace(b"\0", b" ").decode("latin-1").split()
    load_configuration(parse_command(program, [*words, str(bench.folder / "a.eps")]).entries).settings()


def batch_report(bench: Bench, data: bytes) -> None:
    bench.put("report.jsonl", data.replace(FOLDER, os.fsencode(bench.folder)))
    report = Report(str(bench.folder / "report.jsonl"))
    task = Task(str(bench.folder / "a.eps"), str(bench.folder / "a.pdf"))
    if record := Ledger([task], settings_from_options(), False, report.earlier).settle(task):
        report.add(record)
    report.close()
