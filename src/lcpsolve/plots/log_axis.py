"""A logarithmic y axis with room for zero, and for numbers beyond the range of floats."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING

from lcpsolve.model.numbers import Number
from lcpsolve.plots.style import PALE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_TICKS = 7


class LogAxis:
    """Fits the axis to `values`. Points are drawn at their `height`, which is their exponent.

    Zero has no logarithm, so it gets a shaded band of its own below the rest.
    """

    def __init__(self, axes: "Axes", values: Iterable[Number]) -> None:
        sizes = list(values)
        exponents = [each for each in map(_exponent, filter(None, sizes)) if math.isfinite(each)]
        low = math.floor(min(exponents, default=0))
        high = max(math.ceil(max(exponents, default=0)), low + 1)
        margin = (high - low) / 16
        self._zero, self._top = low - 2.2 * margin, high + margin
        powers = range(low, high + 1, math.ceil((high - low) / _MOST_TICKS))
        ticks: dict[float, str] = {k: f"$10^{{{k}}}$" for k in powers if exponents}
        if exponents and powers.step == 1:
            between = [k + math.log10(digit) for k in powers[:-1] for digit in range(2, 10)]
            axes.set_yticks(between, minor=True)
        self.bottom = low - margin
        if not all(sizes):
            ticks[self._zero] = "0"
            axes.axhspan(self._zero - margin, self._zero + margin, color=PALE, zorder=0)
        axes.set_yticks(list(ticks), list(ticks.values()))
        axes.set_ylim(min([self.bottom, *(tick - margin for tick in ticks)]), self._top)
        axes.grid(axis="y", color=PALE)
        axes.set_axisbelow(True)

    def height(self, value: Number) -> float:
        return min(_exponent(value), self._top) if value else self._zero


def _exponent(value: Number) -> float:
    if isinstance(value, float):
        return math.log10(abs(value))
    # Python takes the logarithm of an integer of any length.
    return math.log10(abs(value.numerator)) - math.log10(value.denominator)
