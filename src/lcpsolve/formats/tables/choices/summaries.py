"""The evidence, in bits, that rows or columns at the edge of a table are not payoffs.

Small games are full of coincidences, so a total of small numbers needs a second sign, such as a
name unlike the others.
"""

import math
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from lcpsolve.formats.tables import keywords, weights
from lcpsolve.formats.tables.cells import approximate_value, is_pair, pair_parts, without_unit
from lcpsolve.formats.tables.choices.arithmetic import computed_bits, share_bits
from lcpsolve.formats.tables.headers.unmarked import scale_bits
from lcpsolve.formats.tables.labels import is_index, is_series, stands_out
from lcpsolve.formats.tables.table import Table
from lcpsolve.model.labels import folded

_MOST_BEFORE, _MOST_AFTER = 2, 4  # Summaries mostly follow the payoffs, and may be several.
_SAMPLE = 10  # Rows that are weighed.


class Extras(NamedTuple):
    """`has_summary_name` says that one of them bears a name such as Total."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    has_summary_name: bool = False


def find_extras(table: Table, lone: bool = True) -> Extras | None:
    """The trimming of the table's edges that has the most evidence, if any has enough."""
    (m, n), pairs = table.shape, table.holds_pairs
    across, down = (_Columns(each, pairs, lone) for each in (table, table.transposed))
    best, most = None, 0.0
    for rows, columns in product(down.cores(), across.cores()):
        trimmed = m - len(rows) + n - len(columns)
        bits = across.bits(columns, rows) + down.bits(rows, columns)
        bits += weights.LEAVES_SQUARE * ((len(rows) == len(columns)) - (m == n))
        surplus = bits - weights.SUMMARY - weights.FURTHER_SUMMARY * (trimmed - 1)
        if trimmed and surplus >= most:
            named = not pairs and (down.ends_in_summary(rows) or across.ends_in_summary(columns))
            best, most = Extras(down.outside(rows), across.outside(columns), named), surplus
    return best


