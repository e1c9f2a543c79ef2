"""What all dialects add to one document: articles, destinations, labels and a page's own Annots."""

import pikepdf
import pypdfium2
import pytest

import dvipdf
from tests.support.pages import by_dvipdfmx, by_dvips
from tests.support.printing import distil
from tests.support.special_pages import converted, rule, write_dvi
from tests.support.tools import need

INK = rule(9, 9)
NOTE = "<< /Type /Annot /Subtype /Text /Rect [9 9 30 30] /Contents (%s) >>"
ONE, TWO = NOTE % "one", NOTE % "two"
NAMED, NEW_ARRAY = "pdf:put @thispage << /Annots @all >>", "ps: [/_objdef {all} /type /array /OBJ pdfmark"


def test_the_articles_of_both_dialects_are_in_the_catalogue(tmp_path):
    mark, bead = "ps: [/Title (one) /Rect [0 0 99 99] /ARTICLE pdfmark", "pdf:bead @a width 9pt height 9pt"
    pdf, warnings = converted(tmp_path, [mark, "pdf:article @a << /Title (two) >>", bead], [bead, mark])
    threads = pdf.Root.Threads
    assert ([str(thread.I.Title) for thread in threads], threads.is_indirect) == (["one", "two"], True)
    for thread in threads:
        assert [bead.P.objgen for bead in (thread.F, thread.F.N)] == [page.objgen for page in pdf.pages]
        assert thread.F.N.N.objgen == thread.F.objgen
    assert ([len(page.B) for page in pdf.pages], warnings) == ([2, 2], [])


def notes(page):
    return [str(note.Contents) for note in page.get("/Annots", [])]


@pytest.mark.parametrize("options", [{}, {"nup": "2x1"}, {"colors": "gray"}, {"mirror": True}])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([f"pdf:put @thispage << /Annots [{ONE} {TWO}] >>"], []),
        ([f"pdf:obj @all [{ONE} {TWO}]", NAMED], []),
        ([f"pdf:obj @all [{ONE}]", NAMED], [f"pdf:put @all {TWO}"]),
        ([NAMED], [f"pdf:obj @one {ONE}", f"pdf:obj @all [@one {TWO}]"]),
        (
            [NEW_ARRAY, f"ps: [{{all}} 0 [{ONE} {TWO}] /PUTINTERVAL pdfmark"],
            ["ps: [{PrevPage} << /Annots {all} >> /PUT pdfmark"],
        ),
    ],
)
def test_a_page_keeps_the_annots_that_it_is_given(tmp_path, first, second, options):
    """ISO 32000-1, 7.3.10: any object may be indirect."""
    pdf, warnings = converted(tmp_path, [INK, *first], [INK, *second], **options)
    assert (notes(pdf.pages[0]), warnings) == (["one", "two"], [])


def test_named_annots_are_those_of_dvipdfmx_in_both_formats(tmp_path):
    need("xdvipdfmx", "gs")
    dvi = write_dvi(tmp_path, [INK, f"pdf:obj @all [{ONE}]", NAMED], [INK, f"pdf:put @all {TWO}"])
    for name in ("ours.pdf", "printed.ps"):
        dvipdf.convert(dvi, tmp_path / name)
    files = [by_dvipdfmx(dvi), tmp_path / "ours.pdf", distil(tmp_path / "printed.ps")]
    assert [notes(pdf.pages[0]) for pdf in map(pikepdf.open, files)] == [["one", "two"]] * 3


@pytest.mark.parametrize("given", [ONE, "@later"])
def test_annots_that_are_no_array_are_warned_of(tmp_path, given):
    pdf, (warning,) = converted(
        tmp_path, [INK, f"pdf:put @thispage << /Annots {given} >>"], [f"pdf:obj @later {ONE}"]
    )
    assert "/Annots" in warning and notes(pdf.pages[0]) == []


@pytest.mark.parametrize(
    ("special", "peer", "programs"),
    [
        ("ps: [/Dest /d /View [/Fit] /DEST pdfmark", by_dvips, ["dvips", "ps2pdf"]),
        ("pdf:dest (d) [@thispage /Fit]", by_dvipdfmx, ["xdvipdfmx"]),
        ('html:<a name="d">', by_dvipdfmx, ["xdvipdfmx"]),
    ],
)
def test_a_repeated_destination_leads_where_its_driver_has_it_lead(tmp_path, special, peer, programs):
    need(*programs)

    def page_of(pdf):
        (place,) = (pdf.Root.get("/Dests") or pikepdf.NameTree(pdf.Root.Names.Dests)).values()
        view = place.D if isinstance(place, pikepdf.Dictionary) else place
        return [page.objgen for page in pdf.pages].index(view[0].objgen)

    # dvipdfmx drops a destination to which nothing leads.
    link = "pdf:ann width 9pt height 9pt << /Subtype /Link /Dest (d) >>"
    page = [special, INK, *(["html:</a>"] if "html" in special else [])]
    ours, _ = converted(tmp_path, page, [*page, link])
    assert page_of(ours) == page_of(pikepdf.open(peer(tmp_path / "doc.dvi")))


def test_a_pdfmarks_label_reaches_postscript_whose_colours_are_converted(tmp_path):
    need("gs")
    dvi = write_dvi(tmp_path, [INK, "ps: [/Label (cover) /PAGELABEL pdfmark"], [INK])
    dvipdf.convert(dvi, tmp_path / "gray.ps", colors="gray")
    assert pypdfium2.PdfDocument(distil(tmp_path / "gray.ps")).get_page_label(0) == "cover"
