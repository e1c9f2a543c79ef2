"""The YAML file that describes a document's figures (--alt-text): its reader and its skeleton."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable

from dvipdf.document.descriptions import DECORATIVE, Descriptions
from dvipdf.errors import ConfigError
from dvipdf.hints import Final
from dvipdf.job.rendering import Job

MAX_CHARACTERS: Final = 1_000_000
SKELETON_HEAD: Final = (
    "# Write what each figure shows between its quotes, for someone who cannot see it.\n"
    f"# Write {DECORATIVE} for an ornament that says nothing.\n"
)


def read_descriptions(job: Job) -> Descriptions:
    """The descriptions in the file that the settings name, if they name one."""
    path = job.settings.alt_text
    if path is None:
        return Descriptions()
    job.finder.depend_on(path)
    if not os.path.exists(path):
        raise ConfigError(f"{path}: there is no such file; --inspect --tag --alt-text {path} starts one")
    from dvipdf.job.config.yaml_file import read_yaml_rows  # PyYAML is slow to import

    texts = {}
    for key, value, line in read_yaml_rows(path, MAX_CHARACTERS, has_settings=False):
        if not isinstance(value, str | None):
            raise ConfigError(f"{path}:{line}: a description is one text; put quotes round it")
        # JSON, which is YAML too, writes an emoji as two escapes, and PyYAML does not join them.
        texts[key] = (value or "").encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return Descriptions(texts, path)


def skeleton_lines(figures: Iterable[tuple[str, str]]) -> list[str]:
    """An empty entry for each key, after a comment with its hint. A string of JSON is one of YAML too."""
    return [
        line
        for key, hint in figures
        for line in ("", f"# {_printable(hint)}", f'{_printable(json.dumps(key, ensure_ascii=False))}: ""')
    ]


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() and letter != "\ufffd" else "?" for letter in text)
