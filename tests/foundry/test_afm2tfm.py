import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest
import reportlab
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from dvipdf import foundry
from dvipdf.cli.font.main import main
from dvipdf.errors import DvipdfError
from dvipdf.formats.encoding import decode_encoding
from dvipdf.formats.fontmap import parse_map_line
from dvipdf.formats.tfm import UNITY, decode_metrics
from dvipdf.foundry.textfonts import program
from tests.support.tools import ROOT, need, run, texlive_file, typeset

AFM = """StartFontMetrics 2.0
FontName Test
StartCharMetrics 10
C 32 ; WX 250 ; N space ; B 0 0 0 0 ;
C 49 ; WX 500 ; N one ; B 0 0 400 700 ;
C 65 ; WX 700 ; N A ; B 0 0 700 700 ;
C 83 ; WX 550 ; N S ; B 0 0 500 700 ;
C 86 ; WX 720 ; N V ; B 0 0 740 700 ;
C 97 ; WX 440 ; N a ; B 0 0 400 450 ;
C 102 ; WX 330 ; N f ; B 0 0 400 700 ; L i fi ;
C 105 ; WX 280 ; N i ; B 0 0 200 700 ;
C 174 ; WX 560 ; N fi ; B 0 0 500 700 ;
C 194 ; WX 300 ; N acute ; B 0 500 300 700 ;
C 251 ; WX 500 ; N germandbls ; B 0 0 500 700 ;
C -1 ; WX 700 ; N Aacute ; B 0 0 700 900 ;
EndCharMetrics
KPX A V -100
KPX V A -5
KPX one one -40
CC Aacute 2 ; PCC A 0 0 ; PCC acute 190 200 ;
"""
VERA = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "test.afm").write_text(AFM)


def tex_widths(font, *texts):
    """The width of each text as TeX sets it, in thousandths of an em."""
    boxes = "".join(rf"\setbox0\hbox{{\x {text}}}\immediate\write16{{<\the\wd0>}}" for text in texts)
    typeset(Path(), rf"\font\x={font} at 1000pt {boxes}\bye")
    widths = [float(width) for width in re.findall(r"<(-?[\d.]+)pt>", Path("doc.log").read_text())]
    return pytest.approx(widths, abs=0.02)


def texlive_map(font, code):
    listing = " ".join(run("vftovp", "-charcode-format=octal", font, text=True).stdout.split())
    return re.search(rf"\(CHARACTER O {code:o} .*?\(MAP (.*?) \) \)", listing)[1]


def write_encoding(names, comments=""):
    vector = " ".join("/" + names.get(code, ".notdef") for code in range(256))
    Path("mine.enc").write_text(f"{comments}\n/Mine [{vector}] def\n")


@pytest.mark.parametrize("options", ["", "-T 8r.enc -s 0.167 -e 1.2"])
def test_the_raw_font_has_the_metrics_and_map_line_of_dvipss_afm2tfm(capsys, options):
    shutil.copy(texlive_file("ptmri8a.afm"), "times.afm")
    their_line = run("afm2tfm", "times.afm", *options.split(), "raw", text=True).stdout
    theirs = decode_metrics(Path("raw.tfm").read_bytes(), "raw.tfm")
    assert main(["afm2tfm", "times.afm", *options.split(), "raw"]) == 0
    ours = decode_metrics(Path("raw.tfm").read_bytes(), "raw.tfm")
    assert ours.characters.keys() == theirs.characters.keys()
    assert ours.em_widths() == pytest.approx(theirs.em_widths(), abs=0.001)  # theirs are whole thousandths
    assert ours.params[:2] == pytest.approx(theirs.params[:2], abs=UNITY / 1000)
    entries = [parse_map_line(line, "") for line in (capsys.readouterr().out, their_line)]
    assert entries[0]._replace(postscript="") == entries[1]._replace(postscript="")


def test_tex_finds_the_ligatures_and_kerns_of_the_afm_file():
    outcome = foundry.afm2tfm("test", "raw", virtual="v")
    assert outcome.outputs == ["raw.tfm", "v.vpl", "v.vf", "v.tfm"]
    assert "the font lacks Gamma Delta" in str(outcome.problems[0])
    assert tex_widths("v", "AV", "fi", r"\char12", "11", r"\char19AV") == [1320, 560, 560, 1000, 1320]


def test_a_composite_is_set_from_its_parts_slanted_and_extended():
    write_encoding({1: "Aacute"})
    outcome = foundry.afm2tfm("test", "raw", virtual="v", layout="mine", slant=0.6, extend=2, extras=False)
    assert outcome.text == 'raw Test " 0.6 SlantFont 2 ExtendFont "'
    # 190 * 2 + 200 * 0.6 across, and 200 up
    expected = "(PUSH) (SETCHAR O 101) (POP) (MOVERIGHT R 0.5) (MOVEDOWN R -0.2) (SETCHAR O 302)"
    assert texlive_map("v", 1) == expected
    assert len(decode_metrics(Path("v.tfm").read_bytes(), "v.tfm").characters) == 1


def test_small_capitals_are_scaled_capitals_with_their_kerns():
    assert main(["afm2tfm", "test", "-V", "v", "-c", "0.5", "raw"]) == 0
    assert tex_widths("v", "A", "a", "aV", r"\ss") == [700, 350, 350 - 50 + 720, 550]
    assert texlive_map("v", ord("a")) == "(SELECTFONT D 1) (SETCHAR O 101)"


