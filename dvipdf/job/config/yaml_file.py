"""The reader of dvipdf's YAML files."""

from __future__ import annotations

import re

import yaml

from dvipdf.errors import ConfigError, FormatError, LimitError
from dvipdf.formats.text import decode_text
from dvipdf.job.config.keys import TABLES, normal_key
from dvipdf.texmf.files import read_regular_file

MAX_CONFIG_CHARACTERS = 100_000
MAX_NESTING = 20

Row = tuple[str, object, int]

_GLUED_COMMENT = r"[ \t]+#[^\s#\0]"
_NULLS = ("", "~", "null", "none")
# What word processors and web pages put for a blank, and for the quotes round a value.
_BLANKS = {"\u00a0": " ", "\u202f": " ", "\u200b": ""}
_CURLY_QUOTES = ("“”", "‘’")


def read_yaml_rows(path: str, most: int = MAX_CONFIG_CHARACTERS, has_settings: bool = True) -> list[Row]:
    """Each key with its value and its line. Unless the file `has_settings`, keys stay as they are typed."""
    try:
        # A legacy code page cannot be identified. Its letters become U+FFFD, which only comments may hold.
        text = decode_text(read_regular_file(path, 1 + 4 * most // 1_000_000), "replace")
    except (FormatError, LimitError) as error:
        raise ConfigError(str(error)) from None
    if len(text) > most:
        raise ConfigError(f"{path}: is longer than the limit of {most} characters")
    root = _compose("\n".join(_tidy(line) for line in text.split("\n")), path)
    rows = [] if root is None else _table(root, "" if has_settings else None, path)
    first_lines: dict[str, int] = {}
    for key, value, line in rows:
        if "\ufffd" in f"{key}{value}":
            raise ConfigError(
                f"{path}:{line}: the encoding of this line is ambiguous; save the file as UTF-8"
            )
        if key in first_lines:
            raise ConfigError(f"{path}:{line}: {key} is already set on line {first_lines[key]}")
        first_lines[key] = line
    return rows


def _tidy(line: str) -> str:
    """Replace a word processor's blanks and quotes with plain ones.

    Text after a straight quote is the user's own, and stays as it is.
    """
    quote = next((place for place, letter in enumerate(line) if letter in "\"'"), len(line))
    return line[:quote].translate(str.maketrans(_BLANKS)).expandtabs(4) + line[quote:]


def _compose(text: str, path: str) -> yaml.Node | None:
    """Parse YAML into nodes.

    Unlike loaded values, nodes keep their line numbers, and leave `1:3` or `1.10` as the text that was typed.
    """
    try:
        depth = 0
        for event in yaml.parse(text, yaml.SafeLoader):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if depth > MAX_NESTING:
                raise ConfigError(f"{path}: lists and tables are nested more than {MAX_NESTING} deep")
        node: yaml.Node | None = yaml.compose(text, yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        place = f"{path}:{mark.line + 1}" if mark else path
        cause = ", ".join(part for part in (error.context, error.problem) if part)
        raise ConfigError(f"{place}: this is not valid YAML: {cause}") from None
    except yaml.YAMLError:
        raise ConfigError(f"{path}: this is not a text file") from None
    return node


def _table(node: yaml.Node, prefix: str | None, path: str) -> list[Row]:
    if isinstance(node, yaml.ScalarNode) and _value(node, path) is None:
        return []
    if not isinstance(node, yaml.MappingNode):
        raise ConfigError(f"{path}:{node.start_mark.line + 1}: expected lines of the form 'key: value'")
    rows: list[Row] = []
    for key_node, value_node in node.value:
        key = str(_value(key_node, path))
        key = key if prefix is None else prefix + normal_key(key)
        if prefix is not None and key in TABLES:
            rows += _table(value_node, key + ".", path)
        else:
            rows.append((key, _value(value_node, path), key_node.start_mark.line + 1))
        if prefix is None:
            _check_uncut(value_node, path)
    return rows


def _check_uncut(node: yaml.Node, path: str) -> None:
    """Refuse prose such as `Run #3` with no quotes, whose end YAML would drop as a comment."""
    end = node.end_mark
    is_plain = isinstance(node, yaml.ScalarNode) and node.style is None
    if is_plain and end.buffer and re.compile(_GLUED_COMMENT).match(end.buffer, end.pointer or 0):
        raise ConfigError(
            f"{path}:{end.line + 1}: this # may be text or start a comment; "
            "put quotes round the text, or a space after the #"
        )


def _value(node: yaml.Node, path: str, in_list: bool = False) -> object:
    if isinstance(node, yaml.ScalarNode):
        plain = node.style is None
        if plain and node.value[:1] + node.value[-1:] in _CURLY_QUOTES:
            return node.value[1:-1]
        return None if plain and node.value.lower() in _NULLS else node.value
    if isinstance(node, yaml.SequenceNode) and not in_list:
        return [_value(item, path, True) for item in node.value]
    raise ConfigError(
        f"{path}:{node.start_mark.line + 1}: expected a value or a list of values; "
        "check the indentation, and put quotes round a value with { or : in it"
    )
