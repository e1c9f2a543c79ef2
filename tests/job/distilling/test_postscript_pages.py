"""The page device and the pages of a PostScript file (PLRM 6.2), and the job's settings on them."""

import gzip
import struct
import tracemalloc

import pikepdf
import pypdfium2
import pytest

import dvipdf
from dvipdf.graphics.device import NullDevice
from tests.support.distilling import (
    SQUARE,
    assert_same_pages,
    by_ghostscript,
    distilled,
    numbered,
    sizes,
    text_of,
    widths,
)
from tests.support.printing import ink_box, pdf_picture

SMALL = "%!\n<< /PageSize [200 150] >> setpagedevice\n"
FIGURE = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 10 15 110 65\n%%EndComments\n20 20 30 30 rectfill\n%%EOF\n"
DEVICES = {
    "showpage resets the state": f"2 2 scale 1 0 0 setrgbcolor {SQUARE} showpage {SQUARE} showpage",
    "paper operators": f"a5 {SQUARE} showpage letter {SQUARE} showpage",
    "a request erases": f"{SQUARE} << /PageSize [150 200] >> setpagedevice 60 60 9 9 rectfill showpage",
    "erasepage": f"{SQUARE} erasepage 60 60 9 9 rectfill showpage",
    "copypage": f"2 2 scale {SQUARE} copypage 5 5 9 9 rectfill showpage",
    "restore brings a device back": f"save << /PageSize [99 99] >> setpagedevice {SQUARE} showpage restore "
    f"{SQUARE} showpage",
    "a state outlasts its page": f"2 2 scale gsave {SQUARE} showpage grestore {SQUARE} showpage",
    "BeginPage": f"<< /BeginPage {{20 mul 0 translate 0 0 9 9 rectfill}} >> setpagedevice "
    f"3 {{{SQUARE} showpage}} repeat",
    "EndPage paints": "<< /EndPage {exch pop 2 ne dup {90 90 9 9 rectfill} if} >> setpagedevice "
    f"{SQUARE} showpage showpage",
    "two on a sheet": "<< /BeginPage {2 mod 90 mul 0 translate} "
    "/EndPage {2 eq {2 mod 1 eq} {2 mod 1 eq} ifelse} >> setpagedevice "
    f"4 {{{SQUARE} showpage}} repeat",
    "Install": f"<< /Install {{2 2 scale}} >> setpagedevice {SQUARE} showpage initmatrix {SQUARE} showpage",
    "PageOffset": f"<< /PageOffset [30 10] >> setpagedevice {SQUARE} showpage",
    "Orientation": f"1 1 3 {{<< exch /Orientation exch >> setpagedevice {SQUARE} showpage}} for",
    "no showpage": SQUARE,
    "quit": f"{SQUARE} showpage quit showpage",
}


@pytest.mark.parametrize("case", DEVICES)
def test_the_page_device_works_as_in_ghostscript(tmp_path, case):
    ours, warnings = distilled(tmp_path, SMALL + DEVICES[case])
    assert not warnings
    assert_same_pages(ours, by_ghostscript(tmp_path / "doc.ps"))


def test_end_page_may_send_a_held_page_when_the_job_ends(tmp_path):
    holding = "<< /EndPage {exch pop 2 eq} >> setpagedevice "
    assert sizes(distilled(tmp_path, SMALL + holding + 3 * f"{SQUARE} showpage ")[0]) == [(200, 150)]


WRAPPED = {
    "plain": FIGURE,
    "gzip": gzip.compress(FIGURE),
    "DOS": struct.pack("<7IH", 0xC6D3D0C5, 34, len(FIGURE), 0, 0, 30, 4, 0xFFFF) + b"II*\0" + FIGURE + b"}",
    "PJL": b"\x1b%-12345X@PJL JOB\r\n@PJL ENTER LANGUAGE=POSTSCRIPT\r\n"
    + FIGURE.removesuffix(b"%%EOF\n")
    + b"\x04\x1b%-12345X@PJL EOJ\r\n@PJL RESET\r\n\x1b%-12345X",
    "Macintosh line ends": FIGURE.replace(b"\n", b"\r"),
    "control-D": b"\x04" + FIGURE + b"\x04",
    "UTF-8 mark": b"\xef\xbb\xbf" + FIGURE,
    "UTF-16": FIGURE.decode().encode("utf-16"),
    "box at the end": FIGURE.replace(b"10 15 110 65", b"(atend)").replace(
        b"%%EOF", b"% filler\n" * 40_000 + b"%%Trailer\n%%BoundingBox: 10 15 110 65"
    ),
}  # fmt: skip


