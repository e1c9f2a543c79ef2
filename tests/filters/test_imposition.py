import io
import re
import tracemalloc

import pikepdf
import pypdfium2
import pytest
from pytest import approx

import dvipdf
from dvipdf.errors import UsageError
from dvipdf.filters.imposition.order import ImpositionOrder
from dvipdf.graphics.device import NullDevice
from tests.support.dvi import PT, Converted, dvi, put_rule, save, special
from tests.support.printing import Printed, distil, ink_box, pdf_picture, stray_pixels
from tests.support.tools import run, typeset

A4, A5 = (595.276, 841.89), (419.528, 595.276)
INK = put_rule(10 * PT, 40 * PT)
both_formats = pytest.mark.parametrize("format", ["pdf", "ps"])


def leaves(folder, count, each=""):
    """A document of A5 pages, each of which says its number."""
    pages = "".join(rf"Leaf{number} {each}\vfill\eject " for number in range(1, count + 1))
    return typeset(folder, rf"\special{{papersize=148mm,210mm}}\nopagenumbers\hsize9cm {pages}\bye")


def impose(source, format, **options):
    """The PDF of a job that gives no warning. Ghostscript makes it from PostScript output."""
    out = source.with_name(f"out.{format}")
    result = dvipdf.convert(source, out, **options)
    assert not result.warnings
    out = out if format == "pdf" else distil(out)
    assert result.pages == len(pypdfium2.PdfDocument(out))
    return out


def words(path):
    """For each side, the left and top of each leaf's word as Poppler finds it, by the leaf's number."""
    sides = run("pdftotext", "-bbox", path, "-").stdout.decode().split("<page ")[1:]
    pattern = r'xMin="([\d.]+)" yMin="([\d.]+)"[^>]*>Leaf(\d+)<'
    return [{int(n): (float(x), float(y)) for x, y, n in re.findall(pattern, side)} for side in sides]


def reading(path):
    return [sorted(side, key=lambda n: (round(side[n][1] / 50), side[n][0])) for side in words(path)]


def box(path, name="/MediaBox", side=0):
    with pikepdf.open(path) as pdf:
        return [float(edge) for edge in pdf.pages[side][name]]


@pytest.mark.parametrize(("count", "signature"), [(1, None), (7, None), (12, None), (9, 4), (19, 8), (5, 16)])
def test_the_folding_order_is_psbooks(tmp_path, count, signature):
    source = Printed(tmp_path, dvi(*[special(f"ps:(leaf{page}) pop") for page in range(count)])).path
    folded = run("psbook", "-q", *([f"-s{signature}"] if signature else []), source).stdout
    found = [re.search(rb"\(leaf(\d+)\)", page) for page in folded.split(b"\n%%Page: ")[1:]]
    ours = [page for side in ImpositionOrder(2, True, signature).sides([count]) for page in side]
    assert ours == [match and int(match[1]) for match in found]


@both_formats
def test_a5_pages_fold_on_a4_at_their_own_size(tmp_path, format):
    source = leaves(tmp_path, 7, r"\special{ps: }")
    x, y = words(impose(source, format))[0][1]
    out = impose(source, format, booklet=True, sheet="a4")
    assert reading(out) == [[1], [2, 7], [6, 3], [4, 5]]
    assert box(out) == approx([0, 0, *A4[::-1]], abs=0.01)
    fold = A4[1] / 2
    assert words(out)[1] == {2: approx((fold - A5[0] + x, y), abs=0.2), 7: approx((fold + x, y), abs=0.2)}


@both_formats
@pytest.mark.parametrize(
    ("options", "sides"),
    [
        ({"nup": "2x2"}, [[1, 2, 3, 4], [5]]),
        ({"nup": "2x1", "page_ranges": "2-4"}, [[2, 3], [4]]),
        ({"nup": "2x1", "reverse": True}, [[5], [3, 4], [1, 2]]),
        ({"nup": "3x1", "collated_copies": 2}, [[1, 2, 3], [4, 5]] * 2),
        ({"nup": "2x2", "tight": True}, [[1, 2, 3, 4], [5]]),
        ({"booklet": True, "reverse": True}, [[4, 5], [3], [2], [1]]),
        ({"booklet": True, "signature": 4}, [[4, 1], [2, 3], [5], []]),
        ({"booklet": True, "max_pages": 3, "collated_copies": 2}, [[1], [2, 3]] * 2),
    ],
)
def test_selection_order_and_copies(tmp_path, format, options, sides):
    assert reading(impose(leaves(tmp_path, 5, r"\special{ps: }"), format, **options)) == sides


def test_uncollated_copies_repeat_both_sides_of_a_sheet(tmp_path):
    out = impose(leaves(tmp_path, 4), "pdf", booklet=True, copies=2)
    assert reading(out) == [[4, 1], [2, 3]] * 2


