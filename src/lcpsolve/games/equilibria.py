"""All extreme equilibria of a game, or all reachable ones, checked and with their structure."""

from lcpsolve.games.constant_sum import OptimalFaces, is_constant_sum
from lcpsolve.games.degeneracy import degeneracy
from lcpsolve.games.enumeration import Enumeration
from lcpsolve.games.graph import Chaining
from lcpsolve.games.structure import index_of, subsets_and_components
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array, number_text, published, published_number
from lcpsolve.model.problems import Game
from lcpsolve.model.results import EquilibriaResult, Equilibrium, Status
from lcpsolve.pivoting.outcomes import Stopped, unverified
from lcpsolve.pivoting.run import Run, require_count
from lcpsolve.verify.game import checked_incentives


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
    found = search.pairs()
    # A fixed order, whatever order the search met them in: by x, then y, earlier strategies first.
    numbers = sorted(range(len(found))[:stop_after], key=lambda k: [*-found[k][0], *-found[k][1]])
    pairs = [found[k] for k in numbers]
    listed = tuple(_checked(game, run, x, y) for x, y in pairs)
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
        graph=_described(search, numbers, listed) if isinstance(search, Chaining) else None,
    )


def _run_until(
    search: Chaining | Enumeration | OptimalFaces, enough: int | None
) -> tuple[Status, bool]:
    try:
        for _ in search:
            if enough is not None and len(search.pairs()) >= enough:
                return Status.SOLVED, False
    except Stopped as stop:
        return stop.status, False
    return Status.SOLVED, True


def _checked(game: Game, run: Run, x: Array, y: Array) -> Equilibrium:
    if (incentives := checked_incentives(game, x, y)) is None:
        raise unverified()
    first, second = (published_number(each.payoff, run.exact) for each in incentives)
    index = index_of(game, x, y, incentives)
    return Equilibrium(published(x, run.exact), published(y, run.exact), (first, second), index)


def _described(search: Chaining, numbers: list[int], listed: tuple[Equilibrium, ...]) -> object:
    """Node attributes are text and integers, which every graph format can hold."""
    graph = search.graph(numbers)
    for node, each in enumerate(listed):
        for name, values in ("x", each.x), ("y", each.y), ("payoffs", each.payoffs):
            graph.nodes[node][name] = " ".join(map(number_text, values))
        if each.index is not None:
            graph.nodes[node]["index"] = each.index
    return graph
