"""The route that looks for a solution of a dense LCP by reflections, once a path has failed."""

from functools import cached_property

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.reflections import (
    ROW_LENGTH,
    SCALING_PASSES,
    LinearSet,
    Reflections,
    root_mean_squares,
)
from lcpsolve.lcp.routes.lemke import lemke
from lcpsolve.model.problems import LCP
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.outcomes import GiveUp, Paused
from lcpsolve.solving.arithmetic import USUAL

# Beyond this size the projection fills the memory, and no start is likely to succeed.
_LARGEST = 2000
# A long turn has one batch of starts for so many variables, as larger problems need more starts.
_VARIABLES_PER_BATCH = 10


def suits_reflections(job: Job) -> bool:
    is_dense = not job.is_sparse and len(job.lcp.q) <= _LARGEST
    return is_dense and not (job.is_tiny or job.request.path_wanted)


class ReflectionsRoute:
    """Each call is a turn with fresh starts, twice as many as in the last."""

    def __init__(self, job: Job) -> None:
        self._job, self._batches = job, 1

    def __call__(self) -> LCPCandidate:
        batches, self._batches = self._batches, 2 * self._batches
        return self._search(batches)

    def after_a_ray(self) -> LCPCandidate:
        """One long turn, since only exact routes are left."""
        if not self._job.hints.saw_ray:
            raise GiveUp("no path has ended on a ray")
        return self._search(self._job.form.n // _VARIABLES_PER_BATCH + 1)

    def _search(self, batches: int) -> LCPCandidate:
        job = self._job
        for _ in range(batches):
            for _points in self._reflections.points():
                pass
            for is_basic in self._reflections.bases(lambda differences: differences > 0):
                variables, slacks = np.arange(job.form.n), job.form.scaled_system.slacks()
                job.hints.last_basis = np.where(is_basic, variables, slacks)
                return lemke(job, USUAL)
        raise Paused

    @cached_property
    def _reflections(self) -> Reflections:
        """Scaling changes no basis, so that of the scaled LCP serves the given one."""
        job, system = self._job, self._job.form.scaled_system
        M, q, every = -dense(system.matrix)[:, :-1], system.rhs, np.arange(job.form.n)
        for _ in range(SCALING_PASSES):
            M = M / root_mean_squares(M, axis=0)
            by_row = root_mean_squares(M, axis=1)
            M, q = M / by_row[:, None], q / by_row
        M, q = M * ROW_LENGTH / np.sqrt(len(q)), q / root_mean_squares(q, axis=0)
        return Reflections([LinearSet(every, every, M, q)], LCP(M, q), job.request, job.budget)
