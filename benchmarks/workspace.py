"""The documents and the installations that the benchmark runs, kept in out/bench."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
WORK = ROOT / "out" / "bench"
_SOURCES = ("dvipdf", "config", "maps", "setup.py", "pyproject.toml", "compiled.toml", "README.md", "LICENSE")
# The documents that latex does not typeset.
_ENGINES = {"xetex": ["xelatex", "-no-pdf"], "japanese": ["uplatex"]}
_JAPANESE_MAPS = ("ptex-haranoaji.map", "uptex-haranoaji.map")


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
        for _ in range(3 if "hyperref" in source else 1):
            command = [*_ENGINES.get(stem, ["latex"]), "-interaction=batchmode", "-halt-on-error", "doc.tex"]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        if stem == "japanese":
            _choose_japanese_fonts(folder)
        (folder / "done").touch()
    return folder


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
