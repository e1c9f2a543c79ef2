"""Loads the compiled modules that every job needs, each after those that it depends on.

One compiled module imports another directly, but a plain one must first open a small library for it. A dozen
of those would take a thirtieth of a short job. Nothing else depends on this order.
"""

# Compiled by mypyc, under the rules in docs/architecture.md.
# ruff: noqa: F401, I001
import dvipdf.formats.tfm
import dvipdf.formats.pdf.values
import dvipdf.formats.dvi.glyph_layout
import dvipdf.formats.dvi.scan
import dvipdf.graphics.code_set
import dvipdf.graphics.matrix
import dvipdf.graphics.path
import dvipdf.graphics.state
import dvipdf.fonts.font
import dvipdf.fonts.tex_font
import dvipdf.graphics.events
import dvipdf.specials.color_specials
import dvipdf.job.page
