"""Outlines, name trees, page labels and dates. Sections are those of ISO 32000-1."""

import random

import pikepdf
import pytest

from dvipdf.document.data import Bookmark, Sheet
from dvipdf.document.labels import LabelRange
from dvipdf.formats.pdf.objects import PageRef
from tests.support.pdf_device import document, plain, read, with_fields, write


def bookmark(title, *children, is_open=True):
    return with_fields(Bookmark({"Title": title}, is_open), children=list(children))


def children_of(parent):
    items, item = [], parent.get("/First")
    while item is not None:
        assert item.Parent.objgen == parent.objgen
        assert item.Prev.objgen == items[-1].objgen if items else "/Prev" not in item
        items.append(item)
        item = item.get("/Next")
    assert parent.Last.objgen == items[-1].objgen if items else "/Last" not in parent
    return items


def counts_under(parent):
    return [
        pair
        for item in children_of(parent)
        for pair in [(str(item.Title), item.get("/Count")), *counts_under(item)]
    ]


def test_outline_items_are_linked_both_ways_and_count_their_visible_descendants():
    """Section 12.3.3, tables 152 and 153: a closed item counts, negated, what opening it would show."""
    closed = bookmark(b"c", bookmark(b"d", bookmark(b"e")), bookmark(b"f"), is_open=False)
    pdf = read(write(data=document(bookmarks=[bookmark(b"a", bookmark(b"b"), closed), bookmark(b"g")])))
    expected = [("a", 2), ("b", None), ("c", -3), ("d", 1), ("e", None), ("f", None), ("g", None)]
    assert counts_under(pdf.Root.Outlines) == expected
    assert (pdf.Root.Outlines.Type, pdf.Root.Outlines.Count) == ("/Outlines", 4)


def test_an_outline_may_be_deeper_than_the_call_stack():
    """Section 12.3.3 sets no limit."""
    item = bookmark(b"leaf")
    for _ in range(1499):
        item = bookmark(b"branch", item)
    pdf = read(write(data=document(bookmarks=[item])))
    assert pdf.Root.Outlines.Count == 1500


def test_a_plain_catalog_has_only_the_required_entries():
    """Section 7.7.2, table 28."""
    pdf = read(write())
    assert set(pdf.Root.keys()) == {"/Type", "/Pages"}


def keys_under(node, is_root=False):
    assert ("/Kids" in node) != ("/Names" in node)
    keys = [key for kid in node.get("/Kids", []) for key in keys_under(kid)] or plain(node.Names)[::2]
    assert plain(node.get("/Limits")) == (None if is_root else [keys[0], keys[-1]])
    assert is_root or node.is_indirect
    return keys


@pytest.mark.parametrize("count", [1, 256, 257, 700])
def test_a_name_tree_is_sorted_by_bytes_and_all_nodes_but_the_root_have_limits(count):
    """Section 7.9.6, table 36."""
    chance = random.Random(count)
    tree = {chance.randbytes(2) + b"%d" % n: n for n in range(count)}
    pdf = read(write(data=document(name_trees={"Trial": tree})))
    assert keys_under(pdf.Root.Names.Trial, is_root=True) == sorted(tree)


def test_a_named_destination_leads_to_its_page():
    """Section 12.3.2.3."""
    data = document(destinations={b"end": [PageRef(1), "XYZ", 10, 20.5, None]})
    pdf = read(write(data=data, sheets=[Sheet(9, 9), Sheet(9, 9, 1)]))
    page, *view = pikepdf.NameTree(pdf.Root.Names.Dests)["end"]
    assert page.objgen == pdf.pages[1].objgen
    assert [plain(item) for item in view] == ["/XYZ", 10, 20.5, None]


def test_page_labels_are_sorted_and_start_at_the_first_page():
    """Sections 7.9.7 and 12.4.2."""
    data = document(page_labels={3: LabelRange("A", b"x-"), 1: LabelRange("r", first=4)})
    pdf = read(write(data=data, sheets=[Sheet(9, 9, n) for n in range(5)]))
    assert plain(pdf.Root.PageLabels.Nums)[::2] == [0, 1, 3]
    assert [page.label for page in pdf.pages] == ["1", "iv", "v", "x-A", "x-B"]


def test_the_creation_date_is_in_universal_time(monkeypatch):
    """Section 7.9.4."""
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    pdf = read(write())
    assert plain(pdf.docinfo.CreationDate) == b"D:20010909014640Z"


def test_the_information_that_a_document_gives_is_kept():
    """Sections 7.9.2.2 and 14.3.3."""
    info = {"Title": "\ufeffШ(č)".encode("utf-16-be"), "CreationDate": b"D:1999"}
    pdf = read(write(data=document(info=info)))
    assert (str(pdf.docinfo.Title), str(pdf.docinfo.CreationDate)) == ("Ш(č)", "D:1999")
