"""What a leaving rule holds, as columns to stand beside a tableau."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import ExactArray, IntArray, Number
from lcpsolve.pivoting.protocols import Basis, LeavingRule
from lcpsolve.pivoting.rules.expand import Expand
from lcpsolve.pivoting.rules.gutnik import Gutnik
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.rules.lex_generalized import LexGeneralized
from lcpsolve.pivoting.rules.lex_matrix import LexMatrix
from lcpsolve.pivoting.rules.wolfe import Wolfe
from lcpsolve.pivoting.rules.wolfe_1963 import Wolfe1963


class RuleState(NamedTuple):
    """Columns by their headings. `matrix` is P, if the rule follows its order."""

    stored: dict[str, Sequence[Number | str]]
    matrix: Sequence[ExactArray] = ()
    markers: Sequence[int] = ()

    @property
    def matrix_columns(self) -> dict[str, Sequence[Number | str]]:
        return _numbered(self.matrix)


def rule_state(rule: LeavingRule, basis: Basis, anchor: IntArray) -> RuleState:
    """A copy of what the rule holds before it chooses."""
    if isinstance(rule, LexMatrix):
        return RuleState({}, list(rule.columns.copy()))
    if isinstance(rule, Lex):
        return RuleState({}, list(map(basis.column, anchor.tolist())))
    if isinstance(rule, Wolfe):
        matrix = list(map(basis.column, anchor.tolist()))
        return RuleState(
            _lead_and_marker(basis, rule.markers, rule.leading), matrix, rule.markers.tolist()
        )
    if isinstance(rule, Wolfe1963):
        return RuleState(_lead_and_marker(basis, rule.markers, rule.folded))
    if isinstance(rule, LexGeneralized):
        return RuleState(_numbered(list(rule.columns)) | {"marker": _texts(rule.markers)})
    if isinstance(rule, Gutnik):
        is_finite = rule.estimates <= len(rule.sequence)
        return RuleState({"estimate": np.where(is_finite, _texts(rule.estimates), "∞").tolist()})
    if isinstance(rule, Expand):
        is_reset = rule.age % rule.reset_interval == 0
        drift = (rule.point[basis.basic] - basis.values) * (not is_reset)
        return RuleState({"drift": list(drift * rule.increment.denominator)})
    return RuleState({})


def _lead_and_marker(
    basis: Basis, markers: IntArray, entries: ExactArray
) -> dict[str, Sequence[Number | str]]:
    """The last two columns of Benders' figure 1."""
    return {"lead": list(np.where(markers == 0, basis.values, entries)), "marker": _texts(markers)}


def _numbered(columns: Sequence[ExactArray]) -> dict[str, Sequence[Number | str]]:
    return {f"P{k}": list(column) for k, column in enumerate(columns, start=1)}


def _texts(counts: IntArray) -> list[str]:
    """Counts are no data, and take no decimals."""
    return list(map(str, counts.tolist()))
