"""All vertices of a best-response polytope, by a breadth-first walk with lexicographic pivots.

The bases that the lexicographic rule can reach are the vertices of a perturbed, simple polytope.
Its graph is connected, and each true vertex is the limit of at least one of them.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lcpsolve.games import bitsets
from lcpsolve.games.polytopes import exact_strategy_at, grid_integers, polytope, with_error_bounds
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, common_denominator, rationals
from lcpsolve.pivoting.bases.exact import ExactBasis
from lcpsolve.pivoting.driver import count_pivot
from lcpsolve.pivoting.methods.screening import screen
from lcpsolve.pivoting.methods.survey import survey
from lcpsolve.pivoting.outcomes import NumericalTrouble
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.rules.catalog import LEX
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.system import System

Faces = Callable[[Array], Array]
"""Given the basic variables of some bases, a row for each, the variables that may enter."""

# Exact arithmetic looks at about this many edges in the time that numba takes to load.
_EDGES_BEFORE_NUMBA = 4000
_FEWEST_SCREENED = 4
_EDGES_PER_CALL = 50_000


class Vertices(NamedTuple):
    """Keys over the polytope's variables: those that are zero, and those of a basis there."""

    zeros: Array
    bases: Array


class Walk:
    """Iterating walks the polytope, or only the given `faces` of it, and pauses now and then.

    It sets out from the origin or from the basis `start`, which also anchors the rule.
    """

    def __init__(
        self,
        matrix: Array,
        side: int,
        run: Run,
        faces: Faces | None = None,
        start: Array | None = None,
    ) -> None:
        self._matrix, self._side, self._run, self._faces = matrix, side, run, faces
        self.system = polytope(matrix, side, exact=True)
        self._size = sum(matrix.shape)
        self._exact = ExactBasis(self.system, self.system.slacks())
        self._unclear_edges = 0
        self._anchor = self.system.slacks() if start is None else start
        self._origin = self._key(self.system.slacks())
        self._found = [Vertices(self._origin[:0], self._origin[:0])]
        self._strategies: dict[bytes, Array] = {}

    def __iter__(self) -> Iterator[Vertices]:
        """Yields what is new. Edges join neighbouring levels, so two levels are memory enough."""
        previous, level = self._origin[:0], self._key(self._anchor)
        while len(level):
            reached, done = [], 0
            while done < len(level):
                bases = level[done : done + self._bases_per_call()]
                reached.append(self._visit(bases))
                done += len(bases)
                yield self._found[-1]
            around = bitsets.distinct(np.concatenate(reached))
            is_new = (bitsets.find(around, level) < 0) & (bitsets.find(around, previous) < 0)
            previous, level = level, around[is_new]

    def vertices(self) -> Vertices:
        """Each vertex found so far, once, other than the origin."""
        zeros, bases = map(np.concatenate, zip(*self._found, strict=True))
        _, first = np.unique(bitsets.sortable(zeros), return_index=True)
        first = first[(bases[first] != self._origin).any(axis=1)]
        return Vertices(zeros[first], bases[first])

    def strategy(self, basis: Array) -> Array:
        """The exact mixed strategy at a basis, given by its key. Do not change it.

        It is kept, since each pause asks again, and so does the other player of a symmetric game.
        """
        key = basis.tobytes()
        if key not in self._strategies:
            basic = np.flatnonzero(bitsets.unpack(basis[None], self._size))
            self._strategies[key] = exact_strategy_at(self._matrix, self.system, basic)
        return self._strategies[key]

    def _key(self, basic: Array) -> Array:
        return bitsets.pack(self.system.row_of(basic)[None] >= 0)

    def _bases_per_call(self) -> int:
        edges = min(_EDGES_PER_CALL, self._run.max_pivots - self._run.pivots)
        return max(1, edges // self.system.n)

    def _visit(self, bases: Array) -> Array:
        """Note these bases' vertices, and return the bases next to them."""
        is_basic = bitsets.unpack(bases, self._size)
        may_enter, is_zero = ~is_basic, ~is_basic
        if self._faces is not None:
            may_enter &= self._faces(is_basic)
        leaving = self._survey(is_basic, may_enter, is_zero)
        self._found.append(Vertices(bitsets.pack(is_zero), bases))
        origins, entering = np.nonzero(may_enter)
        single = self._single_variables
        return bitsets.distinct(bases[origins] ^ single[entering] ^ single[leaving[may_enter]])

    def _survey(self, is_basic: Array, may_enter: Array, is_zero: Array) -> Array:
        """Floats settle what is clear-cut, guarded floats the ties on a grid, integers the rest."""
        run = self._run
        run.require_pivots(int(may_enter[0].sum()))
        leaving = np.full(is_basic.shape, -1)
        if (len(is_basic) >= _FEWEST_SCREENED or run.always_floats) and self._floats is not None:
            leaving = screen(self._floats, is_basic)
        unsettled = may_enter & (leaving < 0)
        # Even without an edge to settle, a basis is open until its values are known positive.
        is_open = np.asarray(unsettled.any(axis=1) | (leaving < 0).all(axis=1))
        self._unclear_edges += int(unsettled.sum())
        if (self._unclear_edges > _EDGES_BEFORE_NUMBA or run.always_floats) and self._floats:
            from lcpsolve.pivoting.jit.loop import survey as compiled_survey

            rule, arrays = Lex(self._anchor), (is_basic, unsettled, leaving, is_zero)
            compiled_survey(self._residues, rule, is_open, *arrays)
        run.pivots += int(may_enter.sum() - unsettled[is_open].sum())
        run.checkpoint()
        survey(
            self._exact,
            _FreshRule(run, self.system, self._anchor),
            is_open,
            is_basic,
            unsettled,
            leaving,
            is_zero,
        )
        return leaving

    @cached_property
    def _single_variables(self) -> Array:
        return bitsets.pack(np.eye(self._size, dtype=bool))

    @cached_property
    def _whole_payoffs(self) -> Array:
        if self._matrix.dtype == np.int64:
            return self._matrix
        whole = common_denominator(rationals(self._matrix))[0]
        return Intake(True).array("payoffs", np.frompyfunc(int, 1, 1)(whole), 2)

    @cached_property
    def _floats(self) -> System | None:
        """The polytope in floats, from the payoffs as integers, whose grid can prove a tie."""
        if self._run.rule is not LEX or not self._run.may_compile:
            return None
        whole = self._whole_payoffs
        with suppress(NumericalTrouble), np.errstate(all="ignore"):
            return with_error_bounds(polytope(whole, self._side, exact=False), whole, on_grid=True)
        return None

    @cached_property
    def _residues(self) -> Any:
        from lcpsolve.pivoting.jit.residues import residue_basis

        assert self._floats is not None
        return residue_basis(self._floats, grid_integers(self._whole_payoffs))


class _FreshRule:
    """The run's rule, started anew for each edge, since none of these pivots is really made."""

    def __init__(self, run: Run, system: System, anchor: Array) -> None:
        self._run, self._system, self._anchor = run, system, anchor

    def choose(self, basis: Basis, entering: int, column: Array, tied: Array) -> int:
        self._run.require_pivots()
        row, rule = int(tied[0]), None
        if len(tied) > 1:
            rule = self._run.rule.start(basis, self._anchor)
            row = rule.choose(basis, entering, column, tied)
        count_pivot(self._run, self._system, basis, rule, entering, column, tied, row)
        return row


def faces_within(supports: Array) -> Faces:
    """The faces on which no strategy is used outside one of the given sets."""
    inside, outside = supports.astype(np.float32), (~supports).T.astype(np.float32)

    def may_enter(is_basic: Array) -> Array:
        used, slacks = np.hsplit(is_basic, [len(outside)])
        fits = (used.astype(np.float32) @ outside == 0).astype(np.float32)
        return np.hstack([fits @ inside > 0, np.ones_like(slacks)])

    return may_enter


def faces_up_to(most: int, strategies: int) -> Faces:
    """The faces on which at most so many of the strategies are used."""

    def may_enter(is_basic: Array) -> Array:
        has_room = is_basic[:, :strategies].sum(axis=1, keepdims=True) < most
        return np.asarray(has_room | (np.arange(is_basic.shape[1]) >= strategies))

    return may_enter


def face_without(variables: Array) -> Faces:
    """The face on which the variables are zero, for a walk that starts on it."""
    return lambda is_basic: ~np.isin(np.arange(is_basic.shape[1]), variables)
