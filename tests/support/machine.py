"""A machine set up for one test: with no TeX, or with a small installation of the test's own."""

import os
import shutil

from dvipdf.texmf.kinds import KINDS
from tests.support.tools import need


def put(path, content=b""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return str(path)


def bare_machine(root, monkeypatch):
    """No programs, settings or cache. Returns the current folder."""
    for variable in {name for kind in KINDS.values() for name in kind.variables} | {
        "DVIPSRC",
        "DVIPDF_CACHE",
    }:
        monkeypatch.delenv(variable, raising=False)
    for variable, folder in {"PATH": "bin", "HOME": "home", "XDG_CACHE_HOME": "cache"}.items():
        monkeypatch.setenv(variable, str(root / folder))
    monkeypatch.setenv("USERPROFILE", str(root / "home"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(root / "settings"))
    (root / "work").mkdir()
    monkeypatch.chdir(root / "work")
    return root / "work"


def small_tex(root, monkeypatch, files):
    """The real kpsewhich over two trees: tex/, with an ls-R, and home/texmf/, without."""
    need("kpsewhich")
    programs = os.path.dirname(shutil.which("kpsewhich"))
    work = bare_machine(root, monkeypatch)
    monkeypatch.setenv("PATH", programs)
    monkeypatch.setenv("TEXMFCNF", str(root))
    lines = [f"TEXMF = {{~/texmf,!!{root}/tex}}", f"TEXMFDBS = !!{root}/tex", "TEXCONFIG = $TEXMF/dvips//"]
    lines += ["TFMFONTS = .;$TEXMF/fonts/tfm//", "PKFONTS = .;$TEXMF/fonts/pk/{$MAKETEX_MODE,modeless}//"]
    lines += ["TEXFONTMAPS = .;$TEXMF/fonts/map//", "TEXINPUTS = .;$TEXMF/tex//"]
    put(root / "texmf.cnf", "\n".join(lines) + "\n")
    for name, content in files.items():
        put(root / "tex" / name, content)
    write_ls_r(root / "tex")
    return work


def write_ls_r(tree):
    lines = ["% ls-R -- filename database for kpathsea; do not change this line."]
    for folder, subfolders, files in os.walk(tree):
        lines += [f".{folder.removeprefix(str(tree)) or '/'}:", *subfolders, *files, ""]
    put(tree / "ls-R", "\n".join(lines))
