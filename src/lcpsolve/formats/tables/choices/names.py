"""`--names`: whether a first row or column of numbers names the strategies."""

import math
import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lcpsolve.formats.tables.cells import (
    approximate_value,
    counts_up,
    is_index,
    is_pair,
    is_text,
    is_value,
    without_unit,
)
from lcpsolve.formats.tables.choices.pairs import holds_pairs
from lcpsolve.formats.tables.grid import Grid
from lcpsolve.formats.tables.labels import stands_out
from lcpsolve.formats.text.hints import Hints, ReadingOptions
from lcpsolve.formats.text.messages import quoted
from lcpsolve.formats.text.questions import Question, Refusal

_FLAGS = {(True, True): "both", (True, False): "rows", (False, True): "columns"}
_FLAGS |= {(False, False): "none"}
# What people write in the corner when the strategies are amounts.
_AXIS_TITLE = re.compile(
    r"(?i)(?:price|bid|quantity|year|effort|offer|unit|output|action|payoff)s?|"
    r"index|name|label|player.*|.+/.+"
)
_NAME_AND_NUMBER = re.compile(r"([^\d:]+?)[:\s]+[-+−]?\d[\d./]*")
_LIKELY = 4.5
"""Evidence is counted in bits: n of them are as unlikely by chance as n heads in a row."""
_LIKELY_WITHOUT_HEADER, _LIKELY_FOR_BOTH = 7.0, 9.0
"""A block of nothing but numbers seldom has names, so one margin or both need more bits."""
_SAMPLE = 12
"""Cells of a margin that are weighed; a scale of this length is far past every threshold."""
_SQUARE_BITS, _SQUARE_BITS_TWO_ROWS = 2, 1.5
"""Without the first column a square remains, as most games are; but 2 × 3 is common too."""
_CORNER_BITS = 3
"""The first column is headed like an axis, or unlike the other columns."""
_NOTATION_BITS = 3.0
"""The cells share a unit or a notation that no payoff has."""
_STEP_BITS, _START_BITS = 2, 2
"""For each step that repeats the first, and for a scale that starts 0, 1 or 1, 2."""
_SAME_NAME_BITS = 2
"""For each name after the first, if the two margins are the same."""
_ROUND, _ROUND_BITS, _MOST_ROUND_PAYOFFS = 5, 1.5, 0.7
"""Each multiple of 5 counts, unless this share of the payoffs are such multiples too."""
_FACTOR_FOR_TWO = 3
"""Two payoffs often top all the others by chance, but seldom by this factor."""
_REGULAR_BITS = 4
"""A second column with more evidence than this is a scale too, as in a matrix from a formula."""
_SMALL_PAYOFF = 3
"""Among payoffs no larger than this, a column 0, 1 is nothing unusual."""
_LONG_COUNT = 4
"""A column that counts up this far, a leading 1 aside, needs no second sign."""


class _Evidence(NamedTuple):
    """`strong` evidence is too much to go on without an answer."""

    found: bool = False
    strong: bool = False


def with_names(grids: list[Grid], hints: Hints) -> list[Grid]:
    """The grids with the margins that `--names` gives; without it, a doubt is a question."""
    if hints.names is None:
        _ask_about_names(grids, hints)
        return grids
    rows, columns = hints.names in ("both", "rows"), hints.names in ("both", "columns")
    first = _with_margins(grids[0], rows, columns)
    # A second block may leave out the names that the first has given.
    return [first] + [
        _with_margins(
            grid,
            rows and (bool(grid.rows) or grid.shape[1] not in (1, first.shape[1])),
            columns and (bool(grid.columns) or grid.shape[0] not in (1, first.shape[0])),
        )
        for grid in grids[1:]
    ]


def _with_margins(grid: Grid, rows: bool, columns: bool) -> Grid:
    """The grid with names for just the margins that are asked for."""
    if columns != bool(grid.columns):
        corner = tuple(level[0] for level in grid.rows) if columns else ()
        moved = _with_row_names(grid.transposed, columns, grid.corner).transposed
        grid = replace(moved, corner=corner)
    if rows != bool(grid.rows):
        corner = tuple(grid.column_names[:1]) if rows else ()
        grid = replace(_with_row_names(grid, rows, grid.corner), corner=corner)
    return grid


def _with_row_names(grid: Grid, named: bool, corner: tuple[str, ...]) -> Grid:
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


def _ask_about_names(grids: list[Grid], hints: Hints) -> None:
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
        raise Refusal(grid.error(0, 0, cause), [literal])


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
        return _Evidence() if is_lcp else _evidence_with_header(
            grid, grid.column_names[0]
        ), _Evidence()
    if grid.rows:
        top = _evidence_with_header(grid.transposed, grid.row_names[0], grid.ruled)
        return _Evidence(), _Evidence(True, True) if top.found and _rises_evenly(
            grid.row(0)
        ) else top
    if _both_margins_are_names(grid):
        return _Evidence(True), _Evidence(True)
    top = _Evidence(True, True) if grid.ruled else _evidence_without_header(grid.transposed)
    return _Evidence() if top.found else _evidence_without_header(grid), top


