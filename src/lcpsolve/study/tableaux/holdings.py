"""What a leaving rule holds, as columns to stand beside a tableau."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array, Number
from lcpsolve.pivoting.protocols import Basis, LeavingRule
from lcpsolve.pivoting.rules.expand import Expand
from lcpsolve.pivoting.rules.gutnik import Gutnik
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.rules.lex_generalized import LexGeneralized
from lcpsolve.pivoting.rules.lex_matrix import LexMatrix
from lcpsolve.pivoting.rules.wolfe import Wolfe
from lcpsolve.pivoting.rules.wolfe_1963 import Wolfe1963

_MATRIX = (
    "P1, P2, … are the identity at the start of a path or phase, and are pivoted along. A tie "
    "goes to the least ratio in P1, then in P2, and so on."
)
LEGENDS = {
    "lex": f"{_MATRIX} The rule lex stores none of them: it solves for those that it needs.",
    "lex-matrix": f"{_MATRIX} The rule lex-matrix stores them all.",
    "wolfe": "The rule wolfe stores two columns. Of a row's value and its entries in the "
    "lexicographic matrix P1, P2, …, the first that is not 0 is its lead, and the marker says "
    "where that stands: 0 for the value, k for Pk. Where there is room P is shown too, though "
    "the rule does not store it.",
    "lex-generalized": "The rule lex-generalized defines further right-hand sides P1, P2, … on "
    "the way. Only rows with the highest marker k may leave, and Pk decides among them, or the "
    "value if k is 0.",
    "wolfe-1963": "The rule wolfe-1963 puts 1 in place of a lead of 0 that blocks, and raises "
    "that row's marker. Only rows with the highest marker may leave, and the leads decide.",
    "gutnik": "The rule gutnik perturbs the values by columns of the tableau, in rising powers. "
    "A row's estimate is its lowest power, and the highest estimate wins a tie.",
    "bland": "The rule bland stores nothing: of the tied variables, the least in index leaves.",
    "expand": "The rule expand keeps a point of its own, off the vertex by a growing tolerance. "
    "The drift is a variable's value there less its true one, in units of the increment.",
    "first-row": "The rule first-row stores nothing: the first of the tied rows leaves.",
    "largest-pivot": "The rule largest-pivot stores nothing: the largest tied entry is the pivot.",
}


class Holdings(NamedTuple):
    """Columns by their headings. `matrix` is P, if the rule follows its order."""

    stored: dict[str, Sequence[Number | str]]
    matrix: Sequence[Array] = ()
    markers: Sequence[int] = ()

    @property
    def matrix_columns(self) -> dict[str, Sequence[Number | str]]:
        return _numbered(self.matrix)

    def reason(self, column: Array, tied: Array, row: int) -> str:
        """Why the row wins its tie, if P says so."""
        if not self.matrix:
            return ""
        rivals = [each for each in tied.tolist() if each != row]
        if self.markers and self.markers[row] > max(self.markers[each] for each in rivals):
            return "the highest marker decides"
        for k, entries in enumerate(self.matrix, start=1):
            least = entries[row] / column[row]
            if not (rivals := [each for each in rivals if entries[each] / column[each] == least]):
                if not self.markers:
                    return f"P{k} decides"
                if k == self.markers[row]:
                    return "at the highest marker, the least ratio of lead to entry decides"
                return f"markers and leads tie too, so the rule looks as far as P{k}"
        return ""


def holdings(rule: LeavingRule, basis: Basis, anchor: Array) -> Holdings:
    """As they are before the rule chooses. Nothing in them changes when it does."""
    if isinstance(rule, LexMatrix):
        return Holdings({}, list(rule.columns.copy()))
    if isinstance(rule, Lex):
        return Holdings({}, list(map(basis.column, anchor.tolist())))
    if isinstance(rule, Wolfe):
        matrix = list(map(basis.column, anchor.tolist()))
        return Holdings(_folded(basis, rule.markers, rule.leading), matrix, rule.markers.tolist())
    if isinstance(rule, Wolfe1963):
        return Holdings(_folded(basis, rule.markers, rule.folded))
    if isinstance(rule, LexGeneralized):
        return Holdings(_numbered(list(rule.columns)) | {"marker": _texts(rule.markers)})
    if isinstance(rule, Gutnik):
        is_finite = rule.estimates <= len(rule.sequence)
        return Holdings({"estimate": np.where(is_finite, _texts(rule.estimates), "∞").tolist()})
    if isinstance(rule, Expand):
        is_reset = rule.age % rule.reset_interval == 0
        drift = (rule.point[basis.basic] - basis.values) * (not is_reset)
        return Holdings({"drift": list(drift * rule.increment.denominator)})
    return Holdings({})


def _folded(basis: Basis, markers: Array, entries: Array) -> dict[str, Sequence[Number | str]]:
    """The last two columns of Benders' figure 1."""
    return {"lead": list(np.where(markers == 0, basis.values, entries)), "marker": _texts(markers)}


def _numbered(columns: Sequence[Array]) -> dict[str, Sequence[Number | str]]:
    return {f"P{k}": list(column) for k, column in enumerate(columns, start=1)}


def _texts(counts: Array) -> list[str]:
    """Counts are no data, and take no decimals."""
    return list(map(str, counts.tolist()))
