"""The parser of the command line. It takes both dvips's short flags and GNU-style long options."""

from __future__ import annotations

from dvipdf.cli.options import OPTIONS, Option
from dvipdf.errors import UsageError, suggest
from dvipdf.job.config.dvips_file import map_setting, paper_setting
from dvipdf.job.config.keys import READERS, ConfigEntry, normal_key, unknown_key


class Request:
    """What a command line asks for."""

    def __init__(self) -> None:
        self.operands: list[str] = []
        self.entries: list[ConfigEntry] = []
        self.profiles: list[str] = []
        self.config_files: list[str] = []
        # The options that are not settings, by key.
        self.switches: set[str] = set()
        self.values: dict[str, str] = {}
        self.warnings: list[str] = []
        # The driver whose flags and defaults count: "dvips", "dvipdfmx", or "distiller" for ps2pdf's kin.
        self.driver: str | None = None
        self.driver_files: list[str] = []  # those of dvipdfmx's -i


def parse_arguments(words: list[str]) -> Request:
    request = Request()
    for_ghostscript: list[str] = []
    rest = words[::-1]
    while word := next_option(request, rest):
        if word.startswith("--"):
            parse_long_option(request, word, rest)
        elif is_ghostscript_option(word) and not _is_long_name(word[1:]):
            for_ghostscript.append(word)
        else:
            _short_option(request, word, rest)
    record_ghostscript_options(request, for_ghostscript)
    return request


def is_ghostscript_option(word: str) -> bool:
    """Whether the word is an option of Ghostscript and not of dvips.

    The two can be told apart because dvips's -d takes a number, its -s takes nothing, and its -r only 0 or 1.
    """
    return (word[1:2] in ("d", "s") and word[2:3].isalpha()) or (
        word[1:2] == "r" and word[2:4].isdigit() and len(word) > 3
    )


def record_ghostscript_options(request: Request, words: list[str]) -> None:
    if not words:
        return
    from dvipdf.cli.ghostscript import translate

    preset, settings, ignored = translate(words)
    # Every other flag refines a preset. A standard or a profile has its own needs of colour.
    keeps_colors = request.profiles or any(entry.key == "standard" for entry in request.entries)
    request.entries[:0] = [
        ConfigEntry(*entry) for entry in preset if entry[0] != "colors" or not keeps_colors
    ]
    for key, value, origin in settings:
        _record(request, key, value, origin)
    request.warnings += [f"{word} is an option of Ghostscript that has no effect here" for word in ignored]


def next_option(request: Request, rest: list[str]) -> str | None:
    """Take the next option from `rest`, which holds the words last first. Operands go to the request."""
    while rest:
        word = rest.pop()
        if word == "--":
            request.operands += reversed(rest)
            rest.clear()
        elif word == "-" or not word.startswith("-"):
            request.operands.append(word)
        else:
            return word
    return None


def _is_long_name(name: str) -> bool:
    return any(option.long == name for option in OPTIONS)


def parse_long_option(request: Request, word: str, rest: list[str]) -> None:
    name, equals, attached = word[2:].partition("=")
    opposite = name.removeprefix("no-") if name.startswith("no-") else f"no-{name}"
    for option in OPTIONS:
        if option.operand and option.long == name:
            _take_value(request, option, f"--{name}", attached if equals else None, rest)
            return
        if not option.operand and option.long in (name, opposite):
            if equals:
                raise UsageError(f"--{name} takes no value; its opposite is --{opposite}")
            _record(request, option.key, option.on if option.long == name else option.off, word)
            return
    hint = suggest(f"--{name.lower()}", (f"--{option.long}" for option in OPTIONS))
    raise UsageError(f"there is no option --{name}{hint}")


def _short_option(request: Request, word: str, rest: list[str]) -> None:
    if word == "-as":
        raise UsageError("there is no option -as; did you mean --as?")
    if _is_long_name(word[1:]) and not word.startswith(("-o", "-t", "-u")):
        parse_long_option(request, "-" + word, rest)
        return
    fitting = [option for option in OPTIONS if option.short and word.startswith(option.short, 1)]
    # Try the longest flag first, so that -pp is not read as -p with the value p.
    for option in sorted(fitting, key=lambda option: -len(option.short)):
        attached = word[1 + len(option.short) :]
        if option.operand:
            _take_value(request, option, f"-{option.short}", attached or None, rest)
            return
        if attached in ("", "0", "1", "2"):
            _record(request, option.key, option.off if attached == "0" else option.on, word)
            return
    hint = suggest(f"-{word.lower()}", (f"--{option.long}" for option in OPTIONS)) if len(word) > 3 else ""
    raise UsageError(f"there is no option {word}{hint}")


def _take_value(request: Request, option: Option, flag: str, value: str | None, rest: list[str]) -> None:
    if value is None and not rest:
        if flag == "-h":
            request.switches.add("help")
        # As in dvips, -o as the last word asks for the default output name.
        elif flag != "-o":
            raise UsageError(f"{flag} needs a value: {flag} {option.operand}")
        return
    value = rest.pop() if value is None else value
    origin = f"{flag} {value}"
    if option.key == "paper":
        _record(request, *paper_setting(value), origin)
    elif option.key == "maps":
        _record(request, *map_setting(value), origin)
    elif option.key == "set":
        request.entries.append(_assignment(value, origin))
    elif option.key == "profile":
        request.profiles.append(value)
    elif option.key == "config":
        request.config_files.append(value)
    else:
        if option.key in ("resolution", "vertical_resolution"):
            _record(request, "pixel_rounding", True, origin)
        _record(request, option.key, value, origin)


def _assignment(text: str, origin: str) -> ConfigEntry:
    """Parse the KEY=VALUE of --set."""
    name, equals, value = text.partition("=")
    key = normal_key(name)
    if not equals:
        raise UsageError(f"{origin}: write it as KEY=VALUE")
    if key not in READERS:
        raise UsageError(f"{origin}: {unknown_key(key)}")
    if value.startswith("[") and value.endswith("]"):
        return ConfigEntry(key, [item.strip() for item in value[1:-1].split(",") if item.strip()], origin)
    return ConfigEntry(key, None if value in ("", "null") else value, origin)


def _record(request: Request, key: str, value: object, origin: str) -> None:
    """Store an option in the request: as a setting, as a value for the command, or as a switch."""
    if key == "first_paper_special" and not value:
        # To dvips, -L after -T lets the document's own size win again.
        request.entries = [
            entry._replace(key="default_paper") if entry.key == "paper_size" else entry
            for entry in request.entries
        ]
    if key in READERS:
        request.entries.append(ConfigEntry(key, value, origin))
    elif isinstance(value, str):
        request.values[key] = value
    elif value:
        request.switches.add(key)
    else:
        request.switches.discard(key)
