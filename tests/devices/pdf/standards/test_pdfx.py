"""The rules of PDF/X (ISO 15930), each read back through pikepdf, as there is no free validator."""

import pikepdf
import pytest
from PIL import ImageCms

import dvipdf
from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.standards.checks import FileChecks
from dvipdf.devices.pdf.standards.verdict import Verdict
from dvipdf.document.findings import Findings, StandardChoice
from dvipdf.document.standards import named_standard
from dvipdf.formats.icc import read_profile
from dvipdf.graphics.color import rgb
from dvipdf.notices import Notices
from tests.support.pdf_device import WHOLE_PAGE, operands, plain, state, write
from tests.support.special_pages import HEIGHT, WIDTH, converted, rule, text
from tests.support.tools import texlive_file

ALL = pytest.mark.parametrize("standard", ["pdfx-1a", "pdfx-3", "pdfx-4"])
RED = ["color push rgb 1 0 0", rule(9, 9)]


@pytest.fixture(autouse=True)
def press():
    return texlive_file("FOGRA39L_coated.icc").read_bytes()


@pytest.mark.parametrize(
    ("standard", "given", "version", "name", "conformance"),
    [
        ("pdfx-1a", None, "1.3", "PDF/X-1:2001", "PDF/X-1a:2001"),
        ("pdfx-1a", "1.4", "1.4", "PDF/X-1a:2003", None),
        ("pdfx-3", None, "1.3", "PDF/X-3:2002", None),
        ("pdfx-3", "1.4", "1.4", "PDF/X-3:2003", None),
        ("pdfx-4", None, "1.6", "PDF/X-4", None),
    ],
)
def test_a_file_names_its_edition(tmp_path, standard, given, version, name, conformance):
    pdf, warnings = converted(tmp_path, [rule(9, 9)], standard=standard, pdf_version=given)
    assert (pdf.pdf_version, warnings) == (version, [])
    assert pdf.docinfo.GTS_PDFXVersion == name
    assert pdf.docinfo.get("/GTS_PDFXConformance") == conformance
    assert pdf.open_metadata()["{http://www.npes.org/pdfx/ns/id/}GTS_PDFXVersion"] == name


