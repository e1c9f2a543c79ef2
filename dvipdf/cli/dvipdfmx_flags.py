"""dvipdfmx's command line, which xdvipdfmx and dvipdfm share: what each flag means here, and the parser."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.cli.arguments import Request, next_option, parse_long_option
from dvipdf.errors import UsageError
from dvipdf.formats.dimensions import named_papers, parse_dimension
from dvipdf.job.config import values
from dvipdf.job.config.keys import ConfigEntry
from dvipdf.records import NamedTuple

# What a flag does to the request, given its value and its place for messages. It may raise ValueError.
Action = Callable[[Request, str, str], None]

# The papers that dvipdfmx knows beyond ours, in big points.
_MORE_PAPERS = {
    "halfexecutive": (378.0, 522.0), "quarto": (610.0, 780.0), "dl": (311.81, 623.62),
    "comm10": (297.0, 684.0), "monarch": (279.0, 540.0), "flsa": (612.0, 936.0), "flse": (612.0, 936.0),
    "csheet": (1224.0, 1584.0), "dsheet": (1584.0, 2448.0), "esheet": (2448.0, 3168.0),
}  # fmt: skip
_INCH = 72.0
# The bit of -C that asks to keep destinations to which no link leads, as we always do.
_KEEP_DESTINATIONS = 0x10


class Flag(NamedTuple):
    """One flag of dvipdfmx. A switch has no operand."""

    operand: str
    action: Action
    help: str


def apply_flag(request: Request, flag: Flag, value: str, origin: str) -> None:
    try:
        flag.action(request, value, origin)
    except ValueError as problem:
        raise UsageError(f"{origin}: {problem}") from None


def paper_size(text: str) -> tuple[float, float]:
    """Read a paper's name, or its width and height. To dvipdfmx a bare number is in big points."""
    if text.count(",") == 1:
        return values.paper([parse_dimension(side, "bp") for side in text.split(",")])
    return _MORE_PAPERS.get(text.lower()) or values.paper(text)


def _setting(key: str) -> Action:
    return lambda request, value, origin: request.entries.append(ConfigEntry(key, value, origin))


def _turn_on(key: str) -> Action:
    return lambda request, value, origin: request.entries.append(ConfigEntry(key, True, origin))


def _switch(name: str) -> Action:
    return lambda request, value, origin: request.switches.add(name)


def _nothing(request: Request, value: str, origin: str) -> None:
    """The action of a flag that asks for what dvipdf does anyway."""


def _ignored(consequence: str, unless: Callable[[str], bool] = lambda value: False) -> Action:
    """Make the action of a flag that we cannot honour, `unless` its value asks for nothing."""

    def warn(request: Request, value: str, origin: str) -> None:
        if not unless(value):
            request.warnings.append(f"{origin} is ignored: {consequence}")

    return warn


def _refused(reason: str) -> Action:
    def refuse(request: Request, value: str, origin: str) -> None:
        raise ValueError(reason)

    return refuse


def _is_zero(value: str) -> bool:
    return value == "0"


def _bits(bits: str) -> int:
    """Read a number as C writes it: in decimal, octal or hexadecimal."""
    try:
        return int(bits, 16 if "x" in bits.lower() else 8 if bits.lstrip("-").startswith("0") else 10)
    except ValueError:
        raise ValueError("a number is expected, such as 16 or 0x10") from None


def _is_default_behaviour(bits: str) -> bool:
    return abs(_bits(bits)) in (0, _KEEP_DESTINATIONS)


def _output(request: Request, value: str, origin: str) -> None:
    request.values["output"] = value


def _include(request: Request, value: str, origin: str) -> None:
    request.driver_files.append(value)


def _paper(request: Request, value: str, origin: str) -> None:
    request.entries.append(ConfigEntry("paper_size", paper_size(value), origin))


def _pages(request: Request, value: str, origin: str) -> None:
    earlier = [entry.value for entry in request.entries if entry.key == "page_sequence"]
    request.entries.append(
        ConfigEntry("page_sequence", f"{earlier[-1]},{value}" if earlier else value, origin)
    )


