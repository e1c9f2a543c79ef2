"""Objects, annotations and navigation. Expected values follow the dvipdfm and dvipdfmx manuals."""

import pikepdf
import pytest

from tests.support.pages import by_dvipdfmx, convert
from tests.support.special_pages import color_at, converted, down, right, rule, text, write_dvi
from tests.support.tools import run, texlive_file

LINK = "<< /Type /Annot /Subtype /Link /A << /S /URI /URI (https://example.org/) >> >>"


def numbers(array):
    return pytest.approx([float(number) for number in array], abs=0.02)


def test_objects_may_be_mentioned_first_and_changed_later(tmp_path):
    pdf, warnings = converted(
        tmp_path,
        [
            "pdf:put @catalog << /List @list /Table @table >>",
            "pdf:obj @list [1]",
            "pdf:object @table <</A 1>>",
        ],
        [
            "pdf:put @list 2 (three)",
            "pdf:put @table << /A 2 /Self @table /Page @prevpage >>",
            "pdf:close @list",
        ],
    )
    table = pdf.Root.Table
    assert (list(pdf.Root.List), table.A, warnings) == ([1, 2, "three"], 2, [])
    assert (table.Self.objgen, table.Page.objgen) == (table.objgen, pdf.pages[0].objgen)


def test_the_built_in_dictionaries_take_entries(tmp_path):
    puts = {"thispage": "/Rotate 90", "pages": "/Mine 1", "docinfo": "/Subject (S)", "names": "/AP << >>"}
    pdf, _ = converted(tmp_path, [f"pdf:put @{name} << {entries} >>" for name, entries in puts.items()], [])
    assert [page.obj.get("/Rotate", 0) for page in pdf.pages] == [90, 0]
    assert (pdf.Root.Pages.Mine, pdf.docinfo.Subject, list(pdf.Root.Names.keys())) == (1, "S", ["/AP"])


def test_a_file_is_attached_by_a_stream_and_a_name_tree(tmp_path):
    (tmp_path / "data.bin").write_bytes(bytes(range(256)))
    stream = "pdf:fstream @data (data.bin) << /Type /EmbeddedFile /Filter /FlateDecode >>"
    name = "pdf:names /EmbeddedFiles (d) << /Type /Filespec /F (data.bin) /EF << /F @data >> >>"
    pdf, _ = converted(tmp_path, [stream, name])
    assert pdf.attachments["d"].get_file().read_bytes() == bytes(range(256))


def test_a_file_outside_the_documents_folder_is_not_attached(tmp_path):
    (tmp_path / "private.txt").write_text("private words")
    (tmp_path / "paper").mkdir()
    specials = [f"pdf:fstream @f ({tmp_path.as_posix()}/private.txt)", "pdf:put @catalog << /F @f >>"]
    pdf, warnings = converted(tmp_path / "paper", specials)
    assert "outside the document's folder" in warnings[0]
    assert pdf.Root.get("/F") is None


def test_a_destination_has_its_page_and_place_and_the_first_of_a_name_wins(tmp_path):
    here = "pdf:dest (a) [@thispage /XYZ @xpos @ypos null]"
    pdf, _ = converted(tmp_path, [], [right(10), down(20), here, right(5), here])
    view = pikepdf.NameTree(pdf.Root.Names.Dests)["a"]
    assert (view[0].objgen, numbers([view[2], view[3]])) == (pdf.pages[1].objgen, [82, 68])


def test_annotations_lie_where_xdvipdfmx_puts_them(tmp_path):
    page = [
        right(9),
        f"pdf:ann width 1cm height 10pt depth 2mm {LINK}",
        f"pdf:annotate bbox 1 2 30 40 {LINK}",
    ]
    page += ["pdf:btrans scale 2", f"pdf:annot width 5bp height 5bp {LINK}", "pdf:etrans"]
    page += [f"pdf:beginann {LINK}", "pdf:xann width 30bp height 20bp", "pdf:endann"]
    page += ["dvipdfmx:catch_phantom true height 8pt depth 1pt", f"pdf:bann {LINK}", right(9), "pdf:eann"]
    dvi = write_dvi(tmp_path, ["dvipdfmx:config g 1bp", *page])
    theirs, ours = pikepdf.open(by_dvipdfmx(dvi)), pikepdf.open(convert(dvi)[0])
    assert len(theirs.pages[0].Annots) == 5
    for mine, wanted in zip(ours.pages[0].Annots, theirs.pages[0].Annots, strict=True):
        assert [float(edge) for edge in mine.Rect] == numbers(wanted.Rect)


