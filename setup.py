"""Compiles the hot modules with mypyc. Where that cannot be done, they are installed as they are.

DVIPDF_COMPILE=0 skips the compiling, and DVIPDF_COMPILE=1 makes its failure an error.
"""

import os
import runpy
import shutil
import sys
import sysconfig
from glob import glob

from setuptools import Extension, setup
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext

# A library for each group, so that a document loads only what it needs. A class that
# uncompiled code inherits from must stay out, as must one that inherits from uncompiled code.
GROUPS = {
    "text": """
        formats/dvi/{glyph_layout,opcodes,scan}.py formats/tfm.py formats/pdf/syntax.py
        fonts/{font,tex_font}.py
        graphics/color/__init__.py graphics/{direction,events,matrix,path,state}.py
        walker/{pixels,runs,walker,words}.py
        specials/{color,color_specials,context,registry}.py job/page.py
        devices/pdf/{conformance,content,device,layout,pen,resource_names,text,writer}.py
    """,
    "postscript": """
        postscript/{budget,files,filters,interpreter,memory,objects,operands,pdf_values,primitives,scanner}.py
        postscript/{execution_stack,registers}.py postscript/tracing/{points,recorder,steps,tracer}.py
        postscript/operators/{arithmetic,composites,control,conversions,dictionaries,logic}.py
        postscript/operators/{saving,stack,streams}.py
        postscript/graphics/{colors,construction,current_path,matrices,painting,parameters,state}.py
        postscript/graphics/{image_sources,paths}.py graphics/flatten.py
        postscript/fonts/{composite,entries,layouts,showing,typesetter}.py
        specials/dvips/{bridge,guard,page_stream}.py
    """,
    "colors": "graphics/color/spaces.py",
    "links": "specials/{ink_watcher,link_areas,links}.py",
    "dvipdfmx": """
        formats/pdf/{operations,parser}.py
        pdfcontent/{content,program,stack}.py
        specials/dvipdfmx/{annotations,canvas,colors,commands,dialect,first_pass,handlers}.py
        specials/dvipdfmx/{navigation,objects,placement,strings}.py
    """,
}
WANTED = os.environ.get("DVIPDF_COMPILE", "")


def modules(patterns: str) -> list[str]:
    paths = []
    for pattern in patterns.split():
        start, _, rest = pattern.partition("{")
        names, _, end = rest.partition("}")
        paths += [f"dvipdf/{start}{name}{end}" for name in names.split(",")]
    return paths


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

        groups = [(modules(patterns), f"dvipdf._{name}") for name, patterns in GROUPS.items()]
        checking = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
        paths = [path for group, _ in groups for path in group]
        return list(mypycify([*checking, *paths], opt_level="3", debug_level="0", separate=groups))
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


class BuildWithArchive(build):
    """Builds the package afresh, with the archive of its bytecode. An editable install never runs this."""

    def run(self) -> None:
        # A module that is left from an older checkout would go into the wheel, and could hide a new one.
        package = os.path.join(self.build_lib, "dvipdf")
        shutil.rmtree(package, ignore_errors=True)
        super().run()
        runpy.run_path("dvipdf/cli/bytecode_archive.py")["write_archive"](package)


def packages() -> list[str]:
    found = [
        os.path.dirname(path).replace(os.sep, ".") for path in glob("dvipdf/**/__init__.py", recursive=True)
    ]
    return [*sorted(found), "dvipdf.config", "dvipdf.maps"]


setup(
    packages=packages(),
    package_dir={"dvipdf": "dvipdf", "dvipdf.config": "config", "dvipdf.maps": "maps"},
    ext_modules=extensions(),
    cmdclass={"build": BuildWithArchive, "build_ext": AllOrNothing},
)
