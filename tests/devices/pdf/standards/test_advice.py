"""Each piece of advice in a standard's refusal is followed here, and must lead to a file with a claim."""

import itertools
import re

import pikepdf
import pytest

from dvipdf.cli.main import main
from dvipdf.document.standards import OFFERED
from dvipdf.graphics.color.profiles import screen_cmyk, srgb
from dvipdf.job.config.values import STANDARDS
from tests.support.claims import FILE, OPACITY, annotation, claim, tags, xmp
from tests.support.special_pages import rule, write_dvi
from tests.support.tools import texlive_file

FEATURES = {
    "opacity": OPACITY,
    "layers": [
        "pdf:obj @layer <</Type/OCG/Name(a)>>",
        "pdf:put @catalog <</OCProperties<</OCGs[@layer]/D<<>>>>>>",
    ],
    "file": [*FILE, "pdf:names /EmbeddedFiles (a) @file"],
    "pinned file": [
        annotation("/Subtype/FileAttachment/FS<</F(b.txt)/EF<</F @more>>>>"),
        "pdf:stream @more (b)",
    ],
    "namespaces": tags(root="/Namespaces[<</NS(http://iso.org/pdf2/ssn)>>]"),
    "polygon": [annotation("/Subtype/Polygon/Vertices[0 0 9 9 0 9]")],
    "long string": ["pdf:put @catalog <</Note(%s)>>" % ("a" * 40_000)],
    "long array": ["pdf:put @catalog <</List[%s]>>" % ("0 " * 9000)],
    "large unit": ["pdf:put @thispage <</UserUnit 2>>"],
    "small box": ["pdf:put @thispage <</CropBox[0 0 2 2]>>"],
    "old version": ["pdf:minorversion 4"],
}
PAIRS = list(itertools.combinations(FEATURES, 2))


@pytest.fixture
def attempt(tmp_path, monkeypatch, capsys):
    """A function that converts doc.dvi with flags. It returns the faults that bar the claim."""
    monkeypatch.chdir(tmp_path)

    def run(flags):
        status, said = main([*flags, "doc.dvi"]), capsys.readouterr().err
        if status != 0 or "the claim is removed" in said:
            return re.findall("^  .*", said, re.MULTILINE) or [said]
        assert re.search(rb"pdfaid:part>|GTS_PDFXVersion", (tmp_path / "doc.pdf").read_bytes())
        return []

    return run


def advised_flags(faults):
    """The flags that each fault advises."""
    return [" ".join(re.findall(r"--[a-z-]+ [\w.=-]+", fault.partition("; ")[2])) for fault in faults]


def test_the_setting_takes_the_standards_that_are_advised():
    assert tuple(standard.setting for standard in OFFERED) == STANDARDS


@pytest.mark.parametrize("start", ["1b", "2b", "2u", "3b", "4", "own 1b", "own 3u", "1b 1.3", "2b 1.5"])
def test_one_piece_of_advice_cures_all_that_some_level_of_pdfa_allows(tmp_path, attempt, start):
    level, *version = start.removeprefix("own ").split()
    own = claim(level) if start.startswith("own") else []
    flags = [] if own else ["--standard", f"pdfa-{level}", *[f"--pdf-version={number}" for number in version]]
    refusals = 0
    for first, second in PAIRS:
        write_dvi(tmp_path, [*own, *FEATURES[first], *FEATURES[second]])
        if faults := attempt(flags):
            refusals += 1
            [advice] = set(advised_flags(faults))
            assert attempt([*flags, *advice.split()]) == [], (faults, first, second)
    assert refusals >= 10


@pytest.mark.parametrize("level", ["1a", "3", "4"])
@pytest.mark.parametrize("name", FEATURES)
def test_advice_under_pdfx_is_given_only_where_it_works(tmp_path, attempt, level, name):
    texlive_file("FOGRA39L_coated.icc")
    write_dvi(tmp_path, FEATURES[name])
    flags = ["--standard", f"pdfx-{level}"]
    faults = attempt(flags)
    is_curable = name in ("long array", "large unit")
    if level != "4" and is_curable:
        assert set(advised_flags(faults)) == {"--standard pdfx-4"}
        assert attempt(["--standard", "pdfx-4"]) == []
    elif name in ("file", "namespaces", "small box") or (name, level) == ("long string", "4"):
        assert set(advised_flags(faults)) == {""}
    else:
        assert faults == []


def test_attachments_with_the_tags_of_pdf_2_lead_to_pdfa_4f(tmp_path, attempt):
    write_dvi(tmp_path, [*FEATURES["file"], *FEATURES["namespaces"]])
    for level in ("2b", "3b", "4"):
        assert set(advised_flags(attempt(["--standard", f"pdfa-{level}"]))) == {"--standard pdfa-4f"}


