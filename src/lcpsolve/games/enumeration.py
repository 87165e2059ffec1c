"""Every extreme equilibrium: the pairs of vertices that have all labels between them."""

from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from lcpsolve.games import bitsets
from lcpsolve.games.dominance import undominated
from lcpsolve.games.pairs import NO_PAIRS, Pairs
from lcpsolve.games.polytopes import constraint_matrices, variables_by_label
from lcpsolve.games.vertices import Walk, faces_within
from lcpsolve.model.numbers import Array, zeros
from lcpsolve.model.problems import Game
from lcpsolve.pivoting.run import Run

# From this ratio of sides on, the large polytope is walked only where the small one points.
_LOPSIDED = 3


class Enumeration:
    """Iterating walks both polytopes; `pairs` can be asked for at any pause."""

    def __init__(self, game: Game, run: Run) -> None:
        self._game, self._run = game, run
        self._kept: tuple[Array, Array] = (np.zeros(0, np.int64), np.zeros(0, np.int64))
        self.walks: dict[int, Walk] = {}
        self.saw_every_vertex = False

    def __iter__(self) -> Iterator[object]:
        self._kept = undominated(self._game, self._run)
        sizes = tuple(map(len, self._kept))
        matrices = [
            matrix[np.ix_(self._kept[1 - side], self._kept[side])]
            for side, matrix in enumerate(constraint_matrices(self._game))
        ]
        if max(sizes) >= _LOPSIDED * min(sizes):
            yield from self._walk_lopsided(matrices)
            return
        walks = [Walk(matrices[side], side, self._run) for side in _distinct_sides(*matrices)]
        self.walks = {0: walks[0], 1: walks[-1]}
        yield from zip_longest(*walks)
        self.saw_every_vertex = sizes == self._game.shape

    def _walk_lopsided(self, matrices: list[Array]) -> Iterator[object]:
        m, n = sizes = tuple(map(len, self._kept))
        few, many = (0, 1) if m < n else (1, 0)
        self.walks[few] = Walk(matrices[few], few, self._run)
        yield from self.walks[few]
        best_replies = bitsets.unpack(self.walks[few].vertices().zeros, m + n)[:, sizes[few] :]
        self.walks[many] = Walk(matrices[many], many, self._run, faces_within(best_replies))
        yield from self.walks[many]

    def pairs(self) -> Pairs:
        """The equilibria among the vertices found so far, as exact strategies of the whole game."""
        if len(self.walks) < 2:
            return NO_PAIRS
        m, n = map(len, self._kept)
        vertices = [self.walks[side].vertices() for side in (0, 1)]
        by_label = variables_by_label(m, n)
        in_P, in_Q = (bitsets.unpack(vertices[s].zeros, m + n)[:, by_label[s]] for s in (0, 1))
        matches = sorted(_completely_labelled(bitsets.pack(~in_P), bitsets.pack(in_Q), n))
        xs, ys = (
            {v: self.strategy(s, vertices[s].bases[v]) for v in {pair[s] for pair in matches}}
            for s in (0, 1)
        )
        return Pairs((xs, ys), matches)

    def strategy(self, side: int, basis: Array) -> Array:
        strategy = zeros(self._game.shape[side], exact=True)
        strategy[self._kept[side]] = self.walks[side].strategy(basis)
        return strategy


def _distinct_sides(of_P: Array, of_Q: Array) -> tuple[int, ...]:
    """In a symmetric game P is Q. NumPy would round to compare arrays of two types."""
    return (0,) if of_P.dtype == of_Q.dtype and np.array_equal(of_P, of_Q) else (0, 1)


def _completely_labelled(missing: Array, labels: Array, n: int) -> set[tuple[int, int]]:
    """Pairs (p, q) in which vertex q of Q has all the labels that vertex p of P is missing.

    A nondegenerate p misses n labels and a nondegenerate q has n, so such pairs are found by
    equality. Only degenerate vertices must be tried against everything.
    """
    order = np.argsort(bitsets.sortable(labels))
    equal = bitsets.find(missing, labels[order])
    pairs = {(int(p), int(order[equal[p]])) for p in np.flatnonzero(equal >= 0)}
    lacking = ~labels
    for p in np.flatnonzero(bitsets.sizes(missing) < n):
        pairs.update((int(p), int(q)) for q in np.flatnonzero(~(missing[p] & lacking).any(axis=1)))
    for q in np.flatnonzero(bitsets.sizes(labels) > n):
        pairs.update((int(p), int(q)) for p in np.flatnonzero(~(missing & lacking[q]).any(axis=1)))
    return pairs
