"""A list of equilibria: a row for each or, where they share strategies, each strategy once."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from operator import methodcaller
from typing import TypeVar

from lcpsolve.model.deferred import once_each
from lcpsolve.model.errors import counted
from lcpsolve.model.numbers import Array, Number
from lcpsolve.model.problems import Game
from lcpsolve.model.results import EquilibriaResult, Equilibrium, Status
from lcpsolve.views.blocks import HANDOUT_FORMATS, Block, Group, Heading, Listing, Table, records
from lcpsolve.views.kinds import problem_blocks, title
from lcpsolve.views.problems import payoff_table, studied_part
from lcpsolve.views.tree_answers import outcome_blocks
from lcpsolve.views.vocabulary import Vocabulary, listed

Made = TypeVar("Made")

# Up to this many equilibria are easier to read as a row for each, whatever they share.
_SHORT_LIST = 20
# About as many names as fit on a line.
_REPLIES_NAMED = 6
_LETTERS = "AB"
_COMPONENT = "A component is a connected set of equilibria; the extreme ones are its corners."
_INDEX = (
    "The index, +1 or -1, is the orientation of an equilibrium that survives small changes of "
    "the payoffs. In a nondegenerate game the indices sum to +1."
)


def game_blocks(game: Game, words: Vocabulary, format: str) -> list[Block]:
    """What stands above the list. A handout is about the game too, and so shows more of it."""
    if format in HANDOUT_FORMATS:
        return [title(game, format), payoff_table(studied_part(game, words), words)]
    return problem_blocks(game, words, format)


def equilibria_blocks(
    result: EquilibriaResult, words: Vocabulary, most: int | None = None
) -> list[Block]:
    """With `most`, no table has more rows than that."""
    heading = _heading(result)
    if not len(result):
        return [heading]
    # A graph's nodes are known by their numbers in the plain list.
    if (
        result.graph is None
        and not result.only_symmetric
        and len(result) > max(_SHORT_LIST, len(result.nash_subsets))
    ):
        sides = _DistinctStrategies(result, 0), _DistinctStrategies(result, 1)
        rows = sum(len(side.firsts) for side in sides) + len(result.nash_subsets)
        if rows < 2 * len(result):
            return [heading, *_by_subsets(result, sides, words, most)]
    return [Heading(heading), _row_for_each(result, words, most), *_continua(result, most)]


def closing_blocks(result: EquilibriaResult, words: Vocabulary, degeneracy: bool) -> list[Block]:
    """With `degeneracy` they say whether the game is degenerate, which can take long to decide."""
    moves = outcome_blocks(result, words)
    said = _degeneracy(result, words) if degeneracy else []
    facts = [*_stability(result, words), *said, *words.cut_notice()]
    return [*moves, *_terms(result), *facts, completeness(result, words)]


def _terms(result: EquilibriaResult) -> list[Block]:
    """What the words mean that the list has used."""
    has_components = len(result) > 0 and not result.pure and result.graph is None
    has_index = any(each.index is not None for each in result)
    meanings = [_COMPONENT] * has_components + [_INDEX] * has_index
    return [Group(meanings)] if meanings else []


def completeness(result: EquilibriaResult, words: Vocabulary) -> str:
    if result.complete:
        scope = (
            "There are no others."
            if result.graph is None
            else "No path leads to another, though the game may have more."
        )
        if result.pure or result.only_symmetric:
            kind = "other symmetric ones" if result.only_symmetric else "others"
            scope = f"There are no {kind}{' in pure strategies' * result.pure}."
        return f"Each was checked exactly. {scope}"
    causes = {Status.PIVOT_LIMIT: "the pivot limit", Status.TIME_LIMIT: "the time limit"}
    cause = causes.get(result.status, "--stop-after" if words.command_line else "stop_after")
    return f"Incomplete: {cause} ended the search, so there may be more. Each was checked exactly."


def _heading(result: EquilibriaResult) -> str:
    if result.pure:  # No components: mixed equilibria may join what these leave apart.
        return counted(len(result), "pure equilibrium", "pure equilibria")
    kind = "extreme symmetric" if result.only_symmetric else "extreme"
    found = counted(len(result), f"{kind} equilibrium", f"{kind} equilibria")
    if result.graph is not None:
        return f"{found} reached by Lemke–Howson paths"
    return f"{found} in {counted(len(result.components), 'component')}"


def _stability(result: EquilibriaResult, words: Vocabulary) -> list[str]:
    if stable := [words.mixture(0, each.x) for each in result if each.ess]:
        shown = stable[: words.how_many(len(stable))]
        return [f"Evolutionarily stable: {'; '.join(shown + ['…'] * (shown != stable))}."]
    is_decided = any(each.ess is False for each in result)
    return ["None of these is evolutionarily stable."] * is_decided


def _degeneracy(result: EquilibriaResult, words: Vocabulary) -> list[str]:
    if (witness := result.witness) is None:
        return [] if result.degenerate is None else ["The game is not degenerate."]
    other = 1 - witness.player
    best = witness.best_responses
    replies = ", ".join(words.strategy(other, i) for i in best[:_REPLIES_NAMED])
    replies += ", …" * (len(best) > _REPLIES_NAMED)
    return [
        f"The game is degenerate: against {words.mixture(witness.player, witness.strategy)}, "
        f"{words.player(other)} has {len(best)} best replies ({replies})."
    ]


def _row_for_each(result: EquilibriaResult, words: Vocabulary, most: int | None) -> Table:
    shown = result[:most]
    xs, ys = (_per_strategy(partial(words.mixture, k), shown, k) for k in (0, 1))
    rows = [
        (
            str(k + 1),
            xs[k],
            ys[k],
            words.payoffs(each.payoffs),
            _index(each),
            "yes" * bool(each.ess),
        )
        for k, each in enumerate(shown)
    ]
    headings = "", words.player(0), words.player(1), "payoffs", "index", "stable"
    return records(headings, rows, len(result))


def _continua(result: EquilibriaResult, most: int | None) -> list[Block]:
    inside: dict[int, list[str]] = {}
    component_of = _component_of(result)
    for subset in result.nash_subsets[:most]:
        if len(subset) > 1:
            mixtures = f"every mixture of {listed(subset)} is an equilibrium"
            inside.setdefault(component_of[subset[0]], []).append(mixtures)
    lead = "Equilibria {} are joined by a continuum of equilibria:"
    return [Listing(lead.format(listed(result.components[k])), inside[k]) for k in sorted(inside)]


class _DistinctStrategies:
    """One player's distinct strategies, numbered as they first occur.

    `numbers` has that number for each equilibrium, and `firsts` an equilibrium for each number.
    """

    def __init__(self, result: EquilibriaResult, player: int) -> None:
        known: dict[Hashable, int] = {}

        def number(strategy: Array) -> int:
            key = tuple(map(methodcaller("as_integer_ratio"), strategy.tolist()))
            return known.setdefault(key, len(known))

        self.player = player
        self.numbers = _per_strategy(number, result.equilibria, player)
        self.firsts: list[Equilibrium] = []
        for each, k in zip(result, self.numbers, strict=True):
            if k == len(self.firsts):
                self.firsts.append(each)

    def within(self, subset: Sequence[int]) -> list[int]:
        return sorted({self.numbers[k] for k in subset})

    def opponent_payoff(self, number: int) -> Number:
        """The other player replies best, so this strategy alone decides what they get."""
        return self.firsts[number].payoffs[1 - self.player]


def _by_subsets(
    result: EquilibriaResult,
    sides: Sequence[_DistinctStrategies],
    words: Vocabulary,
    most: int | None,
) -> list[Block]:
    component_of = _component_of(result)
    rows, varies = [], [False, False]
    for subset in sorted(result.nash_subsets, key=lambda each: component_of[each[0]])[:most]:
        sets, payoffs = [], []
        for side in sides:
            numbers = side.within(subset)
            given = list(map(side.opponent_payoff, numbers))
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
        "In each row, any mixture of the A strategies together with any mixture of the B "
        "strategies is an equilibrium. One A with one B is an extreme equilibrium.",
    ]


def _strategies(
    side: _DistinctStrategies, with_payoff: bool, words: Vocabulary, most: int | None
) -> list[Block]:
    player, rows = side.player, []
    for k, each in enumerate(side.firsts[:most]):
        mixture = words.mixture(player, each.y if player else each.x)
        payoff = words.number(side.opponent_payoff(k)) if with_payoff else ""
        rows.append((f"{_LETTERS[player]}{k + 1}", mixture, payoff))
    table = records(("", "plays", f"{words.player(1 - player)} gets"), rows, len(side.firsts))
    return [Heading(f"Strategies of {words.player(player)}"), table]


def _per_strategy(
    make: Callable[[Array], Made], equilibria: Sequence[Equilibrium], player: int
) -> list[Made]:
    shared = once_each(make)
    return [shared(each.strategies[player]) for each in equilibria]


def _component_of(result: EquilibriaResult) -> dict[int, int]:
    return {member: k for k, component in enumerate(result.components) for member in component}


def _index(equilibrium: Equilibrium) -> str:
    return "" if equilibrium.index is None else f"{equilibrium.index:+d}"
