"""Run our four font compilers beside TeX Live's on the installed fonts, and compare every byte.

Each font is decompiled by both, and TeX Live's property list is then compiled by both. Fonts that
TeX Live's own program refuses, such as pTeX's and Omega's, are passed over.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatch
from functools import partial
from itertools import islice
from pathlib import Path

from dvipdf import foundry
from dvipdf.errors import DvipdfError

OURS: dict[str, Callable[..., foundry.Outcome]] = {
    "vftovp": foundry.vftovp,
    "vptovf": foundry.vptovf,
    "tftopl": foundry.tftopl,
    "pltotf": foundry.pltotf,
}


def installed(suffix: str) -> list[Path]:
    answer = subprocess.run(["kpsewhich", f"-show-path={suffix}"], capture_output=True, text=True, check=True)
    roots = {Path(element.lstrip("!")) for element in answer.stdout.strip().split(os.pathsep)}
    return sorted({path for root in roots if root.is_absolute() for path in root.rglob(f"*.{suffix}")})


def is_comparable(path: Path) -> bool:
    """Whether TeX Live's own program can decompile the font."""
    command = ["vftovp", str(path), f"{path.stem}.tfm"] if path.suffix == ".vf" else ["tftopl", str(path)]
    return run_theirs(*command) == 0


def choose(paths: list[Path], names: str, count: int | None, seed: int) -> list[Path]:
    candidates = [path for path in paths if fnmatch(path.stem, names)]
    random.Random(seed).shuffle(candidates)
    return sorted(islice(filter(is_comparable, candidates), count))


def run_ours(program: str, *arguments: str) -> int:
    try:
        return OURS[program](*arguments).status
    except DvipdfError:
        return 1


def run_theirs(program: str, *arguments: str) -> int:
    return subprocess.run([program, *arguments], capture_output=True, timeout=60).returncode


def difference(program: str, inputs: Sequence[str], suffixes: Sequence[str], folder: Path) -> str:
    """Say how the two runs differ, or return "". TeX Live's files are left as theirs.*."""
    results = []
    for name, run in (("ours", run_ours), ("theirs", run_theirs)):
        outputs = [folder / f"{name}.{suffix}" for suffix in suffixes]
        for path in outputs:
            path.unlink(missing_ok=True)
        status = run(program, *inputs, *map(str, outputs))
        results.append((status, [path.read_bytes() if path.exists() else b"" for path in outputs]))
    (our_status, our_files), (their_status, their_files) = results
    if our_status != their_status:
        return f"exit status {our_status}, not {their_status}"
    if not all(their_files):
        return "TeX Live's program wrote nothing to compare with"
    for suffix, ours, theirs in zip(suffixes, our_files, their_files, strict=True):
        if ours != theirs:
            unlike = (at for at, (one, other) in enumerate(zip(ours, theirs, strict=False)) if one != other)
            return f"the {suffix} files differ from byte {next(unlike, min(len(ours), len(theirs)))}"
    return ""


def compare_font(path: Path, folder: Path) -> Iterator[tuple[str, str]]:
    compare = partial(difference, folder=folder)
    if path.suffix == ".vf":
        yield "vftovp", compare("vftovp", [str(path), f"{path.stem}.tfm"], ["vpl"])
        yield "vptovf", compare("vptovf", [str(folder / "theirs.vpl")], ["vf", "tfm"])
    else:
        yield "tftopl", compare("tftopl", [str(path)], ["pl"])
        yield "pltotf", compare("pltotf", [str(folder / "theirs.pl")], ["tfm"])


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vf", type=int, help="how many VF files to take (default: all)")
    parser.add_argument("--tfm", type=int, default=500, help="how many TFM files to take (default: 500)")
    parser.add_argument("--names", default="*", help="take only fonts whose names match this pattern")
    parser.add_argument("--seed", type=int, default=1, help="decides which are taken")
    arguments = parser.parse_args(argv)
    fonts = choose(installed("vf"), arguments.names, arguments.vf, arguments.seed)
    fonts += choose(installed("tfm"), arguments.names, arguments.tfm, arguments.seed)
    runs: Counter[str] = Counter()
    failures: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for path in fonts:
            for program, problem in compare_font(path, Path(folder)):
                runs[program] += 1
                if problem:
                    failures[program] += 1
                    print(f"{program} {path}: {problem}", flush=True)
    for program in OURS:
        print(f"{program}: {runs[program]} files, {failures[program]} differ")
    return 1 if failures or not runs else 0


if __name__ == "__main__":
    sys.exit(main())
