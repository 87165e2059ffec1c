"""The rules by name, with what each one guarantees."""

from collections.abc import Callable
from dataclasses import dataclass

from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Array, IntArray
from lcpsolve.pivoting.protocols import Basis, LeavingRule
from lcpsolve.pivoting.rules.bland import Bland
from lcpsolve.pivoting.rules.expand import Expand
from lcpsolve.pivoting.rules.first_row import FirstRow
from lcpsolve.pivoting.rules.gutnik import Gutnik
from lcpsolve.pivoting.rules.largest_pivot import LargestPivot
from lcpsolve.pivoting.rules.lex import Lex
from lcpsolve.pivoting.rules.lex_generalized import LexGeneralized
from lcpsolve.pivoting.rules.lex_matrix import LexMatrix
from lcpsolve.pivoting.rules.wolfe import Wolfe
from lcpsolve.pivoting.rules.wolfe_1963 import Wolfe1963


@dataclass(frozen=True)
class Rule:
    """`start(basis, anchor)` makes the rule's state for one basis, at the start of a path."""

    name: str
    start: Callable[[Basis, Array], LeavingRule]
    finite_on_lps: bool = False
    finite_on_paths: bool = False
    defined_on_paths: bool = True
    compiled: bool = False
    pricing: str | None = None


LEX = Rule("lex", Lex.start, finite_on_lps=True, finite_on_paths=True, compiled=True)
WOLFE = Rule("wolfe", Wolfe.start, finite_on_lps=True, finite_on_paths=True, compiled=True)
RULES = {
    rule.name: rule
    for rule in (
        LEX,
        WOLFE,
        Rule(
            "lex-matrix", LexMatrix.start, finite_on_lps=True, finite_on_paths=True, compiled=True
        ),
        Rule("lex-generalized", LexGeneralized, finite_on_lps=True),
        Rule("wolfe-1963", Wolfe1963, finite_on_lps=True),
        Rule("gutnik", Gutnik, finite_on_lps=True, defined_on_paths=False),
        Rule("bland", Bland, finite_on_lps=True, pricing="least-index"),
        Rule("expand", Expand, defined_on_paths=False),
        Rule("first-row", FirstRow),
        Rule("largest-pivot", LargestPivot),
    )
}


def find_rule(rule: object) -> Rule:
    """The rule that a caller means by a name, or by a class of their own."""
    if isinstance(rule, Rule):
        return rule
    if isinstance(rule, type) and hasattr(rule, "choose"):
        return Rule(rule.__name__, lambda basis, anchor: _Checked(rule(basis, anchor)))
    if isinstance(rule, str) and rule in RULES:
        return RULES[rule]
    raise InputError(
        f"there is no rule {rule!r}; choose from {', '.join(RULES)}"
        + ("" if isinstance(rule, str) else ", or pass a class with a choose method")
    )


class _Checked:
    """A caller's rule, held to picking one of the tied rows."""

    def __init__(self, rule: LeavingRule) -> None:
        self.rule = rule

    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        row = self.rule.choose(basis, entering, column.copy(), tied.copy())
        if row not in tied.tolist():
            raise InputError(
                f"{type(self.rule).__name__}.choose returned {row!r}, "
                f"which is not one of the tied rows {tied.tolist()}"
            )
        return int(row)

    def __getattr__(self, name: str) -> object:
        return getattr(self.rule, name)
