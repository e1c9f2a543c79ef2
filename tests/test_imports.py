"""In a compiled install, a class that inherits across the boundary fails only when it is first used."""

import importlib
import inspect
import pkgutil
import tomllib

import dvipdf
from tests.support.tools import ROOT

COMPILED = {path for group in tomllib.loads((ROOT / "compiled.toml").read_text()).values() for path in group}


def test_no_class_inherits_between_compiled_and_plain_modules():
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
