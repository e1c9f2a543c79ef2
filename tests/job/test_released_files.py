"""Files that earlier releases wrote or shipped. The samples in released/ must never be edited."""

import json
from pathlib import Path

import pytest

from dvipdf.cli.main import main
from dvipdf.cli.options import GROUPS
from dvipdf.job.settings import settings_from_options
from tests.support.commands import page_count, rules_dvi
from tests.support.machine import bare_machine, put

SAMPLES = Path(__file__).parent / "released"


@pytest.fixture
def work(tmp_path, monkeypatch):
    return bare_machine(tmp_path, monkeypatch)


def test_a_released_configuration_opens_as_a_folders_own(work):
    put(work / "dvipdf.yaml", (SAMPLES / "config-version-1.yaml").read_bytes())
    settings = settings_from_options()
    assert (settings.limits.postscript_seconds, settings.maps, settings.warnings) == (
        15,
        ("psfonts.map",),
        (),
    )


def test_what_the_released_show_config_printed_opens(work):
    # It was printed for: -P camera -t letter -pp 1-4,9 -p =2
    settings = settings_from_options(config=SAMPLES / "shown-config-version-1.yaml")
    assert (settings.paper, settings.resolution, settings.preflight) == ((612, 792), 2400, True)
    assert (settings.page_ranges, settings.first_page) == (((1, 4), (9, 9)), (2, True, 0))


def test_released_settings_for_standards_and_imposition_open(work):
    # They were printed for: -P print-shop --booklet
    settings = settings_from_options(config=SAMPLES / "shown-config-with-standards.yaml")
    assert (settings.standard, settings.colors, settings.booklet) == ("pdfx-1a", "cmyk", True)
    assert settings.warnings == ()


def test_each_released_flag_is_still_there_and_takes_a_value_if_it_took_one():
    takes_value = {
        spelling: bool(option.operand)
        for group in GROUPS.values()
        for option in group
        for spelling in (f"-{option.short}", f"--{option.long}")
    }
    for line in (SAMPLES / "flags.txt").read_text().splitlines():
        flags = [word for word in line.split() if word.startswith("-")]
        assert {takes_value[flag] for flag in flags} == {len(line.split()) > len(flags)}, line


@pytest.mark.parametrize("version", [1, 2])
def test_a_released_report_is_kept_and_still_tells_whose_each_output_is(work, version):
    text = (SAMPLES / f"report-version-{version}.jsonl").read_text().replace("/archive", work.as_posix())
    report = Path(put(work / "out/dvipdf-report.jsonl", text))
    put(work / "in/a.dvi", rules_dvi(1))
    put(work / "other/a.dvi", rules_dvi(2))
    put(work / "out/a.pdf", "old")
    assert main(["--batch", "other", "--output-dir", "out"]) == 1
    assert (work / "out/a.pdf").read_text() == "old"
    kept = json.loads(report.read_text().splitlines()[0])
    assert json.loads(text.splitlines()[1]).items() <= kept.items()
    # The line has no evidence for this version of dvipdf, so its document is converted once more.
    assert main(["--batch", "in", "--output-dir", "out"]) == 0
    assert page_count(work / "out/a.pdf") == 1
