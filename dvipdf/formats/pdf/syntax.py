"""Serializes PDF's numbers, strings and names (ISO 32000-1, 7.3.3 to 7.3.5), and decodes its text strings."""

# Compiled by mypyc, under the rules in docs/architecture.md.
from dvipdf.hints import Final

_LARGEST: Final = 2.0e9  # readers keep whole numbers in 32 bits
_PLAIN_IN_NAME: Final = bytes(code for code in range(33, 127) if code not in b"#%()/<>[]{}")
_IS_ESCAPED: Final = bytes(code in b"\\()\r" for code in range(256))
_FEW_BYTES: Final = 64  # looking at so few is quicker than calling `replace` in vain
_WHOLES_KEPT: Final = 8192
# The texts of small whole numbers and of fractions. An entry is made when it is first needed.
_WHOLES: Final[list[bytes | None]] = [None] * _WHOLES_KEPT
_THOUSANDTHS: Final[list[bytes | None]] = [None] * 1000
_TEN_THOUSANDTHS: Final[list[bytes | None]] = [None] * 10000

UTF16_MARKS: Final = (b"\xfe\xff", b"\xff\xfe")  # only the first is legal, but readers take both
# The characters of PDFDocEncoding where it differs from Latin-1 (annex D.2), by their codes.
_PDF_DOC_CODES: Final = [*range(0x18, 0x20), *range(0x80, 0x9F), 0xA0]
PDF_DOC_CHARACTERS: Final = dict(zip(_PDF_DOC_CODES, "˘ˇˆ˙˝˛˚˜•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž€", strict=True))


def integer(value: int) -> bytes:
    if not 0 <= value < _WHOLES_KEPT:
        return b"%d" % value
    text = _WHOLES[value]
    if text is None:
        text = _WHOLES[value] = b"%d" % value
    return text


def _clamp(value: float) -> float:
    if -_LARGEST < value < _LARGEST:
        return value
    return _LARGEST if value > 0.0 else -_LARGEST if value < 0.0 else 0.0


def _ten_thousandths(count: int) -> bytes:
    text = _TEN_THOUSANDTHS[count]
    if text is None:
        text = _TEN_THOUSANDTHS[count] = (b".%04d" % count).rstrip(b"0").rstrip(b".")
    return text


def number(value: float) -> bytes:
    """A number with about seven significant digits. PDF allows no exponent."""
    value = _clamp(value)
    whole = int(value)
    if whole == value:
        return integer(whole)
    size = abs(value)
    if 100.0 <= size < 1024.0:  # most coordinates, for which tables are quicker than formatting
        scaled = size * 10000.0
        count = int(scaled + 0.5)
        if abs(scaled - count) < 0.49:  # else only exact arithmetic can tell which way it rounds
            return (b"-" if value < 0.0 else b"") + integer(count // 10000) + _ten_thousandths(count % 10000)
    pattern = b"%.4f" if size >= 100.0 else b"%.6f" if size >= 0.1 else b"%.10f"
    text = (pattern % value).rstrip(b"0").rstrip(b".")
    if text.startswith(b"0."):
        return text[1:]
    return b"0" if text == b"-0" else text


def thousandths(value: float) -> int:
    """The nearest whole number of thousandths."""
    value = _clamp(value) * 1000.0
    return int(value + 0.5) if value >= 0.0 else int(value - 0.5)


def append_thousandths(parts: list[bytes], count: int) -> None:
    """Append count / 1000 and a space. Tables are several times quicker than formatting."""
    if count < 0:
        parts.append(b"-")
        count = -count
    whole = count // 1000
    if whole or not count:
        parts.append(integer(whole))
    part = count % 1000
    fraction = _THOUSANDTHS[part]
    if fraction is None:
        fraction = _THOUSANDTHS[part] = (b".%03d" % part).rstrip(b"0").rstrip(b".") + b" "
    parts.append(fraction)


def name_bytes(text: str) -> bytes:
    """The bytes of a name. One that was read from a file has a character for each; others go in UTF-8."""
    return text.encode("latin-1" if text.isascii() or max(text) <= "\xff" else "utf-8", "replace")


def name(text: str) -> bytes:
    """A name with its slash. Delimiters and bytes that are not printable become # and two hex digits."""
    raw = name_bytes(text)
    if raw.translate(None, _PLAIN_IN_NAME):
        raw = b"".join([bytes([code]) if code in _PLAIN_IN_NAME else b"#%02X" % code for code in raw if code])
    return b"/" + raw


def needs_escapes(data: bytes) -> bool:
    for byte in data:  # noqa: SIM110 (compiled, the loop is quicker)
        if _IS_ESCAPED[byte]:
            return True
    return False


def escape(data: bytes) -> bytes:
    """The inside of a string in parentheses. A reader would turn a bare carriage return into a line feed."""
    if len(data) <= _FEW_BYTES and not needs_escapes(data):
        return data
    return data.replace(b"\\", b"\\\\").replace(b"(", b"\\(").replace(b")", b"\\)").replace(b"\r", b"\\r")


def text_string(text: str) -> bytes:
    """The bytes of a text string, such as a title: ASCII, or else UTF-16 (section 7.9.2.2)."""
    return text.encode("ascii") if text.isascii() else b"\xfe\xff" + text.encode("utf-16-be", "replace")


def decoded_text(data: bytes) -> str:
    """The text of a text string. With no byte-order mark it is PDFDocEncoding, or UTF-8 as TeX writes it."""
    data = unicode_string(data)
    if data.startswith(UTF16_MARKS):
        return data.decode("utf-16", "replace")
    return data.decode("latin-1").translate(PDF_DOC_CHARACTERS)


def unicode_string(data: bytes, codec: str = "utf-8") -> bytes:
    """A string in `codec` as a text string. One that is not in `codec` is returned as it is."""
    if data.isascii() or data.startswith(UTF16_MARKS):
        return data
    try:
        return text_string(data.decode("utf-8-sig" if data.startswith(b"\xef\xbb\xbf") else codec))
    except UnicodeDecodeError:
        return data
