"""All extreme equilibria of a game, or all reachable ones, checked and with their structure."""

from functools import cache
from itertools import starmap

from lcpsolve.games.constant_sum import OptimalFaces
from lcpsolve.games.degeneracy import degeneracy
from lcpsolve.games.enumeration import Enumeration
from lcpsolve.games.graph import Chaining
from lcpsolve.games.nash import is_constant_sum
from lcpsolve.games.pairs import Pairs
from lcpsolve.games.structure import index_of, subsets_and_components
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array, Number, number_text, published, published_number
from lcpsolve.model.problems import Game
from lcpsolve.model.results import EquilibriaResult, Equilibrium, Status
from lcpsolve.model.views.excerpts import game_excerpt
from lcpsolve.pivoting.outcomes import Stopped, unverified
from lcpsolve.pivoting.run import Run, require_count
from lcpsolve.verify.game import Mixture, checked_mixture


def equilibria(game: Game, run: Run, reachable: bool, stop_after: int | None) -> EquilibriaResult:
    if not run.rule.finite_on_paths:
        raise InputError(
            f"the rule {run.rule.name} is not defined for finding all equilibria, which needs one "
            "fixed perturbation; choose lex, wolfe or lex-matrix"
        )
    if stop_after is not None:
        require_count("stop_after", stop_after, least=1)
    kind = Chaining if reachable else OptimalFaces if is_constant_sum(game) else Enumeration
    search = kind(game, run)
    status, finished = _run_until(search, stop_after)
    strategies, found = search.pairs()
    # A fixed order, whatever order the search met them in: by x, then y, earlier strategies first.
    by_x, by_y = map(_ranks, strategies)
    numbers = sorted(
        range(len(found))[:stop_after], key=lambda k: (by_x[found[k][0]], by_y[found[k][1]])
    )
    pairs = [found[k] for k in numbers]
    listed = _checked(game, run, Pairs(strategies, pairs))
    subsets, components = subsets_and_components(pairs)
    enumeration = search if isinstance(search, Enumeration) else None
    degenerate, witness = degeneracy(game, run, enumeration, search=finished)
    return EquilibriaResult(
        status=status,
        pivots=run.pivots,
        equilibria=listed,
        nash_subsets=subsets,
        components=components,
        complete=finished and len(pairs) == len(found),
        degenerate=degenerate,
        witness=witness,
        names=(game.rows, game.columns),
        _excerpt=game_excerpt(game),
        graph=_described(search, numbers, listed) if isinstance(search, Chaining) else None,
    )


def _run_until(
    search: Chaining | Enumeration | OptimalFaces, enough: int | None
) -> tuple[Status, bool]:
    try:
        for _ in search:
            if enough is not None and len(search.pairs().keys) >= enough:
                return Status.SOLVED, False
    except Stopped as stop:
        return stop.status, False
    return Status.SOLVED, True


def _ranks(strategies: dict[int, Array]) -> dict[int, int]:
    ordered = sorted(strategies, key=lambda key: strategies[key].tolist(), reverse=True)
    return {key: rank for rank, key in enumerate(ordered)}


def _checked(game: Game, run: Run, pairs: Pairs) -> tuple[Equilibrium, ...]:
    @cache
    def facts(player: int, key: int) -> tuple[Mixture, Array, Number]:
        strategy = pairs.strategies[player][key]
        if (mixture := checked_mixture(game, player, strategy)) is None:
            raise unverified()
        reply_payoff = published_number(mixture.reply_payoff, run.exact)
        return mixture, published(strategy, run.exact), reply_payoff

    def equilibrium(first: int, second: int) -> Equilibrium:
        (of_x, x, payoff_2), (of_y, y, payoff_1) = facts(0, first), facts(1, second)
        if not of_x.is_equilibrium_with(of_y):
            raise unverified()
        return Equilibrium(x.copy(), y.copy(), (payoff_1, payoff_2), index_of(game, of_x, of_y))

    return tuple(starmap(equilibrium, pairs.keys))


def _described(search: Chaining, numbers: list[int], listed: tuple[Equilibrium, ...]) -> object:
    """Node attributes are text and integers, which every graph format can hold."""
    graph = search.graph(numbers)
    for node, each in enumerate(listed):
        for name, values in ("x", each.x), ("y", each.y), ("payoffs", each.payoffs):
            graph.nodes[node][name] = " ".join(map(number_text, values))
        if each.index is not None:
            graph.nodes[node]["index"] = each.index
    return graph
