"""The rules that PDF/A's level a and PDF/UA have for the structure tree.

They are those of ISO 19005-2, 6.7; ISO 14289-1, 7; ISO 14289-2, 8.2; and ISO/TS 32005 for what may hold what.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from dvipdf.document.standards import Standard
from dvipdf.document.tags import NAMESPACE_2_0, Tag, TagTree, is_standard_role, listed
from dvipdf.formats.pdf.values import followed
from dvipdf.hints import Final

LANGUAGE: Final = "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*"  # RFC 3066
HEADING: Final = r"H\d+"
_ROWS: Final = ("THead", "TBody", "TFoot")
_SEE_THROUGH: Final = ("Div", "NonStruct", "Part")  # their children count as their parent's
_WIDEST_TABLE: Final = 10_000

_PARENTS: Final = {
    **{"LI": "L", "LBody": "LI", "TOCI": "TOC", "TR": "Table|THead|TBody|TFoot", "TH": "TR", "TD": "TR"},
    **dict.fromkeys(_ROWS, "Table"),
    **dict.fromkeys(("RB", "RT", "RP"), "Ruby"),
    **dict.fromkeys(("WT", "WP"), "Warichu"),
}
# Each pattern must match the roles of all the children, with a blank after each.
_CHILDREN: Final = {
    "L": "(Caption )?((L|LI) )*",
    "LI": "((Lbl|LBody) )*",
    "TOC": "(Caption )?((TOC|TOCI) )*",
    "Table": "(Caption )?((TR )*|(THead )?(TBody )+(TFoot )?(TBody )*)(Caption )?",
    "TR": "((TH|TD) )*",
    "Ruby": "RB RT |RB RP RT RP ",
    "Warichu": "WP WT WP ",
    **dict.fromkeys(_ROWS, "(TR )*"),
}
_BLOCKS: Final = r"Art|Aside|BlockQuote|Caption|Document|DocumentFragment|H\d*|Index|P|TOC|Title"
_PHRASES: Final = "BibEntry|Em|Quote|Ruby|Span|Strong|Sub|Warichu"
# What PDF/UA-2 does not let an element hold, by a pattern for its role. "content" is marked content.
_FORBIDDEN_IN_2: Final = {
    "Document|DocumentFragment": f"content|Caption|Lbl|Reference|{_PHRASES}",
    "Art|Sect|Index": f"content|Document|{_PHRASES}",
    "L|LI|Table|TR|THead|TBody|TFoot|TOC": "content",
    "TOCI": "(?!(Lbl|P|Reference|TOC|Private|Artifact)$).*",
    "P|Sub": f"{_BLOCKS}|Sect",
    r"H\d+": f"{_BLOCKS}|L|Table",
    "Span|Em|Strong|Quote": f"{_BLOCKS}|Sect|L|Table",
    "Lbl": f"{_BLOCKS}|Sect|L|Table|Lbl",
    "Title": r"Art|BlockQuote|Document|DocumentFragment|H\d*|Index|Sect|Sub|TOC|Title",
    "TD|TH": "Aside|BlockQuote|Caption|Document|DocumentFragment|Sub|TOC|Title",
    "LBody|Caption|Figure|Formula|FENote": "Document|TOC|Title",
}

TagFault = tuple[str, Tag | None]  # a cause, and the element where it lies


def tag_faults(tree: TagTree, standard: Standard) -> Iterator[TagFault]:
    """What breaks the rules of a standard, apart from missing descriptions."""
    if tree.has_repeats:
        yield "an element stands twice in the structure tree", None
    if standard.name != "PDF/UA-2":
        for role in filter(is_standard_role, tree.role_map):
            if any(followed(tag.entries["S"]) == role for tag in tree.tags):
                yield f"the standard tag {role} is mapped to another", None
    for tag in tree.tags:
        if not tag.role:
            yield f"the tag {followed(tag.entries['S'])} is mapped to no standard tag", tag
        if tag.text("Lang") and not re.fullmatch(LANGUAGE, tag.text("Lang")):
            yield f"{tag.text('Lang')[:40]!r} is not the tag of a language", tag
    if standard.is_for_access:
        yield from _nesting_faults(tree, standard.part)
        yield from _heading_faults(tree, standard.part)
        for tag in tree.tags:
            if tag.role == "Table" and not _is_regular(tag, tree):
                yield "the rows of a table have different numbers of cells", tag
        if standard.part == 2:
            yield from _faults_in_2(tree)


def children_of(tag: Tag) -> list[Tag]:
    """An element's children, with the groups that have no meaning of their own opened."""
    children, waiting = [], tag.children[::-1]
    while waiting:
        child = waiting.pop()
        if child.role in _SEE_THROUGH:
            waiting += child.children[::-1]
        else:
            children.append(child)
    return children


