"""The routes to a quasi-perfect equilibrium (Miltersen and Sørensen).

Every sequence σ must be played with weight at least ε^|σ|. That makes the LCP's q a polynomial in
ε, and the lexicographic rule compares its coefficients before its own columns. So Lemke's method
ends at a basis that serves all small ε, and the plans there are polynomials too.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from lcpsolve.lcp.lemke import Lemke, generic_integers
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model.matrices import product, side_by_side, stacked
from lcpsolve.model.numbers import Array, rationals, whole_numbers
from lcpsolve.model.problems import LCP
from lcpsolve.model.sequences import Sequences
from lcpsolve.model.sparse import bulk, sparse
from lcpsolve.pivoting.bases.inverse_free import InverseFreeBasis
from lcpsolve.pivoting.outcomes import GiveUp
from lcpsolve.solving.arithmetic import Arithmetic, float_attempts
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.runner import Route, warn_of_long_finish
from lcpsolve.trees.answer import Candidate
from lcpsolve.trees.sequence_form import as_lcp

_EXACT_COVERINGS = 3


class PerfectRoutes:
    """The coefficients of ε, ε², … are columns of -M that come first and never enter.

    After them comes a generic one, which ends nearly every tie that they leave.
    """

    def __init__(self, sequences: Sequences, request: Request, budget: Budget) -> None:
        self._sequences, self._request, self._budget = sequences, request, budget
        lcp, lengths = as_lcp(sequences), np.array(sequences.lengths(0) + sequences.lengths(1))
        size, self._powers = len(lcp.q), np.arange(1, lengths.max() + 1)
        self._floors = np.zeros((size, len(self._powers)), np.int64)
        self._floors[: len(lengths)] = lengths[:, None] == self._powers
        coefficients = [
            whole_numbers(product(lcp.M, rationals(each)))[0] for each in self._floors.T
        ]
        generic = generic_integers(255, size) * (np.arange(size) < len(lengths))
        columns, count = sparse(np.array([*coefficients, generic]).T), len(self._powers) + 1
        M = stacked(
            [sparse(np.zeros((count, count + size), np.int64)), side_by_side([-columns, lcp.M])]
        )
        q, lower = np.concatenate([[1] * count, lcp.q]), np.concatenate([[0] * count, lcp.lower])
        self._form = StandardForm(LCP(M, q, lower=lower), exact=True)

    def __iter__(self) -> Iterator[Route[Candidate]]:
        entries = bulk(self._form.M)
        exact = [Arithmetic(seed=seed) for seed in range(_EXACT_COVERINGS)]
        for arithmetic in *float_attempts(self._request, entries, guardable=False), *exact:
            search = partial(self._search, arithmetic)
            yield Route(
                f"{arithmetic.name} Lemke with trembles", search, entries * arithmetic.exact
            )

    def _search(self, arithmetic: Arithmetic) -> Candidate:
        form, count = self._form, len(self._powers) + 1
        ending = Lemke(self._request, self._budget, arithmetic, form, leading=count).follow()
        if form.n in ending.basis.basic:
            raise GiveUp("it ended on a ray")
        warn_of_long_finish(self._budget, int((ending.basis.basic < form.n).sum()))
        basis = InverseFreeBasis(form.system, ending.basis.basic)
        terms: list[Array] = [basis.values, *map(basis.column, range(count - 1))]
        points = [form.substitution.direction(form.system.point(basis.basic, t)) for t in terms]
        plans = np.array(points).T[count:]
        plans[:, 1:] += self._floors
        m, n = map(self._sequences.count, (0, 1))
        return Candidate(trembles=(plans[1:m], plans[m + 1 : m + n]))
