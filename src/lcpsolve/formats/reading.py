"""Reads the problem in one file, or in two."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Unpack, cast

from lcpsolve.formats.arrays.matrices import Matrices
from lcpsolve.formats.detection import FileContent, detect_and_read
from lcpsolve.formats.text.decoding import suggesting_encoding
from lcpsolve.formats.text.hints import (
    CELL_OPTIONS,
    MATRIX_OPTIONS,
    Hints,
    ReadingOptions,
    checked_hints,
    extension_of,
)
from lcpsolve.formats.text.messages import blaming
from lcpsolve.formats.text.source import Path, display_name, load_bytes
from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.labels import Frame, is_frame
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.tree import GameTree

_KINDS = {
    Game: ("game", "a game"),
    GameTree: ("game", "a game tree"),
    LCP: ("lcp", "an LCP"),
    LinearProgram: ("lp", "an LP"),
}


def read(
    path: Path | Frame, second: Path | Frame | None = None, **options: Unpack[ReadingOptions]
) -> Problem:
    """The problem in a file or a DataFrame, with exact numbers; `-` is standard input.

    `second` holds B after A, or q after M. The keywords decide what a file leaves open: `kind` is
    "game", "lcp" or "lp"; `decimal` is "comma" or "point"; `encoding` names a code page; `relax`
    accepts an MPS file with integer variables as its LP relaxation; `symmetric` reads one matrix
    as A, with B its transpose. A table that can be read in several ways lists the values of
    `names`, `skip`, `layout`, `cells`, `diagonal`, `first` and `view` that give each.

    Every failure is an `InputError`, and every doubt an `InputWarning`.

    >>> read("games/rock-paper-scissors.csv").rows
    ('rock', 'paper', 'scissors')
    """
    hints = checked_hints(**options)
    given = [path] if second is None else [path, second]
    if frames := [each for each in given if is_frame(each)]:
        if len(frames) < len(given):
            raise InputError("a DataFrame and a file do not go together; pass two of a kind")
        return read_frames(frames, hints, exact=True)
    paths = cast(list[Path], given)
    return _problem([(display_name(each), load_bytes(each)) for each in paths], hints)


def read_bytes(data: bytes, name: str, **options: Unpack[ReadingOptions]) -> Problem:
    """Like `read`, for the content of the file `name`."""
    return _problem([(name, data)], checked_hints(**options))


def read_frames(frames: Sequence[Frame], hints: Hints, exact: bool | None) -> Game | LCP:
    """With `exact=None`, the problem is to be solved in floats if the frames hold any."""
    from lcpsolve.formats.tables.ambiguity import as_keywords
    from lcpsolve.formats.tables.reader import read_tables
    from lcpsolve.formats.tables.sources.frames import frame_page

    pages = [("", frame_page(frame, frames, exact)) for frame in frames]
    problem = read_tables(pages, hints, as_keywords)
    if isinstance(problem, Game):
        # pandas' own numbers say nothing about the table, but serve as names.
        problem.rows, problem.columns = (
            names if any(names) else tuple(map(str, range(len(names))))
            for names in (problem.rows, problem.columns)
        )
    return problem


def _problem(files: list[tuple[str, bytes]], hints: Hints) -> Problem:
    with _collector_paused():
        tables = []
        for name, data in files:
            with blaming(name):
                found = _checked_content(
                    data, replace(hints, extension=extension_of(name)), len(files) == 1
                )
            if isinstance(found, Problem):
                return found
            tables.append((name, found))
        from lcpsolve.formats.tables.reader import read_tables

        with blaming(files[-1][0]), suggesting_encoding(*(table.source for _, table in tables)):
            return read_tables(tables, hints)


def _checked_content(data: bytes, hints: Hints, alone: bool) -> FileContent:
    """The file's content, once the flags are known to suit it."""
    given = [name for name in CELL_OPTIONS + MATRIX_OPTIONS if getattr(hints, name)]
    # Whoever gives a flag for tables has said that bare numbers are one.
    found = detect_and_read(data, hints, detect_bare_numbers=alone and not given)
    if isinstance(found, Problem):
        kind, called = _KINDS[type(found)]
        if not alone:
            raise InputError(f"this file holds {called} by itself; give it without a second file")
        if hints.symmetric:
            raise InputError(f"the file holds {called}, not one matrix; leave out --symmetric")
        if hints.kind not in (None, kind):
            raise InputError(f"the file holds {called}; leave out --as {hints.kind}")
    elif isinstance(found, Matrices):
        given = [name for name in given if name in CELL_OPTIONS]
    else:
        return found
    if given:
        warn(f"--{given[0]} is for tables, and has no effect on this file")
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