@pytest.mark.parametrize("wrapping", WRAPPED)
def test_a_figure_is_known_by_its_first_bytes_and_its_page_is_its_box(tmp_path, wrapping):
    pdf, warnings = distilled(tmp_path, WRAPPED[wrapping], "unnamed")
    assert (sizes(pdf), warnings) == ([(100, 50)], [])
    assert ink_box(pdf_picture(pdf.read_bytes(), dpi=72)) == (10, 15, 40, 45)


def test_a_figure_without_a_box_gets_the_paper_and_a_remedy_that_works(tmp_path):
    pdf, [warning] = distilled(tmp_path, f"%!\n{SQUARE}", "doc.eps")
    assert sizes(pdf) == [(595, 842)] and "-E crops" in warning
    assert (sizes(distilled(tmp_path, f"%!\n{SQUARE}", "doc.eps", tight=True)[0])) == [(30, 30)]


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        ({}, [101, 102, 103, 104]),
        ({"pages": "2-3"}, [102, 103]),
        ({"reverse": True}, [104, 103, 102, 101]),
        ({"parity": "even", "copies": 2}, [102, 102, 104, 104]),
        ({"max_pages": 2, "collated_copies": 2}, [101, 102, 101, 102]),
        ({"paper_size": "80bp,80bp"}, [80] * 4),
        ({"tight": True}, [30] * 4),
        ({"nup": "2x1", "sheet": "300bp,100bp"}, [300, 300]),
        ({"booklet": True, "sheet": "300bp,100bp"}, [300, 300]),
    ],
)
def test_pages_are_selected_copied_and_imposed(tmp_path, options, wanted):
    assert widths(distilled(tmp_path, numbered(4), **options)[0]) == wanted


def test_pages_that_are_left_out_still_run(tmp_path):
    counting = "/n n 1 add def /Courier 20 selectfont 20 60 moveto n 9 string cvs show"
    pdf, _ = distilled(tmp_path, numbered(3, counting).replace("%%Page: 1", "/n 0 def %"), pages="3")
    assert text_of(pdf) == "3"


def test_pdfmarks_follow_their_pages_when_these_move(tmp_path):
    marks = (
        "[/Title (Last) /Page 3 /View [/Fit] /OUT pdfmark "
        "[/SrcPg 2 /Rect [0 0 9 9] /Page 3 /View [/Fit] /Subtype /Link /ANN pdfmark\n"
    )
    program = numbered(3).replace("%%EndComments\n", "%%Title: (A \\(b\\))\n%%EndComments\n" + marks)
    pdf, warnings = distilled(tmp_path, program, pages="2-3", reverse=True)
    with pikepdf.open(pdf) as found:
        last, middle = found.pages
        assert found.Root.Outlines.First.Dest[0] == middle.Annots[0].Dest[0] == last.obj
        assert (widths(pdf), str(found.docinfo.Title), warnings) == ([103, 102], "A (b)", [])


def test_a_page_is_turned_to_its_text_as_ps2pdf_turns_it(tmp_path):
    pages = "0 90 270 {100 75 translate rotate 0 0 moveto (Words to read) show showpage} for"
    ours, _ = distilled(tmp_path, f"{SMALL}/Times-Roman 9 selectfont {pages}", turn_pages=True)
    theirs = by_ghostscript(tmp_path / "doc.ps", "-dAutoRotatePages=/PageByPage")
    turns = [
        [page.get_rotation() for page in pypdfium2.PdfDocument(pdf.read_bytes())] for pdf in (ours, theirs)
    ]
    assert turns[0] == turns[1] == [0, 90, 180, 270]


def test_filters_see_the_pages(tmp_path):
    red = f"{SMALL}1 0 0 setrgbcolor {SQUARE} showpage"
    pdf, _ = distilled(tmp_path, red, colors="gray", standard="pdfa-2b")
    assert len(set(pdf_picture(pdf.read_bytes(), dpi=72).convert("RGB").getpixel((35, 115)))) == 1
    with pikepdf.open(pdf) as found:
        assert found.open_metadata().pdfa_status == "2B"


@pytest.mark.parametrize("options", [{"tag": True}, {"standard": "pdfa-2a"}])
def test_tags_are_refused_with_the_reason(tmp_path, options):
    with pytest.raises(dvipdf.DvipdfError, match="needs the boxes of a DVI file"):
        distilled(tmp_path, numbered(1), **options)
    assert not (tmp_path / "ours.pdf").exists()


def test_transparency_is_flattened(tmp_path):
    program = f"{SMALL}1 0 0 setrgbcolor {SQUARE} .5 .setfillconstantalpha 0 setgray 30 30 40 40 rectfill"
    pdf, _ = distilled(tmp_path, program, flatten=True, pdf_version="1.3")
    red, green, _ = pdf_picture(pdf.read_bytes(), dpi=72).getpixel((40, 110))
    assert abs(red - 128) < 4 and green < 4