@both_formats
def test_each_section_is_a_gathering(tmp_path, format):
    out = tmp_path / f"out.{format}"
    result = dvipdf.convert(leaves(tmp_path, 7), out, booklet=True, signature=4, split=True)
    files = [tmp_path / name for name in result.outputs]
    found = [reading(path if format == "pdf" else distil(path)) for path in files]
    assert found == [[[4, 1], [2, 3]], [[5], [6, 7]]]


@both_formats
def test_the_trim_stands_in_the_middle_of_the_sheet(tmp_path, format):
    source = save(tmp_path, dvi(special("papersize=6in,9in") + INK))
    out = impose(source, format, sheet="a4", crop_marks=True, bleed="9bp")
    left, bottom = (A4[0] - 432) / 2, (A4[1] - 648) / 2
    assert box(out, "/TrimBox") == approx([left, bottom, left + 432, bottom + 648], abs=0.01)
    assert box(out, "/BleedBox") == approx([left - 9, bottom - 9, left + 441, bottom + 657], abs=0.01)
    out = impose(source, format, sheet="12in,20in", fit=True)
    assert box(out, "/TrimBox") == approx([0, 72, 864, 1368], abs=0.01)
    assert ink_box(pdf_picture(out, dpi=72)) == approx((144, 196, 224, 216), abs=1)


@both_formats
def test_a_mirror_turns_the_whole_side(tmp_path, format):
    source = save(tmp_path, dvi(special("papersize=200bp,300bp") + INK))
    out = impose(source, format, nup="2x1", sheet="400bp,300bp", mirror=True)
    assert ink_box(pdf_picture(out, dpi=72)) == approx((288, 62, 328, 72), abs=1)


@both_formats
def test_landscape_pages_stand_upright_on_a_wide_sheet(tmp_path, format):
    out = impose(save(tmp_path, dvi(INK)), format, paper="a5", landscape=True, nup="2x2", sheet="a3")
    assert box(out)[2:] == approx([1190.55, 841.89], abs=0.01)
    assert ink_box(pdf_picture(out, dpi=72)) == approx((72, 63, 112, 73), abs=1.5)


def test_a_wide_page_among_tall_ones_lies_with_its_top_at_the_left(tmp_path):
    tall, wide = (special(f"pdf:pagesize width {w}bp height {h}bp") for w, h in ((200, 300), (300, 200)))
    page = Converted(tmp_path, dvi(tall, wide + INK, tall, tall), booklet=True)
    assert page.pdf[1].get_size() == approx((400, 300))
    assert page.ink(1) == approx((62, 188, 72, 228), abs=1)


@pytest.mark.parametrize(
    "code",
    [
        '" 0 0 moveto 900 0 rlineto 0 20 rlineto -900 0 rlineto fill',
        "ps: gsave initgraphics 20 20 900 30 rectfill grestore",
        "ps: gsave initmatrix 20 20 moveto 900 20 lineto 20 90 lineto initclip fill grestore",
        "ps: gsave matrix defaultmatrix setmatrix 20 20 50 30 rectfill grestore",
        "ps: erasepage currentpoint 300 300 rectfill",
        "! userdict /bop-hook { gsave initgraphics 20 20 900 30 rectfill grestore } bind put",
        "! userdict /eop-hook { 20 20 50 30 rectfill } put",
        "psfile=shape.eps",
    ],
)
def test_code_that_is_passed_through_stays_in_its_cell(tmp_path, code):
    (tmp_path / "shape.eps").write_text("%!\n%%BoundingBox: 0 0 9 9\n0 0 30 0 360 arc fill showpage\n")
    data = dvi(*[special("papersize=200bp,300bp") + special(code) + INK] * 2)
    alone = Printed(tmp_path, data, "alone.ps").picture()
    sheet = Printed(tmp_path, data, nup="3x1", sheet="600bp,300bp").picture()
    assert stray_pixels(sheet.crop((0, 0, 200, 300)), alone) == 0
    assert stray_pixels(sheet.crop((200, 0, 400, 300)), alone) == 0
    assert ink_box(sheet.crop((402, 0, 600, 300))) is None


def test_a_page_of_a_booklet_gets_the_definitions_of_an_earlier_one(tmp_path):
    definition = "ps: true setglobal globaldict /blot { currentpoint 300 300 rectfill } put false setglobal"
    sheet = Printed(tmp_path, dvi(special(definition), b"", b"", special("ps: blot")), booklet=True)
    assert ink_box(sheet.picture()) == approx((72, 72, 108, 108), abs=1)


