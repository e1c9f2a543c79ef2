"""A file that says it is PDF/A is PDF/A, whether a flag or the document makes the claim. veraPDF judges."""

import pytest

import dvipdf
from dvipdf.graphics.color.profiles import srgb
from tests.support.claims import FILE, annotation, claim, packet, tags
from tests.support.special_pages import converted, rule, write_dvi
from tests.support.tools import texlive_file, typeset
from tests.support.verapdf import broken_rules, find_verapdf

LEVELS = ["1b", "2b", "3b", "4", "4f"]
ATTACHING = ["3b", "4f"]
BRUSH = "<art:Brush>wide</art:Brush>"
ART = f"pdf:stream @art ({packet(BRUSH)}) <</Type/Metadata/Subtype/XML>>"
DAMAGED = "pdf:stream @art (<open>) <</Type/Metadata/Subtype/XML>>"
NULL = "pdf:obj @null null"
SCRIPT = "pdf:obj @script <</S/JavaScript/JS(1)>>"
DIRECT = "<</F(a.txt)/EF<</F @data>>>>"
DECLARATION = (
    '<e:schemas xmlns:e="http://www.aiim.org/pdfa/ns/extension/" '
    'xmlns:s="http://www.aiim.org/pdfa/ns/schema#" '
    'xmlns:p="http://www.aiim.org/pdfa/ns/property#"><rdf:Bag><rdf:li rdf:parseType="Resource">'
    "<s:schema>Art</s:schema><s:namespaceURI>http://example.org/art/</s:namespaceURI>"
    "<s:prefix>art</s:prefix>"
    '<s:property><rdf:Seq><rdf:li rdf:parseType="Resource"><p:name>Brush</p:name>'
    "<p:valueType>Text</p:valueType>"
    "<p:category>external</p:category><p:description>The brush</p:description>"
    "</rdf:li></rdf:Seq></s:property>"
    "</rdf:li></rdf:Bag></e:schemas>"
)
for short, prefix in (("e", "pdfaExtension"), ("s", "pdfaSchema"), ("p", "pdfaProperty")):
    for form in ("<%s:", "</%s:", "xmlns:%s="):
        DECLARATION = DECLARATION.replace(form % short, form % prefix)


def form(entries):
    return [
        "pdf:bxobj @form width 9bp height 9bp",
        rule(9, 9),
        "pdf:exobj",
        f"pdf:put @form <<{entries}>>",
        "pdf:uxobj @form",
    ]


def marked(entries):
    return [
        f"pdf:put @resources <</Properties<</M {entries}>>>>",
        "pdf:code /Span/M BDC",
        rule(9, 9),
        "pdf:code EMC",
    ]


def appearance(content, entries=""):
    return [
        f"pdf:stream @look ({content}) <</Subtype/Form/BBox[0 0 9 9]{entries}>>",
        annotation("/Subtype/Stamp/AP<</N @look>>"),
    ]


