"""How an LCP is solved: quick routes where they work, then Lemke's method, then sure ones."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from lcpsolve.lcp import small
from lcpsolve.lcp.answer import checked_result, unanswered
from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes import reductions
from lcpsolve.lcp.routes.at_rest import at_rest, at_the_start
from lcpsolve.lcp.routes.block_pivots import block_pivots, suits_block_pivots
from lcpsolve.lcp.routes.free_variables import free_first, has_free_variables
from lcpsolve.lcp.routes.interior import interior_guess, is_saddle, with_row_exchanges
from lcpsolve.lcp.routes.iterative import iterative_block_pivots, suits_iteration
from lcpsolve.lcp.routes.paths import Origin, Path, one_call, suits_one_call
from lcpsolve.lcp.routes.reductions import has_multipliers
from lcpsolve.lcp.routes.reflected_bases import reflections, suits_reflections
from lcpsolve.lcp.routes.search import complete_search, infeasibility
from lcpsolve.lcp.routes.subproblems import relaxed, rounded
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.labels import vector_matched
from lcpsolve.model.numbers import ArrayLike, FloatArray, zeros
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import LCPResult, Status
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.solving.arithmetic import (
    COARSE,
    EXACT,
    FINE,
    GUARDED,
    TEXTBOOK,
    UNSCALED,
    USUAL,
    Arithmetic,
    exact_with_covering,
    textbook_floats,
)
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route, Steps, first_answer, taking_turns
from lcpsolve.solving.work import Working

if TYPE_CHECKING:
    from lcpsolve.lcp.kept import Kept

METHODS = ("auto", "lemke")


# Routes in one lane go one after another, and the lanes take turns.
PATHS, ITERATION, FACTORS, PROOF, REFLECTIONS = (
    "paths",
    "iteration",
    "factors",
    "proof",
    "reflections",
)


class Row(NamedTuple):
    """A route, and the conditions under which it is in a job's plan. All of them must hold."""

    lane: str
    name: str
    search: Callable[[Job], Steps[LCPCandidate] | LCPCandidate]
    conditions: list[Callable[[Job], bool]]


def plan(job: Job, keeps: Callable[[Row], bool] = lambda _: True) -> Iterator[Route[LCPCandidate]]:
    """A path that is asked for has no rival, and a tiny LCP has no work to share."""
    has_one_lane = job.request.path_wanted or job.is_tiny
    for lane, name, search, conditions in filter(keeps, ROUTES):
        if all(condition(job) for condition in conditions):
            exact_entries = job.entries * name.startswith("exact ")
            yield Route(name, partial(search, job), PATHS if has_one_lane else lane, exact_entries)


def steps(job: Job) -> Working[LCPResult]:
    """For a route that solves another LCP."""
    return taking_turns(plan(job), partial(checked_result, job), job.request, job.budget)


def solve_or_raise(
    job: Job, keeps: Callable[[Row], bool] = lambda _: True, most_work: float = math.inf
) -> LCPResult:
    """Raises `Stopped` at a limit, and `GiveUp` if no route answers within `most_work`."""
    judge = partial(checked_result, job)
    return first_answer(plan(job, keeps), judge, job.request, job.budget, most_work)


def is_plain_path(row: Row) -> bool:
    """For an LCP on which Lemke's method is known to succeed, and other methods are not."""
    return isinstance(row.search, Path) and not row.search.then_block_pivots


def _warm(job: Job) -> bool:
    return job.start is not None


def _sparse(job: Job) -> bool:
    return job.is_sparse


def _tiny(job: Job) -> bool:
    return job.is_tiny


def _bounded(job: Job) -> bool:
    return job.lcp.bounded and job.lcp.covering is None


def _in_floats(job: Job) -> bool:
    return not job.request.exact


def _named(job: Job) -> bool:
    """The caller has asked for one path."""
    return job.request.path_wanted


def _open(job: Job) -> bool:
    """Any answer will do, and floats may look for it."""
    return job.may_search and not job.request.path_wanted


def _searching(job: Job) -> bool:
    """Floats may look for any answer, though perhaps only after the path that was asked for."""
    return job.may_search and not job.stops_at_ray


def _sure(job: Job) -> bool:
    return not job.floats_only


def _exactly(job: Job) -> bool:
    """Its pivots are exact from the first: it is tiny, or a trace shows them in exact numbers."""
    is_exact = job.is_tiny or (job.request.exact and not job.request.may_compile)
    return is_exact and not job.floats_only


def _follows(arithmetic: Arithmetic) -> Callable[[Job], bool]:
    return lambda job: arithmetic in textbook_floats(job.request, job.entries, not job.is_sparse)


def _not(condition: Callable[[Job], bool]) -> Callable[[Job], bool]:
    return lambda job: not condition(job)


