"""Rules for the modules and classes of the whole package."""

import importlib
import inspect
import pkgutil
import re
import subprocess
import sys
import tomllib
from collections import Counter

import pytest

import dvipdf
from tests.support.commands import rules_dvi
from tests.support.tools import ROOT

COMPILED = {path for group in tomllib.loads((ROOT / "compiled.toml").read_text()).values() for path in group}


def test_no_class_inherits_between_compiled_and_plain_modules():
    # In a compiled install, such a class fails only when it is first used.
    listed = {f"dvipdf.{path.removesuffix('.py').replace('/', '.')}" for path in COMPILED}
    assert "dvipdf.walker.walker" in listed
    crossing = []
    for found in pkgutil.walk_packages(dvipdf.__path__, "dvipdf."):
        module = importlib.import_module(found.name)
        for _, kind in inspect.getmembers(module, inspect.isclass):
            ours = [base for base in kind.__mro__ if base.__module__.startswith("dvipdf.")]
            # mypyc lets a compiled class inherit from a plain exception.
            if len({base.__module__ in listed for base in ours}) > 1 and not issubclass(kind, Exception):
                crossing.append(kind)
    assert not crossing, {kind.__qualname__ for kind in crossing}


def sources():
    package = ROOT / "dvipdf"
    return {path.relative_to(package).as_posix(): path.read_text("utf-8") for path in package.rglob("*.py")}


def test_the_compiled_modules_say_so_and_no_others_do():
    assert {path for path, text in sources().items() if "# Compiled by mypyc" in text} == COMPILED


def test_no_two_classes_have_one_name():
    names = Counter(re.findall(r"^class (\w+)", "".join(sources().values()), re.MULTILINE))
    assert [name for name, count in names.items() if count > 1] == []


def test_every_module_loads_with_the_commands_stand_ins_for_typing():
    code = """if True:
        import importlib, pkgutil, dvipdf.cli.start, dvipdf.hints
        assert dvipdf.hints.Protocol is object
        for found in pkgutil.walk_packages(dvipdf.__path__, "dvipdf."):
            importlib.import_module(found.name)
    """
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_library_has_the_real_names_from_typing():
    code = "import typing, dvipdf; assert typing.Protocol in dvipdf.Device.__mro__"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("specials", [[], [b"pdf:content 0 0 9 9 re f", b'" 0 0 9 9 rectfill']])
@pytest.mark.parametrize("output", ["a.pdf", "a.ps"])
def test_a_plain_job_of_the_command_does_without_typing(tmp_path, output, specials):
    (tmp_path / "a.dvi").write_bytes(rules_dvi(specials=specials))
    code = """if True:
        import sys
        sys.modules.pop("typing", None)  # the installation's own start-up may have loaded it
        import dvipdf.cli.start, dvipdf.cli.main
        print(dvipdf.cli.main.main(sys.argv[1:]), "typing" in sys.modules)
    """
    command = [sys.executable, "-c", code, tmp_path / "a.dvi", "-o", tmp_path / output]
    subprocess.run(command, check=True, capture_output=True)  # YAML needs typing until it is cached
    assert subprocess.run(command, capture_output=True, text=True).stdout == "0 False\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the libraries of a process from /proc")
def test_the_command_opens_no_library_for_a_module_that_it_preloads():
    code = "import dvipdf.job.preload, dvipdf.cli.main; print(open('/proc/self/maps').read())"
    maps = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    # The package graphics/color/ is plain, and imports base.py itself.
    assert set(re.findall(r"/dvipdf/(\w+/[\w/]+)\.cpython", maps)) <= {"job/preload", "graphics/color/base"}


@pytest.mark.parametrize(("module", "library"), [("job.tagging", "yaml"), ("texmf.kpsewhich", "subprocess")])
def test_a_slow_library_is_not_loaded_before_it_is_needed(module, library):
    code = f"import sys, dvipdf.{module}; assert {library!r} not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
