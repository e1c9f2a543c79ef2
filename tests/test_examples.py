"""Runs every `sh` and `python` block of the README and docs/, and the commands in usage.md's first table.

Each must also give the result that its page promises, which tests/support/example_results.py states.
DVIPDF_TEST_INSTALL names the environment to run them in; by default it is that of the tests.
Blocks marked `console` install or test the project, and are not run here.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import reportlab

from tests.support.commands import page_count, rules_dvi, wait_until
from tests.support.example_results import RESULTS, Run
from tests.support.systems import skip_on_windows
from tests.support.tools import ROOT, need, outside_files, run

PROGRAMS = Path(os.environ.get("DVIPDF_TEST_INSTALL") or sys.prefix).absolute() / "bin"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
SOURCES = {"tex": "hello.tex", "latex": "note.tex", "yaml": "dvipdf.yaml"}
XEROX = {"Helvetica12B.al": "al/HELVETICA12.AL", "spruce.fonts": "orbit/spruce.fonts"}


def examples():
    for page in PAGES:
        text = page.read_text(encoding="utf-8")
        for number, (language, code) in enumerate(BLOCK.findall(text), 1):
            if language in ("sh", "python"):
                yield pytest.param(page, language, code, id=f"{page.stem}-{number}")
    usage = ROOT / "docs" / "usage.md"
    for code in re.findall(r"^\| `(dvipdf [^`]*)` \|", usage.read_text(encoding="utf-8"), re.MULTILINE):
        yield pytest.param(usage, "sh", code, id=code)


def lay_readers_files(folder, page, code):
    """What the examples take for granted: a checkout's samples, and some documents and fonts."""
    shutil.copytree(ROOT / "samples", folder / "samples")
    for home in (folder, folder / "archive"):
        shutil.copytree(ROOT / "samples", home, dirs_exist_ok=True)
    demo = (ROOT / "samples" / "demo.dvi").read_bytes()
    for name, data in {"paper": demo, "formula": demo, "book": rules_dvi(3), "cut": demo[:-20]}.items():
        (folder / f"{name}.dvi").write_bytes(data)
    for name in ("Vera.ttf", "VeraBd.ttf"):
        shutil.copy(Path(reportlab.__file__).parent / "fonts" / name, folder)
    for language, source in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language in SOURCES:
            (folder / SOURCES[language]).write_text(source, encoding="utf-8")
    for name, original in XEROX.items():
        if name in code:
            shutil.copy(outside_files("xerox") / original, folder / name)
    if "cmr10.600gf" in code:
        run("mf", r"\mode=ljfour; input cmr10", cwd=folder)
    need(*re.findall(r"\b(?:tex|latex|psselect)(?= )", code))
    if "cmr10" in code or "-P camera" in code:
        need("tex")


@pytest.mark.parametrize(("page", "language", "code"), list(examples()))
def test_an_example_gives_what_its_page_promises(tmp_path, page, language, code):
    skip_on_windows("has no bash, and keeps an environment's programs elsewhere")
    lay_readers_files(tmp_path, page, code)
    variables = {**os.environ, "HOME": str(tmp_path), "PATH": f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}"}
    if "--watch" in code:
        with subprocess.Popen(code.split(), cwd=tmp_path, env=variables) as watcher:
            try:
                wait_until((tmp_path / "paper.pdf").exists)
            finally:
                watcher.send_signal(signal.SIGINT)
        assert page_count(tmp_path / "paper.pdf") == 1
        return
    shell = [PROGRAMS / "python", "-c"] if language == "python" else ["bash", "-euo", "pipefail", "-c"]
    done = subprocess.run([*shell, code], cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    checks = [check for phrase, check in RESULTS.items() if phrase in f"{code}`"]
    assert checks, "add this example's result to RESULTS"
    for check in checks:
        assert check(Run(tmp_path, done.stdout)), done.stdout + done.stderr


def test_every_stated_result_belongs_to_an_example():
    codes = [f"{example.values[2]}`" for example in examples()]
    assert [phrase for phrase in RESULTS if not any(phrase in code for code in codes)] == []


def test_the_first_configuration_example_works_in_the_current_folder(tmp_path):
    skip_on_windows("keeps an environment's programs elsewhere")
    lay_readers_files(tmp_path, ROOT / "docs" / "configuration.md", "")
    run(PROGRAMS / "dvipdf", "--strict", "book", cwd=tmp_path)
    library = "import dvipdf; dvipdf.convert('book', 'library.pdf')"
    run(PROGRAMS / "python", "-c", library, cwd=tmp_path)
    result = Run(tmp_path, "")
    assert result.size("book.pdf") == result.size("library.pdf") == (612, 792)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_to_files_and_headings(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
