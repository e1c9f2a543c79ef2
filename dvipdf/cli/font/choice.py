"""The flags that pick a font from a Xerox dictionary, or say what its file does not."""

import argparse

from dvipdf.fonts.xerox.choice import Choice


def add_choice_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("Xerox fonts")
    group.add_argument("--family", metavar="NAME", help="pick a family from a dictionary")
    group.add_argument(
        "--face", metavar="MRR", help="pick a weight (M, B, L), slope (R, I) and width (R, C, E)"
    )
    group.add_argument("--size", type=float, metavar="PT", help="pick a size, or give the font's own")
    group.add_argument("--rotation", type=float, metavar="DEGREES", help="pick a rotation (default: 0)")
    group.add_argument("--index", type=int, metavar="N", help="pick by the number that `show` lists")
    group.add_argument(
        "--resolution",
        type=float,
        metavar="DPI",
        help="give the bitmaps' resolution, or one to draw outlines at",
    )
    group.add_argument("--raise", dest="rise", type=int, metavar="PIXELS", help="move every bitmap up")


def choice_of(arguments: argparse.Namespace) -> Choice:
    return Choice(
        index=arguments.index,
        family=arguments.family,
        face=arguments.face,
        size=arguments.size,
        rotation=arguments.rotation,
        resolution=arguments.resolution,
        rise=arguments.rise,
    )
