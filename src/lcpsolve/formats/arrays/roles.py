"""Gives blocks their roles: A and B of a game, or M and q of an LCP."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lcpsolve.formats.arrays.blocks import Block, Blocks
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.messages import quoted
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import LCP, Game
from lcpsolve.model.sparse import Matrix, SparseMatrix, dense

_FILLER = r"(?:matrix|vector|table|player|payoffs?|of|for|to|the|p(?=[12])|['’]s|\W)*"
_ROLE = re.compile(rf"{_FILLER}([abmq12]|ii?|row|column|first|second){_FILLER}", re.I)
_PLAYERS = {"i": "1", "row": "1", "first": "1", "ii": "2", "column": "2", "second": "2"}
_BACKWARDS = (("b", "a"), ("2", "1"), ("q", "m"))


def problem_from_blocks(found: Blocks, kind: str | None) -> Game | LCP:
    _refuse_lp(kind)
    first, *others = found.blocks
    if not others:
        return _from_one(first, found, kind)
    if first.partner is not None:
        raise InputError("a second table of pairs starts here; keep one game", line=others[0].line)
    if len(others) > 1:
        raise InputError(
            f"there are {len(found.blocks)} blocks of numbers, but a problem has at most two (A "
            "and B, or M and q); remove the others, or the blank rows inside a block",
            line=others[1].line,
        )
    second = others[0]
    if (_role(first), _role(second)) in _BACKWARDS:
        first, second = second, first
    # One row under a square might be q, or the last row of a table with a stray blank row in it.
    is_q = second.values.shape[0] > 1 or second.headed_q or _role(second) == "q"
    return _from_two(
        first, second, replace(found, source=f"{found.source}, two blocks"), kind, is_q
    )


def problem_from_two_files(one: Blocks, other: Blocks, kind: str | None) -> Game | LCP:
    _refuse_lp(kind)
    (first,), (second,) = one.blocks, other.blocks
    if kind is None and first.values.shape == second.values.shape == (1, 1):
        raise InputError("two single numbers are A and B, or M and q; use --as game or --as lcp")
    sources = "; ".join(dict.fromkeys([one.source, other.source]))
    return _from_two(first, second, replace(one, source=f"two files ({sources})"), kind, True)


def _refuse_lp(kind: str | None) -> None:
    if kind == "lp":
        raise InputError("a table holds a game or an LCP, not an LP; write an LP as JSON or MPS")


def _role(block: Block) -> str:
    match = _ROLE.fullmatch(block.caption)
    role = match[1].lower() if match else ""
    return _PLAYERS.get(role, role)


def _from_one(block: Block, found: Blocks, kind: str | None) -> Game | LCP:
    if block.partner is not None:
        return _game(block, block.partner, found, "a pair of payoffs in each cell")
    m, n = block.values.shape
    if kind == "lcp" or (kind is None and block.headed_q):
        if n != m + 1:
            raise InputError(
                f"an LCP needs n rows of n + 1 numbers (M, then q), but the table is {block.size}; "
                "complete it, or use --as game if it is a zero-sum game",
                line=block.line,
            )
        M, q = _without_last_column(block.values)
        source = f"{found.source}: M, with q as the last column"
        return LCP(M, q, title=found.title, exact=True, source=source)
    if kind is None:
        if block.doubt:
            raise block.doubt
        _refuse_possible_lcp(block)
    return _game(block, None, found, f"one {block.size} block, taken as a zero-sum game")


def _refuse_possible_lcp(block: Block) -> None:
    m, n = block.values.shape
    if n == m + 1 and block.rows is None and block.columns is None:
        doubt = "or an LCP with q as its last column; say which with --as game or --as lcp"
    elif n == m + 1 and "q" in map(_folded, block.columns or ()):
        doubt = "or an LCP whose column q is misplaced; use --as game, or move q to the end"
    elif m == n + 1 > 2 and block.rows and _folded(block.rows[-1]) == "q":
        doubt = "or an LCP with q as its last row; use --as game, or make q the last column"
    elif n == m + 2 and list(map(_folded, block.columns or ()))[-2:] == ["q", "d"]:
        doubt = "or an LCP with a covering vector; use --as game, or remove the column d"
    elif n == m and (isinstance(block.values, SparseMatrix) or _role(block) == "m"):
        doubt = "or the M of an LCP; use --as game, or give q as a second file"
    else:
        return
    raise InputError(f"one {block.size} block may be a zero-sum game, {doubt}", line=block.line)


def _without_last_column(matrix: Matrix) -> tuple[Matrix, Array]:
    if not isinstance(matrix, SparseMatrix):
        return matrix[:, :-1].copy(), matrix[:, -1].copy()
    n = matrix.shape[0]
    in_q = matrix.columns == n
    q = np.zeros(n, dtype=matrix.dtype)
    q[matrix.rows[in_q]] = matrix.values[in_q]
    return SparseMatrix((n, n), matrix.rows[~in_q], matrix.columns[~in_q], matrix.values[~in_q]), q


def _from_two(
    first: Block, second: Block, found: Blocks, kind: str | None, vector_is_q: bool
) -> Game | LCP:
    m, n = first.values.shape
    fits_lcp = m == n and second.values.shape in ((n, 1), (1, n))
    if fits_lcp and (kind == "lcp" or (kind is None and vector_is_q)):
        q = dense(second.values).reshape(-1)
        names = second.rows if second.values.shape[1] == 1 else second.columns
        q = q[_order(first.rows, names) or slice(None)]
        source = f"{found.source}: M, then q"
        return LCP(first.values, q, title=found.title, exact=True, source=source)
    if second.values.shape != (m, n) or kind == "lcp":
        remedy = (
            "use --as lcp if they are M and q, or remove the blank row between them"
            if fits_lcp
            else "A and B need one shape, and M and q need n × n and n numbers "
            "(is a row missing, or a blank row in the wrong place?)"
        )
        cause = f"the first block is {first.size} but the second is {second.size}; {remedy}"
        raise InputError(cause, line=second.line)
    # An index or a header would be in both blocks; in one alone, it is a coincidence.
    if kind is None and first.doubt and second.doubt:
        raise second.doubt
    check_shape(m, n)
    B = dense(second.values)[_matched(first.rows, second.rows, second.line)]
    B = B[:, _matched(first.columns, second.columns, second.line)]
    named = replace(first, rows=first.rows or second.rows, columns=first.columns or second.columns)
    return _game(named, B, found, "A, then B")


def _matched(
    wanted: Sequence[str] | None, given: Sequence[str] | None, line: int | None
) -> list[int] | slice:
    """B's strategies in the order of A's. Other names may mean that B is transposed."""
    if order := _order(wanted, given):
        return order
    for one, other in zip(wanted or (), given or (), strict=False):
        if _folded(one) != _folded(other):
            raise InputError(
                f"B has the strategy {quoted(other)} where A has {quoted(one)}; give both the "
                "same names, with the first player's strategies as rows",
                line=line,
            )
    return slice(None)


def _order(wanted: Sequence[str] | None, given: Sequence[str] | None) -> list[int]:
    """Where each wanted name stands, if both list the same distinct names; else nothing."""
    place = {_folded(name): index for index, name in enumerate(given or ())}
    names = list(map(_folded, wanted or ()))
    return [place[name] for name in names] if sorted(names) == sorted(place) else []


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _game(block: Block, B: Array | None, found: Blocks, layout: str) -> Game:
    check_shape(*block.values.shape)
    return Game(
        dense(block.values),
        B,
        rows=block.rows,
        columns=block.columns,
        title=found.title,
        exact=True,
        source=f"{found.source}: {layout}",
    )
