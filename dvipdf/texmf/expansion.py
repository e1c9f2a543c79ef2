"""The expansion of variables, `~` and braces in paths (the Kpathsea manual, "Path expansion")."""

from __future__ import annotations

import os
from collections.abc import Mapping

from dvipdf.errors import ConfigError

# Braces multiply, so a short text can stand for more paths than could ever be searched.
MAX_EXPANSIONS = 10_000
# Variables multiply too, when each uses the next one twice.
MAX_INNER_VARIABLES = 10_000
MAX_VARIABLE_DEPTH = 100
_DEFAULT = "\0"


class Variables:
    """The variables that one program sees: those of the environment, and then those of texmf.cnf."""

    def __init__(self, definitions: Mapping[str, str], program: str) -> None:
        self._definitions = definitions
        self._program = program
        self._inner_count = 0  # of the variables that the outermost one has used so far
        # Each environment variable that was looked at, with its value. A cached result depends on these.
        self.consulted: dict[str, str | None] = {}

    def defined(self, name: str) -> str | None:
        """The value that texmf.cnf gives a variable, not yet expanded."""
        return self._definitions.get(f"{name}.{self._program}", self._definitions.get(name))

    def expand(self, text: str, expanding: tuple[str, ...] = ()) -> str:
        """Replace the variables in a text, and a leading `~`.

        As in kpathsea, `$NAME` stays as it is if there is no such variable, and `${NAME}` disappears.
        """
        first, *pieces = text.split("$")
        parts = [first]
        for piece in pieces:
            if piece.startswith("{") and "}" in piece:
                name, _, rest = piece[1:].partition("}")
                parts += [self._value(name, expanding) or "", rest]
            else:
                end = next((i for i, c in enumerate(piece) if not (c.isalnum() or c == "_")), len(piece))
                value = self._value(piece[:end], expanding)
                parts += ["$", piece] if value is None else [value, piece[end:]]
        return _expand_tilde("".join(parts))

    def elements(self, path: str) -> list[str]:
        """The elements of a search path, with its variables, braces and `~` expanded."""
        text = self.expand(path).replace(";", os.pathsep)
        choices = [choice for element in _split(text, os.pathsep) for choice in expand_braces(element)]
        return [_expand_tilde(choice) for choice in choices if choice]

    def elements_with_default(self, path: str, default: list[str]) -> list[str]:
        """Like `elements`, with `default` in the place of a leading, a closing or else a doubled colon."""
        parts = path.replace(";", os.pathsep).split(os.pathsep)
        if "" in parts:
            parts[-1 if parts[0] and not parts[-1] else parts.index("")] = _DEFAULT
        found = self.elements(os.pathsep.join(parts))
        return [each for element in found for each in (default if element == _DEFAULT else [element])]

    def _value(self, name: str, expanding: tuple[str, ...]) -> str | None:
        if not name or name in expanding:
            return None
        if name == "progname":
            return self._program
        self._inner_count = self._inner_count + 1 if expanding else 0
        if self._inner_count > MAX_INNER_VARIABLES or len(expanding) > MAX_VARIABLE_DEPTH:
            raise ConfigError(
                f"${expanding[0]}, in texmf.cnf or the environment, uses more than {MAX_INNER_VARIABLES} "
                f"variables, or nests them more than {MAX_VARIABLE_DEPTH} deep"
            )
        value = self._environment(f"{name}_{self._program}") or self._environment(name) or self.defined(name)
        return None if value is None else self.expand(value, (*expanding, name))

    def _environment(self, name: str) -> str | None:
        # kpathsea sets these for itself, over whatever the environment has.
        if name == "MAKETEX_MODE" or name.startswith("SELFAUTO"):
            return None
        self.consulted[name] = os.environ.get(name)
        return self.consulted[name]


def expand_braces(text: str, limit: int = MAX_EXPANSIONS) -> list[str]:
    """Expand `x{A,B}{1,2}` to xA1, xB1, xA2, xB2. Only the first `limit` results are made."""
    if "{" not in text:
        return [text]
    # For each open brace: its finished choices, and the text that came before it.
    outer: list[tuple[list[str], list[str]]] = []
    finished: list[str] = []
    current = [""]
    start = 0
    for index, letter in enumerate(text):
        if letter != "{" and not (outer and letter in ",}" + os.pathsep):
            continue
        current = [head + text[start:index] for head in current]
        start = index + 1
        if letter == "{":
            outer.append((finished, current))
            finished, current = [], [""]
        elif letter == "}":
            tails = finished + current
            finished, heads = outer.pop()
            current = [head + tail for tail in tails[: limit // len(heads) + 1] for head in heads][:limit]
        else:
            finished, current = (finished + current)[:limit], [""]
    return [text] if outer else [head + text[start:] for head in current]


def _expand_tilde(text: str) -> str:
    name = text.removeprefix("!!")
    if not name.startswith("~"):
        return text
    try:
        return text[: len(text) - len(name)] + os.path.expanduser(name)
    except ValueError:  # no user's name holds a NUL, or a letter that the system cannot encode
        return text


def _split(text: str, separator: str) -> list[str]:
    """Split at the separators that stand outside braces."""
    parts: list[str] = []
    depth = 0
    for piece in text.split(separator):
        if depth > 0:
            parts[-1] += separator + piece
        else:
            parts.append(piece)
        depth = max(depth + piece.count("{") - piece.count("}"), 0)
    return parts
