import json

from dvipdf.cli.main import main
from tests.support.dvi import PT, block_font, dvi, put_rule, right, save, special, use, virtual_font

LINK = special('html:<a href="https://example.org/">') + b"A" + special("html:</a>")


def document(folder):
    block_font(folder)
    virtual_font(folder, "outer", {0: ("blocks", 1)}, {65: b"b"})
    (folder / "here.eps").write_text("%!\n0 0 9 9 rectfill\n")
    first = special("papersize=200bp,300bp") + use("outer") + LINK + right(7) + put_rule(PT, 2 * PT)
    second = special("psfile=here.eps") + special("psfile=gone.eps") + use("absent", number=1) + b"A"
    return str(save(folder, dvi(first, second)))


def test_inspection_as_json_gives_pages_paper_fonts_links_and_what_is_missing(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["--inspect", "--json", "-M", document(tmp_path)]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["pages"], found["dialect"]) == (2, "dvips")
    assert found["paper"] == {
        "width": 200,
        "height": 300,
        "landscape": False,
        "origin": "the document's special",
    }
    assert found["fonts"][0] == {
        "name": "outer",
        "sizes": [10],
        "kind": "virtual",
        "chain": [str(tmp_path / "outer.tfm"), str(tmp_path / "outer.vf")],
        "uses": ["blocks"],
    }
    assert found["figures"] == [str(tmp_path / "here.eps")]
    assert found["links"] == [{"page": 1, "target": "https://example.org/"}]
    assert found["specials"] == {"papersize": 1, "html:": 2, "psfile": 2}
    assert [(fault["kind"], fault["page"]) for fault in found["missing"]] == [
        ("missing-figure", 2),
        ("missing-font", 2),
    ]
    assert not list(tmp_path.glob("*.pdf"))


def test_inspection_for_people_gives_the_remedy(tmp_path, capsys):
    assert main(["--inspect", "-M", document(tmp_path)]) == 0
    report = capsys.readouterr().out
    assert (
        "outer at 10 pt: virtual, drawn with blocks" in report and "add its folder to paths.fonts" in report
    )


def test_a_dump_lists_one_page_raw_or_expanded(tmp_path, capsys):
    path = document(tmp_path)
    main(["--dump", "-pp", "1", path])
    expanded = capsys.readouterr().out.splitlines()
    assert "  glyphs h=0 v=0 font=blocks size=655360 'b'" in expanded
    assert expanded[-1] == "  rule h=655367 v=0 width=131072 height=65536"
    main(["--dump", "--raw", "-pp", "1", path])
    raw = [line.partition(": ")[2] for line in capsys.readouterr().out.splitlines()]
    assert "set 65 A" in raw and raw[-3:] == ["right 7", "put_rule 65536 131072", "eop"]
