"""Our NamedTuple must behave as the one from `typing` does."""

import copy
import inspect
import pickle
import typing

import pytest

from dvipdf.records import NamedTuple


class Point(NamedTuple):
    """A place."""

    x: int
    y: int = 2

    @property
    def total(self):
        return self.x + self.y


def twins(size):
    """A class of each kind with `size` fields, of which the last has a default."""
    lines = [f"    f{index}: int" for index in range(size)]
    classes = []
    for base in (NamedTuple, typing.NamedTuple):
        names = {"Base": base, "__name__": __name__}
        exec("class Row(Base):\n" + "\n".join(lines) + " = -1", names)
        classes.append(names["Row"])
    return classes


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 6, 7, 8, 9, 30])
@pytest.mark.parametrize(
    "use",
    [
        lambda cls, values: repr(cls(*values)),
        lambda cls, values: cls(*values[:-1]),
        lambda cls, values: cls(**{f"f{value}": value for value in reversed(values)}),
        lambda cls, values: [getattr(cls._make(values), field) for field in cls._fields],
        lambda cls, values: cls(*values)._replace(f0="new")._asdict(),
        lambda cls, values: (cls._field_defaults, cls.__match_args__, hash(cls(*values))),
        lambda cls, values: list(inspect.signature(cls).parameters),
    ],
)
def test_a_record_matches_the_standard_one(size, use):
    ours, standard = twins(size)
    assert use(ours, list(range(size))) == use(standard, list(range(size)))


def test_a_record_keeps_its_methods_and_survives_pickling_and_copying():
    for point in (pickle.loads(pickle.dumps(Point(1))), copy.deepcopy(Point(1))):
        assert (type(point), point.total, point.__doc__) == (Point, 3, "A place.")


def test_wrong_use_is_refused():
    with pytest.raises(TypeError, match=r"Point.*'x'"):
        Point()
    with pytest.raises(ValueError, match="'z'"):
        Point(1)._replace(z=1)
    with pytest.raises(AttributeError):
        Point(1).x = 5
    with pytest.raises(TypeError, match="default"):

        class Wrong(NamedTuple):
            x: int = 1
            y: int
