"""kpsewhich and the finder are asked the same questions about installations made from a seed."""

import os
import random

import pytest

from dvipdf.texmf.finder import Finder
from dvipdf.texmf.kinds import KINDS
from tests.support.machine import put, small_tex, write_ls_r
from tests.support.tools import run

TREES = ("a", "b", "c", "home/d")
FOLDERS = ("", "x", "y", "x/deep", "y/x", ".hidden")
STEMS = [f"f{number}" for number in range(10)]
# The fonts behind the aliases of texfonts.map, one for each tree.
REAL_NAMES = ("r0", "r1", "r2", "r3")
SUFFIXES = {"tfm": ".tfm", "figure": ".eps", "enc": ".enc"}


def random_path(choose, root, may_have_default):
    starts = [f"{root}/a", f"!!{root}/a", "$ONE", "${TWO}", "$NESTED", "~/d", "$TEXMF", f"{root}/{{b,c}}"]
    starts += ["$FROMCNF", "$UNSET/a", f"{{{root}/c,{{$ONE,~/d}}}}"]
    ends = ["", "//", "//", "/x", "/x//", "//deep", "/{y,x}", "/{x,y}{/deep,/x,}", "/$progname"]
    elements = [choose.choice(starts) + choose.choice(ends) for _ in range(choose.randint(1, 3))]
    elements += ["."] * (choose.random() < 0.3)
    for _ in range(choose.randint(0, 2) if may_have_default else 0):
        elements.insert(choose.randint(0, len(elements)), "")
    return ":".join(elements)


def scatter(choose, tree, stems):
    # kpathsea leaves the order of subfolders open, so a tree has each name only once.
    for stem in stems:
        for suffix in SUFFIXES.values():
            if choose.random() < 0.6:
                put(tree / choose.choice(FOLDERS) / (stem + suffix))


def build_installation(choose, root, monkeypatch):
    for name, real_name in zip(TREES, REAL_NAMES, strict=True):
        late = choose.sample(STEMS, 3)
        (root / name).mkdir(parents=True)
        scatter(choose, root / name, [stem for stem in [*STEMS, real_name] if stem not in late])
        if name == "a" or choose.random() < 0.4:
            write_ls_r(root / name)
        scatter(choose, root / name, late)
    put(root / "a/aliases", "% old names\nf1.eps short.eps\nf2.tfm short.tfm\n")
    for folder in ("m1", "m2"):
        lines = [
            f"{choose.choice(REAL_NAMES)} {choose.choice(['old', 'older', 'r0'])} % why" for _ in range(3)
        ]
        put(root / folder / "texfonts.map", "\n".join(lines) + "\n")
    lines = [f"TEXMF = {{{root}/b,\\\n!!{root}/a}} % two trees", f"TEXMFDBS = {root}/{{a,b,c,home/d}}"]
    lines += ["FROMCNF $ONE", f"TEXFONTMAPS = {root}/m1;{root}/m2", "texmf_casefold_search = 1"]
    for kind in SUFFIXES:
        for variable in KINDS[kind].variables:
            for program in ("", ".dvips", ".latex"):
                if choose.random() < 0.4:
                    lines.append(f"{variable}{program} = {random_path(choose, root, False)}")
            for program in ("", ".dvips", "_dvips"):
                if choose.random() < 0.15:
                    monkeypatch.setenv(variable + program, random_path(choose, root, True))
    put(root / "texmf.cnf", "\n".join(lines) + "\n")
    for name, value in {"ONE": f"{root}/b", "TWO": f"{root}/c", "NESTED": "$TWO"}.items():
        monkeypatch.setenv(name, value)
    if choose.random() < 0.4:
        monkeypatch.setenv("KPSE_DOT", f"{root}/c/x")


@pytest.mark.parametrize("seed", range(25))
def test_the_finder_gives_the_file_that_kpsewhich_gives(tmp_path, monkeypatch, seed):
    small_tex(tmp_path, monkeypatch, {"unused": ""})
    build_installation(random.Random(seed), tmp_path, monkeypatch)
    markers = {suffix: put(tmp_path / f"marker{suffix}") for suffix in SUFFIXES.values()}
    for kind, suffix in SUFFIXES.items():
        stems = [*STEMS, "r0", "old", "older", "short", "deep/f3", "~/d/x/f4", "$ONE/y/f5", "${NESTED}/f6"]
        names, marker = [stem + suffix for stem in stems], markers[suffix]
        # -no-mktex turns -must-exist off, so it comes first.
        options = ["-progname=dvips", "-no-mktex=tfm", "-must-exist", f"-format={KINDS[kind].format}"]
        # A missing file gets no line, so a file that is always found marks the end of each answer.
        questions = [word for name in names for word in (name, marker)]
        answers = run("kpsewhich", *options, *questions, check=False, text=True).stdout.split(marker)
        expected = [os.path.normpath(answer.strip()) if answer.strip() else None for answer in answers[:-1]]
        for finder in (Finder.plain(), Finder.plain()):
            found = [finder.find(name, kind) for name in names]
            found = [path and os.path.normpath(path) for path in found]
            assert dict(zip(names, found, strict=True)) == dict(zip(names, expected, strict=True))
