"""The part of a job's settings that reaches the dialects of specials."""

from dvipdf.records import NamedTuple


class SpecialOptions(NamedTuple):
    """The settings and limits that specials obey."""

    headers: tuple[str, ...]  # PostScript files to run before all else
    draft_figures: bool  # draw each figure as a labelled box
    postscript_seconds: float
    postscript_megabytes: int
    postscript_stack: int
    postscript_depth: int
    postscript_path_points: int
    image_pixels: int
    bleed: float = 0.0  # how far a background reaches past the sheet
    link_margin: float = 0.0  # added around the text of a link
    open_bookmarks: int = 0  # bookmarks down to this depth start open
    figure_rules: str = "auto"  # the driver for which psfile specials are taken to be
    key_bits: int = 40  # these two are what pdf:encrypt takes if it does not say
    permissions: int = 0x3C
