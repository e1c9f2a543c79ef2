import re
import shlex

import pytest

from dvipdf.cli.arguments import parse_arguments
from dvipdf.cli.options import OPTIONS
from dvipdf.errors import UsageError
from dvipdf.job.config.layers import load_configuration
from dvipdf.job.settings import PageNumber
from tests.support.machine import bare_machine
from tests.support.tools import ROOT, run


@pytest.fixture
def changes(tmp_path, monkeypatch):
    """The settings that a command line changes."""
    bare_machine(tmp_path, monkeypatch)

    def read(line):
        request = parse_arguments(shlex.split(line))
        settings = load_configuration(request.entries, request.profiles).settings()
        plain = load_configuration().settings()._replace(files=settings.files)
        return {key: value for key, value in settings._asdict().items() if value != getattr(plain, key)}

    return read


# The meanings are those of dvips's manual.
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("-tletter", {"paper": (612, 792)}),
        ("-t letter -t landscape", {"paper": (612, 792), "landscape": True}),
        ("-t unknown -T 2in,1in", {"paper_size": (144, 72)}),
        ("-T2in,1in -L1", {"default_paper": (144, 72)}),
        ("-L0", {"first_paper_special": True}),
        ("-O -1in,2in", {"offset": (-72, 144)}),
        ("-x1095.445 -y 500", {"magnification": 1095, "extra_magnification": 500}),
        ("-D300 -mode cx", {"resolution": 300, "mode": "cx", "pixel_rounding": True}),
        ("-Y 150 -X 300", {"resolution": 300, "vertical_resolution": 150, "pixel_rounding": True}),
        ("-M -m", {"make_fonts": False, "manual_feed": True}),
        ("-M -M0 -r -r0 -A -A0 --mirror --no-mirror --no-make-fonts --make-fonts", {}),
        ("-u a -u +b.map -u+c", {"maps": ("a.map",), "extra_maps": ("b.map", "c.map")}),
        ("-p=2 -l -3.1", {"first_page": PageNumber(2, True, 0), "last_page": PageNumber(-3, False, 1)}),
        ("-pp1-4,7 -pp -3--2", {"page_ranges": ((1, 4), (7, 7), (-3, -2))}),
        ("-pp :2,9-", {"page_ranges": ((-(2**31), 2), (9, 2**31 - 1))}),
        ("-n3 -B -r", {"max_pages": 3, "parity": "even", "reverse": True}),
        ("-c2 -C3 -b4", {"copies": 2, "collated_copies": 3, "page_copies": 4}),
        ("-E -i -S5", {"tight": True, "split": True, "section_pages": 5}),
        ("-h a.pro -hb.pro -j0", {"headers": ("a.pro", "b.pro"), "subset_fonts": False}),
        ("-title 'A b' -e0", {"title": "A b", "max_drift": 0}),
        ("-Ppdf -G0 -R2 -z -d 3 -s -N0 -noomega -landscaperotate -bitmapfontenc on", {}),
        ("--paper=letter --to PS --set bleed=1in", {"paper": (612, 792), "format": "ps", "bleed": 72}),
        ("--set 'lookup_order=[resident, bitmap]'", {"lookup_order": ("resident", "bitmap")}),
        ("-sPAPERSIZE=letter -dCompatibilityLevel=1.4", {"default_paper": (612, 792), "pdf_version": "1.4"}),
        ("-dFIXEDMEDIA -dDEVICEWIDTHPOINTS=90 -dDEVICEHEIGHTPOINTS#80", {"paper_size": (90, 80)}),
        ("-dEmbedAllFonts=false -dSubsetFonts=false", {"embed_resident": False, "subset_fonts": False}),
    ],
)
def test_flags_set_what_they_say(changes, line, expected):
    assert changes(line) == expected


def test_a_flag_beats_a_profile_that_follows_it(changes):
    assert changes("-D 1270 -P camera")["resolution"] == 1270


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--revrese", "did you mean --reverse"),
        ("-W", "no option -W"),
        ("-t", "-t needs a value"),
        ("--mirror=yes", "takes no value"),
        ("-D many", "-D many: 'many' is not a number"),
        ("-pp 5-2", "backwards"),
        ("-T 21,0cm,29,7cm", "ambiguous"),
        ("--set bled=1in", "did you mean bleed"),
    ],
)
def test_a_wrong_flag_is_named(changes, line, message):
    with pytest.raises(UsageError, match=message):
        changes(line)


def test_ghostscripts_options_warn_only_if_they_ask_for_something_else():
    request = parse_arguments(
        ["-dALLOWPSTRANSPARENCY", "-dDownsampleMonoImages", "-r1200", "-sDEVICE=pdfwrite"]
    )
    assert [warning.split()[0] for warning in request.warnings] == ["-dDownsampleMonoImages", "-r1200"]


def test_operands_may_stand_anywhere_and_follow_two_dashes():
    assert parse_arguments(["a", "-r", "-", "--", "-q"]).operands == ["a", "-", "-q"]


def test_every_flag_in_dvipss_help_is_in_the_table_with_the_same_need_of_a_value():
    listing = run("dvips", "--help", text=True).stdout.partition("Options:")[2]
    flags = re.findall(r"(?:^| )-([A-Za-z]+)\*?( [#fscl\[](?:on| ))?", listing, re.MULTILINE)
    assert len(flags) > 45
    ours = {(option.short, bool(option.operand)) for option in OPTIONS}
    assert {(flag, bool(value)) for flag, value in flags} <= ours


def test_the_docs_have_a_row_for_every_flag_of_dvips():
    table = (ROOT / "docs/dvips.md").read_text()
    assert [o.short for o in OPTIONS if o.short and not re.search(rf"`-{o.short}[` ]", table)] == []
