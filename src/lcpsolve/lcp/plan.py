"""How an LCP is solved: quick routes where they work, then Lemke's method, then sure ones."""

from collections.abc import Callable, Iterator
from functools import partial

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.block_pivots import block_pivots, suits_block_pivots
from lcpsolve.lcp.routes.free_variables import free_variables_first, has_free_variables
from lcpsolve.lcp.routes.interior import interior_guess
from lcpsolve.lcp.routes.lemke import bare_lemke, lemke, lemke_with_ones, short_lemke, warm_lemke
from lcpsolve.lcp.routes.reflections import ReflectionsRoute, suits_reflections
from lcpsolve.lcp.routes.search import CompleteSearch, infeasibility
from lcpsolve.lcp.routes.subproblems import exact_then_rounded, relaxation, solve_subproblem
from lcpsolve.lcp.routes.trivial import has_trivial_solution, trivial_solution
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import ArrayLike, zeros
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import LCPResult, Status
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.solving.arithmetic import (
    EXACT,
    RETRIES,
    UNSCALED,
    USUAL,
    Arithmetic,
    exact_with_covering,
)
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route

Routes = Iterator[Route[LCPCandidate]]

METHODS = ("auto", "lemke")


def plan(job: Job) -> Routes:
    yield from _direct_routes(job)
    if relaxed := relaxation(job):
        yield Route("distant bounds left out", partial(solve_subproblem, relaxed, quick_plan))
    if job.is_tiny and not job.request.exact:
        yield Route("exact, then rounded", partial(exact_then_rounded, job, plan))
    yield from _float_paths(job)
    if not job.may_search:
        yield _path(job, "Lemke", lemke, EXACT)
    yield Route("infeasibility", partial(infeasibility, job, job.request.exact))
    reflections = Route("reflections", ReflectionsRoute(job)) if suits_reflections(job) else None
    if reflections:
        yield reflections
    if job.may_search:
        yield _path(job, "Lemke", lemke, EXACT)
    yield _path(job, "Lemke", lemke, exact_with_covering(0))
    if not job.request.exact:
        yield Route("exact infeasibility", partial(infeasibility, job, True))
    again = reflections and reflections._replace(name="reflections again")
    yield Route("exact complete search", CompleteSearch(job, bool(again)), job.entries, again)


def quick_plan(job: Job) -> Routes:
    """The routes that may fail. A subproblem gets these alone."""
    yield from _direct_routes(job)
    yield from _float_paths(job)


def bare_plan(job: Job) -> Routes:
    """Lemke's method alone, which stops at a ray."""
    yield from _direct_routes(job)
    if job.is_tiny and not job.request.exact:
        yield Route("exact, then rounded", partial(exact_then_rounded, job, bare_plan))
    for arithmetic in *job.textbook_floats, EXACT:
        yield _path(job, "Lemke", bare_lemke, arithmetic)


def textbook_plan(job: Job) -> Routes:
    """The path that was asked for, as far as floats can follow it."""
    return (_path(job, "Lemke", lemke, arithmetic) for arithmetic in job.textbook_floats)


def lemke_plan(job: Job) -> Routes:
    """For an LCP on which Lemke's method is known to succeed, and other methods are not."""
    for arithmetic in *job.textbook_floats, *job.searching_floats, EXACT:
        yield _path(job, "Lemke", lemke, arithmetic)


def _direct_routes(job: Job) -> Routes:
    """A start chooses among solutions, so its basis comes before all else."""
    if job.start is not None and suits_block_pivots(job):
        yield Route("block pivots", partial(block_pivots, job, job.start))
    if job.start is not None and not job.is_large:
        yield _path(job, "Lemke from the start", warm_lemke, _warm_arithmetic(job))
    if has_trivial_solution(job):
        yield Route("no pivot", partial(trivial_solution, job))
    if job.start is None and suits_block_pivots(job):
        yield Route("block pivots", partial(block_pivots, job, None))
    if job.is_large and job.is_sparse:
        yield Route("interior guess", partial(interior_guess, job))
    if job.start is not None and job.is_large:
        yield _path(job, "Lemke from the start", warm_lemke, USUAL)


def _float_paths(job: Job) -> Routes:
    if job.request.path_wanted:
        for arithmetic in *job.textbook_floats, *job.searching_floats:
            yield _path(job, "Lemke", lemke, arithmetic)
    elif job.may_search:
        yield _path(job, "Lemke", short_lemke, USUAL)
        if has_free_variables(job):
            yield Route("free variables first", partial(free_variables_first, job, quick_plan))
        yield _path(job, "Lemke with ones", lemke_with_ones, UNSCALED[0])
        if not (job.is_large and job.is_sparse):
            yield Route("interior guess", partial(interior_guess, job))
        yield from (_path(job, "Lemke with ones", lemke_with_ones, each) for each in UNSCALED[1:])
        yield from (_path(job, "Lemke", lemke, each) for each in RETRIES)


def _warm_arithmetic(job: Job) -> Arithmetic:
    """A trace shows the pivots in the arithmetic of the answer."""
    if job.is_tiny or (job.request.exact and not job.request.may_compile):
        return EXACT
    return USUAL


def _path(
    job: Job, method: str, search: Callable[[Job, Arithmetic], LCPCandidate], arithmetic: Arithmetic
) -> Route[LCPCandidate]:
    exact_entries = job.entries * arithmetic.exact
    return Route(arithmetic.route_name(method), partial(search, job, arithmetic), exact_entries)


def solve_lcp(
    lcp: LCP,
    request: Request,
    budget: Budget,
    method: str = "auto",
    start: LCPResult | ArrayLike | None = None,
) -> LCPResult:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    request.require_rule_for_paths("Lemke's method")
    if method == "lemke" or lcp.covering is not None:
        request = request.with_path()
    if isinstance(start, LCPResult):
        start = start.nearest if start.z is None else start.z
    guess = None if start is None else Intake(None).vector("start", start, len(lcp.q), "row of M")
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
    job = Job(lcp, request, budget, guess)
    try:
        return job.first_answer((bare_plan if method == "lemke" else plan)(job))
    except Stopped as stop:
        return job.unanswered(stop.status, stop.cycle)