def mixed_inks(count):
    names = "".join(f"/Ink{number}" for number in range(count))
    return [
        f"pdf:stream @tint ({{{'pop ' * count} 0 1 1 0}}) "
        f"<</FunctionType 4/Domain[{'0 1 ' * count}]/Range[{'0 1 ' * 4}]>>",
        f"pdf:put @resources <</ColorSpace<</S[/DeviceN[{names}]/DeviceCMYK @tint]>>>>",
        f"pdf:literal /S cs {'1 ' * count} scn 0 0 9 9 re f",
    ]


def intent(profile, subtype="GTS_PDFA1"):
    return [
        f"pdf:fstream @icc ({profile})",
        f"pdf:put @catalog <</OutputIntents[<</S/{subtype}/DestOutputProfile @icc>>]>>",
    ]


PRESS = "FOGRA39L_coated.icc"
OWN_X_1A = ["pdf:docinfo <</GTS_PDFXVersion(PDF/X-1a:2003)>>", *intent(PRESS, "GTS_PDFX")]
RED = ["color push rgb 1 0 0", rule(9, 9)]
CYAN = ["color push cmyk 1 0 0 0", rule(9, 9)]
PROFILED_OVERPRINT = [
    "pdf:fstream @inks (inks.icc) <</N 4>>",
    "pdf:put @resources <</ColorSpace<</S[/ICCBased @inks]>>>>",
    "pdf:bxgstate <</OP true/op true/OPM 1>>",
    "pdf:literal /S cs 1 0 0 0 scn 0 0 9 9 re f",
    "pdf:exgstate",
]


@pytest.mark.parametrize(
    ("items", "flags", "words"),
    [
        (mixed_inks(9), "--standard pdfa-1b", "more than 8 inks"),
        (PROFILED_OVERPRINT, f"--standard pdfa-2b --output-intent {PRESS}", "overprints"),
        (CYAN, "--standard pdfx-4 --output-intent photo.icc", "CMYK colour does not suit"),
        ([*OWN_X_1A, *xmp(""), *RED], "", "RGB colour is not allowed"),
        ([*claim("2b"), *CYAN], "", "does not suit the output intent"),
        ([*claim("1b"), *CYAN, *OPACITY], "", "does not suit the output intent"),
        ([*claim("4e"), *CYAN], "", "does not suit the output intent"),
        ([*claim("2b"), *intent("doc.dvi")], "", "no output intent"),
        (claim("2b", "<open>"), "", "no sound XMP"),
        (claim("4b"), "", "there is no level"),
        (claim("2a"), "", "needs tags"),
        (["pdf:docinfo <</GTS_PDFXVersion(PDF/X-4)>>"], "", "no output intent"),
        (claim("4"), "--pdf-version 1.7", "cannot be PDF 1.7"),
    ],
)
def test_the_flags_that_a_fault_advises_cure_it(tmp_path, attempt, items, flags, words):
    texlive_file(PRESS)
    (tmp_path / "inks.icc").write_bytes(screen_cmyk().data)
    (tmp_path / "photo.icc").write_bytes(srgb().data.replace(b"mntr", b"prtr", 1))
    write_dvi(tmp_path, items)
    faults = attempt(flags.split())
    assert words in "".join(faults)
    [advice] = {flags.split(" --colors gray")[0] for flags in advised_flags(faults)}
    assert advice
    assert attempt([*flags.split(), *advice.split()]) == []


def test_a_named_profile_keeps_the_documents_intent_and_its_overprinting(tmp_path, attempt, capsys):
    texlive_file(PRESS)
    write_dvi(tmp_path, [*intent(PRESS), "pdf:bxgstate <</OP true/OPM 1>>", *CYAN, "pdf:exgstate"])
    assert main(["--standard", "pdfa-2b", "doc.dvi"]) == 0
    assert capsys.readouterr().err.count("with --output-intent") == 2
    assert attempt(["--strict", "--standard", "pdfa-2b", "--output-intent", PRESS]) == []
    with pikepdf.open("doc.pdf") as pdf:
        assert pdf.Root.OutputIntents[0].DestOutputProfile.N == 4


@pytest.mark.parametrize("flags", [["--standard", "pdfa-4"], ["-T", "5in,5in"]])
def test_a_page_that_is_too_large_needs_another_size_or_pdfa_4(tmp_path, attempt, flags):
    write_dvi(tmp_path, ["pdf:pagesize width 15000bp height 100bp"])
    [fault] = attempt(["--standard", "pdfa-2b"])
    assert fault.endswith("change the page's size with -T, or use --standard pdfa-4")
    assert attempt(["--standard", "pdfa-2b", *flags]) == []


def test_links_leave_pdfx_in_silence_when_they_are_turned_off(tmp_path, attempt):
    texlive_file(PRESS)
    write_dvi(tmp_path, [annotation("/Subtype/Link/A<</S/URI/URI(a)>>")])
    flags = ["--strict", "--standard", "pdfx-4"]
    assert attempt(flags)
    assert attempt([*flags, "--set", "links=false"]) == []
