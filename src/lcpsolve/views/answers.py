"""One answer to a problem of any kind, and how it was checked."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from lcpsolve.formats.text.messages import plain
from lcpsolve.model.errors import counted
from lcpsolve.model.intake import first_crossed
from lcpsolve.model.numbers import Array, Number
from lcpsolve.model.problems import LinearProgram, Problem
from lcpsolve.model.results import GameResult, LCPResult, LPResult, Result, Status, TreeResult
from lcpsolve.model.tree import GameTree, Infoset
from lcpsolve.views.blocks import Block, Group, Heading, Listing, Pair, records
from lcpsolve.views.vocabulary import Vocabulary, variable_name

# Why there is nothing to show, and what a flag can do about it.
_ENDINGS = {
    Status.RAY: (
        "No answer: the path ended on a ray.",
        " Without --method lemke the search goes on.",
    ),
    Status.PIVOT_LIMIT: ("No answer: the pivot limit was reached.", " --max-pivots sets another."),
    Status.TIME_LIMIT: ("No answer: the time limit was reached.", " --time-limit sets another."),
    Status.NO_SOLUTION: ("No solution: there are feasible points, but none is complementary.", ""),
}


def answer_blocks(result: Result, words: Vocabulary, problem: Problem | None = None) -> list[Block]:
    """Without the `problem`, variables, infosets and actions go by their numbers."""
    if result.status == Status.CYCLED:
        return [_cycle(result)]
    answer = _answer(result, words, problem)
    return [answer, Group([*words.cut_notice(), _how_checked(result, words)])]


def _cycle(result: Result) -> Block:
    lead = f"No answer: the rule cycled with period {result.period}. These pivots repeat:"
    pivots = [Pair(f"{new} enters,", f"{old} leaves", " ") for new, old in result.cycle]
    return Group([Listing(lead, pivots), "The rules lex and wolfe never cycle."])


def _answer(result: Result, words: Vocabulary, problem: Problem | None) -> Block:
    if result.status in _ENDINGS:
        cause, hint = _ENDINGS[result.status]
        return cause + words.flag_hint(hint)
    if isinstance(result, GameResult):
        return _equilibrium(result, words)
    if isinstance(result, TreeResult):
        return _behaviour(result, words, problem if isinstance(problem, GameTree) else None)
    if isinstance(result, LCPResult):
        return _lcp(result, words)
    assert isinstance(result, LPResult)
    return _lp(result, words, problem if isinstance(problem, LinearProgram) else None)


def _equilibrium(result: GameResult, words: Vocabulary) -> Block:
    assert result.x is not None and result.y is not None and result.payoffs
    kind = "Nash" if result.certificate is None else "Trembling-hand perfect"
    origin = "" if result.label is None else f" from label {result.label}"
    plays = [
        _nonzeros(strategy, partial(words.strategy, player), words)
        for player, strategy in enumerate([result.x, result.y])
    ]
    stability = {None: "", True: ", evolutionarily stable", False: ", not evolutionarily stable"}
    heading = f"{kind} equilibrium{origin}{stability[result.ess]}"
    return _by_player(heading, result.payoffs, plays, words)


def _behaviour(result: TreeResult, words: Vocabulary, tree: GameTree | None) -> Block:
    assert result.behaviour and result.payoffs
    kind = "Nash" if result.certificate is None else "Quasi-perfect"
    plays = []
    for player, mixes in enumerate(result.behaviour):
        infosets = tree.infosets_of(player) if tree else []
        moves: list[str | Pair] = []
        for k, mix in enumerate(mixes[: words.how_many(len(mixes))]):
            infoset = infosets[k] if tree else Infoset(player, "", ("",) * len(mix))
            actions = [plain(a) or f"action {i + 1}" for i, a in enumerate(infoset.actions)]
            name = plain(infoset.name) or f"infoset {k + 1}"
            moves.append(Pair(f"{name}:", words.mixed(mix, actions.__getitem__), " "))
        plays.append(moves + _more(len(mixes) - len(moves), "infosets"))
    return _by_player(f"{kind} equilibrium in behaviour strategies", result.payoffs, plays, words)


def _by_player(
    heading: str, payoffs: Sequence[Number], plays: Sequence[list[str | Pair]], words: Vocabulary
) -> Block:
    leads = (f"{words.player(k)}, payoff {words.number(payoffs[k])}" for k in (0, 1))
    return Listing(Heading(heading), list(map(Listing, leads, plays)))


def _lcp(result: LCPResult, words: Vocabulary) -> Block:
    if result.certificate is not None:
        lead = "Infeasible: with these weights y, y·(Mz + q) < 0 for every allowed z."
        return Listing(lead, _nonzeros(result.certificate, lambda i: f"y{i + 1}", words))
    assert result.z is not None and result.w is not None
    z, w, n = result.z, result.w, len(result.z)
    rows = [(str(i + 1), words.number(z[i]), words.number(w[i])) for i in range(words.how_many(n))]
    heading = "Solution"
    if len(rows) < n:
        heading += f", with {np.count_nonzero(z):,} of the {n:,} entries of z not 0"
    return Group([Heading(heading), records(("i", "z", "w"), rows, n)])


def _lp(result: LPResult, words: Vocabulary, lp: LinearProgram | None) -> Block:
    name = partial(variable_name, lp)
    if lp and (j := first_crossed(lp.lower, lp.upper)) is not None:
        return f"Infeasible: the lower bound of {name(j)} is above its upper bound."
    if result.x is None:
        assert result.certificate is not None
        lead = "Infeasible: no x within the bounds meets this weighted sum of the constraints."
        return Listing(lead, _nonzeros(result.certificate, lambda i: f"row {i + 1}", words))
    point = _nonzeros(result.x, name, words) or ["x = 0"]
    if result.certificate is None:
        if 0 < np.count_nonzero(result.x) < len(result.x):
            point.append("all others 0")
        return Listing(Heading(f"Optimal, objective {words.number(result.objective)}"), point)
    ray = Listing("it improves for ever along", _nonzeros(result.certificate, name, words))
    return Group([Listing("Unbounded: from the point", point), ray])


def _nonzeros(values: Array, name: Callable[[int], str], words: Vocabulary) -> list[str | Pair]:
    used = np.flatnonzero(values)
    shown = used[: words.how_many(len(used))].tolist()
    pairs = [Pair(name(i), words.number(values[i])) for i in shown]
    return [*pairs, *_more(len(used) - len(shown), "that are not 0")]


def _more(count: int, what: str) -> list[str | Pair]:
    return [f"… and {count:,} more {what}"] if count else []


def _how_checked(result: Result, words: Vocabulary) -> str:
    pivots, residual = counted(result.pivots, "pivot"), getattr(result, "residual", None)
    if not result.status.answered:
        where = words.flag_hint(", in --json,")
        seen = "" if residual is None else f" The nearest z{where} has residual {residual:.1e}."
        if isinstance(result, GameResult) and residual is not None:
            seen = f" From the nearest pair{where} a player could gain {residual:.2g} at most."
        return f"Stopped after {pivots}.{seen}"
    if isinstance(result, LCPResult) and result.proof is not None:
        cases = counted(len(result.proof) // 2 + 1, "case") + words.flag_hint(" that --json prints")
        return f"Checked exactly, by a proof of {cases}. {pivots}."
    if getattr(result, "best", None):
        pivots = f"That it is the best rests on the search alone. {pivots}"
    if residual is not None:
        return f"Checked in floats, residual {residual:.1e}. {pivots}."
    certificate = getattr(result, "certificate", None)
    in_floats = isinstance(certificate, np.ndarray) and certificate.dtype != object
    return f"Checked {'in floats' if in_floats else 'exactly'}. {pivots}."
