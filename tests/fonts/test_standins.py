"""Pages made with no TeX, compared with the same pages in TeX Live's real fonts."""

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageStat
from pytest import approx

import dvipdf
from dvipdf.fonts.standins import installed
from dvipdf.fonts.standins.metrics import known_metrics
from dvipdf.fonts.standins.pen import polygons
from tests.support.dvi import PT, Converted, dvi, save, use
from tests.support.tools import texlive_file, typeset

SIGN_FONTS = ["cmsy10", "cmsy5", "cmbsy10", "cmex10", "cmex7", "cmmi10", "cmmib10", "lasy10", "lasyb10"]
SIGN_FONTS += ["msam10", "msam7", "msbm10"]
PICTURE_FONTS = ["line10", "linew10", "lcircle10", "lcirclew10"]


def remove_tex(monkeypatch, *font_files):
    monkeypatch.setenv("PATH", "/nonexistent")
    monkeypatch.setattr(installed, "installed_files", lambda: {path.name: str(path) for path in font_files})


def characters(name, codes, size=10 * PT):
    return dvi(use(name, size) + b"".join(bytes([128, code]) for code in codes))


def all_codes(name):
    return [code for code in range(128) if known_metrics(name).has(code)]


def outlines(folder, name):
    """Each character's outline by its code."""
    document = dvipdf.read(save(folder, characters(name, all_codes(name))))
    runs = [event for event in document.pages[0].events if isinstance(event, dvipdf.GlyphRun)]
    return {code: run.font.face.outline(code) for run in runs for code, *_ in run.glyphs()}


def picture(outline):
    """The ink of an outline, at 50 pixels to the em."""
    image = Image.new("L", (260, 260))
    for line in polygons(outline):
        ImageDraw.Draw(image).line([(110 + 50 * x, 110 - 50 * y) for x, y in [*line, line[0]]], 255)
    return image


@pytest.mark.parametrize("name", SIGN_FONTS + PICTURE_FONTS)
def test_every_sign_is_drawn_where_the_real_font_has_it(tmp_path, monkeypatch, name):
    texlive_file(f"{name}.tfm")
    real = outlines(tmp_path, name)
    remove_tex(monkeypatch)
    drawn = outlines(tmp_path, name)
    assert drawn.keys() == real.keys() == set(all_codes(name))
    for code in real:
        if not (name.startswith("cmmi") and chr(code).isalpha()):
            assert picture(drawn[code]).getbbox() == approx(picture(real[code]).getbbox(), abs=2), code
    assert len(Converted(tmp_path, characters(name, all_codes(name))).warnings) == 1


@pytest.mark.parametrize("name", PICTURE_FONTS)
def test_lines_arrowheads_and_arcs_follow_the_real_ones(tmp_path, monkeypatch, name):
    texlive_file(f"{name}.tfm")
    real = outlines(tmp_path, name)
    remove_tex(monkeypatch)
    for code, outline in outlines(tmp_path, name).items():
        near = picture(outline).filter(ImageFilter.BoxBlur(4)).point(lambda level: 255 * (level > 0))
        assert ImageChops.subtract(picture(real[code]), near).getbbox() is None, code


@pytest.mark.parametrize("name", ["cmsy10", "cmmi10", "msam10"])
def test_no_two_signs_of_a_font_look_the_same(tmp_path, monkeypatch, name):
    remove_tex(monkeypatch)
    drawn = outlines(tmp_path, name)
    assert len({picture(outline).tobytes() for outline in drawn.values()}) == len(drawn)


@pytest.mark.parametrize(
    ("name", "codes", "text"),
    [
        ("cmsy7", [7, 20, 50], "∓≤∈"),
        ("cmex10", [88, 91, 73], "∑⋃∮"),
        ("cmmi10", [30, 39, 96], "ϕφℓ"),
        ("lmmi10", [30, 39], "ϕφ"),
        ("msbm10", [82, 4], "ℝ≮"),
        ("lasy10", [49], "⋈"),
        ("cmr10", [0, 14, 17, 61], "Γffiȷ="),
        ("cmcsc10", b"Knuth", "Knuth"),
        ("ecrm1000", [0x83, 0xA1, 0xAE], "Čąő"),
    ],
)
def test_stand_ins_copy_as_their_characters(tmp_path, monkeypatch, name, codes, text):
    remove_tex(monkeypatch)
    page = Converted(tmp_path, characters(name, codes))
    assert "".join(page.text().split()) == text and len(page.warnings) == 1


