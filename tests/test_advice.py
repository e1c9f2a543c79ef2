"""Following a message's advice works. Each test provokes the message, and then does what it says."""

import io
import os
import pickle
import re
import shlex
import subprocess

import pikepdf
import PIL.Image
import pytest

import dvipdf
from dvipdf.cli.main import main
from dvipdf.job.batch import worker
from dvipdf.job.batch.tasks import Task
from dvipdf.job.convert import Converter
from dvipdf.job.file_names import check_suffix
from dvipdf.job.settings import settings_from_options
from tests.support.commands import COMMAND, page_count, rules_dvi
from tests.support.pictures import pillow_file
from tests.support.tools import need, run, texlive_file

EPS = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 10 10\n0 0 10 10 rectfill\n"


@pytest.fixture
def said(tmp_path, monkeypatch, capfd):
    """Runs the command, and returns what it said if it failed or warned, or else the empty string."""
    monkeypatch.chdir(tmp_path)

    def said(line):
        capfd.readouterr()
        status = main(["--strict", "--quiet", *shlex.split(line)])
        return capfd.readouterr().err + f"status {status}" if status else ""

    return said


def write(name, content):
    os.makedirs(os.path.dirname(name) or ".", exist_ok=True)
    with open(name, "wb") as file:
        file.write(content)


def document(*specials, pages=1, name="a.dvi"):
    write(name, rules_dvi(pages, [special.encode() for special in specials]))


def test_strict_says_which_warning_stopped_the_job(tmp_path, capfd):
    source = rules_dvi(1, [b"psfile=lost.eps", b"psfile=gone.eps"])
    with pytest.raises(dvipdf.StrictError, match=r"page 1: the figure lost\.eps .*\(and 1 more\)") as stop:
        dvipdf.convert(source, io.BytesIO(), strict=True)
    assert isinstance(stop.value, dvipdf.DvipdfError)
    assert [warning.kind for warning in stop.value.warnings] == ["missing-figure"] * 2
    assert str(pickle.loads(pickle.dumps(stop.value))) == str(stop.value)
    assert capfd.readouterr() == ("", "")


def test_a_strict_batch_says_which_warning_stopped_a_document(tmp_path):
    document("psfile=lost.eps", name=str(tmp_path / "a.dvi"))
    (outcome,) = dvipdf.convert_many([tmp_path / "a.dvi"], strict=True)
    assert "lost.eps" in outcome.error


TRANSPARENT = "pdf:literal /G gs 0 0 9 9 re f", "pdf:put @resources << /ExtGState << /G << /ca 0.5 >> >> >>"
RED = "color push rgb 1 0 0"
HAIRLINE = "pdf:literal 0.01 w 0 0 m 9 -9 l S"
CHECKED = "--set preflight=true --set"

