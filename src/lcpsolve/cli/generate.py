"""`lcpsolve generate`: a problem of a named family, from a seed."""

from argparse import ArgumentParser, Namespace

from lcpsolve.cli import arguments
from lcpsolve.cli.writing import add_destination, deliver
from lcpsolve.study.families import FAMILIES, generate


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("family", metavar="FAMILY", help=f"one of {', '.join(FAMILIES)}")
    parser.add_argument(
        "size",
        metavar="SIZE",
        nargs="?",
        type=arguments.count,
        default=6,
        help="the number of rows; default 6",
    )
    parser.add_argument(
        "--seed",
        type=arguments.count,
        default=0,
        help="the same seed gives the same problem; default 0",
    )
    add_destination(parser)


def run(options: Namespace) -> int:
    return deliver(generate(options.family, options.size, options.seed), options.out, options)
