"""A map's index must answer as a dictionary of its lines does."""

import pytest

from dvipdf.fonts.map_index import MapIndex, pack_lines


@pytest.mark.parametrize("count", [0, 1, 200])
def test_the_index_is_the_same_mapping_as_its_lines(count):
    lines = {f"font{number}": f"font{number} Font{number} <é.pfb\r" for number in reversed(range(count))}
    index = MapIndex(*pack_lines(lines))
    for name in ["", "font", "ont0", "font0\0font0", "font0\n", *lines, "font200"]:
        assert index.get(name) == lines.get(name)
    assert (len(index), list(index), list(index.values())) == (count, list(lines), list(lines.values()))
