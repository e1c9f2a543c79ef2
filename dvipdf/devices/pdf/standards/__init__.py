"""The rules of PDF/A (ISO 19005) and PDF/X (ISO 15930), and how a file is made to keep them."""
