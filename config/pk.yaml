# dvipdf -P pk: Metafont's bitmaps wherever they exist or can be made, and outlines for the rest.

lookup_order: [bitmap, map, vf]
