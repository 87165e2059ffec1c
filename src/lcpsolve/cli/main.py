"""Picks the command, and turns what goes wrong into one message and an exit code."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from lcpsolve.model.errors import InputError

COMMANDS = {
    "solve": "solve a game, a game tree, an LCP or an LP",
    "equilibria": "list all extreme equilibria of a game, and how they hang together",
    "compare": "measure anti-cycling rules side by side",
    "verify": "check a stored answer against its problem",
    "convert": "write a problem in another format",
    "generate": "make a random, degenerate or hard problem",
    "plot": "draw a game's diagrams, its Lemke–Howson graph, or a run",
    "batch": "solve many files, on local processes or a Dask cluster",
}
BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object) -> None:
        from importlib.metadata import version

        print(f"lcpsolve {version('lcpsolve')}")
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        code = _run(sys.argv[1:] if arguments is None else list(arguments))
        sys.stdout.flush()
        return code
    except (InputError, ModuleNotFoundError) as error:
        return _complain(str(error), BAD_INPUT)
    except MemoryError:
        return _complain("out of memory; try --float, or a smaller problem", BAD_INPUT)
    except KeyboardInterrupt:
        return _complain("interrupted", INTERRUPTED)
    except BrokenPipeError:
        # Python flushes once more on leaving, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE


def _run(arguments: list[str]) -> int:
    parser = _Parser(prog="lcpsolve", description="Exact Nash equilibria, LCPs and LPs.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if arguments[:1] == [name]:  # Importing every command would slow each one down.
            module = import_module(f"lcpsolve.cli.{name}")
            module.add_arguments(command)
            options = command.parse_intermixed_args(arguments[1:])
            return int(module.run(options))
    parser.parse_args(arguments or ["--help"])
    return BAD_INPUT


def _complain(message: str, code: int) -> int:
    from lcpsolve.formats.output import plain

    print(f"lcpsolve: {plain(message)}", file=sys.stderr)
    return code
