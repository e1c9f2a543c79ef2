"""dvipdf with the command lines of dvipdfmx and dvips. The real xdvipdfmx gives the expected pages."""

import os
import re
import sys

import pikepdf
import pytest

from dvipdf.cli.drivers import parse_command
from dvipdf.cli.dvipdfmx_flags import FLAGS, LONG_FLAGS, paper_size
from dvipdf.cli.main import main
from tests.support.commands import dvipdf, page_count, rules_dvi
from tests.support.example_results import Run
from tests.support.special_pages import write_dvi
from tests.support.tools import run, typeset

AS = ["--as", "dvipdfmx"]
PAGES = r"\nopagenumbers\count0=7 %s One\vfill\eject Two\vfill\eject %s Three\vfill\eject Four\bye"
SOURCES = {
    "plain": PAGES % ("", ""),
    "sized": PAGES % (r"\special{papersize=100mm,150mm}", ""),
    "resized": PAGES % (r"\special{papersize=100mm,150mm}", r"\special{papersize=120mm,160mm}"),
    "landscape": PAGES % (r"\special{landscape}", ""),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rules.dvi").write_bytes(rules_dvi(2))
    return tmp_path


@pytest.fixture(scope="module")
def documents(tmp_path_factory):
    return {name: typeset(tmp_path_factory.mktemp(name), source) for name, source in SOURCES.items()}


def layout(name):
    """A PDF's version and words, and the numbers that give its pages' sizes and its words' places."""
    boxes = run("pdftotext", "-bbox", name, "-", text=True).stdout
    numbers = re.findall(r'(?:width|height|xMin|xMax|yMax)="([-\d.]+)"', boxes)
    with pikepdf.open(name) as pdf:
        turns = [page.get("/Rotate", 0) for page in pdf.pages]
        return (pdf.pdf_version, turns, re.findall(r">(\w+)</word>", boxes)), list(map(float, numbers))


def compare(*words):
    run("xdvipdfmx", "-o", "theirs.pdf", *words)
    assert main([*AS, "--strict", "-o", "ours.pdf", *map(str, words)]) == 0
    ours, theirs = layout("ours.pdf"), layout("theirs.pdf")
    assert ours[0] == theirs[0]
    assert ours[1] == pytest.approx(theirs[1], abs=0.1)


@pytest.mark.parametrize(
    "case",
    [
        "plain", "plain -E -q -v -I 0 -C 0x10 -O 0 -g 0 -r 300", "plain -l", "plain -l -p a5", "plain -qlz0",
        "plain -p 20.9cm,29.6cm", "plain -p 300,400", "plain -s 3-1", "plain -s 2,1,1", "plain -s 3-9",
        "plain -s -2 -s 4-", "plain -s -,-", "plain -m 2 -x 2in", "plain -x 0 -y 10", "plain -y1truecm",
        "plain -V 4", "plain -V 2.0", "sized -p a5", "sized -l", "sized -m 1.2", "resized", "resized -l",
        "landscape", "landscape -l", "landscape -p a5",
    ],
)  # fmt: skip
def test_flags_give_the_pages_that_xdvipdfmx_gives(documents, case):
    name, *flags = case.split()
    compare(documents[name], *flags)


@pytest.mark.parametrize("name", ["plain", "sized"])
def test_a_configuration_file_gives_the_pages_that_xdvipdfmx_gives(folder, documents, monkeypatch, name):
    monkeypatch.setenv("DVIPDFMXINPUTS", f"{folder}{os.pathsep}")
    (folder / "my.cfg").write_text('%% Mine\np  "a5"\n\nx 2cm\ny 5cm\n')
    compare("-i", "my.cfg", "-y", "3cm", documents[name])


def test_links_grow_and_bookmarks_open_as_in_xdvipdfmx(folder):
    link = r"\special{pdf:bann <</Subtype/Link /A <</S/Named /N/LastPage>> >>}Link\special{pdf:eann}"
    outline = "".join(rf"\special{{pdf:outline {level} <</Title (T)>>}}" for level in (1, 2, 3))
    source = typeset(folder, PAGES % (rf"\leavevmode{link}{outline}", ""))
    compare("-g", "3pt", "-O", "1", source)
    with pikepdf.open("ours.pdf") as ours, pikepdf.open("theirs.pdf") as theirs:
        boxes = [list(map(float, pdf.pages[0].Annots[0].Rect)) for pdf in (ours, theirs)]
        assert boxes[0] == pytest.approx(boxes[1], abs=0.1)
        for pdf in (ours, theirs):
            assert (pdf.Root.Outlines.First.Count, pdf.Root.Outlines.First.First.Count) == (1, -1)


def test_every_flag_and_paper_of_xdvipdfmx_is_known():
    listed = re.findall(r"^  --?([\w-]+)", run("xdvipdfmx", "--help", text=True).stdout, re.MULTILINE)
    assert set(listed) - {*FLAGS, *LONG_FLAGS} == {"version", "vv"}
    papers = re.findall(r"(\w+): ([\d.]+) ([\d.]+)", run("xdvipdfmx", "--showpaper", text=True).stdout)
    assert len(papers) > 40
    for name, width, height in papers:
        assert paper_size(name) == pytest.approx((float(width), float(height)), abs=0.01), name


@pytest.mark.parametrize("text", ["p a5\nf first.map\nf second\n", "\ufeffp\ta5 % A5\r\nf second.map\r\n"])
def test_the_installed_configuration_gives_the_paper_and_the_maps(folder, documents, monkeypatch, text):
    (folder / "texmf").mkdir()
    (folder / "texmf" / "dvipdfmx.cfg").write_bytes(text.encode())
    (folder / "first.map").write_text("cmr10 CMTT10 <cmtt10.pfb\n")
    (folder / "second.map").write_text("cmr10 CMSS10 <cmss10.pfb\n")
    (folder / "doc.dvi").write_bytes(documents["plain"].read_bytes())
    monkeypatch.setenv("DVIPDFMXINPUTS", str(folder / "texmf"))
    for flags, font in (([], "CMSS10"), (["-f", "first.map"], "CMTT10")):
        assert dvipdf(*AS, *flags, "doc").returncode == 0
        assert Run(folder, "").size("doc.pdf") == (420, 595)
        assert font in run("pdffonts", "doc.pdf", text=True).stdout


def install_configuration(folder, monkeypatch, lines):
    (folder / "texmf").mkdir()
    (folder / "texmf" / "dvipdfmx.cfg").write_text(lines)
    monkeypatch.setenv("DVIPDFMXINPUTS", str(folder / "texmf"))


@pytest.mark.parametrize(
    ("specials", "flags", "version"),
    [
        ([], [], "1.7"),
        ([], ["-i", "named.cfg"], "1.6"),
        (["pdf:minorversion 4"], ["-i", "named.cfg"], "1.4"),
        (["pdf:majorversion 2", "pdf:minorversion 0"], [], "2.0"),
        (["pdf:majorversion 2", "pdf:minorversion 0"], ["-V", "5"], "1.5"),
        ([], ["--standard", "pdfa-1b"], "1.4"),
        ([], ["--standard", "pdfa-4"], "2.0"),
    ],
)
def test_the_version_in_a_configuration_file_is_only_a_default(folder, monkeypatch, specials, flags, version):
    install_configuration(folder, monkeypatch, "V 7\n")
    (folder / "named.cfg").write_text("V 6\n")
    write_dvi(folder, specials)
    assert main([*AS, "--strict", *flags, "doc"]) == 0
    assert (folder / "doc.pdf").read_bytes().startswith(f"%PDF-{version}".encode())


@pytest.mark.parametrize(
    ("specials", "bits", "permissions"),
    [
        (["pdf:encrypt ownerpw (o)"], 128, 0x14),
        (["pdf:encrypt ownerpw (o) length 40 perm 0"], 40, 0),
        (["dvipdfmx:config P 0x20", "pdf:encrypt ownerpw (o)"], 128, 0x20),
    ],
)
def test_the_configuration_completes_a_request_for_encryption(
    folder, monkeypatch, specials, bits, permissions
):
    install_configuration(folder, monkeypatch, "K 128\nP 0x0014\n")
    write_dvi(folder, specials)
    assert main([*AS, "--strict", "doc"]) == 0
    with pikepdf.open("doc.pdf") as pdf:
        assert (pdf.encryption.bits, pdf.encryption.P & 0x3C) == (bits, permissions)


def test_a_version_in_a_file_yields_only_to_a_later_standard_that_lacks_it(folder):
    (folder / "dvipdf.yaml").write_text("pdf_version: 1.6\n")
    for standard, header in (("pdfa-4", b"%PDF-2.0"), ("pdfa-2b", b"%PDF-1.6")):
        assert main(["--standard", standard, "rules"]) == 0
        assert (folder / "rules.pdf").read_bytes().startswith(header)
    assert main(["--pdf-version", "1.6", "--standard", "pdfa-4", "rules"]) != 0


def test_the_drivers_newer_settings_pass_in_silence(folder, monkeypatch, capsys):
    (folder / "rc").write_text("bitmapfontenc on\nb 2\n")
    monkeypatch.setenv("DVIPSRC", "rc")
    assert main([*AS, "--pdfm-str-utf8", "rules"]) == main(["rules"]) == 0
    assert (page_count(folder / "rules.pdf"), capsys.readouterr().err) == (4, "")


def test_the_configuration_of_dvips_does_not_count_for_dvipdfmx(folder, monkeypatch):
    (folder / "rc").write_text("n 1\n")
    monkeypatch.setenv("DVIPSRC", "rc")
    for flags, pages in (([], 1), (AS, 2)):
        assert main([*flags, "rules"]) == 0
        assert page_count(folder / "rules.pdf") == pages


@pytest.mark.parametrize("flag", ["-c", "-d 5", "-t", "-C 0x40", "-D gs", "--mvorigin"])
def test_a_flag_that_is_not_honoured_warns(capsys, flag):
    assert main([*AS, *flag.split(), "rules"]) == 0
    assert f"warning: {flag} is ignored" in capsys.readouterr().err


@pytest.mark.parametrize(
    "flag",
    ["-S", "-K 128", "-P 4", "-M", "--extractbb", "-p a44", "-s 0", "-s x", "-V 9", "-x far", "-j", "-z"],
)
def test_a_flag_that_is_refused_writes_nothing(folder, capsys, flag):
    assert main([*AS, "rules", *flag.split()]) == 2
    assert flag in capsys.readouterr().err
    assert not (folder / "rules.pdf").exists()


def test_a_configuration_file_warns_of_bad_lines_and_cannot_ask_for_encryption(folder, capsys):
    (folder / "my.cfg").write_text("p a44\nz 12\nword\ni absent.cfg\n")
    assert main([*AS, "-i", "my.cfg", "rules"]) == 0
    assert sorted(re.findall(r"my.cfg:(\d)", capsys.readouterr().err)) == list("1234")
    (folder / "my.cfg").write_text("S\n")
    assert main([*AS, "-i", "my.cfg", "rules"]) == 2
    assert main([*AS, "-i", "absent.cfg", "rules"]) == 1


def test_destinations_without_links_are_kept_as_flag_c_asks(folder):
    (folder / "a.dvi").write_bytes(rules_dvi(1, [b"pdf:dest (unused) [@thispage /Fit]"]))
    assert main([*AS, "--strict", "-C", "0x10", "a"]) == 0
    assert "unused" in run("pdfinfo", "-dests", "a.pdf", text=True).stdout


def test_the_settings_that_are_shown_read_back(folder, capsys):
    assert main([*AS, "-s", "2-1,1-", "--show-config"]) == 0
    (folder / "shown.yaml").write_text(capsys.readouterr().out)
    assert main(["--config", "shown.yaml", "rules"]) == 0
    assert page_count(folder / "rules.pdf") == 4


@pytest.mark.parametrize("program", ["dvipdfmx", "/bin/xdvipdfmx", "dvipdfm", "XDVIPDFMX.EXE"])
def test_the_name_of_the_program_chooses_the_driver(program):
    assert parse_command(program, []).driver == "dvipdfmx"
    assert parse_command(program, ["--as=dvips"]).driver == "dvips"
    assert parse_command("dvipdf", ["--", "--as", program]).driver is None


def test_as_may_follow_the_flags_that_lyx_inserts(folder):
    assert main(["-p", "a5", "-l", *AS, "-o", "out.pdf", "rules.dvi"]) == 0
    assert Run(folder, "").size("out.pdf") == (595, 420)
    assert main(["--as", "dvisvgm", "rules"]) == 2


def test_dvipdfmx_is_a_filter_if_no_file_is_named():
    assert page_count(dvipdf(*AS, input=rules_dvi(3)).stdout) == 3


def test_dvipdfmx_prefers_the_xdv_file(folder):
    (folder / "rules.xdv").write_bytes(rules_dvi(3))
    assert main([*AS, "rules"]) == 0
    assert page_count(folder / "rules.pdf") == 3


@pytest.mark.parametrize(("flags", "name"), [("", "rules.ps"), ("-o out", "out"), ("-E -n 1", "rules.ps")])
def test_as_dvips_writes_postscript(folder, flags, name):
    assert main(["--as", "dvips", "--strict", *flags.split(), "rules"]) == 0
    first_line = (folder / name).read_bytes().split(b"\n")[0]
    assert first_line.startswith(b"%!PS-Adobe")
    assert (b"EPSF" in first_line) == ("-E" in flags)


@pytest.mark.parametrize(
    ("words", "has_hint"), [("-E a.xdv", True), ("--tight a.xdv", False), ("-E rules.dvi", False)]
)
def test_the_flag_e_on_an_xdv_file_gets_a_hint(folder, capsys, words, has_hint):
    (folder / "a.xdv").write_bytes(rules_dvi())
    assert main(["--strict", *words.split()]) == 0
    assert ("--as dvipdfmx" in capsys.readouterr().err) == has_hint


def test_the_package_runs_as_a_module_and_loads_nothing_of_dvipdfmx(folder):
    done = run(sys.executable, "-v", "-m", "dvipdf", "rules", text=True)
    assert page_count(folder / "rules.pdf") == 2
    assert "dvipdf.cli.main" in done.stderr
    assert "dvipdf.cli.dvipdfmx_flags" not in done.stderr


@pytest.mark.parametrize(("paper", "warns"), [("foolscap", True), ("Card", False)])
def test_as_dvips_an_unknown_paper_leaves_the_documents_own(folder, capsys, monkeypatch, paper, warns):
    (folder / "config.cards").write_text("@ card 200bp 100bp\n")
    monkeypatch.setenv("TEXCONFIG", str(folder))
    (folder / "own.dvi").write_bytes(rules_dvi(1, [b"papersize=7.25in,10.5in"]))
    assert main(["-t", paper, "--as", "dvips", "-P", "cards", "own"]) == 0
    assert (f"-t {paper} is ignored" in capsys.readouterr().err) == warns
    box = b"522 756" if warns else b"200 100"
    assert b"%%BoundingBox: 0 0 " + box in (folder / "own.ps").read_bytes()
    assert main(["-t", "foolscap", "own"]) == 2
