"""`--as`: tells an LCP from a zero-sum game, and finds M and q in one block or two."""

from dataclasses import replace

import numpy as np

from lcpsolve.formats.tables.blocks import Block, Blocks
from lcpsolve.formats.tables.labels import is_series, role, stands_out
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.questions import Question, Refusal
from lcpsolve.model.errors import InputError
from lcpsolve.model.labels import folded, positions
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import LCP
from lcpsolve.model.sparse import Matrix, SparseMatrix, dense

_GAME: ReadingOptions = {"kind": "game"}
_LCP: ReadingOptions = {"kind": "lcp"}


def is_lcp(block: Block, hints: Hints) -> bool:
    """Whether one block of numbers is M and q. Where it may be either, that is a question."""
    if hints.kind:
        return hints.kind == "lcp"
    m, n = block.values.shape
    heads = block.heads
    cause = f"one {block.size} block may be a zero-sum game, or M and q"
    if block.headed_q:
        if n != m + 1:
            raise Refusal(_wrong_shape(block), [_GAME])
        if _may_be_a_strategy(block):
            raise Question(cause, [_GAME, _LCP], _LCP, presumed=True)
        return True
    if n == m + 1 and "q" in heads and _are_variables([head for head in heads if head != "q"]):
        return True
    bare = not block.rows and not block.columns
    if (n == m + 1 and (bare or "q" in heads)) or _has_row_q(block) or _has_covering(block):
        raise Question(cause, [_GAME, _LCP])
    if n == m + 1 and heads and _ends_unlike_variables(block):
        raise Question(cause, [_LCP, _GAME], _GAME, presumed=True)
    if n == m and (isinstance(block.values, SparseMatrix) or role(block.caption) == "m"):
        cause = f"one {block.size} block may be the M of an LCP; give q as a second file"
        raise Refusal(InputError(cause, line=block.line), [_GAME])
    return False


def _are_variables(names: list[str]) -> bool:
    return len(names) > 1 and is_series(names) and any(map(str.isdigit, names[0]))


def _may_be_a_strategy(block: Block) -> bool:
    """Whether a last column headed q follows O and P, or holds probabilities."""
    *others, last = block.columns or ("q",)
    if not any(others) or any(map(str.isdigit, others[0])):
        return False
    q = dense(block.values)[:, -1]
    # No one needs to solve an LCP whose q has no negative entry.
    return (last == "Q" and others[-1] != "M") or others[-1] == "p" or bool((q >= 0).all())


def _ends_unlike_variables(block: Block) -> bool:
    """Whether the last column is named unlike the others, as a right-hand side would be."""
    *others, last = block.columns
    if _are_variables(others):
        return stands_out(last, others)
    named_alike = tuple(others) == block.rows and stands_out(last, others)
    return len(others) > 1 and (named_alike or last.lower() in ("rhs", "const"))


def _has_row_q(block: Block) -> bool:
    m, n = block.values.shape
    return m == n + 1 > 2 and bool(block.rows) and folded(block.rows[-1]) == "q"


def _has_covering(block: Block) -> bool:
    m, n = block.values.shape
    return n == m + 2 and block.heads[-2:] == ["q", "d"]


def _wrong_shape(block: Block) -> InputError:
    return InputError(
        f"an LCP needs n rows of n + 1 numbers (M, then q), but the table is {block.size}; "
        "complete it",
        line=block.line,
    )


def lcp_from_one(block: Block, found: Blocks) -> LCP:
    m, n = block.values.shape
    if _has_row_q(block):
        values = dense(block.values)
        M = replace(block, values=values[:-1], rows=block.rows[:-1])
        return _lcp(M, values[-1], found, "M, with q as the last row")
    if _has_covering(block):
        values = dense(block.values)
        M = replace(block, values=values[:, :m], columns=block.columns[:m])
        return _lcp(M, values[:, m], found, "M, q and the covering vector", values[:, -1])
    if n != m + 1:
        raise _wrong_shape(block)
    place = block.heads.index("q") if "q" in block.heads and not block.headed_q else m
    matrix, q = _without_column(block.values, place)
    names = block.columns[:place] + block.columns[place + 1 :]
    layout = f"M, with q as {'the last column' if place == m else f'column {place + 1}'}"
    return _lcp(replace(block, values=matrix, columns=names), q, found, layout)


def lcp_from_two(M: Block, vector: Block, found: Blocks) -> LCP:
    q = dense(vector.values).reshape(-1)
    names = vector.rows if vector.values.shape[1] == 1 else vector.columns
    order = positions(M.rows, names) or positions(M.columns, names)
    return _lcp(M, q[order or slice(None)], found, "M, then q")


def _without_column(matrix: Matrix, place: int) -> tuple[Matrix, Array]:
    if not isinstance(matrix, SparseMatrix):
        return np.delete(matrix, place, axis=1), matrix[:, place].copy()
    # A sparse matrix has no names, so its q is the last column.
    in_q = matrix.columns == place
    q = np.zeros(place, dtype=matrix.dtype)
    q[matrix.rows[in_q]] = matrix.values[in_q]
    rows, columns, values = matrix.rows[~in_q], matrix.columns[~in_q], matrix.values[~in_q]
    return SparseMatrix((place, place), rows, columns, values), q


def _lcp(M: Block, q: Array, found: Blocks, layout: str, covering: Array | None = None) -> LCP:
    matrix = M.values
    # Each row goes with the variable of its own name.
    if order := positions(M.columns, M.rows):
        matrix, q = dense(matrix)[order], q[order]
        covering = None if covering is None else covering[order]
    source = f"{found.source}: {layout}"
    return LCP(matrix, q, covering=covering, title=found.title, exact=found.exact, source=source)
