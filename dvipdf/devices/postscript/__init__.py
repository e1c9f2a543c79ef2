"""The device that writes PostScript and EPS files.

It knows nothing of specials. Their code reaches it through the protocols in graphics/passthrough.py.
"""
