"""The compiled rules as one type, so that the loop needs no version for each."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray
from lcpsolve.pivoting.jit.marks import state
from lcpsolve.pivoting.protocols import Basis, LeavingRule
from lcpsolve.pivoting.rules.counted import Counted, no_counts
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.rules.lex_matrix import LexMatrix
from lcpsolve.pivoting.rules.wolfe import Wolfe

_LEX, _WOLFE, _LEX_MATRIX = range(3)
_NO_INDICES = np.zeros(0, np.int64)
_IDLE = Lex(_NO_INDICES), Wolfe(_NO_INDICES, _NO_INDICES, np.zeros(0)), LexMatrix(np.zeros((0, 0)))


@state
class AnyRule(NamedTuple):
    """Only the rule that `kind` names is in use."""

    kind: int
    lex: Lex
    wolfe: Wolfe
    lex_matrix: LexMatrix

    def choose(self, basis: Basis, entering: int, column: FloatArray, tied: IntArray) -> int:
        if self.kind == _LEX:
            return self.lex.choose(basis, entering, column, tied)
        if self.kind == _WOLFE:
            return self.wolfe.choose(basis, entering, column, tied)
        return self.lex_matrix.choose(basis, entering, column, tied)


def compiled_form(rule: LeavingRule, rows: int) -> Counted:
    """It shares its arrays with the rule. Counting costs too little to have a version without."""
    counted = rule if isinstance(rule, Counted) else Counted.around(rule, rows, no_counts())
    kind = [Lex, Wolfe, LexMatrix].index(type(counted.rule))
    rules = (counted.rule if k == kind else idle for k, idle in enumerate(_IDLE))
    return Counted(AnyRule(kind, *rules), counted.row_markers, counted.counts)  # type: ignore[arg-type]
