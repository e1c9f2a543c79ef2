"""Tagged files, as Poppler and pikepdf read them."""

import re

import pikepdf

import dvipdf
from tests.support.tools import run, typeset

SQUARE = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 50 50\n0 0 50 50 rectfill\n"
THESIS = r"""\documentclass{article}\usepackage{graphicx,color,hyperref}\pagestyle{headings}
\title{On tides}\author{A. Name}\date{}\begin{document}\maketitle\tableofcontents
\section{High water}\label{high}The moon and the sun both pull,\footnote{The moon pulls harder.} as
section~\ref{high} shows. Extraordinarily incomprehensible characteristically disproportionate tides
come in, and \href{https://example.org/}{the tables} list them.

A \textcolor{red}{second} paragraph follows the first.
\begin{enumerate}\item spring tides \item neap tides\end{enumerate}
\begin{figure}[h]\centering\includegraphics[width=3cm]{tide.eps}\caption{The bay}\end{figure}
\newpage\subsection{Low water}The sea goes out by
\[ h = a^2 + b_1 \]
\begin{table}[h]\centering\caption{Heights}\medskip
\begin{tabular}{lll}Place&Height&Day\\Dover&6&1\\Bristol&14\end{tabular}\end{table}
\end{document}"""


def thesis(folder):
    (folder / "tide.eps").write_text(SQUARE)
    (folder / "alt.yaml").write_text("tide.eps: A black square\n")
    return typeset(folder, THESIS, "latex", 3)


def converted(source, name="out", **options):
    """The output's path, and the messages of its warnings."""
    output = source.with_name(f"{name}.pdf")
    result = dvipdf.convert(str(source), str(output), **options)
    return output, [warning.message for warning in result.warnings]


def elements(path):
    """The path of roles to each element that has text, and that text, by `pdfinfo -struct-text`."""
    found, roles, is_same = [], [], False
    for line in run("pdfinfo", "-struct-text", path, encoding="utf-8").stdout.splitlines():
        depth = (len(line) - len(line.lstrip())) // 2
        if line.lstrip().startswith('"'):
            where = "/".join(roles[1:depth])
            earlier = found.pop()[1] if found and found[-1][0] == where and is_same else ""
            found.append((where, earlier + line.strip()[1:-1]))
            is_same = True
        elif role := re.match(r" *(?!Object)(\w+)", line):
            roles[depth:], is_same = [role[1]], False
    return [(where, text.strip()) for where, text in found]


def nodes(pdf, role):
    """The elements of a role, in reading order."""
    found, waiting = [], [pdf.Root.StructTreeRoot.K]
    while waiting:
        node = waiting.pop()
        if isinstance(node, pikepdf.Array):
            waiting += list(node)[::-1]
        elif isinstance(node, pikepdf.Dictionary) and "/S" in node:
            found += [node] if f"/{role}" == node.S else []
            waiting.append(node.get("/K"))
    return found


def unmarked(page):
    """The painting operators of a page that lie neither in tagged content nor in an artifact."""
    marks, found = [], []
    for operands, operator in pikepdf.parse_content_stream(page):
        if str(operator) in ("BMC", "BDC"):
            has_identifier = isinstance(operands[-1], pikepdf.Dictionary) and "/MCID" in operands[-1]
            marks.append(operands[0] == "/Artifact" or has_identifier)
        elif str(operator) == "EMC":
            marks.pop()
        elif str(operator) in ("Tj", "TJ", "f", "f*", "S", "Do", "sh") and not any(marks):
            found.append(str(operator))
    assert not marks
    return found
