"""Other people's PostScript, made fit for a file that follows the Document Structuring Conventions."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.devices.postscript.syntax import LONGEST_LINE, comment_text
from dvipdf.hints import Final

# A line of encoded data may start with a percent sign too. A comment differs by its blanks, or is one word.
_COMMENT_LINE: Final = rb"(?<![^\r\n])%(?:[^\r\n ]* [^\r\n]*|!PS[^\r\n]*|%[A-Za-z]*|)(?:\r\n?|\n|\Z)"
_BRACKET: Final = rb"(?<![^\r\n])%%(Begin|End)Document(?![A-Za-z])"
_TOKEN: Final = rb"(?s)<~.*?~>|\\\r\n|\\[0-7]{1,3}|\\.|[^\s()%\\/\[\]{}<]{1,128}|<<|//|."
_PERCENT: Final = ord("%")  # looking for a number is quicker than for a string
_FULL_LINE: Final = 100


def included_file(program: bytes, name: str, strip_comments: bool) -> bytes:
    """A program between %%BeginDocument and %%EndDocument, so that page managers skip its own comments."""
    program = program.rstrip(b"\x04")
    if strip_comments and _comments_are_idle(program):
        program = re.sub(_COMMENT_LINE, b"", program)
    if not _is_balanced(program):
        # The replacement has the same length, because a %%BeginData count may include this line.
        program = re.sub(_BRACKET, rb"% \1Document", program)
    return b"%%%%BeginDocument: %s\n%s\n%%%%EndDocument\n" % (comment_text(name), program)


def _comments_are_idle(program: bytes) -> bool:
    """Whether comments can safely be removed.

    They cannot from binary data, or if the program reads its own lines.
    """
    return not re.search(rb"[\0-\x08]|SubFileDecode|readline|%%Begin(?:Binary|Data)", program)


def _is_balanced(program: bytes) -> bool:
    """Whether each %%BeginDocument in the program has its %%EndDocument."""
    depth = 0
    for side in re.findall(_BRACKET, program) if b"%%BeginDoc" in program or b"%%EndDoc" in program else []:
        depth += 1 if side == b"Begin" else -1
        if depth < 0:
            return False
    return depth == 0


def special_code(code: bytes) -> bytes:
    """A special's code on lines of its own. No line is too long or looks like a structuring comment."""
    if len(code) >= LONGEST_LINE and b"currentfile" not in code:
        code = _wrapped(code)
    if _PERCENT in code:
        code = re.sub(rb"(?<![^\r\n])%(?=[%!])", b"% ", code)
    return code + b"\n"


def _wrapped(code: bytes) -> bytes:
    """Break long code into lines without changing its meaning. Its comments are dropped."""
    parts = []
    column = depth = 0
    in_comment = in_name = False
    for token in re.findall(_TOKEN, code):
        if token in (b"\n", b"\r"):
            column, in_comment = -1, False
        elif in_comment or (token == b"%" and not depth):
            in_comment = True
            continue
        elif token.startswith(b"<~") and not depth:
            token = b"\n ".join(
                [token[at : min(at + 64, len(token) - 2)] for at in range(0, len(token) - 2, 64)]
            )
            token += b"~>"
        elif column > _FULL_LINE and (depth or not in_name):
            parts.append(b"\\\n" if depth else b"\n")
            column = 0
        depth = max(depth + (token == b"(") - (token == b")"), 0)
        in_name = token in (b"/", b"//")
        parts.append(token)
        column += len(token)
    return b"".join(parts)
