"""A game's branching tree, in pieces that can be explored anywhere and in any order."""

from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple, cast

import numpy as np

from lcpsolve.games.listing.faces import Polytope
from lcpsolve.games.listing.float_pivoter import FloatPivoter, explore_in_floats, float_search
from lcpsolve.games.polytopes import variable_names, variables_by_label
from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, rationals, zeros
from lcpsolve.pivoting.bases.dictionary import dictionary
from lcpsolve.pivoting.jit.units import BRANCHING
from lcpsolve.pivoting.methods import branching
from lcpsolve.pivoting.methods.branching import Search, new_search
from lcpsolve.pivoting.system import System
from lcpsolve.solving.budget import UNLIMITED, Budget
from lcpsolve.solving.exact_pivoter import ExactPivoter
from lcpsolve.solving.request import Request

# Deeper nodes are reached again from the root, so that saved dictionaries stay within this.
_MOST_SAVED_ENTRIES = 2 * 10**7
# So many steps at a time are interpreted, so that machine code can take over in between.
_INTERPRETED_STEPS = 8


class BranchNode(NamedTuple):
    """What is settled of each label, as in `branching`. It has about 2^-halvings of the tree."""

    labels: Array
    halvings: int = 0


@dataclass
class Explored:
    """`unproved` nodes are those that floats took for empty without a proof."""

    pivots: int = 0
    leaves: list[Array] = field(default_factory=list)
    unexplored: list[BranchNode] = field(default_factory=list)
    unproved: list[BranchNode] = field(default_factory=list)


class PayoffBound(NamedTuple):
    """A row for each side's matrix, and the rest that a `FloatPivoter` needs to bound payoffs."""

    rows: tuple[Array, Array]
    gains: Array
    target: float = 0.0


class BranchingTree:
    """The first side is the smaller polytope, whose dimension then bounds the depth."""

    def __init__(self, P: Polytope, Q: Polytope) -> None:
        self.players = (0, 1) if P.n <= Q.n else (1, 0)
        self.polytopes = (P, Q) if P.n <= Q.n else (Q, P)
        self._variables = variables_by_label(P.n, Q.n)[list(self.players)]
        self._labels = np.argsort(self._variables)
        self._matrices = [polytope.in_floats() for polytope in self.polytopes]
        self.root = BranchNode(np.zeros(P.n + Q.n, np.int8))
        self.entries = P.n * Q.n
        self._saved = min(P.n + 1, Q.n + 1, _MOST_SAVED_ENTRIES // self.entries + 1) + 1

    def fixed(self, labels: Array, side: int) -> Array:
        """Which of a side's variables are zero at a node, or at each of a stack of nodes."""
        on_side = labels >= branching.ON_SECOND if side else labels == branching.ON_FIRST
        return np.asarray(on_side[..., self._labels[side]])

    def explore_in_floats(
        self,
        nodes: list[BranchNode],
        enough: int,
        most: int = UNLIMITED,
        bound: PayoffBound | None = None,
    ) -> Explored:
        """The last node first, until `enough` pivots are made, and never more than `most`."""
        matrices, gains, target = self._matrices, np.zeros(2), 0.0
        if bound is not None:
            matrices = [np.vstack([matrices[s], bound.rows[self.players[s]]]) for s in (0, 1)]
            gains, target = bound.gains[list(self.players)], bound.target
        search = float_search(matrices, self._variables, self._saved, (enough, most), gains, target)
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
        self, node: BranchNode, enough: int, request: Request, budget: Budget
    ) -> Explored:
        """Raises `Stopped`. The budget counts the pivots as they are made."""
        systems = [
            System(rationals(each.matrix), zeros(each.m, exact=True) + 1, variable_names(p, each.n))
            for p, each in zip(self.players, self.polytopes, strict=True)
        ]
        first, second = (
            dictionary(np.asarray(each.matrix), each.rhs, self._saved) for each in systems
        )
        pivoter, found = ExactPivoter(request, budget, systems, budget.pivots + enough), Explored()
        search = new_search((first, second), pivoter, self._variables, first_only=False)
        branching.explore_whole(search, *node)
        _file_reports(search, found)
        return found

    def _dictionary_row(self, side: int, basic: frozenset[int], variable: int) -> list[int] | None:
        polytope = self.polytopes[side]
        own = [each for each in basic if each < polytope.m + polytope.n]
        return polytope.dictionary_row(own, variable)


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
