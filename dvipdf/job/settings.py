"""The settings of a job, and the ways to get them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from dvipdf.errors import UsageError
from dvipdf.hints import Final
from dvipdf.job.config import values
from dvipdf.job.config.keys import TABLES, ConfigEntry, normal_key
from dvipdf.job.config.layers import load_configuration
from dvipdf.job.config.model import Limits, PageNumber, Settings
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.finder import Finder, SearchOptions, TexTrees

__all__ = ["Limits", "PageNumber", "Settings", "load_settings", "make_finder", "settings_from_options"]

# Those that measure, check, crop, mark or impose pages.
CAMERA_SETTINGS: Final = (
    *("preflight", "tight", "crop_marks", "slug", "bleed", "mirror", "negative"),
    *("sheet", "fit", "nup", "booklet", "signature"),
)


def load_settings(
    options: Mapping[str, object] | None = None,
    profiles: Sequence[str] = (),
    config_files: Sequence[str] = (),
) -> Settings:
    """Read every layer of configuration; `options`, by key, count last."""
    entries = []
    for key, value in (options or {}).items():
        table = value._asdict() if isinstance(value, Limits) else value
        if key in TABLES and isinstance(table, Mapping):
            entries += [
                ConfigEntry(f"{key}.{name}", item, f"option {key}.{name}") for name, item in table.items()
            ]
        else:
            entries.append(ConfigEntry(normal_key(key), value, f"option {key}"))
    configuration = load_configuration(entries, profiles, config_files)
    return configuration.settings()._replace(warnings=tuple(configuration.warnings))


def settings_from_options(profile: object = None, config: object = None, **options: object) -> Settings:
    """`profile` and `config` each take one name or several. A length given as a number is in big points."""
    read_names = values.several(values.file_name)
    try:
        profiles, config_files = read_names(profile), read_names(config)
    except ValueError as problem:
        raise UsageError(f"option profile or config: {problem}") from None
    return load_settings(options, profiles, config_files)


def make_finder(settings: Settings, tex: TexTrees | None = None) -> Finder:
    options = SearchOptions(
        paths=settings.paths,
        bitmap_names=settings.bitmap_names,
        resolution=settings.resolution,
        mode=settings.mode,
        make_fonts=settings.make_fonts,
        max_megabytes=settings.limits.input_megabytes,
        embedded_megabytes=settings.limits.embedded_megabytes,
        read_outside_folders=settings.read_outside_folders,
    )
    return Finder(options, Cache.default(), tex=tex)


def wants_tags(settings: Settings) -> bool:
    """Whether the output is to have tags, even if the document has none."""
    needs_tags = any(name in (settings.standard or "") for name in ("pdfua", "pdfa-2a", "pdfa-3a"))
    return settings.tag or settings.alt_text is not None or needs_tags


def converts_colors(settings: Settings) -> bool:
    """Whether a job converts its colours. PDF/X-1a allows no RGB, so it implies a conversion."""
    return settings.colors is not None or settings.standard == "pdfx-1a"


def reduces_pictures(settings: Settings) -> bool:
    return bool(settings.image_resolution or settings.gray_image_resolution or settings.jpeg_quality)
