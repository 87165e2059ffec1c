"""How an LCP is solved: quick routes where they work, then Lemke's method, then sure ones."""

from collections.abc import Callable, Iterator
from functools import partial

from lcpsolve.lcp import stack
from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.block_pivots import block_pivots, suits_block_pivots
from lcpsolve.lcp.routes.free_variables import free_variables_first, has_free_variables
from lcpsolve.lcp.routes.infeasibility import infeasibility
from lcpsolve.lcp.routes.interior import interior_guess
from lcpsolve.lcp.routes.lemke import bare_lemke, lemke, pivot_cap, plain_lemke, warm_lemke
from lcpsolve.lcp.routes.proximal import proximal_steps
from lcpsolve.lcp.routes.search import complete_search
from lcpsolve.lcp.routes.shortcuts import in_one_call, suits_one_call, trivial_solutions
from lcpsolve.lcp.routes.stand_ins import Plan, exact_for_floats, relaxation, solve_stand_in
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import ArrayLike
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import LCPResult, Status
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.solving.arithmetic import EXACT, PERTURBED, UNSCALED, Arithmetic, is_tiny
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route

Routes = Iterator[Route[LCPCandidate]]

METHODS = ("auto", "lemke")
_COVERINGS = 3


def plan(job: Job) -> Routes:
    yield from _quick_routes(job)
    if job.rays == 0:
        yield _route(job, "Lemke", lemke, EXACT)
    yield Route("infeasibility", partial(infeasibility, job, job.request.exact))
    # A ray in floats may be false; after a true one, another covering vector may do better.
    for seed in range(_COVERINGS) if job.ray_is_certain else [None]:
        yield _route(job, "Lemke", lemke, Arithmetic(seed=seed))
    if not job.request.exact:
        yield Route("exact infeasibility", partial(infeasibility, job, True))
    yield Route("exact complete search", partial(complete_search, job), job.entries)


def _quick_routes(job: Job) -> Routes:
    """Those that may fail. Stand-ins for the LCP get these alone."""
    if is_cold := job.guess is None:
        yield from _at_rest(job)
    if suits_one_call(job):
        yield Route(stack.ROUTE, partial(in_one_call, job))
    if suits_block_pivots(job):
        yield Route("block pivots", partial(block_pivots, job))
    if job.is_large and job.is_sparse:
        yield Route("interior guess", partial(interior_guess, job))
    if relaxed := relaxation(job):
        yield Route("distant bounds left out", partial(solve_stand_in, relaxed, _quick_routes))
    yield from _first_paths(job, plan)
    if not is_cold:
        yield from _at_rest(job)
    attempts = job.float_attempts()
    if attempts is PERTURBED:  # No path is wanted, so any method will do.
        yield _route(job, "Lemke", partial(lemke, cap=pivot_cap(job)), PERTURBED[0])
        if has_free_variables(job):
            yield Route("free variables first", partial(free_variables_first, job, _quick_routes))
        yield _route(job, "Lemke with ones", plain_lemke, UNSCALED[0])
        if not (job.is_large and job.is_sparse):
            yield Route("interior guess", partial(interior_guess, job))
        if not job.request.exact:
            yield Route("proximal steps", partial(proximal_steps, job))
        yield from (_route(job, "Lemke with ones", plain_lemke, each) for each in UNSCALED[1:])
    for arithmetic in attempts[1:] if attempts is PERTURBED else attempts:
        if job.rays < _COVERINGS and not job.ray_is_certain:
            yield _route(job, "Lemke", lemke, arithmetic)


def bare_plan(job: Job) -> Routes:
    """Lemke's method alone, which stops at a ray."""
    if is_cold := job.guess is None:
        yield from _at_rest(job)
    yield from _first_paths(job, bare_plan)
    if not is_cold:
        yield from _at_rest(job)
    for arithmetic in *job.float_attempts(), EXACT:
        if arithmetic.seed is None:
            yield _route(job, "Lemke", bare_lemke, arithmetic)


def lemke_plan(job: Job) -> Routes:
    """For an LCP on which Lemke's method is known to succeed, and other methods are not."""
    return (_route(job, "Lemke", lemke, each) for each in (*job.float_attempts(), EXACT))


def _at_rest(job: Job) -> Routes:
    return (
        Route("no pivot", partial(LCPCandidate, Status.SOLVED, z)) for z in trivial_solutions(job)
    )


def _first_paths(job: Job, whole_plan: Plan) -> Routes:
    if not job.request.exact and is_tiny(job.request, job.entries):
        yield Route("exact, then rounded", partial(exact_for_floats, job, whole_plan))
    if job.guess is not None:
        attempts = job.float_attempts()
        warm = EXACT if not attempts else attempts[0] if job.request.observer else PERTURBED[0]
        yield _route(job, "Lemke from a guess", warm_lemke, warm)


def _route(
    job: Job, name: str, search: Callable[[Job, Arithmetic], LCPCandidate], arithmetic: Arithmetic
) -> Route[LCPCandidate]:
    exact_entries = job.entries * arithmetic.exact
    return Route(f"{arithmetic.name} {name}", partial(search, job, arithmetic), exact_entries)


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
    job = Job(lcp, request, budget)
    if isinstance(start, LCPResult):
        start = start.nearest if start.z is None else start.z
    if start is not None:
        job.guess = Intake(None).vector("start", start, len(lcp.q), "row of M")
    try:
        return job.first_answer((bare_plan if method == "lemke" else plan)(job))
    except Stopped as stop:
        return job.unanswered(stop.status, stop.cycle)
