"""The command lines of Ghostscript's ps2pdf scripts, and of TeX Live's epstopdf."""

from __future__ import annotations

import os
import re

from dvipdf.cli.arguments import (
    Request,
    is_ghostscript_option,
    next_option,
    parse_long_option,
    record_ghostscript_options,
)
from dvipdf.errors import UsageError
from dvipdf.hints import Final
from dvipdf.job.config.keys import ConfigEntry

# The setting by which each script asks for a version of PDF. Under a default, a page may still need more.
_VERSIONS: Final = {
    "ps2pdf": ("default_pdf_version", "1.4"),
    "ps2pdf12": ("pdf_version", "1.3"),
    "ps2pdf13": ("pdf_version", "1.3"),
    "ps2pdf14": ("pdf_version", "1.4"),
}
_SWITCHES: Final = (
    *("compress", "debug", "embed", "exact", "filter", "gray", "gs", "hires", "safer"),
    *("help", "quiet", "restricted", "version"),
)
_VALUED: Final = ("autorotate", "device", "gscmd", "gsopt", "gsopts", "outfile", "pdfsettings", "res")
_ALIASES: Final = {"d": "debug", "h": "help", "o": "outfile", "out": "outfile", "output": "outfile"}
# A document may call repstopdf, and may have written a configuration file beside itself first.
_RESTRICTIONS: Final = {"read_outside_folders": False, "make_fonts": False, "split": False}


def parse_as_ps2pdf(name: str, words: list[str]) -> Request:
    """`name` is ps2pdf or one of its kin. Our own long options are taken too."""
    request = _request(name, {"bounding_box": "ignore", "turn_pages": True, "assume_postscript": True})
    if name in _VERSIONS:
        request.entries.append(ConfigEntry(*_VERSIONS[name], name))
    if name == "ps2pdf12":
        request.warnings.append("ps2pdf12 writes PDF 1.3, the oldest version that dvipdf has")
    options, rest = [], words[::-1]
    while word := next_option(request, rest):
        if word.startswith("--"):
            parse_long_option(request, word, rest)
        else:
            options.append(word)
    _take_ghostscript_options(request, options)
    operands = request.operands
    if not 1 <= len(operands) <= 2 and not request.switches & {"help", "version", "show_config"}:
        raise UsageError(f"{name} takes its options, an input or -, and then perhaps an output or -")
    if len(operands) == 1 and operands != ["-"] and "output" not in request.values:
        # Unlike dvipdf, the script writes in the current folder.
        operands.append(re.sub(r"\.e?ps$", "", os.path.basename(operands[0])) + ".pdf")
    return request


def parse_as_epstopdf(name: str, words: list[str]) -> Request:
    """`name` is epstopdf, or repstopdf for the restricted mode."""
    request = _request(name, {"bounding_box": "whole", "default_pdf_version": "1.5"})
    switches, values, options = _epstopdf_options(request, words)
    request.switches |= {key for key in ("help", "version") if switches.get(key)}
    if request.switches:
        return request
    if not switches.get("gs", True) or values.get("device", "pdfwrite") != "pdfwrite":
        raise UsageError(f"{name}: --nogs and --device need the real program; dvipdf writes PDF here")
    if switches.get("hires") and switches.get("exact"):
        raise UsageError("--hires and --exact cannot be used together")
    for flag, choice, key, value in (
        ("hires", True, "bounding_box", "hires"),
        ("exact", True, "bounding_box", "exact"),
        ("gray", True, "colors", "gray"),
        ("compress", False, "compression", 0),
        ("embed", False, "embed_resident", False),
    ):
        if switches.get(flag) is choice:
            request.entries.append(ConfigEntry(key, value, f"--{flag}" if choice else f"--no{flag}"))
    if "gscmd" in values:
        request.warnings.append("--gscmd has no effect, since dvipdf runs no Ghostscript")
    prefixes = {"autorotate": "-dAutoRotatePages=/", "pdfsettings": "-dPDFSETTINGS=/", "res": "-r"}
    options[:0] = [prefix + values[key].lstrip("/") for key, prefix in prefixes.items() if key in values]
    source, target = _epstopdf_files(request.operands, switches.get("filter", False), values.get("outfile"))
    _take_ghostscript_options(request, options)
    request.operands, target = [source], request.values.setdefault("output", target)
    if name == "repstopdf" or switches.get("restricted"):
        _restrict(request, target, options)
    return request


