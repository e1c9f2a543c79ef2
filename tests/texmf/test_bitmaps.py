import os
import struct
import time
from types import SimpleNamespace

import pytest

from dvipdf.job.settings import make_finder, settings_from_options
from dvipdf.texmf import metafont, mktexpk
from dvipdf.texmf.cache import Cache
from tests.support.machine import bare_machine, put, small_tex
from tests.support.systems import put_script
from tests.support.tools import need, run

SQUARE = "mode_setup; font_size 10pt#; beginchar(65, 5pt#, 5pt#, 0); fill unitsquare scaled w; endchar; end\n"


def finder(**options):
    return make_finder(settings_from_options(**options))


def pk_preamble(dpi):
    dots_per_point = round(dpi / 72.27 * 65536)
    return struct.pack(">3B4i", 247, 89, 0, 10 << 20, 0, dots_per_point, dots_per_point)


@pytest.fixture
def work(tmp_path, monkeypatch):
    return bare_machine(tmp_path, monkeypatch)


@pytest.mark.parametrize("name", ["f.600pk", "dpi600/f.pk", "f.3000pk", "f.600gf", "F.600PK"])
def test_each_usual_naming_scheme_is_searched(work, name):
    path = put(work / name, pk_preamble(600))
    assert finder().find_bitmap("f", 600) == (path, 600)


def test_the_naming_scheme_is_a_setting(work):
    path = put(work / "300dpi/f.pk")
    assert finder().find_bitmap("f", 300) is None
    assert finder(bitmap_names=["{dpi}dpi/{name}.pk"]).find_bitmap("f", 300) == (path, 300)


def test_a_font_of_3000_dpi_is_not_taken_for_magnification_number_3000(work):
    path = put(work / "f.3000pk", pk_preamble(3000))
    assert (finder().find_bitmap("f", 600), finder().find_bitmap("f", 3000)) == (None, (path, 3000))


def test_a_size_within_the_margin_counts_and_one_beyond_is_only_the_nearest(work):
    put(work / "f.1200pk", pk_preamble(1200))
    path = put(work / "f.2000pk", pk_preamble(2000))
    assert finder().find_bitmap("f", 2000 * 1.002) == finder().find_bitmap("f", 2000 / 1.002) == (path, 2000)
    assert (finder().find_bitmap("f", 2010), finder().nearest_bitmap("f", 2010)) == (None, (path, 2000))


def test_another_devices_font_serves_only_as_the_nearest(tmp_path, monkeypatch):
    small_tex(tmp_path, monkeypatch, {"fonts/pk/cx/public/f.600pk": pk_preamble(600)})
    found = (str(tmp_path / "tex/fonts/pk/cx/public/f.600pk"), 600)
    assert finder().find_bitmap("f", 600) is None
    assert finder().nearest_bitmap("f", 600) == finder(resolution=300).find_bitmap("f", 600) == found


def test_a_documents_own_metafont_source_is_made_once_and_leaves_no_litter(tmp_path, monkeypatch):
    need("mktexpk")
    monkeypatch.chdir(tmp_path)
    put(tmp_path / "ownsquare.mf", SQUARE)
    assert finder(make_fonts=False).make_bitmap("ownsquare", 657) is None
    path, dpi = finder().make_bitmap("ownsquare", 657.27)
    assert dpi == 657 and "(657 dpi)" in run("pktype", path, text=True).stdout
    assert os.listdir(tmp_path) == ["ownsquare.mf"]
    monkeypatch.setattr(mktexpk, "find_program", lambda name: None)
    assert finder().make_bitmap("ownsquare", 657) == (path, 657)
    assert finder().find_bitmap("ownsquare", 657) is None


def test_a_failed_source_leaves_no_log(tmp_path, monkeypatch):
    need("mktexpk")
    monkeypatch.chdir(tmp_path)
    put(tmp_path / "broken.mf", "no such command; end")
    assert finder().make_bitmap("broken", 600) is None
    assert os.listdir(tmp_path) == ["broken.mf"]


@pytest.mark.parametrize(
    ("name", "dpi", "runs"),
    [
        ("cmr10", 600, True),
        ("a b", 600, False),
        ("a;b", 600, False),
        ("-x", 600, False),
        ("cmr10", 32_001, False),
    ],
)
def test_mktexpk_gets_only_plain_names_and_sane_sizes(work, tmp_path, name, dpi, runs):
    put_script(tmp_path / "bin/mktexpk", f"#!/bin/sh\n: > {work}/ran\n")
    mktexpk.make_font(name, dpi, "ljfour", 600, None, Cache(None), 60)
    assert (work / "ran").exists() == runs


def test_an_endless_mktexpk_is_stopped(work, tmp_path):
    put_script(tmp_path / "bin/mktexpk", f"#!/bin/sh\n(/bin/sleep 0.3; : > {work}/late) & wait\n")
    assert mktexpk.make_font("cmr10", 600, "ljfour", 600, None, Cache(None), 0.01) is None
    time.sleep(0.5)
    assert not (work / "late").exists()


@pytest.mark.parametrize(
    ("fonts", "made"),
    [
        ([(f"font{number}", 1) for number in range(300)], 120),
        ([("font", 1)] * 300, 6 + 6),
        ([(f"font{number}", 50) for number in range(300)], 6),
    ],
    ids=["many fonts", "many sizes of one", "huge sizes"],
)
def test_a_document_has_two_minutes_of_metafont_and_six_seconds_for_odd_sizes(monkeypatch, fonts, made):
    runs = []

    def make_in_a_second(seconds):
        if seconds < 1:
            return None
        runs.append(seconds)
        return "font.pk"

    monkeypatch.setattr(metafont, "time", SimpleNamespace(monotonic=lambda: len(runs)))
    allowance = metafont.Allowance()
    for name, magnification in fonts:
        allowance.spend(name, magnification, make_in_a_second)
    assert (len(runs), allowance.is_spent) == (made, True)


def test_after_30_failures_metafont_gets_no_more_time():
    given = []
    allowance = metafont.Allowance()
    for number in range(300):
        allowance.spend(f"font{number}", 1, given.append)
    assert sum(seconds > 0 for seconds in given) == 30
