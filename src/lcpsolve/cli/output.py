"""In which format an answer is written, and whether to standard output or to a file."""

import io
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

from lcpsolve.cli import arguments
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import Problem
from lcpsolve.views.vocabulary import Vocabulary

_FORMATS = {
    "text": "text",
    "json": "json",
    "gambit": "gambit (its NE,... lines)",
    "markdown": "markdown",
    "latex": "latex (to paste into a document)",
    "latex-document": "latex-document (to compile as it is)",
}
_BY_EXTENSION = {".json": "json", ".md": "markdown", ".tex": "latex-document"}


def add_output(parser: ArgumentParser, gambit: bool = True) -> None:
    formats = [name for name in _FORMATS if gambit or name != "gambit"]
    group = parser.add_argument_group("output")
    choice = group.add_mutually_exclusive_group()
    choice.add_argument(
        "--format",
        choices=formats,
        help=f"{', '.join(_FORMATS[name] for name in formats)}; the default is text, unless OUT "
        "ends in .json, .md or .tex",
    )
    choice.add_argument(
        "--json", dest="format", action="store_const", const="json", help="short for --format json"
    )
    group.add_argument(
        "--decimals", type=arguments.count, metavar="K", help="round to K places, except in JSON"
    )
    group.add_argument("--full", action="store_true", help="shorten nothing, however long it is")
    group.add_argument("-o", "--out", help="write to this file instead of standard output")
    arguments.add_force(group)


@contextmanager
def delivering(options: Namespace) -> Iterator[None]:
    """What is printed inside goes where `options` say. Their `format` becomes a writer's name."""
    out = None if options.out == "-" else options.out
    chosen = options.format or _BY_EXTENSION.get(os.path.splitext(out or "")[1].lower(), "text")
    options.format = chosen.removesuffix("-document")
    if chosen != "text":
        use_utf8()
    if out is None and chosen == options.format:
        yield
        return

    from lcpsolve.formats.files import check_destination, write_whole
    from lcpsolve.views.writers.latex import document

    if out is not None:
        _refuse_input(out, options)
        check_destination(out, overwrite=options.force)
    with redirect_stdout(io.StringIO()) as printed:
        yield
    text = printed.getvalue() if chosen == options.format else document(printed.getvalue())
    if out is None:
        print(text, end="")
    else:
        write_whole(out, text, overwrite=options.force)


def _refuse_input(out: str, options: Namespace) -> None:
    inputs = filter(os.path.isfile, [options.file, options.second or ""])
    if os.path.isfile(out) and any(os.path.samefile(name, out) for name in inputs):
        raise InputError("this file holds the problem; write the answer to another", out)


def vocabulary(problem: Problem, options: Namespace) -> Vocabulary:
    return Vocabulary.of(problem, options.decimals, options.full, format=options.format)


def use_utf8() -> None:
    """For data, which a program will read. Only text for a person follows the console."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
