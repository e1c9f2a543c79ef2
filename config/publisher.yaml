# dvipdf -P publisher: final pages for a journal or for proceedings, with every font embedded as outlines.

embed_resident: true
outline_fonts: true
links: false

preflight: true
allow_type3_fonts: false
min_line_width: 0.2pt
min_image_resolution: 300
