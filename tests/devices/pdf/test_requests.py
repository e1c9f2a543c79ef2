"""What a document asks of its file: a version, metadata, a standard and encryption."""

import io
import re

import pikepdf
import pytest
from PIL import Image

import dvipdf
from dvipdf.formats.xmp import MAX_TAGS
from dvipdf.version import VERSION
from tests.support.claims import OPACITY, tags, xmp
from tests.support.pages import convert
from tests.support.special_pages import converted, rule, text, write_dvi
from tests.support.tools import run, texlive_file, typeset

PDFA_1B = "<pdfaid:part>1</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>"


def pdfa_1b():
    texlive_file("sRGB.icc")
    intent = "<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB)/DestOutputProfile @icc>>"
    return [
        "pdf:fstream @icc (sRGB.icc) <</N 3>>",
        f"pdf:put @catalog <</OutputIntents[{intent}]>>",
        *xmp(PDFA_1B),
    ]


@pytest.mark.parametrize(
    ("specials", "flag", "version"),
    [
        ([], None, "1.5"),
        (["pdf:minorversion 4"], None, "1.4"),
        (["pdf:minorversion 7"], None, "1.7"),
        (["pdf:minorversion 0", "pdf:majorversion 2"], None, "2.0"),
        (["dvipdfmx:config V 1.3"], None, "1.3"),
        (["pdf:minorversion 4"], "1.5", "1.5"),
        (["pdf:majorversion 2"], "1.7", "1.7"),
    ],
)
def test_the_header_has_the_documents_version_unless_a_flag_overrides_it(tmp_path, specials, flag, version):
    pdf, warnings = converted(tmp_path, [], specials, pdf_version=flag)
    assert (pdf.pdf_version, pdf.Root.get("/Version"), warnings) == (version, None, [])
    assert (b"/ObjStm" in (tmp_path / "ours.pdf").read_bytes()) == (version >= "1.5")


@pytest.mark.parametrize(
    ("items", "version", "feature"),
    [
        (OPACITY, "1.4", "transparency"),
        (["pdf:bxgstate <</BM/Multiply>>", rule(9, 9), "pdf:exgstate"], "1.4", "transparency"),
        (["pdf:image (alpha.png)"], "1.4", "transparency"),
        (["pdf:image (deep.png)"], "1.5", "16-bit images"),
        (["pdf:put @catalog <</OCProperties<</OCGs[]/D<<>>>>>>"], "1.5", "layers"),
        (["pdf:ann width 9bp height 9bp <</Subtype/3D>>"], "1.6", "3D annotations"),
    ],
)
def test_a_feature_that_the_chosen_version_lacks_gets_a_warning(tmp_path, items, version, feature):
    Image.new("RGBA", (2, 2), (0, 0, 0, 128)).save(tmp_path / "alpha.png")
    Image.new("I;16", (2, 2), 300).save(tmp_path / "deep.png")
    [warning] = converted(tmp_path, items, pdf_version=f"{float(version) - 0.1:.1f}")[1]
    assert f"lacks {feature}" in warning and f"--pdf-version {version}" in warning
    assert converted(tmp_path, items, pdf_version=version)[1] == []


def test_a_newer_feature_raises_a_version_that_nobody_chose(tmp_path):
    pdf, warnings = converted(tmp_path, ["pdf:put @thispage <</UserUnit 2>>"])
    assert (pdf.Root.Version, warnings) == ("/1.6", [])


def test_information_and_xmp_agree(tmp_path):
    properties = (
        "<dc:title><rdf:Alt><rdf:li xml:lang='x-default'>Été &amp; more</rdf:li></rdf:Alt></dc:title>"
        "<dc:creator><rdf:Seq><rdf:li>A</rdf:li><rdf:li>B</rdf:li></rdf:Seq></dc:creator>"
        "<xmp:CreateDate>2020-02-03T04:05:06-03:30</xmp:CreateDate><dc:format>application/pdf</dc:format>"
    )
    page = [*xmp(properties, "pdf:Producer='XeTeX'"), "pdf:docinfo <</Keywords(k)/Title()>>"]
    pdf, warnings = converted(tmp_path, page)
    info, packet = pdf.docinfo, pdf.open_metadata()
    assert info.Producer == packet["pdf:Producer"] == f"dvipdf {VERSION}"
    assert info.Title == packet["dc:title"] == "Été & more"
    assert info.Keywords == packet["pdf:Keywords"] == "k"
    assert (info.Author, packet["dc:creator"]) == ("A, B", ["A", "B"])
    assert info.CreationDate == "D:20200203040506-03'30'"
    assert (packet["dc:format"], warnings) == ("application/pdf", [])
    pdf.close()
    assert converted(tmp_path, page, title="Mine")[0].open_metadata()["dc:title"] == "Mine"


@pytest.mark.parametrize("properties", ["<open>", "<a/>" * MAX_TAGS], ids=["damaged", "too large"])
def test_xmp_that_cannot_be_read_is_kept_with_a_warning(tmp_path, properties):
    pdf, [warning] = converted(tmp_path, xmp(properties))
    assert "metadata is damaged" in warning
    assert properties.encode() in pdf.Root.Metadata.read_bytes()


def test_a_claim_that_holds_sets_the_version_and_lists_the_subsets(tmp_path):
    texlive_file("cmr10.pfb")
    pdf, warnings = converted(tmp_path, [text("ba")], pdfa_1b())
    assert (pdf.pdf_version, pdf.open_metadata().pdfa_status, warnings) == ("1.4", "1B", [])
    assert pdf.pages[0].Resources.Font.F1.FontDescriptor.CharSet == "/a/b"