def navigation(path):
    """The side and rectangle of each link, with the side and point that it leads to."""
    with pikepdf.open(path) as pdf:
        sides = {page.obj.objgen: index for index, page in enumerate(pdf.pages)}
        names = dict(pikepdf.NameTree(pdf.Root.Names.Dests)) if "/Names" in pdf.Root else {}

        def place(item):
            view = item.A.D if "/A" in item else item.Dest
            view = view if isinstance(view, pikepdf.Array) else names[str(view).lstrip("/")]
            view = view if isinstance(view, pikepdf.Array) else view.D
            return [sides[view[0].objgen], float(view[2]), float(view[3])]

        links = [
            [index, *map(float, link.Rect), *place(link)]
            for index, page in enumerate(pdf.pages)
            for link in page.get("/Annots", [])
        ]
        return links, place(pdf.Root.Outlines.First)


@both_formats
@pytest.mark.parametrize(
    ("first", "third"),
    [
        (
            [
                "pdf:ann width 10bp height 10bp << /Subtype /Link /Dest [@page3 /XYZ 30 40 null] >>",
                "pdf:ann @named width 10bp height 10bp << /Subtype /Link /A << /S /GoTo /D (there) >> >>",
                "pdf:outline 1 << /Title (T) /Dest [@page3 /XYZ 30 40 null] >>",
            ],
            "pdf:dest (there) [@thispage /XYZ 30 40 null]",
        ),
        (
            [
                '" [ /Subtype /Link /Rect [0 0 10 10] /Page 3 /View [/XYZ 30 40 null] /ANN pdfmark',
                '" [ /Subtype /Link /Rect [0 0 10 10] /Dest /there /ANN pdfmark',
                '" [ /Title (T) /Page 3 /View [/XYZ 30 40 null] /OUT pdfmark',
            ],
            '" [ /Dest /there /View [/XYZ 30 40 null] /DEST pdfmark',
        ),
    ],
)
def test_links_destinations_and_bookmarks_follow_their_pages(tmp_path, format, first, third):
    opening = b"".join(map(special, ["papersize=200bp,300bp", *first]))
    source = save(tmp_path, dvi(opening, INK, special(third), INK))
    links, bookmark = navigation(impose(source, format, booklet=True, sheet="200bp,150bp"))
    # Pages 1 and 3 are the right halves of the two sides, at half their size.
    assert links == [approx([0, 136, 114, 141, 119, 1, 115, 20], abs=0.2)] * 2
    assert bookmark == approx([1, 115, 20])


@pytest.mark.parametrize("depth", [0, 3])
def test_a_side_is_labelled_with_its_pages(tmp_path, depth):
    tree = "<< /Kids [" * depth + "<< /Nums [0 << /S /r /St 4 >> 2 << /S /D /P (A-) >>] >>" + "] >>" * depth
    labels = special(f"pdf:put @catalog << /PageLabels {tree} >>")
    page = Converted(tmp_path, dvi(labels, INK, INK, INK), booklet=True)
    assert [page.pdf.get_page_label(side) for side in (0, 1)] == ["A-2, iv", "v, A-1"]


@both_formats
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"sheet": "a5"}, "page 1 is 216 x 279 mm, too large for a sheet of 148 x 210 mm"),
        ({"sheet": "letter", "crop_marks": True}, "with its margin for bleed and marks"),
        ({"fit": True}, "--fit needs a sheet"),
        ({"signature": 8}, "needs --booklet"),
        ({"booklet": True, "nup": "2x2"}, "cannot be used with --nup"),
        ({"nup": "2x2", "format": "eps"}, "EPS file has no sheet"),
    ],
)
def test_an_impossible_layout_gets_one_line_and_the_old_output_stays(tmp_path, format, options, cause):
    out = tmp_path / f"old.{format}"
    out.write_bytes(b"old")
    with pytest.raises(UsageError, match=cause) as caught:
        dvipdf.convert(save(tmp_path, dvi(INK)), out, paper="letter", **options)
    assert "\n" not in str(caught.value) and out.read_bytes() == b"old"


@pytest.mark.parametrize(
    ("format", "text", "loss"),
    [
        ("pdf", "pdf:put @thispage << /VP [<< /BBox [0 0 9 9] >>] >>", "measuring scales"),
        ("ps", "ps:SDict begin [/Label (i) /PAGELABEL pdfmark end", "page labels"),
        ("ps", "ps:SDict begin [{Page2} << /Dur 5 >> /PUT pdfmark end", "name a page"),
    ],
)
def test_what_cannot_follow_its_page_gets_a_warning(tmp_path, format, text, loss):
    source = save(tmp_path, dvi(special(text), INK))
    assert not dvipdf.convert(source, tmp_path / f"plain.{format}").warnings
    [warning] = dvipdf.convert(source, tmp_path / f"folded.{format}", booklet=True).warnings
    assert loss in warning.message


