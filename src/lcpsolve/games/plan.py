"""How one equilibrium of a bimatrix game is found."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from lcpsolve.games.answer import AIMS, Profile, checked_result
from lcpsolve.games.constant_sum import by_simplex, is_constant_sum, looks_constant_sum
from lcpsolve.games.lemke_howson import PathRoutes, capped_tries, constant_sum_tries
from lcpsolve.games.tracing import Prior, traced
from lcpsolve.model.errors import InputError, require_count
from lcpsolve.model.problems import Game
from lcpsolve.model.results import GameResult
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.solving.budget import UNLIMITED, Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route, first_answer


@dataclass(frozen=True)
class Selection:
    """Which equilibrium is wanted, if it matters. At most one of these is set."""

    label: int | None = None
    best: str | None = None
    prior: Prior | None = None


_ANY = Selection()


def plan(
    game: Game, request: Request, budget: Budget, selection: Selection
) -> Iterator[Route[Profile]]:
    labels, paths = sum(game.shape), partial(PathRoutes, game, request, budget)
    if (label := selection.label) is not None:
        yield from paths("Lemke-Howson", lambda: [(label, UNLIMITED)])
    elif selection.prior is not None:
        yield Route("tracing", partial(traced, game, request, budget, selection.prior))
    elif selection.best is not None and not is_constant_sum(game):
        from lcpsolve.games.listing.best import best_equilibrium

        best = partial(best_equilibrium, game, request, budget, selection.best)
        yield Route("branching with bounds", best)
    elif looks_constant_sum(game):
        yield from paths("Lemke-Howson", partial(constant_sum_tries, labels))
        if is_constant_sum(game):
            yield from _simplex_routes(game, request, budget)
        yield from paths("Lemke-Howson on all labels", partial(capped_tries, labels))
    else:
        yield from paths("Lemke-Howson", partial(capped_tries, labels))


def _simplex_routes(game: Game, request: Request, budget: Budget) -> Iterator[Route[Profile]]:
    for exact in sorted({request.exact, True}):
        search = partial(by_simplex, game, request.for_subproblem(exact), budget)
        yield Route("exact simplex" if exact else "float simplex", search)


def solve_or_raise(
    game: Game, request: Request, budget: Budget, selection: Selection = _ANY
) -> GameResult:
    """Raises `Stopped` at a limit or on a cycle."""
    judge = partial(checked_result, game, request, label=selection.label)
    result = first_answer(plan(game, request, budget, selection), judge, request, budget)
    return replace(result, best=selection.best) if selection.best else result


def nash(game: Game, request: Request, budget: Budget, selection: Selection = _ANY) -> GameResult:
    request.require_rule_for_paths("Lemke–Howson")
    if (label := selection.label) is not None:
        require_count("label", label)
        if label >= (labels := sum(game.shape)):
            raise InputError(f"label must be from 0 to {labels - 1}, rows first, not {label}")
        request, selection = request.with_path(), Selection(label := int(label))
    if selection.best is not None:
        request.require_one_perturbation("finding the best equilibrium")
        if not isinstance(selection.best, str) or selection.best not in AIMS:
            raise InputError(f"best must be one of {', '.join(AIMS)}, not {selection.best!r}")
    try:
        return solve_or_raise(game, request, budget, selection)
    except Stopped as stop:
        return GameResult(status=stop.status, pivots=budget.pivots, cycle=stop.cycle, label=label)
