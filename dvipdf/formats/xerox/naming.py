"""What a font's name says: Helvetica12B.al (section 3), or Interlisp's HELVETICA12-BRR-C0.DISPLAYFONT."""

import os
import re

from dvipdf.formats.xerox.model import Label, face_of_style, micas_of_points

_INTERLISP = re.compile(r"(.*?\D)(\d{1,3})-([MBL][RI][RCE])(?:-C([0-7]{1,3}))?", re.IGNORECASE | re.ASCII)
_PARC = re.compile(r"(.*?\D)(\d{1,3})([BL]?)(I?)([CE]?)", re.IGNORECASE | re.ASCII)


def label_of_name(name: str) -> Label:
    """`name` is a font's, or a file's with its folder and suffix."""
    stem = os.path.basename(name).partition(".")[0]
    if match := _INTERLISP.fullmatch(stem):
        family, size, style, character_set = match.groups("0")
    elif match := _PARC.fullmatch(stem):
        family, size, weight, slope, expansion = match.groups()
        style, character_set = (weight or "M") + (slope or "R") + (expansion or "R"), "0"
    else:
        return Label(stem)
    face = face_of_style(style) or 0
    return Label(family, face, micas_of_points(int(size)), character_set=int(character_set, 8))
