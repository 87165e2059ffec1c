"""The evidence, in bits, that a column was calculated from the payoffs beside it."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

_GLANCE = 10


def computed_bits(column: list[float], row: Callable[[int], list[float]]) -> float:
    """That each entry is the sum, least, greatest, rank or some mean of its `row`."""
    # A chart may have no diagonal. Most columns fail in their first row, so no other is fetched.
    line = cache(lambda k: known(row(k)))
    indices = range(len(column))
    glance = [value for k in indices[:3] for value in line(k)[:_GLANCE]]
    spread = max(glance, default=0) - min(glance, default=0)
    if not spread:
        return 0
    places = max(map(_places, column))
    # A rounded mean proves little where the numbers are few and whole.
    slack = 0.51 * 10.0**-places if places or spread > 20 else 1e-9
    by_size = min(math.log2(spread * 10.0**places + 1) + 0.5, 6)
    by_choice = min(math.log2(len(set(glance))), 4)
    # Equal results say little more than one of them does.
    count = (len(set(column)) + len(column)) / 2
    summaries: tuple[tuple[Callable[[list[float]], float], float, float], ...] = (
        (sum, slack * bool(places), by_size),
        (lambda values: sum(values) / len(values), slack, by_size - math.log2(1 + 2 * slack)),
        (min, 0, by_choice),
        (max, 0, by_choice),
    )
    for summary, error, bits in summaries:
        if all(line(k) and abs(column[k] - summary(line(k))) <= error for k in indices):
            return count * bits
    if len(column) > 2 and sorted(column) == list(range(1, len(column) + 1)):
        ranked = [sum(line(k)) for k in sorted(indices, key=column.__getitem__)]
        return len(column) * (1 + (ranked in (sorted(ranked), sorted(ranked, reverse=True))))
    if spread > 6 and all(line(k) and min(line(k)) <= column[k] <= max(line(k)) for k in indices):
        return _expectation_bits(column, list(map(line, indices)))
    return 0


def _expectation_bits(column: list[float], lines: list[list[float]]) -> float:
    """Each entry lies amid its row. Round weights that give them all make it an expected payoff."""
    bits = float(
        sum(min(line) < value < max(line) for value, line in zip(column, lines, strict=True))
    )
    n = len(lines[0])
    if n > len(lines) + 1 or any(len(line) != n for line in lines):
        return min(bits, 4)
    system, results = np.array([*lines, [1.0] * n]), np.array([*column, 1.0])
    weights = np.round(np.linalg.lstsq(system, results)[0] * 20) / 20
    fits = np.allclose(system @ weights, results, atol=1e-6) and weights.min() > 0
    return min(bits, 4) + fits * 2.5 * len(lines)


def known(values: Sequence[float]) -> list[float]:
    return [value for value in values if not math.isnan(value)]


def _places(value: float) -> int:
    return next((k for k in range(9) if abs(round(value, k) - value) < 1e-12), 9)
