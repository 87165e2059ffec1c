"""Lists with a row for each outcome: two strategies, then one payoff or two."""

import math
import re
from dataclasses import dataclass, replace
from itertools import combinations, product

import numpy as np

from lcpsolve.formats.tables import labels
from lcpsolve.formats.tables.cells import is_text
from lcpsolve.formats.tables.profiles import Column, are_choices, are_headed, column
from lcpsolve.formats.tables.table import Table
from lcpsolve.formats.text.messages import in_words, quoted
from lcpsolve.model.errors import InputError
from lcpsolve.model.labels import folded

_WIDEST = 8  # Two strategies, two payoffs and a few more columns. A wider block is a matrix.
_MOST_RESPELLED = 10_000  # A longer list is a program's, which spells each name in one way.
_SAMPLE = 9  # Cells that show whether a column holds text.


@dataclass(frozen=True)
class Outcomes:
    """The strategies in each row of `table`, the `heads` above them, and the columns left over.

    `named_in_text` says that the strategies have columns of their own, and are not all numbers.
    """

    table: Table
    first: list[str]
    second: list[str]
    heads: tuple[str, str]
    payoffs: list[int]
    named_in_text: bool

    @property
    def complete(self) -> bool:
        return _is_complete(self.first, self.second)

    @property
    def payoff_names(self) -> list[str]:
        return [self.table.column_names[j] for j in self.payoffs if self.table.columns]

    @property
    def columns(self) -> tuple[list[Column], list[Column]]:
        """Those of the choices, and those of the payoffs."""
        heads = self.payoff_names or [""] * len(self.payoffs)
        payoffs = list(map(column, heads, map(self.table.column, self.payoffs)))
        return list(map(column, self.heads, (self.first, self.second))), payoffs

    @property
    def is_unambiguous(self) -> bool:
        """Whether the list cannot be a matrix with a row for each strategy and player."""
        names = self.payoff_names
        sides = [list(dict.fromkeys(side)) for side in (self.first, self.second)]
        if not self.named_in_text or len(self.payoffs) > 2 or any(map(_are_players, sides)):
            return False
        if len(self.payoffs) == 1 or set(sides[0]) == set(sides[1]) or min(map(len, sides)) > 2:
            return True
        if not names or names in sides or not all(self.heads):
            return not names
        one, other = (set(re.findall(r"[^\W_]+", name.lower())) for name in names)
        numbered = labels.is_series(names) and len(names[0]) > 1
        own = any(head.lower() in name.lower() for head in self.heads for name in names)
        return numbered or own or bool(one & other)


def _are_players(names: list[str]) -> bool:
    return sorted(map(labels.role, names)) == ["1", "2"] and not any(map(str.isdigit, names))


def find_outcomes(table: Table) -> Outcomes | None:
    """Two columns that hold every combination of their entries, or nearly so."""
    m, n = table.shape
    if m < 3 or n > _WIDEST:
        return None
    corner = table.corner or ("",) * len(table.rows)
    heads = [*corner, *(table.column_names or [""] * n)]
    columns = [*map(labels.forward_filled, table.rows), *map(table.column, range(min(n - 1, 2)))]
    found = []
    for a, b in combinations(range(max(len(table.rows) - 2, 0), len(columns)), 2):
        first, second = columns[a], columns[b]
        if m < _MOST_RESPELLED and not _is_complete(first, second):
            first, second = in_one_spelling(first), in_one_spelling(second)
        in_text = all(map(is_text, first[:_SAMPLE])) or all(map(is_text, second[:_SAMPLE]))
        both_text = all(map(is_text, first[:_SAMPLE] + second[:_SAMPLE]))
        payoffs = [j for j in range(n) if j + len(table.rows) not in (a, b)]
        # Numbers that name strategies stand before all payoffs.
        if (b > a + 1 and not both_text) or a > len(table.rows) or not payoffs:
            continue
        if a == len(table.rows) and not labels.is_numbering(table.row_names):
            continue
        outcomes = Outcomes(table, first, second, (heads[a], heads[b]), payoffs, in_text)
        if outcomes.complete or _is_nearly_complete(outcomes, both_text):
            found.append(outcomes)
    if found:
        return max(found, key=lambda outcomes: (outcomes.complete, -len(outcomes.payoffs)))
    if n < 3 and (parts := labels.product_parts(table.row_names)):
        return Outcomes(table, *parts, ("", ""), list(range(n)), named_in_text=False)
    return None


