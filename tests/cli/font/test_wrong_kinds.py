"""A font file of one kind is never read as another, whatever its name."""

import os
import shutil
import subprocess

import pytest
import reportlab

from dvipdf.cli.font.main import main
from tests.support.tools import need

KINDS = {
    "Vera.ttf": "a TrueType font",
    "cmr10.pfb": "a Type 1 font",
    "cmr10.tfm": "a TFM file",
    "ptmr7t.vf": "a VF file",
    "cmr10.afm": "an AFM file",
}
# A command, the suffix that it expects, and the files that it rightly takes.
COMMANDS = [
    ("convert {} out.pk", ".al", ()),
    ("pltotf {} out.tfm", ".pl", ()),
    ("vptovf {} out.vf", ".vpl", ()),
    ("tftopl {} out.pl", ".tfm", ("cmr10.tfm",)),
    ("vftovp {} cmr10 out.vpl", ".vf", ("ptmr7t.vf",)),
    ("afm2tfm {} out.tfm", ".afm", ("cmr10.afm", "Vera.ttf")),
]


@pytest.fixture(scope="module")
def paths():
    need("kpsewhich")
    found = subprocess.check_output(["kpsewhich", *list(KINDS)[1:]], text=True).split()
    return dict(zip(KINDS, [f"{reportlab.__path__[0]}/fonts/Vera.ttf", *found], strict=True))


@pytest.mark.parametrize(("command", "suffix", "taken"), COMMANDS)
def test_the_error_names_the_true_kind(paths, tmp_path, monkeypatch, capsys, command, suffix, taken):
    monkeypatch.chdir(tmp_path)
    for name in KINDS.keys() - set(taken):
        shutil.copy(paths[name], "font" + suffix)
        assert main(command.format("font" + suffix).split()) == 1
        assert KINDS[name] in capsys.readouterr().err
        assert os.listdir() == ["font" + suffix]


def test_no_tool_writes_over_a_file_that_it_uses(paths, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("cmr10.pfb", "cmr10.afm"):
        shutil.copy(paths[name], name)
    os.symlink("cmr10.pfb", "sheet.pdf")
    before = (tmp_path / "cmr10.pfb").read_bytes()
    assert main(["show", "cmr10", "-o", "sheet.pdf"]) == 2
    assert main(["afm2tfm", "cmr10.afm", "cmr10.pfb"]) == 2
    assert main(["show", "cmr10", "-o", "sheet.png"]) == 2
    assert (tmp_path / "cmr10.pfb").read_bytes() == before


@pytest.mark.parametrize("line", ["show cmr10.pfb --size 3", "afm2tfm cmr10.afm -c 0.7"])
def test_a_flag_that_does_not_suit_the_font_is_warned_of(paths, tmp_path, monkeypatch, capsys, line):
    monkeypatch.chdir(tmp_path)
    assert main(line.split()) == 0
    assert "no effect" in capsys.readouterr().err