def test_a_link_leaves_out_what_is_set_while_it_is_paused(tmp_path):
    pdf, _ = converted(
        tmp_path, [f"pdf:bann {LINK}", rule(20, 8), "pdf:nolink", rule(9, 30), "pdf:link", "pdf:eann"]
    )
    assert [numbers(link.Rect) for link in pdf.pages[0].Annots] == [[72, 88, 92, 96]]


def test_a_named_annotation_is_the_one_on_the_page(tmp_path):
    field = "pdf:ann @field width 9bp height 9bp << /Subtype /Widget /FT /Tx /T (name) >>"
    pdf, _ = converted(tmp_path, ["pdf:put @catalog << /AcroForm << /Fields [@field] >> >>", field])
    assert pdf.Root.AcroForm.Fields[0].objgen == pdf.pages[0].Annots[0].objgen


def test_bookmarks_nest_by_level_and_start_closed_unless_asked(tmp_path):
    items = [("2", "a"), ("3", "b"), ("[] 2", "c"), ("4", "d"), ("1", "e")]
    pdf, _ = converted(tmp_path, [f"pdf:out {level} << /Title ({title}) >>" for level, title in items])
    tree = [(top.title, [child.title for child in top.children]) for top in pdf.open_outline().root]
    assert tree == [("a", ["b"]), ("c", ["d"]), ("e", [])]
    assert (pdf.Root.Outlines.First.Count, pdf.Root.Outlines.First.Next.Count) == (-1, 1)


def test_viewer_preferences_add_up(tmp_path):
    views = [
        f"pdf:docview << /ViewerPreferences << /{key} true >> >>" for key in ("FitWindow", "HideToolbar")
    ]
    pdf, _ = converted(tmp_path, views)
    assert set(pdf.Root.ViewerPreferences.keys()) == {"/FitWindow", "/HideToolbar"}


def test_the_beads_of_an_article_form_a_ring(tmp_path):
    bead = "pdf:bead @story width 20bp height 10bp"
    pdf, _ = converted(tmp_path, ["pdf:article @story << /Title (Story) >>", bead], [bead])
    thread = pdf.Root.Threads[0]
    assert (thread.I.Title, [72, 88, 92, 98]) == ("Story", numbers(thread.F.R))
    assert (thread.F.N.P.objgen, thread.F.N.N.objgen) == (pdf.pages[1].objgen, thread.F.objgen)


@pytest.mark.parametrize(
    ("cmap", "codec", "title"),
    [
        (None, "utf-8", "Łódź"),
        ("90ms-RKSJ-UCS2", "cp932", "表示"),
        ("EUC-UCS2", "euc_jp", "日本"),
        (None, "latin-1", "Größe"),
    ],
)
def test_text_strings_become_unicode_and_other_strings_stay(tmp_path, cmap, codec, title):
    information = f"pdf:docinfo << /Title ({title}) /Key ({title}) >>".encode(codec)
    pdf, _ = converted(tmp_path, [f"pdf:tounicode {cmap}", information] if cmap else [information])
    assert (str(pdf.docinfo.Title), bytes(pdf.docinfo.Key)) == (title, title.encode(codec))


def test_a_page_size_after_the_first_page_is_for_its_own_page_only(tmp_path):
    dvi = write_dvi(tmp_path, [], ["pdf:pagesize width 3in height 4in"], [], ["papersize=99bp,99bp"], [])
    theirs, ours = pikepdf.open(by_dvipdfmx(dvi)), pikepdf.open(convert(dvi)[0])
    for mine, wanted in zip(ours.pages, theirs.pages, strict=True):
        assert [float(edge) for edge in mine.mediabox] == numbers(wanted.mediabox)


