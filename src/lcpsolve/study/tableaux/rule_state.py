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


class Perturbation(NamedTuple):
    """How a rule that perturbs on the way (Benders §2 and §3) chose among tied rows.

    The `rivals` are the tied rows at the `marker` where it chose, and `is_new` says that they got
    that marker at this pivot. Of these, `still_tied` had the least ratio. `lex_row` is the row
    that the lexicographic order would have chosen.
    """

    marker: int
    is_new: bool
    rivals: list[int]
    still_tied: list[int]
    lex_row: int


class RuleState(NamedTuple):
    """Columns by their headings. `matrix` is P, if the rule follows its order."""

    stored: dict[str, Sequence[Number | str]]
    matrix: Sequence[ExactArray] = ()
    markers: Sequence[int] = ()
    perturbation: Perturbation | None = None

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


def choose_and_record(
    rule: LeavingRule,
    basis: Basis,
    anchor: IntArray,
    entering: int,
    column: ExactArray,
    tied: IntArray,
) -> tuple[int, RuleState]:
    """The row that the rule chooses, what it held before, and how it perturbed, if it did."""
    state = rule_state(rule, basis, anchor)
    if not isinstance(rule, Wolfe1963 | LexGeneralized):
        return rule.choose(basis, entering, column, tied), state
    before = rule.markers.copy()
    row = rule.choose(basis, entering, column, tied)
    marker = int(rule.markers[row])
    still_tied = rivals = tied[rule.markers[tied] == marker].tolist()
    if marker:  # The pivot has left 0 in each other row whose ratio was as small.
        leads = rule.folded if isinstance(rule, Wolfe1963) else rule.columns[-1]
        still_tied = [each for each in rivals if each == row or not leads[each]]
    lex_row = Lex.start(basis, anchor).choose(basis, entering, column, tied)
    perturbation = Perturbation(marker, bool(marker > before[row]), rivals, still_tied, lex_row)
    return row, state._replace(perturbation=perturbation)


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
