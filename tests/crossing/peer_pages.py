"""Random pages of LaTeX: a figure or some words, inside boxes, colours and links."""

import re

from tests.crossing.figure_files import FIGURES

SIZE = (260, 220)

# In these templates, <a|b> is one of the alternatives, <3..9> a number in that range, and @ what is wrapped.
_SIZES = ["", "scale=<0.5|0.8|1.3>", "width=<30..80>bp", "height=<20..60>pt", "totalheight=<20..60>pt"]
_SIZES += ["width=<30..80>pt,height=<20..60>pt<|,keepaspectratio>"]
_TURNS = ["", "", "angle=<90|180|270|-90|30|-135>", "origin=<c|tr|lB>,angle=<90|45|200>"]
_PARTS = ["", "", "trim=<0..12> <0..9> <0..12> <0..9>", "trim=-<1..9> -<1..9> -<1..9> <0..9>"]
_PARTS += ["viewport=<0..15> <0..10> <30..40> <25..40>"]
_CLIPS = ["", "clip"]
_BY_SUFFIX = {
    "eps": ["", "", "", "bb=<0..20> <0..20> <60..110> <50..100>"],
    "pdf": [
        "",
        "",
        "page=2",
        "pagebox=<media|crop|bleed|trim|art>box",
        "bb=<0..20> <0..20> <50..90> <50..90>",
    ],
}
_FOR_BITMAPS = ["", "", "", "interpolate", "bb=0 0 <40..70> <30..50>"]

_COLOR = (
    "<{red}|{blue!40}|[named]{Maroon}|[named]{OliveGreen}|[gray]{0.6}|[cmyk]{0.7,0.1,0.4,0.1}"
    "|[rgb]{0.9,0.5,0.1}|[hsb]{0.55,0.8,0.7}|[HTML]{8040A0}>"
)
_WORDS = [
    r"\textbf{Fjord} \rule[-2pt]{<4..20>pt}{<3..12>pt}",
    r"{\Large\boldmath$x^2\in\alpha_j$ \textit{quiz}}",
    r"\parbox{60pt}{\raggedright One \href{https://example.org/wraps}{link that runs over lines} ends}",
]
_BOXES = [
    r"\rotatebox{<90|180|-90|25|-140>}{@}",
    r"\rotatebox[origin=<c|rt|lb>]{<90|60|-30>}{@}",
    r"\scalebox{<0.6|1.2>}{@}",
    r"\scalebox{<0.7|-1|1.2>}[<0.8|-1|1.3>]{@}",
    r"\reflectbox{@}",
    r"\resizebox*{<40..80>pt}{<!|30pt>}{@}",
    r"\raisebox{<-12|9>pt}{@}",
    r"\fbox{@}",
    rf"\textcolor{_COLOR}{{t@}}",
    rf"\colorbox{_COLOR}{{@}}",
    r"\fcolorbox{<blue|Maroon>}{<yellow|black!15>}{@}",
]
_LINKS = [r"\href{https://example.org/<1..99>}{@}", r"\hyperlink{start}{@}"]
_BACKGROUNDS = [r"\nopagecolor"] * 7 + [r"\pagecolor{<yellow!30|cyan!20>}"]

# dvips takes only PostScript, and XeTeX cannot measure JPEG 2000.
_SUFFIXES = {"dvips": ("eps",), "xetex": ("eps", "pdf", "png", "jpg", "bmp")}


def _filled(template, chance):
    head, opens, rest = template.partition("<")
    if not opens:
        return template
    choice, _, tail = rest.partition(">")
    low, is_range, high = choice.partition("..")
    word = chance.randint(int(low), int(high)) if is_range else chance.choice(choice.split("|"))
    return f"{head}{word}{_filled(tail, chance)}"


def _figure(name, chance):
    # A size after an angle is that of the turned figure, which may lie wholly below the baseline.
    turned_sizes = [re.sub(r"\bheight", "totalheight", size) for size in _SIZES]
    groups = chance.choice([(_SIZES, _TURNS), (_TURNS, turned_sizes)])
    groups = [_BY_SUFFIX.get(name[-3:], _FOR_BITMAPS), _PARTS, _CLIPS, *groups]
    options = filter(None, (chance.choice(group) for group in groups))
    return rf"\includegraphics[{','.join(options)}]{{{name}}}"


def has_true_link_areas(route, source):
    """Whether the route's driver is fit to judge where this page's links lie."""
    # Of a slanted link, Ghostscript takes only two corners, and dvipdfmx takes each glyph's.
    angles = re.findall(r"(?:angle=|rotatebox(?:\[.*?\])?\{)(-?\d+)", source)
    # For XeTeX's pictures, the driver takes no account of their matrix, their turn or their clip.
    has_picture = route == "xetex" and re.search(r"\.(pdf|png|jpg|bmp)\}", source)
    return not has_picture and all(int(angle) % 90 == 0 for angle in angles)


def random_pages(route, count, chance):
    """The source of each page. Each kind of figure and of words has its turn."""
    figures = [name for name in FIGURES if name.endswith(_SUFFIXES.get(route, ""))]
    pages = []
    for number in range(count):
        body = (
            chance.choice(_WORDS)
            if number % 4 == 3
            else _figure(figures[number * 3 // 4 % len(figures)], chance)
        )
        wrappers = chance.sample(_BOXES, chance.randint(0, 3))
        if r"\href" not in body and chance.random() < 0.3:
            wrappers.insert(chance.randint(0, len(wrappers)), chance.choice(_LINKS))
        for wrapper in wrappers:
            body = wrapper.replace("@", body)
        # The letter after the case shows whether the position and the colour came back.
        line = rf"\vbox to 190bp{{\vss\hbox to\hsize{{\hss A{body}Z\hss}}\vss}}"
        start = r"\hypertarget{start}{}" if number == 0 else ""
        pages.append(_filled(chance.choice(_BACKGROUNDS) + r"\leavevmode" + start + line, chance))
    return pages
