"""`make bench`: prints Markdown tables of dvipdf beside dvipdfmx and dvips + ps2pdf."""

import argparse
import os
import platform
import shutil
from pathlib import Path

from benchmarks.timing import Measure, Runner, compare, run_once
from benchmarks.workspace import WORK, install, typeset

DVIPS, DVIPDFMX = "dvips + ps2pdf", "dvipdfmx"
# For each document, how many times a peer's time ours may be.
TARGETS = {
    "letter": {DVIPS: 1.0, DVIPDFMX: 1.35},
    "book": {DVIPDFMX: 0.95},
    "virtual": {DVIPDFMX: 0.95},
    "linked": {DVIPS: 0.6},
    "linked-dvipdfmx": {DVIPDFMX: 0.95},
    "drawings": {DVIPS: 1.0},
    "drawings-dvipdfmx": {DVIPDFMX: 0.95},
    "computing": {DVIPS: 2.0},
    "xetex": {DVIPDFMX: 0.95},
    "japanese": {DVIPDFMX: 0.95},
}
# For each other route: our flags, the most times the peer's time that ours may be, and the documents.
ROUTES = {
    "PostScript": (["--to", "ps"], 2.0, ["letter", "book", "virtual", "linked", "drawings"]),
    "PDF/A-2b": (["--standard", "pdfa-2b"], 1.4, ["book", "linked-dvipdfmx", "xetex", "japanese"]),
    "Camera copy": (["-P", "camera"], 2.0, ["book"]),
}
MOST_SIZE, MOST_MEGABYTES, MOST_COLD_LETTER, MOST_GROWTH = 1.05, 150, 1.5, 11
MOST_TAGGED_TIME, MOST_TAGGED_SIZE = 5, 1.6
BATCH_DOCUMENTS = 100
DISTILLED = ("letter", "drawings")


def peer(name: str, source: str = "doc.dvi") -> Runner:
    if name == DVIPDFMX:
        program = "xdvipdfmx" if source.endswith(".xdv") else "dvipdfmx"
        return Runner([[program, "-q", "-o", "out.pdf", source]])
    return Runner([["dvips", "-q", "-o", "out.ps", source], ["ps2pdf", "out.ps", "out.pdf"]])


def product(command: Path, source: str = "doc.dvi", cold: bool = False) -> Runner:
    cache = WORK / ("cold-cache" if cold else "cache")
    prepare = (lambda: shutil.rmtree(cache, ignore_errors=True)) if cold else None
    return Runner([[str(command), source, "-o", "out.pdf"]], {"DVIPDF_CACHE": str(cache)}, prepare)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def verdict(holds: bool) -> str:
    return "holds" if holds else "MISSED"


def documents(names: list[str], compiled: Path, plain: Path, rounds: int) -> dict[str, Measure]:
    """Return the measures with a cold cache."""
    heading(
        "Document",
        "Peer",
        "Its time",
        "Ours",
        "Ratio",
        "At most",
        "Size",
        "Memory",
        "Target",
        "Cold",
        "Uncompiled",
    )
    cold = {}
    for name in names:
        source = "doc.xdv" if name == "xetex" else "doc.dvi"
        runners = {
            "warm": product(compiled, source),
            "cold": product(compiled, source, cold=True),
            "plain": product(plain, source),
            **{other: peer(other, source) for other in TARGETS[name]},
        }
        found = compare(runners, typeset(name), rounds)
        warm, cold[name] = found["warm"], found["cold"]
        for other, most in TARGETS[name].items():
            ratio, size = warm.seconds / found[other].seconds, warm.size / found[other].size
            holds = ratio <= most and size <= MOST_SIZE and warm.megabytes <= MOST_MEGABYTES
            times = [f"{found[key].seconds:.3f} s" for key in (other, "warm", "cold", "plain")]
            facts = [f"{ratio:.2f} x", f"{most:g} x", f"{size:.2f} x", f"{warm.megabytes:.0f} MB"]
            row(name, other, *times[:2], *facts, verdict(holds), *times[2:])
    return cold


