"""What can be shown only on Windows itself, or under Wine. conftest.py leaves this folder out elsewhere."""

import io
import os
import stat
import subprocess
import venv

import pytest

from dvipdf import convert, convert_many
from dvipdf.cli.main import main
from tests.support.commands import COMMAND, dvipdf, page_count, rules_dvi
from tests.support.machine import bare_machine, put
from tests.support.tools import ROOT

FIGURE = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 9 9 rectfill\n"


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = bare_machine(tmp_path, monkeypatch)
    put(folder / "a.dvi", rules_dvi(2))
    return folder


@pytest.mark.parametrize(("flags", "names"), [([], ["a.pdf"]), (["-i"], ["a.001.pdf", "a.002.pdf"])])
def test_an_output_that_is_open_elsewhere_is_named_and_every_old_file_is_kept(work, capsys, flags, names):
    for name in names:
        put(work / name, "old")
    with open(names[-1], "rb"):
        assert main([*flags, "a"]) == 1
    assert f"{names[-1]}: cannot be replaced" in capsys.readouterr().err
    assert [(work / name).read_text() for name in names] == ["old"] * len(names)
    assert sorted(os.listdir()) == sorted(["a.dvi", *names])


def test_an_output_that_is_closed_soon_is_waited_for(work, monkeypatch):
    with open(put(work / "a.pdf", "old"), "rb") as viewer:
        monkeypatch.setattr("dvipdf.job.target.time.sleep", lambda seconds: viewer.close())
        assert main(["a"]) == 0
        assert viewer.closed
    assert page_count(work / "a.pdf") == 2


def test_a_read_only_output_leaves_no_partial_file(work):
    put(work / "a.dvi", rules_dvi(1, [b"unheard-of"]))
    os.chmod(put(work / "a.pdf", "old"), stat.S_IREAD)
    assert main(["--strict", "a"]) == 1
    assert sorted(os.listdir()) == ["a.dvi", "a.pdf"]


@pytest.mark.parametrize("flags", [[], ["--strict"], ["--inspect"], ["--dump"], ["--to", "ps"]])
def test_no_file_stays_open_after_a_job(work, flags):
    put(work / "a.dvi", rules_dvi(1, [b"psfile=f.eps", b"unheard-of"]))
    put(work / "f.eps", FIGURE)
    main([*flags, "a"])
    for name in os.listdir():
        os.unlink(name)
    assert os.listdir() == []


@pytest.mark.parametrize("output", ["F.EPS", "f.eps.", "f.eps ", r".\sub\..\f.eps"])
def test_no_other_spelling_of_a_figure_lets_it_be_overwritten(work, output):
    put(work / "a.dvi", rules_dvi(1, [b"psfile=f.eps"]))
    put(work / "f.eps", FIGURE)
    assert main(["a", "-o", output]) == 2
    assert (work / "f.eps").read_text() == FIGURE


def test_a_forbidden_character_in_the_output_is_named(work, capsys):
    assert main(["a", "-o", "why?.pdf"]) == 1
    assert "why?.pdf: cannot be written" in capsys.readouterr().err
    assert os.listdir() == ["a.dvi"]


@pytest.mark.parametrize("encoding", ["utf-8", "mbcs"])
@pytest.mark.parametrize("special", ["psfile={}.eps", "pdf:image ({}.eps)", "ps: ({}.eps) run"])
def test_a_figure_is_found_by_its_name_in_utf_8_or_the_code_page(work, special, encoding):
    put(work / "caf\xe9.eps", FIGURE)
    result = convert(rules_dvi(1, [special.format("caf\xe9").encode(encoding)]), io.BytesIO())
    assert not result.warnings


@pytest.mark.parametrize(
    "name", ["../secret.eps", r"..\secret.eps", "sub/../../secret.eps", "NUL", "CON.eps"]
)
def test_a_document_reads_nothing_above_its_folder_and_no_device(work, name):
    put(work.parent / "secret.eps", FIGURE.replace("0 0 9 9 rectfill", "(hidden) pop"))
    (work / "sub").mkdir()
    put(work / "a.dvi", rules_dvi(1, [f"ps: ({name}) run".replace("\\", "\\\\").encode()]))
    assert convert("a.dvi", "a.pdf").warnings


def test_standard_streams_carry_every_byte(work, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")
    source, expected = rules_dvi(26, [b"src:\r\n\x1a\n"]), io.BytesIO()
    convert(source, expected)
    assert dvipdf("-", input=source).stdout == expected.getvalue()


@pytest.mark.parametrize("words", [["a", "-o", "NUL"], ["a", "-o", "-"]])
def test_the_null_device_takes_a_pdf(work, words):
    done = dvipdf(*words, stdout=subprocess.DEVNULL)
    assert (done.returncode, done.stderr, os.listdir()) == (0, b"", ["a.dvi"])


def test_redirected_text_is_utf_8_with_plain_line_ends(work):
    shown = dvipdf("--show-config", "--set", "title=\u65e5\xe9").stdout
    assert "\u65e5\xe9".encode() in shown and b"\r" not in shown


def test_a_batch_expands_wildcards_but_not_brackets(work):
    for name in ("b[1].dvi", "b1.dvi"):
        put(work / name, rules_dvi())
    assert main(["--batch", "b[1]*.dvi", "?.dvi", "--jobs", "1"]) == 0
    assert sorted(path.name for path in work.glob("*.pdf")) == ["a.pdf", "b[1].pdf"]
    assert main(["--batch", "none*.dvi"]) == 1


def test_a_batch_takes_sources_from_two_drives(work):
    if work.drive.lower() == ROOT.drive.lower():
        pytest.skip("needs the checkout and the temporary folder on different drives")
    outcomes = convert_many(["a.dvi", ROOT / "samples/demo.dvi"], "out", jobs=1)
    assert [outcome.status for outcome in outcomes] == ["converted"] * 2
    assert page_count(work / "out" / work.drive[0] / "a.pdf") == 2
    assert (work / "out" / ROOT.drive[0] / "demo.pdf").exists()


def test_a_worker_that_is_stopped_in_a_virtual_environment_leaves_no_partial_file(work, tmp_path):
    venv.create(tmp_path / "venv", system_site_packages=True)
    put(work / "endless.dvi", rules_dvi(1, [b"ps: {} loop"]))
    words = ["--batch", "endless", "--timeout", "5", "--report", "-"]
    done = subprocess.run([tmp_path / "venv/Scripts/python.exe", *COMMAND[1:], *words], capture_output=True)
    assert b"gave up after 5 s" in done.stderr
    assert sorted(os.listdir()) == ["a.dvi", "endless.dvi"]
