"""From a Japanese, Omega or subfont name to the glyphs on the page."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pikepdf
import pytest
import reportlab

import dvipdf
from dvipdf.fonts.cid import free_fonts
from dvipdf.foundry.inspection.show import show_font
from tests.support.dvi import (
    PT,
    Converted,
    block_font,
    char,
    dvi,
    save,
    special,
    tfm,
    use,
    virtual_font,
    walk,
)
from tests.support.example_results import Run
from tests.support.tools import ROOT, need, run, texlive_file
from tests.support.wide_fonts import jfm, ofm

VERA = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"
A_IN_JIS = char(0x2422)  # the hiragana a


@pytest.fixture
def folder(tmp_path):
    """A folder whose kanjix.map embeds nothing, as Debian's may."""
    for name in ("rml.tfm", "HaranoAjiMincho-Regular.otf"):
        texlive_file(name)
    lines = ["rml H !Ryumin-Light", "gbm H !GothicBBB-Medium,Bold", "uprml-h UniJIS-UTF16-H !Ryumin-Light"]
    (tmp_path / "kanjix.map").write_text("\n".join(lines))
    return tmp_path


def convert(folder, *commands, **options):
    """The converted page. Its `fonts` tell for the name of each font whether it is embedded."""
    page = Converted(folder, dvi(b"".join(commands)), **options)
    dvipdf.convert(folder / "doc.dvi", folder / "doc.pdf", make_fonts=False, **options)
    with pikepdf.open(folder / "doc.pdf") as pdf:
        page.fonts = {
            str(item.FontName)[1:].rpartition("+")[2]: "/FontFile2" in item or "/FontFile3" in item
            for item in pdf.objects
            if isinstance(item, pikepdf.Dictionary) and item.get("/Type") == "/FontDescriptor"
        }
    return page


@pytest.mark.parametrize(
    ("name", "code", "text", "font"),
    [
        ("min10", 0x2422, "あ", "HaranoAjiMincho-Regular"),
        ("goth10", 0x2422, "あ", "HaranoAjiGothic-Bold"),
        ("upjisr-h", 0x20B9F, "\U00020b9f", "HaranoAjiMincho-Regular"),
        # This kanjix.map lacks the font, so the printer's name in psfonts.map counts.
        ("otf-cjmr-h", 1125, "亜", "HaranoAjiMincho-Regular"),
    ],
)
def test_a_free_font_is_embedded_where_the_map_embeds_nothing(folder, name, code, text, font):
    page = convert(folder, use(name), char(code))
    assert (page.warnings, page.text(), page.fonts) == ([], text, {font: True})


def test_embed_resident_false_keeps_the_name(folder):
    page = convert(folder, use("min10"), A_IN_JIS, embed_resident=False)
    assert (page.warnings, page.fonts) == ([], {"Ryumin-Light": False})


def test_with_no_free_font_the_warning_names_a_package(folder, monkeypatch):
    monkeypatch.setattr(free_fonts, "_families", lambda *_: [])
    page = convert(folder, use("min10"), A_IN_JIS)
    (warning,) = page.warnings
    assert "haranoaji" in warning and page.fonts == {"Ryumin-Light": False}


def test_a_lost_font_file_gets_a_stand_in_and_a_warning(folder):
    page = convert(folder, special("pdf:mapline rml H :1:lostgothic.ttc"), use("min10"), A_IN_JIS)
    (warning,) = page.warnings
    assert "lostgothic.ttc was not found" in warning and page.fonts == {"HaranoAjiGothic-Medium": True}


@pytest.mark.parametrize("way", ["kanjix.map", "line", "file", "added map"])
def test_a_line_is_obeyed_wherever_it_stands(folder, way):
    line = "rml H HaranoAjiGothic-Heavy.otf %!PS a remark"
    (folder / ("kanjix.map" if way == "kanjix.map" else "own.map")).write_text(line)
    specials = {"line": special(f"pdf:mapline {line}"), "file": special("pdf:mapfile own.map")}
    options = {"extra_maps": [folder / "own.map"]} if way == "added map" else {}
    page = convert(folder, specials.get(way, b""), use("jis"), A_IN_JIS, **options)
    assert (page.warnings, page.fonts) == ([], {"HaranoAjiGothic-Heavy": True})


@pytest.mark.parametrize(
    "line", ["part@cut@ unicode {}", "part@cut@ <{} PidEid=3,1", "partb unicode {} -m sfd:cut,b"]
)
def test_a_subfont_takes_its_characters_from_the_sfd_file(tmp_path, line):
    (tmp_path / "cut.sfd").write_text("a 0x41\nb 2: 0x58_0x5A\n")
    (tmp_path / "partb.tfm").write_bytes(tfm(dict.fromkeys(range(9), 0.7)))
    (tmp_path / VERA.name).write_bytes(VERA.read_bytes())
    (tmp_path / "kanjix.map").write_text(line.format(VERA.name))
    page = convert(tmp_path, use("partb"), b"\4\2\5")
    (warning,) = page.warnings
    assert page.text()[:2] == "ZX" and "no glyph for the code 0x5" in warning


def test_a_japanese_virtual_font_sets_a_character_with_no_packet_in_its_first_font(folder):
    virtual_font(folder, "own", {0: ("uprml-h", 1.0)}, {0x3001: char(0x3002)}, long=True)
    (folder / "own.tfm").write_bytes(jfm())
    assert convert(folder, use("own"), char(0x3001), char(0x3042)).text() == "。あ"


