"""Xerox fonts for the driver. The readers are imported only when such a font is loaded."""

from dvipdf.errors import FormatError, UsageError
from dvipdf.fonts.faces import Face


def load_xerox_face(
    data: bytes, file: str, tex_name: str, options: tuple[str, ...], size_in_points: float
) -> Face:
    """The face of a Xerox font file. From a font dictionary, the nearest size is taken.

    `options` are the map line's words of the form key=value.
    """
    from dvipdf.fonts.xerox.choice import choose, parse_choice
    from dvipdf.fonts.xerox.sizing import size_entry
    from dvipdf.formats.xerox.detect import decode_xerox

    entries = decode_xerox(data, file)
    try:
        choice = parse_choice(options)
        entry = choose(entries, choice, tex_name, file, size_in_points)
    except UsageError as error:
        raise FormatError(file, None, str(error).removeprefix(f"{file}: ")) from None
    return size_entry(entry, choice, file, alone=len(entries) == 1).face(tex_name)
