"""How one equilibrium of a bimatrix game is found."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from lcpsolve.games.answer import AIMS, Profile, checked_result
from lcpsolve.games.constant_sum import by_simplex, is_constant_sum, looks_constant_sum
from lcpsolve.games.job import GameJob
from lcpsolve.games.lemke_howson import CONSTANT_SUM_PIVOTS, FirstEnd, one_path
from lcpsolve.games.tracing import Prior, traced
from lcpsolve.model import progress
from lcpsolve.model.errors import InputError, require_count
from lcpsolve.model.problems import Game
from lcpsolve.model.results import GameResult
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.solving.arithmetic import (
    EXACT,
    Arithmetic,
    is_tiny,
    searching_floats,
    textbook_floats,
)
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route, first_answer

Routes = Iterator[Route[Profile]]

# With more labels the projections of reflections fill the memory, and starts seldom succeed.
_MOST_REFLECTED = 4000


@dataclass(frozen=True)
class Selection:
    """Which equilibrium is wanted, if it matters. At most one of these is set."""

    label: int | None = None
    best: str | None = None
    prior: Prior | None = None


_ANY = Selection()


def plan(job: GameJob, selection: Selection) -> Routes:
    if selection.label is not None:
        for arithmetic in _arithmetics(job):
            yield _path_route(job, arithmetic, partial(one_path, job, arithmetic, selection.label))
    elif selection.prior is not None:
        if not (job.request.exact or is_tiny(job.request, job.entries)):
            yield Route("float tracing", partial(traced, job, selection.prior, exact=False))
        yield Route("tracing", partial(traced, job, selection.prior, exact=True))
    elif selection.best is not None and not is_constant_sum(job.game):
        yield Route("branching with bounds", partial(_best_equilibrium, job, selection.best))
    elif looks_constant_sum(job.game):
        yield from _constant_sum_routes(job)
        yield from _general_routes(job, "Lemke-Howson on all labels")
    else:
        yield from _general_routes(job, "Lemke-Howson")


def _constant_sum_routes(job: GameJob) -> Routes:
    """As a rule all its paths are moderately long, so short tries would only waste pivots."""
    cap, arithmetics = CONSTANT_SUM_PIVOTS * job.labels, _arithmetics(job)
    for arithmetic in arithmetics if job.request.path_wanted else arithmetics[:1]:
        yield _path_route(job, arithmetic, partial(one_path, job, arithmetic, 0, cap))
    for exact in sorted({job.request.exact, True}) if is_constant_sum(job.game) else ():
        yield Route("exact simplex" if exact else "float simplex", partial(by_simplex, job, exact))


def _general_routes(job: GameJob, method: str) -> Routes:
    is_open = not (job.request.path_wanted or is_tiny(job.request, job.entries))
    reflections = _reflections(job) if is_open and job.labels <= _MOST_REFLECTED else None
    for arithmetic in _arithmetics(job):
        search = FirstEnd(job, arithmetic, in_turns=reflections is not None)
        yield _path_route(job, arithmetic, search, method)._replace(alongside=reflections)


def _arithmetics(job: GameJob) -> list[Arithmetic]:
    """A tiny game is pivoted exactly at once, unless any answer to float data will do."""
    request = job.request
    if is_tiny(request, job.entries) and (request.path_wanted or job.game.exact):
        return [EXACT]
    if request.path_wanted:
        return [*textbook_floats(request, job.entries, guardable=True), EXACT]
    return [*searching_floats(request, job.entries), EXACT]


def _path_route(
    job: GameJob,
    arithmetic: Arithmetic,
    search: Callable[[], Profile],
    method: str = "Lemke-Howson",
) -> Route[Profile]:
    return Route(arithmetic.route_name(method), search, job.entries * arithmetic.exact)


def _reflections(job: GameJob) -> Route[Profile]:
    """Most games never need it, and so never import it."""

    @cache
    def route() -> Callable[[], Profile]:
        from lcpsolve.games.reflections import ReflectionsRoute

        return ReflectionsRoute(job)

    return Route("reflections", lambda: route()())


def _best_equilibrium(job: GameJob, aim: str) -> Profile:
    from lcpsolve.games.listing.best import best_equilibrium

    return best_equilibrium(job, aim)


def solve_or_raise(job: GameJob, selection: Selection = _ANY) -> GameResult:
    """Raises `Stopped` at a limit or on a cycle."""
    judge = partial(checked_result, job.game, job.request, label=selection.label)
    result = first_answer(plan(job, selection), judge, job.request, job.budget)
    return replace(result, best=selection.best) if selection.best else result


def nash(
    game: Game,
    request: Request,
    budget: Budget,
    selection: Selection = _ANY,
    symmetric: bool = False,
) -> GameResult:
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
    job = GameJob(game, request, budget, symmetric)
    try:
        result = solve_or_raise(job, selection)
    except Stopped as stop:
        return job.unanswered(stop, label)
    return _with_stability(job, result) if symmetric else result


def _with_stability(job: GameJob, result: GameResult) -> GameResult:
    """It stays open if the time runs out first."""
    from lcpsolve.games.stability import is_evolutionarily_stable

    assert result.x is not None and np.array_equal(result.x, np.asarray(result.y))
    with suppress(Stopped), progress.checked_by(job.budget.check_time):
        return replace(result, ess=is_evolutionarily_stable(job.game.A, np.flatnonzero(result.x)))
    return result
