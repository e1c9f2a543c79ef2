"""Kinds of content. To add one, add a line to CONTENTS."""

from tests.crossing.routes import excerpt, typeset_pages

SIZE = (120, 160)

_PREAMBLE = r"""\usepackage{tikz}
\usetikzlibrary{patterns,fadings,shadings}
\definecolor{brick}{RGB}{170,50,50}
\definecolor{navy}{RGB}{50,80,150}
\definecolor{sand}{cmyk}{0.1,0.15,0.5,0}
\raggedright
\def\pic#1{\special{pdf:image width 45pt #1}\hskip50pt}
\def\once#1{#1\gdef\once##1{}}
\def\block{\rule{40pt}{25pt}}
% For dvipdfmx, pgf makes these dictionaries where they are first used, and all later pages refer to them.
\makeatletter
\ifdefined\pgf@sys@pdf@extgs@existstrue
  \pgf@sys@pdf@extgs@existstrue \pgf@sys@pdf@patterns@existstrue
\fi
\makeatother
\def\heading{\special{background gray 1}\rule{4pt}{14pt} {\Large\bf\thepage}\par\vskip30pt\leavevmode}"""

# LaTeX source. A page may use what the same source defined on the page before it, but not what another did.
CONTENTS = {
    "colours": r"\colorbox{sand}{\color{navy}\block\ \textbf{on}} \textcolor[gray]{0.6}{\block}",
    "text": r"Fjord $\sum x^2$ {\usefont{OT1}{ptm}{b}{n}\large fiction} \fbox{\texttt{rule}}",
    "spot colour": r"\special{ps: gsave [/Separation /Moss /DeviceCMYK {dup .6 mul exch 0 exch dup .2 mul}]"
    r" setcolorspace .8 setcolor currentpoint 400 200 rectfill grestore}",
    "background": r"\special{background rgb 0.9 0.85 0.6}\block",
    "links": r"Here stands a \href{https://example.org}{link that wraps} and \hyperlink{here\thepage}{one}"
    r"\hypertarget{here\thepage}{}",
    "drawing": r"\tikz{\clip circle(1.2); \fill[sand] (-2,-2) rectangle (1,1);"
    r" \draw[line width=3pt,dashed,brick] (-1,-1) to[bend left] node[navy,sloped,above]{\bf Up} (2,1);}",
    "shadings": r"\tikz{\shade[left color=brick,right color=navy] (0,0) rectangle (2,1);"
    r" \shade[inner color=white,outer color=navy] (1,2) circle(.7);}",
    "opacity": r"\tikz{\fill[navy] circle(.8); \fill[brick,opacity=.5] (0,0) rectangle (2,1);}",
    "fading": r"\tikz{\fill[navy,path fading=east] (0,0) rectangle (3,1);}",
    "patterns": r"\tikz{\fill[pattern=checkerboard,pattern color=brick] (0,0) rectangle (2.4,1.6);}",
    "EPS figures": r"\includegraphics[clip]{offset.eps} \includegraphics[angle=30,scale=.4]{negative.eps}",
    "PDF figures": r"\pic{page 2 bbox 50 70 110 110 (offset.pdf)}\pic{(right.pdf)}",
    "photographs": r"\pic{(photo.jpg)}\pic{(inks.jpg)}",
    "alpha channel": r"\pic{(alpha.png)}\pic{(palette.png)}",
    "form": r"\once{\special{pdf:bxobj @logo width 40pt height 25pt}\rlap{\color{brick}\block}"
    r"\special{pdf:exobj}}\rotatebox{20}{\special{pdf:uxobj @logo}\phantom\block}",
    "PostScript": r"\special{ps: gsave currentpoint translate .3 .5 .7 setrgbcolor 80 0 80 0 270 arc fill"
    r" /Palatino-Bold findfont [150 0 0 -150 0 0] makefont setfont 200 0 moveto (Ps) show grestore}",
    "attachment": r"\special{pdf:fstream @data\thepage\space(origin.eps)}\special{pdf:names /EmbeddedFiles"
    r" (\thepage.eps) <</Type/Filespec/F(\thepage.eps)/EF<</F @data\thepage>> >>}\block",
}


def documents(folder, route, kinds):
    """The DVI file of each kind, all from one run of TeX.

    Each has four pages, no two alike: the first and the last, on which packages define things, and
    between them two with the content.
    """
    sources = [r"First \tikz\fill circle(.1);", *[CONTENTS[kind] for kind in kinds for _ in range(2)], "Last"]
    pages = [rf"\vbox to 0pt{{\heading {source}\par\vss}}" for source in sources]
    whole = typeset_pages(folder, route, pages, SIZE, _PREAMBLE)
    files = {kind: whole.with_stem(kind.replace(" ", "-")) for kind in kinds}
    for place, file in enumerate(files.values()):
        file.write_bytes(excerpt(whole.read_bytes(), [0, 2 * place + 1, 2 * place + 2, len(pages) - 1]))
    return files