# The pages of each document, and the levels that can hold it.
DOCUMENTS = {
    "bare": ([[]], LEVELS),
    "file of the catalogue": ([[*FILE, "pdf:put @catalog <</AF[@file]>>"]], ATTACHING),
    "direct file of the catalogue": ([[FILE[0], f"pdf:put @catalog <</AF[{DIRECT}]>>"]], ATTACHING),
    "file of a page": ([[FILE[0], f"pdf:put @thispage <</AF[{DIRECT}]>>"]], ATTACHING),
    "file defined later": ([["pdf:put @thispage <</AF @file>>"], FILE], ATTACHING),
    "file of an element": ([[*FILE, *tags("/AF @file")]], ATTACHING),
    "file of a link": ([[*FILE, annotation("/Subtype/Link/AF[@file]")]], ATTACHING),
    "file of a form": ([[*FILE, *form("/AF[@file]")]], ATTACHING),
    "file of marked content": ([[*FILE, *marked("<</MCAF[@file]>>")]], ATTACHING),
    "file of an action": (
        [[FILE[0], annotation(f"/Subtype/Link/A<</S/GoToR/D[0/Fit]/F{DIRECT}>>")]],
        ATTACHING,
    ),
    "file of a whole tree": (
        [[FILE[0], f"pdf:put @names <</EmbeddedFiles<</Names[(a){DIRECT}]>>>>"]],
        ATTACHING,
    ),
    "outside file": (
        [[annotation("/Subtype/Link/A<</S/GoToR/D[0/Fit]/F<</Type/Filespec/F(a.pdf)>>>>")]],
        LEVELS,
    ),
    "empty tree": ([["pdf:put @names <</EmbeddedFiles<</Names[]>>>>"]], LEVELS),
    "metadata of a page": ([["pdf:put @thispage <</Metadata @art>>"], [ART]], LEVELS),
    "metadata of the page tree": ([[ART, "pdf:put @pages <</Metadata @art>>"]], LEVELS),
    "metadata of marked content": ([[ART, *marked("<</Metadata @art>>")]], LEVELS),
    "metadata of an element": ([[DAMAGED, *tags("/Metadata @art")]], LEVELS),
    "metadata of a form": ([[ART, *form("/Metadata @art")]], LEVELS),
    "references to nothing": (
        [
            [
                NULL,
                *tags("/AF @null", "/Namespaces @null"),
                "pdf:put @catalog <</OCProperties @null/OutputIntents @null/AA @null>>",
                "pdf:put @catalog <</PieceInfo @null/AF[@null]>>",
                "pdf:put @names <</EmbeddedFiles @null>>",
                "pdf:put @thispage <</AA @null/UserUnit @null/PresSteps @null>>",
                annotation("/Subtype/Link/A @null"),
            ]
        ],
        LEVELS,
    ),
    "action defined later": ([[annotation("/Subtype/Link/A @script")], [SCRIPT]], LEVELS),
    "events defined later": (
        [["pdf:put @thispage <</AA @events>>"], [SCRIPT, "pdf:obj @events <</O @script>>"]],
        LEVELS,
    ),
    "annotation of no kind": ([[annotation("/Contents(x)")]], LEVELS),
    "intent of a page": (
        [
            [
                "pdf:stream @icc (none) <</N 4>>",
                "pdf:put @thispage <</OutputIntents[<</S/GTS_PDFA1/DestOutputProfile @icc>>]>>",
            ]
        ],
        LEVELS,
    ),
    "intent without its count of components": (
        [
            [
                "pdf:fstream @icc (screen.icc)",
                "pdf:put @catalog <</OutputIntents[<</S/GTS_PDFA1"
                "/DestOutputProfile @icc/DestOutputProfileRef<<>>>>]>>",
            ]
        ],
        LEVELS,
    ),
    "private characters": ([tags("/ActualText<FEFFE000>")], LEVELS),
    "state with a maker's key": (
        [appearance("/G gs", "/Resources<</ExtGState<</G<</Type/ExtGState/AAPL:AA false/TR/Identity>>>>>>")],
        LEVELS,
    ),
    "inherited resource": ([appearance("/G gs")], []),
    "unknown intent": ([appearance("/Vivid ri")], []),
    "deep saves": ([appearance("q " * 29 + "Q " * 29)], ["4", "4f"]),
}
# Properties for a document's own XMP.
PROPERTIES = {
    "undeclared": BRUSH,
    "declared": DECLARATION + BRUSH,
    "half declared": DECLARATION.replace("external", "other") + BRUSH,
    "of a later edition": "<pdf:Trapped>False</pdf:Trapped><xmp:Label>red</xmp:Label>",
    "mistyped": "<dc:title>Plain</dc:title><dc:subject>a</dc:subject>"
    "<xmp:MetadataDate>today</xmp:MetadataDate>",
    "about two things": "</rdf:Description><rdf:Description rdf:about='uuid:1'></rdf:Description>"
    "<rdf:Description rdf:about='uuid:2'>",
    "twice": "<dc:source>a</dc:source><dc:source>b</dc:source>",
}
CASES = {
    **DOCUMENTS,
    **{f"XMP {name}": ([[]], LEVELS) for name in PROPERTIES},
}


def written(folder, name, level, by_flag):
    """The file, if it was written and claims the level."""
    pages, _ = CASES[name]
    properties = PROPERTIES.get(name.removeprefix("XMP "))
    own = [] if by_flag and properties is None else claim(level, properties or "")
    (folder / "screen.icc").write_bytes(srgb().data)
    output = folder / f"{level}-{by_flag}.pdf"
    try:
        dvipdf.convert(
            write_dvi(folder, [*own, *pages[0]], *pages[1:]),
            output,
            standard=f"pdfa-{level}" if by_flag else None,
        )
    except dvipdf.DvipdfError as error:
        assert "cannot be made" in str(error)
        return None
    return output if b"pdfaid:part>" in output.read_bytes() else None


@pytest.fixture(scope="module")
def verdicts(tmp_path_factory):
    find_verapdf()
    files = {}
    for name in CASES:
        folder = tmp_path_factory.mktemp("claim")
        for level in LEVELS:
            for by_flag in (True, False):
                files[name, level, by_flag] = written(folder, name, level, by_flag)
    found = broken_rules([file for file in files.values() if file])
    return {case: found.get(file) for case, file in files.items()}


