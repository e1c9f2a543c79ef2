"""Font map lines, in the syntax of dvips and pdfTeX and in that of dvipdfmx."""

import math
from typing import Final, NamedTuple

from dvipdf.errors import FormatError
from dvipdf.formats.text import decode_text

_COMMENT_MARKS: Final = "%*#;"
_HEADER_SUFFIXES: Final = (".pro", ".ps", ".lpro", ".hdr")
_FONT_SUFFIXES: Final = (".pfb", ".pfa", ".ttf", ".ttc", ".otf", ".t1", ".cff")
_DVIPDFMX_FLAGS_WITH_VALUE: Final = ("-s", "-e", "-b", "-i", "-p", "-u", "-v", "-m", "-w", "-l")
_OPERATORS: Final = ("reencodefont", "extendfont", "slantfont", "obliqueslant")
# Word processors curl the quotes. The usual pair is read as straight ones; these others are ambiguous.
_OTHER_QUOTES: Final = "\u2018\u2019\u201a\u201e\u201f\u2033\u00ab\u00bb\x91\x92\x93\x94'`"
_EXAMPLE: Final = 'name PSName ".167 SlantFont" <font.pfb'


class MapEntry(NamedTuple):
    """One line of a font map, which says how to draw a TeX font.

    `encoding_name` is the operand of ReEncodeFont. `options` are the words of the form key=value.
    """

    tex_name: str
    ps_name: str
    font_file: str | None = None
    subset: bool = True
    encoding_files: tuple[str, ...] = ()
    encoding_name: str | None = None
    slant: float = 0.0
    extend: float = 1.0
    headers: tuple[str, ...] = ()
    options: tuple[str, ...] = ()
    postscript: str = ""


class _Words(NamedTuple):
    """The words of a map line, sorted into plain words, files to include and quoted PostScript."""

    plain: list[str]
    files: list[tuple[str, str]]  # ("<", "<<" or "<[", name)
    code: list[str]


def split_map(data: bytes) -> list[tuple[str, str]]:
    """Return (TFM name, line) for each entry, in order. The lines are not parsed."""
    entries: list[tuple[str, str]] = []
    for line in decode_text(data).split("\n"):
        words = line.split(None, 1)
        if not words or words[0][0] in _COMMENT_MARKS:
            continue
        # dvips takes every indented line for a comment, but one that names a file is clearly an entry.
        if line[0] in " \t" and "<" not in line:
            continue
        name = words[0]
        if "<" in name or '"' in name:
            plain = _split_line(line).plain
            if not plain:
                continue
            name = plain[0]
        entries.append((name, line))
    return entries


def map_problems(data: bytes, file: str) -> list[tuple[int, str]]:
    """The number of each line in a map file that cannot be understood, and what is wrong with it."""
    problems = []
    for number, line in enumerate(decode_text(data).split("\n"), 1):
        words = line.split()
        if not words or words[0][0] in _COMMENT_MARKS:
            continue
        try:
            if line[0] not in " \t" or "<" in line:
                parse_map_line(line, file)
            elif len(words) == 2 or 'Font"' in line.replace(" ", ""):
                raise _error(file, line, "dvips takes an indented line for a comment; remove the indent")
        except FormatError as error:
            problems.append((number, error.problem))
    return problems


def line_number(data: bytes, line: str) -> int:
    """Where one of the lines that `split_map` gave stands in its file, counted from 1."""
    lines = decode_text(data).split("\n")
    return lines.index(line) + 1 if line in lines else 0


def unread_postscript(entry: MapEntry) -> str:
    """The PostScript in a line's quotes, without the instructions that `entry` already represents."""
    words: list[str] = []
    for word in entry.postscript.split():
        if word.lower() not in _OPERATORS:
            words.append(word)
        elif word.lower() != "obliqueslant":
            del words[-1:]
    return " ".join(words)


