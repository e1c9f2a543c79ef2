# Every setting of dvipdf, with its default. To change some, copy those lines to
# ~/.config/dvipdf/dvipdf.yaml, or to dvipdf.yaml in the folder where you work.
# `dvipdf --show-config` prints the values in force and where each came from.
#
# Lengths take TeX's units. Paths are relative to the file that names them.

# Output

format: null          # pdf, ps or eps; null goes by the output's suffix (--to)
title: null           # null leaves it to the document (-title)
pdf_version: null     # 1.3 to 2.0; null leaves it to the document or the standard
compression: 5        # 0 (none) to 9 (smallest)
link_margin: 0bp      # added around the text of links made by dvipdfmx's specials
open_bookmarks: 0     # bookmarks made by those specials start open down to this depth
recover: false        # convert the whole pages of a file that is cut short
strict: false         # any warning makes the exit status 1
quiet: false          # print errors only (-q)
warn_specials: true   # warn about specials that are ignored

# Paper: a name such as a4 or letter, or a pair such as "15cm,10cm"

default_paper: a4            # used if no paper is given; TeX's config.ps overrides this default
paper: null                  # the sheet (-t)
paper_size: null             # overrides the document's papersize specials (-T)
landscape: false             # turn the pages (-t landscape)
first_paper_special: false   # the first papersize special counts, not the last (-L0)
paper_rules: dvips           # dvipdfmx: each page may have its own size, and landscape swaps the sides
offset: 0pt,0pt              # moves everything right and down (-O)
magnification: null          # replaces the document's; 1000 is natural size (-x)
extra_magnification: 1000    # multiplies it (-y)

# Pixels

resolution: 600              # of bitmap fonts and of PostScript specials' units, in dpi (-D)
vertical_resolution: null    # null means the same as resolution (-Y)
pixel_rounding: false        # round positions as the driver standard does; -D turns it on
max_drift: null              # in pixels; null is the standard's value for the resolution (-e)
mode: null                   # Metafont's mode; null picks one for the resolution (-mode)
make_fonts: true             # run mktexpk for a missing bitmap font (-M turns it off)
bitmap_names:                # {magnification} is five times {dpi}
  - "{name}.{dpi}pk"
  - "dpi{dpi}/{name}.pk"
  - "{name}.{magnification}pk"
  - "{name}.{dpi}gf"
  - "dpi{dpi}/{name}.gf"

# Fonts

# Where a font may come from: map (any line of a map file), resident (a map line that names
# no font file), vf, bitmap. Knuth's order is [resident, bitmap, vf].
lookup_order: [map, vf, bitmap]
maps: [psfonts.map]      # of two lines for a font, the first counts (-u FILE)
extra_maps: []           # these beat the main maps, and the last line counts (-u +FILE)
missing_font: stand-in   # stand-in, blank or box
embed_resident: null     # embed fonts that a printer has; null is yes for PDF, and in PostScript for CJK fonts only
subset_fonts: true       # embed only the glyphs in use (-j)
outline_fonts: false     # replace every Type 3 font by an outline font, and trace bitmap fonts

# Folders searched after the document's own and before the TeX installation.
# A closing // takes in all subfolders.
paths:
  fonts: []   # every kind but header, figure and icc
  tfm: []
  vf: []
  ofm: []
  ovf: []
  pk: []
  gf: []
  mf: []
  type1: []
  afm: []
  enc: []
  map: []
  truetype: []
  opentype: []
  cmap: []
  sfd: []
  pl: []
  vpl: []
  xerox: []
  header: []
  figure: []
  icc: []

# Pages: 7 is TeX's page 7, and =7 the seventh page of the file

first_page: null      # start at this page (-p)
last_page: null       # stop after this page (-l)
page_ranges: []       # such as "1-4,7,10-"; also called pages (-pp)
page_sequence: []     # by place in the file and in this order, such as "3,1-2,9-4"
max_pages: null       # write at most this many pages (-n)
parity: null          # odd or even (-A, -B)
reverse: false        # write the last page first (-r)
copies: 1             # copies of each page in turn (-c)
collated_copies: 1    # copies of the whole document (-C)
page_copies: 1        # repeat each page's body, for posters (-b)
split: false          # write a file for each section (-i)
section_pages: null   # pages in a section; null is 1 (-S)
tight: false          # crop each page to its ink (-E)
tight_margin: 0bp     # white space to leave around the ink

# PostScript

headers: []               # files run before the document (-h)
manual_feed: false        # ask the printer for manual feed (-m)
strip_comments: false     # drop the comments of figures and headers (-K)
compress_bitmaps: false   # compress bitmap fonts (-Z)

