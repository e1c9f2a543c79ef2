"""TrueType and OpenType fonts, which XeTeX calls native. fontTools is imported only when a file is read."""

from dvipdf.fonts.native.face import NativeFace, face_from_bytes, load_native_face
from dvipdf.fonts.native.search import find_native_font

__all__ = ["NativeFace", "face_from_bytes", "find_native_font", "load_native_face"]
