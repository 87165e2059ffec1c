"""The one runner: it tries a plan's routes in turn, and returns the first answer that holds."""

import logging
import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from lcpsolve.model import clock, progress
from lcpsolve.model.results import Result
from lcpsolve.pivoting.outcomes import GiveUp, NumericalTrouble, Paused, Stopped, Unverified
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request

Candidate = TypeVar("Candidate")
Answer = TypeVar("Answer", bound=Result)

log = logging.getLogger("lcpsolve")

# Exact pivoting on more entries than this is sure to be long. On fewer it gets a moment's grace.
_LONG_IF_EXACT = 10_000
_GRACE_SECONDS = 2.0


class Route(NamedTuple, Generic[Candidate]):
    """`search` gives a candidate, or raises `GiveUp` with a reason.

    A route that pivots in exact arithmetic has the size of its matrix as `exact_entries`.
    One that raises `Paused` takes turns with the heuristic `alongside`. Without one it is over.
    """

    name: str
    search: Callable[[], Candidate]
    exact_entries: int = 0
    alongside: "Route[Candidate] | None" = None


def first_answer(
    plan: Iterable[Route[Candidate]],
    judge: Callable[[Candidate], Answer | None],
    request: Request,
    budget: Budget,
) -> Answer:
    """`judge` has a candidate checked, and gives `None` if it fails. Raises `Stopped`."""
    runner = _Runner(judge, request, budget)
    with np.errstate(all="ignore"), progress.checked_by(budget.check_time):
        for route in plan:
            if (answer := runner.take_turns(route)) is not None:
                return answer
    raise Unverified(f"no route is left; {runner.failure}")


class _Runner(Generic[Candidate, Answer]):
    """`failure` says why the last route gave up."""

    def __init__(
        self, judge: Callable[[Candidate], Answer | None], request: Request, budget: Budget
    ) -> None:
        self._judge, self._request, self._budget, self.failure = judge, request, budget, ""

    def take_turns(self, route: Route[Candidate]) -> Answer | None:
        for turn in count(1):
            outcome = self._attempt(route, turn)
            if not (isinstance(outcome, Paused) and route.alongside):
                break
            if not isinstance(outcome := self._attempt(route.alongside, turn), GiveUp):
                break
        return None if isinstance(outcome, GiveUp) else outcome

    def _attempt(self, route: Route[Candidate], turn: int) -> Answer | GiveUp:
        budget, pivots, started = self._budget, self._budget.pivots, clock.now()

        def log_outcome(outcome: str) -> None:
            name = route.name if turn == 1 else f"{route.name}, turn {turn}"
            spent = budget.pivots - pivots, clock.now() - started
            log.info("%s: %s (%d pivots, %.3f s)", name, outcome, *spent)

        _prepare_warning(route, self.failure, self._request, budget)
        try:
            budget.check_time()
            if (answer := self._judge(route.search())) is None:
                raise NumericalTrouble("its answer failed the check")
        except Paused as pause:
            log_outcome("no answer yet")
            return pause
        except GiveUp as reason:
            log_outcome(f"gave up, as {reason}")
            self.failure = f"{route.name} gave up, as {reason}"
            # Where the path is the result so is its length, and the next route starts it anew.
            if isinstance(reason, NumericalTrouble):
                budget.restarts += 1
                budget.pivots = pivots if _counts_one_path(self._request) else budget.pivots
            return reason.with_traceback(None)
        except Stopped as stop:
            log_outcome(stop.status)
            raise
        finally:
            budget.warn_after(math.inf, "")
        log_outcome(answer.status)
        return replace(answer, route=route.name, pivots=budget.pivots)


def _counts_one_path(request: Request) -> bool:
    return request.path_wanted and request.observer is None


def _prepare_warning(
    route: Route[Candidate], failure: str, request: Request, budget: Budget
) -> None:
    if route.exact_entries:
        why = failure or "every pivot is made in exact numbers"
        budget.warn_after(
            0 if route.exact_entries > _LONG_IF_EXACT else _GRACE_SECONDS,
            f"{route.name} can take long: {why}; {_what_is_quicker(request)}",
        )


def warn_of_long_finish(request: Request, budget: Budget, kernel_size: int) -> None:
    """For a route that is about to solve its last basis exactly."""
    budget.warn_after(
        _GRACE_SECONDS,
        f"floats have found the basis, but solving its {kernel_size:,} equations exactly can take "
        f"long; {_what_is_quicker(request)}",
    )


def _what_is_quicker(request: Request) -> str:
    if request.is_subproblem:
        return "a time limit would bound the wait"
    if request.exact:
        return "floats (--float, exact=False) would be quicker"
    return "a looser tolerance may be quicker, and a time limit would bound the wait"
