"""Judges an answer from outside: a stored result of ours, or another tool's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from lcpsolve.api.solvers import solve
from lcpsolve.model.numbers import Array, Number, floats, is_exact, rationals
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.results import GameResult, LCPResult, LPResult, Result, Status, TreeResult
from lcpsolve.model.sequences import Sequences, sequences_of, sequences_of_matrices
from lcpsolve.model.tree import GameTree
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.verify import game as games
from lcpsolve.verify import lcp as lcps
from lcpsolve.verify import lp as lps
from lcpsolve.verify.linear import TOLERANCE
from lcpsolve.verify.tree import payoffs_and_gains, quasi_perfect_limit

_COARSEST = 0.05  # "1." means 1, not anything from ½ up.
_NO_MIXTURE = "its probabilities are negative or do not sum to 1"
_NO_PROOF = "its certificate proves nothing"


@dataclass(frozen=True)
class Verdict:
    """`fault` is empty if the answer holds. For a game, `gains` is what each player wins by
    deviating, and `replies` the best row and column to deviate to."""

    exact: bool
    fault: str = ""
    gains: tuple[Number, ...] = ()
    replies: tuple[int, ...] = ()
    perfect: bool = False


def audit(problem: Problem, answer: Result, tolerance: float = TOLERANCE) -> Verdict:
    """The `residual` of a game's answer is taken as the rounding of its printed probabilities."""
    with np.errstate(all="ignore"):
        if isinstance(problem, Game) and isinstance(answer, GameResult):
            return _with_perfection(_game(problem, answer, tolerance), problem, answer)
        if isinstance(problem, GameTree) and isinstance(answer, TreeResult):
            return _with_perfection(_tree(problem, answer), problem, answer)
        if isinstance(problem, LCP) and isinstance(answer, LCPResult):
            return _lcp(problem, answer, tolerance)
        assert isinstance(problem, LinearProgram) and isinstance(answer, LPResult)
        return _lp(problem, answer, tolerance)


def _game(game: Game, answer: GameResult, tolerance: float) -> Verdict:
    x, y = _numbers(answer.x), _numbers(answer.y)
    rounding = min(answer.residual or 0.0, _COARSEST)
    if not all(_is_mixture(each, rounding) for each in (x, y)):
        return Verdict(is_exact(x), _NO_MIXTURE)
    if is_exact(x) != is_exact(y):
        x, y = floats(x), floats(y)
    found = games.incentives(game, x / x.sum(), y / y.sum(), tolerance)
    content = [
        each.content or (rounding > 0 and _rounding_explains(floats(payoffs), own, other, rounding))
        for each, payoffs, own, other in zip(found, (game.A, game.B.T), (x, y), (y, x), strict=True)
    ]
    payoffs, gains = [each.payoff for each in found], tuple(each.gain for each in found)
    replies = tuple(int(each.best_replies[0]) for each in found)
    return Verdict(is_exact(x), _game_fault(content, answer.payoffs, payoffs), gains, replies)


def _tree(tree: GameTree, answer: TreeResult) -> Verdict:
    sequences = sequences_of(tree)
    behaviour = [list(map(_numbers, mixes)) for mixes in answer.behaviour or ()]
    mixes = [mix for each in behaviour for mix in each]
    exact, rounding = all(map(is_exact, mixes)), min(answer.residual or 0.0, _COARSEST)
    if not all(_is_mixture(mix, rounding) for mix in mixes):
        return Verdict(exact, _NO_MIXTURE)
    profile = [[rationals(mix) / rationals(mix).sum() for mix in each] for each in behaviour]
    payoffs, gains = payoffs_and_gains(sequences, profile)
    content = [
        gain == 0
        or (not exact and float(gain) <= (rounding or TOLERANCE) * _leverage(sequences, p))
        for p, gain in enumerate(gains)
    ]
    shown = gains if exact else tuple(map(float, gains))
    return Verdict(exact, _game_fault(content, answer.payoffs, payoffs), shown)


def _with_perfection(
    verdict: Verdict, game: Game | GameTree, answer: GameResult | TreeResult
) -> Verdict:
    if verdict.fault or answer.certificate is None:
        return verdict
    sequences = sequences_of_matrices(game) if isinstance(game, Game) else sequences_of(game)
    limit = quasi_perfect_limit(sequences, list(map(rationals, answer.certificate)))
    claimed = [[answer.x], [answer.y]] if isinstance(answer, GameResult) else answer.behaviour
    if limit is None or claimed is None:
        return replace(verdict, fault="its certificate does not show that it is perfect")
    pairs = zip(chain(*claimed), chain(*limit), strict=True)
    if not all(_agree(_numbers(given), true) for given, true in pairs):
        return replace(verdict, fault="it is not the limit of its certificate's trembles")
    return replace(verdict, perfect=True)


