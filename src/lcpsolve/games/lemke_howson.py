"""Lemke–Howson: one label's path, or the first of several that ends."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from lcpsolve.games.answer import Profile
from lcpsolve.games.job import GameJob
from lcpsolve.games.polytopes import (
    constraint_matrices,
    exact_strategy_at,
    polytope,
    strategy_at,
    variables_by_label,
    with_error_bounds,
)
from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, IntArray, Mask, floats
from lcpsolve.model.problems import stored_payoffs
from lcpsolve.pivoting.methods.complementary import END, SIDE, VARIABLE, ComplementaryPath
from lcpsolve.pivoting.outcomes import NumericalTrouble, Outcome, PathTooLong, Stopped
from lcpsolve.pivoting.rules.catalog import LEX
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.solving.arithmetic import Arithmetic
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.solving.driver import follow
from lcpsolve.solving.generic import generic_integers
from lcpsolve.solving.guarded_path import GuardedPath
from lcpsolve.solving.runner import Steps
from lcpsolve.solving.work import CALLS, dense_pivot, pivot_work

PURE = "pure strategies"

# Most random games have a label whose path is shorter than this.
_FIRST_CAP = 10
_CAP_GROWTH = 4
# Paths in random zero-sum games take up to about a third of this many pivots for each label.
CONSTANT_SUM_PIVOTS = 40
# Short tries have so many pivots before any other route begins, and so many more for each label.
# That settles nearly every random game.
_FIRST_TRIES, _FIRST_TRIES_PER_LABEL = 10_000, 30
# A long path is first followed for so many pivots for each label, and then in stretches as long.
_STRETCH_PER_LABEL = 4
# Later pivots count so many times, as a path that has come so far is often far longer still.
# That factor grows by so much with each stretch. With few factors, other routes do better still.
_SETBACK, _GROWTH, _STRUCTURED_SETBACK = 4, 0.5, 16
# Beside a long path, short tries get one pivot in so many.
_PATH_PER_TRY = 16
# So many 2 × 2 blocks show whether interests are opposed. A correlation of -0.3 has this mean sign.
_SAMPLED_BLOCKS, _OPPOSED = 512, -0.2
# Up to so many labels, a compiled call may have made the first tries, whatever the game is like.
_SMALL_LABELS = 200
# With fewer labels, every path is short.
_FEWEST_OPPOSED = 60


@lru_cache(maxsize=8)
def complements(m: int, n: int) -> IntArray:
    """The table of a `ComplementaryPath` with no end: same label, other polytope. Copy it."""
    variables = variables_by_label(m, n)
    table = np.empty((*variables.shape, 2), np.int64)
    for side in 0, 1:
        table[side, variables[side], SIDE] = 1 - side
        table[side, variables[side], VARIABLE] = variables[1 - side]
    return table


class HeadStart(NamedTuple):
    """How far one compiled call has followed the paths of the plan's first route."""

    pivots: int
    position: list[IntArray]
    upcoming: IntArray


