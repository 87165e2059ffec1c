"""Runs the loop under a caller's limits: compiled in slices if it can be, else pivot by pivot."""

from collections.abc import Hashable, Sequence

import numpy as np

from lcpsolve.model.numbers import Array, is_exact, published_number
from lcpsolve.model.results import Pivot, Status
from lcpsolve.pivoting import clock
from lcpsolve.pivoting.cycles import CycleDetector, shortest_period
from lcpsolve.pivoting.loop import pivot
from lcpsolve.pivoting.methods.simplex import Simplex
from lcpsolve.pivoting.outcomes import NumericalTrouble, Outcome, Stopped
from lcpsolve.pivoting.protocols import Basis, LeavingRule, Method
from lcpsolve.pivoting.run import UNLIMITED, Run
from lcpsolve.pivoting.system import System

# Compiled slices are kept near this many seconds, so that Ctrl-C and limits act soon. The first
# is sized by the matrix: so many entries in all, if each pivot visited every one.
_SLICE_SECONDS = 0.03
_FIRST_SLICE_ENTRIES = 2 * 10**7


def follow(
    run: Run,
    method: Method,
    systems: Sequence[System],
    bases: Sequence[Basis],
    anchors: Sequence[Array],
    cap: int = UNLIMITED,
) -> Outcome:
    """Start the run's rule at these bases, and pivot to the end, a ray, or a pause after `cap`.

    Raises `Stopped` at one of the run's limits or on a cycle, and `NumericalTrouble`.
    """
    rules = [run.rule.start(basis, anchor) for basis, anchor in zip(bases, anchors, strict=True)]
    budget = min(cap, run.max_pivots - run.pivots)
    # Bases that numba can take are named tuples of arrays.
    if run.may_compile and isinstance(bases[0], tuple):
        outcome = _follow_compiled(run, method, systems, bases, rules, budget)
    else:
        with np.errstate(all="ignore"):
            outcome, _ = pivot(_Watched(run, method, systems, bases, rules), bases, rules, budget)
    if outcome == Outcome.TROUBLE:
        raise NumericalTrouble
    if outcome == Outcome.PAUSED:
        run.require_pivots()
    return outcome


def force_pivot(
    run: Run, method: Method, system: System, basis: Basis, entering: int, tied: Array, row: int
) -> None:
    """A pivot that no ratio test chose: an artificial variable going in, or being driven out."""
    run.require_pivots()
    column = basis.column(entering)
    if basis.in_trouble():
        raise NumericalTrouble
    count_pivot(run, system, basis, None, entering, column, tied, row)
    method.exchanging(basis, 0, entering, column, tied, row)
    basis.exchange(row, entering, column)


def _follow_compiled(
    run: Run,
    method: Method,
    systems: Sequence[System],
    bases: Sequence[Basis],
    rules: Sequence[LeavingRule],
    budget: int,
) -> Outcome:
    from lcpsolve.pivoting.jit.loop import pivot as compiled_pivot

    length = min(4096, _FIRST_SLICE_ENTRIES // (systems[0].m * systems[0].n) + 1)
    # Always two sides, so that Lemke and Lemke–Howson share one compilation.
    sides = (bases[0], bases[-1]), (rules[0], rules[-1])
    detector = CycleDetector()
    while True:
        run.checkpoint()
        started = clock.now()
        outcome, made = compiled_pivot(method, *sides, min(length, budget))
        run.pivots += made
        budget -= made
        if outcome != Outcome.PAUSED or budget == 0:
            return outcome
        length = 2 * length if clock.now() - started < _SLICE_SECONDS else length // 2 + 1
        # These rules cannot cycle, unless rounding has misled them.
        if detector.repeats(_position(bases)):
            return Outcome.TROUBLE


class _Watched:
    """A method that also counts, reports and times each pivot, and looks out for a cycle."""

    def __init__(
        self,
        run: Run,
        method: Method,
        systems: Sequence[System],
        bases: Sequence[Basis],
        rules: Sequence[LeavingRule],
    ) -> None:
        self._run, self._method = run, method
        self._systems, self._bases, self._rules = systems, bases, rules
        self.entering, self.goal_row = method.entering, method.goal_row
        on_lp = isinstance(method, Simplex)
        self._finite = run.rule.finite_on_lps if on_lp else run.rule.finite_on_paths
        self._detector = None if self._finite and systems[0].exact else CycleDetector()
        self._lap: list[tuple[str, str]] = []

    def exchanging(
        self, basis: Basis, side: int, entering: int, column: Array, tied: Array, row: int
    ) -> None:
        system = self._systems[side]
        if self._detector is not None:
            self._look_for_cycle(self._detector, side, entering, basis.basic[row])
        count_pivot(self._run, system, basis, self._rules[side], entering, column, tied, row)
        self._method.exchanging(basis, side, entering, column, tied, row)

    def _look_for_cycle(
        self, detector: CycleDetector, side: int, entering: int, leaving: int
    ) -> None:
        """When a state repeats, go round once more to write down the pivots of the cycle."""
        kept: tuple[Hashable, ...] = tuple(getattr(rule, "state", tuple)() for rule in self._rules)
        state = side, entering, leaving, _position(self._bases), kept
        repeats = None not in kept and detector.repeats(state)
        if repeats and self._finite:
            raise NumericalTrouble
        if repeats and self._lap:
            raise Stopped(Status.CYCLED, shortest_period(self._lap))
        if repeats or self._lap:
            name = self._systems[side].name
            self._lap.append((name(entering), name(leaving)))


def _position(bases: Sequence[Basis]) -> Hashable:
    return tuple(basis.basic.tobytes() for basis in bases)


def count_pivot(
    run: Run,
    system: System,
    basis: Basis,
    rule: LeavingRule | None,
    entering: int,
    column: Array,
    tied: Array,
    row: int,
) -> None:
    """Charge the run for the pivot about to be made, and tell `on_pivot`."""
    run.checkpoint()
    run.pivots += 1
    if run.on_pivot is None:
        return
    step = basis.values[row] / column[row]
    if system.units is not None and not is_exact(column):
        step = step * system.units[entering] if abs(basis.values[row]) > basis.noise else 0.0
    markers = getattr(rule, "markers", np.zeros(0))
    run.on_pivot(
        Pivot(
            number=run.pivots,
            entering=system.name(entering),
            leaving=system.name(basis.basic[row]),
            step=published_number(step, run.exact),
            ties=tuple(map(system.name, basis.basic[tied].tolist())),
            markers={
                system.name(entering if i == row else basis.basic[i]): int(markers[i])
                for i in np.flatnonzero(markers)
            },
        )
    )
