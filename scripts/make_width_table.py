"""Write the tables of widths and of ink boxes in dvipdf/fonts/standins from a TeX installation."""

from pathlib import Path

from dvipdf.fonts.standins.metrics import WIDTH_LETTERS
from dvipdf.fonts.standins.pen import bounds, polygons
from dvipdf.fonts.type1 import load_type1
from dvipdf.formats.tfm import decode_metrics
from dvipdf.texmf.finder import Finder

MATHEMATICS = [
    *[f"{family}{size}" for family in ("cmsy", "cmmi", "lasy", "msam", "msbm") for size in range(5, 11)],
    *[f"{family}{size}" for family in ("cmbsy", "cmmib") for size in (5, 7, 10)],
    *["cmmi12", "cmex7", "cmex8", "cmex9", "cmex10", "lasyb10"],
]
OTHERS = (
    "ecbx1000 ecbx1095 ecbx1200 ecbx1440 ecbx1728 eccc1000 ecrm0600 ecrm0700 ecrm0800 ecrm0900 ecrm1000 "
    "ecrm1095 ecrm1200 ecrm1440 ecrm1728 ecsl1000 ecss1000 ecti1000 ecti1200 ectt1000 tcrm1000 tctt1000 "
    "ec-lmr10 ec-lmr12 ec-lmbx10 ec-lmbx12 ec-lmri10 ec-lmcsc10 ec-lmss10 ec-lmtt10 rm-lmr7 rm-lmr10 "
    "eufm10 lcircle10 lcirclew10 line10 linew10 logo10"
)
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
    if path.stem in ("cmex10", "cmsy10"):
        text += row(f"{path.stem}/depths", {code: box.depth for code, box in boxes})
    return text


def boxes_row(name: str, finder: Finder) -> str:
    program = load_type1(str(finder.find(name, "type1")), finder.cache)
    words = []
    for glyph in program.encoding[:128]:
        # The italic letters come from a standard font as they are.
        is_letter = name.startswith("cmmi") and len(glyph) == 1
        outline = () if is_letter or glyph == ".notdef" else program.outline(glyph)
        box = bounds(polygons(outline)) if outline else ()
        words.append(",".join(str(round(1000 * edge)) for edge in box) or ".")
    return f"{name} {' '.join(words).rstrip(' .')}\n"


def main() -> None:
    finder = Finder.plain()
    computer_modern = sorted(Path(str(finder.find("cmr10", "tfm"))).parent.glob("cm*.tfm"))
    names = dict.fromkeys([*[path.stem for path in computer_modern], *MATHEMATICS, *OTHERS.split()])
    widths = [rows(Path(str(finder.find(name, "tfm")))) for name in names]
    folder = Path(__file__).parents[1] / "dvipdf" / "fonts" / "standins"
    (folder / "tex_widths.txt").write_text(HEADING + "".join(widths), encoding="utf-8")
    boxes = [boxes_row(name, finder) for name in MATHEMATICS]
    (folder / "ink_boxes.txt").write_text(BOXES_HEADING + "".join(boxes), encoding="utf-8")


if __name__ == "__main__":
    main()
