"""The routes that can show an LCP to have no solution: an LP, and a complete search."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.proof import EmptyFaces, farkas_vector
from lcpsolve.lp.plan import solve_or_raise
from lcpsolve.model.numbers import is_finite, numbers_like, rationals
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.bases.dictionary import Dictionary, dictionary
from lcpsolve.pivoting.methods import branching
from lcpsolve.pivoting.methods.push import DOWN
from lcpsolve.pivoting.outcomes import GiveUp, NumericalTrouble, Paused, Stopped
from lcpsolve.pivoting.rules.catalog import LEX
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.solving.exact_pivoter import ExactPivoter

SEARCH_PIVOTS = 200_000
"""Where the caller sets no limit, the complete search ends as `pivot_limit` after so many."""

# Deeper nodes are reached again from the root, so that saved dictionaries stay within this.
_MOST_SAVED_ENTRIES = 10**7
# So many exact steps take about as long as a turn of reflections.
_FIRST_TURN = 50


def infeasibility(job: Job, exact: bool) -> LCPCandidate:
    """The simplex method decides whether any z ≥ 0 has Mz + q ≥ 0 at all."""
    form = job.exact_form if exact else job.form
    if not is_finite(form.q).all():
        raise NumericalTrouble
    lp = LinearProgram(np.zeros(form.n, np.int64), -form.M, form.q)
    weights = solve_or_raise(lp, job.request.for_subproblem(exact), job.budget).certificate
    if weights is None:
        raise GiveUp("the LCP is feasible")
    weights = numbers_like(weights, exact)
    if not exact:
        weights[form.substitution.boxed] = 0
    return LCPCandidate(Status.INFEASIBLE, form.substitution.direction(weights))


class _ProvingPivoter(ExactPivoter):
    """Keeps the reason for each cut."""

    empty_faces: EmptyFaces

    def proves(self, claim: int, face: Dictionary, side: int, variable: int) -> bool:
        self.empty_faces.add(face, variable)
        return True


class CompleteSearch:
    """Branches on zᵢ = 0 or wᵢ = 0. Both sides of the search are the one polyhedron of z and w.

    With `in_turns`, a call ends after a number of steps that doubles from one call to the next.
    """

    def __init__(self, job: Job, in_turns: bool = False) -> None:
        self._steps = _search(job)
        self._turn = _FIRST_TURN if in_turns else UNLIMITED

    def __call__(self) -> LCPCandidate:
        for found in islice(self._steps, self._turn):
            if found is not None:
                return found
        self._turn *= 2
        raise Paused


def _search(job: Job) -> Iterator[LCPCandidate | None]:
    """`None` for each step, and then the candidate."""
    form, budget, n = job.exact_form, job.budget, job.exact_form.n
    request = job.request if job.request.rule.finite_on_paths else replace(job.request, rule=LEX)
    last_pivot = UNLIMITED if budget.limited else budget.pivots + SEARCH_PIVOTS
    system = form.system.with_column(n, -np.ones(n, np.int64))
    depth = min(n, _MOST_SAVED_ENTRIES // n**2) + 1
    face = dictionary(rationals(dense(system.matrix)), system.rhs, depth + 1)
    pivoter = _ProvingPivoter(request, budget, [system, system], last_pivot)
    pivoter.empty_faces = EmptyFaces(form)
    if not _make_feasible(face, pivoter, z0=n):
        yield LCPCandidate(Status.INFEASIBLE, farkas_vector(form, face, n))
    variables = np.array([np.arange(n), system.slacks()])
    search = branching.new_search((face, face), pivoter, variables, first_only=True)
    unexplored = [np.where(form.is_equation, branching.ON_SECOND, branching.OPEN).astype(np.int8)]
    while unexplored:
        if pivoter.is_out_of_pivots():
            raise Stopped(Status.PIVOT_LIMIT)
        branching.start_at(search, unexplored.pop(), 0)
        while not branching.explore(search, 1):
            yield None
        reports = search.counters[0].reports
        if reports and search.facts[reports - 1, branching.KIND] == branching.LEAF:
            parts = rationals(system.point(face.basic, face.values))
            yield LCPCandidate(Status.SOLVED, form.substitution.point(parts))
        unexplored += list(search.reported[:reports].copy())
    yield LCPCandidate(Status.NO_SOLUTION, proof=pivoter.empty_faces.proof())


def _make_feasible(face: Dictionary, pivoter: ExactPivoter, z0: int) -> bool:
    """Lemke's z₀ lifts every w to zero or above, and is then pushed back down for good."""
    if face.values.min() < 0:
        pivoter.clear_row(face, 0, int(face.values.argmin()), z0)
    pivoter.push(face, 0, z0, DOWN)
    if face.is_positive(z0):
        return False
    face.fix(z0)
    if (row := face.row_of[z0]) >= 0 and face.table[row].any():
        pivoter.clear_row(face, 0, row, face.nonbasic[np.flatnonzero(face.table[row])[0]])
    return True
