"""Which file a name means, and what its output is called."""

from __future__ import annotations

import os

from dvipdf.errors import UsageError
from dvipdf.hints import Literal

DVI_SUFFIXES = (".dvi", ".xdv", ".dvi.gz", ".xdv.gz")
POSTSCRIPT_SUFFIXES = tuple(
    f".{kind}{end}" for kind in ("ps", "eps", "epsf", "epsi", "mps") for end in ("", ".gz")
)

_SOURCE_SUFFIXES = (*DVI_SUFFIXES, ".tex", ".ltx", ".sty", ".cls", ".bib", ".dtx")

_FROM_PDF = "write a PDF file, then run: "
_OTHER_FORMATS = {
    "png": _FROM_PDF + "pdftoppm -png -r 300 FILE.pdf NAME",
    "jpg jpeg": _FROM_PDF + "pdftoppm -jpeg -r 300 FILE.pdf NAME",
    "tif tiff": _FROM_PDF + "pdftoppm -tiff -r 300 FILE.pdf NAME",
    "ppm pgm pbm pnm": _FROM_PDF + "pdftoppm -r 300 FILE.pdf NAME",
    "gif bmp webp avif heic jxl jp2 pcx tga ico": _FROM_PDF + "pdftoppm -png, and convert the picture",
    "svg svgz": _FROM_PDF + "pdftocairo -svg FILE.pdf",
    "emf wmf": _FROM_PDF + "inkscape --export-type=emf FILE.pdf",
    "txt text md": _FROM_PDF + "pdftotext -layout FILE.pdf",
    "html htm xhtml xml": _FROM_PDF + "pdftohtml FILE.pdf",
    "djvu djv": _FROM_PDF + "pdf2djvu -o NAME.djvu FILE.pdf",
    "pcl pxl xps oxps": "write a PDF file, and convert it with Ghostscript",
    "doc docx odt rtf epub ppt pptx": "convert the TeX source with pandoc",
    "gz bz2 xz zst zip": "write the file without that suffix, then pack it",
    "json jsonl": "for a description in JSON, use --inspect --json",
    "tfm vf pk gf pl vpl afm pfb pfa ttf otf": "fonts are made by dvipdf-font",
}


def complete_source(name: str) -> str:
    """Add a missing suffix, so that `paper` means paper.dvi. A name that fits no file is unchanged."""
    if not name.lower().endswith(DVI_SUFFIXES + POSTSCRIPT_SUFFIXES):
        for suffix in DVI_SUFFIXES:
            for spelling in (suffix, suffix.upper()):
                if os.path.isfile(name.removesuffix(".") + spelling):
                    return name.removesuffix(".") + spelling
    elif not os.path.exists(name) and os.path.isfile(name + ".gz"):
        return name + ".gz"
    return name


def output_name(source: str, format: str | None) -> str:
    """The source's path with its suffix replaced by that of the output format."""
    suffix = next(
        (suffix for suffix in DVI_SUFFIXES + POSTSCRIPT_SUFFIXES if source.lower().endswith(suffix)), ""
    )
    return f"{source[: len(source) - len(suffix)]}.{format or 'pdf'}"


def format_of(target: str) -> Literal["pdf", "ps", "eps"]:
    suffix = os.path.splitext(target)[1].lower()
    return "ps" if suffix == ".ps" else "eps" if suffix in (".eps", ".epsf", ".epsi") else "pdf"


def misnamed(target: str, format: str | None) -> list[str]:
    """A warning, if the output's suffix says PDF and its format is PostScript, or the reverse."""
    is_named_pdf, is_pdf = target.lower().endswith(".pdf"), format in (None, "pdf")
    if format_of(target) != "pdf" if is_pdf else is_named_pdf:
        return [
            f"{target} will hold {'PDF' if is_pdf else 'PostScript'}, because the format is set to {format}"
        ]
    return []


def identity(path: str) -> tuple[int, int] | str | None:
    """A file's device and inode, which all links to it share, or None if there is no such file.

    Some network and cloud drives on Windows give every file the inode 0. There the real path has to serve.
    """
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(os.path.realpath(path))


def check_target(source: str, target: str) -> None:
    """Refuse an output that would destroy somebody's input, or whose name promises another format."""
    if identity(target) is not None and identity(target) == identity(source):
        raise UsageError(f"{target}: the output would overwrite the input")
    if any(name.lower().endswith(_SOURCE_SUFFIXES) for name in (target, os.path.realpath(target))):
        raise UsageError(
            f"{target}: this is the name of an input, so it is refused as the output; "
            "to convert several files, use --batch"
        )
    check_suffix(target)


def check_suffix(target: str) -> None:
    suffix = os.path.splitext(target)[1].lower().removeprefix(".")
    for suffixes, advice in _OTHER_FORMATS.items():
        if suffix in suffixes.split():
            raise UsageError(
                f"{target}: dvipdf writes PDF, PostScript and EPS, not .{suffix} files; {advice}"
            )
