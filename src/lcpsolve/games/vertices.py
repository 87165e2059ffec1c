"""All vertices of a best-response polytope, by a breadth-first walk with lexicographic pivots.

The bases that the lexicographic rule can reach are the vertices of a perturbed, simple polytope.
Its graph is connected, and each true vertex is the limit of at least one of them.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lcpsolve.games import bitsets
from lcpsolve.games.polytopes import polytope, with_error_bounds
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, common_denominator, rationals
from lcpsolve.pivoting.arithmetic import GUARDED
from lcpsolve.pivoting.basis.exact import ExactBasis
from lcpsolve.pivoting.driver import count_pivot
from lcpsolve.pivoting.methods.survey import survey
from lcpsolve.pivoting.outcomes import NumericalTrouble
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.rules.catalog import LEX
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.system import System

Faces = Callable[[Array], Array]
"""Given supports, one in each row, the strategies that may be added to each."""

# Exact arithmetic looks at about this many edges in the time that numba takes to load.
_EDGES_BEFORE_FLOATS = 4000
_EDGES_PER_CALL = 100_000


class Vertices(NamedTuple):
    """Keys over the polytope's variables: those that are zero, and those of a basis there."""

    zeros: Array
    bases: Array


class Walk:
    """Iterating walks the polytope, or only the given `faces` of it, and pauses now and then."""

    def __init__(self, matrix: Array, side: int, run: Run, faces: Faces | None = None) -> None:
        self.matrix, self._side, self._run, self._faces = matrix, side, run, faces
        self.system = polytope(matrix, side, exact=True)
        self._size = sum(matrix.shape)
        self._exact = ExactBasis(self.system, self.system.slacks())
        self._edges = 0
        origin = bitsets.pack(np.arange(self._size)[None, :] >= self.system.n)
        self._origin = origin
        self._found = [Vertices(origin[:0], origin[:0])]

    def __iter__(self) -> Iterator[Vertices]:
        """Yields what is new. Edges join neighbouring levels, so two levels are memory enough."""
        previous, level = self._origin[:0], self._origin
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
        _, first = np.unique(bitsets.sortable(zeros[1:]), return_index=True)
        return Vertices(zeros[1:][first], bases[1:][first])

    def _bases_per_call(self) -> int:
        edges = _EDGES_PER_CALL if self._uses_floats() else _EDGES_BEFORE_FLOATS // 8
        return max(1, min(edges, self._run.max_pivots - self._run.pivots) // self.system.n)

    def _uses_floats(self) -> bool:
        worthwhile = self._edges > _EDGES_BEFORE_FLOATS or self._run.always_floats
        return (
            worthwhile and self._run.rule is LEX and self._run.may_compile and bool(self._guarded)
        )

    def _visit(self, bases: Array) -> Array:
        """Note these bases' vertices, and return the bases next to them."""
        run, n = self._run, self.system.n
        is_basic = bitsets.unpack(bases, self._size)
        may_enter, is_zero = ~is_basic, ~is_basic
        if self._faces is not None:
            may_enter[:, :n] &= self._faces(is_basic[:, :n])
        leaving = np.zeros(is_basic.shape, np.int64)
        in_doubt = np.ones(len(bases), dtype=bool)
        if self._uses_floats():
            from lcpsolve.pivoting.compiled.loop import survey as compiled_survey

            run.require_pivots(int(may_enter[0].sum()))
            rule = Lex(self.system.slacks())
            in_doubt = compiled_survey(self._guarded, rule, is_basic, may_enter, leaving, is_zero)
            run.pivots += int(may_enter[~in_doubt].sum())
            run.checkpoint()
        for b in np.flatnonzero(in_doubt):
            one = slice(b, b + 1)
            arrays = is_basic[one], may_enter[one], leaving[one], is_zero[one]
            survey(self._exact, _FreshRule(run, self.system), *arrays)
        self._edges += int(may_enter.sum())
        self._found.append(Vertices(bitsets.pack(is_zero), bases))
        origins, entering = np.nonzero(may_enter)
        single = self._single_variables
        return bitsets.distinct(bases[origins] ^ single[entering] ^ single[leaving[may_enter]])

    @cached_property
    def _single_variables(self) -> Array:
        return bitsets.pack(np.eye(self._size, dtype=bool))

    @cached_property
    def _guarded(self) -> Any:
        """Guarded floats on the payoffs as integers, whose grid lets them prove a tie."""
        whole = self.matrix
        if whole.dtype != np.int64:
            whole = common_denominator(rationals(whole))[0]
            whole = Intake(True).array("payoffs", np.frompyfunc(int, 1, 1)(whole), 2)
        try:
            with np.errstate(all="ignore"):
                system = with_error_bounds(
                    polytope(whole, self._side, exact=False), whole, on_grid=True
                )
        except NumericalTrouble:
            return None
        return GUARDED.basis(system, system.slacks())


class _FreshRule:
    """The run's rule, started anew for each edge, since none of these pivots is really made."""

    def __init__(self, run: Run, system: System) -> None:
        self._run, self._system = run, system

    def choose(self, basis: Basis, entering: int, column: Array, tied: Array) -> int:
        self._run.require_pivots()
        row, rule = int(tied[0]), None
        if len(tied) > 1:
            rule = self._run.rule.start(basis, self._system.slacks())
            row = rule.choose(basis, entering, column, tied)
        count_pivot(self._run, self._system, basis, rule, entering, column, tied, row)
        return row


def faces_within(supports: Array) -> Faces:
    """The faces on which no strategy is used outside one of the given sets."""
    inside, outside = supports.astype(np.float32), (~supports).T.astype(np.float32)

    def addable(used: Array) -> Array:
        fits = (used.astype(np.float32) @ outside == 0).astype(np.float32)
        return np.asarray(fits @ inside > 0)

    return addable


def faces_up_to(most: int) -> Faces:
    """The faces on which at most so many strategies are used."""
    return lambda used: np.asarray(used.sum(axis=1, keepdims=True) < most)