def parse_map_line(line: str, file: str) -> MapEntry:
    """Read a line in dvips's syntax. Raises FormatError, with a hint, for one that cannot be understood."""
    words = _split_line(line)
    if problem := _mistake(words):
        raise _error(file, line, problem)
    tex_name, *others = words.plain
    # A bare number is pdfTeX's font descriptor flags.
    names = [word for word in others if "=" not in word and not word.isdecimal()]
    font_file: str | None = None
    subset = True
    encodings: list[str] = []
    headers: list[str] = []
    for mark, name in words.files:
        lowered = name.lower()
        if not name:
            raise _error(file, line, f"no file name follows {mark}")
        if mark == "<[" or lowered.endswith(".enc"):
            encodings.append(name)
        elif lowered.endswith(_FONT_SUFFIXES):
            if font_file is not None and font_file != name:
                headers.append(font_file)  # dvips sends it along, but the last file is the line's font
            font_file, subset = name, mark == "<"
        else:
            headers.append(name)
    # A font file may have any suffix, as Xerox's do.
    unknown = [name for name in headers if not name.lower().endswith(_HEADER_SUFFIXES)]
    if font_file is None and unknown:
        font_file, subset = unknown[-1], ("<<", unknown[-1]) not in words.files
        headers.remove(font_file)
    postscript = " ".join(words.code)
    encoding_name, slant, extend = _read_instructions(postscript, file, line)
    return MapEntry(
        tex_name,
        names[-1] if names else tex_name,
        font_file,
        subset,
        tuple(encodings),
        encoding_name,
        slant,
        extend,
        tuple(headers),
        tuple([word for word in others if "=" in word]),
        postscript,
    )


def parse_dvipdfmx_map_line(line: str, file: str) -> MapEntry:
    """Read `name [encoding [font]] [-s slant] [-e extend] ...`, or else a line in dvips's syntax.

    The font may lack its suffix, or be a PostScript name. Flags other than -s and -e become
    options: `-i 2` is "index=2", `-b 0.1` is "b=0.1".
    """
    words = line.partition("%")[0].split()
    if not words or "<" in line or '"' in line:
        return parse_map_line(line, file)
    count = next((at for at, word in enumerate(words) if at and word.startswith("-")), len(words))
    if count == len(words) == 2 and not words[1].lower().endswith(_FONT_SUFFIXES):
        return parse_map_line(line, file)  # as dvipdfmx reads it: the second word is a font's name
    if count == len(words) == 2:
        words, count = [words[0], "default", words[1]], 3
    if count > 3:
        raise _error(file, line, f"expected a flag after the font's name, found {words[3][:20]!r}")
    tex_name, encoding, font = [*words[:count], "default", "default"][:3]
    flags = _read_flags(words[count:], file, line)
    if font.startswith(":") and font.count(":") > 1:
        _, flags["-i"], font = font.split(":", 2)
    if style := font.partition(",")[2]:
        flags["-style"] = style
    font = tex_name if font in ("default", "none") else font.lstrip("!").partition(",")[0]
    slant = _number(flags.pop("-s", "0"), file, line)
    extend = _nonzero_extend(_number(flags.pop("-e", "1"), file, line), file, line)
    return MapEntry(
        tex_name,
        font.rpartition(".")[0] if font.lower().endswith(_FONT_SUFFIXES) else font,
        font,
        encoding_files=() if encoding in ("default", "none") else (encoding,),
        slant=slant,
        extend=extend,
        options=tuple([f"{'index' if flag == '-i' else flag[1:]}={value}" for flag, value in flags.items()]),
    )


