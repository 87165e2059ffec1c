"""Finds a file's format from its content, and reads it.

Each reader is imported when it is needed: a small game should not wait for the others to load.
"""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from lcpsolve.formats.text.decoding import decoded
from lcpsolve.formats.text.hints import Hints, checked_hints, extension_of
from lcpsolve.formats.text.messages import blaming, plain
from lcpsolve.formats.text.source import Path, display_name, load_bytes, open_zip, unpacked
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.tree import GameTree

if TYPE_CHECKING:
    from lcpsolve.formats.arrays.blocks import Blocks

_Found: TypeAlias = "Problem | Blocks"
"""A file holds a whole problem, or matrices that have yet to be given their roles."""

_KINDS = {
    Game: ("game", "a game"),
    GameTree: ("game", "a game tree"),
    LCP: ("lcp", "an LCP"),
    LinearProgram: ("lp", "an LP"),
}
_HEAD = 2**16
_ROWS = re.compile(r"(?im)^ROWS[ \t]*$")


def read(
    path: Path,
    second: Path | None = None,
    *,
    kind: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    relax: bool = False,
) -> Problem:
    """The problem in a file, with exact numbers; `-` is standard input.

    `second` is a file with B after A, or q after M. The other arguments settle what a file leaves
    open: `kind` is "game", "lcp" or "lp"; `decimal` is "comma" or "point"; `encoding` names a code
    page; `relax` accepts an MPS file with integer variables as its LP relaxation.
    Every failure is an `InputError`.
    """
    hints = checked_hints(kind, decimal, encoding, relax)
    if second is None:
        return _problem(load_bytes(path), display_name(path), hints)
    from lcpsolve.formats.arrays.roles import problem_from_two_files

    with _collector_paused():
        first, other = _matrix_file(path, hints), _matrix_file(second, hints)
    with blaming(display_name(second)):
        return problem_from_two_files(first, other, hints.kind)


def read_bytes(
    data: bytes,
    name: str,
    *,
    kind: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    relax: bool = False,
) -> Problem:
    """Like `read`, for the content of the file `name`."""
    return _problem(data, name, checked_hints(kind, decimal, encoding, relax))


def _problem(data: bytes, name: str, hints: Hints) -> Problem:
    with blaming(name), _collector_paused():
        found = _found(data, replace(hints, extension=extension_of(name)), whole=True)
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
        found = _found(load_bytes(path), replace(hints, extension=extension_of(name)), whole=False)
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


def _found(data: bytes, hints: Hints, whole: bool) -> _Found:
    """`whole` is false for one of two files, where bare numbers can only be a matrix."""
    data = unpacked(data)
    if (binary := _binary(data, hints)) is not None:
        return _noted(binary, "")
    text = decoded(data, hints.encoding)
    try:
        return _noted(_textual(text.content, hints, whole), text.note)
    except InputError as error:
        if not text.guessed:
            raise
        cause = f"{error.cause} (the text is not UTF-8, and may need --encoding)"
        raise InputError(cause, line=error.line) from None


def _noted(found: _Found, note: str) -> _Found:
    source = plain(f"{found.source}, {note}" if note else found.source)
    if isinstance(found, Game | LCP | LinearProgram):
        found.source = source
        return found
    return replace(found, source=source)


def _binary(data: bytes, hints: Hints) -> "_Found | None":
    if data.startswith(b"\x93NUMPY"):
        from lcpsolve.formats.arrays.numpy_files import read_npy

        return read_npy(data)
    if data.startswith(b"MATLAB") and b"MAT-file" in data[:32]:
        from lcpsolve.formats.arrays.matlab import read_mat

        return read_mat(data, hints)
    if not data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    archive = open_zip(data)
    if "[Content_Types].xml" in archive.namelist():
        from lcpsolve.formats.tables.xlsx import read_xlsx

        return read_xlsx(data, hints)
    from lcpsolve.formats.arrays.numpy_files import read_npz

    return read_npz(archive, hints)


def _textual(content: str, hints: Hints, whole: bool) -> _Found:
    head = content.lstrip()[:_HEAD]
    if re.match(r"(?i)NFG\s+\d", head):
        from lcpsolve.formats.gambit.nfg import read_nfg

        return read_nfg(content, hints)
    if re.match(r"(?i)EFG\s+\d", head):
        from lcpsolve.formats.gambit.efg import read_efg

        return read_efg(content, hints)
    if re.match(r"""(//.*\n\s*)?(\{\s*(["'}/]|\w+ *:|\Z)|\[\s*[\[{])""", head):
        from lcpsolve.formats.json.reader import read_json

        return read_json(content, hints)
    if head[:14].lower() == "%%matrixmarket":
        from lcpsolve.formats.arrays.matrix_market import read_matrix_market

        return read_matrix_market(content, hints)
    return _after_comments(content, hints, whole)


def _after_comments(content: str, hints: Hints, whole: bool) -> _Found:
    """The formats that may open with comments, and last tables, which may open with anything."""
    first = re.search(r"(?m)^[ \t]*[^\s#%*]", content)
    head = content[first.start() : first.start() + _HEAD].lstrip() if first else ""
    if re.match(r"(?i)(NAME|ROWS|OBJSEN[SC]E)\s", head) and _ROWS.search(content):
        from lcpsolve.formats.mps.reader import read_mps

        return read_mps(content, hints)
    if re.match(r"(?i)n[ \t]*=", head) and re.search(r"(?i)\bM[ \t]*=", content):
        from lcpsolve.formats.bare_numbers.stengel import read_stengel

        return read_stengel(content, hints)
    if re.search(r"(?m)^[HV]-representation", head):
        raise InputError("this is an lrs polytope file; give the game as m n, then A, then B")
    if content.startswith("# Created by Octave"):
        raise InputError("this is Octave's text format; save the matrices with save -v7")
    if whole:
        from lcpsolve.formats.bare_numbers.detection import read_headerless

        if (problem := read_headerless(content, hints)) is not None:
            return problem
    from lcpsolve.formats.tables.reader import read_text_table

    return read_text_table(content, hints)
