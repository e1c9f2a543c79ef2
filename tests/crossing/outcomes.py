"""Runs one crossing of content and flags, and judges the output against the plain PDF file."""

import math
from functools import cache

import pikepdf
from PIL import ImageOps

import dvipdf
from tests.crossing.flags import EXCUSES, FLAGS
from tests.crossing.looks import TINT, Look, difference, ink_extent, looks_of, save_evidence
from tests.support.dvi import dvi, special
from tests.support.printing import LOSSLESS, distil
from tests.support.verapdf import broken_rules

# How the output is written again, once it is a figure. A standard has it redrawn, and not copied.
AS_FIGURE = {"copied": {}, "redrawn": {"standard": "pdfa-2b"}, "printed": {"format": "ps"}}


def flags_of(case):
    return [FLAGS[factor][case[factor]] for factor in FLAGS]


def options_of(case):
    return {key: value for flag in flags_of(case) for key, value in flag.options.items()}


def _tint(options):
    """How far a colour may move. A profile shows CMYK a little otherwise than PDFium does without one."""
    return 36 if "colors" in options or "standard" in options else TINT


def _as_pdf(path):
    return path if path.suffix == ".pdf" else distil(path, "-dEPSCrop", *LOSSLESS)


def _cropped(look):
    """The page's ink, in a margin that leaves it room to have moved."""
    return look.changed(lambda picture: ImageOps.expand(picture.crop(ink_extent(look.ink)), 4, "white"))


class Judge:
    """Collects the faults of many cases. `sources` has the DVI file of each kind of content."""

    def __init__(self, folder, sources):
        self._folder, self._sources = folder, sources
        self._plain = cache(self._plain_looks)
        self._claims = {}
        self._faults = []
        self._count = 0

    def try_case(self, case, **unforeseen):
        """Convert and compare. The expected pages take no account of the `unforeseen` options."""
        self._count += 1
        name = ", ".join(f"{factor}={value}" for factor, value in case.items())
        output = self._folder / f"case-{self._count}.{case['format']}"
        try:
            options = options_of(case) | unforeseen
            result = dvipdf.convert(self._sources[case["content"]], output, **options)
            self._note_claim(name, output, case["standard"])
            zoom = math.prod(flag.zoom for flag in flags_of(case))
            looks = looks_of(_as_pdf(output), zoom)
            self._compare(name, case, output, looks, result.warnings)
            is_figure = case["format"] == "pdf" or (case["format"] == "eps" and len(looks) == 1)
            if is_figure:
                self._include(f"{name}: as a figure", AS_FIGURE[case["figure"]], output, looks, zoom)
        except dvipdf.DvipdfError as error:
            self._faults.append(f"refused: {name}: {error}")

    def faults(self):
        """A line for each fault. veraPDF starts slowly, so it sees all the claims here."""
        verdicts = broken_rules(list(self._claims)) if self._claims else {}
        for path, (level, clauses) in verdicts.items():
            name, standard = self._claims[path]
            if clauses or f"pdfa-{level}" != standard:
                self._faults.append(f"claim: {name}: {path} is judged as {level} and breaks {clauses}")
        return self._faults

    def _plain_looks(self, content):
        output = self._sources[content].with_suffix(".pdf")
        assert not (warnings := dvipdf.convert(self._sources[content], output).warnings), warnings
        return looks_of(output)

    def _note_claim(self, name, output, standard):
        if standard.startswith("pdfa"):
            self._claims[output] = (name, standard)

    def _compare(self, name, case, output, looks, warnings):
        layers = list(zip(*self._plain(case["content"]), strict=True))
        for flag in flags_of(case):
            layers = [flag.effect(layer) for layer in layers]
        expected = list(map(Look, *layers))
        if len(looks) != len(expected):
            self._faults.append(f"count: {name}: {len(looks)} pages, not {len(expected)}")
            return
        if case["format"] == "eps":
            looks, expected = map(_cropped, looks), map(_cropped, expected)
        self._judge(name, output, zip(looks, expected, strict=True), _tint(options_of(case)), warnings)

    def _judge(self, name, output, pairs, tint, warnings):
        said = " ".join(warning.message for warning in warnings)
        for pair in pairs:
            fault = difference(*pair, tint)
            if fault and not any(words in said for words in EXCUSES.get(fault, ())):
                evidence = save_evidence(output.with_suffix(".png"), *pair)
                self._faults.append(f"{fault}: {name}: see {evidence} {said}")
                return

    def _include(self, name, options, figure, looks, zoom):
        """Fill a page with the output's middle page, which has the content."""
        place = len(looks) // 2
        with pikepdf.open(figure.with_suffix(".distilled.pdf") if figure.suffix == ".eps" else figure) as pdf:
            box = pikepdf.Rectangle(pdf.pages[place].mediabox)
        source = figure.with_name(f"{figure.stem}-again.dvi")
        source.write_bytes(dvi(special(f"pdf:image page {place + 1} ({figure.name})")))
        output = source.with_suffix("." + options.get("format", "pdf"))
        paper = {"paper_size": f"{box.width}bp,{box.height}bp", "offset": f"-72bp,{box.height - 72}bp"}
        result = dvipdf.convert(source, output, **paper, **options)
        self._note_claim(name, output, options.get("standard", "none"))
        (again,) = looks_of(_as_pdf(output), zoom)
        # A figure's links are left out.
        expected = Look(looks[place].ink, again.links)
        self._judge(name, output, [(again, expected)], _tint(options), result.warnings)
