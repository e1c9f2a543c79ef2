# dvipdf -P print-shop: PDF/X in process colours, with marks and bleed.

standard: pdfx-1a
colors: cmyk
# output_intent: press.icc   # the profile that the shop names; or give --output-intent

resolution: 2400
embed_resident: true
crop_marks: true
slug: true
bleed: 3mm
links: false

preflight: true
min_line_width: 0.2pt
min_image_resolution: 300
min_bitmap_font_resolution: 1200
max_ink_coverage: 330
allow_art_at_trim: false