def _request(name: str, defaults: dict[str, object]) -> Request:
    request = Request()
    request.driver = "distiller"
    request.entries += [ConfigEntry(key, value, name) for key, value in {"format": "pdf", **defaults}.items()]
    return request


def _take_ghostscript_options(request: Request, words: list[str]) -> None:
    others = []
    for word in words:
        key, _, value = word.replace("#", "=", 1).partition("=")
        if key == "-dEPSCrop":
            request.entries.append(ConfigEntry("bounding_box", "ignore" if value == "false" else "eps", word))
        elif key == "-dAutoRotatePages" and value.lstrip("/") in ("None", "All", "PageByPage"):
            request.entries.append(ConfigEntry("turn_pages", value.lstrip("/") != "None", word))
        elif is_ghostscript_option(word):
            others.append(word)
        elif word not in ("-q", "-P-", "-f"):
            request.warnings.append(f"{word} is an option of Ghostscript that has no effect here")
    record_ghostscript_options(request, others)


def _epstopdf_options(
    request: Request, words: list[str]
) -> tuple[dict[str, bool], dict[str, str], list[str]]:
    """Return the switches, the values, and the options for Ghostscript. A name may be cut short."""
    switches: dict[str, bool] = {}
    values: dict[str, str] = {}
    options: list[str] = []
    names = [*_SWITCHES, *_VALUED, *[f"no{switch}" for switch in _SWITCHES]]
    rest = words[::-1]
    while word := next_option(request, rest):
        given, equals, value = word.lstrip("-").partition("=")
        given = _ALIASES.get(given.lower(), given.lower().replace("no-", "no"))
        fitting = [given] if given in names else [name for name in names if name.startswith(given)]
        if len(fitting) != 1:
            problem = f"may be any of --{', --'.join(fitting)}" if fitting else "is no option of epstopdf"
            raise UsageError(f"{word} {problem}")
        name = fitting[0]
        if name not in _VALUED:
            if equals:
                raise UsageError(f"--{name} takes no value")
            switches[name.removeprefix("no")] = not name.startswith("no")
        elif not (value if equals else rest):
            raise UsageError(f"--{name} needs a value")
        else:
            value = values[name] = value if equals else rest.pop()
            options += [value] if name == "gsopt" else value.split() if name == "gsopts" else []
    return switches, values, options


def _epstopdf_files(operands: list[str], is_filter: bool, output: str | None) -> tuple[str, str]:
    if is_filter:
        if operands:
            raise UsageError("--filter reads standard input, so no file can be named")
        return "-", output or "-"
    if not 1 <= len(operands) <= (1 if output else 2):
        raise UsageError("epstopdf takes one input, and at most one output")
    if operands[1:] and not operands[1].lower().endswith(".pdf"):
        raise UsageError(f"{operands[1]}: a second name must end in .pdf; --outfile takes any name")
    return operands[0], output or (operands[1] if operands[1:] else os.path.splitext(operands[0])[0] + ".pdf")


def _restrict(request: Request, target: str, options: list[str]) -> None:
    """Allow only what a stranger's document may be trusted with."""
    for option in options:
        if not option.startswith(("-d", "-r")) or option.startswith("-dOutputFile"):
            raise UsageError(f"{option} is not allowed in restricted mode")
    # TeX's own rule allows the folder that the user names in TEXMFOUTPUT too.
    folders = [os.getcwd(), *filter(None, [os.environ.get("TEXMFOUTPUT")])]
    if target != "-" and not any(_is_in_view_below(target, folder) for folder in folders):
        raise UsageError(
            f"{target}: in restricted mode, the output must lie below the current folder and not be hidden"
        )
    request.entries += [ConfigEntry(key, value, "restricted mode") for key, value in _RESTRICTIONS.items()]


def _is_in_view_below(path: str, folder: str) -> bool:
    path, folder = os.path.realpath(path), os.path.join(os.path.realpath(folder), "")
    return path.startswith(folder) and not any(
        part.startswith(".") for part in path[len(folder) :].split(os.sep)
    )
