from concurrent.futures import ThreadPoolExecutor

import pytest

from dvipdf.texmf import cached_table
from dvipdf.texmf.cache import Cache
from tests.support.machine import put


@pytest.fixture
def cache(tmp_path):
    return Cache(str(tmp_path / "cache"))


def test_a_value_is_built_once_until_its_source_changes(cache, tmp_path):
    source = put(tmp_path / "source", "one")
    assert cache.load("kind", [source], lambda: {"a": (1, b"2")}) == {"a": (1, b"2")}
    assert cache.load("kind", [source], lambda: "rebuilt") == {"a": (1, b"2")}
    put(tmp_path / "source", "three")
    assert cache.load("kind", [source], lambda: "rebuilt") == "rebuilt"


def test_a_source_that_appears_counts_as_a_change(cache, tmp_path):
    cache.load("kind", [str(tmp_path / "late")], lambda: "absent")
    assert cache.load("kind", [put(tmp_path / "late")], lambda: "present") == "present"


def test_kinds_and_keys_keep_values_apart(cache):
    pairs = [("a", ""), ("b", ""), ("a", "key"), ("../a", "")]
    assert [cache.load(kind, [], lambda kind=kind, key=key: (kind, key), key) for kind, key in pairs] == pairs


def test_no_damage_to_an_entry_changes_the_value(cache, tmp_path):
    cache.load("kind", [], lambda: "value")
    (entry,) = (tmp_path / "cache").iterdir()
    whole = entry.read_bytes()
    for place in range(len(whole)):
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :]):
            entry.write_bytes(damaged)
            assert cache.load("kind", [], lambda: "value") == "value"


def test_a_cache_that_cannot_be_written_only_builds_again(tmp_path):
    cache = Cache(put(tmp_path / "file") + "/cache")
    assert [cache.load("kind", [], lambda number=number: number) for number in (1, 2)] == [1, 2]


def test_writers_at_once_leave_one_whole_entry(cache, tmp_path):
    value = bytes(300_000)
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda _: cache.load("kind", [], lambda: value), range(32))) == {value}
    assert len(list((tmp_path / "cache").iterdir())) == 1


def test_an_empty_variable_turns_the_cache_off(monkeypatch):
    monkeypatch.setenv("DVIPDF_CACHE", "")
    assert Cache.default().folder is None


def test_a_table_that_was_cached_in_shards_of_another_size_is_built_anew(cache, tmp_path, monkeypatch):
    source, table = put(tmp_path / "source", "x" * 20_000), {f"key{n}": str(n) for n in range(50)}
    for size in (4096, 1024, 8192):
        monkeypatch.setattr(cached_table, "_BYTES_PER_SHARD", size)
        cached = cached_table.CachedTable(cache, "kind", source, lambda: table)
        assert {key: cached.get(key) for key in table} == table