class _Columns:
    """Weighs the columns of a table that lie outside a core of payoffs."""

    def __init__(self, table: Table, pairs: bool, lone: bool) -> None:
        self.table, self.pairs, self.may_be_chart = table, pairs, lone and not pairs
        self.height, self.width = table.shape
        self.names, self.row_names = table.column_names, set(map(folded, table.row_names)) - {""}
        self.cells = [table.row(i) for i in range(min(self.height, _SAMPLE + 1))]
        value = cache(lambda cell: approximate_value(((pairs and pair_parts(cell)) or [cell])[0]))
        self.values = np.array([list(map(value, row)) for row in self.cells])
        self.bits = cache(self._bits)

    def cores(self) -> list[range]:
        """Those with evidence against every other column, in all rows or all but a few."""
        m, n = self.height, self.width
        # A summary needs two columns to sum up, unless it is named as one.
        least = 1 if n < 2 or (self.names and keywords.SUMMARY.fullmatch(self.names[-1])) else 2
        edges = product(range(_MOST_BEFORE + 1), range(_MOST_AFTER + 1))
        cores = [range(a, n - b) for a, b in edges if n - a - b >= least]
        cuts = [range(m), *(range(a, m - b) for a, b in ((0, 1), (0, 2), (1, 0)) if m - a - b > 1)]
        return [core for core in cores if any(self.bits(core, rows) >= 0 for rows in cuts)]

    def outside(self, core: range) -> tuple[int, ...]:
        return (*range(core.start), *range(core.stop, self.width))

    def ends_in_summary(self, core: range) -> bool:
        name = self.names[-1] if self.names and core.stop < self.width else ""
        # Min and Max also name strategies, so the numbers must bear the name out.
        if extreme := {"min": np.fmin, "max": np.fmax}.get(name.lower()):
            return bool((self.values[:, -1] == extreme.reduce(self.values[:, :-1], 1)).all())
        return bool(keywords.SUMMARY.fullmatch(name))

    def _bits(self, core: range, rows: range) -> float:
        """The evidence against all the columns outside the core; none if one of them has none."""
        total = 0.0
        for j in self.outside(core):
            if (bits := self._column_bits(j, core, rows)) <= 0:
                return -math.inf
            total += bits
        return total

    def _column_bits(self, j: int, core: range, rows: range) -> float:
        """The evidence against column j: that of its numbers, adjusted by its name."""
        payoffs = self.values[:, core.start : core.stop]
        sample = slice(rows.start, rows[:_SAMPLE].stop)
        numbers = computed_bits(self.values[sample, j], payoffs[sample])
        numbers = max(numbers, self._unlike_core_bits(j, core, sample, len(rows) <= _SAMPLE))
        if numbers and len(rows) < self.height <= _SAMPLE:
            # A column of sums also sums up the row of sums.
            numbers = max(numbers, computed_bits(self.values[:, j], payoffs))
        last = j == self.width - 1
        if last and len(rows) < self.height and not str(self.table.cells[-1, -1]):
            # Nobody fills in the cell where a row of maxima meets a column of minima.
            return numbers + weights.SUMMARY
        if not self.names:
            return numbers + weights.NAMELESS
        name, others = self.names[j], self.names[core.start : core[:_SAMPLE].stop]
        if last and keywords.SUMMARY.fullmatch(name):
            return numbers + weights.CERTAIN
        unmatched = self._unmatched_bits(j, core, rows, sample)
        if not numbers and not unmatched:
            return 0
        if len(others) > 1 and is_series([*others, name]):
            return numbers + weights.IN_SERIES
        credible = numbers > weights.SHORT_NAME_NEEDS or len(name) > len("Max")
        if credible and keywords.SUGGESTIVE.search(name):
            unmatched += weights.SUGGESTIVE_NAME
        elif folded(name) in self.row_names:
            numbers += weights.RIVAL_STRATEGY
        elif 0 < unmatched <= weights.UNMATCHED_NAME and len(rows) > 2:
            # Weak signs of both kinds are common where one player just has a strategy more.
            numbers *= numbers > weights.MOST_FOR_BETWEEN
        if j < core.start:
            numbers = max(numbers + weights.LEADING, 0)
        return numbers + unmatched + weights.ODD_NAME * stands_out(name, others)

    def _unmatched_bits(self, j: int, core: range, rows: range, sample: slice) -> float:
        """As in a match-up chart, the columns of the core are named like rows, and this is not."""
        is_chart = self.may_be_chart and len(core) > 1 and all(map(self._names_a_row, core))
        if not is_chart or self._names_a_row(j):
            return 0
        weak = weights.UNMATCHED_NAME / (self.width - len(core))
        if len(core) < len(self.row_names) and len(rows) == self.height:
            return weak
        # A chart is even where a strategy meets itself. Elsewhere, one player may just have a
        # strategy more, unless it also pays unlike the others.
        chart = self.values[sample, core.start : core[:_SAMPLE].stop][: len(core)]
        even = len({value for value in chart.diagonal() if value == value}) < 2 < len(core)
        low, high = np.fmin.reduce(chart, None), np.fmax.reduce(chart, None)
        # The fewer the payoffs, the further the next may stray from their range.
        leeway, column = (high - low) / (len(chart) - 1 or 1), self.values[sample, j][: len(chart)]
        inside = (low - leeway <= column) & (column <= high + leeway)
        return weights.SUMMARY if even or 2 * inside.sum() < len(chart) else weak

    def _names_a_row(self, j: int) -> bool:
        """As `Ken` and `vs Ken` do."""
        name = folded(self.names[j])
        return name in self.row_names or name.replace("_", " ").partition(" ")[2] in self.row_names

    def _unlike_core_bits(self, j: int, core: range, sample: slice, whole: bool) -> float:
        """The column is written unlike the core, or holds shares, or is a scale."""
        cells, values = [row[j] for row in self.cells[sample]], self.values[sample, j]
        if len(cells) < 2 or np.isnan(values).any():
            return 0
        if self.pairs and not any(map(is_pair, cells)):
            return weights.CERTAIN
        corner = sample, slice(core.start, core[:_SAMPLE].stop)
        known = ~np.isnan(self.values[corner])
        inner = list(map(str, self.table.cells[corner][known]))
        units, own = ({without_unit(cell)[1] for cell in set(each)} for each in (inner, cells))
        # Accountants give the currency in the first row alone.
        other_unit = own.isdisjoint(units) and (j > 0 or units != {""} or own == {"%"})
        bits = weights.SUMMARY * other_unit
        if j == 0 and self.table.rows and is_index(self.table.row_names):
            # The true row names, after the numbers that pandas or R put before them.
            bits += scale_bits(cells, inner)
        return bits + share_bits(values, self.values[corner][known], whole)
