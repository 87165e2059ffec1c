"""Judges an answer from outside: a stored result of ours, or another tool's."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from lcpsolve.api.solvers import solve
from lcpsolve.model.kinds import Kind
from lcpsolve.model.nonlinear import MCP
from lcpsolve.model.numbers import (
    Array,
    FloatArray,
    Number,
    floats,
    is_exact,
    numbers_like,
    rationals,
)
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem, StrategicGame
from lcpsolve.model.results import (
    GameResult,
    LCPResult,
    LPResult,
    MCPResult,
    Result,
    Status,
    StoredAnswers,
    TreeResult,
)
from lcpsolve.model.sequences import Sequences, sequences_of, sequences_of_matrices
from lcpsolve.model.strategic_results import StrategicResult
from lcpsolve.model.tree import GameTree
from lcpsolve.model.tree_names import ByName, named_moves
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.trees.mixtures import Mixtures
from lcpsolve.verify import game as games
from lcpsolve.verify import lcp as lcps
from lcpsolve.verify import lp as lps
from lcpsolve.verify import mcp as mcps
from lcpsolve.verify import strategic
from lcpsolve.verify.beliefs import beliefs_of
from lcpsolve.verify.index import index_at
from lcpsolve.verify.linear import TOLERANCE, term_sizes
from lcpsolve.verify.tree import payoffs_and_gains, quasi_perfect_limit

Numbers: TypeAlias = Sequence[Number] | Array

_COARSEST = 0.05  # "1." means 1, not anything from ½ up.
_NO_MIXTURE = "its probabilities are negative or do not sum to 1"
_SMALL_ROWS = ("small rows",)
_NO_PROOF = "its certificate proves nothing"


@dataclass(frozen=True)
class Verdict:
    """`fault` is empty if the answer holds. For a game, `gains` is what each player wins by
    deviating, and `replies` the best row and column to deviate to. `unchecked` names claims that
    the check leaves out."""

    exact: bool
    fault: str = ""
    gains: tuple[Number, ...] = ()
    replies: tuple[int, ...] = ()
    perfect: bool = False
    unchecked: tuple[str, ...] = ()


def audit(problem: Problem, stored: StoredAnswers, tolerance: float | None = None) -> list[Verdict]:
    """The `residual` of a game's answer is taken as the rounding of its printed probabilities."""
    tolerance = tolerance or (mcps.TOLERANCE if problem.kind == Kind.MCP else TOLERANCE)
    verdicts, first_seen = [], dict[Hashable, int]()
    mixtures = Mixtures(tree) if (tree := getattr(problem, "_tree", None)) else None
    for k, answer in enumerate(stored.answers):
        with np.errstate(all="ignore"):
            verdict = CHECKS[problem.kind](problem, answer, tolerance)
        moves = getattr(answer, "moves", None)
        if not verdict.fault and mixtures and moves is not None:
            true = mixtures.moves(*_mixes(answer))
            verdict = replace(verdict, fault=_fault_by_name("moves", moves, true))
        if not verdict.fault and k in stored.indices:
            verdict = replace(verdict, fault=_index_fault(problem, answer, stored.indices[k]))
        if not verdict.fault and stored.must_differ:
            first = first_seen.setdefault(_identity(answer), k)
            verdict = replace(verdict, fault=f"it repeats answer {first + 1}" * (first < k))
        verdicts.append(verdict)
    return verdicts


def _index_fault(game: Problem, answer: Result, claimed: int | None) -> str:
    if not (isinstance(game, Game) and isinstance(answer, GameResult)):
        return "" if claimed is None else "a behaviour profile has no index"
    if (true := index_at(game, _numbers(answer.x), _numbers(answer.y))) == claimed:
        return ""
    return "it is not regular, so it has no index" if true is None else f"its index is {true:+d}"


def _identity(answer: Result) -> Hashable:
    """The paths of two labels may well end at one equilibrium."""
    mixes = map(rationals, _mixes(answer))
    return getattr(answer, "label", None), tuple(map(str, chain(*mixes)))