class Polytopes:
    """A basis in each of the two polytopes, at first the artificial equilibrium (0, 0).

    A symmetric equilibrium needs only one, in which label i belongs to both xᵢ and its slack.
    """

    def __init__(self, job: GameJob, arithmetic: Arithmetic) -> None:
        self._job, self._arithmetic, sides = job, arithmetic, range(1 if job.symmetric else 2)
        self._matrices = matrices = constraint_matrices(job.game)[: len(sides)]
        self.systems = [polytope(matrices[side], side, arithmetic.exact) for side in sides]
        self._follow = follow
        if arithmetic.guarded:
            guarded = GuardedPath(lambda: [polytope(matrices[s], s, exact=True) for s in sides])
            self._follow = guarded.follow
            # Only lex may meet ties there: the guard does not bound what other rules carry along.
            pairs = zip(self.systems, matrices, strict=True)
            self.systems = [
                with_error_bounds(*each, on_grid=job.request.rule is LEX) for each in pairs
            ]
        self.origin = [system.slacks() for system in self.systems]
        self.bases = list(map(arithmetic.basis, self.systems, self.origin))
        self._variables = variables_by_label(*job.game.shape)
        self._complements = complements(*job.game.shape)
        if job.symmetric:
            self._complements = self._complements[:1] * np.array([0, 1])

    def move_to(self, position: list[IntArray]) -> None:
        for basis, basic in zip(self.bases, position, strict=True):
            basis.move_to(basic)

    def move_to_supports(self, x: Mask, y: Mask) -> None:
        """To the vertices that use these strategies, and make the other player's best replies."""
        sides = [np.append(x, ~y), np.append(y, ~x)][: len(self.bases)]
        self.move_to(list(map(np.flatnonzero, sides)))

    def path(self, label: int) -> ComplementaryPath:
        """It drops the label, and ends when that is picked up again."""
        variables = self._variables[:, label]
        side = int(self.bases[0].row_of[variables[0]] >= 0)
        complement = self._complements.copy()
        complement[0, variables[0], VARIABLE] = complement[-1, variables[1], VARIABLE] = END
        return ComplementaryPath(complement, np.array([side, variables[side]]), goal=-1)

    def follow(
        self, path: ComplementaryPath, cap: int = UNLIMITED, head: HeadStart | None = None
    ) -> bool:
        """False if `cap` came first. The path may then be followed further."""
        job = self._job
        if head is not None:
            self.move_to(head.position)
            path.upcoming[:], cap = head.upcoming, cap - head.pivots
            job.budget.pivots += head.pivots
        try:
            outcome = self._follow(
                job.request, job.budget, path, self.systems, self.bases, self.origin, cap
            )
        except Stopped:
            self.record_nearest()
            raise
        if outcome == Outcome.RAY:  # The polytopes are bounded, so rounding made it.
            raise NumericalTrouble
        return outcome == Outcome.FINISHED

    def strategies(self) -> Profile:
        strategies = [self._strategy(side) for side in range(len(self.bases))]
        return strategies[0], strategies[-1]

    def record_nearest(self) -> None:
        pairs = zip(self.systems, self.bases, strict=True)
        with progress.checked_by(None):  # The time may be up already.
            points = [floats(each.point(b.basic, b.values)[: each.n, None]) for each, b in pairs]
            self._job.record(np.maximum(points[0], 0), np.maximum(points[-1], 0))

    def _strategy(self, side: int) -> Array:
        system, basis = self.systems[side], self.bases[side]
        if self._arithmetic.exact:
            return strategy_at(system, basis.basic, basis.values)
        if self._job.request.exact:
            return exact_strategy_at(self._matrices[side], system, basis.basic)
        basis.refresh()
        return strategy_at(system, basis.basic, without_noise(basis.values))


def one_path(
    job: GameJob, arithmetic: Arithmetic, label: int, cap: int, head: HeadStart | None
) -> Steps[Profile]:
    yield CALLS
    polytopes = Polytopes(job, arithmetic)
    if not polytopes.follow(polytopes.path(label), cap, head):
        raise PathTooLong
    return polytopes.strategies()


def first_end(job: GameJob, arithmetic: Arithmetic, head: HeadStart | None) -> Steps[Profile]:
    """The end of some label's path."""
    yield CALLS
    tries = _ShortTries(job, arithmetic, head)
    if job.is_open and head is None and are_opposed(*stored_payoffs(job.game)):
        return (yield from _long_path(job, arithmetic, tries))
    if found := tries.follow(pivots := _STRETCH_PER_LABEL * job.labels):
        return found
    is_structured = job.is_open and job.labels > _SMALL_LABELS and job.has_few_factors
    if not is_structured:
        pivots = _FIRST_TRIES + _FIRST_TRIES_PER_LABEL * job.labels
    while not (found := tries.follow(pivots)):
        yield (_SETBACK if is_structured else 1) * pivots * dense_pivot(job.labels, job.labels**0.5)
    return found


