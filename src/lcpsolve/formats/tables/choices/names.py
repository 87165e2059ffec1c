"""`--names`: whether a first row or column of numbers names the strategies."""

import math
import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lcpsolve.formats.tables.cells import (
    counts_up,
    is_index,
    is_pair,
    is_text,
    is_value,
    rough,
    undressed,
)
from lcpsolve.formats.tables.choices.pairs import holds_pairs
from lcpsolve.formats.tables.grid import Grid
from lcpsolve.formats.tables.labels import stands_out
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.questions import Fault, Question

_FLAGS = {(True, True): "both", (True, False): "rows", (False, True): "columns"}
_FLAGS |= {(False, False): "none"}
# What people write in the corner when the strategies are amounts.
_AXIS = re.compile(
    r"(?i)(?:price|bid|quantity|year|effort|offer|unit|output|action|payoff)s?|"
    r"index|name|label|player.*|.+/.+"
)
_NAME_AND_NUMBER = re.compile(r"([^\d:]+?)[:\s]+[-+−]?\d[\d./]*")
_LIKELY = 4.5
"""Evidence is counted in bits: n of them are as unlikely by chance as n heads in a row."""
_LIKELY_UNMARKED = 7.0
_SAMPLE = 12


class _Evidence(NamedTuple):
    """`strong` evidence is too much to go on without an answer."""

    found: bool = False
    strong: bool = False


def with_names(grids: list[Grid], hints: Hints) -> list[Grid]:
    if hints.names is None:
        _ask(grids, hints)
        return grids
    rows, columns = hints.names in ("both", "rows"), hints.names in ("both", "columns")
    first = _named(grids[0], rows, columns)
    # A second block may leave out the names that the first has given.
    return [first] + [
        _named(
            grid,
            rows and (bool(grid.rows) or grid.shape[1] not in (1, first.shape[1])),
            columns and (bool(grid.columns) or grid.shape[0] not in (1, first.shape[0])),
        )
        for grid in grids[1:]
    ]


def _named(grid: Grid, rows: bool, columns: bool) -> Grid:
    if columns != bool(grid.columns):
        corner = tuple(level[0] for level in grid.rows) if columns else ()
        moved = _with_side(grid.transposed, columns, grid.corner).transposed
        grid = replace(moved, corner=corner)
    if rows != bool(grid.rows):
        corner = tuple(grid.column_names[:1]) if rows else ()
        grid = replace(_with_side(grid, rows, grid.corner), corner=corner)
    return grid


def _with_side(grid: Grid, named: bool, corner: tuple[str, ...]) -> Grid:
    """Makes the first column the row names, or the row names a first column."""
    if named:
        if grid.shape[1] < 2:
            raise grid.error(0, 0, "no payoffs are left beside the names; correct --names")
        return replace(grid.part(None, range(1, grid.shape[1])), rows=(grid.column(0),))
    head = corner[-1] if corner else ""
    return replace(
        grid,
        cells=np.column_stack([np.array(grid.row_names), grid.cells.astype(str)]).astype(object),
        origins=np.column_stack([grid.origins[:, 0], grid.origins]),
        rows=(),
        columns=tuple([head, *level] for level in grid.columns),
    )


def _ask(grids: list[Grid], hints: Hints) -> None:
    # An index or a header would be in both blocks; in one alone, it is a coincidence.
    sides, tops = zip(*map(_evidence, grids), strict=True)
    side, top = min(sides), min(tops)
    grid = grids[0]
    rows, columns = bool(grid.rows), bool(grid.columns)
    literal: ReadingOptions = {"names": _FLAGS[rows, columns]}
    if hints.kind is None and len(grids) == 1:
        _refuse_payoffs_in_names(grid, literal)
    if not (side.found or top.found):
        return
    margins = "first row and column" if side.found and top.found else "first column"
    cause = f"the {margins if side.found else 'first row'} may hold names, not payoffs"
    likely: ReadingOptions = {"names": _FLAGS[rows or side.found, columns or top.found]}
    raise Question(cause, [likely, literal], literal, not (side.strong or top.strong))


def _refuse_payoffs_in_names(grid: Grid, literal: ReadingOptions) -> None:
    """In names that end in a number, such as `Bid 1` and `Bid 2`, the word is the same."""
    names = grid.row_names[:_SAMPLE]
    stems = {found[1] for found in map(_NAME_AND_NUMBER.fullmatch, names) if found}
    if not grid.columns and len(stems) == len(names) > 1:
        cause = f"the name {quoted(names[0])} seems to end in a payoff; put a separator before it"
        raise Fault(grid.error(0, 0, cause), [literal])


def _evidence(grid: Grid) -> tuple[_Evidence, _Evidence]:
    """That the first column names the rows, and that the first row names the columns."""
    m, n = grid.shape
    if (grid.rows and grid.columns) or m < 2 or n < 2:
        return _Evidence(), _Evidence()
    if holds_pairs(grid):
        # Among pairs, a line of names gives itself away.
        left, upper = (not any(map(is_pair, line)) for line in (grid.column(0), grid.row(0)))
        return _Evidence(left and not grid.rows), _Evidence(upper and not grid.columns)
    if grid.columns:
        is_lcp = n == m + 1 and grid.column_names[-1].lower() == "q"
        return _Evidence() if is_lcp else _marked(grid, grid.column_names[0]), _Evidence()
    if grid.rows:
        top = _marked(grid.transposed, grid.row_names[0], grid.ruled)
        return _Evidence(), _Evidence(True, True) if top.found and _is_ladder(grid.row(0)) else top
    if _frame_the_rest(grid):
        return _Evidence(True), _Evidence(True)
    top = _Evidence(True, True) if grid.ruled else _unmarked(grid.transposed)
    return _Evidence() if top.found else _unmarked(grid), top