def _mixes(answer: Result) -> list[Array]:
    return list(map(_numbers, answer._profiles[0]))


def _game(game: Game, answer: GameResult, tolerance: float) -> Verdict:
    x, y = _numbers(answer.x), _numbers(answer.y)
    rounding = min(answer.residual or 0.0, _COARSEST)
    if not all(_is_mixture(each, rounding) for each in (x, y)):
        return Verdict(is_exact(x), _NO_MIXTURE)
    if is_exact(x) != is_exact(y):
        x, y = floats(x), floats(y)
    found = games.incentives(game, x / x.sum(), y / y.sum(), tolerance)
    is_best_response = [
        each.is_best_response
        or (rounding > 0 and _rounding_explains(floats(payoffs), own, other, rounding))
        for each, payoffs, own, other in zip(found, (game.A, game.B.T), (x, y), (y, x), strict=True)
    ]
    payoffs, gains = [each.payoff for each in found], tuple(each.gain for each in found)
    replies = tuple(int(each.best_replies[0]) for each in found)
    played = np.ix_(x != 0, y != 0)
    allowed = [tolerance * abs(floats(each[played])).max() for each in (game.A, game.B)]
    fault = _game_fault(is_best_response, answer.payoffs, payoffs, allowed)
    verdict = Verdict(is_exact(x), fault, gains, replies)
    return _with_perfection(verdict, partial(sequences_of_matrices, game), answer)


def _strategic(game: StrategicGame, answer: StrategicResult, tolerance: float) -> Verdict:
    mixes, rounding = _mixes(answer), min(answer.residual or 0.0, _COARSEST)
    exact = all(map(is_exact, mixes))
    if not all(_is_mixture(mix, rounding) for mix in mixes):
        return Verdict(exact, _NO_MIXTURE)
    profile = mixes if exact else [floats(mix) / floats(mix).sum() for mix in mixes]
    found = strategic.regrets(game, profile, tolerance + 2 * rounding * sum(game.shape))
    holds = [each.are_best[mix != 0].all() for each, mix in zip(found, profile, strict=True)]
    played = game.payoffs[np.ix_(np.arange(len(mixes)), *map(np.flatnonzero, mixes))]
    allowed = tolerance * abs(floats(played)).reshape(len(mixes), -1).max(axis=1)
    fault = _game_fault(holds, answer.payoffs, [each.payoff for each in found], allowed)
    unchecked: tuple[str, ...] = ()
    if not (fault or exact or answer.radius is None or all(mix.max() == 1 for mix in mixes)):
        proved = strategic.proved_radius(game, list(map(floats, mixes)))
        unchecked = ("radius",) if proved is None or proved > 2 * answer.radius else ()
    gains, replies = tuple(each.gain for each in found), tuple(each.best_reply for each in found)
    return Verdict(exact, fault, gains, replies, unchecked=unchecked)


def _tree(tree: GameTree, answer: TreeResult, tolerance: float) -> Verdict:
    sequences = sequences_of(tree)
    behaviour = [list(map(_numbers, mixes)) for mixes in answer.behaviour or ()]
    mixes = [mix for each in behaviour for mix in each]
    exact, rounding = all(map(is_exact, mixes)), min(answer.residual or 0.0, _COARSEST)
    if not all(_is_mixture(mix, rounding) for mix in mixes):
        return Verdict(exact, _NO_MIXTURE)
    profile = [[rationals(mix) / rationals(mix).sum() for mix in each] for each in behaviour]
    payoffs, gains = payoffs_and_gains(sequences, profile)
    is_best_response = [
        gain == 0
        or (not exact and float(gain) <= (rounding or tolerance) * _leverage(sequences, p))
        for p, gain in enumerate(gains)
    ]
    shown = gains if exact else tuple(map(float, gains))
    allowed = tolerance * abs(floats(np.array(sequences.outcomes, dtype=object))).max(axis=0)
    fault = _game_fault(is_best_response, answer.payoffs, payoffs, allowed)
    verdict = _with_perfection(Verdict(exact, fault, shown), lambda: sequences, answer)
    fault = verdict.fault or _fault_by_name("moves", answer.moves, named_moves(tree, behaviour))
    if not fault and answer.beliefs is not None:
        true = beliefs_of(tree, behaviour, answer.certificate, exact)
        fault = _fault_by_name("beliefs", answer.beliefs, true)
    return replace(verdict, fault=fault)