def _long_path(job: GameJob, arithmetic: Arithmetic, tries: "_ShortTries") -> Steps[Profile]:
    """Where interests are opposed all paths are long, and about alike. So one of them gets most of
    the pivots, and never starts again. Short tries join in once it is longer than is usual."""
    halved = replace(job.halved, request=job.request.for_many_ties())
    polytopes, stretch = Polytopes(halved, arithmetic), _STRETCH_PER_LABEL * halved.labels
    path, setback = polytopes.path(0), 1 - _GROWTH
    while not polytopes.follow(path, stretch):
        if job.budget.limited:
            polytopes.record_nearest()
        setback = _STRUCTURED_SETBACK if job.has_few_factors else min(setback + _GROWTH, _SETBACK)
        if setback >= _SETBACK and (found := tries.follow(stretch // _PATH_PER_TRY)):
            return found
        yield setback * stretch * max(map(pivot_work, polytopes.bases))
    return polytopes.strategies()


class _ShortTries:
    """One label after another, each up to its cap."""

    def __init__(self, job: GameJob, arithmetic: Arithmetic, head: HeadStart | None) -> None:
        self._job, self._arithmetic, self._head = job, arithmetic, head
        self._tries, self._credit = capped_tries(job.labels), 0

    def follow(self, pivots: int) -> Profile | None:
        self._credit += pivots
        while self._credit > 0:
            label, cap = next(self._tries)
            self._credit -= cap
            if (head := self._head) is not None and head.pivots > cap:  # This try has been made.
                self._job.budget.pivots += cap
                self._head = head._replace(pivots=head.pivots - cap)
                continue
            self._head, polytopes = None, self._polytopes
            if polytopes.follow(polytopes.path(label), cap, head):
                return polytopes.strategies()
            polytopes.move_to(polytopes.origin)
        return None

    @cached_property
    def _polytopes(self) -> Polytopes:
        return Polytopes(self._job, self._arithmetic)


def are_opposed(A: Array, B: Array) -> bool:
    """Whether the players' gains from matching in a 2 × 2 block mostly have opposite signs."""
    if sum(A.shape) < _FEWEST_OPPOSED:
        return False
    blocks = _sampled_blocks(*A.shape)
    with np.errstate(all="ignore"):
        first, second = (np.sign(floats(each[blocks]) @ [1, -1, -1, 1]) for each in (A, B))
        return bool(first @ second < _OPPOSED * np.count_nonzero(first * second))


@lru_cache(maxsize=32)
def _sampled_blocks(m: int, n: int) -> tuple[IntArray, IntArray]:
    rows, columns = generic_integers(0, 4 * _SAMPLED_BLOCKS).reshape(2, -1, 2)
    return rows[:, [0, 0, 1, 1]] % m, columns[:, [0, 1, 0, 1]] % n


def capped_tries(labels: int) -> Iterator[tuple[int, int]]:
    """Labels and caps. Path lengths have a heavy tail, so many short tries beat one long one.

    Every fourth try has four times the cap, every sixteenth sixteen times, and so on: each size
    gets the same share of the pivots, and any path is followed to its end sooner or later.
    """
    stride = 1 if labels < _FEWEST_OPPOSED else _golden_stride(labels)
    for attempt in count(1):
        turn, cap = attempt, _FIRST_CAP
        while turn % _CAP_GROWTH == 0:
            turn, cap = turn // _CAP_GROWTH, cap * _CAP_GROWTH
        yield (turn - turn // _CAP_GROWTH - 1) * stride % labels, cap


def _golden_stride(labels: int) -> int:
    """Neighbouring strategies often have like paths. This spreads the tries over all labels."""
    return next(k for k in count(round(0.618 * labels)) if math.gcd(k, labels) == 1)
