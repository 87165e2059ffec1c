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
    LARGEST_ROUGH,
    halves,
    is_index,
    is_pair,
    rough,
    undressed,
)
from lcpsolve.formats.tables.choices.arithmetic import computed_bits, line_of
from lcpsolve.formats.tables.choices.names import scale_bits
from lcpsolve.formats.tables.choices.pairs import holds_pairs
from lcpsolve.formats.tables.grid import Grid
from lcpsolve.formats.tables.labels import is_series, stands_out
from lcpsolve.model.labels import folded
from lcpsolve.model.numbers import Array

_SUMMARY = re.compile(
    r"(?i)(?:(?:grand|row|column) )?(?:totals?|totale|sum|summe|gesamt|mean|average|"
    r"minim(?:um|a)|maxim(?:um|a)|maximin|minimax|probabilit(?:y|ies)):?|"
    r"(?:row|col|column) (?:min|max)"
)
_SUGGESTIVE = re.compile(r"(?i)tot|s[uo]mm?|m[ií]n|m[aá]x|avg|m[eé]di|prob|expect|rank|^all$|[Σ∑%]")
_LIKELY = 7.5
_FURTHER_LINE = 2.5
_WEAK = 4.0
"""The most that a line gets for merely lying amid the payoffs."""
_MOST_BEFORE, _MOST_AFTER = 2, 4
_SAMPLE = 10


@dataclass(frozen=True)
class Extras:
    """`named_so` says that one of them bears a name such as Total."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    named_so: bool = False


def find_extras(grid: Grid, lone: bool = True) -> Extras | None:
    """The trimming of the block's edges that has the most evidence, if any has enough."""
    m, n = grid.shape
    pairs = holds_pairs(grid)
    across, down = (_Columns(each, pairs, lone) for each in (grid, grid.transposed))
    best, most = None, 0.0
    for rows, columns in product(down.cores(), across.cores()):
        if trimmed := m - len(rows) + n - len(columns):
            bits = across.bits(columns, rows) + down.bits(rows, columns)
            bits += 1.5 * ((len(rows) == len(columns)) - (m == n))
            if (surplus := bits - _LIKELY - _FURTHER_LINE * (trimmed - 1)) >= most:
                best, most = (rows, columns), surplus
    if best is None:
        return None
    rows, columns = best
    named_so = not pairs and (down.ends_in_summary(rows) or across.ends_in_summary(columns))
    return Extras(down.outside(rows), across.outside(columns), named_so)


