"""Files that the first release wrote or shipped. The samples in released/ must never be edited."""

import json
from pathlib import Path

import pytest

from dvipdf.cli.main import main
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


def test_a_released_report_is_kept_and_still_tells_whose_each_output_is(work):
    text = (SAMPLES / "report-version-1.jsonl").read_text().replace("/archive", work.as_posix())
    report = Path(put(work / "out/dvipdf-report.jsonl", text))
    put(work / "in/a.dvi", rules_dvi(1))
    put(work / "other/a.dvi", rules_dvi(2))
    put(work / "out/a.pdf", "old")
    assert main(["--batch", "other", "--output-dir", "out"]) == 1
    assert (work / "out/a.pdf").read_text() == "old"
    kept = json.loads(report.read_text().splitlines()[0])
    assert json.loads(text.splitlines()[1]).items() <= kept.items()
    # The line has no evidence of fonts, so its document is converted once more.
    assert main(["--batch", "in", "--output-dir", "out"]) == 0
    assert page_count(work / "out/a.pdf") == 1
