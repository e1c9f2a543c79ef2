"""Article threads (ISO 32000-1, 12.4.3)."""

from tests.support.special_pages import converted


def test_the_articles_of_both_dialects_are_in_the_catalogue(tmp_path):
    mark, bead = "ps: [/Title (one) /Rect [0 0 99 99] /ARTICLE pdfmark", "pdf:bead @a width 9pt height 9pt"
    pdf, warnings = converted(tmp_path, [mark, "pdf:article @a << /Title (two) >>", bead], [bead, mark])
    threads = pdf.Root.Threads
    assert ([str(thread.I.Title) for thread in threads], threads.is_indirect) == (["one", "two"], True)
    for thread in threads:
        assert [bead.P.objgen for bead in (thread.F, thread.F.N)] == [page.objgen for page in pdf.pages]
        assert thread.F.N.N.objgen == thread.F.objgen
    assert ([len(page.B) for page in pdf.pages], warnings) == ([2, 2], [])
