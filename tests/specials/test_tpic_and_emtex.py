import pytest

from dvipdf.graphics.operations import FillPath, StrokePath
from dvipdf.specials import tpic
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.emtex import EmtexDialect
from dvipdf.specials.tpic import TpicDialect
from tests.support.pages import by_dvips, convert, wrong_pixels
from tests.support.pictures import bare_context, pillow_file
from tests.support.tools import typeset

FIGURES = [
    "pn 20|pa 0 0|pa 1000 500|pa 2000 0|fp",
    "bk|pa 0 600|pa 500 600|pa 500 900|pa 0 600|ip|wh|ia 400 700 50 50 0 6.3",
    "ar 3000 400 400 300 0 6.2832|ar 4000 400 300 300 2 1",
    "pa 500 1000|pa 2000 1000|pa 2500 1500|da 0.1|pa 500 1700|pa 2500 1700|dt 0.1",
    "pa 3000 1000|pa 3500 1400|pa 4000 1000|pa 4500 1400|sp",
    "pa 3000 1500|pa 3500 1900|pa 4000 1500|sp 0.1",
]


def specials(commands):
    return "".join(rf"\special{{{command}}}" for command in commands.split("|"))


def test_tpic_figures_look_as_dvips_draws_them(tmp_path):
    dvi = typeset(tmp_path, rf"\shipout\vbox{{\kern1cm\hbox{{\kern1cm{specials('|'.join(FIGURES))}}}}}\bye")
    pdf, warnings = convert(dvi)
    assert (wrong_pixels(pdf, by_dvips(dvi)), warnings) == (0, [])


def test_emtex_lines_and_bitmaps_look_as_dvips_draws_them(tmp_path):
    (tmp_path / "a.bmp").write_bytes(pillow_file("BMP", "1", 0, (320, 160)))
    start = specials("em:linewidth 2pt|em:point 1|em:moveto")
    end = specials("em:point 2|em:line 1h,2v,5pt|em:graph a.bmp")
    last = specials("em:lineto|em:graph a.bmp,1in,2cm")
    dvi = typeset(tmp_path, rf"\shipout\hbox{{{start}\kern3cm\raise1cm\hbox{{{end}}}\kern3cm{last}}}\bye")
    pdf, warnings = convert(dvi)
    assert (wrong_pixels(pdf, by_dvips(dvi)), warnings) == (0, [])


def run_all(dialect, commands):
    for command in commands.split("|"):
        dialect.run(command.encode())
    return list(dialect.context.surface.painter)


def test_a_shade_serves_one_figure_and_leaves_the_colour_alone():
    dialect = TpicDialect(bare_context())
    painted = run_all(dialect, "sh 0.25|ar 0 0 9 9 0 7|ar 0 0 9 9 0 7|tx ff00 ff00|ia 0 0 9 9 0 7")
    assert [type(operation) for operation in painted] == [FillPath, StrokePath, StrokePath, FillPath]
    assert [painted[index].state.fill.values for index in (0, 1, 3)] == [(0.75,), (0.0,), (0.5,)]


def test_a_dashed_side_that_ends_at_the_reference_point_is_still_dashed():
    ((_, pen),) = run_all(TpicDialect(bare_context()), "pa 2100 0|pa 0 0|da 0.1")
    assert pen.dash == (100,)


@pytest.mark.parametrize("command", ["pa 1", "pa x y", "pn nan", "ar 1e99 0 0 0 0 0", "tx zz", "rt 0 0 1"])
def test_a_wrong_tpic_command_is_refused(command):
    with pytest.raises(SpecialError):
        run_all(TpicDialect(bare_context()), command)


def test_a_tpic_path_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(tpic, "MOST_POINTS", 2)
    with pytest.raises(SpecialError, match="more than 2 points"):
        run_all(TpicDialect(bare_context()), "pa 0 0|pa 1 1|pa 2 2")


def test_an_emtex_line_waits_for_its_points_until_the_page_ends():
    context = bare_context()
    dialect = EmtexDialect(context)
    assert run_all(dialect, "em:point 1|em:line 1,2|em:line 1,3") == []
    context.position.h = 10
    dialect.run(b"em:point 2")
    dialect.end_page()
    assert [stroke.path.points for stroke in context.surface.painter] == [[72, 720, 82, 720]]
    assert "point 1 to 3" in context.notices.all()[0].message
