import os

import pytest

from dvipdf.cli.font.main import main
from tests.support.tools import run

PL = "(CHARACTER C a (CHARWD R 0.5))\n(CHARACTER C + (CHARWD R 0.5))\n"
VPL = "(MAPFONT D 0 (FONTNAME cmr10))\n" + PL
SOURCES = {"sub/a.b.pl": PL, "sub/p.pl": PL, "sub/v.vpl": VPL, "sub/v.txt": VPL, "sub/bad.pl": "(FACE)\n"}


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def prepare(folder):
    (folder / "sub").mkdir(parents=True)
    for name, text in SOURCES.items():
        (folder / name).write_text(text)
    return folder


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(prepare(tmp_path / "ours"))
    return tmp_path / "ours"


@pytest.mark.parametrize(
    "commands",
    [
        "pltotf sub/p; tftopl p; tftopl p.tfm -charcode-format=ascii sub/out",
        "pltotf -verbose sub/a.b.pl; pltotf sub/p sub/x.y",
        "pltotf sub/bad",
        "vptovf sub/v; vftovp --charcode-format octal v; vftovp v.vf v out",
        "vptovf sub/v.txt; vptovf sub/v sub/o.q; vptovf sub/v one two",
        "tftopl cmr5; vftovp ptmr7t",
        "tftopl absent; vptovf absent",
    ],
)
def test_commands_make_the_same_files_output_and_status_as_texlives(here, capsys, monkeypatch, commands):
    monkeypatch.setenv("MKTEXTFM", "0")
    theirs = prepare(here.parent / "theirs")
    for command in commands.split(";"):
        expected = run(*command.split(), cwd=theirs, check=False, text=True)
        assert (main(command.split()), capsys.readouterr().out) == (expected.returncode, expected.stdout)
    assert files_in(here) == files_in(theirs)


def test_a_repaired_font_is_written_and_exits_with_1(here, capsys):
    (here / "a.pl").write_text("(CHARACTER C a (NEXTLARGER C a))")
    assert main(["pltotf", "a"]) == 1
    lines = capsys.readouterr().err.splitlines()
    assert lines[0].startswith("a.pl:1:17: error: NEXTLARGER leads back")
    assert lines[-1] == "dvipdf-font: wrote a.tfm (errors: 1, warnings: 0)"


def test_vftovp_finds_the_tfm_file_beside_the_vf_file(here, capsys):
    assert main(["vptovf", "sub/v", "sub/v"]) == main(["vftovp", "sub/v.vf"]) == 0
    assert "(CHARACTER C a" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("pltotf sub/p.pl sub/p.pl", 2, "sub/p.pl: this name is given to two of the files"),
        ("vptovf sub/v x.vf x.vf", 2, "x.vf: this name is given to two of the files"),
        ("vptovf sub/v x absent/x", 1, "absent/x.tfm: cannot be written"),
        ("tftopl sub/p.pl sub/bad.pl", 1, "sub/p.pl: byte"),
        ("tftopl -charcode-format=hex cmr10", 2, "invalid choice"),
        ("pltotf", 2, "required: PLFILE"),
        ("", 2, "required: COMMAND"),
    ],
)
def test_a_failure_says_why_and_changes_no_file(here, capsys, command, status, message):
    before = files_in(here)
    assert main(command.split()) == status
    assert message in capsys.readouterr().err.replace(os.sep, "/")
    assert files_in(here) == before