@ALL
def test_the_required_metadata_are_there_and_agree(tmp_path, standard, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    pdf, _ = converted(tmp_path, ["pdf:docinfo <</Title( )/ModDate(soon)>>"], standard=standard)
    info, xmp = pdf.docinfo, pdf.open_metadata()
    assert info.Title == xmp["dc:title"] == "doc"
    assert (info.Trapped, xmp["pdf:Trapped"]) == ("/False", "False")
    assert info.CreationDate == info.ModDate == "D:19700102000000Z"
    assert xmp["xmp:CreateDate"] == xmp["xmp:ModifyDate"] == xmp["xmp:MetadataDate"] == "1970-01-02T00:00:00Z"
    assert all(xmp[f"xmpMM:{key}"] for key in ("DocumentID", "VersionID", "RenditionClass"))
    assert len(pdf.trailer.ID) == 2


@ALL
def test_the_output_intent_is_the_installations_press(tmp_path, standard, press):
    pdf, _ = converted(tmp_path, [], standard=standard)
    [intent] = pdf.Root.OutputIntents
    assert (intent.S, intent.DestOutputProfile.N) == ("/GTS_PDFX", 4)
    assert intent.DestOutputProfile.read_bytes() == press
    assert intent.OutputConditionIdentifier and "FOGRA39" in str(intent.Info)


def test_a_screens_profile_is_refused(tmp_path):
    (tmp_path / "s.icc").write_bytes(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    with pytest.raises(dvipdf.DvipdfError, match="needs the profile of a printer"):
        converted(tmp_path, [], standard="pdfx-4", output_intent=str(tmp_path / "s.icc"))
    with pytest.raises(dvipdf.DvipdfError, match="does not allow an ICC profile of version 4"):
        converted(tmp_path, [], standard="pdfx-3", output_intent=str(tmp_path / "s.icc"))


@ALL
def test_each_page_has_a_trim_box_within_its_other_boxes_and_no_art_box(tmp_path, standard):
    art = "pdf:put @thispage <</ArtBox[5 5 500 100]/BleedBox[-9 2 200 150]>>"
    pdf, _ = converted(tmp_path, [], [art], standard=standard)
    assert plain(pdf.pages[0].TrimBox) == [0, 0, WIDTH, HEIGHT]
    assert plain(pdf.pages[1].BleedBox) == [0, 2, 200, 150]
    assert plain(pdf.pages[1].TrimBox) == [5, 5, 200, 100]
    assert "/ArtBox" not in pdf.pages[1]


def test_the_boxes_of_crop_marks_are_kept(tmp_path):
    pdf, _ = converted(tmp_path, [], standard="pdfx-1a", bleed="9bp", crop_marks=True)
    assert plain(pdf.pages[0].TrimBox) == [0, 0, WIDTH, HEIGHT]
    assert plain(pdf.pages[0].BleedBox) == [-9, -9, WIDTH + 9, HEIGHT + 9]


@pytest.mark.parametrize("standard", ["pdfx-3", "pdfx-4"])
def test_rgb_gets_a_profile_and_cmyk_stays(tmp_path, standard):
    pdf, _ = converted(tmp_path, [*RED, "color push cmyk 0 1 0 0", rule(9, 9)], standard=standard)
    page = pdf.pages[0]
    [(name,)] = operands(page, "cs")
    family, profile = page.Resources.ColorSpace[name]
    assert (family, profile.N) == ("/ICCBased", 3)
    assert (operands(page, "rg"), operands(page, "k")) == ([], [(0, 1, 0, 0)])


def test_pdfx_1a_converts_rgb(tmp_path):
    pdf, _ = converted(tmp_path, RED, standard="pdfx-1a")
    [(cyan, magenta, yellow, _)] = operands(pdf.pages[0], "k")
    assert cyan < 0.1 and min(magenta, yellow) > 0.8
    assert operands(pdf.pages[0], "rg") == operands(pdf.pages[0], "cs") == []


def test_the_writer_refuses_rgb_that_reaches_it_in_pdfx_1a(press):
    conformance = Conformance("1.3", Notices())
    conformance.rules = FileChecks(
        Findings(StandardChoice(named_standard("pdfx-1a")), Notices()), read_profile(press, "")
    )
    conformance.verdict = Verdict(conformance.rules)
    with pytest.raises(dvipdf.DvipdfError, match="RGB colour is not allowed"):
        write(
            lambda device: device.fill(WHOLE_PAGE, False, state(fill=rgb(1, 0, 0))), conformance=conformance
        )


def test_only_pdfx_4_holds_transparency(tmp_path):
    page = ["pdf:bxgstate <</ca .5>>", rule(9, 9), "pdf:exgstate"]
    for standard in ("pdfx-1a", "pdfx-3"):
        with pytest.raises(
            dvipdf.DvipdfError, match=r"page 1: .* transparency; give --flatten, or use --standard pdfx-4"
        ):
            converted(tmp_path, page, standard=standard, pdf_version="1.4", flatten=False)
    pdf, _ = converted(tmp_path, page, standard="pdfx-4")
    assert [float(entry.ca) for _, entry in pdf.pages[0].Resources.ExtGState.items()] == [0.5]


@ALL
def test_links_actions_and_scripts_are_left_out_but_bookmarks_still_lead_somewhere(tmp_path, standard):
    page = [
        "pdf:ann width 9bp height 9bp <</Subtype/Link/A<</S/URI/URI(https://example.org/)>>>>",
        "pdf:dest (here) [@thispage /Fit]",
        "pdf:outline 1 <</Title(One)/A<</S/GoTo/D(here)>>>>",
        "pdf:names /JavaScript (a) <</S/JavaScript/JS(1)>>",
    ]
    pdf, warnings = converted(tmp_path, page, standard=standard)
    assert "/Annots" not in pdf.pages[0] and "/JavaScript" not in pdf.Root.Names
    assert "/A" not in pdf.Root.Outlines.First and pdf.Root.Outlines.First.Dest == "here"
    assert len(warnings) == 2


@ALL
def test_transfer_functions_are_left_out(tmp_path, standard):
    transfer = "pdf:bxgstate <</TR<</FunctionType 2/Domain[0 1]/N 2>>>>"
    pdf, warnings = converted(tmp_path, [transfer, rule(9, 9), "pdf:exgstate"], standard=standard)
    assert not any("/TR" in entry for entry in pdf.objects if isinstance(entry, pikepdf.Dictionary))
    assert "transfer functions" in warnings[0]


@ALL
@pytest.mark.parametrize(
    ("items", "words"),
    [
        (["pdf:mapline =cmr10 Unheard-Of", text("a")], "is not embedded"),
        (["pdf:ann width 9bp height 9bp <</Subtype/Stamp/F 4>>"], "would be printed"),
        (["pdf:stream @d (1)", "pdf:names /EmbeddedFiles (a) <</F(a)/EF<</F @d>>>>"], "is attached"),
        (["pdf:encrypt ownerpw (a)"], "encryption"),
    ],
)
def test_what_print_cannot_hold_fails(tmp_path, standard, items, words):
    with pytest.raises(dvipdf.DvipdfError, match=words):
        converted(tmp_path, items, standard=standard)


def test_a_malformed_colour_space_gets_no_claim(tmp_path):
    special = "pdf:put @thispage <</Group<</S/Transparency/CS[/CalRGB]>>>>"
    with pytest.raises(dvipdf.DvipdfError, match="'CalRGB' colour space lacks some of its parts"):
        converted(tmp_path, [special], standard="pdfx-4")
