"""What each example of the manual must produce.

A key is a phrase of the example's code. A closing backquote stands for the end of the code.
"""

import json
import re
import struct
from pathlib import Path
from typing import NamedTuple

import pikepdf

from tests.support.tools import run


class Run(NamedTuple):
    """The folder in which an example ran, and what it printed. Other programs read the files."""

    folder: Path
    printed: str

    def data(self, name):
        return (self.folder / name).read_bytes()

    def pages(self, name):
        with pikepdf.open(self.folder / name) as pdf:
            return len(pdf.pages)

    def size(self, name, box="/MediaBox"):
        with pikepdf.open(self.folder / name) as pdf:
            left, bottom, right, top = map(float, pdf.pages[0][box])
        return round(right - left), round(top - bottom)

    def text(self, name, *options):
        run("pdftotext", *options, name, "text.out", cwd=self.folder)
        return " ".join(self.data("text.out").decode().split())

    def info(self, name):
        with pikepdf.open(self.folder / name) as pdf:
            return str(pdf.docinfo)

    def corner(self, name):
        """Where the sample page's word "heading" starts, from the sheet's top left corner."""
        found = re.search(r'xMin="([\d.]+)" yMin="([\d.]+)"[^>]*>heading<', self.text(name, "-bbox"))
        return complex(float(found[1]), float(found[2]))

    def has_fonts(self, name, *fonts):
        with pikepdf.open(self.folder / name) as pdf:
            names = [
                str(each.get("/BaseFont")) for each in pdf.objects if isinstance(each, pikepdf.Dictionary)
            ]
        return all(any(each.endswith(font) for each in names) for font in fonts)

    def is_sample(self, name):
        return self.pages(name) == 1 and "All of this page copies as text" in self.text(name)

    def is_postscript(self, name):
        return self.data(name).startswith(b"%!PS-Adobe-3.0") and self.data(name).count(b"\n%%Page: ") == 1

    def is_cropped_eps(self, name):
        box = re.search(rb"%%BoundingBox: (\S+) (\S+) (\S+) (\S+)", self.data(name))
        left, bottom, right, top = map(int, box.groups())
        return b"EPSF" in self.data(name)[:30] and 300 < right - left < 400 and 100 < top - bottom < 270

    def is_tfm(self, name):
        return 4 * struct.unpack_from(">H", self.data(name))[0] == len(self.data(name)) > 24

    def is_pk(self, name):
        return self.data(name).startswith(bytes([247, 89]))

    def says(self, *phrases):
        return all(phrase in self.printed for phrase in phrases)