def _magnification(request: Request, value: str, origin: str) -> None:
    thousandths = values.number(0.01, 1000)(value) * 1000
    if abs(thousandths - round(thousandths)) > 1e-6:
        request.warnings.append(f"{origin} is rounded to {round(thousandths) / 1000}")
    request.entries.append(ConfigEntry("extra_magnification", round(thousandths), origin))


def _margin(key: str) -> Action:
    """Make the action of -x or -y, which count from the paper's edge. Our offset counts from an inch."""

    def move(request: Request, value: str, origin: str) -> None:
        request.entries.append(ConfigEntry(key, parse_dimension(value, "bp") - _INCH, origin))

    return move


def _link_margin(request: Request, value: str, origin: str) -> None:
    request.entries.append(ConfigEntry("link_margin", parse_dimension(value, "bp"), origin))


def _version(key: str) -> Action:
    """Make the action of V, to which a whole number is the minor version."""
    return lambda request, value, origin: _setting(key)(
        request, value if "." in value else f"1.{value}", origin
    )


def _permissions(request: Request, value: str, origin: str) -> None:
    request.entries.append(ConfigEntry("default_permissions", _bits(value), origin))


_ENCRYPTION = _refused(
    "encryption cannot be set by a flag, so nothing was written; "
    "put \\special{pdf:encrypt userpw (...) ownerpw (...) length 256 perm 60} on the first page"
)
_EXTRACTBB = _refused("dvipdf writes no bounding box files; run TeX's own extractbb")
_IGNORED = "is ignored, with a warning"

FLAGS = {
    "c": Flag("", _ignored("colours are kept; --colors gray turns them into greys"), _IGNORED),
    "d": Flag("N", _ignored("dvipdf chooses the number of decimal digits itself"), _IGNORED),
    "e": Flag("", _nothing, "does nothing, as in dvipdfmx"),
    "f": Flag("FILE", _setting("extra_maps"), "read this font map too"),
    "g": Flag("LENGTH", _link_margin, "enlarge links by this on each side"),
    "h": Flag("", _switch("help"), "print this help"),
    "i": Flag("FILE", _include, "read this file after dvipdfmx.cfg"),
    "l": Flag("", _turn_on("landscape"), "exchange the paper's width and height"),
    "m": Flag("FACTOR", _magnification, "magnify the document"),
    "o": Flag("FILE", _output, "write FILE; - is standard output"),
    "p": Flag("PAPER", _paper, "a name or W,H; it overrides the document's size"),
    "q": Flag("", _turn_on("quiet"), "print errors only"),
    "r": Flag("DPI", _setting("resolution"), "the resolution of bitmap fonts"),
    "s": Flag("PAGES", _pages, "take these pages by their place in the file, such as 1-3,7,9-"),
    "t": Flag("", _ignored("no thumbnails are embedded; viewers make their own"), _IGNORED),
    "v": Flag("", _nothing, "does nothing; see --inspect"),
    "x": Flag("LENGTH", _margin("offset.x"), "the origin's distance from the left edge; 1in by default"),
    "y": Flag("LENGTH", _margin("offset.y"), "the origin's distance from the top edge; 1in by default"),
    "z": Flag("N", _setting("compression"), "0 (none) to 9 (smallest, the default)"),
    "C": Flag(
        "BITS",
        _ignored("of its bits, only 0x10 (keep all destinations) is honoured", _is_default_behaviour),
        "0x10 is honoured; other bits are ignored, with a warning",
    ),
    "D": Flag("COMMAND", _ignored("dvipdf interprets PostScript itself and runs no command"), _IGNORED),
    "E": Flag("", _nothing, "does nothing: fonts are always embedded"),
    "I": Flag("HOURS", _nothing, "does nothing: there is no cache of converted images"),
    "K": Flag("BITS", _ENCRYPTION, "is refused; use the pdf:encrypt special"),
    "M": Flag("", _refused("the input must be a DVI file; include the MetaPost figure in one"), "is refused"),
    "O": Flag("DEPTH", _setting("open_bookmarks"), "bookmarks start open down to this depth"),
    "P": Flag("BITS", _ENCRYPTION, "is refused; use the pdf:encrypt special"),
    "S": Flag("", _ENCRYPTION, "is refused; use the pdf:encrypt special"),
    "V": Flag("VERSION", _version("pdf_version"), "the PDF version, as 7, 1.7 or 2.0"),
}
# What the lines of a configuration file do. Three of them only give defaults, which yield to the document.
LINES = {
    **FLAGS,
    "K": FLAGS["K"]._replace(action=_setting("default_key_bits")),
    "P": FLAGS["P"]._replace(action=_permissions),
    "V": FLAGS["V"]._replace(action=_version("default_pdf_version")),
}
LONG_FLAGS = {
    "dvipdfm": Flag("", _nothing, "does nothing: dvipdfm's specials are always understood"),
    "showpaper": Flag("", _switch("showpaper"), "list the papers"),
    "kpathsea-debug": Flag("N", _ignored("--inspect shows the files found", _is_zero), _IGNORED),
    "mvorigin": Flag("", _ignored("the origin stays where -x and -y put it"), _IGNORED),
    "pdfm-str-utf8": Flag("", _nothing, "does nothing: strings in UTF-8 are always recognized"),
    **dict.fromkeys(("extractbb", "xbb", "ebb"), Flag("", _EXTRACTBB, "is refused")),
}


