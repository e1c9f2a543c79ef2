import gzip
import io
import os
import signal
import subprocess
import sys

import pytest

from dvipdf.cli import console, conversion
from dvipdf.cli.main import main
from tests.support.commands import dvipdf, interrupt, page_count, rules_dvi, start_interruptible, wait_until
from tests.support.dvi import dvi, special
from tests.support.machine import bare_machine, put
from tests.support.systems import IS_WINDOWS
from tests.support.tools import run


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = bare_machine(tmp_path, monkeypatch)
    put(folder / "doc.dvi", rules_dvi(3))
    return folder


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stored", "words", "output"),
    [
        ("in/a.dvi", "in/a", "a.pdf"),
        ("a.DVI", "a", "a.pdf"),
        ("a.v2.dvi", "a.v2", "a.v2.pdf"),
        ("a.dvi.gz", "a.dvi", "a.pdf"),
        ("a.dvi", "a.dvi b.pdf", "b.pdf"),
        ("in/a.dvi", "in/a -o in", "in/a.pdf"),
        ("a.dvi", "a --output-dir new", "new/a.pdf"),
        ("a.dvi", "a -o", "a.pdf"),
    ],
)
def test_the_output_is_named_after_the_input_in_silence(work, capsys, stored, words, output):
    put(work / stored, gzip.compress(rules_dvi(2)) if stored.endswith(".gz") else rules_dvi(2))
    assert main(words.split()) == 0
    assert page_count(work / output) == 2
    assert capsys.readouterr() == ("", "")


def test_a_dash_is_standard_input_and_output(work):
    assert page_count(dvipdf("-", "-n2", input=rules_dvi(3)).stdout) == 2
    assert os.listdir(work) == ["doc.dvi"]


def test_standard_input_past_the_limit_is_refused(work):
    done = dvipdf("-", "--set", "limits.input_megabytes=1", input=bytes(2**20 + 1))
    assert done.returncode == 1 and b"limit of 1 MB" in done.stderr


def test_only_100_warnings_are_printed_and_the_summary_counts_all(work, capsys):
    put(work / "odd.dvi", dvi(b"".join(special(f"unknown{number}") for number in range(120))))
    assert main(["odd"]) == 0
    *warnings, summary = capsys.readouterr().err.splitlines()
    assert len(warnings) == 100 and summary.endswith("120 warnings (the first 100 are shown)")


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ([], 2, "no DVI file"),
        (["absent"], 1, "nor absent.dvi"),
        (["doc", "-o", "link"], 2, "overwrite the input"),
        (["doc.dvi", "other.dvi"], 2, "--batch"),
        (["doc", "-o", "|lpr -Plab"], 2, "dvipdf -f doc.dvi | lpr -Plab"),
        (["doc", "-o", "absent/doc.pdf"], 1, "absent/doc.pdf: cannot be written"),
        (["doc", "--jobs", "2"], 2, "only with --batch"),
        (["doc", "--config", "absent.yaml"], 1, "absent.yaml"),
        (["doc", "--strict", "-dUnheardOf"], 1, "--strict"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(work, capsys, words, status, message):
    (os.link if IS_WINDOWS else os.symlink)("doc.dvi", "link")
    assert main(words) == status
    assert message in capsys.readouterr().err
    assert sorted(os.listdir(work)) == ["doc.dvi", "link"]
    assert (work / "doc.dvi").read_bytes() == rules_dvi(3)


def test_a_warning_is_printed_once_and_its_repeats_are_summed_up(work, capsys):
    put(work / "doc.dvi", rules_dvi(3, [b"unheard-of \x1b[2J"]))
    assert main(["doc"]) == 0
    warning, summary = capsys.readouterr().err.splitlines()
    assert warning.startswith("dvipdf: warning: doc.dvi: page 1: ") and "\x1b" not in warning
    assert summary == "dvipdf: wrote doc.pdf: 3 pages, 1 warning and 2 repeats"
    assert (main(["-q", "doc"]), capsys.readouterr().err) == (0, "")


def test_a_flood_of_warnings_is_cut_short(work, capsys, monkeypatch):
    monkeypatch.setattr(conversion, "MAX_WARNINGS_PRINTED", 2)
    put(work / "doc.dvi", rules_dvi(1, [b"one", b"two", b"three"]))
    main(["doc"])
    *warnings, summary = capsys.readouterr().err.splitlines()
    assert len(warnings) == 2 and "3 warnings" in summary


def test_strict_makes_a_warning_a_failure_that_keeps_the_older_output(work):
    put(work / "doc.dvi", rules_dvi(1, [b"unheard-of"]))
    put(work / "doc.pdf", "older")
    assert main(["--strict", "doc"]) == 1
    assert (work / "doc.pdf").read_text() == "older"


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_a_terminal_gets_a_bar_and_colour_unless_that_is_refused(work, monkeypatch, no_color, coloured):
    put(work / "doc.dvi", rules_dvi(3, [b"unheard-of"]))
    monkeypatch.setenv("NO_COLOR", no_color)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(console, "PROGRESS_AFTER_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    main(["doc"])
    assert ("\x1b[" in sys.stderr.getvalue()) == coloured
    assert "\r[" in sys.stderr.getvalue()


def test_a_fault_of_our_own_is_one_line(work, capsys, monkeypatch):
    monkeypatch.setattr(conversion.Converter, "convert", lambda *arguments: 1 / 0)
    assert main(["doc"]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert "ZeroDivisionError" in line


def test_a_closed_pipe_ends_in_silence(work):
    reader, writer = os.pipe()
    os.close(reader)
    done = dvipdf("doc", "-o", "-", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_disk_that_fills_up_leaves_the_older_output_and_nothing_else(work):
    resource = pytest.importorskip("resource", reason="needs a limit on the size of files")
    put(work / "doc.pdf", "older")
    done = dvipdf("doc", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
    assert done.returncode == 1 and done.stderr.startswith(b"dvipdf: error: doc.pdf: cannot be written")
    assert sorted(os.listdir(work)) == ["doc.dvi", "doc.pdf"]
    assert (work / "doc.pdf").read_text() == "older"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_partial_file(work, number):
    put(work / "doc.dvi", rules_dvi(20_000))
    with start_interruptible("doc", stderr=subprocess.PIPE) as process:
        wait_until(lambda: len(os.listdir(work)) > 1)
        interrupt(process, number)
        assert b"Traceback" not in process.communicate()[1]
    assert (process.returncode, os.listdir(work)) == (128 + number, ["doc.dvi"])


def test_latexmk_takes_it_for_ghostscripts_script(tmp_path):
    put(tmp_path / "doc.tex", r"\documentclass{article}\begin{document}One\newpage two\end{document}")
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    run("latexmk", "-norc", "-pdfdvi", "doc.tex", cwd=tmp_path, env={**os.environ, "PATH": path})
    assert page_count(tmp_path / "doc.pdf") == 2
    assert "dvipdf" in run("pdfinfo", tmp_path / "doc.pdf", text=True).stdout
