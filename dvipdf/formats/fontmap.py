"""Font map lines, in the syntax of dvips and pdfTeX and in that of dvipdfmx."""

import math

from dvipdf.errors import FormatError
from dvipdf.formats.text import decode_text
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_COMMENT_MARKS: Final = "%*#;"
_HEADER_SUFFIXES: Final = (".pro", ".ps", ".lpro", ".hdr")
_FONT_SUFFIXES: Final = (".pfb", ".pfa", ".ttf", ".ttc", ".otf", ".t1", ".cff")
_DVIPDFMX_FLAGS_WITH_VALUE: Final = ("-s", "-e", "-b", "-i", "-p", "-u", "-v", "-m", "-w", "-l")
_OPERATORS: Final = ("reencodefont", "extendfont", "slantfont", "obliqueslant")
# Word processors curl the quotes. The usual pair is read as straight ones; these others are ambiguous.
_OTHER_QUOTES: Final = "\u2018\u2019\u201a\u201e\u201f\u2033\u00ab\u00bb\x91\x92\x93\x94'`"
_CMAP_SUFFIXES: Final = ("-H", "-V", ".cmap")
_STYLES: Final = {"bold": "Bold", "italic": "Italic", "bolditalic": "BoldItalic"}
# The character collections, as dvipdfmx abbreviates them after a font's name. A supplement may follow.
_ORDERINGS: Final = {"AJ1": "Japan1", "AG1": "GB1", "AC1": "CNS1", "AK1": "Korea1", "UCS": "", "AI0": ""}
_EXAMPLE: Final = 'name PSName ".167 SlantFont" <font.pfb'


class MapEntry(NamedTuple):
    """One line of a font map, which says how to draw a TeX font.

    `encoding_name` is the operand of ReEncodeFont. `options` are the words of the form key=value.

    Only dvipdfmx's syntax gives the fields from `cmap` on. `cmap` is the name of a CMap or "unicode",
    `embed` is false after `!`, `style` is what follows a comma, and `ordering` is the character collection
    that follows a slash, such as Japan1.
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
    cmap: str | None = None
    embed: bool = True
    style: str = ""
    ordering: str = ""

    def option(self, key: str) -> str | None:
        """The value of the last option `key=value`, if there is one."""
        return dict([option.partition("=")[::2] for option in self.options]).get(key)

    def is_composite_name(self) -> bool:
        """Whether the line only names a printer's font under a CMap, such as Ryumin-Light-H."""
        return self.font_file is None and self.ps_name.endswith(("-H", "-V"))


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
        if line[0] in " \t" and not _is_clearly_an_entry(line):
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
            if line[0] not in " \t" or _is_clearly_an_entry(line):
                parse_either_map_line(line, file)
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


def parse_either_map_line(line: str, file: str) -> MapEntry:
    """Read a line of a map file, in dvips's syntax unless it is plainly in dvipdfmx's."""
    words = _dvipdfmx_words(line)
    if len(words) > 2 and not words[0].lower().endswith((".tfm", ".vf", ",", ":")):
        second, third = words[1], words[2].rpartition(".")[0] or words[2]
        # In "name PSName font.pfb" the < was forgotten. Unlike a PostScript name, an encoding's is in small
        # letters and differs from the font's.
        names_encoding = second == second.lower() and second not in (words[0], third.lower())
        has_flag = any(word[:2] in _DVIPDFMX_FLAGS_WITH_VALUE for word in words[2:])
        is_dvips = "=" in words[2] or words[2].isdecimal() or words[-1].lower() in _OPERATORS
        if _is_cmap(second) or (not is_dvips and (names_encoding or has_flag or second.endswith(".enc"))):
            return parse_dvipdfmx_map_line(line, file)
    return parse_map_line(line, file)


def parse_dvipdfmx_map_line(line: str, file: str) -> MapEntry:
    """Read `name[@SFD@] [encoding [[:index:][!]font[/collection][,style]]] [flags]`, or a line of dvips.

    The comments of TeX Live's cid-x.map define the syntax. The font may lack its suffix, or be a PostScript
    name. Flags other than -s and -e become options: `-i 2` is "index=2", and `-b 0.1` is "b=0.1".
    """
    words = _dvipdfmx_words(line)
    if not words:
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
    embed = not font.startswith("!")
    font, _, style = font.lstrip("!").partition(",")
    font, ordering = _split_collection(font)
    if not font:
        raise _error(file, line, "the font's name is missing")
    if style and style.lower() not in _STYLES:
        raise _error(file, line, f"expected Bold, Italic or BoldItalic after the comma, found {style[:20]!r}")
    if flags.get("-w", "0") not in ("0", "1"):
        raise _error(file, line, f"the writing mode after -w is 0 or 1, found {flags['-w'][:20]!r}")
    if "-b" in flags:
        flags["-b"] = f"{_number(flags['-b'], file, line):g}"
    font = tex_name.partition("@")[0] if font in ("default", "none") else font
    slant = _number(flags.pop("-s", "0"), file, line)
    extend = _nonzero_extend(_number(flags.pop("-e", "1"), file, line), file, line)
    return MapEntry(
        tex_name,
        font.rpartition(".")[0] if font.lower().endswith(_FONT_SUFFIXES) else font,
        font,
        encoding_files=() if encoding in ("default", "none") or _is_cmap(encoding) else (encoding,),
        slant=slant,
        extend=extend,
        options=tuple([f"{'index' if flag == '-i' else flag[1:]}={value}" for flag, value in flags.items()]),
        cmap=encoding if _is_cmap(encoding) else None,
        embed=embed,
        style=_STYLES.get(style.lower(), ""),
        ordering=ordering,
    )


def _dvipdfmx_words(line: str) -> list[str]:
    """The words of a line before its comment, or none if it has dvips's quotes or file marks."""
    words = line.partition("%")[0].split()
    for before, word in zip(["", *words], words, strict=False):
        # The flag -m takes a byte in angle brackets.
        if '"' in word or "\u201c" in word or ("<" in word and "-m" not in (before, word[:2])):
            return []
    return words


def _is_cmap(word: str) -> bool:
    """Whether a line's second word is sure to be a CMap. Any other word is first sought as an encoding."""
    return word in ("H", "V", "unicode") or word.endswith(_CMAP_SUFFIXES)


def _is_clearly_an_entry(line: str) -> bool:
    """Whether a line names a file or a CMap, and so is no comment even if it is indented."""
    words = line.split()
    return "<" in line or (len(words) > 2 and _is_cmap(words[1]))


def _split_collection(font: str) -> tuple[str, str]:
    """Part "font.ttf/AJ16" or "font.ttf/Adobe-Japan1-6" into the font and the ordering, Japan1."""
    name, slash, collection = font.rpartition("/")
    if slash and collection[:3] in _ORDERINGS and (collection[3:] or "0").isdecimal():
        return name, _ORDERINGS[collection[:3]]
    parts = collection.split("-")
    if slash and len(parts) == 3 and parts[0] == "Adobe" and parts[2].isdecimal():
        return name, "" if parts[1] in ("Identity", "UCS") else parts[1]
    return font, ""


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
        return f"this mixes dvips's syntax with dvipdfmx's; in dvips's, {remedy}"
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
            if not flags[flag]:
                raise _error(file, line, f"no value follows {flag}")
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
