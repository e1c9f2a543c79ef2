"""Completion scripts for bash, zsh and fish, made from the table of options."""

from __future__ import annotations

import shlex

from dvipdf.cli.options import OPTIONS, Option
from dvipdf.errors import UsageError


def completion_script(shell: str) -> str:
    writers = {"bash": _bash, "zsh": _zsh, "fish": _fish}
    if shell.lower() not in writers:
        raise UsageError(f"--completion {shell}: the shells are {', '.join(writers)}")
    return "\n".join(writers[shell.lower()]()) + "\n"


def _flags(option: Option) -> list[str]:
    return [f"--{option.long}", f"-{option.short}"] if option.short else [f"--{option.long}"]


def _takes_path(option: Option) -> bool:
    return option.operand.endswith(("FILE", "FOLDER"))


def _bash() -> list[str]:
    lines = [
        "_dvipdf() {",
        "    local word=${COMP_WORDS[COMP_CWORD]}",
        "    case ${COMP_WORDS[COMP_CWORD-1]} in",
    ]
    for option in OPTIONS:
        if option.operand:
            source = "-f" if _takes_path(option) else f"-W '{' '.join(option.choices)}'"
            reply = f'mapfile -t COMPREPLY < <(compgen {source} -- "$word")'
            lines.append(f"        {'|'.join(_flags(option))}) {reply}; return;;")
    flags = " ".join(flag for option in OPTIONS for flag in _flags(option))
    return [
        *lines,
        "    esac",
        "    if [[ $word == -* ]]; then",
        f"""        mapfile -t COMPREPLY < <(compgen -W '{flags}' -- "$word")""",
        "    else",
        """        mapfile -t COMPREPLY < <(compgen -d -- "$word"
            compgen -f -- "$word" | grep -iE '\\.(dvi|xdv)(\\.gz)?$')""",
        "    fi",
        "}",
        "complete -o filenames -F _dvipdf dvipdf",
    ]


def _zsh() -> list[str]:
    lines = ["#compdef dvipdf", "_arguments \\"]
    for option in OPTIONS:
        action = (
            "_files" if _takes_path(option) else f"({' '.join(option.choices)})" if option.choices else " "
        )
        value = f":{option.operand}:{action}" if option.operand else ""
        lines += [f"  {shlex.quote(f'*{flag}[{option.help}]{value}')} \\" for flag in _flags(option)]
    return [*lines, """  '*:DVI file:_files -g "*.(dvi|DVI|xdv)(|.gz)"'"""]


def _fish() -> list[str]:
    lines = ["complete -c dvipdf -k -a '(__fish_complete_suffix .dvi)'"]
    for option in OPTIONS:
        words = ["complete", "-c", "dvipdf", "-l", option.long, "-d", option.help]
        if option.short:
            words += ["-s" if len(option.short) == 1 else "-o", option.short]
        if option.operand:
            words.append("-r" if _takes_path(option) else "-x")
        if option.choices:
            words += ["-a", " ".join(option.choices)]
        lines.append(shlex.join(words))
    return lines
