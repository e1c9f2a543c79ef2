# dvipdf -P archive: a file for a thesis archive or a library, which asks for PDF/A.

standard: pdfa-2b
embed_resident: true

# Fonts that exist only as bitmaps should still look sharp when they are enlarged.
resolution: 1200
