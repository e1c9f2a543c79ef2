from concurrent.futures import ThreadPoolExecutor

from tests.support.commands import dvipdf
from tests.support.tools import typeset


def test_eight_jobs_on_an_empty_cache_and_one_on_a_damaged_cache_give_the_same_bytes(tmp_path, monkeypatch):
    source = typeset(tmp_path, r"Cached {\it fonts}\bye")
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1")

    def convert(_=None):
        return dvipdf("--strict", source, "-o", "-", check=True).stdout

    monkeypatch.setenv("DVIPDF_CACHE", "")
    alone = convert()
    monkeypatch.setenv("DVIPDF_CACHE", str(tmp_path / "cache"))
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(convert, range(8))) == {alone}
    entries = list((tmp_path / "cache").iterdir())
    assert len(entries) > 4
    for entry in entries:
        entry.write_bytes(entry.read_bytes().replace(b"m", b"n"))
    assert convert() == alone