def test_camera_copy_is_not_scaled_in_silence(tmp_path):
    page = Converted(tmp_path, dvi(INK), nup="2x1", crop_marks=True)
    assert len(page.warnings) == 1 and "changes their trimmed size" in page.warnings[0]


def test_a_callers_device_gets_each_page_as_a_form(tmp_path):
    class Forms(NullDevice):
        seen = ()

        def form(self, drawing, matrix, state):
            self.seen += ((len(list(drawing)), matrix[4]),)

    device = Forms()
    dvipdf.convert(save(tmp_path, dvi(INK, b"", b"", INK + INK)), device, paper="letter", booklet=True)
    assert device.seen == ((2, 0), (1, 612), (0, 0), (0, 612))


def test_the_pages_of_a_booklet_do_not_wait_in_memory(tmp_path):
    def peak(count):
        source = save(tmp_path, dvi(*[INK * 200] * count))
        tracemalloc.start()
        dvipdf.convert(source, io.BytesIO(), booklet=True)
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    peak(1)
    assert peak(120) - peak(20) < 100 * 10_000  # a recording of one such page takes over 50 kB


def test_a_blank_side_is_trimmed_like_the_others(tmp_path):
    out = impose(save(tmp_path, dvi(INK)), "pdf", paper="200bp,300bp", booklet=True, bleed="9bp")
    assert box(out, "/TrimBox", 0) == box(out, "/TrimBox", 1) == [9, 9, 409, 309]


RIGHT_TO_LEFT = "<< /ViewerPreferences << /Direction /R2L >> >>"
LEFT_BOUND, RIGHT_BOUND = [[8, 1], [2, 7], [6, 3], [4, 5]], [[1, 8], [7, 2], [3, 6], [5, 4]]


@both_formats
@pytest.mark.parametrize(
    ("text", "binding", "sides"),
    [
        (f"pdf:put @catalog {RIGHT_TO_LEFT}", None, RIGHT_BOUND),
        (f"pdf:docview {RIGHT_TO_LEFT}", None, RIGHT_BOUND),
        (rf"ps:[ \string{{Catalog\string}} {RIGHT_TO_LEFT} /PUT pdfmark", None, RIGHT_BOUND),
        (f"ps:[ {RIGHT_TO_LEFT[2:-2]} /DOCVIEW pdfmark", None, RIGHT_BOUND),
        (f"pdf:put @catalog {RIGHT_TO_LEFT}", "left", LEFT_BOUND),
        ("ps: ", "right", RIGHT_BOUND),
        ("pdf:docinfo << /Title (R2L) >>", None, LEFT_BOUND),
    ],
)
def test_a_booklet_is_bound_as_the_setting_or_else_the_document_says(tmp_path, format, text, binding, sides):
    source = leaves(tmp_path, 8, rf"\ifnum\pageno=8 \special{{{text}}}\fi")
    assert reading(impose(source, format, booklet=True, binding=binding)) == sides


def test_the_direction_holds_for_each_section_and_selection(tmp_path):
    source = leaves(tmp_path, 9, rf"\ifnum\pageno=1 \special{{pdf:put @catalog {RIGHT_TO_LEFT}}}\fi")
    result = dvipdf.convert(source, tmp_path / "o.pdf", booklet=True, signature=4, split=True, first_page=2)
    assert [reading(path) for path in result.outputs] == [[[2, 5], [4, 3]], [[6, 9], [8, 7]]]


@both_formats
@pytest.mark.parametrize(
    ("flip", "options", "turned"),
    [
        ("long", {}, [1, 3]),
        ("short", {}, []),
        ("long", {"reverse": True, "binding": "right"}, [0, 2]),
        ("long", {"paper_size": "100mm,297mm"}, []),
        ("short", {"paper_size": "100mm,297mm"}, [1, 3]),
    ],
)
def test_the_backs_are_turned_if_the_sheet_flips_head_over_heels(tmp_path, format, flip, options, turned):
    source = save(
        tmp_path,
        dvi(*[special("papersize=148mm,210mm") + put_rule(9 * PT, n * PT) for n in range(9, 89, 10)]),
    )

    def sides(**more):
        data = impose(source, format, booklet=True, sheet="a4", **options, **more).read_bytes()
        return [pdf_picture(data, side, 72) for side in range(4)]

    for side, (plain, flipped) in enumerate(zip(sides(), sides(flip=flip), strict=True)):
        assert ink_box(flipped) == approx(ink_box(plain.rotate(180) if side in turned else plain), abs=1.5)


def test_a_distiller_leaves_the_turned_backs_as_they_are(tmp_path):
    dvipdf.convert(leaves(tmp_path, 4), tmp_path / "out.ps", booklet=True, flip="long")
    run("ps2pdf", "out.ps", cwd=tmp_path)
    assert [page.get_rotation() for page in pypdfium2.PdfDocument(tmp_path / "out.pdf")] == [0, 0]
