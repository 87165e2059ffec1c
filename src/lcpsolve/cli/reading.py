"""The arguments that name a problem's file, and the flags that say how to read it."""

from argparse import ArgumentParser, Namespace
from typing import cast

from lcpsolve.formats.reading import read
from lcpsolve.formats.text.hints import ReadingOptions
from lcpsolve.model.problems import Problem


def add_problem(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the problem; - is standard input")
    parser.add_argument(
        "second", metavar="SECOND", nargs="?", help="B after A, or q after M, if in its own file"
    )
    add_reading_flags(parser)


def add_reading_flags(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file that leaves something open")
    group.add_argument("--as", dest="kind", choices=["game", "lcp", "lp"], help="what it holds")
    group.add_argument("--decimal", metavar="comma|point", help="its decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="its text encoding, such as cp1250")
    group.add_argument("--relax", action="store_true", help="take integer variables as real")


def reading_options(options: Namespace) -> ReadingOptions:
    names = ReadingOptions.__annotations__
    return cast(ReadingOptions, {name: getattr(options, name) for name in names})


def read_problem(options: Namespace) -> Problem:
    return read(options.file, options.second, **reading_options(options))
