"""What a document can have read. Every private file here is a dummy in a temporary folder."""

import ast
import gzip
import io
import re
import subprocess
import sys
from fnmatch import fnmatch
from pathlib import Path

import PIL.Image
import pytest

import dvipdf
from dvipdf.errors import ConfigError
from dvipdf.job.convert import Converter
from dvipdf.job.settings import settings_from_options
from dvipdf.texmf.finder import Finder
from tests.support.dvi import Converted, block_font, down, dvi, special, tfm, use
from tests.support.machine import bare_machine, put
from tests.support.systems import symlink
from tests.support.tools import texlive_file, typeset

SECRET = b"hunter2"
EPS = b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 9 9 rectfill\n"
# Each of these holds a signature, or something like one, but is no figure or font.
PRIVATE = {
    "settings": b"DB_PASSWORD hunter2\nhunter2 hunter2 <hunter2\n",
    "database": b"SQLite format 3\0\x10\0 Pa%!x\nhunter2\n",
    "mail": b"From: ann\n\n%PDF-1.4\nhunter2\n",
    "tex source": b"%!TEX program = latex\nhunter2\n",
    "notes": b"P1 hunter2hunter2 is urgent\n",
    "archive": gzip.compress(b"backup\0%!\nhunter2\n"),
    "lisp": b"(hunter2 hunter2)\n",
}


def map_line(line):
    return special(f"pdf:mapline {line}") + use("blocks") + b"A"


# Every way in which a document names a file, as a function from that name to the page's commands.
WAYS = {
    **{
        text: lambda name, text=text: special(text.replace("FILE", name))
        for text in (
            *("psfile=FILE", "header=FILE", "ps: plotfile FILE", "epsfile=FILE", "FILE", "em:graph FILE"),
            *('psfile="`gunzip -c FILE"', "ps: (FILE) run", "ps: (FILE) status", "ps: (FILE) findfont"),
            "ps: (FILE) (r) file 99 string readstring pop cvn load",
            "ps: [/_objdef {s} /type /stream /OBJ pdfmark [{s} (FILE) (r) file /PUT pdfmark",
            *("pdf:image (FILE)", "pdf:epdf (FILE)", "pdf:mapfile FILE", "x:fontmapfile FILE"),
            "pdf:fstream @s (FILE) << /Type /Metadata >>",
        )
    },
    **{
        line: lambda name, line=line: map_line(line.replace("FILE", name))
        for line in (
            *("blocks Blocks <FILE", "blocks FILE Times-Roman", "blocks unicode FILE", "blocks default FILE"),
            *("blo@FILE@ unicode absent.otf", 'blocks Times-Roman "E ReEncodeFont" <[FILE'),
        )
    },
    "font": lambda name: use(name) + b"A",
    "LuaTeX's font": lambda name: use(f"[{name}]") + b"A",
}

# Converts each DVI file that it is given, and prints the warnings and the name of each file that it opens.
WATCHED = """
import io, sys, dvipdf
sys.addaudithook(lambda event, details: event == "open" and print("opened", ascii(details[0])))
for source in sys.argv[1:]:
    for format in ("pdf", "ps"):
        dvipdf.convert(source, io.BytesIO(), profile="untrusted", format=format)
"""


@pytest.fixture
def work(tmp_path, monkeypatch):
    folder = bare_machine(tmp_path, monkeypatch)
    block_font(folder)
    return folder


def converted(data, **options):
    """The output, uncompressed, and the warnings."""
    out = io.BytesIO()
    result = dvipdf.convert(data, out, compression=0, make_fonts=False, **options)
    return out.getvalue(), [str(warning) for warning in result.warnings]


@pytest.mark.parametrize("way", WAYS)
def test_no_private_file_reaches_the_output_or_a_message(work, tmp_path, way):
    names = [".env", "../private/a.dat", *(f"../private/a.{end}" for end in ("pl", "enc", "pfb", "map"))]
    for content in PRIVATE.values():
        for name in names:
            put(work / name, content)
        for name in names if content is PRIVATE["settings"] else names[:2]:
            page = WAYS[way](name) + special("pdf:put @catalog << /Kept @s >>") * ("fstream" in way)
            for format in ("pdf", "ps"):
                output, warnings = converted(dvi(page), format=format)
                assert SECRET not in output and SECRET.decode() not in str(warnings), (name, content)


