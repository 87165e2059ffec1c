"""The ways in which pivoting ends."""

from enum import IntEnum

from lcpsolve.model.results import Status


class Outcome(IntEnum):
    """Why the loop returned."""

    FINISHED = 0
    RAY = 1
    PAUSED = 2
    TROUBLE = 3


class NumericalTrouble(Exception):
    """Floats cannot be trusted any further: try again in stronger arithmetic."""


class SingularBasis(NumericalTrouble):
    """The variables that were to be basic have dependent columns."""


class Stopped(Exception):
    """A limit or a cycle ended the run. Solvers turn this into a result."""

    def __init__(self, status: Status, cycle: tuple[tuple[str, str], ...] = ()) -> None:
        super().__init__(status, cycle)
        self.status = status
        self.cycle = cycle


def unverified() -> AssertionError:
    return AssertionError("an exact answer failed its check; this is a bug in lcpsolve")
