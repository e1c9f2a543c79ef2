import subprocess
import threading

from tests.support.commands import interrupt, page_count, rules_dvi, start_interruptible
from tests.support.machine import bare_machine, put

FIGURE = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 9 {} rectfill\n"


def test_it_converts_at_each_change_but_not_while_tex_is_writing(tmp_path, monkeypatch):
    work = bare_machine(tmp_path, monkeypatch)
    # The warning makes each conversion print its last line.
    specials = [b"unheard-of", b"psfile=figure.eps"]
    put(work / "doc.dvi", rules_dvi(1, specials))
    process = start_interruptible("--watch", "doc", stderr=subprocess.PIPE, text=True)
    deadline = threading.Timer(120, process.kill)
    deadline.start()

    def pages_after(words):
        assert any(words in line for line in process.stderr)
        return page_count(work / "doc.pdf")

    try:
        assert pages_after("wrote") == 1
        put(work / "doc.dvi", rules_dvi(2, specials)[:-20])
        assert pages_after("waiting for TeX") == 1
        put(work / "doc.dvi", "not a DVI file")
        assert pages_after("error") == 1
        put(work / "doc.dvi", rules_dvi(2, specials))
        assert pages_after("wrote") == 2
        for height in (5, 9):
            put(work / "figure.eps", FIGURE.format(height))
            assert pages_after("1 warning") == 2
    finally:
        deadline.cancel()
        interrupt(process)
        process.communicate()
    assert process.returncode == 130


def test_it_waits_for_the_file_and_follows_the_settings_and_search_paths(tmp_path, monkeypatch):
    work = bare_machine(tmp_path, monkeypatch)
    monkeypatch.setenv("TEXINPUTS", f"{tmp_path}/far//")
    process = start_interruptible("--watch", "doc", stderr=subprocess.PIPE, text=True)
    deadline = threading.Timer(120, process.kill)
    deadline.start()
    steps = [
        (work / "notes", "", "waiting for TeX to write"),
        (work / "doc.xdv", rules_dvi(1, [b"unheard-of", b"psfile=f.eps"]), "1 page, 2 warnings"),
        (work / "dvipdf.yaml", "copies: many", "error: dvipdf.yaml:1"),
        (work / "dvipdf.yaml", "copies: 3", "3 pages, 2 warnings"),
        (tmp_path / "far/deep/down/f.eps", FIGURE.format(5), "3 pages, 1 warning"),
    ]
    try:
        for path, content, message in steps:
            put(path, content)
            assert any(message in line for line in process.stderr), message
    finally:
        deadline.cancel()
        interrupt(process)
        process.communicate()
    assert page_count(work / "doc.pdf") == 3
