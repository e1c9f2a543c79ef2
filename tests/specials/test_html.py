import pytest

from dvipdf.graphics.events import Rule
from dvipdf.specials.html import HtmlDialect
from tests.support.pictures import bare_context


def page_with(*tags):
    context = bare_context()
    dialect = HtmlDialect(context)
    for tag in tags:
        dialect.run(b"html:" + tag.encode())
        for watcher in context.hooks.watchers:
            watcher(Rule(0, 0, 10, 10))
    return context


@pytest.mark.parametrize(
    ("tag", "address"),
    [
        ('<a href="https://example.org/?a=1&amp;copy=(2)">', b"https://example.org/?a=1&copy=(2)"),
        ("<A HREF = 'é b.html'>", b"https://example.org/x/%C3%A9%20b.html"),
        ("<a href=../y>", b"https://example.org/y"),
    ],
)
def test_an_address_is_read_as_a_browser_reads_it(tag, address):
    (link,) = page_with('<base href="https://example.org/x/">', tag, "</a>").page.sheet.annotations
    assert link["A"] == {"S": "URI", "URI": address}


def test_an_anchor_inside_a_link_does_not_end_it():
    context = page_with('<a href="#there">', '<a name="there">', "</a>")
    assert context.page.sheet.annotations == []
    assert context.document_data.destinations[b"there"][1:3] == ["XYZ", 72]
    (link,) = page_with(
        '<a href="#there">', '<a name="there">', "</a>", "</a>", "</a>"
    ).page.sheet.annotations
    assert link["Dest"] == b"there"
