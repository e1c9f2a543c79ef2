"""Random property lists, and what TeX Live's compilers make of a file."""

import re
import subprocess

from tests.support.tools import need

LIGATURES = ["LIG", "LIG/", "/LIG", "/LIG/", "LIG/>", "/LIG>", "/LIG/>", "/LIG/>>"]
PARAMETERS = ["SLANT", "SPACE", "QUAD", "NUM2", "AXISHEIGHT", "BIGOPSPACING3", "PARAMETER D 30"]
MOVES = ["MOVERIGHT", "MOVELEFT", "MOVEUP", "MOVEDOWN"]
# TeX Live reports these and exits with 0; for us they are errors.
REPAIRS = re.compile(rb"no CHARACTER spec|ligature loop|cycle of NEXTLARGER|^Unused |is too large\.$", re.M)


class RandomFont:
    """Uses the whole grammar. A careless font also breaks the rules that the compilers check."""

    def __init__(self, random, virtual, careless=False):
        self.random = random
        self.virtual = virtual
        self.careless = careless
        self.codes = random.sample(range(256), random.choice([1, 3, 8, 30, 100, 256]))
        self.units = random.choice([1, 1, 18, 1000, 0.37])
        self.untagged = list(self.codes)
        self.font_numbers = random.sample(range(100000), random.choice([1, 3, 70]))
        self.amounts = [self.real() for _ in range(4)] + ["R 0"]

    def text(self):
        choice, maybe = self.random.choice, self.maybe
        parts = [f"(DESIGNUNITS R {self.units})"]
        parts += maybe(f"(CHECKSUM H {self.random.getrandbits(32):X})")
        parts += maybe(f"(DESIGNSIZE {choice(['D 12', 'R 1', 'R 2047.999'])})")
        parts += maybe(f"(CODINGSCHEME {choice(['TeX math symbols', 'TeX math extension', 'a  b '])})")
        parts += maybe("(FAMILY Two\n   lines)") + maybe(f"(FACE {choice(['F LIE', 'F brc', 'O 377'])})")
        parts += maybe(f"(HEADER D {self.random.randrange(18, 40)} O 1234567)")
        parts += maybe(f"(BOUNDARYCHAR {self.byte(self.random.randrange(256))})")
        parts += maybe("(SEVENBITSAFEFLAG TRUE)") + maybe("(COMMENT (nested (twice)))")
        parts.append(self.group("FONTDIMEN", [f"({choice(PARAMETERS)} {self.real()})" for _ in range(3)]))
        if self.virtual:
            parts += maybe("(VTITLE A (balanced)\n title )")
            parts += [self.local_font(number) for number in self.font_numbers]
        parts += maybe(self.group("LIGTABLE", self.steps()), 0.8)
        return "\n".join(parts + [self.character(code) for code in self.codes]) + "\n"

    def maybe(self, text, chance=0.5):
        return [text] if self.random.random() < chance else []

    def slips(self, chance=0.02):
        return self.careless and self.random.random() < chance

    def group(self, head, items):
        return f"({head} {' '.join(items)})"

    def byte(self, code):
        forms = [f"D {code}", f"O {code:o}", f"H {code:x}"]
        return self.random.choice(forms + [f"C {chr(code)}"] * (41 < code < 127))

    def code(self):
        return self.byte(self.random.randrange(256) if self.slips() else self.random.choice(self.codes))

    def real(self):
        size = self.units * (20 if self.slips() else self.random.choice([0.001, 1, 1, 2]))
        return f"R {min(size, 1000) * self.random.uniform(-0.3, 1):.{self.random.choice([1, 3, 6, 9])}f}"

    def steps(self):
        items = []
        programs = self.random.choice([1, 3, 20, 100])
        for code in [self.untagged.pop() for _ in range(min(programs, len(self.untagged)))]:
            items += [f"(LABEL {self.byte(code)})", *self.maybe("(LABEL BOUNDARYCHAR)", 0.05)]
            for _ in range(self.random.choice([0, 1, 3, 12])):
                items += [self.step(), *self.maybe(f"(SKIP D {5 if self.slips(0.3) else 0})", 0.05)]
                items += self.maybe(f"{self.step()} (SKIP D 1) {self.step()}", 0.1)
            items += [self.step(), *self.maybe("(STOP)", 0.8)]
        return items

    def step(self):
        if self.random.random() < 0.8:
            return f"(KRN {self.code()} {self.real()})"
        # Only these two kinds can never loop.
        kinds = LIGATURES if self.careless or len(self.codes) > 90 else ["LIG/>", "/LIG/>>"]
        return f"({self.random.choice(kinds)} {self.code()} {self.code()})"

    def character(self, code):
        items = [f"(CHARWD {self.real()})"] * (not self.slips())
        for name in ("CHARHT", "CHARDP", "CHARIC"):
            items += self.maybe(f"({name} {self.real()})")
        if code in self.untagged or self.slips():
            pieces = [
                f"({name} {self.code()})" for name in (self.random.choice(["TOP", "MID", "BOT"]), "REP")
            ]
            items += self.maybe(f"(NEXTLARGER {self.code()})", 0.3 if self.careless else 0.05) or self.maybe(
                self.group("VARCHAR", pieces), 0.1
            )
        if self.virtual:
            items += self.maybe(self.group("MAP", self.commands()), 0.8)
        return self.group(f"CHARACTER {self.byte(code)}", items)

    def local_font(self, number):
        items = self.maybe(f"(FONTNAME {self.random.choice(['cmr10', 'cmex10', 'ptmr8r'])})", 0.95)
        items += self.maybe(f"(FONTAT R {self.units * 0.8})") + self.maybe("(FONTDSIZE R 12)", 0.1)
        items += self.maybe("(FONTAREA some/where)", 0.02) + self.maybe("(FONTCHECKSUM D 77)", 0.1)
        return self.group(f"MAPFONT D {number}", items)

    def commands(self):
        choice, items = self.random.choice, []
        for _ in range(choice([0, 1, 2, 6])):
            hex_digits = self.random.randbytes(choice([0, 1, 4, 31, 32, 36, 70, 300])).hex(" ", 3)
            items += choice(
                [
                    lambda: [f"(SETCHAR {self.byte(self.random.randrange(65, 123))})"],
                    lambda: [f"(SELECTFONT D {7 if self.slips() else choice(self.font_numbers)})"],
                    lambda: [f"(SETRULE {self.real()} {self.real()})"],
                    lambda: [f"({choice(MOVES)} {choice(self.amounts)})" for _ in range(5)],
                    lambda: ["(PUSH)"] * (not self.slips()) + self.moves() + ["(POP)"],
                    lambda: ["(PUSH)", *self.moves()] * self.slips(0.2),
                    lambda: [f"(SPECIAL ps: ({'x' * choice([0, 58, 59, 300])}))"],
                    lambda digits=hex_digits: [f"(SPECIALHEX {digits})"],
                ]
            )()
        return items

    def moves(self):
        return [f"({self.random.choice(MOVES)} {self.random.choice(self.amounts)})" for _ in range(3)]