def test_under_untrusted_no_file_outside_is_opened_whatever_it_holds(work, tmp_path):
    suffixes = ("eps", "tfm", "pl", "vf", "pfb", "otf", "enc", "sfd", "map", "afm")
    for suffix in suffixes:
        for folder in (tmp_path / "private", work / ".private"):
            put(folder / f"a.{suffix}", EPS)
    put(work / "mine.eps", EPS)
    put(work / "texfonts.map", "include ../private/a.map\n")
    names = [f"{folder}/a.{end}" for folder in ("../private", ".private") for end in suffixes] + ["mine.eps"]
    sources = [
        put(work / f"{number}.dvi", dvi(*(way(name) for name in names)))
        for number, (text, way) in enumerate(WAYS.items())
        if "FILE" in text and not text.startswith("blo")
    ]
    fonts = b"".join(use(each, number=n) + b"A" for n, each in enumerate(names + [f"[{x}]" for x in names]))
    sources += [put(work / "fonts.dvi", dvi(fonts))]
    for number, name in enumerate(names):
        lines = [way for text, way in WAYS.items() if text.startswith("blo")]
        sources += [put(work / f"m{number}-{n}.dvi", dvi(way(name))) for n, way in enumerate(lines)]
    done = subprocess.run(
        [sys.executable, "-c", WATCHED, *sources], capture_output=True, text=True, check=True
    )
    opened = [line.replace(str(tmp_path), "") for line in done.stdout.splitlines()]
    assert any("mine.eps" in line for line in opened)
    assert [line for line in opened if re.search(r"private[\\/]+a\.", line)] == []


def picture(format):
    out = io.BytesIO()
    PIL.Image.new("RGB", (9, 9)).save(out, format)
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [EPS, gzip.compress(EPS), b"\x04" + EPS, b"\x1b%-12345X@PJL ENTER LANGUAGE=POSTSCRIPT\r\n" + EPS]
    + [picture(format) for format in ("PNG", "JPEG", "PDF", "BMP", "PPM")],
    ids=range(9),
)
@pytest.mark.parametrize("text", ["psfile=../a.fig llx=0 lly=0 urx=9 ury=9", "pdf:image (../a.fig)"])
def test_a_true_figure_outside_is_painted_but_not_under_untrusted(work, tmp_path, content, text):
    put(tmp_path / "a.fig", content)
    page = dvi(down(1 << 22) + special(text))
    usual = Converted(work, page)
    assert usual.warnings == [] and usual.ink() is not None
    [warning] = Converted(work, page, profile="untrusted").result.warnings
    assert warning.kind == "refused" and "copy it beside the DVI file" in warning.message
    put(work / "a.fig", content)
    assert Converted(work, dvi(special(text.replace("../", ""))), profile="untrusted").warnings == []


def test_a_font_outside_is_refused_even_if_an_earlier_document_has_used_it(work, tmp_path):
    put(tmp_path / "other/wide.tfm", tfm({65: 1.0}))
    put(tmp_path / "other/a.dvi", dvi(use("wide") + b"A"))
    put(work / "b.dvi", dvi(use("../other/wide") + b"A"))
    symlink(tmp_path / "other/wide.tfm", work / "wide.tfm")
    for profile, is_read in (("untrusted", False), (None, True)):
        converter = Converter(settings_from_options(profile=profile))
        for source in (
            tmp_path / "other/a.dvi",
            work / "b.dvi",
            put(work / "c.dvi", dvi(use("wide") + b"A")),
        ):
            warnings = converter.convert(str(source), io.BytesIO()).warnings
            is_refused = any("was not read" in warning.message for warning in warnings)
            assert is_refused == (not is_read and "other" not in Path(source).parts)


def test_installed_fonts_work_under_untrusted_and_a_copy_outside_only_without_it(tmp_path, monkeypatch):
    put(tmp_path / "copy.pfb", Path(texlive_file("cmr10.pfb")).read_bytes())
    put(tmp_path / "copy.enc", Path(texlive_file("8r.enc")).read_bytes())
    (work := tmp_path / "work").mkdir()
    monkeypatch.chdir(work)
    source = typeset(work, r"\font\t=ptmr7t \t Times $x^2$ \rm roman\bye")
    installed = Converted(work, source, profile="untrusted")
    assert installed.warnings == [] and "Times" in installed.text()
    line = 'cmr10 CMR10 "TeXBase1Encoding ReEncodeFont" <../copy.enc <../copy.pfb'
    page = dvi(special(f"pdf:mapline {line}") + use("cmr10") + b"A")
    assert Converted(work, page).warnings == []
    assert "copy.pfb was not read" in Converted(work, page, profile="untrusted").warnings[0]


def test_links_count_in_a_folder_of_the_users_but_not_in_the_documents(work, tmp_path, monkeypatch):
    private = put(tmp_path / "private/a.sfd")
    (tmp_path / "fonts").mkdir()
    symlink(private, tmp_path / "fonts/a.sfd")
    symlink(private, work / "a.sfd")
    symlink(tmp_path / "private", work / "figures")
    paths = {"fonts": str(tmp_path / "fonts"), "figure": "figures"}
    converter = Converter(settings_from_options(profile="untrusted", paths=paths))
    job = converter.open(dvi(b""))
    assert job.finder.may_read(str(tmp_path / "fonts/a.sfd"))
    assert not any(map(job.finder.may_read, [private, str(work / "a.sfd"), str(work / "figures/a.sfd")]))
    assert not Finder.plain().may_read(private)


