"""When a batch skips a document, and when it refuses to write an output."""

import json
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from dvipdf import convert, convert_many
from dvipdf.cli.main import main
from dvipdf.job.batch.environment import Environment
from tests.support.commands import COMMAND, page_count, rules_dvi, wait_until
from tests.support.machine import bare_machine, put
from tests.support.systems import named_pipe, skip_on_windows, symlink
from tests.support.tools import ROOT, need

FIGURE = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 9 {} rectfill\n"


@pytest.fixture
def work(tmp_path, monkeypatch):
    return bare_machine(tmp_path, monkeypatch)


def status(source="doc.dvi", *folder, **options):
    (outcome,) = convert_many(source, *folder, **options)
    return outcome.status


def reported(work):
    rows = map(json.loads, (work / "dvipdf-report.jsonl").read_text().splitlines())
    return {os.path.basename(row["source"]): "earlier" if "earlier" in row else row["status"] for row in rows}


def test_any_change_in_figures_or_settings_converts_again(work, monkeypatch):
    put(work / "doc.dvi", rules_dvi(1, [b"psfile=f.eps"]))
    monkeypatch.setenv("TEXINPUTS", str(work / "lib"))
    assert [status(), status()] == ["converted", "converted"], "it lacks its figure"
    put(work / "lib/f.eps", FIGURE.format(1))
    assert [status(), status()] == ["converted", "skipped"]
    put(work / "lib/f.eps", FIGURE.format(2))
    assert status() == "converted", "the figure has changed"
    put(work / "f.eps", FIGURE.format(3))
    assert status() == "converted", "a nearer figure hides the old one"
    assert status(paper="a5") == "converted"
    convert("doc.dvi", "doc.pdf")
    assert [status(paper="a5"), status(paper="a5")] == ["converted", "skipped"]


def test_a_change_that_keeps_the_size_and_date_converts_again(work):
    skip_on_windows("gives Python no time of a file's last change of status")
    put(work / "doc.dvi", rules_dvi(1, [b"psfile=f.eps"]))
    figure = put(work / "f.eps", FIGURE.format(1))
    assert [status(), status()] == ["converted", "skipped"]
    times = os.stat(figure)
    put(work / "f.eps", FIGURE.format(2))
    os.utime(figure, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert status() == "converted"


def test_a_changed_font_or_map_converts_again(tmp_path, monkeypatch):
    need("tex")
    monkeypatch.chdir(tmp_path)
    subprocess.run(["tex", "-jobname=doc", "\\relax A\\bye"], check=True, capture_output=True)
    assert [status(), status()] == ["converted", "skipped"]
    shutil.copy(subprocess.check_output(["kpsewhich", "cmbx10.pfb"], text=True).strip(), "cmr10.pfb")
    assert [status(), status()] == ["converted", "skipped"]
    put(tmp_path / "psfonts.map", "cmr10 CMSL10 <cmsl10.pfb\n")
    assert status() == "converted"


def test_a_document_that_lacked_a_font_is_tried_again(work):
    shutil.copy(ROOT / "samples/demo.dvi", "doc.dvi")
    assert [status(), status()] == ["converted", "converted"]


def test_the_report_alone_carries_evidence_over_partial_and_killed_runs(work, monkeypatch):
    named_pipe("hang.dvi")
    monkeypatch.setenv("DVIPDF_CACHE", "")
    for name in "abz":
        put(work / f"{name}.dvi", rules_dvi())
    main(["--batch", "b", "z"])
    with (
        subprocess.Popen([*COMMAND, "--batch", "a", "hang.dvi", "z", "--jobs", "1"]) as process,
        open("hang.dvi", "wb"),
    ):
        wait_until(lambda: "a.pdf" in (work / "dvipdf-report.jsonl").read_text())
        process.kill()
    with open("dvipdf-report.jsonl", "a") as file:
        file.write('{"source": "/cut')
    main(["--batch", "a"])
    assert reported(work) == {"a.dvi": "skipped", "b.dvi": "earlier", "z.dvi": "earlier"}
    main(["--batch", "a", "b", "z"])
    assert reported(work) == dict.fromkeys(["a.dvi", "b.dvi", "z.dvi"], "skipped")


def test_an_output_stays_with_its_source_across_runs(work):
    put(work / "x/p.dvi", rules_dvi(1))
    put(work / "y/p.dvi", rules_dvi(2))
    assert [status("x", "o"), status("y", "o"), status("y", "o", force=True)] == [
        "converted",
        "failed",
        "failed",
    ]
    assert [status("x", "o", page_ranges="9"), status("y", "o")] == ["failed", "failed"]
    assert page_count(work / "o/p.pdf") == 1
    os.rename("x", "moved")
    assert [status("y", "o"), status("moved", "o")] == ["failed", "converted"]
    os.unlink("o/p.pdf")
    assert status("y", "o") == "converted"


def test_two_names_of_one_output_are_one_output(work):
    put(work / "a.dvi", rules_dvi(1))
    put(work / "b.dvi", rules_dvi(2))
    symlink("a.pdf", "b.pdf")
    assert [outcome.status for outcome in convert_many(work)] == ["converted", "failed"]


def test_another_documents_figure_is_spared_unless_a_batch_made_it(work):
    put(work / "a.dvi", rules_dvi(1))
    put(work / "b.dvi", rules_dvi(1, [b"psfile=a.eps"]))
    put(work / "a.eps", FIGURE.format(1))
    assert "is included by" in convert_many(work, format="eps", force=True)[0].error
    assert (work / "a.eps").read_text() == FIGURE.format(1)
    os.unlink("a.eps")
    for _ in range(2):
        assert convert_many(work, format="eps", force=True, jobs=1)[0].status == "converted"


def test_an_empty_list_is_success_and_the_report_is_no_output(work):
    assert main(["--batch", "--files-from", put(work / "list")]) == 0
    put(work / "doc.dvi", rules_dvi())
    assert main(["--batch", "doc", "--report", "doc.pdf"]) == 2


def test_an_executor_sees_the_environment_of_each_call(work, monkeypatch):
    put(work / "doc.dvi", rules_dvi(1, [b"psfile=f.eps"]))
    put(work / "lib/f.eps", FIGURE.format(1))
    with ThreadPoolExecutor(1) as executor:
        monkeypatch.setenv("PICTURES", str(work / "lib"))
        monkeypatch.setenv("TEXINPUTS", "$PICTURES")
        assert not convert_many("doc", executor=executor)[0].warnings
        monkeypatch.delenv("TEXINPUTS")
        assert convert_many("doc", executor=executor)[0].warnings


def test_another_machine_gets_the_search_paths_but_no_passwords(work, monkeypatch):
    for name, value in {"TEXINPUTS": "theirs", "PASSWORD": "secret", "PATH": "/theirs"}.items():
        monkeypatch.setenv(name, value)
    sent = Environment.of_caller()._replace(machine="elsewhere")
    assert "PASSWORD" not in sent.variables
    for name in ("TEXINPUTS", "TFMFONTS", "PATH"):
        monkeypatch.setenv(name, "/ours")
    used = sent.for_worker()
    assert (used["TEXINPUTS"], used.get("TFMFONTS"), used["PATH"]) == ("theirs", None, "/ours")
