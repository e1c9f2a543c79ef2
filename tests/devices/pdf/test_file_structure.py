"""The header, cross-reference, trailer and page tree. Sections are those of ISO 32000-1."""

import re

import pikepdf
import pytest

from dvipdf.document.data import Sheet
from dvipdf.formats.pdf.objects import Shared, Stream
from tests.support.pdf_device import document, plain, read, with_fields, write

VERSIONS = ["1.3", "1.4", "1.5", "1.6", "1.7", "2.0"]


def large_file(**options):
    """More objects than one object stream holds, at offsets that need three bytes."""
    padding = Stream({"Filter": "ASCIIHexDecode"}, b"00" * 40_000 + b">")
    return write(
        data=document(catalog={"Padding": padding, "Items": [Shared([n]) for n in range(900)]}), **options
    )


def cross_reference(file):
    return file[int(re.search(rb"\nstartxref\n(\d+)\n%%EOF\n?\Z", file)[1]) :]


def objects_of_type(pdf, name):
    return [item for item in pdf.objects if isinstance(item, pikepdf.Stream) and item.get("/Type") == name]


@pytest.mark.parametrize("version", VERSIONS)
def test_the_header_names_the_version_and_marks_the_file_as_binary(version):
    """Section 7.5.2."""
    assert re.match(rb"%%PDF-%s\n%%[\x80-\xff]{4}" % version.encode(), write(version=version))


@pytest.mark.parametrize("compression", [0, 1, 9])
@pytest.mark.parametrize("version", VERSIONS)
def test_every_object_is_found_and_object_streams_need_version_1_5(version, compression):
    """Sections 7.5.4, 7.5.7 and 7.5.8."""
    file = large_file(version=version, compression=compression)
    packs = compression > 0 and version not in ("1.3", "1.4")
    assert cross_reference(file).startswith(b"xref\n") != packs
    assert (b"/ObjStm" in file) == packs
    with read(file) as pdf:
        assert plain(pdf.Root.Items) == [[n] for n in range(900)]
        assert pdf.check_pdf_syntax() == []


def test_a_table_has_an_entry_of_twenty_bytes_that_points_at_each_object():
    """Section 7.5.4."""
    file = large_file(version="1.4")
    size, table = re.match(rb"xref\n0 (\d+)\n(.*?)trailer", cross_reference(file), re.DOTALL).groups()
    entries = re.findall(rb"(\d{10}) (\d{5}) ([nf])(?: \n| \r|\r\n)", table)
    assert len(table) == 20 * len(entries) == 20 * int(size) == 20 * read(file).trailer.Size
    assert entries[0] == (b"0000000000", b"65535", b"f")
    for number, (offset, _, _) in enumerate(entries[1:], 1):
        assert file.startswith(b"%d 0 obj" % number, int(offset))


def test_a_cross_reference_stream_places_each_object_in_the_file_or_in_an_object_stream():
    """Sections 7.5.7 and 7.5.8.3, table 18."""
    file = large_file()
    pdf = read(file)
    (index,) = objects_of_type(pdf, "/XRef")
    data, (first, second, third) = index.read_bytes(), plain(index.W)
    width = first + second + third
    assert len(data) == index.Size * width and data[:first] == bytes(first)
    members = {
        stream.objgen[0]: [int(word) for word in stream.read_bytes()[: stream.First].split()[::2]]
        for stream in objects_of_type(pdf, "/ObjStm")
    }
    assert len(members) > 1
    assert all(len(held) == pdf.get_object(number, 0).N for number, held in members.items())
    for number in range(1, index.Size):
        row = data[number * width : (number + 1) * width]
        kind, place, at = (int.from_bytes(f, "big") for f in (row[:first], row[first:-third], row[-third:]))
        if kind == 1:
            assert at == 0 and file.startswith(b"%d 0 obj" % number, place)
        else:
            assert kind == 2 and members[place][at] == number


@pytest.mark.parametrize("version", ["1.4", "2.0"])
def test_the_trailer_refers_to_the_catalog_and_has_two_equal_identifiers(version):
    """Sections 7.5.5 and 14.4."""
    pdf = read(write(version=version))
    assert pdf.Root.is_indirect and pdf.trailer.Info.is_indirect and pdf.Root.Type == "/Catalog"
    first, second = plain(pdf.trailer.ID)
    assert first == second and len(first) >= 16


def test_the_identifier_depends_on_the_content_alone(monkeypatch):
    """Section 14.4."""
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    files = [write(data=document(info={"Title": title}), compression=0) for title in (b"A", b"A", b"B")]
    first, again, other = (plain(pdf.trailer.ID) for pdf in map(read, files))
    assert first == again != other


def test_an_identifier_that_the_document_gives_is_kept():
    """Section 14.4."""
    pdf = read(write(data=document(identifier=(b"\0(" * 8, b"\xff)" * 8))))
    assert plain(pdf.trailer.ID) == [b"\0(" * 8, b"\xff)" * 8]


def leaves_under(node):
    if node.Type == "/Page":
        return [node]
    assert node.Type == "/Pages"
    assert all(kid.is_indirect and kid.Parent.objgen == node.objgen for kid in node.Kids)
    leaves = [leaf for kid in node.Kids for leaf in leaves_under(kid)]
    assert node.Count == len(leaves)
    return leaves


@pytest.mark.parametrize("count", [1, 128, 129, 300])
def test_the_page_tree_counts_its_leaves_and_keeps_their_order(count):
    """Sections 7.7.3.2 and 7.7.3.3."""
    pdf = read(write(sheets=[Sheet(100 + n, 50, n) for n in range(count)]))
    pages = leaves_under(pdf.Root.Pages)
    assert "/Parent" not in pdf.Root.Pages
    assert [plain(page.MediaBox) for page in pages] == [[0, 0, 100 + n, 50] for n in range(count)]
    assert all("/Resources" in page for page in pages)


def test_entries_for_all_pages_are_inherited_and_a_page_may_have_its_own():
    """Section 7.7.3.4."""
    sheets = [Sheet(9, 9), with_fields(Sheet(9, 9, 1), entries={"Rotate": 180}), Sheet(9, 9, 2)]
    data = document(page_tree={"Rotate": 90}, page_entries={2: {"Rotate": 270}})
    pdf = read(write(data=data, sheets=sheets))
    assert pdf.Root.Pages.Rotate == 90
    assert [page.get("/Rotate") for page in leaves_under(pdf.Root.Pages)] == [None, 180, 270]


def test_annotations_are_indirect_and_keep_their_order_though_some_come_late():
    """Section 12.5.2."""
    notes = [{"Subtype": "Text", "Rect": [0, 0, 9, 9], "NM": name} for name in (b"a", b"b", b"c")]
    sheet = with_fields(Sheet(9, 9), annotations=notes[:2])
    pdf = read(write(data=document(page_annotations={0: notes[2:]}), sheets=[sheet]))
    found = [(plain(note.NM), note.is_indirect) for note in pdf.pages[0].Annots]
    assert found == [(b"a", True), (b"b", True), (b"c", True)]