def test_a_layer_that_is_off_is_hidden_though_it_is_put_later(tmp_path):
    page = ["pdf:code /OC /L BDC", rule(20, 20), "pdf:code EMC", rule(20, 20)]
    page += [
        "pdf:obj @layer << /Type /OCG /Name (L) >>",
        "pdf:put @resources << /Properties << /L @layer >> >>",
    ]
    page += ["pdf:put @catalog << /OCProperties << /OCGs [@layer] /D << /OFF [@layer] >> >> >>"]
    pdf, _ = converted(tmp_path, page)
    assert (color_at(pdf, 10, 10), color_at(pdf, 30, 10)) == ((255, 255, 255), (0, 0, 0))


def test_colours_and_resources_of_a_page_that_is_left_out_still_count(tmp_path):
    first = ["pdf:bcolor [1 0 0]", "pdf:obj @all << >>", "pdf:put @resources << /ExtGState @all >>"]
    second = ["pdf:put @all << /G << /ca 0.6 >> >>", "pdf:code /G gs", rule(20, 20)]
    pdf, warnings = converted(tmp_path, first, second, page_ranges="2")
    assert (color_at(pdf, 10, 10), warnings) == ((255, 102, 102), [])


def test_text_in_a_standard_font_is_embedded_and_can_be_copied(tmp_path):
    texlive_file("uhvr8a.pfb")
    font = "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
    page = [f"pdf:put @resources << /Font << /H {font} >> >>", r"pdf:content BT /H 10 Tf (W\366rld) Tj ET"]
    pdf, _ = converted(tmp_path, page)
    boxes = run("pdftotext", "-bbox", pdf.filename, "-", text=True).stdout
    # Helvetica.afm: 944 + 556 + 333 + 222 + 556 thousandths.
    assert 'xMax="98.11' in boxes and ">Wörld<" in boxes
    assert "/FontFile3" in next(iter(pdf.pages[0].Resources.Font.values())).FontDescriptor


def test_an_eps_figure_stands_on_the_corner_of_its_bounding_box(tmp_path):
    figure = (
        "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 100 100 120 110\n0 0 1 setrgbcolor 100 100 10 10 rectfill\n"
    )
    (tmp_path / "half.eps").write_text(figure)
    pdf, warnings = converted(tmp_path, ["pdf:image width 40bp (half.eps)"])
    assert [color_at(pdf, x, 18) for x in (2, 18, 22)] == [(0, 0, 255), (0, 0, 255), (255, 255, 255)]
    assert warnings == []


def test_postscript_and_pdf_specials_share_one_state(tmp_path):
    page = ["ps: 0 1 0 setrgbcolor", "pdf:literal 0 0 9 9 re f 1 0 0 rg", right(20), "ps: gsave"]
    page += ["pdf:code 0 0 1 rg", rule(9, 9), "ps: grestore", right(11), rule(9, 9)]
    pdf, _ = converted(tmp_path, page)
    assert [color_at(pdf, x, 4) for x in (4, 24, 44)] == [(0, 255, 0), (0, 0, 255), (255, 0, 0)]


def test_a_map_line_changes_the_font_of_the_whole_document(tmp_path):
    texlive_file("cmtt10.pfb")
    pdf, _ = converted(tmp_path, [text("a")], ["pdf:mapline cmr10 CMTT10 <cmtt10.pfb"])
    assert [str(font.BaseFont)[-6:] for font in pdf.pages[0].Resources.Font.values()] == ["CMTT10"]


def test_only_the_chosen_overlay_shows(tmp_path):
    page = ["x:initoverlay b", "x:gsave"]
    for overlay in ("a", "b", "all"):
        page += [f"x:clipoverlay {overlay}", rule(10, 10)]
    pdf, _ = converted(tmp_path, page)
    assert [color_at(pdf, x, 5)[0] for x in (5, 15, 25)] == [255, 0, 0]
