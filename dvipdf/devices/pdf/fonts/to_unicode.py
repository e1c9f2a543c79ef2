"""ToUnicode CMaps, which tell a reader the text that each code of a font copies as."""

# Compiled by mypyc, under the rules in docs/architecture.md.
from codecs import utf_16_be_encode  # unlike str.encode, it has no codec to import
from typing import Final

_CMAP_START: Final = (
    "/CIDInit/ProcSet findresource begin 12 dict begin begincmap\n"
    "/CIDSystemInfo<</Registry(Adobe)/Ordering(UCS)/Supplement 0>>def\n"
    "/CMapName/Adobe-Identity-UCS def/CMapType 2 def"
)
_CMAP_END: Final = "endcmap CMapName currentdict/CMap defineresource pop end end"
_CMAP_BLOCK: Final = 100  # entries


def unicode_cmap(texts: dict[int, str], code_bytes: int = 1) -> bytes:
    """A ToUnicode CMap that gives each code its text (ISO 32000-1, 9.10.3)."""
    serialized = {code: utf_16_be_encode(text, "replace")[0] for code, text in sorted(texts.items()) if text}
    runs: list[list[int]] = []
    for code, text in serialized.items():
        before = serialized.get(code - 1, b"")
        # Within a range only the last byte may count up.
        if len(text) == len(before) == 2 and code % 256 and text[0] == before[0] and text[1] == before[1] + 1:
            runs[-1][1] = code
        else:
            runs.append([code, code])
    form = f"0{2 * code_bytes}x"
    singles = [f"<{first:{form}}><{serialized[first].hex()}>" for first, last in runs if first == last]
    ranges = [
        f"<{first:{form}}><{last:{form}}><{serialized[first].hex()}>" for first, last in runs if first < last
    ]
    lines = [_CMAP_START, f"1 begincodespacerange<{'00' * code_bytes}><{'ff' * code_bytes}>endcodespacerange"]
    for kind, entries in (("bfchar", singles), ("bfrange", ranges)):
        for start in range(0, len(entries), _CMAP_BLOCK):
            block = entries[start : start + _CMAP_BLOCK]
            lines += [f"{len(block)} begin{kind}", *block, f"end{kind}"]
    return "\n".join([*lines, _CMAP_END]).encode("ascii")
