"""What the routes of one LCP share: the problem in its forms, and the hints that they leave."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lcpsolve.lcp import small
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model import clock
from lcpsolve.model.numbers import (
    Array,
    FloatArray,
    IntArray,
    floats,
    fractions,
    is_exact,
    to_result_array,
)
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import Branching, LCPResult, Proof, Status
from lcpsolve.model.sparse import SparseMatrix, stored_size
from lcpsolve.solving.arithmetic import (
    Arithmetic,
    is_tiny,
    may_search,
    searching_floats,
    textbook_floats,
)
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
class Hints:
    """What routes leave for later routes. No plan reads it.

    `last_basis` only just failed its check. `textbook_ray` says that the path with the caller's
    covering vector surely ends on a ray. `nearest` has the least residual of all z seen.
    """

    last_basis: IntArray | None = None
    saw_ray: bool = False
    textbook_ray: bool = False
    nearest: FloatArray | None = None
    nearest_residual: float = np.inf


@dataclass(frozen=True)
class Job:
    """`start` is the caller's guess of z."""

    lcp: LCP
    request: Request
    budget: Budget
    start: Array | None = None
    hints: Hints = field(default_factory=Hints)

    @property
    def entries(self) -> int:
        return stored_size(self.lcp.M)

    @property
    def is_sparse(self) -> bool:
        return isinstance(self.lcp.M, SparseMatrix)

    @property
    def is_large(self) -> bool:
        """Whether only an answer is wanted, and a path of single pivots may be slow to give it."""
        is_small = len(self.lcp.q) <= small.LARGEST or self.is_tiny
        return not (is_small or self.request.path_wanted)

    @property
    def is_tiny(self) -> bool:
        return is_tiny(self.request, self.entries)

    @property
    def may_search(self) -> bool:
        return may_search(self.request, self.entries)

    @property
    def textbook_floats(self) -> list[Arithmetic]:
        return textbook_floats(self.request, self.entries, guardable=not self.is_sparse)

    @property
    def searching_floats(self) -> list[Arithmetic]:
        return searching_floats(self.request, self.entries)

    @cached_property
    def box(self) -> "Box":
        with clock.stopped():
            from lcpsolve.lcp.box import Box

        return Box(self.lcp, self.budget)

    @cached_property
    def form(self) -> StandardForm:
        return StandardForm(self.lcp, self.request.exact)

    @cached_property
    def exact_form(self) -> StandardForm:
        return self.form if self.request.exact else StandardForm(self.lcp, exact=True)

    def record(self, z: FloatArray, w: FloatArray | None = None) -> float:
        """The residual of a float z within the bounds, which is kept if it is the least yet."""
        residual = verify.residual(self.lcp, z, verify.slack(self.lcp, z) if w is None else w)
        if residual < self.hints.nearest_residual:
            self.hints.nearest, self.hints.nearest_residual = z + 0.0, residual
        return residual

    def is_solved_by(self, z: FloatArray) -> bool:
        """For a route that iterates in floats, to know when to stop."""
        self.record(z, w := verify.slack(self.lcp, z))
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
            self.record(nearest_to_zero(self.lcp.lower, self.lcp.upper))
        return LCPResult(
            status=status,
            pivots=self.budget.pivots,
            cycle=cycle,
            nearest=self.hints.nearest,
            residual=None if self.hints.nearest is None else self.hints.nearest_residual,
        )

    def _solution(self, z: Array) -> LCPResult | None:
        exact, w = self.request.exact, verify.slack(self.lcp, z)
        # An exact answer that is rounded has the residual of its rounded self.
        residual = None if exact else self.record(floats(z), None if is_exact(z) else w)
        if not verify.is_solution(self.lcp, z, w, self.request.tolerance):
            return None
        z, w = to_result_array(z, exact), to_result_array(w, exact)
        return LCPResult(status=Status.SOLVED, pivots=0, z=z, w=w, residual=residual)
