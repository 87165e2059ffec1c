"""Exact arithmetic as the escort of guarded floats: it takes the pivots that they doubt."""

from collections.abc import Callable, Sequence
from functools import cached_property

from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.bases.exact import ExactBasis
from lcpsolve.pivoting.driver import follow
from lcpsolve.pivoting.outcomes import NumericalTrouble, Outcome
from lcpsolve.pivoting.protocols import Basis, Method
from lcpsolve.pivoting.run import UNLIMITED, Run
from lcpsolve.pivoting.system import System


class Escort:
    """The exact systems are made only at the first doubt, which most runs never have."""

    def __init__(self, exact_systems: Callable[[], Sequence[System]]) -> None:
        self._exact_systems = exact_systems

    def follow(
        self,
        run: Run,
        method: Method,
        systems: Sequence[System],
        bases: Sequence[Basis],
        anchors: Sequence[Array],
        cap: int = UNLIMITED,
    ) -> Outcome:
        """As `driver.follow`, for guarded bases and a rule that can start anywhere on a path."""
        end, stretch = run.pivots + cap, 1
        while True:
            before = run.pivots
            try:
                return follow(run, method, systems, bases, anchors, end - run.pivots)
            except NumericalTrouble:
                # Changing over costs an inversion, so stay longer when floats do not get far.
                stretch = 1 if run.pivots - before > stretch else 2 * stretch
            _copy_position(bases, self._bases)
            turn = min(stretch, end - run.pivots)
            outcome = follow(run, method, self._systems, self._bases, anchors, turn)
            _copy_position(self._bases, bases)
            if outcome != Outcome.PAUSED or run.pivots == end:
                return outcome

    @cached_property
    def _systems(self) -> Sequence[System]:
        return self._exact_systems()

    @cached_property
    def _bases(self) -> Sequence[Basis]:
        return [ExactBasis(system, system.slacks()) for system in self._systems]


def _copy_position(sources: Sequence[Basis], targets: Sequence[Basis]) -> None:
    for source, target in zip(sources, targets, strict=True):
        target.move_to(source.basic)