@pytest.mark.parametrize("name", ["cmcsc10", "eccc1000", "ptmrc8t"])
def test_small_capitals_are_capitals_of_a_smaller_height(tmp_path, monkeypatch, name):
    remove_tex(monkeypatch)
    _, top, _, bottom = Converted(tmp_path, characters(name, b"p", 50 * PT)).ink()
    # cmcsc10's small capitals are 0.514 em high. A lower-case p would hang below the baseline.
    assert (top, bottom) == approx((72 - 0.514 * 50, 72), abs=1.5)


def test_a_sign_with_no_stand_in_is_a_box_and_is_named(tmp_path, monkeypatch):
    remove_tex(monkeypatch)
    page = Converted(tmp_path, characters("tcrm1000", [110], 50 * PT))
    assert page.ink()[3] - page.ink()[1] > 25
    assert "character 110 (♪) of the font tcrm1000" in page.warnings[1]


def test_the_warning_tells_how_to_get_computer_modern(tmp_path, monkeypatch):
    remove_tex(monkeypatch)
    assert "`pip install matplotlib`" in Converted(tmp_path, characters("cmr10", b"a")).warnings[0]


@pytest.mark.parametrize(
    ("name", "file", "face"),
    [
        ("cmr10", "cmr10.pfb", "CMR10"),
        ("cmsy7", "cmsy10.pfb", "CMSY10"),
        ("ecbx1200", "lmbx12.pfb", "LMRoman12-Bold"),
        ("cmti10", "lmroman10-italic.otf", "LMRoman10-Italic"),
    ],
)
def test_real_fonts_outside_tex_are_used(tmp_path, monkeypatch, name, file, face):
    data = characters(name, b"AB", 50 * PT)
    path, real = (
        texlive_file(file),
        Converted(tmp_path, characters(name.replace("ecbx1200", "cmbx12"), b"AB", 50 * PT)),
    )
    remove_tex(monkeypatch, path)
    (run,) = dvipdf.read(save(tmp_path, data)).pages[0].events
    assert run.font.face.name == face
    assert Converted(tmp_path, data).ink() == approx(real.ink(), abs=2)


def test_a_damaged_font_outside_tex_is_named_and_passed_over(tmp_path, monkeypatch):
    (tmp_path / "fonts").mkdir()
    (tmp_path / "fonts" / "cmr10.ttf").write_bytes(b"\0\1\0\0 cut short")
    remove_tex(monkeypatch, tmp_path / "fonts" / "cmr10.ttf")
    page = Converted(tmp_path, characters("cmr10", b"a"))
    assert page.text() == "a" and "cmr10.ttf" in page.warnings[0]


def test_matplotlibs_fonts_are_found_without_importing_it(tmp_path, monkeypatch):
    folder = tmp_path / "matplotlib" / "mpl-data" / "fonts" / "ttf"
    folder.mkdir(parents=True)
    (tmp_path / "matplotlib" / "__init__.py").write_text("raise ImportError")
    (folder / "cmr10.ttf").touch()
    monkeypatch.syspath_prepend(tmp_path)
    assert installed.matplotlib_fonts() == [str(folder / "cmr10.ttf")]


def test_another_font_of_large_symbols_borrows_computer_moderns_places(tmp_path, monkeypatch):
    texlive_file("cmex10.pfb")
    real = Converted(tmp_path, characters("cmex10", [88], 50 * PT)).ink()
    remove_tex(monkeypatch)
    assert Converted(tmp_path, characters("other7v", [88], 50 * PT)).ink() == approx(real, abs=1)


def shown(folder, name, codes):
    """Each character on a page of its own, 50 points large."""
    pages = [bytes([171, 128, code]) for code in codes]
    return Converted(folder, dvi(use(name, 50 * PT) + pages[0], *pages[1:]))


@pytest.mark.parametrize(
    "name",
    ["zptmcmrm", "zpzccmry", "zptmcm7v", "zplmr7m", "zplmr7v", "txmi", "txsy", "txex", "pxex", "txsyb"],
)
def test_the_signs_of_times_and_palatino_formulas_lie_where_the_real_ones_do(tmp_path, monkeypatch, name):
    texlive_file(f"{name}.tfm")
    codes = [0, 11, 20, 33, 61] if name.endswith(("m", "mi")) else [0, 20, 33, 80, 88, 90, 112]
    real = shown(tmp_path, name, codes)
    remove_tex(monkeypatch)
    drawn = shown(tmp_path, name, codes)
    for page in range(len(codes)):
        assert drawn.ink(page) == approx(real.ink(page), abs=2), codes[page]
    assert len(drawn.warnings) == 1


