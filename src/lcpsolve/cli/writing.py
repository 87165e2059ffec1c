"""Where `convert` and `generate` put a problem."""

from argparse import ArgumentParser, Namespace

from lcpsolve.cli import arguments
from lcpsolve.cli.output import use_utf8
from lcpsolve.formats.writing import FORMATS, problem_text, write
from lcpsolve.model.problems import Problem


def add_destination(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--out", metavar="OUT", help="write to this file instead of standard output"
    )
    parser.add_argument(
        "--to",
        choices=FORMATS,
        help="the format to write; the default follows the extension of OUT, or is json",
    )
    arguments.add_force(parser)


def deliver(problem: Problem, out: str | None, options: Namespace) -> int:
    if out is None or out == "-":
        use_utf8()
        print(problem_text(problem, options.to or "json"), end="")
    else:
        write(problem, out, options.to, overwrite=options.force)
    return 0
