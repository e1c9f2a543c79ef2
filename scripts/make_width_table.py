"""Write dvipdf/fonts/tex_widths.txt from the TFM files of a TeX installation."""

from pathlib import Path

from dvipdf.fonts.standins import WIDTH_LETTERS
from dvipdf.formats.tfm import decode_metrics
from dvipdf.texmf.finder import Finder

OTHERS = (
    "ecbx1000 ecbx1200 eccc1000 ecrm0800 ecrm1000 ecrm1095 ecrm1200 ecsl1000 ecss1000 ecti1000 ectt1000 "
    "tcrm1000 tctt1000 eufm10 lasy10 lcircle10 lcirclew10 line10 linew10 logo10 msam10 msbm10"
)
HEADING = """\
# The widths of common TeX fonts, for machines with no TeX. Made by scripts/make_width_table.py.
# A line holds a font's name, a letter for each code, and the widths that the letters pick, in 2**-20 em.
# The large symbols, which hang below the baseline, have a line of depths too.
"""


def row(name: str, lengths: list[int], present: bytes) -> str:
    pairs = list(zip(lengths, present, strict=True))
    table = sorted({length for length, exists in pairs if exists})
    letters = "".join(WIDTH_LETTERS[table.index(length)] if exists else "." for length, exists in pairs)
    return " ".join([name, letters.rstrip("."), *map(str, table)]) + "\n"


def rows(path: Path) -> str:
    metrics = decode_metrics(path.read_bytes(), str(path))
    depths = (
        row(f"{path.stem}/depths", metrics.depths, metrics.exists)
        if path.stem in ("cmex10", "cmsy10")
        else ""
    )
    return row(path.stem, metrics.widths, metrics.exists) + depths


def main() -> None:
    finder = Finder.plain()
    computer_modern = sorted(Path(str(finder.find("cmr10", "tfm"))).parent.glob("cm*.tfm"))
    others = [Path(str(finder.find(name, "tfm"))) for name in OTHERS.split()]
    target = Path(__file__).parents[1] / "dvipdf" / "fonts" / "tex_widths.txt"
    target.write_text(HEADING + "".join(map(rows, computer_modern + others)), encoding="utf-8")


if __name__ == "__main__":
    main()