# The specials of a document of two pages, the flags, the advice, and the flags that follow it.
FLAGS = [
    ([], "--batch a.dvi -o x", "say where with --output-dir", "--batch a.dvi --output-dir x"),
    ([], "a.dvi a.dvi a.dvi", "use --batch", "--batch a.dvi"),
    ([], "a.dvi b.dvi", "use --batch", "--batch a.dvi"),
    ([], "--as dvips a x.ps", "name the output with -o", "--as dvips a -o x.ps"),
    ([], "-as dvips a", "did you mean --as?", "--as dvips a"),
    ([], "--boklet a", "did you mean --booklet?", "--booklet a"),
    ([], "--set bleed a", "write it as KEY=VALUE", "--set bleed=3mm a"),
    ([], "--set bled=3mm a", "did you mean bleed?", "--set bleed=3mm a"),
    ([], "--set image_pixels=9 a", "did you mean limits.image_pixels?", "--set limits.image_pixels=9 a"),
    ([], "-t zzz a", "try a4, letter, or a width and a height", "-t 10cm,20cm a"),
    ([], "--set bleed=2,5mm a", "write a decimal point", "--set bleed=2.5mm a"),
    ([], "--set bleed=wide a", "like 2.5cm or 1in", "--set bleed=1in a"),
    ([], "-T 21,0,29,7 a", "as in 21.0cm,29.7cm", "-T 21.0cm,29.7cm a"),
    ([], "-p x a", "=7 for the seventh", "-p =2 a"),
    ([], "-pp x a", "like 1-4,7,10-", "-pp 1-4,7,10- a"),
    ([], "--signature 4 a", "needs --booklet", "--signature 4 --booklet a"),
    ([], "--fit a", "as in --sheet a4", "--fit --sheet a4 a"),
    ([], "--nup 2x1 a -o a.eps", "write PostScript or PDF", "--nup 2x1 --fit a -o a.ps"),
    ([], "--sheet a5 a", "choose a larger --sheet", "--sheet a3 a"),
    ([], "--sheet a5 a", "or add --fit", "--sheet a5 --fit a"),
    ([], "-k --booklet --sheet a4 a", "choose a larger --sheet", "-k --booklet --sheet a2 a"),
    ([], "-k --booklet --sheet a4 a", "accept that with --fit", "-k --booklet --sheet a4 --fit a"),
    ([], "a -o a.eps", "choose a page with -pp", "a -o a.eps -pp 2"),
    ([], "a -o a.eps", "a file for each with -i", "a -o a.eps -i"),
    ([], "a -o a.eps -i -S 2", "with -i -S 1", "a -o a.eps -i -S 1"),
    ([], "a -o a.eps -pp 1 -b 2", "leave out the copies", "a -o a.eps -pp 1"),
    ([], "a -o a.json", "use --inspect --json", "--inspect --json a"),
    (TRANSPARENT, "a -o a.ps", "write PDF to keep them", "a -o a.pdf"),
    (TRANSPARENT, "a -o a.ps", "give --flatten, or write", "--flatten a -o a.ps"),
    (TRANSPARENT, "--pdf-version 1.3 a", "or --flatten", "--flatten --pdf-version 1.3 a"),
    (TRANSPARENT, "--standard pdfa-1b a", "--flatten to accept", "--flatten --standard pdfa-1b a"),
    (TRANSPARENT, "--no-flatten --standard pdfa-1b a", "give --flatten", "--flatten --standard pdfa-1b a"),
    (TRANSPARENT, "--pdf-version 1.3 a", "give --pdf-version 1.4", "--pdf-version 1.4 a"),
    (["landscape", "papersize=9cm,20cm"], "a", "give a wide one with -T", "-T 20cm,9cm a"),
    (["landscape", "papersize=9cm,20cm"], "-t a4 a", "give a wide one with -T", "-t a4 -T 20cm,9cm a"),
    ([RED], f"{CHECKED} allow_rgb=false a", "--colors cmyk", f"{CHECKED} allow_rgb=false --colors cmyk a"),
    ([HAIRLINE], f"{CHECKED} min_line_width=1pt a", "(min_line_width)", f"{CHECKED} min_line_width=0pt a"),
    (
        TRANSPARENT,
        f"{CHECKED} allow_lost_transparency=false a -o a.ps",
        "(allow_lost",
        "--set preflight=true a",
    ),
]


@pytest.mark.parametrize(("specials", "flags", "advice", "following"), FLAGS, ids=[row[2] for row in FLAGS])
def test_the_flags_that_a_message_suggests_end_it(said, specials, flags, advice, following):
    if "cmyk" in following:
        texlive_file("FOGRA39L_coated.icc")
    document(*specials, pages=2)
    assert advice in said(flags)
    assert said(following) == ""


# A special, the advice, and the specials that follow it.
SPECIALS = [
    ("papersize=21,0cm,29,7cm,1", "as in papersize=21.0cm,29.7cm", ["papersize=21.0cm,29.7cm"]),
    (TRANSPARENT[0], "define it with pdf:put @resources", TRANSPARENT),
    ("pdf:tounicode Odd-UCS2", "name the CMap UTF8-UCS2", ["pdf:tounicode UTF8-UCS2"]),
    ('psfile="`make fig"', "run it yourself and name its output", ["psfile=fig.eps"]),
]


