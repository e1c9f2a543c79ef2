"""--show-config: the settings in force, as YAML that --config reads back."""

from __future__ import annotations

import json

from dvipdf.job.config.keys import READERS
from dvipdf.job.config.merge import Configuration
from dvipdf.job.config.model import PageMark

_ORIGIN_COLUMN = 44


def configuration_text(configuration: Configuration) -> str:
    lines = []
    for key in READERS:
        setting = f"{key}: {_spell(key, configuration.values[key])}"
        origin = " ".join(configuration.origins[key].split())
        lines.append(f"{setting:{_ORIGIN_COLUMN}}  # {origin}\n")
    return "".join(lines)


def _spell(key: str, value: object) -> str:
    if isinstance(value, PageMark):
        occurrence = f".{value.occurrence}" if value.occurrence else ""
        return f'"{"=" if value.absolute else ""}{value.number}{occurrence}"'
    if isinstance(value, tuple):
        items = [f'"{item[0]}:{item[1]}"' if key == "page_ranges" else _spell(key, item) for item in value]
        return f"[{', '.join(items)}]"
    if isinstance(value, float):
        digits = f"{value:.4f}".rstrip("0").rstrip(".")
        return digits if key.startswith("limits.") else f"{digits}bp"
    return json.dumps(value, ensure_ascii=False)
