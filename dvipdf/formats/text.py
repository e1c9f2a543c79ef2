"""Text files as editors save them, and the file names that files hold."""

import codecs
import os

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode_text(data: bytes) -> str:
    """Return the text with no byte-order mark, no DOS end mark, and a line feed for each line end."""
    text = _decode(data).lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def decode_file_name(data: bytes) -> str:
    """Return the name by which the system knows a file. Unlike `os.fsdecode`, this accepts any bytes.

    On Windows a name must be Unicode, and one that is not in UTF-8 is read in the system's code page.
    """
    try:
        return os.fsdecode(data)
    except UnicodeDecodeError:
        return data.decode("mbcs", "replace")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    # Our formats begin in ASCII, so UTF-16 without a mark shows in its zero bytes.
    if data[1:4:2] == b"\0\0" and data[0]:
        return data.decode("utf-16-le", "replace")
    if data[0:4:2] == b"\0\0" and data[1]:
        return data.decode("utf-16-be", "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