@pytest.mark.parametrize("name", CASES)
def test_a_claim_is_made_where_it_can_hold_and_verapdf_upholds_it(verdicts, name):
    cases = [(level, by_flag) for level in LEVELS for by_flag in (True, False)]
    expected = {case: (case[0], []) if case[0] in CASES[name][1] else None for case in cases}
    assert {case: verdicts[name, *case] for case in cases} == expected


@pytest.mark.parametrize("name", [name for name in DOCUMENTS if name.startswith(("file", "direct"))])
def test_a_file_is_kept_wherever_it_is_named_and_pdfx_refuses_it(tmp_path, name):
    pages = DOCUMENTS[name][0]
    pdf, warnings = converted(tmp_path, *pages, standard="pdfa-4f")
    assert ([file.get_file().read_bytes() for file in pdf.attachments.values()], warnings) == ([b"x+y"], [])
    pdf.close()
    texlive_file("FOGRA39L_coated.icc")
    if "link" not in name and "action" not in name:  # PDF/X leaves links out
        with pytest.raises(dvipdf.DvipdfError, match=r"is attached; remove it$"):
            converted(tmp_path, *pages, standard="pdfx-4")


def test_a_file_stays_with_its_owner(tmp_path):
    pdf, _ = converted(tmp_path, [*FILE, *tags("/AF @file")], standard="pdfa-3b")
    assert (pdf.Root.StructTreeRoot.K.AF[0].UF, pdf.Root.get("/AF")) == ("formula.tex", None)


def test_only_the_properties_that_break_the_claim_are_left_out(tmp_path):
    properties = DECLARATION + BRUSH + PROPERTIES["mistyped"] + "<art:Paint>oil</art:Paint>"
    pdf, [warning] = converted(tmp_path, claim("2b", properties))
    assert warning.endswith("these are left out: art:Paint, dc:subject, xmp:MetadataDate")
    kept = pdf.open_metadata()
    assert (kept["{http://example.org/art/}Brush"], kept["dc:title"]) == ("wide", "Plain")


def test_pdfa_4_keeps_the_documents_other_properties(tmp_path):
    pdf, warnings = converted(tmp_path, claim("2b", BRUSH), standard="pdfa-4f")
    assert (pdf.open_metadata()["{http://example.org/art/}Brush"], warnings) == ("wide", [])


@pytest.mark.parametrize("level", ["1u", "2", "2f", "4b", "2a"])
def test_a_level_that_does_not_exist_or_lacks_its_tags_is_not_claimed(tmp_path, level):
    pdf, [warning] = converted(tmp_path, claim(level))
    assert "the claim is removed" in warning
    assert b"pdfaid:part>" not in pdf.Root.Metadata.read_bytes()


def test_a_claim_that_a_figure_makes_for_the_document_is_removed(tmp_path):
    text = packet("<pdfaid:part>1</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>")
    (tmp_path / "art.eps").write_text(
        "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n[/_objdef {a} /type /stream /OBJ pdfmark\n"
        f"[{{a}} ({text}) /PUT pdfmark [{{Catalog}} {{a}} /Metadata pdfmark 0 0 9 9 rectfill\n"
    )
    pdf, [warning] = converted(tmp_path, ["psfile=art.eps llx=0 lly=0 urx=9 ury=9"])
    assert warning.endswith("the claim is removed; use --standard pdfa-1b")
    assert pdf.open_metadata().pdfa_status == ""


def test_a_reference_to_nothing_raises_no_version(tmp_path):
    pdf, warnings = converted(tmp_path, [NULL, *tags(root="/Namespaces @null")], pdf_version="1.7")
    assert (pdf.Root.get("/Version"), warnings) == (None, [])


def test_what_latex_tags_and_claims_holds_on_each_route(tmp_path):
    find_verapdf()
    source = r"""\DocumentMetadata{%s,testphase=phase-II,lang=en}\documentclass{article}\usepackage{hyperref}
        \hypersetup{pdftitle=Title,pdfauthor={A, B},pdfkeywords={a,b}}
        \begin{document}\section{One}A \href{https://example.org/}{link}.\end{document}"""
    routes = {"dvips": "latex", "dvipdfmx": "latex", "xetex": "xelatex -no-pdf"}
    levels = {}
    for route, engine in routes.items():
        for level, version in (("2b", "1.7"), ("4", "2.0")):
            folder = tmp_path / f"{route}-{level}"
            folder.mkdir()
            keys = f"backend={route},pdfstandard=A-{level},pdfversion={version}"
            dvi = typeset(folder, source % keys, engine)
            for name, standard in ((level, None), ("4f", "pdfa-4f")):
                result = dvipdf.convert(dvi, folder / f"{name}.pdf", standard=standard)
                assert [warning for warning in result.warnings if "PDF/A" in warning.message] == []
                levels[folder / f"{name}.pdf"] = (name, [])
    assert broken_rules(list(levels)) == levels
