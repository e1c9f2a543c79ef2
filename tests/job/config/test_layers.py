import os
import subprocess
import sys

import pytest

from dvipdf.errors import ConfigError, UsageError
from dvipdf.job.config.keys import READERS
from dvipdf.job.config.layers import load_configuration, profile_names
from dvipdf.job.settings import PageNumber, settings_from_options
from tests.support.machine import bare_machine, put, small_tex
from tests.support.systems import symlink

CONFIG_PS = """% a comment
o |lpr
D 300
X 300
Y 300
M cx
O 1in,-2in
p +local.map
h tex.pro
h mine.pro
j0
L0
cpapers.ps
cconfig.ps
"""
PAPERS = "@ odd 5in 7in\n@+ ! %%DocumentPaperSizes: odd\n@ Card 3in 2in\n@ unknown 0in 0in\n"


@pytest.fixture
def work(tmp_path, monkeypatch):
    return bare_machine(tmp_path, monkeypatch)


@pytest.fixture
def tex(tmp_path, monkeypatch):
    files = {"dvips/config.ps": CONFIG_PS, "dvips/papers.ps": PAPERS, "dvips/config.pdf": "D 8000\n"}
    return small_tex(tmp_path, monkeypatch, files | {"dvips/config.lab": "o !lpr -Plab\nE rm x\nx many\nr\n"})


def test_the_shipped_file_gives_every_key(work):
    origins = load_configuration().origins
    assert set(origins) == set(READERS)
    assert all("dvipdf.yaml:" in origin for origin in origins.values())


def test_every_shipped_profile_changes_only_what_it_names(work):
    assert profile_names() == [
        "accessible",
        "archive",
        "camera",
        "ebook",
        "pdf",
        "pk",
        "print-shop",
        "proof",
        "publisher",
        "screen",
        "untrusted",
    ]
    plain = settings_from_options()
    bitmaps = settings_from_options(profile="pk")
    assert bitmaps == plain._replace(lookup_order=("bitmap", "map", "vf"), files=bitmaps.files)
    assert settings_from_options(profile="Camera").preflight
    assert settings_from_options(profile="proof").draft_figures


def test_each_layer_beats_the_ones_before(tex, tmp_path):
    assert settings_from_options().resolution == 300
    put(tmp_path / "home/.dvipsrc", "D 301")
    assert settings_from_options().resolution == 301
    put(tmp_path / "settings/dvipdf/dvipdf.yaml", "resolution: 302")
    assert settings_from_options().resolution == 302
    put(tex / "dvipdf.yaml", "resolution: 303")
    assert settings_from_options().resolution == 303
    config = put(tmp_path / "named.yaml", "resolution: 304")
    assert settings_from_options(config=config).resolution == 304
    put(tmp_path / "settings/dvipdf/mine.yaml", "resolution: 305")
    assert settings_from_options(config=config, profile="mine").resolution == 305
    assert settings_from_options(config=config, profile="mine", resolution=306).resolution == 306


def test_the_lines_of_config_ps_count_but_its_pipe_and_prologues_do_not(tex):
    configuration = load_configuration()
    settings = configuration.settings()
    assert (settings.default_paper, settings.offset) == ((360, 504), (72, -144))
    assert (settings.mode, settings.vertical_resolution, settings.pixel_rounding) == ("cx", None, False)
    assert (settings.extra_maps, settings.headers) == (("local.map",), ("mine.pro",))
    assert (settings.subset_fonts, settings.first_paper_special) == (False, True)
    assert configuration.warnings == []
    assert settings_from_options(paper="card").paper == (216, 144)


def test_a_new_resolution_drops_the_mode_of_the_old_one(tex):
    settings = settings_from_options(resolution=1200)
    assert (settings.mode, settings.vertical_resolution) == (None, None)
    assert settings_from_options(mode="ljfzzz", resolution=1200).mode == "ljfzzz"


def test_the_pdf_profile_asks_for_no_8000_dpi_bitmaps(tex):
    assert settings_from_options(profile="pdf")._replace(files=()) == settings_from_options()._replace(
        files=()
    )


def test_a_dvips_profile_is_read_with_a_warning_for_each_command_or_bad_line(tex):
    configuration = load_configuration(profiles=["lab"])
    assert configuration.settings().reverse
    assert sorted(warning.split(":")[1] for warning in configuration.warnings) == ["1", "2", "3"]


def test_paths_are_relative_to_their_file_and_later_ones_come_first(work, tmp_path):
    put(tmp_path / "settings/dvipdf/dvipdf.yaml", "paths:\n  vf: [general//]")
    near = put(tmp_path / "job/near.map")
    profile = put(tmp_path / "job/film.yaml", "paths:\n  vf: film\nextra_maps: [near, far.map]")
    settings = settings_from_options(profile=profile)
    assert settings.paths["vf"] == (str(tmp_path / "job/film"), f"{tmp_path / 'settings/dvipdf/general'}//")
    assert settings.extra_maps == (near, "far.map")


@pytest.mark.parametrize(
    "line",
    [
        "limits: {postscript_seconds: 9999}",
        "paths: {figure: [..]}",
        "paths: {header: [/etc]}",
        "paths: {fonts: ['~']}",
        "paths: {fonts: [link//]}",
        "headers: [../secret]",
        "extra_maps: [/etc/some.map]",
    ],
)
def test_a_folders_own_file_cannot_raise_a_limit_or_reach_outside(work, line):
    symlink("..", work / "link")
    put(work / "dvipdf.yaml", f"\n{line}")
    with pytest.raises(ConfigError, match=r"dvipdf\.yaml:2: .*--config"):
        settings_from_options()
    assert settings_from_options(config="dvipdf.yaml").resolution == 600


def test_a_folders_own_file_may_lower_a_limit_and_name_its_subfolders(work):
    put(work / "dvipdf.yaml", "limits: {virtual_depth: 3}\npaths: {vf: [fonts//]}")
    settings = settings_from_options()
    assert (settings.limits.virtual_depth, settings.paths["vf"]) == (3, (f"{work}{os.sep}fonts//",))


def test_options_take_python_values_as_well_as_text(work):
    settings = settings_from_options(
        paper_size=(200, "1in"), first_page="=3", last_page=-2, page_ranges=[(1, 4), 9]
    )
    assert (settings.paper_size, settings.page_ranges) == ((200, 72), ((1, 4), (9, 9)))
    assert (settings.first_page, settings.last_page) == (PageNumber(3, True, 0), PageNumber(-2, False, 0))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"papr": "a4"}, "did you mean paper"),
        ({"profile": "camra"}, "did you mean camera"),
        ({"copies": 10_001}, "between 1 and 10000"),
        ({"resolution": 32_001}, "between 10 and 32000"),
        ({"mode": "a;b"}, "Metafont mode"),
        ({"limits": 3}, "table"),
    ],
)
def test_a_wrong_option_is_a_usage_error(work, options, message):
    with pytest.raises(UsageError, match=message):
        settings_from_options(**options)


def test_a_warm_run_imports_nothing_heavy():
    heavy = {"yaml", "subprocess", "argparse", "dataclasses", "json", "tempfile", "difflib"}
    program = "import sys, dvipdf.cli.main, dvipdf.job.settings as s; s.load_settings(); print(*sys.modules)"
    for _ in range(2):
        loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert heavy & set(loaded) == set()
