"""The parser of dvipdfmx's command line, which xdvipdfmx and dvipdfm share."""

from __future__ import annotations

from dvipdf.cli.arguments import Request, next_option, parse_long_option
from dvipdf.cli.dvipdfmx_flags import FLAGS, LONG_FLAGS, apply_flag
from dvipdf.errors import UsageError
from dvipdf.job.config.keys import Entry


def parse_as_dvipdfmx(words: list[str]) -> Request:
    """Parse the words as getopt does for dvipdfmx. dvipdf's own long options may stand among them."""
    request = Request()
    request.driver = "dvipdfmx"
    request.entries.append(Entry("format", "pdf", "--as dvipdfmx"))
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