def _fault_by_name(what: str, claimed: ByName | None, true: ByName) -> str:
    if claimed is None:
        return ""
    given, right = (
        {(player, name): mix for player, own in each.items() for name, mix in own.items()}
        for each in (claimed, true)
    )
    for player, infoset in right | given:
        one, other = given.get((player, infoset), {}), right.get((player, infoset), {})
        if one.keys() != other.keys() or not _agree(
            [*map(one.get, other)], [*other.values()], TOLERANCE
        ):
            return f"the {what} of {player!r} at {infoset!r} do not follow from its strategies"
    return ""


def _with_perfection(
    verdict: Verdict, make_sequences: Callable[[], Sequences], answer: GameResult | TreeResult
) -> Verdict:
    if verdict.fault or answer.certificate is None:
        return verdict
    sequences = make_sequences()
    limit = quasi_perfect_limit(sequences, list(map(rationals, answer.certificate)))
    if limit is None:
        return replace(verdict, fault="its certificate does not show that it is perfect")
    pairs = zip(_mixes(answer), chain(*limit), strict=True)
    if not all(_agree(given, true, TOLERANCE) for given, true in pairs):
        return replace(verdict, fault="it is not the limit of its certificate's trembles")
    unchecked = ("unreached infosets",) * bool(sequences.unreached)
    return replace(verdict, perfect=True, unchecked=unchecked)


def _game_fault(
    is_best_response: list[bool], claimed: Numbers | None, true: Numbers, allowed: Numbers
) -> str:
    if not all(is_best_response):
        return "a player gains by deviating"
    agrees = claimed is None or _agree(claimed, true, allowed)
    return "" if agrees else "its payoffs are not those it earns"


def _rounding_explains(
    payoffs: FloatArray, own: FloatArray, other: FloatArray, rounding: float
) -> bool:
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


def _first_fault(parts: Iterable[Verdict]) -> Verdict:
    """Each part that an answer has must hold, whatever its status says."""
    exact, unchecked = True, tuple[str, ...]()
    for part in parts:
        if part.fault:
            return part
        exact, unchecked = exact and part.exact, unchecked or part.unchecked
    return Verdict(exact, unchecked=unchecked)


def _part(numbers: Array, holds: bool, fault: str) -> Verdict:
    return Verdict(is_exact(numbers), "" if holds else fault)


def _lcp_parts(lcp: LCP, answer: LCPResult, tolerance: float) -> Iterator[Verdict]:
    if answer.proof is not None:
        holds = lcps.proves_no_solution(lcp, answer.proof)
        yield Verdict(True, "" if holds else "its proof does not rule out every case")
    elif answer.status == Status.NO_SOLUTION:  # Search again, to the end, which gives a proof.
        found = solve(lcp, exact=True, max_pivots=UNLIMITED - 1).status
        yield Verdict(True, "" if found == answer.status else f"solving it ends as {found}")
    if answer.certificate is not None:
        y = _numbers(answer.certificate)
        yield _part(y, lcps.is_infeasibility_certificate(lcp, y), _NO_PROOF)
    if answer.z is not None:
        w = lcps.slack(lcp, z := _numbers(answer.z))
        fault = f"z is no solution; its residual is {lcps.residual(lcp, floats(z), floats(w)):.3g}"
        yield _part(z, lcps.is_solution(lcp, z, w, tolerance), fault)
        if not is_exact(z) and not lcps.holds_strictly(lcp, z, w, tolerance):
            yield Verdict(False, unchecked=_SMALL_ROWS)
        agrees = answer.w is None or _agree(answer.w, w, lcps.slack_error(lcp, z, tolerance))
        yield _part(z, agrees, "its w is not Mz + q")