@pytest.mark.parametrize(("special", "advice", "following"), SPECIALS, ids=[row[1] for row in SPECIALS])
def test_the_special_that_a_message_suggests_ends_it(said, special, advice, following):
    write("fig.eps", EPS)
    document(special)
    assert advice in said("a")
    document(*following)
    assert said("a") == ""


@pytest.mark.parametrize("driver", ["", "--as dvipdfmx"])
def test_the_flag_for_offsets_serves_each_driver(said, driver):
    document("pdf:pagesize width 9cm height 9cm xoffset 1cm")
    flag = re.search(r"with (\S+) instead", said(f"{driver} a"))[1]
    document("pdf:pagesize width 9cm height 9cm")
    assert said(f"{driver} {flag} 1cm,0cm a") == ""


@pytest.mark.parametrize("driver", ["", "--as dvipdfmx"])
def test_the_flag_for_a_hooks_sheet_serves_each_driver(said, driver):
    document("!<< /PageSize [300 200] >> setpagedevice")
    flags = re.search(r"to get that sheet, use (\S+ \S+)", said(f"{driver} a -o a.pdf"))[1]
    assert said(f"{driver} {flags} a -o a.pdf") == ""
    with pikepdf.open("a.pdf") as pdf:
        assert list(pdf.pages[0].MediaBox) == [0, 0, 300, 200]


def test_the_special_for_encryption_encrypts(said):
    document()
    special = re.search(r"\\special\{(.*)\}", said("--as dvipdfmx -S a"))[1]
    document(special.replace("...", "secret"))
    assert said("--as dvipdfmx a") == ""
    with pikepdf.open("a.pdf", password="secret") as pdf:
        assert pdf.is_encrypted


LIMITS = {
    "postscript_stack": ("ps: mark 1 1 3000 {} for cleartomark", 1000),
    "postscript_depth": ("ps: /f {dup 0 gt {1 sub f} if 0 pop} def 300 f pop", 100),
    "postscript_depth (save)": ("ps: 300 {save} repeat 300 {restore} repeat", 100),
    "postscript_depth (gsave)": ("ps: 300 {gsave} repeat 300 {grestore} repeat", 100),
    "postscript_depth (clipsave)": ("ps: 300 {clipsave} repeat 300 {cliprestore} repeat", 100),
    "postscript_depth (braces)": ("ps: " + "{" * 110 + "}" * 110 + " pop", 100),
    "postscript_path_points": ("ps: 0 0 moveto 3000 {1 0 rlineto} repeat newpath", 1000),
    "postscript_megabytes": ("ps: 5000000 array pop", 10),
    "image_pixels": ("ps: 40 30 8 [1 0 0 1 0 0] (x) image", 1000),
    "image_pixels (file)": ("pdf:image (fig.png)", 1000),
}


@pytest.mark.parametrize("case", LIMITS)
def test_a_limit_names_the_setting_that_lifts_it(said, case):
    (special, low), key = LIMITS[case], "limits." + case.split()[0]
    write("fig.png", pillow_file("PNG", size=(40, 30)))
    document(special)
    assert f"({key})" in said(f"--set {key}={low} a")
    assert said(f"--set {key}={low * 20} a") == ""


def test_a_folders_own_settings_hold_once_they_are_named(said):
    document()
    write("dvipdf.yaml", b"limits:\n  postscript_seconds: 999\n")
    assert "name it with --config" in said("a")
    assert said("--config dvipdf.yaml a") == ""


def test_a_batch_shows_where_a_fault_lies_if_it_is_asked_to(tmp_path, monkeypatch, capfd):
    def fail(*arguments):
        raise KeyError("planted")

    monkeypatch.setattr(worker, "check_target", fail)
    converter = Converter(settings_from_options())
    task = Task(str(tmp_path / "a.dvi"), str(tmp_path / "a.pdf"))
    assert "DVIPDF_TRACEBACK=1 shows where" in worker._convert(converter, task).outcome.error
    assert capfd.readouterr().err == ""
    monkeypatch.setenv("DVIPDF_TRACEBACK", "1")
    worker._convert(converter, task)
    assert 'raise KeyError("planted")' in capfd.readouterr().err