def test_an_encodings_own_rules_replace_the_usual_ones():
    rules = "% LIGKERN A {} * ; a a |=:|> i ; || = 0 ; || S =:| f ; S || |=: a ; what?"
    write_encoding({ord(letter): letter for letter in "AVSaif"} | {49: "one"}, rules)
    outcome = foundry.afm2tfm("test", "raw", virtual="v", layout="mine.enc")
    assert tex_widths("v", "AV", "11", "aa", "Si", "iS") == [
        1420,
        960,
        1160,
        330 + 550 + 280,
        280 + 550 + 440,
    ]
    assert [(problem.line, problem.column) for problem in outcome.problems] == [(1, rules.index("what") + 1)]


def test_the_smallest_kerns_give_way_when_the_table_is_full(monkeypatch):
    monkeypatch.setattr(program, "MAX_STEPS", 3)
    outcome = foundry.afm2tfm("test", "raw", virtual="v")
    assert "cannot hold all the kerns" in str(outcome.problems[-1])
    assert tex_widths("v", "AV", "VA") == [1320, 1420]


def test_opentype_features_become_ligatures_and_kerns():
    widths = {".notdef": 0, "A": 1400, "V": 1440, "T": 1200, "f": 660, "i": 560, "f_f": 1200, "f_f_i": 1700}
    builder = FontBuilder(2000)
    builder.setupGlyphOrder(list(widths))
    builder.setupCharacterMap({ord(name): name for name in "AVTfi"})
    builder.setupGlyf({name: TTGlyphPen(None).glyph() for name in widths})
    builder.setupHorizontalMetrics({name: (width, 0) for name, width in widths.items()})
    builder.setupHorizontalHeader()
    builder.setupNameTable({"psName": "Made-Up"})
    builder.setupPost()
    features = """
        lookup pairs useExtension { pos A V -200; pos [A] [V T] -80; } pairs;
        feature kern { lookup pairs; } kern;
        feature liga { sub f f by f_f; sub f f i by f_f_i; } liga;
    """
    addOpenTypeFeaturesFromString(builder.font, features)
    builder.save("made.ttf")
    outcome = foundry.afm2tfm("made.ttf", "raw", virtual="v")
    assert outcome.text == 'raw Made-Up " Enc-raw ReEncodeFont " <raw.enc <made.ttf'
    assert tex_widths("v", "AV", "AT", "VA", "ffi") == [1320, 1260, 1420, 850]
    assert decode_encoding(Path("raw.enc").read_bytes(), "raw.enc").glyph_names[14] == "f_f_i"


def test_a_truetype_fonts_kern_table_is_used():
    font = TTFont(VERA)
    width = font["hmtx"]["A"][0] + font["hmtx"]["V"][0]
    kern = font["kern"].kernTables[0]["A", "V"]
    foundry.afm2tfm(VERA, "raw", virtual="v")
    assert kern and tex_widths("v", "AV") == [width / 2.048 + round(kern / 2.048)]


def test_names_in_the_font_stay_text():
    Path("test.afm").write_text(AFM.replace("FontName Test", 'FontName T)(e"s <t'))
    assert foundry.afm2tfm("test", "raw", virtual="v").text == "raw Test"


@pytest.mark.parametrize(
    ("font", "options", "message"),
    [
        ("test", {"virtual": "test"}, "both the raw and the virtual font"),
        ("test", {"raw": "a b"}, "a map line cannot hold"),
        ("test", {"extend": 0}, "extension must be"),
        ("test", {"slant": float("nan")}, "slant must be"),
        ("test", {"layout": "absent"}, "absent.enc: not found"),
        ("absent", {}, "absent.afm: not found"),
        ("cut.ttf", {}, "cut.ttf: cannot read the font"),
        ("a.pfb", {}, "give its AFM file"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(font, options, message):
    Path("cut.ttf").write_bytes(VERA.read_bytes()[:500])
    Path("a.pfb").write_bytes(b"\x80\x01\0\0\0\0")
    with pytest.raises(DvipdfError, match=message):
        foundry.afm2tfm(font, **options)
    assert not list(Path().glob("*.tfm"))


def test_the_manuals_walk_leads_from_a_font_file_to_a_pdf_set_in_it():
    need("tex", "pdffonts", "pdftotext")
    section = (ROOT / "docs" / "font-tools.md").read_text().partition("## From a font file to a PDF")[2]
    shutil.copy(VERA, "Vera.ttf")
    Path("hello.tex").write_text(re.search(r"```tex\n(.*?)```", section, re.S)[1])
    commands = re.search(r"```sh\n(.*?)```", section, re.S)[1]
    run("sh", "-ec", f"PATH={shlex.quote(str(Path(sys.executable).parent))}:$PATH\n{commands}")
    fonts = run("pdffonts", "hello.pdf", text=True).stdout.splitlines()[2:]
    assert fonts and all("BitstreamVeraSans-Roman" in line and "yes yes yes" in line for line in fonts)
    text = run("pdftotext", "hello.pdf", "-", text=True).stdout
    assert " ".join(text.split()) == "“A fine AVENUE” — in SMALL CAPITALS."