def _marked(grid: Grid, head: str, ruled: bool = False) -> _Evidence:
    """For a first column under a header, whose first name is then the corner."""
    (m, n), side = grid.shape, grid.column(0)
    if ruled or _counts_lines(grid):
        return _Evidence(True, True)
    if n < 3 or m < 2:
        return _Evidence()
    if not all(map(is_value, side[:_SAMPLE] + side[-_SAMPLE:])):
        # Names such as 0, 1 and `pass`. One word among numbers may as well be a slip.
        return _Evidence(any(map(is_text, side[:_SAMPLE] + side[-_SAMPLE:])))
    bits = scale_bits(side, grid.glance())
    square, axis = n == m + 1, bool(_AXIS.fullmatch(head))
    if bits:
        bits += (1.5 if m < 3 else 2) * square + 3 * (
            axis or stands_out(head, grid.column_names[1 : _SAMPLE + 1])
        )
    rising = rough(side[0]) < rough(side[-1])
    return _Evidence(bits >= _LIKELY, bits >= _LIKELY and axis and square and rising)


def _unmarked(grid: Grid) -> _Evidence:
    """For a first column in a block of nothing but numbers."""
    if _counts_lines(grid):
        return _Evidence(True, True)
    side, top, inner = grid.column(0), grid.row(0), grid.glance()
    mirrored = [abs(rough(cell)) for cell in side[:_SAMPLE]] == [
        abs(rough(cell)) for cell in top[:_SAMPLE]
    ]
    if grid.shape[1] < 3 or mirrored:
        return _Evidence()
    if len(side) == 2:
        wide = any(abs(rough(cell)) > 3 for cell in inner)
        return _Evidence(counts_up(side, 0) and wide)
    # In a matrix made by a formula, the next column is as regular as the first.
    following = scale_bits(grid.column(1), inner)
    bits = scale_bits(side, inner) + is_index(side) - following * (following > 4)
    return _Evidence(bits >= _LIKELY_UNMARKED)


def _frame_the_rest(grid: Grid) -> bool:
    """Whether the first row and column are both names, with anything at all in the corner."""
    if min(grid.shape) < 3:
        return False
    top, side, inner = grid.row(0)[1:], grid.column(0)[1:], grid.glance()
    if is_text(str(grid.cells[0, 0])):
        return True
    square = grid.cells[1:9, 1:9]
    mirrored = top == side and bool((square == square.T).all())
    bits = [scale_bits(top, inner), scale_bits(side, inner)]
    following = scale_bits(grid.row(1)[1:], inner) + scale_bits(grid.column(1)[1:], inner)
    surplus = sum(bits) + 2 * (len(top[:_SAMPLE]) - 1) * (top == side) - following / 2
    return min(bits) > 1 and not mirrored and surplus >= _LIKELY_UNMARKED + 2


def _counts_lines(grid: Grid) -> bool:
    """Whether a first column that counts up is more likely an index than payoffs.

    Short runs such as 0 1 are common payoffs, so they need a second sign: a square remains
    without them, or the other cells are written with a decimal point.
    """
    side, inner = grid.column(0), grid.glance()
    counted = len(side) - counts_up(side, 1)
    if counted < 2 or not is_index(side):
        return False
    decimals = bool(inner) and all("." in cell for cell in inner)
    return counted >= 4 or grid.shape[1] == len(side) + 1 or decimals


def _is_ladder(cells: list[str]) -> bool:
    """Whether the cells rise in equal steps through whole numbers, as bids or prices do."""
    if len(cells) < 3 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return False
    steps = {high - low for low, high in pairwise(map(int, cells))}
    return int(cells[0]) > 1 and len(steps) == 1 and min(steps) > 0


def scale_bits(cells: list[str], inner: list[str]) -> float:
    """The evidence that cells are a scale, as prices, bids and years are, and unlike `inner`."""
    values = list(map(rough, cells[:_SAMPLE]))
    if len(set(cells)) < len(cells) or len(cells) < 2 or any(map(math.isnan, values)):
        return 0
    others = [value for value in map(rough, inner) if not math.isnan(value)]
    steps = [high - low for low, high in pairwise(values)]
    dress = {_dress(cell) for cell in cells[:_SAMPLE]}
    bits = 3.0 * (len(dress) == 1 and bool(inner) and dress.isdisjoint(map(_dress, inner)))
    if min(steps) <= 0 <= max(steps):
        return bits
    bits += math.log2(math.factorial(len(values))) - (steps[0] < 0)
    even = all(math.isclose(step, steps[0]) for step in steps)
    if min(values) < 0 and not (even and len(steps) > 1):
        return 0
    if even or all(high == 2 * low for low, high in pairwise(values)):
        bits += 2 * (len(steps) - 1) + 2 * (values[:2] in ([0, 1], [1, 2]))
    rounded = sum(value % 5 == 0 for value in others)
    if all(value % 5 == 0 for value in values) and rounded < 0.7 * len(others):
        bits += 1.5 * sum(map(bool, values))
    # Two payoffs often top all the others by chance, but seldom by much.
    if others and min(values) > (1 if len(values) > 2 else 3) * max(map(abs, others)):
        bits += len(values)
    return bits


def _dress(cell: str) -> tuple[str, bool]:
    """How a number is written: its unit, and whether it has more than digits."""
    number, unit = undressed(cell)
    return unit, not number.lstrip("-−+").isdigit()