def routes(compiled: Path, rounds: int) -> None:
    """PostScript output beside dvips alone, and the other routes beside dvipdfmx's plain PDF."""
    heading("Route", "Document", "Peer", "Its time", "Ours", "Ratio", "At most", "Size", "Memory", "Target")
    for route, (flags, most, names) in ROUTES.items():
        for name in names:
            source = "doc.xdv" if name == "xetex" else "doc.dvi"
            plain, label, other = product(compiled, source), DVIPDFMX, peer(DVIPDFMX, source)
            command = [*plain.commands[0], *flags]
            if route == "PostScript":
                command[command.index("out.pdf")] = "out.ps"
                label, other = "dvips", Runner(peer(DVIPS).commands[:1], output="out.ps")
            runners = {"ours": Runner([command], plain.variables, output=other.output), "peer": other}
            ours, theirs = compare(runners, typeset(name), rounds).values()
            ratio, size = ours.seconds / theirs.seconds, ours.size / theirs.size
            times = [f"{measure.seconds:.3f} s" for measure in (theirs, ours)]
            facts = [f"{ratio:.2f} x", f"{most:g} x", f"{size:.2f} x", f"{ours.megabytes:.0f} MB"]
            row(
                route,
                name,
                label,
                *times,
                *facts,
                verdict(ratio <= most and ours.megabytes <= MOST_MEGABYTES),
            )


def distilling(compiled: Path, rounds: int) -> None:
    """PostScript as the input: what the real dvips writes, and what pdftops makes of that."""
    heading("PostScript file", "ps2pdf", "Ours", "Ratio", "Size", "Memory")
    for name in DISTILLED:
        folder = typeset(name)
        steps = [["dvips", "-q", "-o", "dvips.ps", "doc.dvi"], ["ps2pdf", "dvips.ps", "out.pdf"]]
        run_once(Runner([*steps, ["pdftops", "out.pdf", "pdftops.ps"]]), folder)
        for maker in ("dvips", "pdftops"):
            source = f"{maker}.ps"
            runners = {"ours": product(compiled, source), "peer": Runner([["ps2pdf", source, "out.pdf"]])}
            found = compare(runners, folder, rounds)
            ours, theirs = found["ours"], found["peer"]
            ratios = [f"{ours.seconds / theirs.seconds:.2f} x", f"{ours.size / theirs.size:.2f} x"]
            times = [f"{measure.seconds:.3f} s" for measure in (theirs, ours)]
            row(f"{name}, by {maker}", *times, *ratios, f"{ours.megabytes:.0f} MB")


def growth(compiled: Path, rounds: int) -> None:
    small, large = (
        compare({"": product(compiled)}, typeset(name), rounds)[""] for name in ("book", "book-x10")
    )
    factor = large.seconds / small.seconds
    heading("Book", "Time", "Memory")
    row("once", f"{small.seconds:.2f} s", f"{small.megabytes:.0f} MB")
    row(
        "ten times",
        f"{large.seconds:.2f} s ({factor:.1f} x, {verdict(factor <= MOST_GROWTH)})",
        f"{large.megabytes:.0f} MB",
    )


def batch(compiled: Path) -> None:
    folder = WORK / "batch"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    names = [f"{number}.dvi" for number in range(BATCH_DOCUMENTS)]
    letter = typeset("letter") / "doc.dvi"
    for name in names:
        shutil.copy(letter, folder / name)
    runners = {
        f"`dvipdf --batch --jobs {jobs}`": Runner(
            [[str(compiled), "--batch", "-q", "--force", f"--jobs={jobs}", *names]],
            product(compiled).variables,
        )
        for jobs in sorted({1, os.cpu_count() or 1})
    }
    for other in (DVIPDFMX, DVIPS):
        runners[f"a loop over {other}"] = Runner(
            [step for name in names for step in peer(other, name).commands]
        )
    heading(f"{BATCH_DOCUMENTS} letters", "Documents a second")
    for label, runner in runners.items():
        row(label, f"{BATCH_DOCUMENTS / run_once(runner, folder):.1f}")