def _evidence_with_header(grid: Grid, head: str, ruled: bool = False) -> _Evidence:
    """For a first column under a header, whose first name is then the corner."""
    (m, n), side = grid.shape, grid.column(0)
    if ruled or _has_row_numbers(grid):
        return _Evidence(True, True)
    if n < 3 or m < 2:
        return _Evidence()
    if not all(map(is_value, side[:_SAMPLE] + side[-_SAMPLE:])):
        # Names such as 0, 1 and `pass`. One word among numbers may as well be a slip.
        return _Evidence(any(map(is_text, side[:_SAMPLE] + side[-_SAMPLE:])))
    bits = scale_bits(side, grid.inner_sample())
    square, axis = n == m + 1, bool(_AXIS_TITLE.fullmatch(head))
    if bits:
        bits += square * (_SQUARE_BITS if m > 2 else _SQUARE_BITS_TWO_ROWS)
        bits += _CORNER_BITS * (axis or stands_out(head, grid.column_names[1 : _SAMPLE + 1]))
    rising = approximate_value(side[0]) < approximate_value(side[-1])
    return _Evidence(bits >= _LIKELY, bits >= _LIKELY and axis and square and rising)


def _evidence_without_header(grid: Grid) -> _Evidence:
    """For a first column in a block of nothing but numbers."""
    if _has_row_numbers(grid):
        return _Evidence(True, True)
    side, top, inner = grid.column(0), grid.row(0), grid.inner_sample()
    down, across = ([abs(approximate_value(c)) for c in line[:_SAMPLE]] for line in (side, top))
    if grid.shape[1] < 3 or down == across:
        return _Evidence()
    if len(side) == 2:
        wide = any(abs(approximate_value(cell)) > _SMALL_PAYOFF for cell in inner)
        return _Evidence(counts_up(side, 0) and wide)
    following = scale_bits(grid.column(1), inner)
    bits = scale_bits(side, inner) + is_index(side) - following * (following > _REGULAR_BITS)
    return _Evidence(bits >= _LIKELY_WITHOUT_HEADER)


def _both_margins_are_names(grid: Grid) -> bool:
    """Whether the first row and column are both names, with anything at all in the corner."""
    if min(grid.shape) < 3:
        return False
    top, side, inner = grid.row(0)[1:], grid.column(0)[1:], grid.inner_sample()
    if is_text(str(grid.cells[0, 0])):
        return True
    square = grid.inner_corner
    mirrored = top == side and bool((square == square.T).all())
    bits = [scale_bits(top, inner), scale_bits(side, inner)]
    following = scale_bits(grid.row(1)[1:], inner) + scale_bits(grid.column(1)[1:], inner)
    surplus = sum(bits) + _SAME_NAME_BITS * (len(top[:_SAMPLE]) - 1) * (top == side) - following / 2
    return min(bits) > 1 and not mirrored and surplus >= _LIKELY_FOR_BOTH


def _has_row_numbers(grid: Grid) -> bool:
    """Whether a first column that counts up is more likely an index than payoffs.

    Short runs such as 0 1 are common payoffs, so they need a second sign: a square remains
    without them, or the other cells are written with a decimal point.
    """
    side, inner = grid.column(0), grid.inner_sample()
    counted = len(side) - counts_up(side, 1)
    if counted < 2 or not is_index(side):
        return False
    decimals = bool(inner) and all("." in cell for cell in inner)
    return counted >= _LONG_COUNT or grid.shape[1] == len(side) + 1 or decimals


def _rises_evenly(cells: list[str]) -> bool:
    """Whether the cells rise in equal steps through whole numbers, as bids or prices do."""
    if len(cells) < 3 or not all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells):
        return False
    steps = {high - low for low, high in pairwise(map(int, cells))}
    return int(cells[0]) > 1 and len(steps) == 1 and min(steps) > 0


def scale_bits(cells: list[str], inner: list[str]) -> float:
    """The evidence that cells are a scale, as prices, bids and years are, and unlike `inner`."""
    values = list(map(approximate_value, cells[:_SAMPLE]))
    if len(set(cells)) < len(cells) or len(cells) < 2 or any(map(math.isnan, values)):
        return 0
    others = [value for value in map(approximate_value, inner) if not math.isnan(value)]
    steps = [high - low for low, high in pairwise(values)]
    notations = {_notation(cell) for cell in cells[:_SAMPLE]}
    unlike = len(notations) == 1 and bool(inner) and notations.isdisjoint(map(_notation, inner))
    bits = _NOTATION_BITS * unlike
    if min(steps) <= 0 <= max(steps):
        return bits
    bits += math.log2(math.factorial(len(values))) - (steps[0] < 0)
    even = all(math.isclose(step, steps[0]) for step in steps)
    if min(values) < 0 and not (even and len(steps) > 1):
        return 0
    if even or all(high == 2 * low for low, high in pairwise(values)):
        bits += _STEP_BITS * (len(steps) - 1) + _START_BITS * (values[:2] in ([0, 1], [1, 2]))
    rounded = sum(value % _ROUND == 0 for value in others)
    if all(value % _ROUND == 0 for value in values) and rounded < _MOST_ROUND_PAYOFFS * len(others):
        bits += _ROUND_BITS * sum(map(bool, values))
    if others and min(values) > (1 if len(values) > 2 else _FACTOR_FOR_TWO) * max(map(abs, others)):
        bits += len(values)
    return bits


def _notation(cell: str) -> tuple[str, bool]:
    """How a number is written: its unit, and whether it has more than digits."""
    number, unit = without_unit(cell)
    return unit, not number.lstrip("-−+").isdigit()