def _game_fault(
    content: list[bool], claimed: Sequence[Number] | None, true: Sequence[Number]
) -> str:
    if not all(content):
        return "a player gains by deviating"
    return "" if claimed is None or _agree(claimed, true) else "its payoffs are not those it earns"


def _rounding_explains(payoffs: Array, own: Array, other: Array, rounding: float) -> bool:
    """Whether no row beats one in use by more than moving each of `other` so far can undo."""
    advantages = (payoffs - payoffs[row] for row in np.flatnonzero(own))
    allowed = rounding + TOLERANCE
    return all((each @ other <= allowed * abs(each).sum(axis=1)).all() for each in advantages)


def _leverage(sequences: Sequences, player: int) -> float:
    """A bound on what the player can gain, for each unit of rounding in a true equilibrium.

    Rounding diverts play by at most a unit for each action met on the way to a leaf. The other
    player's rounding moves both the payoff and the best response's, and one's own only the payoff.
    """
    actions_met = []
    for choices in sequences.choices:
        by_sequence = [0]
        for choice in choices:
            actions = len(choice.children)
            by_sequence += [by_sequence[choice.parent] + actions] * actions
        actions_met.append(max(by_sequence))
    spread = np.ptp(floats(np.array(sequences.outcomes, dtype=object)[:, player]))
    return float(spread * (actions_met[player] + 2 * actions_met[1 - player]))


def _is_mixture(strategy: Array, rounding: float) -> bool:
    if rounding == 0:
        return games.is_mixture(strategy)
    close = abs(strategy.sum() - 1) <= len(strategy) * rounding + TOLERANCE
    return bool(close and strategy.min() >= 0 < strategy.max())


def _lcp(lcp: LCP, answer: LCPResult, tolerance: float) -> Verdict:
    if answer.status == Status.NO_SOLUTION:  # It has no short proof, so search again, to the end.
        found = solve(lcp, exact=True, max_pivots=UNLIMITED - 1).status
        return Verdict(True, "" if found == answer.status else f"solving it ends as {found}")
    if answer.status == Status.INFEASIBLE:
        y = _numbers(answer.certificate)
        return Verdict(is_exact(y), "" if lcps.is_infeasibility_certificate(lcp, y) else _NO_PROOF)
    z = _numbers(answer.z)
    w = lcps.slack(lcp, z)
    if not lcps.is_solution(lcp, z, w, tolerance):
        worst = lcps.residual(lcp, floats(z), floats(w))
        return Verdict(is_exact(z), f"z is no solution; its residual is {worst:.3g}")
    scale = abs(floats(lcp.q)).max()
    agrees = answer.w is None or _agree(answer.w, w, scale)
    return Verdict(is_exact(z), "" if agrees else "its w is not Mz + q")


def _lp(lp: LinearProgram, answer: LPResult, tolerance: float) -> Verdict:
    if answer.status == Status.INFEASIBLE:
        y = _numbers(answer.certificate)
        return Verdict(is_exact(y), "" if lps.is_infeasibility_certificate(lp, y) else _NO_PROOF)
    if answer.x is None or not lps.is_feasible(lp, x := _numbers(answer.x), tolerance):
        return Verdict(True, "it has no feasible x")
    exact, value = is_exact(x), lps.objective(lp, x)
    if answer.status == Status.UNBOUNDED:
        proves = lps.is_unbounded_ray(lp, x, _numbers(answer.certificate))
        return Verdict(exact, "" if proves else _NO_PROOF)
    if answer.objective is not None and not _agree([answer.objective], [value]):
        return Verdict(exact, "its objective is not that of its x")
    dual = answer if answer.duals_ub is not None and answer.duals_eq is not None else solve(lp)
    assert isinstance(dual, LPResult)
    if dual.duals_ub is None or dual.duals_eq is None:
        return Verdict(exact, f"solving it ends as {dual.status}")
    duals = np.concatenate([dual.duals_ub, dual.duals_eq])
    optimal = lps.is_optimal(lp, x, rationals(duals) if exact else floats(duals), tolerance)
    return Verdict(exact, "" if optimal else "the duals do not show that x is optimal")


def _numbers(stored: Array | None) -> Array:
    assert stored is not None
    return rationals(stored) if is_exact(stored) else stored


def _agree(
    claimed: Sequence[Number] | Array, true: Sequence[Number] | Array, scale: float = 1
) -> bool:
    left, right = np.array(claimed, dtype=object), np.array(true, dtype=object)
    if not any(isinstance(number, float) for number in [*left, *right]):
        return bool((rationals(left) == rationals(right)).all())
    return np.allclose(floats(left), floats(right), rtol=TOLERANCE, atol=TOLERANCE * scale)