def _lp_parts(lp: LinearProgram, answer: LPResult, tolerance: float) -> Iterator[Verdict]:
    if answer.status == Status.INFEASIBLE:
        y = _numbers(answer.certificate)
        yield _part(y, lps.is_infeasibility_certificate(lp, y), _NO_PROOF)
        if answer.x is None:
            return
    if answer.x is None or not lps.is_feasible(lp, x := _numbers(answer.x), tolerance):
        yield Verdict(True, "it has no feasible x")
        return
    if not lps.is_feasible(lp, x, tolerance, strict=True):
        yield Verdict(False, unchecked=_SMALL_ROWS)
    if answer.objective is not None:
        sizes = term_sizes(lp.c[None], floats(x), np.array([lp.constant], dtype=object))
        agrees = _agree([answer.objective], [lps.objective(lp, x)], tolerance * sizes)
        yield _part(x, agrees, "its objective is not that of its x")
    if answer.status == Status.OPTIMAL:
        yield from _optimality(lp, answer, x, tolerance)
    if answer.status != Status.INFEASIBLE and answer.certificate is not None:
        yield _part(x, lps.is_unbounded_ray(lp, x, _numbers(answer.certificate)), _NO_PROOF)


def _optimality(
    lp: LinearProgram, answer: LPResult, x: Array, tolerance: float
) -> Iterator[Verdict]:
    """An answer without duals is judged by those that solving the LP gives."""
    dual = answer if answer.duals_ub is not None and answer.duals_eq is not None else solve(lp)
    assert isinstance(dual, LPResult)
    if dual.duals_ub is None or dual.duals_eq is None:
        yield _part(x, False, f"solving it ends as {dual.status}")
        return
    duals = numbers_like(np.concatenate([dual.duals_ub, dual.duals_eq]), is_exact(x))
    optimal = lps.is_optimal(lp, x, duals, tolerance)
    yield _part(x, optimal, "the duals do not show that x is optimal")
    if dual is answer and answer.reduced_costs is not None:
        sizes = term_sizes(lps.constraints(lp)[0].T, floats(duals), lp.c)
        agrees = _agree(answer.reduced_costs, lps.reduced_costs(lp, duals), tolerance * sizes)
        yield _part(x, agrees, "its reduced costs are not those of its duals")


def _mcp(mcp: MCP, answer: MCPResult, tolerance: float) -> Verdict:
    residual, w = mcps.residual(mcp, floats(_numbers(answer.z)))
    if not residual <= tolerance:
        return Verdict(False, f"z is no solution; its residual is {residual:.3g}")
    agrees = answer.w is None or _agree(floats(answer.w), w, tolerance * (1 + abs(w)))
    return Verdict(False, "" if agrees else "its w is not F(z)")


def _numbers(stored: Array | None) -> Array:
    assert stored is not None
    return rationals(stored) if is_exact(stored) else stored


def _agree(claimed: Numbers, true: Numbers, allowed: Numbers | float) -> bool:
    """Exactly, unless one of the numbers is a float."""
    left, right = np.array(claimed, dtype=object), np.array(true, dtype=object)
    if not any(isinstance(number, float) for number in [*left, *right]):
        return bool((rationals(left) == rationals(right)).all())
    return bool((abs(floats(left) - floats(right)) <= allowed).all())


CHECKS: dict[Kind, Callable[[Any, Any, float], Verdict]] = {
    Kind.GAME: _game,
    Kind.STRATEGIC: _strategic,
    Kind.TREE: _tree,
    Kind.LCP: lambda *given: _first_fault(_lcp_parts(*given)),
    Kind.LP: lambda *given: _first_fault(_lp_parts(*given)),
    Kind.MCP: _mcp,
}