def rows_of(table: Tag) -> list[list[Tag]]:
    """The cells of each row."""
    parts = [
        row for part in children_of(table) for row in (children_of(part) if part.role in _ROWS else [part])
    ]
    return [children_of(row) for row in parts if row.role == "TR"]


def _nesting_faults(tree: TagTree, part: int) -> Iterator[TagFault]:
    forbidden: dict[str, str] = {}
    for tag in [tree.root, *tree.tags]:
        if tag.role in _SEE_THROUGH:
            continue
        roles = [child.role for child in children_of(tag) if part == 1 or child.role != "Artifact"]
        is_disordered = not re.fullmatch(_CHILDREN.get(tag.role, ".*"), "".join(f"{role} " for role in roles))
        has_stray_caption = "Caption" in roles[1:-1] or roles.count("Caption") > 1
        if is_disordered or (has_stray_caption and (part == 2 or tag.role == "Table")):
            held = ", ".join(dict.fromkeys(roles)) or "nothing"
            yield f"a {tag.role} may not hold what it does, in that order: {held}", tag
        if tag.role not in forbidden:
            rules = _FORBIDDEN_IN_2.items() if part == 2 else ()
            forbidden[tag.role] = next((held for role, held in rules if re.fullmatch(role, tag.role)), "-")
        for role in dict.fromkeys([*roles, *(["content"] if tag.marks() else [])]):
            is_misplaced = role in _PARENTS and not re.fullmatch(_PARENTS[role], tag.role)
            if is_misplaced or re.fullmatch(forbidden[tag.role], role):
                yield f"{role} may not stand directly in {tag.role or 'the root'}", tag


def _heading_faults(tree: TagTree, part: int) -> Iterator[TagFault]:
    level, plain = 0, [tag for tag in tree.tags if tag.role == "H"]
    for tag in tree.tags if part == 1 else ():
        if re.fullmatch(HEADING, tag.role):
            if int(tag.role[1:]) > level + 1:
                yield f"the headings skip a level, down to {tag.role}", tag
            level = int(tag.role[1:])
    if plain and (part == 2 or level or len({tag.parent for tag in plain}) < len(plain)):
        yield "a heading has the tag H, with no level", plain[0]


def _is_regular(table: Tag, tree: TagTree) -> bool:
    """Whether the cells, with their spans, fill a rectangle."""
    covered: list[int] = []  # for each column, the number of rows that cells above still take
    widths = set()
    for row in rows_of(table):
        column = 0
        for cell in row:
            across, down = [_span(tree.attribute(cell, name)) for name in ("ColSpan", "RowSpan")]
            while column < len(covered) and covered[column]:
                column += 1
            if any(covered[column : column + across]) or column + across > _WIDEST_TABLE:
                return False
            covered[column : column + across] = [down] * across
            column += across
        if not all(covered):
            return False
        widths.add(len(covered))
        covered = [rows - 1 for rows in covered]
    return len(widths) < 2 and not any(covered)


def _span(value: object) -> int:
    return value if isinstance(value, int) and value > 0 else 1


def _faults_in_2(tree: TagTree) -> Iterator[TagFault]:
    if [(tag.role, tag.namespace) for tag in tree.root.children] != [("Document", NAMESPACE_2_0)]:
        yield "the tags do not lie in one Document of PDF 2.0", None
    for tag in tree.tags:
        if tag.role == "Note":
            yield "a note has the tag Note, and not FENote", tag
        elif tag.role == "TOCI" and not any(listed(inner.entries.get("Ref")) for inner in tag.within()):
            yield "a contents entry does not refer to its target", tag
        elif tag.role == "MathML" and tag.parent and tag.parent.role not in ("Formula", "MathML"):
            yield "MathML stands outside a Formula", tag
        elif tag.role == "L" and tree.attribute(tag, "ListNumbering") in (None, "None"):
            parts = [part.role for item in children_of(tag) for part in children_of(item)]
            if "Lbl" in parts:
                yield "a list with labels has no ListNumbering", tag
