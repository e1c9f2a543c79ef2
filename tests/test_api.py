import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from pytest import approx
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import SimpleDocTemplate

import dvipdf
from dvipdf.flowable import DviFlowable, draw_dvi
from tests.support.commands import page_count, rules_dvi
from tests.support.dvi import PT, Converted, dvi, put_rule, save, special
from tests.support.tools import ROOT

DEMO = ROOT / "samples" / "demo.dvi"
RULES = dvi(put_rule(10 * PT, 40 * PT), put_rule(20 * PT, 1000 * PT))


def test_the_public_names_all_load():
    assert all(getattr(dvipdf, name) is not None for name in dvipdf.__all__)
    with pytest.raises(AttributeError):
        dvipdf.no_such_name  # noqa: B018


def test_paths_bytes_and_files_give_the_same_pdf(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    path = save(tmp_path, RULES)
    assert dvipdf.convert(str(path), tmp_path / "out.pdf").pages == 2
    for source in (path, RULES, bytearray(RULES), io.BytesIO(RULES)):
        out = io.BytesIO()
        dvipdf.convert(source, out)
        assert out.getvalue() == (tmp_path / "out.pdf").read_bytes()
    metadata = pypdfium2.PdfDocument(out.getvalue()).get_metadata_dict()
    assert (metadata["CreationDate"], metadata["Producer"].split()[0]) == ("D:19700102000000Z", "dvipdf")


def test_warnings_are_returned_and_nothing_is_printed(capfd):
    result = dvipdf.convert(dvi(special("mystery")), io.BytesIO())
    assert [warning.kind for warning in result.warnings] == ["ignored-special"]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("source", "target", "options"),
    [
        ("absent.dvi", io.BytesIO(), {}),
        (RULES, "absent/folder/out.pdf", {}),
        (RULES, "/dev/full", {}),
        (RULES, io.StringIO(), {}),
        (7, io.BytesIO(), {}),
        (RULES, io.BytesIO(), {"papper": "a4"}),
        (RULES, io.BytesIO(), {"first_page": 9}),
        (dvi(special("mystery")), io.BytesIO(), {"strict": True}),
    ],
)
def test_every_failure_is_of_one_family(source, target, options):
    with pytest.raises(dvipdf.DvipdfError):
        dvipdf.convert(source, target, **options)


def test_jobs_in_threads_give_the_bytes_of_one_alone(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")

    def pdf(_):
        out = io.BytesIO()
        dvipdf.convert(DEMO, out)
        return out.getvalue()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(pdf, range(8))) == {pdf(0)}


def test_a_file_with_no_executable_special_loads_no_interpreter_and_no_heavy_library(tmp_path):
    path = save(
        tmp_path, dvi(special("header=l3backend-dvips.pro") + special("color push Red") + put_rule(9, 9))
    )
    script = "import dvipdf, io, sys; dvipdf.convert(sys.argv[1], io.BytesIO()); print(*sys.modules)"
    for _ in range(2):  # the first run fills the cache
        loaded = subprocess.run(
            [sys.executable, "-c", script, path], capture_output=True, text=True, check=True
        )
    heavy = ("dvipdf.postscript", "yaml", "fontTools", "reportlab", "PIL", "pikepdf")
    assert [name for name in loaded.stdout.split() if name.startswith(heavy)] == []


def test_a_flowable_is_the_pages_ink_with_its_text_and_is_stored_once(monkeypatch):
    def made_at(second):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(second))
        return DviFlowable(DEMO)

    def build(count):
        out = io.BytesIO()
        SimpleDocTemplate(out).build([made_at(second) for second in range(count)])
        return out.getvalue()

    text = pypdfium2.PdfDocument(build(1))[0].get_textpage().get_text_range()
    assert "efficient office" in text and "DVIPDF" in text
    assert len(build(3)) < len(build(1)) + 2000


def test_a_flowable_shrinks_to_its_frame():
    flowable = DviFlowable(RULES, page=2)
    assert (flowable.width, flowable.height) == approx((996.26, 19.93), abs=0.01)
    assert flowable.wrap(500, 500) == approx((500, 10), abs=0.01)


def test_a_page_is_drawn_on_a_canvas_where_it_is_asked_for(tmp_path):
    out = io.BytesIO()
    canvas = Canvas(out, (200, 200))
    canvas.setFillGray(1)
    assert draw_dvi(canvas, RULES, 50, 100, scale=2) == approx((79.7, 19.93), abs=0.01)
    canvas.save()
    page = Converted(tmp_path, RULES)
    page.pdf = pypdfium2.PdfDocument(out.getvalue())
    assert page.ink() == approx((50, 80, 129.7, 100), abs=0.6)


def test_a_landscape_page_stands_upright_in_a_flowable(tmp_path):
    page = special("landscape") + put_rule(10 * PT, 40 * PT)
    canvas = Canvas(str(tmp_path / "out.pdf"), pagesize=(100, 100))
    size = draw_dvi(canvas, save(tmp_path, dvi(page)), 20, 30, tight_margin="0bp")
    canvas.save()
    picture = pypdfium2.PdfDocument(tmp_path / "out.pdf")[0].render().to_pil().convert("L")
    assert size == approx((40, 10), abs=0.2)
    assert picture.point(lambda level: 255 * (level < 128)).getbbox() == (20, 60, 60, 70)


@pytest.mark.parametrize(("pages", "count"), [("2-3", 2), ("2-", 3), (3, 1), ([1, 3, 4], 3)])
def test_pages_are_selected_and_the_suffix_is_optional_as_in_the_command(tmp_path, pages, count):
    (tmp_path / "book.dvi").write_bytes(rules_dvi(4))
    dvipdf.convert(tmp_path / "book", tmp_path / "part.pdf", pages=pages)
    assert page_count(tmp_path / "part.pdf") == count


def test_a_file_of_the_very_name_beats_the_completed_name(tmp_path):
    (tmp_path / "book").write_bytes(rules_dvi(1))
    (tmp_path / "book.dvi").write_bytes(rules_dvi(4))
    assert dvipdf.convert(tmp_path / "book", tmp_path / "out.pdf").pages == 1
