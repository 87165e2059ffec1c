"""Routes that solve another LCP in place of the given one, by a plan of its own."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from lcpsolve.bounds.distant import without_distant_bounds
from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.model.numbers import floats, numbers_like, to_result_array
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.outcomes import NumericalTrouble
from lcpsolve.solving.runner import Route

Plan = Callable[[Job], Iterable[Route[LCPCandidate]]]


def relaxation(job: Job) -> Job | None:
    """The job without distant bounds, if it has some and the start rests on none of them."""
    lcp = job.lcp
    if not lcp.bounded or lcp.covering is not None or not job.may_search:
        return None
    if (relaxed := without_distant_bounds(lcp, lcp.M, lcp.q)) is None:
        return None
    for given, kept in (lcp.lower, relaxed.lower), (lcp.upper, relaxed.upper):
        if job.start is not None and ((floats(job.start) == floats(given)) & (given != kept)).any():
            return None
    return Job(relaxed, job.request, job.budget, job.start)


def solve_subproblem(subproblem: Job, plan: Plan) -> LCPCandidate:
    z = subproblem.first_answer(plan(subproblem)).z
    assert z is not None
    return LCPCandidate(Status.SOLVED, numbers_like(z, subproblem.request.exact))


def exact_then_rounded(job: Job, plan: Plan) -> LCPCandidate:
    """Exact pivoting takes the rounding in float data at its word, so that equations which were
    meant to be dependent are inconsistent, or pin down a point by accident. Then floats decide."""
    exact = Job(job.lcp, replace(job.request, exact=True), job.budget, job.start)
    result = exact.first_answer(plan(exact))
    for vector in result.z, result.certificate:
        if vector is not None:
            return LCPCandidate(result.status, to_result_array(vector, exact=False))
    is_whole = not ((floats(dense(job.lcp.M)) % 1).any() or (floats(job.lcp.q) % 1).any())
    if result.status == Status.NO_SOLUTION and not is_whole:
        raise NumericalTrouble("its answer may hang on the last digits of the data")
    return LCPCandidate(result.status, proof=result.proof or ())
