"""Runs leaving rules side by side, and measures their pivots, solves, memory and time."""

import os
import time
import tracemalloc
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from lcpsolve.api.planning import solve_by_plan
from lcpsolve.api.problems import as_problem
from lcpsolve.formats.reading import read
from lcpsolve.model import progress
from lcpsolve.model.errors import InputError
from lcpsolve.model.problems import LCP, Game, LinearProgram, Problem
from lcpsolve.model.results import Status
from lcpsolve.pivoting.rules.catalog import RULES, Rule, find_rule
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request
from lcpsolve.study.families import generate
from lcpsolve.study.metering import Meter


@dataclass(frozen=True)
class RuleRun:
    """One rule on one problem of m rows.

    `tie_solves` counts the columns that the rule asked the basis to solve for. `rule_bytes` is
    the most that the rule held between pivots, and `peak_bytes` the most that the run allocated.
    `retried` says that floats failed their check, so that the figures cover several attempts.
    """

    file: str
    rule: str
    m: int
    status: Status
    pivots: int
    degenerate_pivots: int
    tie_solves: int
    deepest_marker: int
    rule_bytes: int
    peak_bytes: int
    seconds: float
    retried: bool


def compare(
    problems: Any = (),
    rules: Iterable[str | type] | None = None,
    *,
    family: str | None = None,
    sizes: Iterable[int] = (),
    seed: int = 0,
    exact: bool | None = None,
    label: int = 0,
    pricing: str | None = None,
    max_pivots: int | None = None,
    time_limit: float | None = None,
) -> list[RuleRun]:
    """Each rule on each problem or file, and on `family` at each of `sizes`.

    A game follows the path of `label`, an LCP bare Lemke, and an LP the simplex method. Without
    `rules`, every rule that is defined for the method takes part.

    >>> [run.pivots for run in compare("games/beale.json", ["lex", "wolfe"])]
    [2, 2]
    """
    single = isinstance(problems, str | os.PathLike) or not isinstance(problems, Iterable)
    named = [_named(each, exact) for each in ([problems] if single else problems)]
    generated = [generate(family, size, seed) for size in sizes] if family is not None else []
    named += [(problem.title, problem) for problem in generated]
    if not named or (family is not None and not generated):
        raise InputError("there is nothing to compare; give files, or a family and its sizes")
    limits = {"max_pivots": max_pivots, "time_limit": time_limit}
    rules = [rules] if isinstance(rules, str | type) else rules
    chosen = None if rules is None else list(map(find_rule, rules))
    return [
        _measure(name, problem, rule, _choices(problem, rule, label, pricing), exact, limits)
        for name, problem in named
        for rule in chosen or _defined_for(problem)
    ]


def _named(given: Any, exact: bool | None) -> tuple[str, Problem]:
    if isinstance(given, str | os.PathLike):
        return os.fspath(given), read(given)
    problem = as_problem(given, exact)
    return problem.title or repr(problem), problem


def _defined_for(problem: Problem) -> list[Rule]:
    on_lp = isinstance(problem, LinearProgram)
    return [rule for rule in RULES.values() if on_lp or rule.defined_on_paths]


def _choices(problem: Problem, rule: Rule, label: int, pricing: str | None) -> dict[str, Any]:
    if isinstance(problem, LinearProgram):
        return {"pricing": rule.pricing or pricing}
    if isinstance(problem, LCP):
        return {"method": "lemke"}
    return {"label": label} if isinstance(problem, Game) else {}


def _measure(
    name: str,
    problem: Problem,
    rule: Rule,
    choices: dict[str, Any],
    exact: bool | None,
    limits: dict[str, Any],
) -> RuleRun:
    """Three runs, so that no measurement disturbs another. The first also warms up."""
    in_floats = not (problem.exact if exact is None else exact)
    # No rule is compiled here, since only two of them can be.
    rule = replace(rule, compiled=False)

    def run_with(rule: Rule) -> tuple[Budget, Status]:
        request = Request(not in_floats, rule, path_wanted=True, always_floats=in_floats)
        budget = Budget(**limits)
        return budget, solve_by_plan(problem, request, budget, **choices).status

    progress.report(f"{rule.name} on {name}")
    meter = Meter(sides=2 if isinstance(problem, Game) else 1)
    with progress.listening(lambda _: None):
        run_with(meter.attached_to(rule))
        traced = _traced_peak(lambda: run_with(rule))
        started = time.perf_counter()
        run, status = run_with(rule)
        seconds = time.perf_counter() - started
    return RuleRun(
        file=name,
        rule=rule.name,
        m=_rows(problem),
        status=status,
        pivots=run.pivots,
        # A cycle is noticed after its last pivot is chosen, and that one is not made.
        degenerate_pivots=min(meter.degenerate_pivots, run.pivots),
        tie_solves=meter.tie_solves,
        deepest_marker=meter.deepest_marker,
        rule_bytes=meter.rule_bytes,
        peak_bytes=traced + meter.native_bytes,
        seconds=seconds,
        retried=run.restarts > 0,
    )


def _traced_peak(work: Callable[[], object]) -> int:
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        work()
        return tracemalloc.get_traced_memory()[1] - before
    finally:
        if not was_tracing:
            tracemalloc.stop()


def _rows(problem: Problem) -> int:
    if isinstance(problem, LinearProgram):
        return len(problem.b_ub) + len(problem.b_eq)
    if isinstance(problem, LCP):
        return len(problem.q)
    return problem.shape[0] if isinstance(problem, Game) else len(problem.nodes)
