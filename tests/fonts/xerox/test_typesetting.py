"""From a Xerox file through TeX to the ink and text of a PDF file."""

import pypdfium2
import pytest

from dvipdf.foundry.conversion.convert import convert_font
from dvipdf.job.convert import Converter
from dvipdf.job.settings import settings_from_options
from tests.support import xerox
from tests.support.tools import outside_files, run, typeset


def set_line(folder, font, text, special="", **options):
    """The page's text, and its black pixels at 72 dpi from the origin of the line."""
    box = rf"\vbox to 0pt{{\vss\hbox{{{special}\smash{{\f {text}}}}}}}"
    dvi = typeset(folder, rf"\font\f={font} \shipout{box}\end")
    result = Converter(settings_from_options(**options)).convert(str(dvi), str(folder / "doc.pdf"))
    assert not result.warnings
    page = pypdfium2.PdfDocument(folder / "doc.pdf")[0]
    image = page.render(scale=8, grayscale=True, crop=(0, page.get_height() - 100, page.get_width() - 300, 0))
    pixel = image.to_pil().load()
    black = {(x - 72, 71 - y) for x in range(299) for y in range(99) if pixel[8 * x + 4, 8 * y + 4] < 128}
    return run("pdftotext", folder / "doc.pdf", "-", text=True).stdout.strip(), black


F_THEN_BAR = {(1, -1), (1, 0), (2, 0), (1, 1), (1, 2), (2, 2), (3, 2)} | {(5 + x, 0) for x in range(20)}


def test_a_font_converted_to_pk_and_tfm_gives_its_ink_and_text(tmp_path):
    (tmp_path / "Alto10.al").write_bytes(xerox.al_file())
    convert_font(str(tmp_path / "Alto10.al"), [str(tmp_path / "made.tfm"), str(tmp_path / "made.72pk")])
    assert set_line(tmp_path, "made", "FG", resolution=72) == ("FG", F_THEN_BAR)


def test_the_driver_finds_a_xerox_file_by_the_fonts_name(tmp_path):
    (tmp_path / "ALTO10.AL").write_bytes(xerox.al_file())
    convert_font(str(tmp_path / "ALTO10.AL"), [str(tmp_path / "Alto10.tfm")])
    assert set_line(tmp_path, "Alto10", "FG") == ("FG", F_THEN_BAR)


def test_a_map_line_names_a_spline_font_whose_counters_stay_open(tmp_path):
    (tmp_path / "TEST.UC1-SF").write_bytes(xerox.SF_FILE)
    convert_font(str(tmp_path / "TEST.UC1-SF"), [str(tmp_path / "rings.tfm")])
    text, black = set_line(tmp_path, "rings at 10bp", "OO", r"\special{pdf:mapline rings <TEST.UC1-SF}")
    ring = {(x, y) for x in range(8) for y in range(8) if not (2 <= x < 6 and 2 <= y < 6)}
    assert (text, black) == ("OO", ring | {(x + 9, y) for x, y in ring})


@pytest.mark.parametrize("file", ["al/TIMESROMAN10.AL", "strike/gacha10.strike", "ep/st8.ep"])
def test_a_sentence_in_a_real_font_can_be_found_again(file, tmp_path):
    source = outside_files("xerox") / file
    (tmp_path / source.name).write_bytes(source.read_bytes())
    convert_font(str(source), [str(tmp_path / "real.tfm")])
    (tmp_path / "own.map").write_text(f"real <{source.name}\n")
    text, black = set_line(tmp_path, "real", "Printed at PARC, 1980.", extra_maps=[str(tmp_path / "own.map")])
    assert text == "Printed at PARC, 1980."
    assert len(black) > 100
