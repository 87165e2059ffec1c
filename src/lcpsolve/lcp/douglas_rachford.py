"""Reflections: a heuristic for dense LCPs and games on which every path is long.

A solution lies in two sets, and each is easy to project on: the points that meet the linear
equations, and those whose pairs are complementary. Douglas and Rachford's steps reflect in one
and then in the other. They soon come near a solution, and then circle there. So they only propose
a basis, and a short path of Lemke's method finishes from it.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from lcpsolve.lcp.lemke import Lemke
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model.numbers import FloatArray, IntArray, Mask
from lcpsolve.pivoting.outcomes import GiveUp
from lcpsolve.solving.arithmetic import UNSCALED_USUAL
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.solving.work import CALLS, DENSE_ENTRY

ROW_LENGTH = 1.5
"""Rows of this root mean square length give more solutions than shorter or longer ones."""
SCALING_PASSES = 3
"""Scaling rows and columns in turn has all but settled by then."""

# So many starts share each matrix product, which is several times as quick as one at a time.
_STARTS = 8
_NOISE = 2.0
# Over-relaxed steps leave the traps that are not solutions. At 1.97 they settle nowhere, and
# the nearer to 2, the more rounds they need.
_RELAXATION = 1.9
# They come in rounds, with a look at the points and the clock after each.
_STEPS_PER_ROUND = 50
# A start gets so many rounds for each variable of a set, and at least so many.
_ROUNDS_PER_VARIABLE, _LEAST_ROUNDS = 0.065, 6
# Then so many plain steps settle the signs.
_PLAIN_STEPS = 25
# Auctions and the like have steps this short after one round, and seldom need a second.
_SHORT_STEP = 0.3
# Only the starts that move least are finished, since few others succeed.
_FINISHED = 4
# Most finishes that succeed are short: so many pivots, and this many more for each variable.
_FINISH_PIVOTS, _FINISH_PIVOTS_PER_VARIABLE = 40, 0.2
# A path starts this far inside at least.
_LEAST_VALUE = 1e-4


class LinearSet(NamedTuple):
    """w[slacks] = M z[variables] + q.

    With a `direction` in place of q, any multiple of that may be added, and z has a mean of 1
    instead. The columns of M must then be orthogonal to it.
    """

    variables: IntArray
    slacks: IntArray
    M: FloatArray
    q: FloatArray | None = None
    direction: FloatArray | None = None

    def projection(self) -> tuple[FloatArray, FloatArray]:
        """The matrix and the constant that take (z, w) to the nearest point of the set."""
        n, M = len(self.variables), self.M
        inverse = np.linalg.inv(np.eye(n) + M.T @ M)
        if self.direction is None:
            along, point = np.zeros((1, 1)), np.append(np.zeros(n), np.asarray(self.q))
        else:
            sums, free = inverse.sum(axis=1), self.direction
            inverse -= np.outer(sums, sums / sums.sum())
            along, point = (
                np.outer(free, free / (free @ free)),
                np.append(np.ones(n), M.sum(axis=1)),
            )
        image = M @ inverse
        matrix = np.block([[inverse, image.T], [image, image @ M.T + along]])
        return matrix, point - matrix @ point


class Reflections:
    """A point has the z and the w of one linear set after another, and each start is a column.

    `form` is the LCP on which paths finish. Its first variables are those of the sets.
    """

    def __init__(
        self, sets: Sequence[LinearSet], form: StandardForm, request: Request, budget: Budget
    ) -> None:
        self._form, self._budget = form, budget
        self._request, self._random = request.for_subproblem(exact=False), np.random.default_rng(0)
        n = sum(len(each.variables) for each in sets)
        self._rounds = _rounds(max(len(each.slacks) for each in sets))
        order = np.concatenate([np.append(each.variables, n + each.slacks) for each in sets])
        self._places = np.argsort(order).reshape(2, n)
        self._partners = self._places.ravel()[(order + n) % (2 * n)]
        self._blocks: list[tuple[slice, FloatArray]] = []
        constants: list[FloatArray] = []
        for matrix, constant in map(LinearSet.projection, sets):
            budget.check_time()
            first, shifted = sum(map(len, constants)), matrix - np.eye(len(matrix)) / 2
            self._blocks.append((slice(first, first + len(matrix)), _single(shifted)))
            constants.append(constant)
        self._constants = _single(np.repeat(np.concatenate(constants)[:, None], _STARTS, axis=1))
        self._point, self._step_lengths, self._batches = self._constants, np.zeros(_STARTS), 0

    def points(self) -> Iterator[FloatArray]:
        """Takes fresh starts to their end. After each round it gives the z of each, as columns."""
        self._point = _single(_NOISE * self._random.standard_normal(self._constants.shape))
        self._batches, relaxation = self._batches + 1, min(_RELAXATION, 2 - 1 / self._rounds)
        for rounds_done in range(self._rounds):
            if rounds_done == self._batches == 1 and self._step_lengths.min() < _SHORT_STEP:
                break
            yield self._round(relaxation, _STEPS_PER_ROUND - 1)
            before = self._point.copy()
            self._step(relaxation)
            self._step_lengths = root_mean_squares(self._point - before, axis=0)
        yield self._round(1.0, _PLAIN_STEPS)

    def bases(self, choose: Callable[[FloatArray], Mask]) -> Iterator[Mask]:
        """Which zᵢ are basic, at each solution that a path from the last points reaches.

        `choose` makes a first basis from z - w.
        """
        for start in np.argsort(self._step_lengths)[:_FINISHED]:
            z, w = self._point[self._places, start].astype(np.float64)
            cap = short_finish(len(z))
            with suppress(GiveUp):
                yield finished_basis(
                    self._form, self._request, self._budget, choose(z - w), abs(z - w), cap
                )

    def _round(self, relaxation: float, steps: int) -> FloatArray:
        self._budget.check_time()
        for _ in range(steps):
            self._step(relaxation)
        z, w = self._point[self._places]
        return np.where(z > np.maximum(w, 0), z, 0).astype(np.float64)

    def _step(self, relaxation: float) -> None:
        """p += β · (linear(2c - p) - c), where c keeps the larger of each pair, if positive."""
        point = self._point
        work = np.maximum(point[self._partners], 0)
        reflected = point * np.copysign(1, np.subtract(point, work, out=work), out=work)
        for part, matrix in self._blocks:
            np.matmul(matrix, reflected[part], out=work[part])
        work += self._constants
        work *= relaxation
        point *= 1 - relaxation / 2
        point += work


def finished_basis(
    form: StandardForm,
    request: Request,
    budget: Budget,
    is_basic: Mask,
    values: FloatArray,
    cap: int,
) -> Mask:
    """Which zᵢ are basic at the end of a path from these. Raises `GiveUp` after `cap` pivots.

    Further variables of the LCP are basic, and start at the size of their q.
    """
    n = len(is_basic)
    is_basic = np.append(is_basic, np.ones(form.n - n, bool))
    basic = np.where(is_basic, np.arange(form.n), form.unbalanced_system.slacks())
    values = np.append(values + _LEAST_VALUE, np.full(form.n - n, abs(form.q).mean()))
    path = Lemke(request, budget, UNSCALED_USUAL, form, basic, start_values=values)
    end = path.follow(cap)
    if end.on_ray:
        raise GiveUp("it ended on a ray")
    return np.asarray(end.basis.row_of[:n] >= 0)


def short_finish(variables: int) -> int:
    return _FINISH_PIVOTS + round(_FINISH_PIVOTS_PER_VARIABLE * variables)


def batch_work(sizes: Sequence[int]) -> float:
    """For linear sets with so many variables and slacks."""
    return _rounds(max(sizes) // 2) * round_work(sizes) + _FINISHED * 10 * CALLS


def round_work(sizes: Sequence[int]) -> float:
    return _STEPS_PER_ROUND * (CALLS / 8 + DENSE_ENTRY * sum(size**2 for size in sizes))


def _rounds(variables: int) -> int:
    return max(round(_ROUNDS_PER_VARIABLE * variables), _LEAST_ROUNDS)


def _single(array: FloatArray) -> FloatArray:
    """Proposals need no more than single precision, which is twice as quick."""
    return array.astype(np.float32)


def root_mean_squares(matrix: FloatArray, axis: int) -> FloatArray:
    """Of each column or each row; 1 where that is 0."""
    sizes = np.sqrt((matrix * matrix).mean(axis=axis))
    return np.asarray(np.where(sizes > 0, sizes, 1.0))
