"""Flags that several commands share, and what they mean."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from lcpsolve.formats.text.source import display_name
from lcpsolve.model.errors import InputError


def add_rule(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--rule",
        help="lex (default), wolfe, lex-matrix, lex-generalized, wolfe-1963, gutnik, bland, "
        "expand, first-row or largest-pivot",
    )


def add_pricing(parser: ArgumentParser) -> None:
    parser.add_argument("--pricing", help="for an LP: dantzig, steepest-edge or least-index")


def add_run_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--float", action="store_true", help="floats instead of exact numbers")
    parser.add_argument("--max-pivots", type=count, metavar="N", help="stop after N pivots")
    parser.add_argument("--time-limit", type=seconds, metavar="S", help="stop after S seconds")


def add_tolerance(parser: ArgumentParser, meaning: str) -> None:
    parser.add_argument("--tolerance", type=float, metavar="T", help=f"{meaning}; default 1e-9")


def add_verbose(parser: ArgumentParser) -> None:
    parser.add_argument("--verbose", action="store_true", help="show each route that is tried")


def run_options(options: Namespace) -> dict[str, Any]:
    limits = {"max_pivots": options.max_pivots, "time_limit": options.time_limit}
    return {"exact": not options.float, **limits}


def add_answer_formats(parser: ArgumentParser, others: tuple[str, ...] = ("gambit",)) -> None:
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument(
        "--format",
        choices=["text", "json", *others],
        default="text",
        help="default: text" + "; gambit gives NE lines" * ("gambit" in others),
    )
    choice.add_argument(
        "--json", dest="format", action="store_const", const="json", help="--format json"
    )
    parser.add_argument("--decimals", type=count, metavar="K", help="print K decimal places")


def add_force(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace a file that exists")


def count(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def seconds(text: str) -> float:
    if not float(text) >= 0:
        raise ArgumentTypeError(f"{text!r} is not a number of seconds")
    return float(text)


@contextmanager
def about(file: str) -> Iterator[None]:
    """Name the file in an error that a solver raises about what was read from it."""
    try:
        yield
    except InputError as error:
        raise error.in_file(display_name(file)) from None