@pytest.mark.parametrize(
    "setting",
    [
        *(
            "headers: [.env]",
            "extra_maps: [.git/a.map]",
            "paths: {figure: [.git]}",
            "output_intent: ../a.icc",
        ),
        *("headers: ['{../../a,b}/c']", "headers: [$SECRET]"),
    ],
)
def test_a_folders_own_settings_cannot_open_the_gate(work, setting):
    put(work / "dvipdf.yaml", setting)
    with pytest.raises(ConfigError, match=r"own dvipdf\.yaml cannot"):
        settings_from_options()


def test_a_private_file_that_is_linked_as_settings_or_as_a_map_is_not_quoted(work, tmp_path):
    private = put(tmp_path / "private", "hunter2: hunter2 <\n")
    symlink(private, work / "psfonts.map")
    warnings = str(converted(dvi(use("blocks") + b"A"))[1])
    assert "psfonts.map was not read" in warnings and "hunter2" not in warnings
    symlink(private, work / "dvipdf.yaml")
    with pytest.raises(ConfigError, match="links to a file") as caught:
        settings_from_options()
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("pdf:fstream @s# (a.eps)", {}),
        ("pdf:fstream @s# (a.eps) << /Type /Metadata >>", {"tight": True}),
        ("psfile=a.eps", {"format": "ps"}),
        ("ps: plotfile a.eps", {"format": "ps"}),
        ("psfile=#.eps", {}),
    ],
)
def test_what_a_document_embeds_is_totalled(work, text, options):
    for name in ("a", *range(4)):
        put(work / f"{name}.eps", EPS + b"%" + b"x" * 300_000 + b"\n")
    for count, is_refused in ((2 if "format" in options else 3, False), (4, True)):
        page = b"".join(special(text.replace("#", str(number))) for number in range(count))
        warnings = converted(dvi(page), limits={"embedded_megabytes": 1}, **options)[1]
        assert ("1 MB (limits.embedded_megabytes)" in str(warnings)) == is_refused


# The modules that may open a file by its name, and what they open. Anything else must ask the gate.
OPENERS = {
    "the gate": "texmf/gate.py texmf/files.py",
    "what the user names": "cli/*.py job/source.py job/config/*_file.py foundry/* job/batch/report.py",
    "outputs": "job/target.py job/partial_files.py",
    "the installation's own lists": "texmf/database.py texmf/texmf_cnf.py",
    "the cache": "texmf/cache.py texmf/cached_table.py texmf/kpsewhich.py texmf/mktexpk.py "
    "job/batch/ledger.py",
    "pipes and the system's figures": "job/batch/worker.py devices/pdf/compressing_process.py "
    "postscript/process_size.py",
}
# Calls that open a file, or that let a path pass for admitted.
OPENING = re.compile(
    r"((io|os|gzip|codecs|builtins|pikepdf|.*Image|.*Pdf)\.)?open|.*\b(read_regular_file|read_head|AdmittedPath"
    r"|FileIO|TTFont|TTCollection|PdfDocument|getOpenProfile|Path|copyfile|mmap)"
)
# Such a call is harmless on bytes in memory, on a file of the package, and on a stream that is open already.
HARMLESS = re.compile(r"(io\.)?BytesIO\(|os\.path\.join\(os\.path\.dirname\(__file__\)|self\.plain$|stream$")


def ways_around_the_gate(source):
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call) and node.args]
    has_pathlib = "pathlib" in source
    return [
        ast.unparse(call)
        for call in calls
        if OPENING.fullmatch(name := ast.unparse(call.func))
        and (has_pathlib or not name.endswith("Path") or name == "AdmittedPath")
        and not HARMLESS.match(ast.unparse(call.args[0]))
    ]


def test_no_code_opens_a_documents_file_but_through_the_gate():
    for call in ("open(name)", "PIL.Image.open(name)", "pikepdf.open(name)", "AdmittedPath(name)"):
        assert ways_around_the_gate(call) == [call]
    package = Path(dvipdf.__file__).parent
    patterns = " ".join(OPENERS.values()).split()
    found = {
        name: calls
        for path in package.rglob("*.py")
        if not any(fnmatch(name := path.relative_to(package).as_posix(), each) for each in patterns)
        and (calls := ways_around_the_gate(path.read_text(encoding="utf-8")))
    }
    assert found == {}
