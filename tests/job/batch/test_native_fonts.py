"""XeTeX names a font by its whole path, so no search finds it. A batch must follow it all the same."""

import shutil
import subprocess

from dvipdf import convert_many
from tests.support.tools import need, texlive_file


def test_a_changed_native_font_converts_again(tmp_path, monkeypatch):
    need("xetex")
    monkeypatch.chdir(tmp_path)
    font = shutil.copy(texlive_file("lmroman10-regular.otf"), tmp_path / "own.otf")
    text = f'\\relax\\font\\own="[{font}]" \\own A\\bye'
    subprocess.run(["xetex", "-no-pdf", "-jobname=doc", text], check=True, capture_output=True)
    assert [convert_many("doc")[0].status for _ in range(2)] == ["converted", "skipped"]
    shutil.copy(texlive_file("lmroman10-bold.otf"), font)
    assert convert_many("doc")[0].status == "converted"
