"""The flags of the figure command."""

import argparse
from dataclasses import fields

from explorer.model.figure import MOST_PER_PAGE, PAPERS, THEME_NAMES, FigureOptions, read_limits, read_size

_SIGNED = ("--xlim", "--ylim", "--xlabel", "--ylabel", "--title")


def add_figure_flags(parser: argparse.ArgumentParser) -> None:
    add, either = parser.add_argument, argparse.BooleanOptionalAction
    add("--panel", type=int, metavar="N", help="only this panel, in reading order from 1")
    add("--all-panels", action="store_true", help="every panel, even if too small to read")
    add("--size", help="such as 6x4in, 12x8cm or 1280x720px")
    add("--dpi", type=int, default=FigureOptions.dpi)
    add("--theme", type=str.lower, choices=THEME_NAMES, default="light")
    for axis in "xy":
        add(f"--{axis}lim", metavar="A,B", help=f"the range of the first plot's {axis} axis, in data units")
        add(f"--{axis}label", metavar="TEXT", help="its label, which may hold $…$")
    add("--title", metavar="TEXT")
    add("--handles", action="store_true", help="draw the hollow circles that can be dragged")
    add("--statement", action=either, help="the line that states the problem")
    add("--sentence", action=either, help="the line that says what the picture shows")
    add("--values", action=either, default=False, help="the values, under the picture")
    add("--paper", type=str.lower, choices=PAPERS, help="for a handout")
    add("--per-page", type=int, metavar="N", help=f"slides on each page of a handout, from 1 to {MOST_PER_PAGE}")


def with_signed_values(words: list[str]) -> list[str]:
    """argparse would take the -1,1 of `--xlim -1,1` for a flag."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in _SIGNED and word.startswith("-") and not word.startswith("--") and word != "-o":
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def figure_options(flags: argparse.Namespace) -> FigureOptions:
    chosen = {field.name: getattr(flags, field.name) for field in fields(FigureOptions) if field.name in flags}
    chosen["size"] = read_size(flags.size, flags.dpi) if flags.size else None
    chosen |= {name: read_limits(chosen[name], f"--{name}") for name in ("xlim", "ylim")}
    return FigureOptions(**chosen)