def flattening(compiled: Path, rounds: int) -> None:
    """Ghostscript flattens by writing PDF 1.3. That is slow, so it gets few rounds."""
    ours = product(compiled)
    ghostscript = [
        ["dvipdfmx", "-q", "-o", "transparent.pdf", "doc.dvi"],
        ["ps2pdf", "-dCompatibilityLevel=1.3", "transparent.pdf", "out.pdf"],
    ]
    runners = {
        "ours": Runner([[*ours.commands[0], "--flatten"]], ours.variables),
        "peer": Runner(ghostscript),
    }
    flat, other = compare(runners, typeset("talk-dvipdfmx"), min(rounds, 3)).values()
    ratio, size = flat.seconds / other.seconds, flat.size / other.size
    heading("Flattened", "Ghostscript's time", "Ours", "Ratio", "Size", "Memory", "Target")
    facts = [f"{other.seconds:.1f} s", f"{flat.seconds:.1f} s", f"{ratio:.2f} x", f"{size:.2f} x"]
    row("talk", *facts, f"{flat.megabytes:.0f} MB", verdict(ratio <= 1 and size < 1))


def ebook(compiled: Path, rounds: int) -> None:
    """Photographs in EPS files, which both programs reduce to 150 dpi and pack as JPEG."""
    flag, ours, (dvips, ps2pdf) = "-dPDFSETTINGS=/ebook", product(compiled), peer(DVIPS).commands
    runners = {
        "ours": Runner([[*ours.commands[0], flag]], ours.variables),
        "peer": Runner([dvips, [ps2pdf[0], flag, *ps2pdf[1:]]]),
    }
    small, other = compare(runners, typeset("photographs"), rounds).values()
    ratio, size = small.seconds / other.seconds, small.size / other.size
    heading("/ebook", "Ghostscript's time", "Ours", "Ratio", "Size", "Memory", "Target")
    facts = [f"{other.seconds:.2f} s", f"{small.seconds:.2f} s", f"{ratio:.2f} x", f"{size:.2f} x"]
    row("photographs", *facts, f"{small.megabytes:.0f} MB", verdict(size <= MOST_SIZE))


def tagging(compiled: Path, rounds: int) -> None:
    plain = product(compiled)
    runners = {"plain": plain, "tagged": Runner([[*plain.commands[0], "--tag"]], plain.variables)}
    before, after = compare(runners, typeset("book"), rounds).values()
    ratio, size = after.seconds / before.seconds, after.size / before.size
    holds = ratio <= MOST_TAGGED_TIME and size <= MOST_TAGGED_SIZE and after.megabytes <= MOST_MEGABYTES
    heading("Tagged", "Plain time", "With `--tag`", "Ratio", "Size", "Memory", "Target")
    facts = [f"{before.seconds:.2f} s", f"{after.seconds:.2f} s", f"{ratio:.2f} x", f"{size:.2f} x"]
    row("book", *facts, f"{after.megabytes:.0f} MB", verdict(holds))


def main() -> None:
    parts = [*TARGETS, "routes", "distilling", "growth", "batch", "flattening", "tagging", "ebook"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--rounds", type=int, default=7, help="timed runs of each command")
    parser.add_argument("--no-install", action="store_true", help="use the installations of the last run")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    chosen = options.parts or parts
    if options.no_install:
        compiled, plain = (WORK / f"venv-{kind}" / "bin" / "dvipdf" for kind in ("compiled", "plain"))
    else:
        compiled, plain = install(compiled=True), install(compiled=False)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    cold = documents([name for name in chosen if name in TARGETS], compiled, plain, options.rounds)
    if "letter" in cold:
        holds = cold["letter"].seconds < MOST_COLD_LETTER
        print(f"\nThe letter with a cold cache, under {MOST_COLD_LETTER} s: {verdict(holds)}")
    if "routes" in chosen:
        routes(compiled, options.rounds)
    if "distilling" in chosen:
        distilling(compiled, options.rounds)
    if "growth" in chosen:
        growth(compiled, options.rounds)
    if "batch" in chosen:
        batch(compiled)
    if "flattening" in chosen:
        flattening(compiled, options.rounds)
    if "tagging" in chosen:
        tagging(compiled, options.rounds)
    if "ebook" in chosen:
        ebook(compiled, options.rounds)


if __name__ == "__main__":
    main()
