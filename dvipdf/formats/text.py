"""Text files as editors save them, and the file names that files hold."""

import codecs
import os

_STRAY_BYTES = "dvipdf-latin-1"
# Old maps, metrics and lists of files are in Latin-1, and a letter in a file's name must stay that letter.
codecs.register_error(_STRAY_BYTES, lambda e: (e.object[e.start : e.end].decode("latin-1"), e.end))  # type: ignore[union-attr]


def decode_text(data: bytes, errors: str = _STRAY_BYTES) -> str:
    """Return the text with no byte-order mark, no DOS end mark, and a line feed for each line end."""
    from json import detect_encoding  # A job that finds its settings and maps in the cache does without it.

    text = data.decode(detect_encoding(data), errors).lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def unwrapped_utf16(data: bytes) -> bytes:
    """A file in UTF-8 if it has the signature of UTF-16, for formats that may also hold binary data."""
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, b"%\0!\0", b"\0%\0!"))
    return decode_text(data).encode() if is_utf16 else data


def decode_file_name(data: bytes) -> str:
    """Return the name by which the system knows a file. Unlike `os.fsdecode`, this accepts any bytes.

    On Windows a name must be Unicode, and one that is not in UTF-8 is read in the system's code page.
    """
    try:
        return os.fsdecode(data)
    except UnicodeDecodeError:
        return data.decode("mbcs", "replace")
