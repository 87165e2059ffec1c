"""A game's branching tree, in pieces that can be explored anywhere and in any order."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple, cast

import numpy as np

from lcpsolve.games.job import GameJob
from lcpsolve.games.listing.faces import Polytope
from lcpsolve.games.listing.float_pivoter import (
    FloatPivoter,
    PayoffBound,
    explore_in_floats,
    float_search,
)
from lcpsolve.games.polytopes import variable_names, variables_by_label
from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, FloatArray, IntArray, Mask, rationals, zeros
from lcpsolve.pivoting.bases.dictionary import dictionary
from lcpsolve.pivoting.jit.units import BRANCHING
from lcpsolve.pivoting.methods import branching
from lcpsolve.pivoting.methods.branching import Search, new_search
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import NOISE_IN_DICTIONARY
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.solving.exact_pivoter import ExactPivoter

# Deeper nodes are reached again from the root, so that saved dictionaries stay within this.
_MOST_SAVED_ENTRIES = 2 * 10**7
# So many steps at a time are interpreted, so that machine code can take over in between.
_INTERPRETED_STEPS = 8
# Noise is this share of the least gap between two payoffs, but no less than a few roundings.
_SHARE_OF_A_GAP, _LEAST_NOISE = 1e-3, 2e-15


class BranchNode(NamedTuple):
    """What is settled of each label, as in `branching`. It has about 2^-halvings of the tree."""

    labels: IntArray
    halvings: int = 0


@dataclass
class Explored:
    """`unproved` nodes are those that floats took for empty without a proof."""

    pivots: int = 0
    leaves: list[Array] = field(default_factory=list)
    unexplored: list[BranchNode] = field(default_factory=list)
    unproved: list[BranchNode] = field(default_factory=list)


class BranchingTree:
    """The first side is the smaller polytope, whose dimension then bounds the depth.

    With one polytope, the search is for symmetric equilibria. Both sides are then that polytope,
    and label i belongs to xᵢ on the first and to its slack on the second.
    """

    def __init__(self, polytopes: Sequence[Polytope]) -> None:
        P, Q = polytopes[0], polytopes[-1]
        self.players = (0, 1) if P.n <= Q.n else (1, 0)
        self.polytopes = list(polytopes if P.n <= Q.n else reversed(polytopes))
        self._variables = variables_by_label(P.n, Q.n)[list(self.players)]
        if len(polytopes) == 1:
            self._variables = self._variables[:, : P.n].copy()
        self._matrices = [polytope.in_floats() for polytope in self.polytopes]
        self._noise = min(map(_noise_for, self._matrices))
        self.root = BranchNode(np.zeros(self._variables.shape[1], np.int8))
        self.entries = P.n * Q.n
        self._saved = min(P.n + 1, Q.n + 1, _MOST_SAVED_ENTRIES // self.entries + 1) + 1

    def fixed(self, labels: IntArray, side: int) -> Mask:
        """Which of a side's variables are zero at a node, or at each of a stack of nodes."""
        is_fixed = np.zeros((*labels.shape[:-1], self.polytopes[0].m + self.polytopes[0].n), bool)
        for each in (0, 1) if len(self.polytopes) == 1 else [side]:
            holds = labels >= branching.ON_SECOND if each else labels == branching.ON_FIRST
            is_fixed[..., self._variables[each]] = holds
        return is_fixed

    def explore_in_floats(
        self,
        nodes: list[BranchNode],
        enough: int,
        most: int = UNLIMITED,
        bound: PayoffBound | None = None,
    ) -> Explored:
        """The last node first, until `enough` pivots are made, and never more than `most`."""
        search = float_search(
            self._matrices,
            self._variables,
            self._saved,
            (enough, most),
            self._by_side(bound),
            self._noise,
        )
        found, dictionary_row = Explored(unexplored=list(nodes)), cache(self._dictionary_row)
        while found.unexplored and not search.pivoter.is_out_of_pivots():
            branching.start_at(search, *found.unexplored.pop())
            while not explore_in_floats(
                search, UNLIMITED if BRANCHING.code else _INTERPRETED_STEPS
            ):
                progress.checkpoint()
            for claim, side, variable, basic, node in _file_reports(search, found):
                signs = dictionary_row(side, frozenset(basic.tolist()), variable)
                if not _confirms(signs, claim, variable, self.fixed(node.labels, side).tolist()):
                    found.unproved.append(node)
        found.pivots = int(cast(FloatPivoter, search.pivoter).counts[0].made)
        return found

    def explore_exactly(
        self, node: BranchNode, enough: int, job: GameJob, bound: PayoffBound | None
    ) -> Explored:
        """Raises `Stopped`. The budget counts the pivots as they are made."""
        systems = [
            System(rationals(each.matrix), zeros(each.m, exact=True) + 1, variable_names(p, each.n))
            for p, each in zip(self.players, self.polytopes, strict=False)
        ]
        faces = [dictionary(np.asarray(each.matrix), each.rhs, self._saved) for each in systems]
        last, better = job.budget.pivots + enough, bound and self._by_side(bound).better
        pivoter = ExactPivoter(job.request, job.budget, [systems[0], systems[-1]], last, better)
        search = new_search((faces[0], faces[-1]), pivoter, self._variables, first_only=False)
        branching.start_at(search, *node)
        branching.explore(search, UNLIMITED)
        _file_reports(search, found := Explored())
        return found

    def _by_side(self, bound: PayoffBound | None) -> PayoffBound:
        return PayoffBound() if bound is None else bound.swapped() if self.players[0] else bound

    def _dictionary_row(self, side: int, basic: frozenset[int], variable: int) -> list[int] | None:
        polytope = self.polytopes[-side]
        own = [each for each in basic if each < polytope.m + polytope.n]
        return polytope.dictionary_row(own, variable)


def _noise_for(matrix: FloatArray) -> float:
    """Payoffs that all but tie must not be taken for equal, if floats can tell them apart."""
    gaps = np.diff(np.sort(matrix, axis=0), axis=0)
    least = gaps[gaps > 0].min(initial=1.0)
    return float(np.clip(least * _SHARE_OF_A_GAP, _LEAST_NOISE, NOISE_IN_DICTIONARY))


def _file_reports(search: Search, found: Explored) -> list[tuple[int, int, int, Array, BranchNode]]:
    """Files the leaves and the unexplored nodes, and returns the claims."""
    reports = search.counters[0].reports
    claims, unexplored, reported = [], [], search.reported[:reports].copy()
    for k, (kind, side, variable, halvings) in enumerate(search.facts[:reports].tolist()):
        if kind == branching.LEAF:
            found.leaves.append(reported[k])
        elif kind == branching.UNEXPLORED:
            unexplored.append(BranchNode(reported[k], halvings))
        else:
            basic = search.bases[k, : len(search.faces[side].basic)]
            claims.append((kind, side, variable, basic, BranchNode(reported[k], halvings)))
    found.unexplored += reversed(unexplored)
    return claims


def _confirms(signs: list[int] | None, claim: int, variable: int, is_fixed: list[bool]) -> bool:
    """Whether an exact row shows that its variable cannot reach zero, or cannot leave it."""
    if signs is None:
        return False
    free = {signs[j] for j, fixed in enumerate(is_fixed) if not fixed and j != variable}
    if claim == branching.STAYS_POSITIVE:
        return signs[-1] > 0 and 1 not in free
    return signs[-1] <= 0 and -1 not in free
