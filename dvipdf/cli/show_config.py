"""--show-config: the settings in force, as YAML that --config reads back."""

from __future__ import annotations

import json
import math
import os

from dvipdf.formats.dimensions import named_papers
from dvipdf.job.config.keys import PAPER_KEYS, READERS
from dvipdf.job.config.merge import Configuration
from dvipdf.job.config.model import PageNumber
from dvipdf.texmf.files import shipped_path

_ORIGIN_COLUMN = 44
_RANGE_KEYS = ("page_ranges", "page_sequence")
_PLAIN_NUMBERS = ("limits.", "downsample_threshold")  # every other fraction is a length


def configuration_text(configuration: Configuration) -> str:
    """Return a line for each setting, with a comment that names the file or flag that gave it."""
    shipped = shipped_path("config") + os.sep
    lines = []
    for key in READERS:
        setting = f"{key}: {_serialize(key, configuration.values[key])}"
        origin = " ".join(configuration.origins[key].replace(shipped, "built-in ").split())
        lines.append(f"{setting:{_ORIGIN_COLUMN}}  # {origin}\n")
    return "".join(lines)


def _serialize(key: str, value: object) -> str:
    if isinstance(value, PageNumber):
        occurrence = f".{value.occurrence}" if value.occurrence else ""
        return f'"{"=" if value.absolute else ""}{value.number}{occurrence}"'
    if isinstance(value, tuple):
        for name, size in named_papers().items() if key in PAPER_KEYS else ():
            if math.dist(size, value) < 0.001:
                return name
        items = [f'"{item[0]}:{item[1]}"' if key in _RANGE_KEYS else _serialize(key, item) for item in value]
        return f"[{', '.join(items)}]"
    if isinstance(value, float):
        digits = f"{value:.4f}".rstrip("0").rstrip(".")
        return digits if key.startswith(_PLAIN_NUMBERS) else f"{digits}bp"
    return json.dumps(value, ensure_ascii=False)
