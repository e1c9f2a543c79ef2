"""The specials of dvips that carry PostScript."""

from dvipdf.specials.dvips.dialect import DvipsDialect

__all__ = ["DvipsDialect"]