@pytest.mark.parametrize(
    ("items", "options", "words"),
    [
        (OPACITY, {"flatten": False}, "page 1: PDF/A-1b does not allow transparency"),
        (["color push cmyk 1 0 0 0", rule(9, 9)], {}, "page 1: CMYK colour does not suit the output intent"),
        ([], {"pdf_version": "1.7"}, "it cannot be PDF 1.7"),
        (["pdf:encrypt ownerpw (a)"], {}, "it is encrypted"),
    ],
)
def test_a_claim_that_is_broken_is_removed_with_a_warning(tmp_path, items, options, words):
    pdf, [warning] = converted(tmp_path, items, pdfa_1b(), **options)
    assert words in warning and "the claim is removed" in warning
    assert pdf.open_metadata().pdfa_status == ""


def test_a_claim_through_pdfmarks_is_checked(tmp_path):
    source = r"""\DocumentMetadata{backend=dvips,pdfstandard=A-1b,pdfversion=1.4}
        \documentclass{article}\begin{document}Kept\end{document}"""
    pdf, warnings = convert(typeset(tmp_path, source, "latex"))
    with pikepdf.open(pdf) as opened:
        assert (opened.pdf_version, opened.open_metadata().pdfa_status, warnings) == ("1.4", "1B", [])


def test_a_claim_of_pdfa_without_an_output_intent_gets_srgb(tmp_path):
    pdf, warnings = converted(tmp_path, xmp(PDFA_1B))
    [intent] = pdf.Root.OutputIntents
    assert (intent.S, intent.DestOutputProfile.N, warnings) == ("/GTS_PDFA1", 3, [])


@pytest.mark.parametrize("part", [2, 245])
def test_a_claim_that_cannot_be_checked_gets_a_warning(tmp_path, part):
    claim = f"<pdfaid:part>{part}</pdfaid:part><pdfaid:conformance>A</pdfaid:conformance>"
    pdf, [warning] = converted(tmp_path, [*xmp(claim), *tags()])
    assert (b"pdfaid:part>" in pdf.Root.Metadata.read_bytes()) == (part == 2)
    assert f"it is PDF/A-{part}a, which was not checked" in warning


def test_the_flag_replaces_the_documents_claim(tmp_path):
    pdf, _ = converted(tmp_path, [*OPACITY, *pdfa_1b()], standard="pdfa-2u")
    assert pdf.open_metadata().pdfa_status == "2U"


@pytest.mark.parametrize(
    ("length", "version", "bits"), [(40, None, 40), (128, None, 128), (128, "1.6", 128), (256, None, 256)]
)
def test_an_encrypted_file_opens_only_with_a_password(tmp_path, length, version, bits):
    special = f"pdf:encrypt userpw (reader) ownerpw (keeper) length {length} perm 4"
    out = io.BytesIO()
    dvi = write_dvi(tmp_path, [special, "pdf:docinfo <</Title(Secret)>>"])
    assert dvipdf.convert(dvi, out, pdf_version=version, compression=0).warnings == ()
    assert b"Secret" not in out.getvalue()
    with pytest.raises(pikepdf.PasswordError):
        pikepdf.open(out)
    assert pikepdf.open(out, password="keeper").owner_password_matched
    (tmp_path / "a.pdf").write_bytes(out.getvalue())
    shown = run("pdfinfo", "-upw", "reader", tmp_path / "a.pdf", text=True).stdout
    assert "Secret" in shown and re.search(r"print:yes copy:no change:no addNotes:no", shown)
    assert pikepdf.open(out, password="reader").encryption.bits == bits


@pytest.mark.parametrize("length", [40, 128, 256])
@pytest.mark.parametrize("allowed", [None, 0, 4, 8, 16, 32, 256, 512, 1024, 2052])
def test_each_permission_sets_its_own_bit(tmp_path, length, allowed):
    words = "" if allowed is None else f"perm {allowed}"
    pdf, _ = converted(tmp_path, [f"pdf:encrypt ownerpw (a) length {length} {words}"])
    # ISO 32000-2, table 22: revision 2 has only bits 3 to 6, and with AES bit 10 is always set.
    meaningful = {2: 0x3C, 3: 0xF3C, 6: 0xD3C}[pdf.encryption.R]
    assert pdf.encryption.P & meaningful == (60 if allowed is None else allowed) & meaningful


def test_leave_to_print_well_is_no_leave_to_print(tmp_path):
    pdf, _ = converted(tmp_path, ["pdf:encrypt ownerpw (a) perm 2048"])
    assert not pdf.encryption.P & 4


def test_every_section_is_encrypted_even_if_the_special_is_on_a_page_left_out(tmp_path):
    dvi = write_dvi(tmp_path, ["pdf:encrypt userpw (a)"], [], [])
    names = dvipdf.convert(dvi, tmp_path / "a.pdf", split=True, pages="2-3").outputs
    assert [pikepdf.open(name, password="a").is_encrypted for name in names] == [True, True]


@pytest.mark.parametrize("words", ["userpw a", "length 100", "userpass (a)"])
def test_a_wrong_request_for_encryption_writes_no_open_file(tmp_path, words):
    with pytest.raises(dvipdf.DvipdfError, match="pdf:encrypt special is wrong"):
        converted(tmp_path, [f"pdf:encrypt {words}"])
    assert not (tmp_path / "ours.pdf").exists()


def test_postscript_output_says_that_it_is_not_encrypted(tmp_path):
    [warning] = dvipdf.convert(write_dvi(tmp_path, ["pdf:encrypt userpw (a)"]), tmp_path / "a.ps").warnings
    assert "NOT encrypted" in warning.message
