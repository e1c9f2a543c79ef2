"""A map's index must answer as a dictionary of its lines does."""

import pytest

from dvipdf.fonts.store import MapIndex
from dvipdf.texmf.cache import Cache


@pytest.mark.parametrize("count", [0, 1, 600])
def test_the_index_is_the_same_mapping_as_its_lines_and_reads_them_once(tmp_path, count):
    lines = {f"font{number}": f"font{number} Font{number} <é.pfb\r" for number in reversed(range(count))}
    path, readings = tmp_path / "a.map", []
    path.write_text("\n".join(lines.values()), "utf-8")
    for _ in ("cold", "warm"):
        index = MapIndex(Cache(str(tmp_path)), "map", str(path), lambda: readings.append(1) or lines)
        for name in ["", "font", "ont0", "font0\0font0", "font0\n", " count", *lines, "font600"]:
            assert index.get(name) == lines.get(name)
        assert (len(index), list(index), list(index.values())) == (count, list(lines), list(lines.values()))
    assert len(readings) == 1
