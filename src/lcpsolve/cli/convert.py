"""`lcpsolve convert`: the same problem in another format, without losing a digit."""

import os
from argparse import ArgumentParser, Namespace

from lcpsolve.api.solvers import strategic_form
from lcpsolve.cli import arguments, reading
from lcpsolve.cli.writing import add_destination, deliver
from lcpsolve.formats.reading import read
from lcpsolve.model.errors import InputError
from lcpsolve.model.tree import GameTree


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the problem; - is standard input")
    parser.add_argument(
        "others",
        metavar="[SECOND] OUT",
        nargs="*",
        help="the file to write, after B or q if that is in a file of its own",
    )
    add_destination(parser)
    parser.add_argument(
        "--strategic", action="store_true", help="write a tree's reduced strategic form"
    )
    reading.add_reading_flags(parser)


def run(options: Namespace) -> int:
    others = list(options.others)
    out = options.out or (others.pop() if others else None)
    if len(others) > 1:
        raise InputError("too many files; give FILE, perhaps SECOND, and OUT")
    if out and not (others or options.out or options.force) and os.path.isfile(out):
        raise InputError(
            "the file exists; if it holds B or q, name OUT after it (- prints), "
            "or else replace it with --force",
            out,
        )
    problem = read(options.file, *others, **reading.reading_options(options))
    with arguments.about(options.file):
        if isinstance(problem, GameTree):
            if not options.strategic:
                raise InputError("a tree can only be written in strategic form; add --strategic")
            problem = strategic_form(problem)
        return deliver(problem, out, options)
