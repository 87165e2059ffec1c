"""`--first`, `--view` and `--symmetric`: which blocks are A and B of a game, or M and q."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lcpsolve.formats.tables.blocks import Block, Blocks
from lcpsolve.formats.tables.choices.lcps import is_lcp, lcp_from_one, lcp_from_two
from lcpsolve.formats.tables.labels import are_reversed, role, seem_reversed
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.limits import check_shape
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.questions import Question, Refusal
from lcpsolve.model.errors import InputError
from lcpsolve.model.labels import folded, positions
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import LCP, Game
from lcpsolve.model.sparse import dense

_OWN: ReadingOptions = {"view": "own"}
_SHARED: ReadingOptions = {"view": "shared"}


def problem_from(files: Sequence[Blocks], hints: Hints) -> Game | LCP:
    """The problem in the blocks of one file, or in the one block of each of two."""
    if hints.kind == "lp":
        raise InputError("a table holds a game or an LCP, not an LP; write an LP as JSON or MPS")
    found = files[0]
    first, *others = (block for file in files for block in file.blocks)
    if hints.symmetric and (others or first.second_payoffs is not None or hints.kind == "lcp"):
        raise InputError("--symmetric is for a game given as one matrix; leave it out")
    if not others:
        return _from_one(first, found, hints)
    if first.second_payoffs is not None:
        raise InputError("a second table of pairs starts here; keep one game", line=others[0].line)
    if len(others) > 1:
        raise InputError(
            f"there are {len(found.blocks)} blocks of numbers, but a problem has at most two (A "
            "and B, or M and q); remove the others, or the blank rows inside a block",
            line=others[1].line,
        )
    second = others[0]
    if len(files) == 1:
        first, second = _in_order(first, second, hints)
        # One row under a square might be q, or the last row of a table with a stray blank row.
        is_q = second.values.shape[0] > 1 or second.headed_q or role(second.caption) == "q"
        found = replace(found, source=f"{found.source}, two blocks")
        return _from_two(first, second, found, hints, is_q)
    if hints.kind is None and first.values.shape == second.values.shape == (1, 1):
        cause = "two single numbers are A and B, or M and q"
        raise Question(cause, [{"kind": "game"}, {"kind": "lcp"}])
    sources = "; ".join(dict.fromkeys(file.source for file in files))
    exact = found.exact if found.exact == files[1].exact else found.exact and files[1].exact
    found = replace(found, source=f"two files ({sources})", exact=exact)
    if hints.first == "column":
        first, second = second, first
    return _from_two(first, second, found, hints, True)


def _from_one(block: Block, found: Blocks, hints: Hints) -> Game | LCP:
    if block.second_payoffs is not None:
        if hints.kind == "lcp":
            raise InputError("the file holds a game; leave out --as lcp")
        A, B = dense(block.values), block.second_payoffs
        A, B = (B, A) if hints.first == "column" else (A, B)
        return _game(block, A, B, found, "a pair of payoffs in each cell")
    if not hints.symmetric and is_lcp(block, hints):
        return lcp_from_one(block, found)
    check_shape(*block.values.shape)
    A = dense(block.values)
    if hints.symmetric:
        if A.shape[0] != A.shape[1]:
            raise InputError(f"--symmetric needs a square matrix, but this one is {block.size}")
        if order := positions(block.rows, block.columns):
            A, block = A[:, order], replace(block, columns=block.rows)
        A = A.T if hints.first == "column" else A
        return _game(block, A, A.T, found, f"one {block.size} block A, with B its transpose")
    layout = f"one {block.size} block, taken as a zero-sum game"
    return _game(block, -A if hints.first == "column" else A, None, found, layout)


def _players(block: Block) -> list[str]:
    """The two that a corner such as `Ann\\Bo` names, the row player first."""
    names = [name.strip() for name in re.split(r"[\\/]| vs\.? ", block.corner)]
    return names if len(names) == 2 and all(names) else []


def _in_order(first: Block, second: Block, hints: Hints) -> tuple[Block, Block]:
    """The two blocks with A or M first, by `--first` or by their captions."""
    if hints.first:
        return (second, first) if hints.first == "column" else (first, second)
    if are_reversed(first.caption, second.caption):
        return second, first
    # A block with no caption of its own has its corner for one.
    players = [] if second.caption == second.corner else _players(first) or [first.corner]
    if seem_reversed(first.caption, second.caption, players):
        as_given: ReadingOptions = {"first": "row"}
        cause = f"{quoted(first.caption)} comes before {quoted(second.caption)}"
        raise Question(cause, [{"first": "column"}, as_given], as_given, presumed=True)
    return first, second


def _from_two(
    first: Block, second: Block, found: Blocks, hints: Hints, vector_is_q: bool
) -> Game | LCP:
    """`vector_is_q` says that a vector after a square is q even without `--as`."""
    m, n = first.values.shape
    fits_lcp = m == n and second.values.shape in ((n, 1), (1, n))
    if fits_lcp and (hints.kind == "lcp" or (hints.kind is None and vector_is_q)):
        return lcp_from_two(first, second, found)
    own_view = hints.kind != "lcp" and _is_own_view(first, second, hints)
    if own_view:
        turned = dense(second.values).T
        second = replace(second, values=turned, rows=second.columns, columns=second.rows)
    if second.values.shape != (m, n) or hints.kind == "lcp":
        remedy = (
            "remove the blank row between them"
            if fits_lcp
            else "A and B need one shape, and M and q need n × n and n numbers; "
            "look for a missing row, or a blank row in the wrong place"
        )
        cause = f"the first block is {first.size} but the second is {second.size}; {remedy}"
        remedies: list[ReadingOptions] = [{"kind": "lcp"}] if fits_lcp and not hints.kind else []
        remedies += [_OWN] * (second.values.shape == (n, m) and not hints.view)
        raise Refusal(InputError(cause, line=second.line), remedies)
    check_shape(m, n)
    B = dense(second.values)[_matched(first.rows, second.rows, second.line)]
    B = B[:, _matched(first.columns, second.columns, second.line)]
    named = replace(first, rows=first.rows or second.rows, columns=first.columns or second.columns)
    layout = "A, then B with the column player's strategies as rows" if own_view else "A, then B"
    return _game(named, dense(first.values), B, found, layout)


def _is_own_view(first: Block, second: Block, hints: Hints) -> bool:
    """Whether the second block has its own player's strategies as rows."""
    if hints.view:
        return hints.view == "own"
    rows, columns = first.rows, first.columns
    turned = bool(_players(first)) and _players(first) == _players(second)[::-1]
    if not (positions(rows, second.columns) and positions(columns, second.rows)):
        if not turned or first.values.shape[::-1] != second.values.shape:
            return False
    elif not positions(rows, columns):
        return True
    if turned:
        cause = "the second corner names the players the other way round"
    elif np.array_equal(dense(first.values), dense(second.values)):
        cause = "the two blocks are the same, as those of a symmetric game are from each side"
    else:
        return False
    raise Question(cause, [_OWN, _SHARED], _SHARED, presumed=True)


def _matched(wanted: Sequence[str], given: Sequence[str], line: int | None) -> list[int] | slice:
    """B's strategies in the order of A's."""
    if not wanted or not given:
        return slice(None)
    if order := positions(wanted, given):
        return order
    one, other = next(p for p in zip(wanted, given, strict=True) if folded(p[0]) != folded(p[1]))
    raise InputError(
        f"B has the strategy {quoted(other)} where A has {quoted(one)}; give both the same names",
        line=line,
    )


def _game(names: Block, A: Array, B: Array | None, found: Blocks, layout: str) -> Game:
    return Game(
        A,
        B,
        rows=names.rows or None,
        columns=names.columns or None,
        title=found.title,
        exact=found.exact,
        source=f"{found.source}: {layout}",
    )
