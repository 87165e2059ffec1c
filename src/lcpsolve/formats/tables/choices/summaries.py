"""The evidence that rows or columns at the edge of a block are not payoffs.

It is counted in bits, as in `names`. Small games are full of coincidences, so a total of small
numbers needs a second sign, such as a name unlike the others.
"""

import math
import re
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np

from lcpsolve.formats.tables.cells import (
    LARGEST_APPROXIMATED,
    approximate_value,
    is_index,
    is_pair,
    pair_parts,
    without_unit,
)
from lcpsolve.formats.tables.choices.arithmetic import (
    MOST_BETWEEN_BITS,
    computed_bits,
    statistics_of,
)
from lcpsolve.formats.tables.choices.names import scale_bits
from lcpsolve.formats.tables.choices.pairs import holds_pairs
from lcpsolve.formats.tables.grid import Grid
from lcpsolve.formats.tables.labels import is_series, stands_out
from lcpsolve.model.labels import folded
from lcpsolve.model.numbers import FloatArray

_SUMMARY = re.compile(
    r"(?i)(?:(?:grand|row|column) )?(?:totals?|totale|sum|summe|gesamt|mean|average|"
    r"minim(?:um|a)|maxim(?:um|a)|maximin|minimax|probabilit(?:y|ies)):?|"
    r"(?:row|col|column) (?:min|max)"
)
_SUGGESTIVE = re.compile(r"(?i)tot|s[uo]mm?|m[ií]n|m[aá]x|avg|m[eé]di|prob|expect|rank|^all$|[Σ∑%]")
_MOST_BEFORE, _MOST_AFTER = 2, 4
"""Extra lines at either edge. Summaries mostly follow the payoffs, and may be several."""
_SAMPLE, _NOTATION_SAMPLE = 10, 6
"""Rows that are weighed, and rows and columns that show how the payoffs are written."""
_SHARE_ERROR, _PERCENT_ERROR = 0.011, 0.11
"""Rounded shares, such as three times 0.33 or 33.3, miss their sum by a unit in the last place."""
_SHORT_NAME = len("Max")

_LIKELY, _FURTHER_LINE = 7.5, 2.5
"""The bits that raise a question about one line, and about each further one."""
_CERTAIN = 2 * _LIKELY
"""For a sign that must raise the question whatever speaks against it."""
_SQUARE_BITS = 1.5
"""Most games are square: a trimming gains this by making a square, and loses it by ending one."""
_SUGGESTIVE_BITS, _ODD_NAME_BITS = 5, 3
"""The name has a part of a word like `total` or `mean`, or is formed unlike the others."""
_SHORT_NAME_NEEDS = 3
"""Min and Max name strategies too, so their numbers must give more bits than this."""
_UNMATCHED_BITS = 3.5
"""Shared by the columns that are named like no row: one player may just have more strategies."""
_SHARES_BITS, _ONLY_SHARES_BITS, _PERCENT_BITS = 3, 5, 4
"""The column sums to 1; the payoffs, moreover, cannot be shares; the column sums to 100."""
_FRACTION_BITS = 2.5
"""For each fraction beside payoffs that are all whole."""
_NAMELESS_PENALTY = 5
"""Whoever adds a summary nearly always names it."""
_SERIES_PENALTY, _ROW_NAME_PENALTY = 4, 3
"""The name continues a series of strategies, or is a strategy of the other player."""
_LEADING_PENALTY = 2
"""A summary seldom stands before what it sums up."""


@dataclass(frozen=True)
class Extras:
    """`has_summary_name` says that one of them bears a name such as Total."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    has_summary_name: bool = False


def find_extras(grid: Grid, lone: bool = True) -> Extras | None:
    """The trimming of the block's edges that has the most evidence, if any has enough."""
    m, n = grid.shape
    pairs = holds_pairs(grid)
    across, down = (_Columns(each, pairs, lone) for each in (grid, grid.transposed))
    best, most = None, 0.0
    for rows, columns in product(down.cores(), across.cores()):
        if trimmed := m - len(rows) + n - len(columns):
            bits = across.bits(columns, rows) + down.bits(rows, columns)
            bits += _SQUARE_BITS * ((len(rows) == len(columns)) - (m == n))
            if (surplus := bits - _LIKELY - _FURTHER_LINE * (trimmed - 1)) >= most:
                best, most = (rows, columns), surplus
    if best is None:
        return None
    rows, columns = best
    has_summary_name = not pairs and (down.ends_in_summary(rows) or across.ends_in_summary(columns))
    return Extras(down.outside(rows), across.outside(columns), has_summary_name)


