"""A configuration file or line is either read or pointed out."""

import math

import pytest

import dvipdf
from dvipdf.job.settings import settings_from_options
from tests.support.commands import rules_dvi
from tests.support.machine import bare_machine, put


@pytest.fixture
def work(tmp_path, monkeypatch):
    return bare_machine(tmp_path, monkeypatch)


def test_yml_serves_as_yaml_does(work):
    put(work / "dvipdf.yml", "copies: 2")
    put(work.parent / "settings/dvipdf/dvipdf.yml", "title: mine")
    put(work.parent / "settings/dvipdf/back.yml", "reverse: true")
    settings = settings_from_options(profile="back")
    assert (settings.copies, settings.title, settings.reverse, settings.warnings) == (2, "mine", True, ())


def test_a_folders_yml_file_is_not_trusted_either(work):
    put(work / "dvipdf.yml", "limits: {postscript_seconds: 121}")
    with pytest.raises(dvipdf.ConfigError, match="above 120"):
        settings_from_options()


@pytest.mark.parametrize(
    ("files", "warning"),
    [
        ({"dvipdf.yaml": "", "dvipdf.yml": ""}, "dvipdf.yml is not read"),
        ({"dvipdf.yaml.txt": ""}, "its name is not dvipdf.yaml"),
        ({"../home/.dvipsrc": "D many"}, ".dvipsrc:1"),
        ({"../home/.dvipsrc": "c config.lost"}, "config.lost was not found"),
        ({"../home/.dvipsrc": "@ a4 wide"}, "expected @ NAME WIDTH HEIGHT"),
    ],
)
def test_the_library_reports_what_is_not_read(work, files, warning):
    for name, text in files.items():
        put(work / name, text)
    (notice,) = dvipdf.convert(rules_dvi(), "out.pdf").warnings
    assert warning in notice.message


def test_the_untrusted_profile_lowers_every_limit_and_runs_no_metafont(work):
    usual, tight = settings_from_options(), settings_from_options(profile="untrusted")
    assert all(low < (high or math.inf) for low, high in zip(tight.limits, usual.limits, strict=True))
    assert (usual.limits.job_seconds, usual.limits.job_megabytes) == (None, None)
    assert (usual.make_fonts, tight.make_fonts) == (True, False)
