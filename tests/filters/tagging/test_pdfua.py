"""PDF/UA and level a of PDF/A. veraPDF judges each claim, and confirms that each refusal is needed."""

import os
import re
import subprocess

import pikepdf
import pytest

from dvipdf.errors import DvipdfError
from tests.support.tags import converted, elements, nodes, thesis, unmarked
from tests.support.tools import typeset
from tests.support.verapdf import find_verapdf

XMP = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">'
    "<pdfuaid:part>1</pdfuaid:part></rdf:Description></rdf:RDF></x:xmpmeta>"
)


def valid(level, files):
    """Whether veraPDF accepts each file."""
    program, path = find_verapdf()
    command = [program, "-f", level, "--format", "text", *map(str, files)]
    said = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "PATH": path}).stdout
    return [f"PASS {file} " in said for file in files]


def self_tagged(folder, first="H1", second="P", claims=False, stray=r"\hrule"):
    """Two pages that tag themselves through dvipdfmx's specials, each with one element."""

    def page(number, role, text):
        return (
            rf"\special{{pdf:put @thispage <</StructParents {number}>>}}"
            rf"\special{{pdf:obj @e{number} <</S/{role}/P @doc/Pg @thispage/K 0>>}}"
            rf"\noindent\special{{pdf:code /{role} <</MCID 0>> BDC}}{text}\special{{pdf:code EMC}}\par "
        )

    folder.mkdir(exist_ok=True)
    (folder / "x.xmp").write_text(XMP)
    claim = r"\special{pdf:fstream @x (x.xmp) <</Type/Metadata/Subtype/XML>>}"
    claim += r"\special{pdf:put @catalog <</Metadata @x>>}"
    return typeset(
        folder,
        rf"""\nopagenumbers{claim if claims else ""}
        \special{{pdf:obj @doc <</S/Document/P @root/K [@e0 @e1]>>}}
        \special{{pdf:obj @root <</Type/StructTreeRoot/K @doc/ParentTree <</Nums [0 [@e0] 1 [@e1]]>> >>}}
        \special{{pdf:put @catalog <</StructTreeRoot @root/MarkInfo <</Marked true>>/Lang (en)>>}}
        {page(0, first, "High water")}{stray}\vfill\eject{page(1, second, "The sea goes out.")}\bye""",
    )


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return thesis(tmp_path_factory.mktemp("thesis"))


def described(source, standard, **options):
    options = {"language": "en", "alt_text": str(source.with_name("alt.yaml")), **options}
    return converted(source, re.sub(r"\W", "", standard + "".join(options)), standard=standard, **options)[0]


def test_verapdf_accepts_each_claim(source, tmp_path):
    both = described(source, "PDF/A-2a, PDF/UA-1")
    first = [
        both,
        described(source, "pdfua-1", crop_marks=True, slug=True),
        described(source, "pdfua-1,pdfa-1b"),
    ]
    first += [described(source, "pdfua-1", pages="1", links=False)]
    first += [converted(self_tagged(tmp_path), profile="accessible")[0]]
    first += [converted(self_tagged(tmp_path / "own", claims=True))[0]]
    second = [described(source, "pdfua-2"), described(source, "pdfua-2,pdfa-4", pages="1")]
    assert valid("ua1", first) == [True] * 6
    assert valid("ua2", second) == [True] * 2
    # At level 0 it takes the level of PDF/A that each file claims.
    assert valid("0", [both, first[2], second[1], described(source, "pdfa-3a")]) == [True] * 4
    with pikepdf.open(both) as pdf:
        metadata = pdf.open_metadata()
        assert (metadata.pdfa_status, metadata["dc:title"]) == ("2A", "On tides")


def test_links_lead_to_their_elements_in_pdfua_2(source):
    with pikepdf.open(described(source, "pdfua-2")) as pdf:
        targets = [link.A.SD[0].objgen for link in pdf.pages[0].Annots[:2]]
        assert (
            targets
            == [entry.Ref[0].objgen for entry in nodes(pdf, "TOCI")]
            == [nodes(pdf, "H1")[-1].objgen, nodes(pdf, "H2")[0].objgen]
        )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"alt_text": None}, "page 1: 'tide.eps' has no description"),
        ({"language": None}, "give --language"),
        ({"language": "English"}, "not the tag of a language"),
        ({"nup": "2x1"}, "lost with --nup"),
        ({"standard": "pdfua-2,pdfa-2a"}, "cannot be PDF/A-2a and PDF/UA-2"),
    ],
)
def test_a_refusal_names_its_cause_and_keeps_the_old_output(source, options, cause):
    source.with_name("out.pdf").write_text("old")
    given = {
        "standard": "pdfua-1",
        "language": "en",
        "alt_text": str(source.with_name("alt.yaml")),
        **options,
    }
    with pytest.raises(DvipdfError, match=cause):
        converted(source, **given)
    assert source.with_name("out.pdf").read_text() == "old"


def test_stray_text_becomes_an_artifact_with_a_warning(tmp_path):
    output, warnings = converted(self_tagged(tmp_path, stray="Forgotten."), standard="pdfua-1")
    assert ["text outside the tags" in warning for warning in warnings] == [True]
    with pikepdf.open(output) as pdf:
        assert (unmarked(pdf.pages[0]), pdf.docinfo.Title) == ([], "High water")


def test_a_documents_own_tags_are_kept_and_follow_a_selection(tmp_path):
    source = self_tagged(tmp_path)
    assert elements(converted(source, tag=True)[0]) == [("H1", "High water"), ("P", "The sea goes out.")]
    output, _ = converted(source, pages="2")
    assert elements(output) == [("P", "The sea goes out.")]
    with pikepdf.open(output) as pdf:
        assert nodes(pdf, "H1") == []


def test_a_false_claim_of_the_documents_is_removed(tmp_path):
    causes = {
        "H3": "skip a level",
        "LI": "LI may not stand",
        "Verse": "no standard tag",
        "Figure": "description",
    }
    outputs = []
    for role, cause in causes.items():
        output, warnings = converted(self_tagged(tmp_path / role, second=role, claims=True))
        assert [cause in warning and "claim is removed" in warning for warning in warnings] == [True]
        assert b"pdfuaid:part" not in output.read_bytes()
        with pikepdf.open(output) as pdf:
            with pdf.open_metadata() as metadata:
                metadata["pdfuaid:part"] = "1"
            pdf.save(claimed := output.with_name("claimed.pdf"))
        outputs.append(claimed)
    assert valid("ua1", outputs) == [False] * 4


def test_a_documents_own_figure_can_be_described(tmp_path):
    (tmp_path / "alt.yaml").write_text("Page 2, Figure 1: Low tide")
    source = self_tagged(tmp_path, second="Figure")
    output, _ = converted(source, standard="pdfua-1", alt_text=str(tmp_path / "alt.yaml"))
    with pikepdf.open(output) as pdf:
        assert nodes(pdf, "Figure")[0].Alt == "Low tide"
