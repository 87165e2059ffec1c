"""The exact path at the speed of floats: exact arithmetic takes the pivots that they doubt."""

from collections.abc import Callable, Sequence
from functools import cached_property

from lcpsolve.model.numbers import IntArray
from lcpsolve.pivoting.bases.exact import ExactBasis
from lcpsolve.pivoting.outcomes import NumericalTrouble, Outcome
from lcpsolve.pivoting.protocols import Basis, Method
from lcpsolve.pivoting.system import System
from lcpsolve.solving.budget import UNLIMITED, Budget
from lcpsolve.solving.driver import follow
from lcpsolve.solving.request import Request


class GuardedPath:
    """The exact systems are made only at the first doubt, which most runs never have."""

    def __init__(self, exact_systems: Callable[[], Sequence[System]]) -> None:
        self._exact_systems = exact_systems

    def follow(
        self,
        request: Request,
        budget: Budget,
        method: Method,
        systems: Sequence[System],
        bases: Sequence[Basis],
        anchors: Sequence[IntArray],
        cap: int = UNLIMITED,
    ) -> Outcome:
        """As `driver.follow`, for guarded bases and a rule that can start anywhere on a path."""
        end, stretch = budget.pivots + cap, 1
        while True:
            before = budget.pivots
            try:
                return follow(request, budget, method, systems, bases, anchors, end - before)
            except NumericalTrouble:
                # Changing over costs an inversion, so stay longer when floats do not get far.
                stretch = 1 if budget.pivots - before > stretch else 2 * stretch
            _copy_position(bases, self._bases)
            turn = min(stretch, end - budget.pivots)
            outcome = follow(request, budget, method, self._systems, self._bases, anchors, turn)
            _copy_position(self._bases, bases)
            if outcome != Outcome.PAUSED or budget.pivots == end:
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
