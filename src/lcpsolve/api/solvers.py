"""One problem at a time."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypedDict, Unpack

from lcpsolve.api.problems import as_problem, bimatrix_game
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.results import (
    EquilibriaResult,
    GameResult,
    LCPResult,
    LPResult,
    Pivot,
    TreeResult,
)
from lcpsolve.model.tree import GameTree
from lcpsolve.pivoting.run import Run

# Solvers are imported where they are called: a command pays only for the one it needs.

Answer: TypeAlias = GameResult | TreeResult | LCPResult | LPResult


class Options(TypedDict, total=False):
    """The keywords that all solvers share."""

    rule: str | type | None
    exact: bool | None
    max_pivots: int | None
    time_limit: float | None
    on_pivot: Callable[[Pivot], object] | None


def nash(A: Any, B: Any = None, **options: Unpack[Options]) -> GameResult:
    """One extreme equilibrium, by the fastest route. Without `B` the game is zero-sum."""
    from lcpsolve.games.nash import nash

    game = bimatrix_game(A, B, options.get("exact"))
    return nash(game, start_run(game, options))


def lemke_howson(A: Any, B: Any = None, label: int = 0, **options: Unpack[Options]) -> GameResult:
    """The end of the Lemke–Howson path that drops `label`. Labels count from 0, rows first."""
    from lcpsolve.games.lemke_howson import lemke_howson

    game = bimatrix_game(A, B, options.get("exact"))
    return lemke_howson(game, start_run(game, options), label)


def equilibria(
    A: Any,
    B: Any = None,
    *,
    reachable: bool = False,
    stop_after: int | None = None,
    **options: Unpack[Options],
) -> EquilibriaResult:
    """All extreme equilibria, with their Nash subsets and components, found in exact arithmetic.

    With `reachable`, only those that chains of Lemke–Howson paths reach, and the graph of those
    paths. A tree is taken in its reduced strategic form.
    """
    from lcpsolve.games.equilibria import equilibria

    game = bimatrix_game(A, B, options.get("exact"))
    return equilibria(game, start_run(game, options), reachable, stop_after)


def solve_lcp(
    M: Any,
    q: Any,
    *,
    covering: Any = None,
    lower: Any = None,
    upper: Any = None,
    start: Any = None,
    method: str = "auto",
    **options: Unpack[Options],
) -> LCPResult:
    """Find z ≥ 0 with w = Mz + q ≥ 0 and z·w = 0, or the same within `lower` and `upper`.

    `start` is an earlier result or a guess of z. `method="lemke"` stops at a ray, where the
    default goes on until it has a solution or a proof that there is none.
    """
    from lcpsolve.lcp.solve import solve_lcp

    lcp = LCP(M, q, lower=lower, upper=upper, covering=covering, exact=options.get("exact"))
    return solve_lcp(lcp, start_run(lcp, options), method, start)


def linprog(
    c: Any,
    A_ub: Any = None,
    b_ub: Any = None,
    A_eq: Any = None,
    b_eq: Any = None,
    bounds: Any = (0, None),
    *,
    pricing: str | None = None,
    **options: Unpack[Options],
) -> LPResult:
    """Minimise c·x with A_ub x ≤ b_ub, A_eq x = b_eq and `bounds`, in scipy's order and signs."""
    from lcpsolve.lp.solve import solve_lp

    lp = LinearProgram(c, A_ub, b_ub, A_eq, b_eq, bounds, exact=options.get("exact"))
    return solve_lp(lp, start_run(lp, options), pricing)


def solve(
    problem: Any,
    *,
    label: int | None = None,
    pricing: str | None = None,
    method: str | None = None,
    start: Any = None,
    **options: Unpack[Options],
) -> Answer:
    """Solve a problem of any kind, or a Nashpy, QuantEcon or pygambit game.

    `label` applies to bimatrix games, `pricing` to LPs, and `method` and `start` to LCPs.
    """
    known = as_problem(problem, options.get("exact"))
    run = start_run(known, options)
    return solve_in(run, known, label=label, pricing=pricing, method=method, start=start)


def solve_in(run: Run, problem: Problem, **choices: Any) -> Answer:
    given = {name: value for name, value in choices.items() if value is not None}
    if isinstance(problem, Game):
        from lcpsolve.games.lemke_howson import lemke_howson
        from lcpsolve.games.nash import nash

        _refuse_others(given, "a bimatrix game", "label")
        return lemke_howson(problem, run, **given) if given else nash(problem, run)
    if isinstance(problem, GameTree):
        from lcpsolve.trees.sequence_form import solve_tree

        _refuse_others(given, "a game tree")
        return solve_tree(problem, run)
    if isinstance(problem, LCP):
        from lcpsolve.lcp.solve import solve_lcp

        _refuse_others(given, "an LCP", "method", "start")
        return solve_lcp(problem, run, **given)
    from lcpsolve.lp.solve import solve_lp

    _refuse_others(given, "an LP", "pricing")
    return solve_lp(problem, run, **given)


def strategic_form(tree: GameTree) -> Game:
    """The reduced strategic form of a tree: the game over which `equilibria` reports for it."""
    return bimatrix_game(tree, None, None)


def start_run(problem: Problem, options: Options) -> Run:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    exact = options.get("exact")
    return Run(
        exact=problem.exact if exact is None else Intake(exact).exact,
        rule=options.get("rule"),
        max_pivots=options.get("max_pivots"),
        time_limit=options.get("time_limit"),
        on_pivot=options.get("on_pivot"),
    )


def _refuse_others(given: dict[str, Any], kind: str, *allowed: str) -> None:
    if others := given.keys() - set(allowed):
        raise InputError(f"{min(others)} does not apply to {kind}; leave it out")
