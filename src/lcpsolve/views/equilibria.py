"""A list of equilibria: a row for each or, where they share strategies, each strategy once."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from operator import methodcaller

from lcpsolve.formats.results.sharing import once_each
from lcpsolve.model.errors import counted
from lcpsolve.model.numbers import Array, Number
from lcpsolve.model.results import EquilibriaResult, Equilibrium, Status
from lcpsolve.views.blocks import Block, Heading, Listing, Table, records
from lcpsolve.views.naming import listed
from lcpsolve.views.vocabulary import Vocabulary

_SHORT_LIST = 20
_LETTERS = "AB"


def equilibria_blocks(
    result: EquilibriaResult, words: Vocabulary, most: int | None = None
) -> list[Block]:
    """With `most`, no table has more rows than that."""
    found = counted(len(result), "extreme equilibrium", "extreme equilibria")
    where = f"in {counted(len(result.components), 'component')}"
    if result.graph is not None:
        where = "reached by Lemke–Howson paths"
    if not len(result):
        return [f"{found} {where}"]
    # A graph's nodes are known by their numbers in the plain list.
    if result.graph is None and len(result) > max(_SHORT_LIST, len(result.nash_subsets)):
        sides = _Side(result, 0), _Side(result, 1)
        rows = sum(len(side.firsts) for side in sides) + len(result.nash_subsets)
        if rows < 2 * len(result):
            return [f"{found} {where}", *_by_subsets(result, sides, words, most)]
    return [Heading(f"{found} {where}"), _plain(result, words, most), *_continua(result, most)]


def completeness(result: EquilibriaResult, stop_after: str) -> str:
    if result.complete:
        scope = "There are no others." if result.graph is None else "No path leads to another."
        if result.route == "pure strategies":
            scope = "There are no others in pure strategies."
        return f"Each was checked exactly. {scope}"
    causes = {Status.PIVOT_LIMIT: "the pivot limit", Status.TIME_LIMIT: "the time limit"}
    cause = causes.get(result.status, stop_after)
    return f"Incomplete: {cause} ended the search, so there may be more. Each was checked exactly."


def _plain(result: EquilibriaResult, words: Vocabulary, most: int | None) -> Table:
    x: Callable[[Array], str] = once_each(partial(words.mixture, 0))
    y: Callable[[Array], str] = once_each(partial(words.mixture, 1))
    rows = [
        (str(number), x(each.x), y(each.y), words.payoffs(each.payoffs), _index(each))
        for number, each in enumerate(result[:most], start=1)
    ]
    return records(("", words.player(0), words.player(1), "payoffs", "index"), rows, len(result))


def _continua(result: EquilibriaResult, most: int | None) -> list[Block]:
    inside: dict[int, list[str]] = {}
    component_of = _component_of(result)
    for subset in result.nash_subsets[:most]:
        if len(subset) > 1:
            mixtures = f"every mixture of {listed(subset)} is an equilibrium"
            inside.setdefault(component_of[subset[0]], []).append(mixtures)
    lead = "Equilibria {} are joined by a continuum of equilibria:"
    return [Listing(lead.format(listed(result.components[k])), inside[k]) for k in sorted(inside)]


class _Side:
    """One player's distinct strategies, numbered as they first occur.

    `numbers` has that number for each equilibrium, and `firsts` an equilibrium for each number.
    """

    def __init__(self, result: EquilibriaResult, player: int) -> None:
        known: dict[Hashable, int] = {}

        @once_each
        def number(strategy: Array) -> int:
            key = tuple(map(methodcaller("as_integer_ratio"), strategy.tolist()))
            return known.setdefault(key, len(known))

        self.player = player
        self.numbers = [number(each.y if player else each.x) for each in result]
        self.firsts: list[Equilibrium] = []
        for each, k in zip(result, self.numbers, strict=True):
            if k == len(self.firsts):
                self.firsts.append(each)

    def within(self, subset: Sequence[int]) -> list[int]:
        return sorted({self.numbers[k] for k in subset})

    def gives(self, number: int) -> Number:
        """The other player replies best, so this strategy alone settles what they get."""
        return self.firsts[number].payoffs[1 - self.player]


def _by_subsets(
    result: EquilibriaResult, sides: Sequence[_Side], words: Vocabulary, most: int | None
) -> list[Block]:
    component_of = _component_of(result)
    rows, varies = [], [False, False]
    for subset in sorted(result.nash_subsets, key=lambda each: component_of[each[0]])[:most]:
        sets, payoffs = [], []
        for side in sides:
            numbers = side.within(subset)
            given = list(map(side.gives, numbers))
            least, greatest = min(given), max(given)
            varies[side.player] |= least != greatest
            sets.append(listed(numbers, _LETTERS[side.player]))
            payoffs.append(" to ".join(map(words.number, dict.fromkeys([least, greatest]))))
        component, index = str(component_of[subset[0]] + 1), _index(result[subset[0]])
        rows.append((component, *sets, ", ".join(reversed(payoffs)), index))
    headings = "component", words.player(0), words.player(1), "payoffs", "index"
    return [
        *(block for side in sides for block in _strategies(side, varies[side.player], words, most)),
        Heading("Maximal Nash subsets"),
        records(headings, rows, len(result.nash_subsets)),
        "Within a subset, any mixture of the A strategies and any mixture of the B strategies "
        "are an equilibrium. Each pair of an A and a B is an extreme one.",
    ]


def _strategies(side: _Side, with_payoff: bool, words: Vocabulary, most: int | None) -> list[Block]:
    player, rows = side.player, []
    for k, each in enumerate(side.firsts[:most]):
        mixture = words.mixture(player, each.y if player else each.x)
        payoff = words.number(side.gives(k)) if with_payoff else ""
        rows.append((f"{_LETTERS[player]}{k + 1}", mixture, payoff))
    table = records(("", "plays", f"{words.player(1 - player)} gets"), rows, len(side.firsts))
    return [Heading(f"Strategies of {words.player(player)}"), table]


def _component_of(result: EquilibriaResult) -> dict[int, int]:
    return {member: k for k, component in enumerate(result.components) for member in component}


def _index(equilibrium: Equilibrium) -> str:
    return "" if equilibrium.index is None else f"{equilibrium.index:+d}"
