"""What a DVI file as a whole shows of the programs that it comes from and is meant for."""

from dvipdf.specials.context import Context


class Provenance:
    """A part of the context, which the first pass fills in."""

    def __init__(self, context: Context) -> None:
        self.comment = b""  # of the preamble
        self.is_xdv = False
        self.has_dvipdfmx_specials = False
        # Whether hyperref turns border widths into dvips's pixels. It is None if hyperref has no say.
        self.has_borders_in_pixels: bool | None = None