def is_bare_list(table: Table) -> bool:
    """Whether the rows are pairs with no strategies beside them, and as many as a game has."""
    m, n = table.shape
    fits = any(m % rows == 0 for rows in range(2, math.isqrt(m) + 1))
    return fits and not table.rows and n <= 2 and n == 2 - table.holds_pairs


def outcomes_in_order(table: Table) -> Outcomes | None:
    """The pairs of a square game, listed row by row with no strategies beside them."""
    m, n = table.shape
    names = [str(k + 1) for k in range(math.isqrt(m))]
    if not is_bare_list(table) or len(names) ** 2 != m:
        return None
    first, second = map(list, zip(*product(names, names), strict=True))
    return Outcomes(table, first, second, ("", ""), list(range(n)), named_in_text=False)


def in_one_spelling(names: list[str]) -> list[str]:
    spellings: dict[str, str] = {}
    return [spellings.setdefault(folded(name), name) for name in names]


def _is_complete(first: list[str], second: list[str]) -> bool:
    """Every combination occurs once, or every one but those of a strategy with itself."""
    if labels.is_product(first, second):
        return True
    names, pairs = set(first), set(zip(first, second, strict=True))
    rivals = len(pairs) == len(first) == len(names) * (len(names) - 1) > 2
    return rivals and names == set(second) and all(one != other for one, other in pairs)


def _is_nearly_complete(outcomes: Outcomes, in_words: bool) -> bool:
    """Whether the rows would be a list of outcomes, but that some are missing or repeated."""
    choices, payoffs = outcomes.columns
    if len(payoffs) > 2 and not are_headed(choices, payoffs):
        return False
    repeating = all(1 < len(each.values) < len(each.cells) for each in choices)
    return repeating if in_words else are_choices(choices, payoffs)


def rows_by_outcome(table: Table, choices: list[list[str]]) -> dict[tuple[str, ...], int]:
    """`choices` has a column of names for each player."""
    rows: dict[tuple[str, ...], int] = {}
    for index, outcome in enumerate(zip(*choices, strict=True)):
        if rows.setdefault(outcome, index) != index:
            cause = f"the outcome {_shown(outcome)} is listed twice; keep one"
            raise InputError(cause, line=table.line(index))
    return rows


def require_every_outcome(rows: dict[tuple[str, ...], int], strategies: list[list[str]]) -> None:
    if missing := next((each for each in product(*strategies) if each not in rows), None):
        raise InputError(f"the outcome {_shown(missing)} is missing; add a row for it")


def _shown(outcome: tuple[str, ...]) -> str:
    return (" against " if len(outcome) == 2 else ", ").join(map(quoted, outcome))


def as_matrices(outcomes: Outcomes) -> list[Table]:
    """A matrix for each column of payoffs. Outcomes of a strategy with itself may stay empty."""
    table = outcomes.table
    rows, columns = (list(dict.fromkeys(side)) for side in (outcomes.first, outcomes.second))
    if set(rows) == set(columns):
        columns = rows
    places = rows_by_outcome(table, [outcomes.first, outcomes.second])
    if not outcomes.complete:
        require_every_outcome(places, [rows, columns])
    if len(outcomes.payoffs) > 2:
        count = in_words(len(outcomes.payoffs))
        raise InputError(
            f"each outcome has {count} numbers, as if for {count} players, but only two choices; "
            "--skip leaves out the columns that are no payoffs"
        )
    order = np.array([[places.get((row, name), -1) for name in columns] for row in rows])
    named = replace(table, rows=(rows,), columns=(columns,), corner=("\\".join(outcomes.heads),))
    matrices = []
    for j in outcomes.payoffs:
        cells = table.cells[:, j][order]
        if (order < 0).any():
            cells = np.where(order < 0, "", cells.astype(str)).astype(object)
        origins = table.origins[:, j][order]
        caption = table.column_names[j] if table.columns else ""
        matrices.append(replace(named, cells=cells, origins=origins, caption=caption))
    return matrices
