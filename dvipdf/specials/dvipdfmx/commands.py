"""The names of the specials, and their abbreviations."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.pdf.parser import Reader
from dvipdf.hints import Final

_OTHER_NAMES: Final = {
    "ann": "annotation annotate annot",
    "bann": "beginann bannot",
    "eann": "endann eannot",
    "xann": "extendann xannot",
    "outline": "out",
    "article": "art",
    "bead": "thread",
    "dest": "destination",
    "obj": "object",
    "put": "add",
    "image": "img epdf",
    "bcolor": "begincolor bc begingray bgray bg",
    "scolor": "setcolor sc",
    "ecolor": "endcolor ec endgray egray eg",
    "bgcolor": "bgc bbc bbg",
    "btrans": "begintransform begintrans bt",
    "etrans": "endtransform endtrans et",
    "bxobj": "beginxobj bform",
    "exobj": "endxobj eform",
    "uxobj": "usexobj",
}
_X_SYNONYMS: Final = {
    "fontmapline": "mapline",
    "fontmapfile": "mapfile",
    "backgroundcolor": "bgcolor",
    "grestore": "etrans",
}
_USUAL_NAME: Final = {other: name for name, others in _OTHER_NAMES.items() for other in others.split()}


def read_command(reader: Reader) -> str:
    """Read a special's name. A `pdf:` special gets its usual name, and any other keeps its prefix."""
    prefix = reader.word().lower()
    if not reader.take(b":"):
        return prefix
    word = reader.word().lower()
    if prefix == "pdf":
        return _USUAL_NAME.get(word, word)
    return _X_SYNONYMS[word] if prefix == "x" and word in _X_SYNONYMS else f"{prefix}:{word}"
