"""--help and the man page, both made from the table of options."""

from __future__ import annotations

from dvipdf.cli.options import GROUPS, Option
from dvipdf.version import VERSION

_PURPOSE = "turn a DVI file into PDF or PostScript, without Ghostscript"
_USAGES = ("[OPTION]... INPUT[.dvi] [OUTPUT]", "--batch [OPTION]... FILE-OR-FOLDER...")
_RULES = (
    "The output goes to the current folder unless it is named; - is standard input or output.",
    "The short flags are dvips's. A value may be attached (-Ppk) or apart (-P pk).",
    "A switch is turned off by a closing 0 (-r0) or by no- (--no-reverse).",
    "Ghostscript's -dNAME and -sNAME=value are accepted, as latexmk passes them.",
    "With --as dvipdfmx or --as dvips, or through a link so named, that program's flags and defaults count.",
)
_EXAMPLES = (
    ("dvipdf paper", "write paper.pdf"),
    ("dvipdf -pp 1-4,9 -t letter paper -o part.pdf", "some pages, on letter paper"),
    ("dvipdf -E formula.dvi formula.eps", "EPS, cropped to the ink"),
    ("dvipdf -P camera book", "crop marks and a preflight"),
    ("dvipdf --inspect old.dvi", "see what it needs and lacks"),
    ("dvipdf --batch archive --output-dir pdf", "convert a tree of files"),
)
_STATUSES = (
    ("0", "the output was written, perhaps with warnings"),
    ("1", "it was not, and an older file of that name is untouched"),
    ("2", "wrong usage"),
)
_FILES = (
    ("~/.config/dvipdf/dvipdf.yaml", "your settings; NAME.yaml beside it is the profile NAME"),
    ("./dvipdf.yaml", "the current folder's settings"),
    ("config.ps, ~/.dvipsrc", "dvips's settings, which count before those"),
    ("~/.cache/dvipdf", "the cache, which may be deleted at any time"),
)
_VARIABLES = (
    ("TEXINPUTS, TFMFONTS, VFFONTS, PKFONTS, T1FONTS, ...", "search paths, as in kpathsea"),
    ("SOURCE_DATE_EPOCH", "the date to write, for output that is the same from run to run"),
    ("DVIPDF_CACHE", "the cache's folder; if empty, nothing is cached"),
    ("NO_COLOR", "if set, messages have no colour"),
)
_HELP_COLUMN = 32


def help_text() -> str:
    lines = [f"dvipdf: {_PURPOSE}", ""]
    lines += [f"{lead:6} dvipdf {usage}" for lead, usage in zip(("Usage:", ""), _USAGES, strict=True)]
    lines += ["", "Examples:", *(f"  {command:46}{effect}" for command, effect in _EXAMPLES), "", *_RULES]
    for title, options in GROUPS.items():
        lines += ["", f"{title}:"]
        for option in options:
            names = _spellings(option)
            if len(names) >= _HELP_COLUMN - 1:
                lines.append(f"  {names}")
                names = ""
            lines.append(f"  {names:{_HELP_COLUMN}}{option.help}")
    lines += ["", "Exit status:", *(f"  {status}  {meaning}" for status, meaning in _STATUSES)]
    return "\n".join(lines) + "\n"


def man_page() -> str:
    lines = [f'.TH DVIPDF 1 "" "dvipdf {VERSION}" "User Commands"', ".SH NAME", rf"dvipdf \- {_PURPOSE}"]
    lines.append(".SH SYNOPSIS")
    for usage in _USAGES:
        lines += [".B dvipdf", _roff(usage), ".br"]
    lines += [".SH DESCRIPTION", *map(_roff, _RULES), ".SH OPTIONS"]
    for title, options in GROUPS.items():
        lines += [f".SS {title}", *_items(tuple((_spellings(option), option.help) for option in options))]
    sections = {"EXAMPLES": _EXAMPLES, "EXIT STATUS": _STATUSES, "FILES": _FILES, "ENVIRONMENT": _VARIABLES}
    for title, rows in sections.items():
        lines += [f".SH {title}", *_items(rows)]
    lines += [".SH SEE ALSO", ".BR dvips (1),", ".BR dvipdfmx (1),", ".BR kpsewhich (1)"]
    return "\n".join(lines) + "\n"


def _spellings(option: Option) -> str:
    short = f"-{option.short}, " if option.short else "    "
    return f"{short}--{option.long} {option.operand}".rstrip()


def _items(rows: tuple[tuple[str, str], ...]) -> list[str]:
    return [line for term, text in rows for line in (".TP", rf"\fB{_roff(term.strip())}\fR", _roff(text))]


def _roff(text: str) -> str:
    """Escape text for roff.

    A zero-width character goes first, so that a leading dot or quote is not read as a request.
    """
    return r"\&" + text.replace("\\", r"\e").replace("-", r"\-").replace("~", r"\(ti")
