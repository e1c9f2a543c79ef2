"""Every key of a configuration file, with the reader of its value."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import suggest
from dvipdf.job.config import values
from dvipdf.job.config.values import boolean, choice, integer, length, optional, several
from dvipdf.records import NamedTuple
from dvipdf.texmf.kinds import PATH_KEYS

MAX_COPIES = 10_000
MAX_RESOLUTION = 32_000


class ConfigEntry(NamedTuple):
    """One key as some layer gives it. Keys inside a table are dotted: `limits.virtual_depth`."""

    key: str
    value: object
    origin: str


READERS: dict[str, Callable[[object], object]] = {
    "format": optional(choice("pdf", "ps", "eps")),
    "title": optional(values.text),
    "pdf_version": optional(values.pdf_version),
    "compression": integer(0, 9),
    "link_margin": length,
    "open_bookmarks": integer(0),
    "recover": boolean,
    "strict": boolean,
    "quiet": boolean,
    "warn_specials": boolean,
    "default_paper": values.paper,
    "paper": optional(values.paper),
    "paper_size": optional(values.paper),
    "landscape": boolean,
    "first_paper_special": boolean,
    "paper_rules": choice("dvips", "dvipdfmx"),
    "offset": values.pair,
    "magnification": optional(values.magnification),
    "extra_magnification": values.magnification,
    "resolution": integer(10, MAX_RESOLUTION),
    "vertical_resolution": optional(integer(10, MAX_RESOLUTION)),
    "pixel_rounding": boolean,
    "max_drift": optional(integer(0)),
    "mode": optional(values.mode_name),
    "make_fonts": boolean,
    "bitmap_names": several(values.bitmap_name),
    "lookup_order": several(choice("map", "resident", "vf", "bitmap")),
    "maps": several(values.file_name),
    "extra_maps": several(values.file_name),
    "missing_font": choice("stand-in", "blank", "box"),
    "embed_resident": optional(boolean),
    "subset_fonts": boolean,
    "outline_fonts": boolean,
    "first_page": optional(values.page_number),
    "last_page": optional(values.page_number),
    "page_ranges": values.page_ranges,
    "page_sequence": values.page_sequence,
    "max_pages": optional(integer(1)),
    "parity": optional(choice("odd", "even")),
    "reverse": boolean,
    "copies": integer(1, MAX_COPIES),
    "collated_copies": integer(1, MAX_COPIES),
    "page_copies": integer(1, MAX_COPIES),
    "split": boolean,
    "section_pages": optional(integer(1)),
    "tight": boolean,
    "tight_margin": length,
    "headers": several(values.file_name),
    "manual_feed": boolean,
    "strip_comments": boolean,
    "compress_bitmaps": boolean,
    "assume_postscript": boolean,
    "bounding_box": choice("eps", "ignore", "whole", "hires", "exact"),
    "replace_bitmap_fonts": boolean,
    "turn_pages": boolean,
    "crop_marks": boolean,
    "slug": boolean,
    "bleed": length,
    "marks_margin": length,
    "mirror": boolean,
    "negative": boolean,
    "draft_figures": boolean,
    "figure_rules": choice("auto", "dvips", "dvipdfmx"),
    "preflight": boolean,
    "min_line_width": length,
    "min_image_resolution": integer(0),
    "min_bitmap_font_resolution": integer(0),
    "max_ink_coverage": optional(integer(1, 400)),
    "allow_type3_fonts": boolean,
    "allow_rgb": boolean,
    "allow_art_at_trim": boolean,
    "allow_lost_transparency": boolean,
    "links": boolean,
    "default_pdf_version": values.pdf_version,
    "default_key_bits": values.key_bits,
    "default_permissions": integer(-(2**31), 2**32 - 1),
    "standard": optional(values.standard),
    "tag": boolean,
    "language": optional(values.language),
    "alt_text": optional(values.file_name),
    "output_intent": optional(values.file_name),
    "colors": optional(values.color_model),
    "keep_spot_colors": boolean,
    "image_resolution": optional(integer(10, MAX_RESOLUTION)),
    "gray_image_resolution": optional(integer(0, MAX_RESOLUTION)),
    "downsample_threshold": values.number(1, 10),
    "jpeg_quality": optional(integer(1, 100)),
    "max_size": optional(values.file_size),
    "linearize": boolean,
    "flatten": optional(boolean),
    "flatten_resolution": integer(72, 4800),
    "sheet": optional(values.paper),
    "fit": boolean,
    "nup": optional(values.grid),
    "booklet": boolean,
    "signature": optional(values.signature),
    "binding": optional(choice("left", "right")),
    "flip": optional(choice("short", "long")),
    "read_outside_folders": boolean,
    "limits.postscript_seconds": values.number(0.001, 1_000_000),
    "limits.postscript_megabytes": integer(1),
    "limits.postscript_stack": integer(1),
    "limits.postscript_depth": integer(1),
    "limits.postscript_path_points": integer(1),
    "limits.image_pixels": integer(1, 10**12),
    "limits.input_megabytes": integer(1),
    "limits.embedded_megabytes": integer(1),
    "limits.virtual_depth": integer(1, 200),
    "limits.virtual_commands": integer(1, 10**12),
    "limits.job_seconds": optional(values.number(0.001, 1_000_000)),
    "limits.job_megabytes": optional(integer(1)),
    **{f"paths.{kind}": several(values.file_name) for kind in ("fonts", *PATH_KEYS)},
}

TABLES = ("limits", "paths")
PAPER_KEYS = ("default_paper", "paper", "paper_size", "sheet")
# The settings that are lists of files. A later layer replaces `maps`, and adds to the other two.
FILE_KEYS = ("maps", "extra_maps", "headers")


def normal_key(key: str) -> str:
    """Return the setting's name as READERS has it. `pages`, the flag's name, stands for `page_ranges`."""
    key = key.strip().lower().replace("-", "_").replace(" ", "_")
    return "page_ranges" if key == "pages" else key


def unknown_key(key: str) -> str:
    if key in TABLES:
        return f"{key} must be a table of keys and values"
    inside_tables = [known for known in READERS if known.endswith("." + key)]
    hint = f"; did you mean {inside_tables[0]}?" if inside_tables else suggest(key, READERS)
    return f"there is no setting {key[:60]!r}{hint}"
