"""Problems and results in words, for a person."""

from collections.abc import Sequence

import numpy as np

from lcpsolve.cli.terminal import columns
from lcpsolve.formats.output import plain
from lcpsolve.formats.text.naming import counted, player_name, strategy_name
from lcpsolve.formats.text.numerals import decimal_text
from lcpsolve.model.intake import first_crossed
from lcpsolve.model.numbers import Array, Number, fraction, number_text
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.results import GameResult, LCPResult, LPResult, Result, Status, TreeResult
from lcpsolve.model.tree import GameTree

_VERDICTS = {
    Status.RAY: "No answer: the path ended on a ray. Without --method lemke the search goes on.",
    Status.PIVOT_LIMIT: "No answer: the pivot limit was reached. --max-pivots sets another.",
    Status.TIME_LIMIT: "No answer: the time limit was reached. --time-limit sets another.",
    Status.NO_SOLUTION: "No solution: there are feasible points, but none is complementary.",
}


class Wording:
    """Speaks of one problem by its own names, with `decimals` places if that is given."""

    def __init__(self, problem: Problem, decimals: int | None = None, full: bool = False) -> None:
        self._problem, self._decimals, self._full = problem, decimals, full

    def number(self, value: Number) -> str:
        if self._decimals is not None:
            return decimal_text(fraction(value), self._decimals)
        return f"{value:.10g}" if isinstance(value, float) else number_text(value)

    def heading(self) -> list[str]:
        title = " ".join(self._problem.title.split())
        named = f"{plain(title if len(title) <= 200 else title[:197] + '...')}: " if title else ""
        return [f"{named}{_kind(self._problem)}", f"Read as: {plain(self._problem.source)}", ""]

    def player(self, player: int) -> str:
        given = self._problem.players[player] if isinstance(self._problem, Game | GameTree) else ""
        return plain(player_name(given, player))

    def strategy(self, player: int, index: int) -> str:
        assert isinstance(self._problem, Game)
        given = (self._problem.rows, self._problem.columns)[player][index]
        return plain(strategy_name(given, player, index))

    def mixture(self, player: int, strategy: Array) -> str:
        """On one line: a name alone if the strategy is pure."""
        used = np.flatnonzero(strategy).tolist()
        if len(used) == 1:
            return self.strategy(player, used[0])
        return " + ".join(f"{self.number(strategy[i])} {self.strategy(player, i)}" for i in used)

    def result(self, result: Result) -> list[str]:
        if result.status == Status.CYCLED:
            pivots = [
                (f"{entering} enters,", f"{leaving} leaves") for entering, leaving in result.cycle
            ]
            return [
                f"No answer: the rule cycled with period {result.period}. These pivots repeat:",
                *columns(pivots, "  "),
                "The rules lex and wolfe never cycle.",
            ]
        lines = [_VERDICTS[result.status]] if result.status in _VERDICTS else self._answer(result)
        return [*lines, "", _assurance(result)]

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
        lines = [
            "Nash equilibrium" + ("" if result.label is None else f" from label {result.label}")
        ]
        for player, strategy in enumerate([result.x, result.y]):
            assert strategy is not None
            names = [self.strategy(player, i) for i in range(len(strategy))]
            lines.append(f"  {self.player(player)}, payoff {self.number(result.payoffs[player])}")
            lines += self._entries(names, strategy, "    ")
        return lines

    def _behaviour(self, result: TreeResult) -> list[str]:
        assert isinstance(self._problem, GameTree) and result.behaviour and result.payoffs
        lines = ["Nash equilibrium in behaviour strategies"]
        for player, mixes in enumerate(result.behaviour):
            lines.append(f"  {self.player(player)}, payoff {self.number(result.payoffs[player])}")
            rows = []
            for k, (infoset, mix) in enumerate(
                zip(self._problem.infosets_of(player), mixes, strict=True)
            ):
                actions = [plain(a) or f"action {i + 1}" for i, a in enumerate(infoset.actions)]
                played = (f"{actions[i]} {self.number(mix[i])}" for i in np.flatnonzero(mix))
                rows.append((f"{plain(infoset.name) or f'infoset {k + 1}'}:", ", ".join(played)))
            lines += columns(rows, "    ")
        return lines

    def _lcp(self, result: LCPResult) -> list[str]:
        if result.certificate is not None:
            return [
                "Infeasible: with these weights y, y·(Mz + q) < 0 for every allowed z.",
                *self._entries(_numbered("y", result.certificate), result.certificate, "  "),
            ]
        assert result.z is not None and result.w is not None
        pairs = zip(result.z, result.w, strict=True)
        rows = [(str(i), self.number(z), self.number(w)) for i, (z, w) in enumerate(pairs, start=1)]
        return ["Solution", *columns([("i", "z", "w"), *rows], "  ")]

    def _lp(self, result: LPResult) -> list[str]:
        assert isinstance(self._problem, LinearProgram)
        given = self._problem.variables
        names = [plain(name) or f"x{j}" for j, name in enumerate(given, start=1)]
        if (j := first_crossed(self._problem.lower, self._problem.upper)) is not None:
            return [f"Infeasible: the lower bound of {names[j]} is above its upper bound."]
        if result.x is None:
            assert result.certificate is not None
            return [
                "Infeasible: no x within the bounds meets this weighted sum of the constraints.",
                *self._entries(_numbered("row ", result.certificate), result.certificate, "  "),
            ]
        point = self._entries(names, result.x, "  ") or ["  x = 0"]
        if result.certificate is None:
            rest = ["  all others 0"] if 0 < np.count_nonzero(result.x) < len(names) else []
            return [f"Optimal, objective {self.number(result.objective)}", *point, *rest]
        direction = self._entries(names, result.certificate, "  ")
        return ["Unbounded: from the point", *point, "it improves for ever along", *direction]

    def _entries(self, names: Sequence[str], values: Array, indent: str) -> list[str]:
        return columns(
            [(names[i], self.number(values[i])) for i in np.flatnonzero(values).tolist()], indent
        )


def _numbered(prefix: str, values: Array) -> list[str]:
    return [f"{prefix}{i + 1}" for i in range(len(values))]


def _kind(problem: Problem) -> str:
    if isinstance(problem, Game):
        return f"{problem.shape[0]} × {problem.shape[1]} game"
    if isinstance(problem, GameTree):
        return f"game tree with {counted(len(problem.nodes), 'node')}"
    if isinstance(problem, LCP):
        return f"LCP of size {len(problem.q)}" + (" with bounds" if problem.bounded else "")
    rows = len(problem.b_ub) + len(problem.b_eq)
    return f"LP with {counted(len(problem.c), 'variable')} and {counted(rows, 'constraint')}"


def _assurance(result: Result) -> str:
    pivots = counted(result.pivots, "pivot")
    if not result.status.answered:
        return f"Stopped after {pivots}."
    if (residual := getattr(result, "residual", None)) is not None:
        return f"Checked in floats, residual {residual:.1e}. {pivots}."
    certificate = getattr(result, "certificate", None)
    in_floats = certificate is not None and certificate.dtype != object
    return f"Checked {'in floats' if in_floats else 'exactly'}. {pivots}."