def help_text() -> str:
    lines = [
        "Usage: dvipdf --as dvipdfmx [OPTION]... [INPUT[.xdv|.dvi]]",
        "",
        "dvipdf takes the flags and defaults of dvipdfmx. With no INPUT it reads standard input.",
        "The long options of 'dvipdf --help' work too.",
        "",
    ]
    for dashes, table in (("-", FLAGS), ("--", LONG_FLAGS)):
        lines += [f"  {f'{dashes}{name} {flag.operand}':22}{flag.help}" for name, flag in table.items()]
    return "\n".join(lines) + "\n"


def paper_list() -> str:
    papers = named_papers() | _MORE_PAPERS
    return "".join(f"{name}: {width:.2f} {height:.2f}\n" for name, (width, height) in papers.items())


def parse_as_dvipdfmx(words: list[str]) -> Request:
    """Parse the words as getopt does for dvipdfmx. dvipdf's own long options may stand among them."""
    request = Request()
    request.driver = "dvipdfmx"
    request.entries.append(ConfigEntry("format", "pdf", "--as dvipdfmx"))
    rest = words[::-1]
    while word := next_option(request, rest):
        if word.startswith("--"):
            _long_flag(request, word, rest)
        else:
            _short_flags(request, word, rest)
    return request


def _long_flag(request: Request, word: str, rest: list[str]) -> None:
    name, _, attached = word[2:].partition("=")
    if name in LONG_FLAGS:
        _take(request, f"--{name}", attached, rest)
    else:
        parse_long_option(request, word, rest)


def _short_flags(request: Request, word: str, rest: list[str]) -> None:
    """Take the flags of one word, such as -qlz9. The first that needs a value ends the word."""
    for place, letter in enumerate(word[1:], 2):
        if letter not in FLAGS:
            raise UsageError(f"dvipdfmx has no option -{letter}; see 'dvipdf --as dvipdfmx --help'")
        _take(request, f"-{letter}", word[place:], rest)
        if FLAGS[letter].operand:
            return


def _take(request: Request, spelling: str, attached: str, rest: list[str]) -> None:
    flag = (FLAGS | LONG_FLAGS)[spelling.lstrip("-")]
    if not flag.operand:
        apply_flag(request, flag, "", spelling)
        return
    if not attached and not rest:
        raise UsageError(f"{spelling} needs a value: {spelling} {flag.operand}")
    value = attached or rest.pop()
    apply_flag(request, flag, value, f"{spelling} {value}")
