"""Compiles the modules of compiled.toml. Where that cannot be done, they are installed as they are.

DVIPDF_COMPILE=0 skips the compiling, and DVIPDF_COMPILE=1 makes its failure an error.
"""

import os
import shutil
import sys
import sysconfig
import tomllib
from glob import glob

from setuptools import Extension, setup
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext

WANTED = os.environ.get("DVIPDF_COMPILE", "")


def give_up(reason: object) -> None:
    if WANTED == "1":
        raise SystemExit(f"dvipdf cannot be compiled: {reason}")
    print(f"dvipdf is installed as plain Python: {reason}", file=sys.stderr)


def require_compiler() -> None:
    """Fail early if there is no C compiler, since mypyc takes a while before it needs one."""
    # On Windows, cl.exe is not on the PATH: setuptools finds it through Visual Studio's installer.
    if os.name == "nt":
        return
    compiler = (os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc").split()[0]
    if shutil.which(compiler) is None:
        raise RuntimeError(f"there is no C compiler {compiler}")


def extensions() -> list[Extension]:
    # A compiled module would hide every edit to its source from an editable install.
    if WANTED == "0" or not {"bdist_wheel", "build_ext", "build"} & set(sys.argv):
        return []
    try:
        require_compiler()
        from mypyc.build import mypycify

        with open("compiled.toml", "rb") as file:
            listed = tomllib.load(file)
        groups = [([f"dvipdf/{path}" for path in paths], f"dvipdf._{name}") for name, paths in listed.items()]
        checking = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
        paths = [path for group, _ in groups for path in group]
        return list(mypycify([*checking, *paths], opt_level="2", debug_level="0", separate=groups))
    except (Exception, SystemExit) as problem:
        give_up(problem)
        return []


class AllOrNothing(build_ext):
    """Compiled modules call each other directly, so a partial build is of no use."""

    def run(self) -> None:
        self.parallel = os.cpu_count()
        try:
            super().run()
        except Exception as problem:
            suffix = sysconfig.get_config_var("EXT_SUFFIX")
            for path in glob(f"{self.build_lib}/**/*{suffix}", recursive=True):
                os.remove(path)
            self.extensions.clear()
            give_up(problem)


class FreshBuild(build):
    """Builds the package afresh. An editable install never runs this."""

    def run(self) -> None:
        # A module that is left from an older checkout would go into the wheel, and could hide a new one.
        shutil.rmtree(os.path.join(self.build_lib, "dvipdf"), ignore_errors=True)
        super().run()


def packages() -> list[str]:
    found = [
        os.path.dirname(path).replace(os.sep, ".") for path in glob("dvipdf/**/__init__.py", recursive=True)
    ]
    return [*sorted(found), "dvipdf.config", "dvipdf.maps"]


setup(
    packages=packages(),
    package_dir={"dvipdf": "dvipdf", "dvipdf.config": "config", "dvipdf.maps": "maps"},
    ext_modules=extensions(),
    cmdclass={"build": FreshBuild, "build_ext": AllOrNothing},
)
