"""Rules for the modules and classes of the whole package."""

import importlib
import inspect
import pkgutil
import re
import tomllib
from collections import Counter

import dvipdf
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
