"""The evidence, in bits, that a column was calculated from the payoffs beside it."""

import math

import numpy as np

from lcpsolve.formats.tables import weights
from lcpsolve.model.numbers import FloatArray

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 3, 10  # The payoffs that show how widely the values range.
_ROUNDING = 0.51  # Half a unit in the last place, and a little for the error of floats.
_FLOAT_ERROR, _MOST_PLACES = 1e-9, 9
_SHARE_ERROR, _PERCENT_ERROR = 0.011, 0.11  # Three times 0.33, or 33.3, miss their sum.
_WEIGHT_STEPS = 20  # People choose probabilities in steps of 0.05.
# Among payoffs that range less widely, too many columns are such by chance.
_SPREAD_FOR_ROUNDED_MEAN, _SPREAD_FOR_EXPECTATION = 20, 6


def computed_bits(column: FloatArray, payoffs: FloatArray) -> float:
    """That each entry is the sum, least, greatest, rank or some mean of its row of payoffs."""
    # A chart may have no diagonal, so cells that are no number are passed over.
    sample = [x for x in payoffs[:_SAMPLE_ROWS, :_SAMPLE_COLUMNS].ravel().tolist() if x == x]
    spread = max(sample, default=0) - min(sample, default=0)
    if min(payoffs.shape) < 2 or not spread or np.isnan(column).any():
        return 0
    exact = (k for k in range(_MOST_PLACES) if (column.round(k) == column).all())
    places = next(exact, _MOST_PLACES)
    may_be_rounded = places or spread > _SPREAD_FOR_ROUNDED_MEAN
    tolerance = _ROUNDING * 10.0**-places if may_be_rounded else _FLOAT_ERROR
    by_size = min(math.log2(spread * 10.0**places + 1) + weights.SUM, weights.MOST_FOR_SUM)
    # Payoffs that repeat are drawn from few values; those that do not, from their whole range.
    distinct = len(set(sample))
    choices = max(distinct, spread + 1) if distinct == len(sample) else distinct
    by_choice = min(math.log2(choices), weights.MOST_FOR_EXTREME)
    total, counts = np.nansum(payoffs, 1), np.isfinite(payoffs).sum(1).clip(1)
    least, greatest = np.fmin.reduce(payoffs, 1), np.fmax.reduce(payoffs, 1)
    for summary, error, bits in (
        (total, tolerance * bool(places), by_size),
        (total / counts, tolerance, by_size - math.log2(1 + 2 * tolerance)),
        (least, 0, by_choice),
        (greatest, 0, by_choice),
    ):
        if (abs(column - summary) <= error).all():
            # Equal results say little more than one of them does.
            return bits * (len(set(column)) + len(column)) / 2
    if len(column) > 2 and sorted(column) == list(range(1, len(column) + 1)):
        steps = np.diff(total[column.argsort()])
        return len(column) * (1 + bool(steps.min() >= 0 or steps.max() <= 0))
    if spread <= _SPREAD_FOR_EXPECTATION or not ((least <= column) & (column <= greatest)).all():
        return 0
    between = min(int(((least < column) & (column < greatest)).sum()), weights.MOST_FOR_BETWEEN)
    return between + weights.EXPECTATION * len(column) * _is_expectation(column, payoffs)


def _is_expectation(column: FloatArray, payoffs: FloatArray) -> bool:
    """Whether round probabilities give every entry."""
    m, n = payoffs.shape
    if n >= min(m + 2, _SAMPLE_COLUMNS) or np.isnan(payoffs).any():
        return False
    system, results = np.vstack([payoffs, np.ones(n)]), np.append(column, 1)
    shares = np.round(np.linalg.lstsq(system, results)[0] * _WEIGHT_STEPS) / _WEIGHT_STEPS
    return bool(np.allclose(system @ shares, results) and shares.min() > 0)


def share_bits(column: FloatArray, payoffs: FloatArray, complete: bool) -> float:
    """That the column holds probabilities. Only if it is `complete` does its sum count."""
    whole = not (payoffs % 1).any()
    bits = weights.FRACTION * int((column % 1 > 0).sum()) * (whole and len(set(column)) > 1)
    if complete and column.min() >= 0 and np.count_nonzero(column) > 1:
        only_shares = whole or bool(payoffs.min() < 0 or payoffs.max() > 1)
        if abs(column.sum() - 1) < _SHARE_ERROR:
            bits += weights.SHARES + weights.ONLY_SHARES * only_shares
        bits += weights.PERCENTAGES * bool(abs(column.sum() - 100) < _PERCENT_ERROR)
    return bits