# The sample page is 150 by 100 mm, which is 425 by 283 bp. book.dvi has three pages.
MM = 72 / 25.4
RESULTS = {
    "--as dvipdfmx -p a5": lambda r: r.size("wide.pdf") == (595, 420) and r.data("paper.ps")[:4] == b"%!PS",
    "ln -s": lambda r: r.size("paper.pdf") == (420, 595) and "dvipdf " in r.info("paper.pdf"),
    "--flatten paper`": lambda r: r.is_sample("paper.pdf") and b"/SMask" not in r.data("paper.pdf"),
    "--flatten paper.dvi": lambda r: r.is_sample("flat.pdf") and b"/SMask" not in r.data("flat.pdf"),
    # The README and the guide
    "# paper.dvi to paper.pdf": lambda r: r.is_sample("paper.pdf") and r.says("Dialect:", "banner"),
    "dvipdf paper -o paper.ps": lambda r: r.is_postscript("paper.ps"),
    "print(result.pages,": lambda r: r.is_sample("demo.pdf") and re.match(r"1 .*'banner'", r.printed),
    "part.pdf": lambda r: r.pages("part.pdf") == 2,
    "moved.pdf": lambda r: (
        [r.size(name) for name in ("letter.pdf", "moved.pdf", "larger.pdf")]
        == [(612, 792), (482, 680), (595, 842)]
        and abs(r.corner("moved.pdf") - r.corner("letter.pdf") - (5 + 10j) * MM) < 0.1
        and abs((r.corner("larger.pdf").real - 72) - 1.2 * (r.corner("letter.pdf").real - 72)) < 0.1
    ),
    "sans.map": lambda r: r.has_fonts("sans.pdf", "CMSS10") and not r.has_fonts("sans.pdf", "CMR10"),
    "submission.pdf": lambda r: r.is_sample("submission.pdf") and r.says("fonts: ", "Preflight: "),
    "--linearize paper web.pdf": lambda r: (
        r.says(" kB as PDF")
        and all(map(r.is_sample, ("upload.pdf", "paper.pdf", "web.pdf")))
        and b"/Linearized 1" in r.data("web.pdf")[:1024]
    ),
    "wide-bleed.pdf": lambda r: (
        r.size("print.pdf", "/TrimBox") == (425, 283)
        and r.size("print.pdf", "/BleedBox") == (round(156 * MM), round(106 * MM))
        and r.size("wide-bleed.pdf", "/BleedBox") == (round(160 * MM), round(110 * MM))
    ),
    # usage.md, configuration.md and limits.md
    'profile="untrusted"': lambda r: r.printed.startswith("converted None"),
    "dvipdf -E formula formula.eps": lambda r: r.is_cropped_eps("formula.eps"),
    "-t letter paper`": lambda r: r.pages("paper.pdf") == 1 and r.size("paper.pdf") == (612, 792),
    "dvipdf paper`": lambda r: r.is_sample("paper.pdf"),
    "< paper.dvi": lambda r: r.is_sample("paper.pdf"),
    "-P camera book": lambda r: r.pages("book.pdf") == 3 and "book.dvi" in r.text("book.pdf"),
    "--recover": lambda r: r.is_sample("cut.pdf"),
    "--inspect --json": lambda r: r.says("150 x 100 mm", '"dialect": "dvips"', "papersize=150mm,100mm"),
    "--batch archive/": lambda r: (
        r.is_sample("pdf/demo.pdf")
        and {json.loads(line)["status"] for line in r.data("pdf/dvipdf-report.jsonl").splitlines()}
        == {"converted"}
    ),
    "convert_many": lambda r: r.is_sample("out/demo.pdf"),
    "--completion": lambda r: (
        b"complete " in r.data(".local/share/bash-completion/completions/dvipdf")
        and r.data(".zfunc/_dvipdf").startswith(b"#compdef dvipdf")
        and b"complete -c dvipdf" in r.data(".config/fish/completions/dvipdf.fish")
        and b".TH DVIPDF 1" in r.data(".local/share/man/man1/dvipdf.1")
    ),
    "SOURCE_DATE_EPOCH": lambda r: "D:20231114221320Z" in r.info("dated.pdf"),
    "postscript_seconds=600": lambda r: r.is_sample("paper.pdf"),
    # library.md
    'paper="a5"': lambda r: r.size("demo.pdf") == (420, 595),
    "dvipdf.read(": lambda r: r.says("a rule 354.3", "papersize=150mm,100mm"),
    # This example asserts its own result.
    "assert counter.stroke_count == 24": lambda r: r.printed == "",
    "DviFlowable": lambda r: (
        r.is_sample("report.pdf") and "Set by TeX:" in r.text("report.pdf") and r.is_sample("poster.pdf")
    ),
    # printing.md
    "psselect": lambda r: r.is_postscript("first.ps"),
    "--tight-margin": lambda r: r.size("formula.pdf")[0] < 400 and r.is_cropped_eps("figure.001"),
    "-P archive": lambda r: r.is_sample("thesis.pdf") and b"pdfaid:part" in r.data("thesis.pdf"),
    "-o archive.pdf": lambda r: r.is_sample("archive.pdf") and b"<pdfaid:part>2<" in r.data("archive.pdf"),
    "-P print-shop": lambda r: "PDF/X-1" in r.info("press.pdf") and "book.dvi" in r.text("press.pdf"),
    "-P publisher book": lambda r: r.pages("final.pdf") == 3,
    "allow_type3_fonts=false --inspect": lambda r: r.says("Preflight: no other faults"),
    "--colors gray": lambda r: r.pages("gray.pdf") == r.pages("cmyk.pdf") == 3,
    "--booklet": lambda r: (
        (r.size("trimmed.pdf"), r.size("trimmed.pdf", "/TrimBox")) == ((595, 842), (432, 648))
        and r.pages("handout.pdf") == 1
        and (r.pages("booklet.pdf"), r.size("booklet.pdf")) == (2, (842, 595))
    ),
    "samples/camera.yaml": lambda r: (
        r.pages("proof.pdf") == 1
        and r.size("camera.pdf", "/TrimBox") == r.size("proof.pdf") != r.size("camera.pdf")
    ),
    # The font tools
    "tex hello.tex": lambda r: (
        "“A fine AVENUE” — in" in r.text("hello.pdf") and r.has_fonts("hello.pdf", "Sans-Roman")
    ),
    "latex note.tex": lambda r: (
        "A “fine” café in Zürich — and a bold one." in r.text("note.pdf")
        and r.has_fonts("note.pdf", "VeraSans-Roman", "VeraSans-Bold")
    ),
    "foundry.vptovf": lambda r: r.says("(FAMILY CMR)") and r.is_tfm("vera.tfm"),
    "cmr10.600gf": lambda r: (
        r.is_pk("cmr10.600pk")
        and r.is_pk("Helvetica12B.72pk")
        and r.is_tfm("Helvetica12B.tfm")
        and r.data("Helvetica12B.bdf").startswith(b"STARTFONT")
    ),
    "convert_font(": lambda r: r.is_tfm("apl10.tfm") and r.is_pk("apl10.384pk"),
    "show ptmr8t": lambda r: r.says("ptmr8r", "ffi", "APL") and "cmex10" in r.text("sheet.pdf").lower(),
    "show_font(": lambda r: r.says("character 68") and "banner" in r.text("sheet.pdf").lower(),
    "Hello from 1974": lambda r: "Hello from 1974." in r.text("texput.pdf"),
    "--family APL": lambda r: r.is_tfm("apl.tfm"),
}
