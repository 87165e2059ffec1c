"""The evidence, in bits, that a column was calculated from the payoffs beside it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 3, 10
"""The payoffs that show how widely a block's values range."""
_ROUNDING = 0.51
"""Half a unit in the last place, and a little for the error of floats."""
_FLOAT_ERROR, _FIT_ERROR, _PLACES_ERROR = 1e-9, 1e-6, 1e-12
"""Allowed in a mean, in a least-squares fit, and in a decimal as it was read."""
_MOST_PLACES = 9
_SPREAD_FOR_ROUNDED_MEAN, _SPREAD_FOR_EXPECTATION = 20, 6
"""Among payoffs that range less widely, too many columns are such by chance."""
_SUM_BITS = 0.5
"""Sums range more widely than their terms, so a match is that much less likely."""
_MOST_SUM_BITS, _MOST_EXTREME_BITS = 6, 4
"""For each row. People's payoffs are less random than their range suggests."""
MOST_BETWEEN_BITS = 4
"""For a whole column that merely lies amid the payoffs: too few to raise a question alone."""
_WEIGHT_STEPS = 20
"""People choose probabilities in steps of 0.05."""
_EXPECTATION_BITS = 2.5
"""For each row that such probabilities explain."""


class Statistics(NamedTuple):
    """What a summary could say about a row of payoffs, and the `first` few of them."""

    total: float
    mean: float
    least: float
    greatest: float
    first: list[float]


def statistics_of(values: FloatArray) -> Statistics:
    """Cells that are no number are passed over, since a chart may have no diagonal."""
    known = values[values == values]
    if not len(known):
        return Statistics(math.nan, math.nan, math.nan, math.nan, [])
    total, least, greatest = float(known.sum()), float(known.min()), float(known.max())
    return Statistics(total, total / len(known), least, greatest, known[:_SAMPLE_COLUMNS].tolist())


def computed_bits(column: list[float], statistics: Callable[[int], Statistics]) -> float:
    """That each entry is the sum, least, greatest, rank or some mean of its row."""
    indices = range(len(column))
    sample = [value for k in indices[:_SAMPLE_ROWS] for value in statistics(k).first]
    spread = max(sample, default=0) - min(sample, default=0)
    if not spread:
        return 0
    places = max(map(_places, column))
    may_be_rounded = places or spread > _SPREAD_FOR_ROUNDED_MEAN
    tolerance = _ROUNDING * 10.0**-places if may_be_rounded else _FLOAT_ERROR
    by_size = min(math.log2(spread * 10.0**places + 1) + _SUM_BITS, _MOST_SUM_BITS)
    # Payoffs that repeat are drawn from few values; those that do not, from their whole range.
    distinct = len(set(sample))
    choices = max(distinct, spread + 1) if distinct == len(sample) else distinct
    by_choice = min(math.log2(choices), _MOST_EXTREME_BITS)
    # Equal results say little more than one of them does.
    count = (len(set(column)) + len(column)) / 2
    for summary, error, bits in (
        ("total", tolerance * bool(places), by_size),
        ("mean", tolerance, by_size - math.log2(1 + 2 * tolerance)),
        ("least", 0, by_choice),
        ("greatest", 0, by_choice),
    ):
        if all(abs(column[k] - getattr(statistics(k), summary)) <= error for k in indices):
            return count * bits
    if len(column) > 2 and sorted(column) == list(range(1, len(column) + 1)):
        ranked = [statistics(k).total for k in sorted(indices, key=column.__getitem__)]
        return len(column) * (1 + (ranked in (sorted(ranked), sorted(ranked, reverse=True))))
    between = (statistics(k).least <= column[k] <= statistics(k).greatest for k in indices)
    if spread > _SPREAD_FOR_EXPECTATION and all(between):
        return _expectation_bits(column, list(map(statistics, indices)))
    return 0


def _expectation_bits(column: list[float], rows: list[Statistics]) -> float:
    """Each entry lies amid its row. Round weights that give them all make it an expected payoff."""
    pairs = zip(column, rows, strict=True)
    bits = min(sum(row.least < value < row.greatest for value, row in pairs), MOST_BETWEEN_BITS)
    n = len(rows[0].first)
    if n >= min(len(rows) + 2, _SAMPLE_COLUMNS) or any(len(row.first) != n for row in rows):
        return bits
    system = np.array([*(row.first for row in rows), [1.0] * n])
    results = np.array([*column, 1.0])
    weights = np.round(np.linalg.lstsq(system, results)[0] * _WEIGHT_STEPS) / _WEIGHT_STEPS
    fits = np.allclose(system @ weights, results, atol=_FIT_ERROR) and weights.min() > 0
    return bits + _EXPECTATION_BITS * len(rows) if fits else bits


def _places(value: float) -> int:
    enough = (k for k in range(_MOST_PLACES) if abs(round(value, k) - value) < _PLACES_ERROR)
    return next(enough, _MOST_PLACES)
