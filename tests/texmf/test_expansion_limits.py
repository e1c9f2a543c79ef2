"""Variables and names that cannot be expanded."""

import pytest

from dvipdf.errors import ConfigError
from dvipdf.texmf.expansion import Variables


def chain(length, uses):
    """Variables of which each uses the next, and the last is x."""
    return Variables({f"V{n}": f"$V{n + 1}" * uses for n in range(length)} | {f"V{length}": "x"}, "dvips")


@pytest.mark.parametrize(("length", "uses"), [(40, 2), (900, 1)])
def test_variables_that_multiply_or_nest_too_deep_are_refused(length, uses):
    with pytest.raises(ConfigError, match=r"\$V0, in texmf.cnf"):
        chain(length, uses).expand("$V0")


def test_the_limit_is_for_each_variable():
    assert chain(12, 2).expand("$V0$V0") == "x" * 2 * 2**12


@pytest.mark.parametrize("name", ["~a\0b/c", "~\ud800/c"])
def test_a_tilde_before_an_impossible_user_stays(name, monkeypatch):
    for variable in ("USERPROFILE", "HOMEPATH"):  # Windows would guess any user's home from these
        monkeypatch.delenv(variable, raising=False)
    assert Variables({}, "dvips").expand(name) == name
