"""How an LCP is solved: quick routes where they work, then Lemke's method, then sure ones."""

from collections.abc import Callable, Iterator
from functools import partial

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.block_pivots import block_pivots, suits_block_pivots
from lcpsolve.lcp.routes.free_variables import free_variables_first, has_free_variables
from lcpsolve.lcp.routes.interior import interior_guess
from lcpsolve.lcp.routes.iterative import iterative_block_pivots, suits_iteration
from lcpsolve.lcp.routes.lemke import (
    bare_lemke,
    brief_lemke,
    lemke,
    lemke_in_turns,
    lemke_with_ones,
    short_lemke,
    suits_brief_lemke,
    warm_lemke,
)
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
    TEXTBOOK,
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

# In a larger sparse LCP, single pivots from a start are slower than the interior guess as a rule.
_HUGE = 3000


def plan(job: Job) -> Routes:
    yield from _direct_routes(job)
    if relaxed := relaxation(job):
        yield Route("distant bounds left out", partial(solve_subproblem, relaxed, quick_plan))
    if job.is_tiny and not job.request.exact:
        yield Route("exact, then rounded", partial(exact_then_rounded, job, plan))
    reflections = ReflectionsRoute(job) if suits_reflections(job) else None
    yield from _float_paths(job, reflections)
    if not job.may_search:
        yield _path(job, "Lemke", lemke, EXACT)
    yield Route("infeasibility", partial(infeasibility, job, job.request.exact))
    if reflections:
        yield Route("reflections", reflections.after_a_ray)
    if job.may_search:
        yield _path(job, "Lemke", lemke, EXACT)
    yield _path(job, "Lemke", lemke, exact_with_covering(0))
    if not job.request.exact:
        yield Route("exact infeasibility", partial(infeasibility, job, True))
    search = CompleteSearch(job, in_turns=reflections is not None)
    yield _in_turns(Route("exact complete search", search, job.entries), reflections)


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
    """A start chooses among solutions, so its basis comes before all else.

    A sparse factorisation may be dear. What needs none goes first, while it is the cheaper.
    """
    is_warm, is_huge = job.start is not None, job.is_sparse and len(job.lcp.q) > _HUGE
    if is_warm:
        yield from _block_routes(job)
    if is_warm and not is_huge:
        yield _path(job, "Lemke from the start", warm_lemke, _warm_arithmetic(job))
    if has_trivial_solution(job):
        yield Route("no pivot", partial(trivial_solution, job))
    if suits_brief_lemke(job):
        yield _path(job, "brief Lemke", brief_lemke, TEXTBOOK)
    if not is_warm:
        yield from _block_routes(job)
    if job.is_large and job.is_sparse:
        yield Route("interior guess", partial(interior_guess, job))
    if is_warm and is_huge:
        yield _path(job, "Lemke from the start", warm_lemke, _warm_arithmetic(job))


def _block_routes(job: Job) -> Routes:
    if suits_iteration(job):
        yield Route("iterative block pivots", partial(iterative_block_pivots, job))
    if suits_block_pivots(job):
        yield Route("block pivots", partial(block_pivots, job, job.start))


def _float_paths(job: Job, reflections: ReflectionsRoute | None = None) -> Routes:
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
        for each in RETRIES:
            search = lemke_in_turns(job, each) if reflections else partial(lemke, job, each)
            yield _in_turns(Route(each.route_name("Lemke"), search), reflections)


def _in_turns(
    route: Route[LCPCandidate], reflections: ReflectionsRoute | None
) -> Route[LCPCandidate]:
    if reflections is None:
        return route
    return route._replace(alongside=Route(f"reflections beside {route.name}", reflections))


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
