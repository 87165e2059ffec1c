"""Reads the problem in one file, or in two."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from lcpsolve.formats.detection import found_in
from lcpsolve.formats.text.hints import Hints, ReadingOptions, checked_hints, extension_of
from lcpsolve.formats.text.messages import blaming
from lcpsolve.formats.text.source import Path, display_name, load_bytes
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.tree import GameTree

if TYPE_CHECKING:
    from lcpsolve.formats.arrays.blocks import Blocks

_KINDS = {
    Game: ("game", "a game"),
    GameTree: ("game", "a game tree"),
    LCP: ("lcp", "an LCP"),
    LinearProgram: ("lp", "an LP"),
}


def read(path: Path, second: Path | None = None, **options: Unpack[ReadingOptions]) -> Problem:
    """The problem in a file, with exact numbers; `-` is standard input.

    `second` is a file with B after A, or q after M. The other arguments settle what a file leaves
    open: `kind` is "game", "lcp" or "lp"; `decimal` is "comma" or "point"; `encoding` names a code
    page; `relax` accepts an MPS file with integer variables as its LP relaxation.
    Every failure is an `InputError`.
    """
    hints = checked_hints(**options)
    if second is None:
        return _problem(load_bytes(path), display_name(path), hints)
    from lcpsolve.formats.arrays.roles import problem_from_two_files

    with _collector_paused():
        first, other = _matrix_file(path, hints), _matrix_file(second, hints)
    with blaming(display_name(second)):
        return problem_from_two_files(first, other, hints.kind)


def read_bytes(data: bytes, name: str, **options: Unpack[ReadingOptions]) -> Problem:
    """Like `read`, for the content of the file `name`."""
    return _problem(data, name, checked_hints(**options))


def _problem(data: bytes, name: str, hints: Hints) -> Problem:
    with blaming(name), _collector_paused():
        found = found_in(data, replace(hints, extension=extension_of(name)), whole=True)
        if not isinstance(found, Problem):
            from lcpsolve.formats.arrays.roles import problem_from_blocks

            found = problem_from_blocks(found, hints.kind)
        kind, called = _KINDS[type(found)]
        if hints.kind not in (None, kind):
            raise InputError(f"the file holds {called}; leave out --as {hints.kind}")
        return found


def _matrix_file(path: Path, hints: Hints) -> "Blocks":
    name = display_name(path)
    with blaming(name):
        found = found_in(
            load_bytes(path), replace(hints, extension=extension_of(name)), whole=False
        )
        if isinstance(found, Problem):
            called = _KINDS[type(found)][1]
            raise InputError(f"this file holds {called} by itself; give it without a second file")
        if len(found.blocks) > 1 or found.blocks[0].partner is not None:
            raise InputError("each of two files must hold one matrix; give this one by itself")
        return found


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of new fractions would set off collection after collection, all in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