def _mistake(words: _Words) -> str:
    """The likeliest reason why a line's words are not those of a map line, or "" if they are."""
    if not words.plain:
        return "it names no TeX font"
    tex_name, *others = words.plain
    names = [word for word in others if "=" not in word and not word.isdecimal()]
    if any(word[0] in _OTHER_QUOTES or word[-1] in _OTHER_QUOTES for word in names):
        return 'it has curly or single quotes; put PostScript between straight ones (")'
    if any(word[0] == "<" and "." in word for code in words.code for word in code.split()):
        return "a quote is not closed before the file name"
    if any(word.lower() in _OPERATORS for word in names):
        return f"PostScript must stand in quotes, as in: {_EXAMPLE}"
    if names and names[-1].lower().endswith(".map"):
        return "a map cannot name another map; add that one with -u +FILE"
    if tex_name[0] in "+=-\\":
        return "a map file's line begins with the font's name, with no \\pdfmapline, +, = or - before it"
    if tex_name.lower().endswith((".tfm", ".vf", ",", ":")):
        return f"a line begins with the font's bare name and a space, as in: {_EXAMPLE}"
    bare = [word for word in names if word.lower().endswith((*_FONT_SUFFIXES, ".enc"))]
    remedy = f"a file's name needs < before it, as in <{bare[-1].lstrip('>[')[:40]}" if bare else ""
    has_flags = any(word[:2] in (*_DVIPDFMX_FLAGS_WITH_VALUE, "-r") for word in names)
    if has_flags or (len(names) > 1 and not words.files and not words.code):
        remedy = remedy or f"the form is: {_EXAMPLE}"
        return f"this looks like dvipdfmx's syntax, but a map file is read in dvips's, where {remedy}"
    if bare:
        return remedy
    if len(set(names)) > 1 and not words.files:
        return f"it has more than one PostScript name; the form is: {_EXAMPLE}"
    return ""


def _read_flags(words: list[str], file: str, line: str) -> dict[str, str]:
    flags: dict[str, str] = {}
    rest = iter(words)
    for word in rest:
        flag = word[:2]
        if flag in _DVIPDFMX_FLAGS_WITH_VALUE:
            flags[flag] = word[2:] or next(rest, "")
        elif word != "-r":
            raise _error(file, line, f"{word[:20]!r} is not a flag of dvipdfmx's maps")
    return flags


def _split_line(line: str) -> _Words:
    words = _Words([], [], [])
    # Word processors curl the quotes.
    for index, part in enumerate(line.replace("\u201c", '"').replace("\u201d", '"').split('"')):
        if index % 2:
            words.code.append(part.strip())
            continue
        mark = ""
        for word in part.split():
            if word[0] in "%#":
                return words
            if word[0] == "<":
                mark = word[:2] if word[:2] in ("<<", "<[") else "<"
                word = word[len(mark) :]
                words.files.append((mark, word))
                mark = "" if word else mark
            elif mark:
                words.files[-1] = ("<[", word[1:]) if word[0] == "[" else (mark, word)
                mark = ""
            else:
                words.plain.append(word)
    return words


def _read_instructions(postscript: str, file: str, line: str) -> tuple[str | None, float, float]:
    encoding_name, slant, extend = None, 0.0, 1.0
    words = ["", "", *postscript.split()]
    for at, word in enumerate(words):
        operator = word.lower()
        if operator == "reencodefont":
            encoding_name = words[at - 1].removeprefix("/")
            if not encoding_name or encoding_name.lower() in _OPERATORS:
                raise _error(file, line, "the encoding's name must stand before ReEncodeFont")
        elif operator == "extendfont":
            extend *= _number(words[at - 1], file, line)
        elif operator == "slantfont" and words[at - 1].lower() == "obliqueslant":
            slant -= math.tan(math.radians(_number(words[at - 2], file, line)))
        elif operator == "slantfont":
            slant += _number(words[at - 1], file, line)
    return encoding_name, slant, _nonzero_extend(extend, file, line)


def _number(word: str, file: str, line: str) -> float:
    try:
        value = float(word.replace("\u2212", "-"))
    except ValueError:
        value = math.nan
    if not abs(value) <= 1000:
        raise _error(file, line, f"expected a number within ±1000, such as .167, found {word[:20]!r}")
    return value


def _nonzero_extend(extend: float, file: str, line: str) -> float:
    if not 0.001 <= abs(extend) <= 1000:
        raise _error(file, line, f"a font cannot be extended by {extend:g}")
    return extend


def _error(file: str, line: str, problem: str) -> FormatError:
    return FormatError(file, None, f"map line {line.strip()[:80]!r}: {problem}")