_LONG = small.PIVOTS_PER_ROW
_ONES = [Path(each, pivots_per_row=_LONG, then_block_pivots=True) for each in UNSCALED]
_START, _LAST = Origin.START, Origin.LAST_BASIS
_AS_BOUNDS = partial(reductions.multipliers_as_bounds, steps)
_ELIMINATED = partial(reductions.without_lone_free_variables, steps)

ROUTES = [
    Row(PATHS, small.ROUTE, one_call, [suits_one_call]),
    Row(PATHS, "no pivot", at_the_start, [_warm]),
    Row(PATHS, "no pivot", at_rest, [_not(_warm)]),
    Row(ITERATION, "multipliers as bounds", _AS_BOUNDS, [has_multipliers]),
    Row(ITERATION, "free variables eliminated", _ELIMINATED, [has_multipliers]),
    Row(ITERATION, "iterative block pivots", iterative_block_pivots, [suits_iteration]),
    Row(FACTORS, "block pivots", block_pivots, [suits_block_pivots]),
    Row(PATHS, "float Lemke from the start", Path(USUAL, _START, _LONG), [_warm, _not(_exactly)]),
    Row(PATHS, "exact Lemke from the start", Path(EXACT, _START), [_warm, _exactly]),
    Row(PATHS, "no pivot at rest", at_rest, [_warm]),
    Row(PATHS, "distant bounds left out", partial(relaxed, steps), [_bounded, _searching, _sure]),
    Row(PATHS, "exact, then rounded", partial(rounded, steps), [_tiny, _in_floats, _sure]),
    Row(PATHS, "guarded Lemke", Path(GUARDED), [_follows(GUARDED)]),
    Row(PATHS, "float Lemke", Path(TEXTBOOK), [_follows(TEXTBOOK)]),
    Row(PATHS, "float Lemke (perturbed)", Path(USUAL), [_named, _searching]),
    Row(PATHS, "float Lemke (textbook)", Path(TEXTBOOK, pivots_per_row=_LONG), [_sparse, _open]),
    Row(PATHS, "float Lemke", Path(USUAL, pivots_per_row=_LONG), [_open]),
    Row(PATHS, "float Lemke from the last basis", Path(FINE, _LAST, _LONG), [_open]),
    Row(PATHS, "free variables first", partial(free_first, steps), [_open, has_free_variables]),
    Row(PATHS, "float Lemke with ones", _ONES[0], [_open]),
    Row(FACTORS, "interior guess", interior_guess, [_open]),
    Row(FACTORS, "interior guess (row exchanges)", with_row_exchanges, [_open, is_saddle]),
    Row(PROOF, "infeasibility", infeasibility, [_open, _sure]),
    Row(REFLECTIONS, "reflections", reflections, [suits_reflections, _sure]),
    Row(PATHS, "float Lemke with ones (fine tolerances)", _ONES[1], [_open]),
    Row(PATHS, "float Lemke with ones (coarse tolerances)", _ONES[2], [_open]),
    Row(PATHS, "float Lemke (coarse tolerances)", Path(COARSE), [_searching]),
    Row(PATHS, "float Lemke (fine tolerances)", Path(FINE), [_searching]),
    Row(PATHS, "exact Lemke", Path(EXACT), [_not(_searching), _sure]),
    Row(PATHS, "infeasibility", infeasibility, [_not(_open), _sure]),
    Row(PATHS, "exact Lemke from the last basis", Path(EXACT, _LAST), [_open, _sure]),
    Row(PATHS, "exact Lemke", Path(EXACT), [_searching, _sure]),
    Row(PATHS, "exact Lemke (covering 1)", Path(exact_with_covering(0)), [_sure]),
    Row(PATHS, "exact infeasibility", partial(infeasibility, exact=True), [_in_floats, _sure]),
    Row(PATHS, "exact complete search", complete_search, [_sure]),
]


def solve_lcp(
    lcp: LCP,
    request: Request,
    budget: Budget,
    method: str = "auto",
    start: LCPResult | ArrayLike | None = None,
    head_start: FloatArray | None = None,
    kept: "Kept | None" = None,
) -> LCPResult:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    request.require_rule_for_paths("Lemke's method")
    if method == "lemke" or lcp.covering is not None:
        request = request.with_path()
    if isinstance(start, LCPResult):
        start = start.nearest if start.z is None else start.z
    guess = None
    if start is not None:
        start = vector_matched("start", start, *lcp._labels)
        guess = Intake(None).vector("start", start, len(lcp.q), "row of M")
        # Where every variable is fixed, there is no basis for a start to choose.
        guess = None if (lcp.lower == lcp.upper).all() else guess
    if len(lcp.q) == 0:
        nothing, residual = zeros(0, request.exact), None if request.exact else 0.0
        return LCPResult(
            status=Status.SOLVED,
            pivots=0,
            route="no pivot",
            z=nothing,
            w=nothing,
            residual=residual,
        )
    job = Job(lcp, request, budget, guess, head_start, kept, stops_at_ray=method == "lemke")
    try:
        return solve_or_raise(job)
    except Stopped as stop:
        return unanswered(job, stop.status, stop.cycle)
