"""`--as`: tells an LCP from a zero-sum game, and finds M and q in one table or two."""

import re
from dataclasses import replace

import numpy as np

from lcpsolve.formats.tables import keywords
from lcpsolve.formats.tables.labels import is_series, role, stands_out
from lcpsolve.formats.tables.table import Document, Table
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.questions import Question, Refusal, Remark
from lcpsolve.model.errors import InputError
from lcpsolve.model.labels import folded, positions
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import LCP
from lcpsolve.model.sparse import SparseMatrix, dense

GAME: ReadingOptions = {"kind": "game"}
LCP_KIND: ReadingOptions = {"kind": "lcp"}


def is_lcp(table: Table, hints: Hints) -> bool:
    """Whether one table of numbers is M and q. Where it may be either, that is a question."""
    if hints.kind:
        return hints.kind == "lcp"
    m, n = table.shape
    heads = list(map(folded, table.column_names))
    cause = f"one {table.size} block may be a zero-sum game, or M and q"
    if table.headed_q and n != m + 1:
        raise Refusal(_wrong_shape(table), [GAME])
    if table.headed_q and _may_be_a_strategy(table):
        raise Question(cause, [GAME, LCP_KIND], LCP_KIND, presumed=True)
    variables = _are_variables([head for head in heads if head != "q"])
    if table.headed_q or (n == m + 1 and "q" in heads and variables):
        return True
    bare = not table.rows and not table.columns
    if (n == m + 1 and (bare or "q" in heads)) or _has_row_q(table) or _has_covering(table):
        raise Question(cause, [GAME, LCP_KIND])
    if n == m + 1 and heads and _ends_unlike_variables(table):
        raise Question(cause, [LCP_KIND, GAME], GAME, presumed=True)
    sparse = isinstance(table.cells, SparseMatrix)
    if n == m and (sparse or role(table.caption) == "m"):
        cause = f"one {table.size} block is {'sparse' if sparse else 'called M'}, and has no q"
        raise Refusal(InputError(f"{cause}; give q as a second file"), [GAME])
    return False


def _are_variables(names: list[str]) -> bool:
    return len(names) > 1 and is_series(names) and any(map(str.isdigit, names[0]))


def _may_be_a_strategy(table: Table) -> bool:
    """Whether a last column headed q follows O and P, or holds probabilities."""
    *others, last = table.column_names
    if not any(others) or any(map(str.isdigit, others[0])):
        return False
    # No one needs to solve an LCP whose q has no negative entry.
    return (last == "Q" and others[-1] != "M") or others[-1] == "p" or min(table.cells[:, -1]) >= 0


def _ends_unlike_variables(table: Table) -> bool:
    """Whether the last column is named unlike the others, as a right-hand side would be."""
    *others, last = table.column_names
    odd = stands_out(last, others) and (_are_variables(others) or others == table.row_names)
    return odd or (len(others) > 1 and last.lower() in keywords.RIGHT_HAND_SIDE)


def _has_row_q(table: Table) -> bool:
    m, n = table.shape
    return m == n + 1 > 2 and table.row_names[-1:] in (["q"], ["Q"])


def _has_covering(table: Table) -> bool:
    m, n = table.shape
    return n == m + 2 and list(map(folded, table.column_names[-2:])) == ["q", "d"]


def _wrong_shape(table: Table) -> InputError:
    cause = f"a table with a column q needs n rows of n + 1 numbers, but this one is {table.size}"
    return InputError(cause, line=table.line() or None)


def lcp_from_one(table: Table, found: Document) -> LCP:
    (m, n), cells = table.shape, table.cells
    if _has_row_q(table):
        return _lcp(table.part(range(n)), cells[-1], found, "M, with q as the last row")
    if _has_covering(table):
        layout = "M, q and the covering vector"
        return _lcp(table.part(None, range(m)), cells[:, m], found, layout, cells[:, -1])
    if n != m + 1:
        raise _wrong_shape(table)
    heads = list(map(folded, table.column_names))
    place = heads.index("q") if "q" in heads and not table.headed_q else m
    layout = f"M, with q as {'the last column' if place == m else f'column {place + 1}'}"
    if not isinstance(cells, SparseMatrix):
        columns = tuple(level[:place] + level[place + 1 :] for level in table.columns)
        square = replace(table, cells=np.delete(cells, place, axis=1), columns=columns)
        return _lcp(square, cells[:, place].copy(), found, layout)
    in_q, q = cells.columns == m, np.zeros(m, dtype=cells.dtype)
    q[cells.rows[in_q]] = cells.values[in_q]
    M = SparseMatrix((m, m), cells.rows[~in_q], cells.columns[~in_q], cells.values[~in_q])
    return _lcp(Table(M), q, found, layout)


def lcp_from_two(M: Table, vector: Table, found: Document) -> LCP:
    names = vector.row_names if vector.shape[1] == 1 else vector.column_names
    order = positions(M.row_names, names) or positions(M.column_names, names)
    return _lcp(M, dense(vector.cells).reshape(-1)[order or slice(None)], found, "M, then q")


def _lcp(M: Table, q: Array, found: Document, layout: str, d: Array | None = None) -> LCP:
    # Each row goes with the variable of its own name.
    if order := positions(M.column_names, M.row_names):
        M, q, d = M.part(order), q[order], None if d is None else d[order]
    elif (across := _numbers(M.column_names)) != sorted(across) and across != _numbers(M.row_names):
        cause = "the columns are numbered out of order; row k still goes with column k"
        found.remarks.append(Remark(cause))
    source = f"{found.source}: {layout}"
    return LCP(M.cells, q, covering=d, title=found.title, exact=found.exact, source=source)


def _numbers(names: list[str]) -> list[list[float]]:
    return [list(map(float, re.findall("[0-9]+", name))) for name in names] * _are_variables(names)
