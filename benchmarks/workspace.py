"""The documents and the installations that the benchmark runs, kept in out/bench."""

import os
import random
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).parents[1]
WORK = ROOT / "out" / "bench"
_SOURCES = ("dvipdf", "config", "maps", "setup.py", "pyproject.toml", "compiled.toml", "README.md", "LICENSE")
# The documents that latex does not typeset.
_ENGINES = {"xetex": ["xelatex", "-no-pdf"], "japanese": ["uplatex"]}
_JAPANESE_MAPS = ("ptex-haranoaji.map", "uptex-haranoaji.map")
_PHOTOGRAPHS, _PHOTOGRAPH_SIZE = 6, (2000, 1500)


def typeset(name: str) -> Path:
    """`name` is a file in documents/, perhaps with -dvipdfmx for that driver or -x10 for more pages."""
    folder = WORK / name
    stem, _, variant = name.partition("-")
    source = (ROOT / "benchmarks" / "documents" / f"{stem}.tex").read_text("utf-8")
    if variant == "dvipdfmx":
        source = source.replace("\\documentclass{", "\\documentclass[dvipdfmx]{")
    elif variant == "x10":
        source = "\\def\\chapters{500}" + source.replace("mod(\\c*37", "mod(mod(\\c,140)*37")
    if not (folder / "done").exists() or (folder / "doc.tex").read_text("utf-8") != source:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "doc.tex").write_text(source, "utf-8")
        print(f"typesetting {name}", file=sys.stderr)
        if stem == "photographs":
            _make_photographs(folder)
        for _ in range(3 if "hyperref" in source else 1):
            command = [*_ENGINES.get(stem, ["latex"]), "-interaction=batchmode", "-halt-on-error", "doc.tex"]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        if stem == "japanese":
            _choose_japanese_fonts(folder)
        (folder / "done").touch()
    return folder


def _make_photographs(folder: Path) -> None:
    """Write EPS files that are like photographs: clouds at several scales, a slight tint, and grain."""
    chance = random.Random(1)

    def noise(columns: int) -> Image.Image:
        size = (columns, columns * 3 // 4)
        return Image.frombytes("L", size, chance.randbytes(size[0] * size[1])).resize(_PHOTOGRAPH_SIZE)

    for number in range(1, _PHOTOGRAPHS + 1):
        light = noise(8)
        for columns, share in ((40, 0.3), (200, 0.15), (_PHOTOGRAPH_SIZE[0], 0.05)):
            light = Image.blend(light, noise(columns), share)
        planes = [Image.blend(light, noise(12), 0.3) for _ in "RGB"]
        Image.merge("RGB", planes).save(folder / f"photograph{number}.eps")


def _choose_japanese_fonts(folder: Path) -> None:
    """Write a kanjix.map, so that both programs embed the same fonts whatever the installation prefers."""
    paths = subprocess.check_output(["kpsewhich", *_JAPANESE_MAPS], text=True).splitlines()
    (folder / "kanjix.map").write_bytes(b"".join([Path(path).read_bytes() for path in paths]))


def install(compiled: bool) -> Path:
    """Install the checkout with pip into an environment of its own, and return the command."""
    kind = "compiled" if compiled else "plain"
    print(f"installing dvipdf, {kind}", file=sys.stderr)
    environment, copy = WORK / f"venv-{kind}", WORK / "source"
    shutil.rmtree(copy, ignore_errors=True)
    copy.mkdir(parents=True)
    for name in _SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, copy)
    subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    variables = {**os.environ, "DVIPDF_COMPILE": str(int(compiled))}
    subprocess.run([environment / "bin" / "pip", "install", "--quiet", copy], check=True, env=variables)
    return environment / "bin" / "dvipdf"
