"""How numbers, players and strategies are written for a person."""

import math
from collections.abc import Callable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from functools import cache, lru_cache, partial

from lcpsolve.model.numbers import Array, Number, fraction, number_text
from lcpsolve.views.naming import player_name, strategy_name

_LONGEST_NUMBER = 60
_MOST_ROWS = 40
_ROWS_OF_A_CUT = 10


class Vocabulary:
    """Unless `full`, long numbers are rounded and long lists cut; `has_cut` says if any was."""

    def __init__(
        self,
        players: Sequence[str] = ("", ""),
        names: Sequence[Sequence[str]] = ((), ()),
        full: bool = False,
    ) -> None:
        self._players, self._names = players, names
        self._named = [cache(partial(self.strategy, player)) for player in (0, 1)]
        self._weights: dict[tuple[int, int], str] = {}
        self.full, self.has_cut = full, False

    def name(self, given: str) -> str:
        return given

    def number(self, value: Number) -> str:
        if isinstance(value, float):
            return f"{value:.10g}"
        try:
            text = str(value)
        except ValueError:  # Python refuses to print very long integers.
            text = number_text(value)
        if self.full or len(text) <= _LONGEST_NUMBER:
            return text
        self.has_cut = True
        return f"≈{_rounded(fraction(value), 10):g}"

    def payoffs(self, pair: Sequence[Number]) -> str:
        return f"{self.number(pair[0])}, {self.number(pair[1])}"

    def player(self, player: int) -> str:
        return self.name(player_name(self._players[player], player))

    def strategy(self, player: int, index: int) -> str:
        names = self._names[player]
        return self.name(strategy_name(names[index] if names else "", player, index))

    def mixture(self, player: int, strategy: Array) -> str:
        return self.mixed(strategy, self._named[player])

    def mixed(self, probabilities: Array, name: Callable[[int], str]) -> str:
        """On one line: a name alone if it is certain."""
        used = [pair for pair in enumerate(probabilities.tolist()) if pair[1]]
        if len(used) == 1:
            return name(used[0][0])
        weights, parts = self._weights, []
        for i, p in used:
            # A long list has few distinct probabilities, and a ratio hashes faster than a fraction.
            ratio = p.as_integer_ratio()
            weight = weights.get(ratio) or weights.setdefault(ratio, self.number(p))
            parts.append(f"{weight} {_term(name(i))}")
        return " + ".join(parts)

    def how_many(self, count: int) -> int:
        """How many of a list's rows to show."""
        if self.full or count <= _MOST_ROWS:
            return count
        self.has_cut = True
        return _ROWS_OF_A_CUT


@lru_cache(maxsize=4096)
def _term(name: str) -> str:
    """A name that could be taken for part of a sum goes in brackets."""
    return name if name[0] not in "0123456789+-." and " + " not in name else f"[{name}]"


def datum(value: Number, longest: int = _LONGEST_NUMBER) -> str:
    """A number of the problem's as it was likely typed: 0.35, not 7/20. A long one is rounded."""
    if isinstance(value, float) and math.isinf(value):
        return "∞" if value > 0 else "-∞"
    exact = fraction(value)
    decimal = _rounded(exact, 30)
    spellings = [f"{decimal:f}", f"{decimal:g}"] if decimal == exact else []
    for text in *spellings, number_text(exact):
        if len(text) <= longest:
            return text
    return f"≈{_rounded(exact, 6):g}"


def _rounded(exact: Fraction, digits: int) -> Decimal:
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.normalize(context.divide(exact.numerator, exact.denominator))
