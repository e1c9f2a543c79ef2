# dvipdf -P pdf: outlines wherever they exist, as without a profile.
# dvips's config.pdf also sets 8000 dpi to hide its rounding. Our positions are exact already,
# so that would only make bitmap fonts slow and large.

lookup_order: [map, vf, bitmap]
