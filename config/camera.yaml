# dvipdf -P camera: pages for an imagesetter or a print shop.

resolution: 2400
embed_resident: true
crop_marks: true
slug: true
bleed: 3mm
links: false

preflight: true
min_line_width: 0.2pt   # the width of TikZ's help lines
min_image_resolution: 300
min_bitmap_font_resolution: 1200
allow_lost_transparency: false

# A copy of this file can name virtual fonts of its own, so that one TFM serves proof and camera copy:
# paths:
#   vf: [camera-fonts]
