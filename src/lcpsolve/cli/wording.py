"""Problems and results in words, for a person."""

from collections.abc import Callable
from functools import partial

import numpy as np

from lcpsolve.formats.text.messages import plain
from lcpsolve.formats.text.numerals import decimal_text
from lcpsolve.model.errors import counted
from lcpsolve.model.intake import first_crossed
from lcpsolve.model.numbers import Array, Number, fraction
from lcpsolve.model.problems import Game, LinearProgram, Problem
from lcpsolve.model.results import GameResult, LCPResult, LPResult, Result, Status, TreeResult
from lcpsolve.model.tree import GameTree
from lcpsolve.views.blocks import records
from lcpsolve.views.problems import problem_table, title, variable_name
from lcpsolve.views.text import hanging, table_lines, wrapped
from lcpsolve.views.vocabulary import Vocabulary

_VERDICTS = {
    Status.RAY: "No answer: the path ended on a ray. Without --method lemke the search goes on.",
    Status.PIVOT_LIMIT: "No answer: the pivot limit was reached. --max-pivots sets another.",
    Status.TIME_LIMIT: "No answer: the time limit was reached. --time-limit sets another.",
    Status.NO_SOLUTION: "No solution: there are feasible points, but none is complementary.",
}


class Wording(Vocabulary):
    """Speaks of one problem by its own names, with `decimals` places if that is given."""

    def __init__(self, problem: Problem, decimals: int | None = None, full: bool = False) -> None:
        players = problem.players if isinstance(problem, Game | GameTree) else ("", "")
        names = (problem.rows, problem.columns) if isinstance(problem, Game) else ((), ())
        super().__init__(players, names, full)
        self._problem, self._decimals = problem, decimals

    def name(self, given: str) -> str:
        return plain(given)

    def number(self, value: Number) -> str:
        if self._decimals is None:
            return super().number(value)
        return decimal_text(fraction(value), self._decimals)

    def origin(self) -> list[str]:
        source = f"Read as: {plain(self._problem.source)}"
        return [*wrapped(title(self._problem, self)), *wrapped(source, later="  "), ""]

    def heading(self) -> list[str]:
        """What was read, and how."""
        return [*self.origin(), *table_lines(problem_table(self._problem, self)), ""]

    def cuts(self) -> list[str]:
        return ["This is shortened. --full prints all of it, as does --json."] * self.has_cut

    def result(self, result: Result) -> list[str]:
        if result.status == Status.CYCLED:
            pivots = [
                (f"{entering} enters,", f"{leaving} leaves") for entering, leaving in result.cycle
            ]
            return [
                f"No answer: the rule cycled with period {result.period}. These pivots repeat:",
                *hanging(pivots, "  "),
                "The rules lex and wolfe never cycle.",
            ]
        verdict = _VERDICTS.get(result.status)
        lines = self._answer(result) if verdict is None else wrapped(verdict)
        return [*lines, "", *self.cuts(), *wrapped(_assurance(result))]

    def _answer(self, result: Result) -> list[str]:
        if isinstance(result, GameResult):
            return self._equilibrium(result)
        if isinstance(result, TreeResult):
            return self._behaviour(result)
        if isinstance(result, LCPResult):
            return self._lcp(result)
        assert isinstance(result, LPResult)
        return self._lp(result)

    def _equilibrium(self, result: GameResult) -> list[str]:
        assert result.payoffs is not None
        kind = "Nash" if result.certificate is None else "Trembling-hand perfect"
        origin = "" if result.label is None else f" from label {result.label}"
        lines = [f"{kind} equilibrium{origin}"]
        for player, strategy in enumerate([result.x, result.y]):
            assert strategy is not None
            lines += self._earning(player, result.payoffs[player])
            lines += self._entries(partial(self.strategy, player), strategy, "    ")
        return lines

    def _behaviour(self, result: TreeResult) -> list[str]:
        assert isinstance(self._problem, GameTree) and result.behaviour and result.payoffs
        kind = "Nash" if result.certificate is None else "Quasi-perfect"
        lines = [f"{kind} equilibrium in behaviour strategies"]
        for player, mixes in enumerate(result.behaviour):
            infosets, rows = self._problem.infosets_of(player), []
            for k in range(self.how_many(len(mixes))):
                infoset, mix = infosets[k], mixes[k]
                actions = [plain(a) or f"action {i + 1}" for i, a in enumerate(infoset.actions)]
                name = plain(infoset.name) or f"infoset {k + 1}"
                rows.append((f"{name}:", self.mixed(mix, actions.__getitem__)))
            lines += self._earning(player, result.payoffs[player])
            lines += hanging(rows, "    ") + _more(len(mixes) - len(rows), "infosets", "    ")
        return lines

    def _earning(self, player: int, payoff: Number) -> list[str]:
        return wrapped(f"{self.player(player)}, payoff {self.number(payoff)}", "  ", "    ")

    def _lcp(self, result: LCPResult) -> list[str]:
        if result.certificate is not None:
            return [
                "Infeasible: with these weights y, y·(Mz + q) < 0 for every allowed z.",
                *self._entries(lambda i: f"y{i + 1}", result.certificate),
            ]
        assert result.z is not None and result.w is not None
        z, w, n = result.z, result.w, len(result.z)
        rows = [(str(i + 1), self.number(z[i]), self.number(w[i])) for i in range(self.how_many(n))]
        lines = ["Solution", *table_lines(records(("i", "z", "w"), rows))]
        if len(rows) < n:
            lines[0] += f", with {np.count_nonzero(z):,} of the {n:,} entries of z not 0"
        return lines + _more(n - len(rows), "rows", "  ")

    def _lp(self, result: LPResult) -> list[str]:
        assert isinstance(self._problem, LinearProgram)
        name = partial(variable_name, self._problem, words=self)
        if (j := first_crossed(self._problem.lower, self._problem.upper)) is not None:
            return wrapped(f"Infeasible: the lower bound of {name(j)} is above its upper bound.")
        if result.x is None:
            assert result.certificate is not None
            return [
                "Infeasible: no x within the bounds meets this weighted sum of the constraints.",
                *self._entries(lambda i: f"row {i + 1}", result.certificate),
            ]
        point = self._entries(name, result.x) or ["  x = 0"]
        if result.certificate is None:
            rest = ["  all others 0"] if 0 < np.count_nonzero(result.x) < len(result.x) else []
            return [f"Optimal, objective {self.number(result.objective)}", *point, *rest]
        direction = self._entries(name, result.certificate)
        return ["Unbounded: from the point", *point, "it improves for ever along", *direction]

    def _entries(self, name: Callable[[int], str], values: Array, indent: str = "  ") -> list[str]:
        used = np.flatnonzero(values)
        rows = [
            (name(i), self.number(values[i])) for i in used[: self.how_many(len(used))].tolist()
        ]
        return hanging(rows, indent) + _more(len(used) - len(rows), "that are not 0", indent)


def _more(count: int, what: str, indent: str) -> list[str]:
    return [f"{indent}… and {count:,} more {what}"] if count else []


def _assurance(result: Result) -> str:
    pivots = counted(result.pivots, "pivot")
    if not result.status.answered:
        nearest = getattr(result, "residual", None)
        seen = "" if nearest is None else f" The nearest z, in --json, has residual {nearest:.1e}."
        return f"Stopped after {pivots}.{seen}"
    if isinstance(result, LCPResult) and result.proof is not None:
        cases = counted(len(result.proof) // 2 + 1, "case")
        return f"Checked exactly, by a proof of {cases} that --json prints. {pivots}."
    if getattr(result, "best", None):
        pivots = f"That it is the best rests on the search alone. {pivots}"
    if (residual := getattr(result, "residual", None)) is not None:
        return f"Checked in floats, residual {residual:.1e}. {pivots}."
    certificate = getattr(result, "certificate", None)
    in_floats = isinstance(certificate, np.ndarray) and certificate.dtype != object
    return f"Checked {'in floats' if in_floats else 'exactly'}. {pivots}."
