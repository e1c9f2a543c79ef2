import importlib
import pkgutil
import subprocess
import sys

from dvipdf.postscript import graphics, operators
from tests.support.postscript import interpreter


def test_systemdict_has_the_operators_of_every_module_even_those_that_are_imported_late():
    names = set()
    for package in (graphics, operators):
        for found in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
            if table := getattr(importlib.import_module(found.name), "OPERATORS", None):
                names |= table.operators.keys()
    assert {"shfill", "findresource"} <= names
    assert names - interpreter().systemdict.entries.keys() == set()


def test_a_plain_drawing_loads_nothing_for_images_patterns_resources_or_pdfmarks(tmp_path):
    (tmp_path / "a.ps").write_text("%!\n/DeviceRGB setcolorspace 1 0 0 setcolor 9 9 9 9 rectfill showpage")
    program = "import sys, dvipdf; dvipdf.convert('a.ps', 'a.pdf'); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, check=True)
    loaded = set(run.stdout.decode().split())
    assert "dvipdf.postscript.graphics.colors" in loaded
    heavy = ["graphics.images", "graphics.patterns", "graphics.spaces", "operators.resources"]
    assert not loaded & {"dvipdf.specials.pdfmark", *(f"dvipdf.postscript.{name}" for name in heavy)}