def test_recover_converts_the_whole_pages(said):
    write("a.dvi", rules_dvi(3)[:-60])
    assert "after 2 whole pages (--recover" in said("a")
    assert main(["--recover", "a"]) == 0
    with open("a.pdf", "rb") as file:
        assert page_count(file.read()) == 2


FILES = {"psfile={}": "TEXPICTS", "pdf:image ({})": "TEXPICTS", "em:graph {}": "TEXPICTS"}
FILES["header={}"] = "TEXPSHEADERS"


@pytest.mark.parametrize("name", ["fig.x", "art/fig.x", "./fig.x", "../fig.x"])
@pytest.mark.parametrize("special", FILES)
def test_a_missing_file_is_found_where_the_message_says_to_put_it(said, monkeypatch, special, name):
    content = b"%!\n" if "header" in special else pillow_file("BMP")
    document(special.format(name), name="book/a.dvi")
    message = said("book/a")
    assert ("from the DVI file's folder" if "/" in name else "beside the DVI file") in message
    place = os.path.join("book", name)
    write(place, content)
    assert said("book/a") == ""
    os.remove(place)
    assert (FILES[special] in message) == (not name.startswith("."))
    if FILES[special] in message:
        write(f"elsewhere/{name}", content)
        monkeypatch.setenv(FILES[special], os.path.abspath("elsewhere") + os.pathsep)
        assert said("book/a") == ""


def test_a_picture_that_is_saved_as_advised_gives_no_warning(said):
    document("pdf:image (fig)")
    PIL.Image.new("I", (4, 4), 70000).save("fig", "TIFF")
    assert "save it with 8 or 16 bits" in said("a")
    PIL.Image.new("I;16", (4, 4), 700).save("fig", "TIFF")
    assert said("a") == ""
    exif = PIL.Image.Exif()
    exif[274] = 6  # "the 0th row is the visual right-hand side", so a viewer turns it clockwise
    write("fig", pillow_file("JPEG", exif=exif))
    assert "angle=-90" in said("a") and "save it upright" in said("a")
    write("fig", pillow_file("JPEG"))
    assert said("a") == ""


def test_an_output_with_another_name_spares_the_figure(said):
    figure = pikepdf.new()
    figure.add_blank_page()
    figure.save("a.pdf")
    document("pdf:image (a.pdf)")
    assert "give the output another name or folder" in said("a")
    assert said("a -o b.pdf") == ""
    assert "use --output-dir" in said("--batch a.dvi")
    assert said("--batch a.dvi --output-dir out") == ""


@pytest.mark.parametrize("second", ["two/a.dvi", "one/a.xdv"])
def test_each_remedy_for_an_output_that_another_source_owns_works(said, second):
    document(name="one/a.dvi")
    document(name=second)
    assert said("--batch one/a.dvi --output-dir out") == ""
    message = said(f"--batch {second} --output-dir out")
    assert "choose another --output-dir, or delete that output" in message
    assert said(f"--batch {second} --output-dir other") == ""
    if "convert both in one batch" in message:
        assert said(f"--batch one/a.dvi {second} --output-dir out") == ""
    os.remove("out/a.pdf")
    assert said(f"--batch {second} --output-dir out") == ""


@pytest.mark.parametrize("driver", ["", "--as dvipdfmx"])
def test_the_pipeline_for_a_command_runs_in_a_shell(said, driver):
    need("sh", "cat")
    document(name="my paper.dvi")
    line = re.search(r"let the shell do it: (.*)", said(f"{driver} 'my paper' -o '|cat > out'"))[1]
    subprocess.run(["sh", "-c", line.replace("dvipdf", shlex.join(COMMAND), 1)], check=True)
    with open("out", "rb") as file:
        assert file.read().startswith(b"%PDF" if driver else b"%!PS")


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif", "ppm", "svg", "txt", "html"])
def test_the_command_for_another_format_makes_that_format(said, suffix):
    document(name="FILE.dvi")
    with pytest.raises(dvipdf.UsageError) as refusal:
        check_suffix(f"FILE.{suffix}")
    assert said("FILE") == ""
    run(*str(refusal.value).partition("then run: ")[2].split())
    assert any(name.endswith("." + suffix) for name in os.listdir())
