"""Decides whose command line is given: dvipdf's own, or that of a driver for which it stands in."""

from __future__ import annotations

import os

from dvipdf.cli.arguments import Request, parse_arguments
from dvipdf.errors import UsageError
from dvipdf.formats.dimensions import paper_size
from dvipdf.job.config.keys import ConfigEntry
from dvipdf.job.config.layers import load_configuration

_DISTILLERS = ("ps2pdf", "ps2pdf12", "ps2pdf13", "ps2pdf14", "ps2pdfwr", "epstopdf", "repstopdf")
DRIVERS = ("dvipdfmx", "xdvipdfmx", "dvipdfm", "dvips", *_DISTILLERS)


def parse_command(program: str, words: list[str]) -> Request:
    """Parse the words as the driver would that --as names, or else the one that `program` is named after."""
    driver = _driver_named(program)
    # Any document may call repstopdf, so --as must not lead out of its restricted mode.
    if driver != "repstopdf":
        given, words = _take_driver(words)
        driver = given or driver
    if driver is None:
        return parse_arguments(words)
    if driver == "dvips":
        return _parse_as_dvips(words)
    if driver in _DISTILLERS:
        from dvipdf.cli.distiller_flags import parse_as_epstopdf, parse_as_ps2pdf

        return (parse_as_ps2pdf if driver.startswith("ps2pdf") else parse_as_epstopdf)(driver, words)
    from dvipdf.cli.dvipdfmx_flags import parse_as_dvipdfmx

    return parse_as_dvipdfmx(words)


def _driver_named(program: str) -> str | None:
    name = os.path.basename(program).lower().removesuffix(".exe")
    return name if name in DRIVERS else None


def _take_driver(words: list[str]) -> tuple[str | None, list[str]]:
    """Return the driver that --as names, and the other words.

    --as may stand anywhere, because LyX puts its own flags straight after the program's name.
    """
    driver, others = None, []
    rest = words[::-1]
    while rest and rest[-1] != "--":
        word = rest.pop()
        flag, equals, attached = word.partition("=")
        if flag != "--as":
            others.append(word)
            continue
        driver = _driver_named(attached if equals or not rest else rest.pop())
        if driver is None:
            raise UsageError(f"--as needs one of these names: {', '.join(DRIVERS)}")
    return driver, others + rest[::-1]


def _parse_as_dvips(words: list[str]) -> Request:
    """Our short flags are dvips's already, so only the defaults differ."""
    request = parse_arguments(words)
    request.driver = "dvips"
    # dvips writes PostScript whatever the output is called.
    request.entries.insert(0, ConfigEntry("format", "ps", "--as dvips"))
    request.entries = [entry for entry in request.entries if not _is_unknown_paper(entry, request)]
    return request


def _is_unknown_paper(entry: ConfigEntry, request: Request) -> bool:
    """Whether the entry is a -t that names no paper. If so, warn as dvips does: LyX gives it `foolscap`."""
    if entry.key != "paper" or not isinstance(entry.value, str) or "," in entry.value:
        return False
    try:
        paper_size(entry.value)
    except ValueError as problem:
        if not load_configuration([], request.profiles, request.config_files).names_paper(entry.value):
            request.warnings.append(f"{entry.origin} is ignored, as by dvips: {problem}")
            return True
    return False
