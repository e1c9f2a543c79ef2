# dvipdf -P accessible --language en: a tagged file for a body that asks for accessible PDF.
# A document with figures also needs --alt-text; see docs/accessibility.md.

standard: pdfua-1
embed_resident: true
