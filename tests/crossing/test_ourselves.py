"""Whatever content and flags meet, the pages look as in the plain PDF file, or a message says why not."""

from itertools import product

import pikepdf
import pytest

import dvipdf
from tests.crossing.contents import CONTENTS, documents
from tests.crossing.flags import FLAGS, REFUSALS
from tests.crossing.outcomes import AS_FIGURE, Judge, options_of
from tests.crossing.pairs import all_pairs, covering_cases, pairs_in
from tests.crossing.routes import ROUTES
from tests.crossing.seeds import SEEDS, chance_for
from tests.support.tools import run, texlive_file

FACTORS = {"content": CONTENTS, "route": ROUTES, **FLAGS, "figure": AS_FIGURE}
PLAIN = {factor: next(iter(values)) for factor, values in FACTORS.items()}
# A refusal would hide the other pairs of its case, so each of these pairs is tried alone.
REFUSED = {
    frozenset(zip(values, pair, strict=True)): words
    for values, words in REFUSALS
    for pair in product(*values.values())
}


def cases(seed):
    return covering_cases(FACTORS, REFUSED, chance_for(seed, "pairs"))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("route", ROUTES)
def test_all_pairs_look_as_the_plain_pdf_does_and_keep_their_claims(tmp_path, route, seed):
    texlive_file("FOGRA39L_coated.icc")
    sources = documents(tmp_path, route, CONTENTS)
    judge = Judge(tmp_path, sources)
    for case in cases(seed):
        if case["route"] == route:
            judge.try_case(case)
    found = judge.faults()
    for pair, words in REFUSED.items():
        case = PLAIN | dict(pair)
        try:
            dvipdf.convert(sources[case["content"]], tmp_path / "refused", **options_of(case))
            found.append(f"not refused: {dict(pair)}")
        except dvipdf.DvipdfError as error:
            if words not in str(error):
                found.append(f"unexplained: {dict(pair)}: {error}")
    assert not found, "\n".join(found)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_flags_act_alike_on_a_postscript_file(tmp_path, seed):
    texlive_file("FOGRA39L_coated.icc")
    sources = documents(tmp_path, "dvips", ["text", "shadings", "EPS figures"])
    for source in sources.values():
        run("dvips", "-q", source.name, "-o", source.with_suffix(".ps").name, cwd=tmp_path)
    judge = Judge(tmp_path, {kind: source.with_suffix(".ps") for kind, source in sources.items()})
    for case in [case for case in cases(seed) if case["content"] in sources][::3]:
        judge.try_case(case | {"tags": "none"})  # tags cannot be inferred from PostScript
    assert not (found := judge.faults()), "\n".join(found)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_cases_hold_every_pair_that_is_not_refused(seed):
    assert set().union(*map(pairs_in, cases(seed))) == set(all_pairs(FACTORS)) - set(REFUSED)
    assert cases(seed) == cases(seed) != cases(seed + 1)


def test_the_oracle_sees_each_kind_of_fault(tmp_path):
    judge = Judge(tmp_path, documents(tmp_path, "dvipdfmx", ["colours", "links", "opacity"]))
    judge.try_case(PLAIN | {"content": "colours", "standard": "pdfa-2b", "imposition": "booklet"})
    judge.try_case(PLAIN | {"content": "colours"}, max_pages=3)
    judge.try_case(PLAIN | {"content": "colours", "format": "ps"}, offset="2bp,0bp")
    judge.try_case(PLAIN | {"content": "colours", "colors": "cmyk"}, colors="gray")
    judge.try_case(PLAIN | {"content": "links"}, links=False)
    judge.try_case(PLAIN | {"content": "opacity"}, standard="pdfa-1b", flatten=False)
    judge.try_case(PLAIN | {"content": "links", "standard": "pdfa-2b"}, standard="pdfa-3b")
    judge.try_case(PLAIN | {"content": "links", "standard": "pdfa-2b"})
    with pikepdf.open(tmp_path / "case-8.pdf", allow_overwriting_input=True) as pdf:
        pdf.Root.OpenAction = {"/S": pikepdf.Name.JavaScript, "/JS": "0"}
        pdf.save()
    seen = [line.partition(":")[0] for line in judge.faults()]
    assert seen == ["count", "ink", "colour", "links", "refused", "claim", "claim"]


def test_the_oracle_sees_a_figure_that_differs_from_its_source(tmp_path, monkeypatch):
    judge = Judge(tmp_path, documents(tmp_path, "dvipdfmx", [PLAIN["content"]]))
    monkeypatch.setitem(AS_FIGURE, "copied", {"mirror": True})
    judge.try_case(PLAIN)
    (fault,) = judge.faults()
    assert fault.startswith("ink") and "as a figure" in fault
