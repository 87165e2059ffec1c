"""What the routes of one LCP share: the problem in its forms, and the hints that they leave."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lcpsolve.lcp import stack
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model import clock
from lcpsolve.model.numbers import Array, floats, fractions, is_exact, to_result_array
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import Branching, LCPResult, Proof, Status
from lcpsolve.model.sparse import SparseMatrix, stored_size
from lcpsolve.solving.arithmetic import Arithmetic, float_attempts, is_tiny
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route, first_answer
from lcpsolve.verify import lcp as verify
from lcpsolve.verify.linear import nearest_to_zero

if TYPE_CHECKING:  # It loads SciPy, which a small problem does without.
    from lcpsolve.lcp.box import Box


class LCPCandidate(NamedTuple):
    """`vector` is z if the status is `solved`, and a certificate if it is `infeasible`."""

    status: Status
    vector: Array = np.zeros(0)
    proof: Proof = ()


@dataclass
class Job:
    """The hints: `guess` is a z worth starting from, and `last_basis` one that only just failed.

    `rays` counts the paths that ended on one. `nearest` has the least residual of all z seen.
    """

    lcp: LCP
    request: Request
    budget: Budget
    guess: Array | None = None
    last_basis: Array | None = None
    rays: int = 0
    ray_is_certain: bool = False
    nearest: Array | None = None
    nearest_residual: float = np.inf

    @property
    def entries(self) -> int:
        return stored_size(self.lcp.M)

    @property
    def is_sparse(self) -> bool:
        return isinstance(self.lcp.M, SparseMatrix)

    @property
    def is_large(self) -> bool:
        """Whether only an answer is wanted, and a path of single pivots may be slow to give it."""
        is_small = len(self.lcp.q) <= stack.LARGEST or is_tiny(self.request, self.entries)
        return not (is_small or self.request.path_wanted)

    def float_attempts(self) -> list[Arithmetic]:
        return float_attempts(self.request, self.entries, guardable=not self.is_sparse)

    @cached_property
    def box(self) -> "Box":
        with clock.stopped():
            from lcpsolve.lcp.box import Box

        return Box(self.lcp)

    @cached_property
    def form(self) -> StandardForm:
        return StandardForm(self.lcp, self.request.exact)

    @cached_property
    def exact_form(self) -> StandardForm:
        return self.form if self.request.exact else StandardForm(self.lcp, exact=True)

    def note(self, z: Array, w: Array | None = None) -> float:
        """The residual of a float z within the bounds, which is kept if it is the least yet."""
        residual = verify.residual(self.lcp, z, verify.slack(self.lcp, z) if w is None else w)
        if residual < self.nearest_residual:
            self.nearest, self.nearest_residual = z + 0.0, residual
        return residual

    def is_solved_by(self, z: Array) -> bool:
        """For a route that iterates in floats, to know when to stop."""
        self.note(z, w := verify.slack(self.lcp, z))
        return verify.is_solution(self.lcp, z, w, self.request.tolerance)

    def first_answer(self, plan: Iterable[Route[LCPCandidate]]) -> LCPResult:
        return first_answer(plan, self.checked_result, self.request, self.budget)

    def checked_result(self, found: LCPCandidate) -> LCPResult | None:
        """`None` if the candidate fails its check."""
        (status, vector, proof), lcp, exact = found, self.lcp, self.request.exact
        if status == Status.SOLVED:
            return self._solution(vector)
        if status == Status.RAY:
            return self.unanswered(status)
        if status == Status.NO_SOLUTION:
            if not verify.proves_no_solution(lcp, proof):
                return None
            steps = (each if isinstance(each, Branching) else fractions(each) for each in proof)
            return LCPResult(status=status, pivots=0, proof=tuple(steps))
        if not verify.is_infeasibility_certificate(lcp, vector):
            return None
        return LCPResult(status=status, pivots=0, certificate=to_result_array(vector, exact))

    def unanswered(self, status: Status, cycle: tuple[tuple[str, str], ...] = ()) -> LCPResult:
        with np.errstate(all="ignore"):
            self.note(nearest_to_zero(self.lcp.lower, self.lcp.upper))
        return LCPResult(
            status=status,
            pivots=self.budget.pivots,
            cycle=cycle,
            nearest=self.nearest,
            residual=None if self.nearest is None else self.nearest_residual,
        )

    def _solution(self, z: Array) -> LCPResult | None:
        exact, w = self.request.exact, verify.slack(self.lcp, z)
        # An exact answer that is rounded has the residual of its rounded self.
        residual = None if exact else self.note(floats(z), None if is_exact(z) else w)
        if not verify.is_solution(self.lcp, z, w, self.request.tolerance):
            return None
        z, w = to_result_array(z, exact), to_result_array(w, exact)
        return LCPResult(status=Status.SOLVED, pivots=0, z=z, w=w, residual=residual)
