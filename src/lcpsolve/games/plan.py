"""How one equilibrium of a bimatrix game is found."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from lcpsolve.games.answer import AIMS, Profile, judged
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
class Choice:
    """Which equilibrium is wanted, if it matters. At most one of these is set."""

    label: int | None = None
    best: str | None = None
    prior: Prior | None = None


_ANY = Choice()


def plan(game: Game, request: Request, budget: Budget, choice: Choice) -> Iterator[Route[Profile]]:
    labels, paths = sum(game.shape), PathRoutes(game, request, budget)
    if (label := choice.label) is not None:
        yield from paths.routes(lambda: [(label, UNLIMITED)])
    elif choice.prior is not None:
        yield Route("tracing", partial(traced, game, request, budget, choice.prior))
    elif choice.best is not None and not is_constant_sum(game):
        from lcpsolve.games.listing.best import best_equilibrium

        best = partial(best_equilibrium, game, request, budget, choice.best)
        yield Route("branching with bounds", best)
    else:
        if looks_constant_sum(game):
            yield from paths.routes(partial(constant_sum_tries, labels))
            for exact in sorted({request.exact, True}) if is_constant_sum(game) else ():
                yield Route("simplex", partial(by_simplex, game, request.for_helper(exact), budget))
        yield from paths.routes(partial(capped_tries, labels))


def settle(game: Game, request: Request, budget: Budget, choice: Choice = _ANY) -> GameResult:
    """Raises `Stopped` at a limit or on a cycle."""
    judge = partial(judged, game, request, label=choice.label)
    result = first_answer(plan(game, request, budget, choice), judge, request, budget)
    return replace(result, best=choice.best) if choice.best else result


def nash(game: Game, request: Request, budget: Budget, choice: Choice = _ANY) -> GameResult:
    request.require_rule_for_paths("Lemke–Howson")
    if (label := choice.label) is not None:
        require_count("label", label)
        if label >= (labels := sum(game.shape)):
            raise InputError(f"label must be from 0 to {labels - 1}, rows first, not {label}")
        request, choice = request.with_path(), Choice(label := int(label))
    if choice.best is not None:
        request.require_one_perturbation("finding the best equilibrium")
        if not isinstance(choice.best, str) or choice.best not in AIMS:
            raise InputError(f"best must be one of {', '.join(AIMS)}, not {choice.best!r}")
    try:
        return settle(game, request, budget, choice)
    except Stopped as stop:
        return GameResult(status=stop.status, pivots=budget.pivots, cycle=stop.cycle, label=label)
