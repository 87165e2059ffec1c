"""Solves an LCP: Lemke's method first, and after a ray whatever it takes to settle the problem."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import Any

import numpy as np

from lcpsolve.lcp.lemke import Ending, is_true_ray, lemke
from lcpsolve.lcp.search import complete_search, infeasibility_certificate
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.lcp.warm_start import basis_of_guess
from lcpsolve.lp.distant_bounds import without_distant_bounds
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, floats, is_exact, numbers_like, published, zeros
from lcpsolve.model.problems import LCP
from lcpsolve.model.results import LCPResult, Status
from lcpsolve.model.sparse import SparseMatrix, bulk, dense
from lcpsolve.pivoting.arithmetic import EXACT, Arithmetic
from lcpsolve.pivoting.bases.inverse_free import InverseFreeBasis
from lcpsolve.pivoting.outcomes import NumericalTrouble, Stopped, unverified
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.verify import lcp as verify

METHODS = ("auto", "lemke")
_COVERINGS = 3


def solve_lcp(lcp: LCP, run: Run, method: str = "auto", start: Any = None) -> LCPResult:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
    run.require_rule_for_paths("Lemke's method")
    bare = method == "lemke"
    as_given = bare or lcp.covering is not None
    run.textbook |= as_given
    guess = start.z if isinstance(start, LCPResult) else start
    if guess is not None:
        guess = Intake(None).vector("start", guess, len(lcp.q), "row of M")
    try:
        with np.errstate(all="ignore"):
            result = None if as_given else _by_relaxing(lcp, run, guess)
            return result or run.despite_rounding(
                bulk(lcp.M),
                lambda: _Solver(lcp, run).settle(guess, bare),
                partial(_hangs_on_rounding, lcp),
            )
    except Stopped as stop:
        return LCPResult(status=stop.status, pivots=run.pivots, cycle=stop.cycle)


def _by_relaxing(lcp: LCP, run: Run, guess: Array | None) -> LCPResult | None:
    relaxed = run.may_relax(bulk(lcp.M)) and without_distant_bounds(lcp, lcp.M, lcp.q)
    if not relaxed or (guess is not None and _rests_on_dropped_bound(guess, lcp, relaxed)):
        return None
    result = run.despite_rounding(
        bulk(lcp.M),
        lambda: _Solver(relaxed, run).by_pivoting_alone(guess),
        lambda found: not _solves(relaxed, found),
    )
    return result if _solves(lcp, result) else None


def _rests_on_dropped_bound(guess: Array, lcp: LCP, relaxed: LCP) -> bool:
    pairs = (lcp.lower, relaxed.lower), (lcp.upper, relaxed.upper)
    return any(((floats(guess) == floats(given)) & (given != kept)).any() for given, kept in pairs)


def _solves(lcp: LCP, result: LCPResult | None) -> bool:
    if result is None or result.z is None:
        return False
    z = numbers_like(result.z, is_exact(result.z))
    return verify.is_solution(lcp, z, verify.slack(lcp, z))


def _hangs_on_rounding(lcp: LCP, result: LCPResult) -> bool:
    """Whether a change in the last digits of the data could overturn this float result."""
    if result.status == Status.RAY:
        return False
    if result.z is not None:
        return not _solves(lcp, result)
    if result.certificate is not None:
        return not verify.is_infeasibility_certificate(lcp, result.certificate)
    return bool((floats(dense(lcp.M)) % 1).any() or (floats(lcp.q) % 1).any())


class _Solver:
    """Each step returns a checked result, or `None` to pass the problem on to the next."""

    def __init__(self, lcp: LCP, run: Run) -> None:
        self._lcp, self._run = lcp, run
        self._form = StandardForm(lcp, run.exact)
        self._ray_is_certain = False

    def settle(self, guess: Array | None, bare: bool) -> LCPResult:
        if bare:
            return self._at_once() or self._from_guess(guess) or self._by_bare_lemke()
        return (
            self.by_pivoting_alone(guess)
            or self._infeasible(self._form)
            or self._by_exact_lemke()
            or self._by_search()
        )

    def by_pivoting_alone(self, guess: Array | None) -> LCPResult | None:
        return self._at_once() or self._from_guess(guess) or self._by_lemke()

    @cached_property
    def _exact_form(self) -> StandardForm:
        return self._form if self._form.exact else StandardForm(self._lcp, exact=True)

    def _attempts(self) -> Iterator[Arithmetic]:
        sparse = isinstance(self._lcp.M, SparseMatrix)
        return self._run.attempts(bulk(self._lcp.M), guardable=not sparse)

    def _at_once(self) -> LCPResult | None:
        """Where Lemke's method would start, or zero: a box at rest leaves floats only noise."""
        form = self._form
        if (form.q >= 0).all():
            return self._solution(form, zeros(form.n, form.exact))
        if form.substitution.offset.any():
            return self._result(zeros(len(self._lcp.q), form.exact))
        return None

    def _from_guess(self, guess: Array | None) -> LCPResult | None:
        if guess is not None:
            with self._run.subtask(self._run.exact), suppress(NumericalTrouble):
                return self._attempt(next(self._attempts()), basis_of_guess(self._form, guess))[0]
        return None

    def _by_bare_lemke(self) -> LCPResult:
        for arithmetic in (each for each in self._attempts() if each.seed is None):
            with suppress(NumericalTrouble):
                result, ending = self._attempt(arithmetic, None)
                if result is not None:
                    return result
                if ending.on_ray and (arithmetic.certain or is_true_ray(self._exact_form, ending)):
                    return LCPResult(status=Status.RAY, pivots=self._run.pivots)
        raise unverified()

    def _by_lemke(self) -> LCPResult | None:
        """A basis that only just fails its check starts the next attempt."""
        start, rays = None, 0
        for arithmetic in self._attempts():
            if rays == _COVERINGS or (rays and arithmetic.exact):
                break
            try:
                result, ending = self._attempt(arithmetic, start)
            except NumericalTrouble:
                start = None
                continue
            self._ray_is_certain = ending.on_ray and arithmetic.certain and start is None
            if result is not None or self._ray_is_certain:
                return result
            rays += ending.on_ray
            start = None if ending.on_ray or self._run.textbook else ending.basis.basic
        return None

    def _by_exact_lemke(self) -> LCPResult | None:
        """A ray in floats may be false; after a true one, another covering vector may do better."""
        others = [Arithmetic(seed=seed) for seed in range(_COVERINGS)]
        for arithmetic in others if self._ray_is_certain else [EXACT]:
            if result := self._attempt(arithmetic, None)[0]:
                return result
        return None

    def _by_search(self) -> LCPResult:
        form = self._exact_form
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
        form = self._exact_form if arithmetic.exact else self._form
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

    def _infeasible(self, form: StandardForm) -> LCPResult | None:
        y = infeasibility_certificate(self._run, form)
        if y is None or not verify.is_infeasibility_certificate(self._lcp, y):
            return None
        certificate = published(y, self._run.exact)
        return LCPResult(status=Status.INFEASIBLE, pivots=self._run.pivots, certificate=certificate)

    def _solution(self, form: StandardForm, parts: Array) -> LCPResult | None:
        return self._result(form.substitution.point(parts))

    def _result(self, z: Array) -> LCPResult | None:
        """`None` unless z passes its check."""
        lcp, exact = self._lcp, self._run.exact
        w = verify.slack(lcp, z)
        if not verify.is_solution(lcp, z, w):
            return None
        residual = None
        if not exact:
            # An exact answer that is rounded has the residual of its rounded self.
            rounded_w = verify.slack(lcp, floats(z)) if is_exact(z) else w
            residual = verify.residual(lcp, floats(z), rounded_w)
        return LCPResult(
            status=Status.SOLVED,
            pivots=self._run.pivots,
            z=published(z, exact),
            w=published(w, exact),
            residual=residual,
        )