class _Columns:
    """Weighs the columns of a grid that lie outside a core of payoffs."""

    def __init__(self, grid: Grid, pairs: bool, lone: bool) -> None:
        self.grid, self.pairs = grid, pairs
        self.may_be_chart = lone and not pairs
        self.height, self.width = grid.shape
        self.names = grid.column_names
        self.row_names = set(map(folded, grid.row_names)) - {""}
        self.value = cache(lambda i, j: self._rough(self.cell(i, j)))
        self.values = cache(self._values)
        self.line = cache(lambda i, core: line_of(self.values(i)[core.start : core.stop]))
        self.unit = cache(lambda cell: undressed(cell)[1])

    def cell(self, i: int, j: int) -> str:
        return str(self.grid.cells[i, j])

    def _rough(self, cell: str) -> float:
        parts = halves(cell) if self.pairs else None
        return rough(parts[0] if parts else cell)

    def _values(self, i: int) -> Array:
        try:
            values: Array = self.grid.cells[i].astype(float)
        except (ValueError, TypeError, OverflowError):
            values = np.array(list(map(self._rough, self.grid.row(i))))
        return np.where(abs(values) < LARGEST_ROUGH, values, math.nan)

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
            lines = (self.line(i, range(last)) for i in range(self.height))
            return all(self.value(i, last) == getattr(x, extreme) for i, x in enumerate(lines))
        return bool(_SUMMARY.fullmatch(name))

    def bits(self, core: range, rows: range) -> float:
        """The evidence against all the columns outside the core; none if one of them has none."""
        total = 0.0
        for j in self.outside(core):
            if (bits := self._bits(j, core, rows)) <= 0:
                return -math.inf
            total += bits
        return total

    def _bits(self, j: int, core: range, rows: range) -> float:
        numbers = max(self._computed(j, core, rows[:_SAMPLE]), self._unlike(j, core, rows))
        if numbers and len(rows) < self.height <= _SAMPLE:
            # A column of sums also sums up the row of sums.
            numbers = max(numbers, self._computed(j, core, range(self.height)))
        if j == self.width - 1 and len(rows) < self.height and not str(self.grid.cells[-1, -1]):
            # Nobody fills in the cell where a row of maxima meets a column of minima.
            return numbers + _LIKELY
        if not self.names:
            return numbers - 5
        name, others = self.names[j], self.names[core.start : core.stop][:_SAMPLE]
        if j == self.width - 1 and _SUMMARY.fullmatch(name):
            return numbers + 2 * _LIKELY
        unmatched = self._unmatched(j, core, rows)
        if not numbers and not unmatched:
            return 0
        if len(others) > 1 and is_series([*others, name]):
            return numbers - 4
        # Min and Max name strategies too, so they need more than to lie amid their rows.
        suggestive = bool(_SUGGESTIVE.search(name)) and (numbers > 3 or len(name) > 3)
        if folded(name) in self.row_names and not suggestive:
            # A strategy of the other player too, unless both are totals, each with its evidence.
            numbers -= 3
        if 0 < unmatched < _WEAK and numbers <= _WEAK and len(rows) > 2 and not suggestive:
            # Both are common where one player just has a strategy more.
            numbers = 0
        if j < core.start:
            numbers = max(numbers - 2, 0)
        return numbers + unmatched + 5 * suggestive + 3 * stands_out(name, others)

    def _unmatched(self, j: int, core: range, rows: range) -> float:
        """As in a match-up chart, the columns of the core are named like rows, and this is not."""
        if not self.may_be_chart or len(core) < 2 or self._names_a_row(j):
            return 0
        if not all(map(self._names_a_row, core)):
            return 0
        weak = 3.5 / (self.width - len(core))
        if len(core) < len(self.row_names) and len(rows) == self.height:
            return weak
        # A chart is even where a strategy meets itself. Elsewhere, one player may just have a
        # strategy more, unless it also pays unlike the others.
        glance = list(zip(rows[:_SAMPLE], core, strict=False))
        even = len(set(_known([self.value(i, k) for i, k in glance]))) < 2 < len(core)
        inner = _known([self.value(i, k) for i, _ in glance for k in core[:_SAMPLE]]) or [0]
        # The fewer the payoffs, the further the next may stray from their range.
        leeway = (max(inner) - min(inner)) / (len(glance) - 1 or 1)
        low, high = min(inner) - leeway, max(inner) + leeway
        apart = sum(not low <= self.value(i, j) <= high for i, _ in glance)
        return _LIKELY if even or 2 * apart > len(glance) else weak

    def _names_a_row(self, j: int) -> bool:
        """As `Ken` and `vs Ken` do."""
        name = folded(self.names[j])
        return name in self.row_names or name.replace("_", " ").partition(" ")[2] in self.row_names

    def _computed(self, j: int, core: range, rows: range) -> float:
        column = [self.value(i, j) for i in rows]
        if len(core) < 2 or len(rows) < 2 or any(map(math.isnan, column)):
            return 0
        return computed_bits(column, lambda k: self.line(rows[k], core))

    def _unlike(self, j: int, core: range, rows: range) -> float:
        """The column is written unlike the core, or holds shares, or is a scale."""
        cells = [self.cell(i, j) for i in rows[:_SAMPLE]]
        values = [self.value(i, j) for i in rows[:_SAMPLE]]
        if len(cells) < 2 or any(map(math.isnan, values)):
            return 0
        if self.pairs and not any(map(is_pair, cells)):
            return 2 * _LIKELY
        places = [(i, k) for i in rows[:6] for k in core[:6] if not math.isnan(self.value(i, k))]
        inner = [self.cell(i, k) for i, k in places]
        others = [self.value(i, k) for i, k in places]
        units, own = set(map(self.unit, inner)), set(map(self.unit, cells))
        # Accountants give the currency in the first row alone.
        bits = _LIKELY * (own.isdisjoint(units) and (j > 0 or units != {""} or own == {"%"}))
        whole = all(value % 1 == 0 for value in others)
        if len(rows) == len(values) and min(values) >= 0 and sum(map(bool, values)) > 1:
            if abs(sum(values) - 1) < 0.011:
                bits += 3 + 5 * (whole or not all(0 <= value <= 1 for value in others))
            elif abs(sum(values) - 100) < 0.11:
                bits += 4
        if whole and len(set(values)) > 1:
            bits += 2.5 * sum(value % 1 > 0 for value in values)
        if j == 0 and self.grid.rows and is_index(self.grid.row_names):
            # The true row names, after the numbers that pandas or R put before them.
            bits += scale_bits(cells, inner)
        return bits


def _known(values: list[float]) -> list[float]:
    return [value for value in values if not math.isnan(value)]