# PostScript and EPS files as the input
bounding_box: eps      # eps: an EPS file's page is its box; ignore: it is the paper. With whole, hires
                       # or exact, any file's page is its BoundingBox, HiResBoundingBox or ExactBoundingBox
replace_bitmap_fonts: true  # old dvips output gets the outlines that the maps have for its bitmap fonts
turn_pages: false      # viewers turn each page so that most of its text is upright
assume_postscript: false  # run an input that does not start with %!, whatever it is called

# Camera copy and proofs; see camera.yaml and proof.yaml

crop_marks: false      # with registration marks, on a larger sheet (-k)
slug: false            # a line with the file and the page, outside the trim
bleed: 0mm             # how far ink may reach past the trim
marks_margin: 15mm     # added to each side of the sheet for the marks
mirror: false          # mirror the pages, for film
negative: false        # invert the pages, for film
draft_figures: false   # labelled boxes in the place of figures
figure_rules: auto     # dvips or dvipdfmx: the driver for which EPS figures were placed
preflight: false       # fail the job for what a printer would reject
min_line_width: 0bp    # the preflight's thresholds; 0 accepts anything
min_image_resolution: 0
min_bitmap_font_resolution: 0
max_ink_coverage: null           # the most ink at any point, in per cent of one plate, such as 300
allow_type3_fonts: true          # false makes the preflight refuse them, bitmap fonts included
allow_rgb: true                  # false makes it refuse RGB colours
allow_art_at_trim: true          # false makes it refuse art that reaches the trim but not the bleed
allow_lost_transparency: true    # false makes it refuse transparency that the output cannot hold
links: true                      # false leaves out links and their boxes

# What a PDF file gets if nothing asks for anything else; see docs/standards.md

default_pdf_version: "1.5"   # raised if the document uses a newer feature
default_key_bits: 40         # for a pdf:encrypt special that gives no length
default_permissions: 60      # for one that gives no perm

# Accessibility; see docs/accessibility.md

tag: false       # infer the structure of a document that has no tags; PDF/UA and PDF/A's level a imply it
language: null   # of the text, such as en or de-CH; null leaves it to the document
alt_text: null   # a YAML file that describes the figures; it implies tag

# Standards and colour; see docs/standards.md

# pdfa-1b, -2a, -2b, -2u, -3a, -3b, -4 or -4f; pdfua-1 or -2; pdfx-1a, -3 or -4; or two, as in pdfua-1,pdfa-2a
standard: null
output_intent: null      # the ICC profile of the press or the screen
colors: null             # convert all colours to gray, cmyk or rgb
keep_spot_colors: true   # false converts spot colours too
flatten: null            # turn transparency into pixels, and fix layers; null does if the standard needs it
flatten_resolution: 600  # of those pixels, in dots per inch

# Size; see docs/size.md

image_resolution: null        # average pictures down to this many pixels an inch
gray_image_resolution: null   # the same for gray pictures; null follows image_resolution, and 0 spares them
downsample_threshold: 1.5     # a picture must have over this many times that resolution
jpeg_quality: null            # pack photographs as JPEG, from 1 (smallest) to 100 (truest)
max_size: null                # such as 4MB: reduce pictures until the output fits, or fail
linearize: false              # order a PDF file so that its first page shows while the rest loads

# Imposition

sheet: null       # centre each page, with its marks, on a sheet of this paper
fit: false        # scale the pages to fit the sheet
nup: null         # columns and rows of pages on each sheet, such as 2x2
booklet: false    # two pages a side, in the order for folding
signature: null   # pages in each gathering of a booklet; null makes one gathering
binding: null     # a booklet's spine, left or right; null follows the document's reading direction
flip: null        # the edge, short or long, on which the printer flips a booklet; null is the one parallel to the fold

# false reads no figure or font outside the document's folder, the current folder and the search paths.
read_outside_folders: true

# docs/limits.md explains these. The current folder's dvipdf.yaml may lower them, but not raise them.
limits:
  postscript_seconds: 120
  postscript_megabytes: 512
  postscript_stack: 500000
  postscript_depth: 5000
  postscript_path_points: 2000000
  image_pixels: 200000000
  input_megabytes: 1024       # any one file, after unpacking
  embedded_megabytes: 16384   # all the figures and attachments of a document together
  virtual_depth: 32           # virtual fonts within virtual fonts
  virtual_commands: 100000    # what one virtual character may expand to
  job_seconds: null           # for a whole job, by the clock; null is no limit
  job_megabytes: null         # for the job's process; null is no limit
