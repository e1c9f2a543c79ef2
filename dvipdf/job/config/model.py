"""The settings of one job. config/dvipdf.yaml explains each and gives its default."""

from __future__ import annotations

from collections.abc import Mapping

from dvipdf.hints import Literal
from dvipdf.records import NamedTuple

# Lengths are in big points.
Pair = tuple[float, float]


class PageNumber(NamedTuple):
    """A page by its \\count0, or by its place in the file (from 1) if `absolute`.

    Where a number recurs, `occurrence` says how many pages of that number come before this one.
    """

    number: int
    absolute: bool
    occurrence: int


class Limits(NamedTuple):
    """The resource limits that a user can set. docs/limits.md describes each."""

    postscript_seconds: float
    postscript_megabytes: int
    postscript_stack: int
    postscript_depth: int
    postscript_path_points: int
    image_pixels: int
    input_megabytes: int
    embedded_megabytes: int
    virtual_depth: int
    virtual_commands: int
    job_seconds: float | None
    job_megabytes: int | None

    @property
    def bound_the_job(self) -> bool:
        return self.job_seconds is not None or self.job_megabytes is not None


class Settings(NamedTuple):
    """Every setting of a job, after all the layers of configuration have been merged."""

    format: Literal["pdf", "ps", "eps"] | None
    title: str | None
    pdf_version: str | None
    compression: int
    link_margin: float
    open_bookmarks: int
    recover: bool
    strict: bool
    quiet: bool
    warn_specials: bool

    default_paper: Pair
    paper: Pair | None
    paper_size: Pair | None
    landscape: bool
    first_paper_special: bool
    paper_rules: Literal["dvips", "dvipdfmx"]
    offset: Pair
    magnification: int | None
    extra_magnification: int

    resolution: int
    vertical_resolution: int | None
    pixel_rounding: bool
    max_drift: int | None
    mode: str | None
    make_fonts: bool
    bitmap_names: tuple[str, ...]

    paths: Mapping[str, tuple[str, ...]]
    lookup_order: tuple[str, ...]
    maps: tuple[str, ...]
    extra_maps: tuple[str, ...]
    missing_font: Literal["stand-in", "blank", "box"]
    embed_resident: bool | None
    subset_fonts: bool
    outline_fonts: bool

    first_page: PageNumber | None
    last_page: PageNumber | None
    # Inclusive ranges of \count0; none at all means every page.
    page_ranges: tuple[tuple[int, int], ...]
    # Inclusive ranges of places in the file, from 1, in the order in which the pages are written.
    page_sequence: tuple[tuple[int, int], ...]
    max_pages: int | None
    parity: Literal["odd", "even"] | None
    reverse: bool
    copies: int
    collated_copies: int
    page_copies: int
    split: bool
    section_pages: int | None
    tight: bool
    tight_margin: float

    headers: tuple[str, ...]
    manual_feed: bool
    strip_comments: bool
    compress_bitmaps: bool

    assume_postscript: bool
    bounding_box: Literal["eps", "ignore", "whole", "hires", "exact"]
    replace_bitmap_fonts: bool
    turn_pages: bool

    crop_marks: bool
    slug: bool
    bleed: float
    marks_margin: float
    mirror: bool
    negative: bool
    draft_figures: bool
    figure_rules: Literal["auto", "dvips", "dvipdfmx"]
    preflight: bool
    min_line_width: float
    min_image_resolution: int
    min_bitmap_font_resolution: int
    max_ink_coverage: int | None
    allow_type3_fonts: bool
    allow_rgb: bool
    allow_art_at_trim: bool
    allow_lost_transparency: bool
    links: bool

    default_pdf_version: str
    default_key_bits: int
    default_permissions: int

    standard: str | None  # several are parted by commas
    output_intent: str | None
    colors: Literal["gray", "cmyk", "rgb"] | None
    keep_spot_colors: bool

    image_resolution: int | None
    gray_image_resolution: int | None
    downsample_threshold: float
    jpeg_quality: int | None
    max_size: int | None  # in bytes
    linearize: bool
    flatten: bool | None  # None leaves it to the standard
    flatten_resolution: int

    sheet: Pair | None
    fit: bool
    nup: tuple[int, int] | None  # columns and rows
    booklet: bool
    signature: int | None
    binding: Literal["left", "right"] | None
    flip: Literal["short", "long"] | None

    read_outside_folders: bool
    limits: Limits

    tag: bool
    language: str | None
    alt_text: str | None

    # The last two fields are not settings. `files` lists each configuration file that was looked for.
    files: tuple[str, ...] = ()
    # The warnings from reading those files that have not been shown yet. Each job reports them.
    warnings: tuple[str, ...] = ()