def mistype(text, random):
    """Make a few slips of the keyboard."""
    for _ in range(random.choice([1, 1, 3])):
        at = random.randrange(len(text))
        text = text[:at] + random.choice(["", *"()( )\n9-.RCx"]) + text[at + random.choice([0, 1, 1]) :]
    return text


def damage(data, random):
    changed = bytearray(data)
    for _ in range(random.choice([1, 2, 8])):
        changed[random.randrange(len(changed))] = random.choice([0, 1, 128, 255, random.randrange(256)])
    return bytes(changed)


def texlive(folder, program, *arguments):
    need(program)
    return subprocess.run([program, *arguments], cwd=folder, capture_output=True, timeout=30)


def texlive_compile(folder, source, virtual):
    """Return the TFM file, the VF file or None, and whether the program found an error."""
    (folder / "font.txt").write_bytes(source)
    done = texlive(folder, "vptovf" if virtual else "pltotf", "font.txt", "font")
    vf = (folder / "font.vf").read_bytes() if virtual else None
    return (folder / "font.tfm").read_bytes(), vf, bool(done.returncode or REPAIRS.search(done.stderr))


def texlive_decompile(folder, tfm, vf=None, *options):
    """Return the property list and the exit status."""
    (folder / "font.tfm").write_bytes(tfm)
    if vf is not None:
        (folder / "font.vf").write_bytes(vf)
    done = texlive(folder, "tftopl" if vf is None else "vftovp", *options, "font")
    return done.stdout.decode("latin-1"), done.returncode