@pytest.mark.parametrize("package", ["mathptm", "mathptmx", "mathpazo", "mathpple", "txfonts", "pxfonts"])
def test_formulas_in_times_and_palatino_read_as_they_were_typed(tmp_path, monkeypatch, package):
    texlive_file(f"{package}.sty")
    body = r"office \textbf{fluff} $b/c\to 1.5\le\alpha\phi\varphi\Gamma$."
    source = rf"\documentclass{{article}}\usepackage{{{package}}}\pagestyle{{empty}}\begin{{document}}{body}"
    path = typeset(tmp_path, source + r"\end{document}", "latex")
    real = Converted(tmp_path, path)
    remove_tex(monkeypatch)
    page = Converted(tmp_path, path)
    assert "".join(page.text().split()) == "officefluffb/c→1.5≤αϕφΓ."
    assert page.ink() == approx(real.ink(), abs=1.5) and len(page.warnings) == 1


# The codes are those that txfonts.sty and newtxmath.sty declare.
@pytest.mark.parametrize(
    ("name", "codes", "text"),
    [
        ("txsyc", [44, 60, 66], "≠∉≔"),
        ("txexa", [33], "∬"),
        ("txsyb", [82, 126], "ℝℏ"),
        ("ntxmi7", [11, 30, 61], "αϕ/"),
        ("ntxmia", [56, 60, 61], "∉≠="),
        ("ntxsym", [131, 182, 2], "□⩽≰"),
        ("zplsy", [20, 33], "≤→"),
    ],
)
def test_the_further_signs_of_txfonts_and_newtx_are_known(tmp_path, monkeypatch, name, codes, text):
    remove_tex(monkeypatch)
    page = Converted(tmp_path, characters(name, codes))
    assert "".join(page.text().split()) == text and len(page.warnings) == 1


@pytest.mark.parametrize(
    ("name", "codes", "text"),
    [
        ("Absent-Regular-tlf-t1", [30, 233], "ffié"),
        ("Absent-Regular-osf-t1--base", [28, 255], "fiß"),
        ("Absent-Regular-lf-ot1", [14, 92, 123], "ffi“–"),
        ("Absent-Regular-tlf-ly1", [12, 147], "fi“"),
        ("Absent-Regular-tlf-ts1", [136, 176], "•°"),
        ("Absent-Regular-tlf-lgr", b"logoc", "λογος"),
        ("absent_ec", [28], "fi"),
        ("ec-absent-sc", [233], "é"),
    ],
)
def test_an_encoding_may_be_named_by_a_part_of_the_fonts_name(tmp_path, monkeypatch, name, codes, text):
    remove_tex(monkeypatch)
    page = Converted(tmp_path, characters(name, codes))
    assert "".join(page.text().split()) == text and len(page.warnings) == 1


@pytest.mark.parametrize(
    ("name", "standard"),
    [
        ("Absent-BoldItalic-tlf-t1", "Times-BoldItalic"),
        ("AbsentSans-Italic-tlf-t1", "Helvetica-Oblique"),
        ("AbsentMono-Bold-tlf-t1", "Courier-Bold"),
        ("ntx-Bold-tlf-ot1", "Times-Bold"),
    ],
)
def test_a_style_that_the_name_spells_out_is_kept(tmp_path, monkeypatch, name, standard):
    remove_tex(monkeypatch)
    (tmp_path / "own.map").write_text(f"face {standard}\n")
    wanted = Converted(tmp_path, characters("face", b"g", 50 * PT), extra_maps=[tmp_path / "own.map"])
    assert Converted(tmp_path, characters(name, b"g", 50 * PT)).picture() == wanted.picture()


@pytest.mark.parametrize(
    ("name", "codes"),
    [(name, range(11, 34)) for name in ("cmmi10", "cmmi7", "cmmib10", "txmi", "txbmi")]
    + [("cmr10", range(11)), ("cmbx10", range(11))],
)
def test_greek_has_as_much_ink_as_in_the_real_font(tmp_path, monkeypatch, name, codes):
    def ink():
        page = Converted(tmp_path, characters(name, codes, 25 * PT))
        return 255 - ImageStat.Stat(page.picture(scale=4).convert("L")).mean[0]

    texlive_file(f"{name}.tfm")
    real = ink()
    remove_tex(monkeypatch)
    assert ink() == approx(real, rel=0.12)
