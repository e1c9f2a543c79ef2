import pytest

from dvipdf.cli.main import main
from tests.support.dvi import PT, dvi, put_rule, save
from tests.support.printing import page_labels
from tests.support.tools import run

NUMBERS = [-1, -2, -3, 1, 2, 3, 4, 0, 1, 2, 3, 7, 6, 1, 2, 9]
FLAGS = """
    -p 2 | -p 7 | -p -2 | -p 0 | -l 3 | -l -2 | -p 2 -l 4 | -p 4 -l 2 | -p 7 -l 3 | -p 3 -l 3 | -p 2 -l 99
    -p =5 | -l =5 | -p =5 -l =9 | -p =9 -l =5 | -p =9 -l 3 | -p 2 -l =10 | -p =2 -l 3 | -l =99
    -p 1.1 | -p 1.2 | -p 2.2 | -l 2.1 | -l 2.2 | -l 2.3 | -p 1.2 -l 3.2 | -p 1.2 -l 2.2 | -p 2.2 -l 1.3
    -pp 2 | -pp 1-3 | -pp 1,3,6-9 | -pp 1 -pp 4 | -pp -2:1 | -pp 6- | -pp :1 | -pp 1-3 -p 4 | -pp 1-3 -l 7
    -n 3 | -n 3 -p 3 | -n 3 -pp 2,3 | -n 99 | -r | -r -n 3 | -r -p 2 -l 0 | -r -pp 1-2 | -r -r0
    -A | -B | -A -n 3 | -B -n 3 | -A -r | -B -pp 1-6 | -A -p 2 -l 7
    -b 2 -n 3 | -b 2 -r -l 1 | -c 2 -n 3 | -C 2 -n 3 | -C 2 -b 2 -n 2 | -C 2 -r -n 3
    -i -n 3 | -i -S 5 | -i -S 2 -p 7 | -i -S 5 -r | -i -S 2 -n 3 -b 2 | -i -S 2 -n 3 -C 2
-i -S 2 -n 3 -C 2 -r | -i -S 4 -r | -i -S 3 -A
"""


def written(folder):
    return {path.name: page_labels(path.read_bytes()) for path in folder.iterdir()}


@pytest.mark.parametrize(
    "flags", [each.strip() for line in FLAGS.split("\n") if line for each in line.split("|")]
)
def test_the_pages_and_their_files_are_those_of_dvips(tmp_path, flags):
    source = save(tmp_path, dvi(*[put_rule(PT, PT)] * len(NUMBERS), numbers=NUMBERS))
    for folder in ("ours", "theirs"):
        (tmp_path / folder).mkdir()
    run("dvips", "-q", *flags.split(), source, "-o", tmp_path / "theirs/out.ps")
    assert main(["-q", *flags.split(), str(source), "-o", str(tmp_path / "ours/out.ps")]) == 0
    assert written(tmp_path / "ours") == written(tmp_path / "theirs") != {}
