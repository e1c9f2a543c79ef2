"""Changes to an input. Text changes by whole tokens, as changed bytes would seldom get past its parser."""

import random
import re
from collections.abc import Sequence

from fuzzing.bench import builders
from fuzzing.seeds import SEPARATOR

_TOKEN = re.compile(rb"[-+]?[\d.]+|[/@]?[A-Za-z][\w.*-]*|\([^()]*\)|\[[^\[\]]*\]|<<|>>|\S")
_NUMBERS = [
    *b"0 0 1 1 -1 2 3 8 .5 -.5 255 256 65536 1000000 2147483647 -2147483648 4294967296".split(),
    *b"1e-320 1e-38 1e30 1e38 1e308 -1e308 1e999 nan inf -inf 0.0000000000000000000001".split(),
    *[b"9" * digits for digits in (17, 19, 40, 308, 400, 5000)],
    b"." + b"0" * 310 + b"1",
]
_FIELDS = [
    bytes.fromhex(field.decode()) for field in b"00 ff 0000 7fff ffff 00000000 7fffffff 80000000".split()
]
_OBJECTS = [
    *b"null true false () (a) <00ff> /a /Type [] [[]] [0] [null] [()] [/a] {} {a} <<>> <</a[]>>".split(),
    *b"@a @thispage @resources @catalog @pages @names mark currentfile currentdict currentfont dup".split(),
    *[b"\0", b"\xff", rb"\ud800", rb"\u0000"],  # what no file name or text may hold, also as JSON writes it
    b"[0 0 0 0]",
    b"[0 0 0 0 0 0]",
    b"[1e38 0 0 1e38 1e38 1e38]",
    b"[1e-38 0 0 1e-38 0 0]",
    b"1 array dup dup 0 exch put",
    b"1 dict dup dup /a exch put",
    b"1e38 dup mul dup mul dup mul",
    b"8 {1e38 1e38 scale} repeat",
    b"8 {1e-38 1e-38 scale} repeat",
]


def mutate_tokens(data: bytes, words: Sequence[bytes], chance: random.Random) -> bytes:
    """`words` are the operators and keywords to bring in."""
    for _ in range(chance.choice((1, 1, 2, 3))):
        tokens = list(_TOKEN.finditer(data))
        if not tokens:
            return chance.choice(words)
        token = chance.choice(tokens)
        data = data[: token.start()] + _replacement(token[0], data, words, chance) + data[token.end() :]
    return data


def _replacement(token: bytes, data: bytes, words: Sequence[bytes], chance: random.Random) -> bytes:
    choice = chance.random()
    if token[-1:].isdigit() and choice < 0.7:
        return chance.choice(_NUMBERS)
    if choice < 0.3:
        return chance.choice(_OBJECTS + _NUMBERS)
    if choice < 0.45:
        return chance.choice(words)
    if choice < 0.55:
        return b""
    if choice < 0.62:
        return SEPARATOR.join([token, chance.choice(data.split(SEPARATOR)), b""])
    operands = [chance.choice(chance.choice((_NUMBERS, _OBJECTS))) for _ in range(chance.randrange(5))]
    return b" ".join([token, *operands, chance.choice(words), b""])


def mutate_bytes(data: bytes, chance: random.Random) -> bytes:
    changed = bytearray(data)
    for _ in range(chance.choice((1, 1, 2, 4, 8))):
        # Headers and tables stand first.
        at = chance.randint(0, min(len(changed), chance.choice((60, 400, len(changed)))))
        new = chance.choice((chance.randbytes(1), chance.randbytes(1), chance.choice(_FIELDS)))
        changed[at : at + (len(new) if chance.random() < 0.9 else chance.randrange(9))] = new
    return bytes(changed)


def vocabulary_of(seeds: Sequence[bytes]) -> list[bytes]:
    """The words of the seeds, and every operator if they are PostScript."""
    words = {word for seed in seeds for word in re.findall(rb"[/@]?[A-Za-z][A-Za-z0-9*]{0,24}", seed[:4000])}
    if b"def" in words:
        words |= {name.encode() for name in builders("postscript").interpreter().systemdict.entries}
    return sorted(words) or [b"a"]  # binary seeds may hold no word
