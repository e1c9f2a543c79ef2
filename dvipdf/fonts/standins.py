"""What takes the place of a font that is missing: a standard font, or black boxes."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Final

from dvipdf.fonts.faces import ContourFace, Type1Face
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.tfm import UNITY, Metrics

# In the table of widths, a code's letter is the place of its width in the font's list; "." is no character.
WIDTH_LETTERS: Final = "".join([chr(code) for code in (*range(48, 127), *range(0xC0, 0x180))])


def known_metrics(name: str) -> Metrics | None:
    """The widths of a common TeX font, or of another size of its family, for use with no TeX."""
    with open(os.path.join(os.path.dirname(__file__), "tex_widths.txt"), encoding="utf-8") as file:
        rows = {line.split(None, 1)[0]: line for line in file if not line.startswith("#")}
    family = name.rstrip("0123456789")
    known = next((each for each in (name, family + "10", family + "1000") if each in rows), None)
    if known is None:
        return None
    widths, exists = _unpack(rows[known])
    depths = _unpack(rows.get(f"{known}/depths", "none ."))[0]
    heights = [0 if depth else 7 * UNITY // 10 for depth in depths]
    return Metrics(0, 10 * UNITY, "", widths, heights, depths, exists, ())


def _unpack(row: str) -> tuple[list[int], bytes]:
    _, letters, *table = row.split()
    letters = letters.ljust(256, ".")
    lengths = [0 if letter == "." else int(table[WIDTH_LETTERS.index(letter)]) for letter in letters]
    return lengths, bytes([letter != "." for letter in letters])


def black_boxes(name: str, metrics: Metrics, names: Sequence[str]) -> ContourFace:
    glyphs: dict[int, Outline] = {}
    for code in range(256):
        right, top, bottom = (
            metrics.widths[code] / UNITY,
            metrics.heights[code] / UNITY,
            -metrics.depths[code] / UNITY,
        )
        if metrics.exists[code]:
            glyphs[code] = (((0.0, bottom), (right, bottom), (right, top), (0.0, top)),)
    face = ContourFace(name, [width / UNITY for width in metrics.widths], glyphs)
    face.texts = {code: glyph_text(names[code], name) for code in glyphs}
    return face


def stand_in(
    name: str, names: Sequence[str], metrics: Metrics | None, programs: Sequence[Type1Program]
) -> tuple[Type1Face, ContourFace]:
    """The first program under the TeX font's encoding, and a face for the glyphs that it lacks.

    Those, such as ff or a Greek letter, are put together from all the programs and fitted to their widths.
    """
    main = programs[0]
    by_text: dict[str, tuple[Type1Program, str]] = {}
    for program in reversed(programs):
        by_text.update(
            {glyph_text(glyph, program.name): (program, glyph) for glyph in program.font.charstrings}
        )
    texts = {code: text for code, glyph in enumerate(names) if (text := glyph_text(glyph, name))}
    parts = {
        code: [by_text[text]]
        if text in by_text
        else [by_text[letter] for letter in text if letter in by_text]
        for code, text in texts.items()
        if not main.has(names[code])
    }
    if metrics is not None:
        widths = [width / UNITY for width in metrics.widths]
    else:
        widths = [
            main.width(glyph)
            if main.has(glyph)
            else sum(font.width(part) for font, part in parts.get(code, ()))
            for code, glyph in enumerate(names)
        ]
    spare = ContourFace(name, widths, _Composites(parts, widths, metrics))
    spare.texts = texts
    return Type1Face(main.name, widths, names, main), spare


class _Composites(Mapping[int, Outline]):
    """Drawn on demand, as a document uses few of them."""

    def __init__(
        self,
        parts: dict[int, list[tuple[Type1Program, str]]],
        widths: Sequence[float],
        metrics: Metrics | None,
    ) -> None:
        self._parts = parts
        self._widths = widths
        self._metrics = metrics

    def __iter__(self) -> Iterator[int]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def __getitem__(self, code: int) -> Outline:
        natural = sum(program.width(glyph) for program, glyph in self._parts[code])
        fit = min(self._widths[code] / natural, 2.0) if natural > 0 and self._widths[code] > 0 else 1.0
        stretch, lift = self._upward_fit(code)
        contours = []
        x = 0.0
        for program, glyph in self._parts[code]:
            for contour in program.outline(glyph):
                contours.append(tuple([_moved(step, fit, x * fit, stretch, lift) for step in contour]))
            x += program.width(glyph)
        return tuple(contours)

    def _upward_fit(self, code: int) -> tuple[float, float]:
        """TeX's large symbols and its radical hang below the baseline, where no standard font has them."""
        metrics, parts = self._metrics, self._parts[code]
        if metrics is None or len(parts) != 1 or metrics.depths[code] < UNITY // 2:
            return 1.0, 0.0
        bottom, top = parts[0][0].extent(parts[0][1])
        stretch = (metrics.heights[code] + metrics.depths[code]) / UNITY / max(top - bottom, 0.1)
        return stretch, -metrics.depths[code] / UNITY - bottom * stretch


def _moved(step: tuple[float, ...], wide: float, right: float, tall: float, up: float) -> tuple[float, ...]:
    return tuple(
        [value * tall + up if index % 2 else value * wide + right for index, value in enumerate(step)]
    )
