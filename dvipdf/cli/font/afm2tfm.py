"""dvipdf-font afm2tfm."""

import argparse
import sys

from dvipdf.foundry.textfonts.make import afm2tfm


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("font", metavar="FONT", help="an AFM, OpenType or TrueType file")
    add("raw", metavar="RAW", nargs="?", help="the raw font's TFM file; by default named after FONT")
    virtual = parser.add_mutually_exclusive_group().add_argument
    virtual("-v", dest="virtual", metavar="NAME", help="also make a virtual font: NAME.vpl, .vf and .tfm")
    virtual("-V", dest="small_caps", metavar="NAME", help="like -v, with small capitals for lower case")
    add("-c", dest="caps_scale", metavar="SCALE", type=float, help="size of small capitals (0.8)")
    add("-e", dest="extend", metavar="FACTOR", type=float, default=1.0, help="widen every character")
    add("-s", dest="slant", metavar="SLANT", type=float, default=0.0, help="slant to the right, as by 0.167")
    add("-t", dest="layout", metavar="ENC", help="the virtual font's encoding; by default TeX text")
    add("-p", dest="raw_encoding", metavar="ENC", help="re-encode the raw font")
    add("-T", dest="encoding", metavar="ENC", help="the same as -t ENC -p ENC")
    add("-u", dest="extras", action="store_false", help="put no other glyphs in the encoding's free codes")
    add("-O", dest="octal", action="store_true", help="write every code in the VPL file in octal")
    add("--index", metavar="N", type=int, default=0, help="which font of a collection, from 0")


def run(arguments: argparse.Namespace) -> int:
    caps_scale = 0.8 if arguments.caps_scale is None else arguments.caps_scale
    if arguments.caps_scale is not None and not arguments.small_caps:
        print("dvipdf-font: warning: -c has no effect without -V", file=sys.stderr)
    if arguments.layout and not (arguments.virtual or arguments.small_caps):
        print("dvipdf-font: warning: -t has no effect without -v or -V", file=sys.stderr)
    outcome = afm2tfm(
        arguments.font,
        arguments.raw,
        virtual=arguments.virtual or arguments.small_caps,
        layout=arguments.layout or arguments.encoding,
        raw_encoding=arguments.raw_encoding or arguments.encoding,
        slant=arguments.slant,
        extend=arguments.extend,
        small_caps=caps_scale if arguments.small_caps else None,
        extras=arguments.extras,
        charcode_format="octal" if arguments.octal else "default",
        index=arguments.index,
    )
    for problem in outcome.problems:
        print(problem, file=sys.stderr)
    print(outcome.text)
    return outcome.status
