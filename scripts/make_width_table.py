"""Write the tables of widths and of ink boxes in dvipdf/fonts/standins from a TeX installation.

It must have the packages newtx and newpx, beside those that the tests need.
"""

import subprocess
import tempfile
from pathlib import Path

import dvipdf
from dvipdf.fonts.standins.metrics import WIDTH_LETTERS
from dvipdf.fonts.standins.pen import bounds, polygons
from dvipdf.fonts.unicode import tex_glyph_names
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.formats.tfm import decode_metrics
from dvipdf.texmf.finder import Finder

MATHEMATICS = [
    *[f"{family}{size}" for family in ("cmsy", "cmmi", "lasy", "msam", "msbm") for size in range(5, 11)],
    *[f"{family}{size}" for family in ("cmbsy", "cmmib") for size in (5, 7, 10)],
    *["cmmi12", "cmex7", "cmex8", "cmex9", "cmex10", "lasyb10"],
    *["zptmcmrm", "zpzccmry", "zpsycmrv", "zptmcm7m", "zptmcm7y", "zptmcm7v", "fplmbb"],
    *[family + part for family in ("zplm", "zpple") for part in ("r7m", "r7y", "r7v", "b7m", "b7y")],
    *[
        family + part
        for family in ("tx", "px")
        for part in ("mi", "sy", "ex", "mia", "sya", "syb", "syc", "exa", "bmi", "bsy", "bmia")
    ],
    *[
        family + part
        for family in ("ntx", "zpl")
        for part in ("mi", "sy", "exx", "mia", "sym", "syc", "exa", "bmi", "bsy", "bmia")
    ],
    *["ntxmi5", "ntxmi7", "ntxsy5", "ntxsy7"],
]
OTHERS = (
    "ecbx1000 ecbx1095 ecbx1200 ecbx1440 ecbx1728 eccc1000 ecrm0600 ecrm0700 ecrm0800 ecrm0900 ecrm1000 "
    "ecrm1095 ecrm1200 ecrm1440 ecrm1728 ecsl1000 ecss1000 ecti1000 ecti1200 ectt1000 tcrm1000 tctt1000 "
    "ec-lmr10 ec-lmr12 ec-lmbx10 ec-lmbx12 ec-lmri10 ec-lmcsc10 ec-lmss10 ec-lmtt10 rm-lmr7 rm-lmr10 "
    "eufm10 lcircle10 lcirclew10 line10 linew10 logo10"
)
TIMES_AND_PALATINO = [
    *["zptmcmr", "zptmcm7t", "zplmr7t", "zplmb7t", "zppler7t", "zppleb7t", "pplr8c", "tcxr", "pcxr"],
    *[
        family + style + encoding
        for family in ("ptm", "ppl")
        for style in ("r", "b", "ri", "bi", "ro", "rc")
        for encoding in ("7t", "8t")
    ],
    *[family + style for family in ("tx", "t1x", "px", "p1x") for style in ("r", "b", "i", "bi", "sl", "sc")],
    *["txss", "t1xss", "txtt", "t1xtt"],
    *[
        f"{family}-{style}-{encoding}"
        for family in ("ntx", "zpl")
        for style in ("Regular-tlf", "Bold-tlf", "Italic-tlf", "BoldItalic-tlf", "Regular-tlf-sc")
        for encoding in ("ot1", "t1")
    ],
]
# Each character on a page of its own, with its origin at the page's.
SPECIMEN = r"""\font\f={} at 100pt \count1=0
\loop \setbox0\hbox{{\f\char\count1}}\ht0=0pt \shipout\box0 \ifnum\count1<255 \advance\count1 1 \repeat \end
"""
SPECIMEN_SIZE = 100 * 65536
BOXES_HEADING = """\
# Where the signs of TeX's mathematical fonts have their ink. Made by scripts/make_width_table.py.
# A line holds a font's name and, for each code, left,bottom,right,top in thousandths of an em, or a dot.
"""
HEADING = """\
# The widths of common TeX fonts, for machines with no TeX. Made by scripts/make_width_table.py.
# A line holds a font's name, a letter for each code, and the widths that the letters pick, in 2**-20 em.
# The large symbols, which hang below the baseline, have a line of depths too.
"""


def row(name: str, lengths: dict[int, int]) -> str:
    table = sorted(set(lengths.values()))
    letters = "".join(WIDTH_LETTERS[table.index(lengths[c])] if c in lengths else "." for c in range(256))
    return " ".join([name, letters.rstrip("."), *map(str, table)]) + "\n"


def rows(path: Path) -> str:
    boxes = decode_metrics(path.read_bytes(), str(path)).characters.items()
    text = row(path.stem, {code: box.width for code, box in boxes})
    if path.stem in ("cmex10", "cmsy10") or path.stem.endswith(("xex", "exx", "exa", "7v", "mrv")):
        text += row(f"{path.stem}/depths", {code: box.depth for code, box in boxes})
    return text


def outlines(name: str) -> list[Outline]:
    """The outline of each of a font's 256 codes. The font may be virtual."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "specimen.tex").write_text(SPECIMEN.format(name), encoding="ascii")
        subprocess.run(["tex", "-interaction=batchmode", "specimen"], cwd=folder, check=True)
        document = dvipdf.read(Path(folder, "specimen.dvi"), extra_maps=["newtx.map", "newpx.map"])
        return [
            sum((run_outline(run) for run in page.events if isinstance(run, dvipdf.GlyphRun)), ())
            for page in document.pages
        ]


def run_outline(run: dvipdf.GlyphRun) -> Outline:
    face, scale = run.font.face, run.font.size / SPECIMEN_SIZE
    outline: Outline = ()
    for code, h in run.glyphs():
        shaped = transform_outline(face.outline(code), wide=face.extend, slant=face.slant)
        outline += transform_outline(
            shaped, wide=scale, tall=scale, right=h / SPECIMEN_SIZE, up=-run.v / SPECIMEN_SIZE
        )
    return outline


def boxes_row(name: str) -> str:
    names = tex_glyph_names(name, "")
    words = []
    for glyph, outline in zip(names, outlines(name), strict=True):
        # The italic letters come from a standard font as they are.
        is_letter = names[64] == "partialdiff" and len(glyph) == 1
        box = bounds(polygons(outline)) if outline and not is_letter and glyph != ".notdef" else ()
        words.append(",".join(str(round(1000 * edge)) for edge in box) or ".")
    return f"{name} {' '.join(words).rstrip(' .')}\n"


def main() -> None:
    finder = Finder.plain()
    computer_modern = sorted(Path(str(finder.find("cmr10", "tfm"))).parent.glob("cm*.tfm"))
    names = dict.fromkeys(
        [*[path.stem for path in computer_modern], *MATHEMATICS, *OTHERS.split(), *TIMES_AND_PALATINO]
    )
    widths = [rows(Path(str(finder.find(name, "tfm")))) for name in names]
    folder = Path(__file__).parents[1] / "dvipdf" / "fonts" / "standins"
    (folder / "tex_widths.txt").write_text(HEADING + "".join(widths), encoding="utf-8")
    boxes = [boxes_row(name) for name in MATHEMATICS]
    (folder / "ink_boxes.txt").write_text(BOXES_HEADING + "".join(boxes), encoding="utf-8")


if __name__ == "__main__":
    main()