class _Columns:
    """Weighs the columns of a grid that lie outside a core of payoffs."""

    def __init__(self, grid: Grid, pairs: bool, lone: bool) -> None:
        self.grid, self.pairs = grid, pairs
        self.may_be_chart = lone and not pairs
        self.height, self.width = grid.shape
        self.names = grid.column_names
        self.row_names = set(map(folded, grid.row_names)) - {""}
        self.value = cache(lambda i, j: self._approximate(self.cell(i, j)))
        self.values = cache(self._values)
        self.statistics = cache(
            lambda i, core: statistics_of(self.values(i)[core.start : core.stop])
        )
        self.unit = cache(lambda cell: without_unit(cell)[1])

    def cell(self, i: int, j: int) -> str:
        return str(self.grid.cells[i, j])

    def _approximate(self, cell: str) -> float:
        parts = pair_parts(cell) if self.pairs else None
        return approximate_value(parts[0] if parts else cell)

    def _values(self, i: int) -> FloatArray:
        try:
            values: FloatArray = self.grid.cells[i].astype(float)
        except (ValueError, TypeError, OverflowError):
            values = np.array(list(map(self._approximate, self.grid.row(i))))
        return np.where(abs(values) < LARGEST_APPROXIMATED, values, math.nan)

    def cores(self) -> list[range]:
        """Those with evidence against every other column, in all rows or all but a few."""
        m, n = self.height, self.width
        # A summary needs two columns to sum up, unless it is named as one.
        least = 1 if n < 2 or (self.names and _SUMMARY.fullmatch(self.names[-1])) else 2
        edges = product(range(_MOST_BEFORE + 1), range(_MOST_AFTER + 1))
        cores = [range(a, n - b) for a, b in edges if n - a - b >= least]
        cuts = [range(m), *(range(a, m - b) for a, b in ((0, 1), (0, 2), (1, 0)) if m - a - b > 1)]
        return [core for core in cores if any(self.bits(core, rows) >= 0 for rows in cuts)]

    def outside(self, core: range) -> tuple[int, ...]:
        return (*range(core.start), *range(core.stop, self.width))

    def ends_in_summary(self, core: range) -> bool:
        name = self.names[-1] if self.names and core.stop < self.width else ""
        # Min and Max also name strategies, so the numbers must bear the name out.
        if extreme := {"min": "least", "max": "greatest"}.get(name.lower()):
            last = self.width - 1
            rows = (self.statistics(i, range(last)) for i in range(self.height))
            return all(self.value(i, last) == getattr(x, extreme) for i, x in enumerate(rows))
        return bool(_SUMMARY.fullmatch(name))

    def bits(self, core: range, rows: range) -> float:
        """The evidence against all the columns outside the core; none if one of them has none."""
        total = 0.0
        for j in self.outside(core):
            if (bits := self._column_bits(j, core, rows)) <= 0:
                return -math.inf
            total += bits
        return total

    def _column_bits(self, j: int, core: range, rows: range) -> float:
        """The evidence against column j: that of its numbers, adjusted by its name."""
        numbers = max(
            self._computed_bits(j, core, rows[:_SAMPLE]), self._unlike_core_bits(j, core, rows)
        )
        if numbers and len(rows) < self.height <= _SAMPLE:
            # A column of sums also sums up the row of sums.
            numbers = max(numbers, self._computed_bits(j, core, range(self.height)))
        if j == self.width - 1 and len(rows) < self.height and not str(self.grid.cells[-1, -1]):
            # Nobody fills in the cell where a row of maxima meets a column of minima.
            return numbers + _LIKELY
        if not self.names:
            return numbers - _NAMELESS_PENALTY
        name, others = self.names[j], self.names[core.start : core.stop][:_SAMPLE]
        if j == self.width - 1 and _SUMMARY.fullmatch(name):
            return numbers + _CERTAIN
        unmatched = self._unmatched_bits(j, core, rows)
        if not numbers and not unmatched:
            return 0
        if len(others) > 1 and is_series([*others, name]):
            return numbers - _SERIES_PENALTY
        credible = numbers > _SHORT_NAME_NEEDS or len(name) > _SHORT_NAME
        suggestive = credible and bool(_SUGGESTIVE.search(name))
        if folded(name) in self.row_names and not suggestive:
            # A strategy of the other player too, unless both are totals, each with its evidence.
            numbers -= _ROW_NAME_PENALTY
        both_weak = 0 < unmatched <= _UNMATCHED_BITS and numbers <= MOST_BETWEEN_BITS
        if both_weak and len(rows) > 2 and not suggestive:
            # Both are common where one player just has a strategy more.
            numbers = 0
        if j < core.start:
            numbers = max(numbers - _LEADING_PENALTY, 0)
        odd = stands_out(name, others)
        return numbers + unmatched + _SUGGESTIVE_BITS * suggestive + _ODD_NAME_BITS * odd

    def _unmatched_bits(self, j: int, core: range, rows: range) -> float:
        """As in a match-up chart, the columns of the core are named like rows, and this is not."""
        if not self.may_be_chart or len(core) < 2 or self._names_a_row(j):
            return 0
        if not all(map(self._names_a_row, core)):
            return 0
        weak = _UNMATCHED_BITS / (self.width - len(core))
        if len(core) < len(self.row_names) and len(rows) == self.height:
            return weak
        # A chart is even where a strategy meets itself. Elsewhere, one player may just have a
        # strategy more, unless it also pays unlike the others.
        sample = list(zip(rows[:_SAMPLE], core, strict=False))
        even = len(set(_without_nan([self.value(i, k) for i, k in sample]))) < 2 < len(core)
        inner = _without_nan([self.value(i, k) for i, _ in sample for k in core[:_SAMPLE]]) or [0]
        # The fewer the payoffs, the further the next may stray from their range.
        leeway = (max(inner) - min(inner)) / (len(sample) - 1 or 1)
        low, high = min(inner) - leeway, max(inner) + leeway
        apart = sum(not low <= self.value(i, j) <= high for i, _ in sample)
        return _LIKELY if even or 2 * apart > len(sample) else weak

    def _names_a_row(self, j: int) -> bool:
        """As `Ken` and `vs Ken` do."""
        name = folded(self.names[j])
        return name in self.row_names or name.replace("_", " ").partition(" ")[2] in self.row_names

    def _computed_bits(self, j: int, core: range, rows: range) -> float:
        column = [self.value(i, j) for i in rows]
        if len(core) < 2 or len(rows) < 2 or any(map(math.isnan, column)):
            return 0
        return computed_bits(column, lambda k: self.statistics(rows[k], core))

    def _unlike_core_bits(self, j: int, core: range, rows: range) -> float:
        """The column is written unlike the core, or holds shares, or is a scale."""
        cells = [self.cell(i, j) for i in rows[:_SAMPLE]]
        values = [self.value(i, j) for i in rows[:_SAMPLE]]
        if len(cells) < 2 or any(map(math.isnan, values)):
            return 0
        if self.pairs and not any(map(is_pair, cells)):
            return _CERTAIN
        corner = product(rows[:_NOTATION_SAMPLE], core[:_NOTATION_SAMPLE])
        places = [(i, k) for i, k in corner if not math.isnan(self.value(i, k))]
        inner = [self.cell(i, k) for i, k in places]
        others = [self.value(i, k) for i, k in places]
        units, own = set(map(self.unit, inner)), set(map(self.unit, cells))
        # Accountants give the currency in the first row alone.
        bits = _LIKELY * (own.isdisjoint(units) and (j > 0 or units != {""} or own == {"%"}))
        whole = all(value % 1 == 0 for value in others)
        if len(rows) == len(values) and min(values) >= 0 and sum(map(bool, values)) > 1:
            if abs(sum(values) - 1) < _SHARE_ERROR:
                only_shares = whole or not all(0 <= value <= 1 for value in others)
                bits += _SHARES_BITS + _ONLY_SHARES_BITS * only_shares
            elif abs(sum(values) - 100) < _PERCENT_ERROR:
                bits += _PERCENT_BITS
        if whole and len(set(values)) > 1:
            bits += _FRACTION_BITS * sum(value % 1 > 0 for value in values)
        if j == 0 and self.grid.rows and is_index(self.grid.row_names):
            # The true row names, after the numbers that pandas or R put before them.
            bits += scale_bits(cells, inner)
        return bits


def _without_nan(values: list[float]) -> list[float]:
    return [value for value in values if not math.isnan(value)]
