# dvipdf -P screen: the smallest file, for a first look on a screen. Ghostscript's /screen has these values.

image_resolution: 72
jpeg_quality: 62
colors: rgb