def test_pictures_are_reduced(tmp_path):
    program = f"{SMALL}72 72 scale 300 300 8 [300 0 0 300 0 0] {{(a varied row)}} image"
    with pikepdf.open(distilled(tmp_path, program, image_resolution=50)[0]) as found:
        assert [image.Width for image in found.pages[0].Resources.XObject.values()] == [50]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_an_error_names_the_page_the_line_and_the_operator_and_the_old_output_stays(tmp_path, line_end):
    filler = "% a comment\n" * 30_000  # more than one piece of the file
    program = numbered(3).replace("%%Page: 3 3\n", f"{filler}1 (a) add\n2 pop\n").replace("\n", line_end)
    (tmp_path / "ours.pdf").write_bytes(b"old")
    with pytest.raises(
        dvipdf.DvipdfError, match=r"doc.ps: page 3: line 30008: .*typecheck in add; --recover"
    ):
        distilled(tmp_path, program)
    assert (tmp_path / "ours.pdf").read_bytes() == b"old"
    for options, wanted in (({}, [101, 102]), ({"reverse": True}, [102, 101])):
        pdf, [warning] = distilled(tmp_path, program, recover=True, **options)
        assert widths(pdf) == wanted and "page 3: line 30008" in warning and "recovered: 2" in warning


@pytest.mark.parametrize(
    "cut",
    [
        numbered(3).partition("%%Page: 3")[0].encode(),
        numbered(3).replace("Pages: 3", "Pages: (atend)").rpartition("showpage")[0].encode(),
        gzip.compress(f"{SMALL}showpage showpage".encode())[:-8],
    ],
    ids=["between pages", "in a page", "gzip"],
)
def test_a_file_that_is_cut_short_needs_recover(tmp_path, cut):
    with pytest.raises(dvipdf.DvipdfError, match="cut short"):
        distilled(tmp_path, cut)
    assert len(sizes(distilled(tmp_path, cut, recover=True)[0])) == 2


def test_a_figure_that_stops_in_the_middle_gets_a_warning(tmp_path):
    _, [warning] = distilled(tmp_path, FIGURE.replace(b"%%EOF", b"%%EndProlog\ngsave 10 20"))
    assert "cut short" in warning


def test_jobs_that_a_spooler_has_joined_are_all_kept(tmp_path):
    pdf, _ = distilled(tmp_path, f"{numbered(1)}\x04{SMALL}showpage\n\x04")
    assert widths(pdf) == [101, 200]


def test_ink_after_the_last_page_gets_a_warning_that_strict_refuses(tmp_path):
    pdf, [warning] = distilled(tmp_path, f"{SMALL}showpage {SQUARE}")
    assert len(sizes(pdf)) == 1 and "after the last showpage" in warning
    with pytest.raises(dvipdf.DvipdfError, match="--strict"):
        distilled(tmp_path, f"{SMALL}showpage {SQUARE}", strict=True)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("(made) (w) file", "invalidfileaccess"),
        ("(%pipe%echo) (r) file", "invalidfileaccess"),
        ("(.hidden) run", "undefinedfilename"),
        ("{{} loop} stopped", "time limit"),
        ("", "no pages"),
    ],
)
def test_the_file_is_not_trusted(tmp_path, monkeypatch, code, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".hidden").write_text("showpage")
    with pytest.raises(dvipdf.DvipdfError, match=words):
        distilled(tmp_path, SMALL + code, limits={"postscript_seconds": 0.3})
    assert {file.name for file in tmp_path.iterdir()} == {"doc.ps", ".hidden"}


def test_endless_pages_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("dvipdf.job.distilling.run.MAX_PAGES", 20)
    with pytest.raises(dvipdf.DvipdfError, match="more than 20 pages"):
        distilled(tmp_path, SMALL + "{{showpage} stopped pop} loop")


def test_each_page_has_the_whole_time_limit(tmp_path, monkeypatch):
    # The clock gains a second with each page, so the limit holds three and the file has ten.
    shown = []

    class Counting(NullDevice):
        def end_page(self, sheet):
            shown.append(sheet.index)

    monkeypatch.setattr("time.thread_time", lambda: 1.0 + len(shown))
    program = numbered(10, "3000 {1 pop} repeat").encode()
    assert dvipdf.convert(program, Counting(), limits={"postscript_seconds": 3}).pages == 10


def test_pages_and_their_code_are_not_kept(tmp_path):
    def peak(count):
        (tmp_path / "doc.ps").write_text(numbered(count, "%" + "x" * 50_000 + "\n" + SQUARE * 20))
        tracemalloc.start()
        try:
            dvipdf.convert(tmp_path / "doc.ps", NullDevice())
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)
    assert peak(80) < peak(20) + 400_000
