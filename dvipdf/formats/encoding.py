"""Encoding vectors: the .enc files that give a glyph name to each of 256 codes."""

from dvipdf.errors import FormatError
from dvipdf.formats.text import decode_text
from dvipdf.records import NamedTuple


class Encoding(NamedTuple):
    """An encoding vector: its PostScript name, and the glyph name of each code."""

    name: str
    glyph_names: tuple[str, ...]


def decode_encoding(data: bytes, file: str) -> Encoding:
    code = " ".join([line.partition("%")[0] for line in decode_text(data).split("\n")])
    head, opened, rest = code.replace("/", " /").partition("[")
    body, closed, _ = rest.partition("]")
    names = [word for word in head.split() if word.startswith("/")]
    if not opened or not names:
        raise FormatError(file, None, "expected an encoding vector, /Name [ /glyph ... ] def")
    if not closed:
        raise FormatError(file, None, "file ends before the ] that closes the encoding vector")
    glyph_names = _glyph_names(body.replace("{", " { ").replace("}", " } ").split(), file)
    if len(glyph_names) != 256:
        raise FormatError(file, None, f"an encoding vector has 256 names, found {len(glyph_names)}")
    return Encoding(names[-1][1:], tuple(glyph_names))


def _glyph_names(words: list[str], file: str) -> list[str]:
    names: list[str] = []
    at = 0
    while at < len(words) and len(names) <= 4096:
        word = words[at]
        if word.startswith("/"):
            names.append(word[1:])
            at += 1
        # The file is PostScript, and some fill their gaps with `32 {/.notdef} repeat`.
        elif word.isdecimal() and len(word) < 4 and _is_repeat(words[at + 1 : at + 5]):
            names += [words[at + 2][1:]] * int(word)
            at += 5
        else:
            raise FormatError(file, None, f"expected /name for code {len(names)}, found {word[:40]!r}")
    return names


def _is_repeat(words: list[str]) -> bool:
    return words[:1] == ["{"] and words[2:] == ["}", "repeat"] and words[1].startswith("/")
