# dvipdf -P ebook: a small file that reads well on a screen. Ghostscript's /ebook has these values.

image_resolution: 150
jpeg_quality: 62
colors: rgb