def test_an_ovf_file_sets_wide_codes_by_the_widths_of_its_ofm_file(tmp_path):
    block_font(tmp_path)
    virtual_font(tmp_path, "wide", {0: ("blocks", 1.0)}, {0x10: b"A", 0x11: b"B"}, long=True)
    data = (tmp_path / "wide.vf").read_bytes()
    (tmp_path / "wide.ovf").write_bytes(data.replace(b"\0\0\0\x11\0\x10", b"\0\0\x04\x11\0\x10"))
    for suffix in ("vf", "tfm"):
        (tmp_path / f"wide.{suffix}").unlink()
    (tmp_path / "wide.ofm").write_bytes(ofm(0x410, [(1, 1), (1, 2)], 0))
    # 0x410 has no packet, and must not be taken for 0x10.
    glyphs = walk(tmp_path, use("wide"), char(0x411), char(0x410), char(0x411))
    assert glyphs == [("blocks", 66, 0, 0), ("blocks", 66, 15 * PT, 0)]


@pytest.mark.parametrize(
    ("file", "start", "megabytes"),
    [
        ("own.tfm", jfm()[:40], 16),
        ("own.ofm", ofm(0, [(9, 1)], 1)[:130], 16),
        ("own.ovf", b"\xf7\xca", 32),
        ("cut.sfd", b"n 9_1", 4),
    ],
)
@pytest.mark.parametrize("is_oversized", [False, True])
def test_a_damaged_or_oversized_file_counts_as_missing(tmp_path, file, start, megabytes, is_oversized):
    with (tmp_path / file).open("wb") as stream:
        stream.write(start)
        stream.truncate(megabytes * 2**20 + 1 if is_oversized else None)
    family = special("pdf:mapline ow@cut@ unicode a.ttf") if file == "cut.sfd" else b""
    warnings = Converted(tmp_path, dvi(family + use("own") + b"A")).warnings
    assert any(file in line and (f"{megabytes} MB" in line) == is_oversized for line in warnings)
    assert any("the font own is missing" in line for line in warnings)


def test_a_latin_document_reads_none_of_this(folder):
    texlive_file("ptmr7t.vf")
    (folder / "kanjix.map").write_bytes(b"a \0 would get a warning")
    save(folder, dvi(use("cmr10") + b"A" + use("ptmr7t", number=1) + b"A"))
    code = "import sys, dvipdf; print(dvipdf.convert('doc.dvi', 'doc.pdf').warnings, *sys.modules)"
    out = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True, check=True)
    assert "dvipdf.formats.vf" in out.stdout
    for word in ("kanjix", "fonts.cid", ".jfm", ".ofm", ".sfd", ".vf_index"):
        assert word not in out.stdout


@pytest.mark.parametrize(
    ("font", "glyph", "wanted"),
    [
        ("tmin10", "0x2422", "vertical (JFM)"),
        ("upjisr-h", "あ", "uprml-h"),
        ("otf-cjmr-h.ofm", "1125", "CMap"),
    ],
)
def test_show_describes_and_draws_these_fonts(folder, monkeypatch, font, glyph, wanted):
    monkeypatch.chdir(folder)
    description = show_font(font, [glyph], half_blocks=False)
    assert wanted in description.text and "##" in description.text and not description.warnings


def test_postscript_output_carries_the_free_font(folder):
    result = dvipdf.convert(save(folder, dvi(use("min10") + A_IN_JIS)), folder / "doc.ps")
    written = (folder / "doc.ps").read_bytes()
    assert not result.warnings and b"HaranoAjiMincho" in written and b"Ryumin" not in written


def test_the_manuals_example_gives_its_text(folder):
    need("uplatex")
    page = (ROOT / "docs" / "japanese.md").read_text(encoding="utf-8")
    source, commands = re.findall(r"(?:^    \S.*\n)+", page, re.MULTILINE)[:2]
    (folder / "japanese.tex").write_text(source, encoding="utf-8")
    variables = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = run("bash", "-ec", commands, cwd=folder, env=variables, text=True, input="")
    assert "UniJIS-UTF16-H" in done.stdout and "dvipdf: " not in done.stderr
    assert "春の海、秋の空。" in Run(folder, "").text("japanese.pdf").replace(" ", "")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("H HaranoAjiGothic-Bold.otf -s .25 -e .5", (0.25, 0.5, 0, 0)),
        ("H HaranoAjiGothic-Bold -b 0.5", (0, 1, 0.5 / (10 * 72 / 72.27), 0)),
        ("V HaranoAjiGothic-Bold.otf", (0, 1, 0, 1)),
        ("unicode HaranoAjiGothic-Bold.otf -w 1", (0, 1, 0, 1)),
    ],
)
def test_a_lines_flags_shape_the_face(folder, words, expected):
    texlive_file("HaranoAjiGothic-Bold.otf")
    code = A_IN_JIS if "unicode" not in words else char(0x3042)
    page = special(f"pdf:mapline rml {words}") + use("rml") + code
    events = dvipdf.read(save(folder, dvi(page))).pages[0].events
    (face,) = [event.font.face for event in events if isinstance(event, dvipdf.GlyphRun)]
    assert "HaranoAjiGothic-Bold" in face.name
    assert (face.slant, face.extend, face.embolden, face.writing_mode) == pytest.approx(expected)
