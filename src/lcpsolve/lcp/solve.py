"""Solves an LCP: Lemke's method first, and after a ray whatever it takes to settle the problem."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np

from lcpsolve.lcp.lemke import Ending, lemke
from lcpsolve.lcp.search import complete_search, infeasibility_certificate
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.lcp.warm_start import basis_of_guess
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, floats, published, zeros
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import LCPResult, Status
from lcpsolve.model.sparse import SparseMatrix, bulk
from lcpsolve.pivoting.arithmetic import EXACT, Arithmetic
from lcpsolve.pivoting.basis.inverse_free import InverseFreeBasis
from lcpsolve.pivoting.outcomes import NumericalTrouble, Stopped, unverified
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.verify import lcp as verify

METHODS = ("auto", "lemke")
_OTHER_COVERINGS = 3
# A ray that floats report to `method="lemke"` is proved exactly, if its kernel is no larger.
_PROVABLE_KERNEL = 300


def solve_lcp(lcp: LCP, run: Run, method: str = "auto", start: Any = None) -> LCPResult:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    run.require_rule_for_paths("Lemke's method")
    run.textbook |= method == "lemke" or lcp.covering is not None
    guess = start.z if isinstance(start, LCPResult) else start
    if guess is not None:
        guess = Intake(None).vector("start", guess, len(lcp.q), "row of M")
    try:
        with np.errstate(all="ignore"):
            return _Solver(lcp, run, bare=method == "lemke").settle(guess)
    except Stopped as stop:
        return LCPResult(status=stop.status, pivots=run.pivots, cycle=stop.cycle)


class _Solver:
    def __init__(self, lcp: LCP, run: Run, bare: bool) -> None:
        self._lcp, self._run, self._bare = lcp, run, bare
        self._form_in = cache(lambda exact: StandardForm(lcp, exact))
        self._form = self._form_in(run.exact)
        self._exact_ray = False

    def settle(self, guess: Array | None) -> LCPResult:
        if (self._form.q >= 0).all() and (result := self._solution(self._form, None)):
            return result
        if guess is not None and (result := self._from_guess(guess)):
            return result
        if result := self._by_lemke():
            return result
        if self._bare:
            return LCPResult(status=Status.RAY, pivots=self._run.pivots)
        return self._infeasible(self._form) or self._by_exact_lemke() or self._by_search()

    def _attempts(self) -> Iterator[Arithmetic]:
        sparse = isinstance(self._lcp.M, SparseMatrix)
        return self._run.attempts(bulk(self._lcp.M), guardable=not sparse)

    def _from_guess(self, guess: Array) -> LCPResult | None:
        with self._run.subtask(self._run.exact), suppress(NumericalTrouble):
            return self._attempt(next(self._attempts()), basis_of_guess(self._form, guess))[0]
        return None

    def _by_lemke(self) -> LCPResult | None:
        """`None` means a ray. A basis that only just fails its check starts the next attempt."""
        start, seen_ray = None, False
        for arithmetic in self._attempts():
            if arithmetic.exact and seen_ray:
                return None
            if self._bare and arithmetic.seed is not None:
                continue
            try:
                result, ending = self._attempt(arithmetic, start)
                if result is None and ending.on_ray and start is not None and arithmetic.exact:
                    result, ending = self._attempt(arithmetic, None)
            except NumericalTrouble:
                start = None
                continue
            if result is not None:
                return result
            if ending.on_ray and (arithmetic.exact or arithmetic.guarded):
                self._exact_ray = True
                return None
            if ending.on_ray and self._bare and self._is_true_ray(ending):
                return None
            seen_ray |= ending.on_ray and not self._bare
            start = None if ending.on_ray or self._run.textbook else ending.basis.basic
        return None

    def _by_exact_lemke(self) -> LCPResult | None:
        """A ray in floats may be false, and another covering vector may find a solution."""
        others = [Arithmetic(seed=seed) for seed in range(_OTHER_COVERINGS)]
        for arithmetic in others if self._exact_ray else [EXACT]:
            if result := self._attempt(arithmetic, None)[0]:
                return result
        return None

    def _by_search(self) -> LCPResult:
        form = self._form_in(True)
        if form is not self._form and (result := self._infeasible(form)):
            return result
        if (z := complete_search(self._run, form)) is None:
            return LCPResult(status=Status.NO_SOLUTION, pivots=self._run.pivots)
        if (result := self._solution(form, z)) is None:
            raise unverified()
        return result

    def _attempt(
        self, arithmetic: Arithmetic, start: Array | None
    ) -> tuple[LCPResult | None, Ending]:
        form = self._form_in(self._run.exact or arithmetic.exact)
        ending = lemke(self._run, arithmetic, form, start)
        basis = ending.basis
        if form.exact and ending.on_ray:
            return None, ending
        if form.exact and not arithmetic.exact:
            z = form.system.point(basis.basic, InverseFreeBasis(form.system, basis.basic).values)
        else:
            # Even on a ray: floats may have missed by a hair the tie in which z₀ was to leave.
            z = ending.system.point(basis.basic, without_noise(basis.values))
        return self._solution(form, z), ending

    def _is_true_ray(self, ending: Ending) -> bool:
        form, basic = self._form_in(True), ending.basis.basic
        if (basic < form.n).sum() > _PROVABLE_KERNEL:
            return True
        with suppress(NumericalTrouble):
            proof = InverseFreeBasis(form.system.with_column(form.n, -form.covering()), basic)
            z0 = proof.values[basic == form.n][0]
            unblocked = (proof.column(ending.entering) <= 0).all()
            return bool(z0 > 0 and (proof.values >= 0).all() and unblocked)
        return False

    def _infeasible(self, form: StandardForm) -> LCPResult | None:
        y = infeasibility_certificate(self._run, form)
        if y is None or not verify.is_infeasibility_certificate(self._lcp, y):
            return None
        certificate = published(y, self._run.exact)
        return LCPResult(status=Status.INFEASIBLE, pivots=self._run.pivots, certificate=certificate)

    def _solution(self, form: StandardForm, parts: Array | None) -> LCPResult | None:
        """The result for these values of the form's variables (`None`: zeros), if they pass."""
        lcp, exact = self._lcp, self._run.exact
        z = form.substitution.point(zeros(form.n, form.exact) if parts is None else parts)
        w = verify.slack(lcp, z)
        if not verify.is_solution(lcp, z, w):
            return None
        residual = None
        if not exact:
            # An exact answer that is rounded has the residual of its rounded self.
            rounded_w = verify.slack(lcp, floats(z)) if form.exact else w
            residual = verify.residual(lcp, floats(z), rounded_w)
        return LCPResult(
            status=Status.SOLVED,
            pivots=self._run.pivots,
            z=published(z, exact),
            w=published(w, exact),
            residual=residual,
        )
