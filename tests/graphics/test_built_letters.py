"""Letters and signs that TeX builds from pieces copy as they were typed, in three readers."""

import unicodedata

import pypdfium2
import pytest

from tests.support.pages import by_dvipdfmx, convert, wrong_pixels
from tests.support.tools import run, typeset

LETTERS = {
    r"M\"uller \'Ecole gar\c{c}on Garc\'\i a": "Müller École garçon García",
    r"\`a\^e\~n\=o\.z\u{g}\v{s}\H{o}\r{u} \`A\^E\~N\=O\.Z\u{G}\v{S}\H{O}\r{U}": "àêñōżğšőů ÀÊÑŌŻĞŠŐŮ",
    r"\AA ngstr\"om \aa r \^\j\"\i": "Ångström år ĵï",
    r"Wa\l esa in \L\'od\'z": "Wałesa in Łódź",
    r"\c{C}a\u{g}la \c{S}i\c{s}li \c{T}ara": "Çağla Şişli Ţara",
    r"K\d{r}\d{s}\d{n}a sa\d{m}s\=ara \d{H}asan \b{k}a \b{T}a": "Kṛṣṇa saṃsāra Ḥasan ḵa Ṯa",
    r"Vi\d{\^e}t \textcommabelow{S}tefan \textcommabelow{t}ar\u{a}": "Việt Ștefan țară",
    r"\textit{\'Et\'e na\"\i ve \L\'od\'z \d{t}a} \textbf{\"Uber} \textsc{\'el\`eve}": (
        "Été naïve Łódź ṭa Über élève"
    ),
    r"{\Huge \"Ol f\"ur }\texttt{t\^ete ni\~no}": "Öl für tête niño",
}
SIGNS = {
    r"$a\neq b\notin C\not\subset D\not\equiv e\not<f\not\cong g$": "a≠b∉C⊄D≢e≮f≇g",
    r"$a\mapsto b\longmapsto c\hookrightarrow d\hookleftarrow e$": "a↦b⟼c↪d↩e",
    r"$a\longrightarrow b\longleftarrow c\longleftrightarrow d$": "a⟶b⟵c⟷d",
    r"$a\Longrightarrow b\Longleftarrow c\iff d\models e\bowtie f$": "a⟹b⟸c⟺d⊨e⋈f",
    r"$a\cong b\doteq c\rightleftharpoons\hbar$": "a≅b≐c⇌ℏ",
    r"$\hat a+\bar x+\vec v+\dot y+\tilde N+\hat{\bar z}$": "â+x̄+v⃗+ẏ+Ñ+z̄̂",
    r"$x_i^2+\frac{a}{b}$, \TeX": "x2i+ab,TEX",
    r"\euro5 \geneuro6 $\llbracket x\rrbracket\mapsfrom y\Longmapsto z$": "€5€6⟦x⟧↤y⟾z",
    r"\smiley\phone\female{} \Letter\Telefon\EURtm": "☺☎♀✉☎€",
    r"$\sswarrow\ssearrow\curlywedgeuparrow\oblong$ \RewindToIndex\ForwardToIndex": "↙↘⋏□⏮⏭",
}
PACKAGES = r"\usepackage{eurosym,stmaryrd,wasysym}\let\EUR\relax\usepackage{marvosym}"


def document(folder, lines, preamble=""):
    body = r"\pagestyle{empty}\parskip=6pt\begin{document}" + "\n\n".join(lines) + r"\end{document}"
    return typeset(folder, r"\documentclass{article}" + preamble + body, "latex")


def poppler(pdf):
    return run("pdftotext", "-raw", pdf, "-").stdout.decode()


def mupdf(pdf):
    return run("mutool", "draw", "-q", "-F", "txt", pdf).stdout.decode()


def pdfium(pdf):
    return pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()


READERS = (poppler, mupdf, pdfium)


@pytest.mark.parametrize(
    ("preamble", "options"),
    [("", {}), (r"\usepackage{lmodern}", {"pixel_rounding": True}), ("", {"lookup_order": ["bitmap"]})],
)
def test_built_letters_are_single_letters_and_look_as_from_dvipdfmx(tmp_path, preamble, options):
    dvi = document(tmp_path, LETTERS, preamble)
    pdf, warnings = convert(dvi, **options)
    assert warnings == []
    for reader in READERS:
        assert reader(pdf).split() == " ".join(LETTERS.values()).split(), reader.__name__
    assert wrong_pixels(pdf, by_dvipdfmx(dvi)) <= (40 if options else 0)


def test_built_signs_and_symbol_fonts_copy_as_their_characters(tmp_path):
    dvi = document(tmp_path, SIGNS, PACKAGES)
    pdf, warnings = convert(dvi)
    assert warnings == []
    for reader in READERS:
        assert "".join(reader(pdf).split()) == unicodedata.normalize("NFC", "".join(SIGNS.values()))
    assert wrong_pixels(pdf, by_dvipdfmx(dvi)) == 0


def test_an_accent_in_another_colour_or_on_its_own_stays_as_it_is(tmp_path):
    lines = [r"\rlap{\color{red}\char19}e", r"x \'{} y", r"\leavevmode\rlap{\raise12pt\hbox{\char19}}o"]
    dvi = document(tmp_path, lines, r"\usepackage{color}")
    pdf, _ = convert(dvi)
    assert run("pdffonts", pdf, text=True).stdout.count("CMR10") == 1
    assert wrong_pixels(pdf, by_dvipdfmx(dvi)) == 0


@pytest.mark.parametrize("preamble", ["", r"\usepackage{mathptmx}"])
def test_a_wide_accent_joins_a_letter_only_if_it_spans_no_other(tmp_path, preamble):
    pdf, _ = convert(document(tmp_path, [r"$\widehat{xy}+\widetilde{A}$, \t{oo}"], preamble))
    assert "".join(mupdf(pdf).split()).replace("ˆ", "") == "xy+Ã,o\u0361o"


def test_more_built_letters_than_one_font_has_codes(tmp_path):
    pairs = [(accent, letter) for accent in "\"'`^~=.uvH" for letter in "abcdeghkmnopqrsuvwxyzABCDE"]
    marks = dict(
        zip("\"'`^~=.uvH", "\u0308\u0301\u0300\u0302\u0303\u0304\u0307\u0306\u030c\u030b", strict=True)
    )
    pdf, _ = convert(document(tmp_path, [" ".join(rf"\{accent}{{{letter}}}" for accent, letter in pairs)]))
    assert mupdf(pdf).split() == [
        unicodedata.normalize("NFC", each + marks[accent]) for accent, each in pairs
    ]
