"""Property lists (PL and VPL): the text form of TFM and VF files, compiled and decompiled."""
