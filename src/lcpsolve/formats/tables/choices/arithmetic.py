"""The evidence, in bits, that a column was calculated from the payoffs beside it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array

_GLANCE = 10


class Line(NamedTuple):
    """What a summary could say about a row of payoffs, and the `first` few of them."""

    total: float
    mean: float
    least: float
    greatest: float
    first: list[float]


def line_of(values: Array) -> Line:
    """Cells that are no number are passed over, since a chart may have no diagonal."""
    known = values[values == values]
    if not len(known):
        return Line(math.nan, math.nan, math.nan, math.nan, [])
    total, least, greatest = float(known.sum()), float(known.min()), float(known.max())
    return Line(total, total / len(known), least, greatest, known[:_GLANCE].tolist())


def computed_bits(column: list[float], line: Callable[[int], Line]) -> float:
    """That each entry is the sum, least, greatest, rank or some mean of its `line`."""
    indices = range(len(column))
    glance = [value for k in indices[:3] for value in line(k).first]
    spread = max(glance, default=0) - min(glance, default=0)
    if not spread:
        return 0
    places = max(map(_places, column))
    # A rounded mean proves little where the numbers are few and whole.
    slack = 0.51 * 10.0**-places if places or spread > 20 else 1e-9
    by_size = min(math.log2(spread * 10.0**places + 1) + 0.5, 6)
    # Payoffs that repeat are drawn from few values; those that do not, from their whole range.
    choices = len(set(glance))
    by_choice = min(math.log2(max(choices, (spread + 1) * (choices == len(glance)))), 4)
    # Equal results say little more than one of them does.
    count = (len(set(column)) + len(column)) / 2
    for summary, error, bits in (
        ("total", slack * bool(places), by_size),
        ("mean", slack, by_size - math.log2(1 + 2 * slack)),
        ("least", 0, by_choice),
        ("greatest", 0, by_choice),
    ):
        if all(abs(column[k] - getattr(line(k), summary)) <= error for k in indices):
            return count * bits
    if len(column) > 2 and sorted(column) == list(range(1, len(column) + 1)):
        ranked = [line(k).total for k in sorted(indices, key=column.__getitem__)]
        return len(column) * (1 + (ranked in (sorted(ranked), sorted(ranked, reverse=True))))
    if spread > 6 and all(line(k).least <= column[k] <= line(k).greatest for k in indices):
        return _expectation_bits(column, list(map(line, indices)))
    return 0


def _expectation_bits(column: list[float], lines: list[Line]) -> float:
    """Each entry lies amid its row. Round weights that give them all make it an expected payoff."""
    pairs = zip(column, lines, strict=True)
    bits = min(sum(line.least < value < line.greatest for value, line in pairs), 4)
    n = len(lines[0].first)
    if n >= min(len(lines) + 2, _GLANCE) or any(len(line.first) != n for line in lines):
        return bits
    system = np.array([*(line.first for line in lines), [1.0] * n])
    results = np.array([*column, 1.0])
    weights = np.round(np.linalg.lstsq(system, results)[0] * 20) / 20
    fits = np.allclose(system @ weights, results, atol=1e-6) and weights.min() > 0
    return bits + 2.5 * len(lines) if fits else bits


def _places(value: float) -> int:
    return next((k for k in range(9) if abs(round(value, k) - value) < 1e-12), 9)
