"""What the cache holds of a font's files must follow the files."""

import pytest

from dvipdf.errors import FormatError
from dvipdf.fonts.store import FontStore
from dvipdf.texmf.finder import Finder


def test_a_cached_encoding_follows_its_file(tmp_path, monkeypatch):
    monkeypatch.setenv("DVIPDF_CACHE", str(tmp_path / "cache"))
    path = tmp_path / "a.enc"
    for glyph in ("a", "a", "alpha"):
        if glyph == "alpha" or not path.exists():
            path.write_text(f"/Mine [/{glyph} 255 {{/.notdef}} repeat] def")
        encoding = FontStore(Finder.plain(tmp_path)).encoding(str(path))
        assert (encoding.name, encoding.glyph_names) == ("Mine", (glyph, *[".notdef"] * 255))
    path.write_text("/Mine [/a] def")
    with pytest.raises(FormatError, match="256 names, found 1"):
        FontStore(Finder.plain(tmp_path)).encoding(str(path))
